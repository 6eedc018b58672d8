"""From a row's components to its expanded uncertainty."""

from uombb.model.definition import Block, Output, Table
from uombb.model.phrases import BLANK, cases, decimals_for, quoted, rounded_text, text_cases
from uombb.workbooks.arithmetic import MOST_DF, confidence_pct
from uombb.workbooks.determinands.common import COMPLETE, IN_UNITS, ON_BASIS, in_use, occurrences, unless_blank
from uombb.workbooks.determinands.entries import COMPONENTS, DEPARTURES
from uombb.workbooks.sources import OUR_READING, blue_book, iso

_OWN_ROW = "own row"
_PRESENT = "present"
_NUMBERS = sum(column.type == "number" for column in COMPONENTS + DEPARTURES)

_PRECISION_SETS = (
    quoted("matrix control: control"),
    quoted("synthetic control: control range"),
    quoted("unstable control: range batches"),
    quoted("validation: control"),
    text_cases(('[rules.synthetic_needs_range]="no"', "synthetic control: control")),
)
_BIAS_SETS = (
    quoted("one CRM: bias mean reference"),
    quoted("several CRMs: bias reference"),
    quoted("recovery: bias reference"),
    quoted("proficiency: bias reference"),
    quoted("no bias:"),
)

ROUTES = Block(
    "routes",
    "The components that each route takes",
    (blue_book("A7.2, A7.3"),),
    (
        Table(
            "rows",
            "The components that each route takes",
            len(_BIAS_SETS),
            (
                Output("precision", "Precision", _PRECISION_SETS, "prose", span=5, tint="precision"),
                Output("bias", "Bias", _BIAS_SETS, "prose", span=6, tint="bias"),
            ),
            inline=True,
        ),
    ),
    guide="A row has a U only if it holds just the components of its two routes. Leave the others blank.",
)


def _given(route: str, **components: str) -> str:
    """A route and the components that the row holds, spelt as they are in the table of routes."""
    held = (f'IF([@{key}]="",""," {word}")' for key, word in components.items())
    return in_use("&".join([f'[@{route}]&":"', *held]))


_PRESENCE = text_cases(
    ("NOT(OR([@basis=relative],[@basis=absolute]))", "Choose the basis"),
    (occurrences("[@precision_given]", "routes.rows.precision") + "=0", "Precision does not fit its route"),
    (occurrences("[@bias_given]", "routes.rows.bias") + "=0", "Bias does not fit its route"),
    (f"COUNT([@level:target])+COUNTBLANK([@level:target])<{_NUMBERS}", "An entry is not a number"),
    otherwise=_PRESENT,
)
_OUT_OF_RANGE = (
    "OR(MIN([@u_control:loq_factor],[@u_mean:target])<0,"
    'COUNTIF([@df_precision:loq_factor],"<=0")+COUNTIF([@df_bias],"<=0")+COUNTIF([@k:target],"<=0")>0)'
)
_USABLE = cases(
    (f'[@presence]<>"{_PRESENT}"', "[@presence]"),
    (_OUT_OF_RANGE, quoted("A number is out of range")),
    otherwise=quoted(COMPLETE),
)

WORKING = (
    Output(
        "precision_given",
        "Precision entered",
        _given("precision_route", u_control="control", u_range="range", u_batch="batches"),
        "prose",
        span=2.5,
    ),
    Output(
        "bias_given",
        "Bias entered",
        _given("bias_route", bias="bias", u_mean="mean", u_reference="reference"),
        "prose",
        span=2.5,
    ),
    Output("presence", "Components are", in_use(_PRESENCE), "word", span=2),
    Output("usable", "The estimate is", _USABLE, "word", span=2),
)

STANDARD = (
    Output(
        "u_rw",
        "Precision",
        cases((f'[@usable]="{COMPLETE}"', "SQRT(SUMSQ([@u_control:u_batch]))")),
        symbol="u_Rw",
        unit=ON_BASIS,
        source=iso("8.2"),
        tint="result",
    ),
    Output(
        "u_b",
        "From bias",
        unless_blank("u_rw", 'IF([@bias_route=none],"no bias",SQRT(SUMSQ([@bias:u_reference])))'),
        symbol="u_b",
        unit=ON_BASIS,
        source=iso("8.3"),
        tint="result",
    ),
    Output(
        "u_c",
        "Combined",
        unless_blank("u_rw", "SQRT(SUMSQ([@u_rw],N([@u_b]),N([@u_further])))"),
        symbol="u_c",
        unit=ON_BASIS,
        source=blue_book("A8.1"),
        tint="result",
    ),
)

_LOW_LIMIT = "[rules.absolute_up_to_loqs]*[@loq_used]"
_ABSOLUTE_ROWS = occurrences('SUBSTITUTE([@subject],"|relative|","|absolute|")', "subject")

LOW_RANGE = (
    Output(
        "low_limit",
        "U is absolute up to",
        unless_blank("loq_used", cases(("[@basis=relative]", _LOW_LIMIT))),
        unit=IN_UNITS,
        source=blue_book("A6.2"),
        tint="result",
    ),
    Output(
        "low_u",
        "U up to there, derived",
        unless_blank("low_limit", f'IF({_ABSOLUTE_ROWS}>0,"{_OWN_ROW}",[@U]*[@low_limit]/100)'),
        unit=IN_UNITS,
        source=OUR_READING,
        tint="result",
    ),
)

_DERIVED = cases(("ISNUMBER([@low_u])", f'"; ±"&{rounded_text("[@low_u]", 2)}&" up to it (derived)"'))
_FORM = cases(
    ("[@basis=absolute]", '"absolute, in "&IF([@units_used]="","the units of the result",[@units_used])'),
    ('[@low_limit]=""', quoted("relative, in %")),
    otherwise=f'"relative, in %, above "&ROUND([@low_limit],{decimals_for("[@low_limit]", 3)})&{_DERIVED}',
)

REPORTED = (
    Output("form", "Form of the uncertainty", unless_blank("U", _FORM), "prose", span=4.2, source=blue_book("A6.2")),
    Output(
        "U",
        "Expanded uncertainty",
        unless_blank("u_c", "[@k_used]*[@u_c]"),
        "percent",
        symbol="U",
        unit="% if relative",
        source=blue_book("A9"),
        prominent=True,
        span=1.15,
        tint="result",
    ),
)


def _weight(u: str, df: str) -> str:
    return f"IF(N([@{u}])*N([@{df}])>0,([@{u}]/[@u_c])^4/[@{df}],0)"


_DF = f"MAX(1,INT(ROUND(1/MAX(1/{MOST_DF},{_weight('u_rw', 'df_precision')}+{_weight('u_b', 'df_bias')}),9)))"


def _recorded(key: str, label: str, formula: str, span: float, unit: str = "") -> Output:
    return Output(key, label, unless_blank("u_c", formula), "exact", unit=unit, span=span, source=blue_book("A11"))


def _as_entered(key: str, otherwise: str = BLANK) -> str:
    return cases((f'[@{key}]=""', otherwise), otherwise=f"[@{key}]")


CHARACTERISTICS = (
    _recorded("k_used", "k", _as_entered("k", "[rules.coverage_factor]"), 0.4),
    _recorded("confidence", "Confidence level", confidence_pct("[@k_used]", _DF), 0.95, "%, about"),
    Output(
        "loq_used", "LoQ", unless_blank("u_c", _as_entered("loq")), unit=IN_UNITS, span=0.85, source=blue_book("A11")
    ),
    _recorded("loq_factor_used", "LoQ factor", _as_entered("loq_factor"), 0.55, "× s_w"),
)
