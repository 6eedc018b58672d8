"""From a row's components to its expanded uncertainty."""

from uombb.model.definition import Block, Output, Table
from uombb.model.phrases import BLANK, cases, has_text, quoted, text_cases
from uombb.workbooks.arithmetic import MOST_DF, confidence_pct
from uombb.workbooks.determinands.common import (
    COMPLETE,
    HAS_ERROR,
    IN_UNITS,
    ON_BASIS,
    in_use,
    occurrences,
    unless_blank,
)
from uombb.workbooks.determinands.entries import PASTED
from uombb.workbooks.sources import blue_book, iso

_PRESENT = "present"
_NUMBERS = sum(column.type == "number" and column.key != "to_review" for column in PASTED)
_DEPARTURES = "[@level_of_interest:target]"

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
    otherwise=_PRESENT,
)
_OUT_OF_RANGE = (
    "OR(MIN([@u_control:low_sd],[@u_mean:k])<0,"
    + "+".join(f'COUNTIF({cells},"<=0")' for cells in ("[@df_precision:loq_factor]", "[@df_bias]", "[@k]", _DEPARTURES))
    + ">0)"
)
_FIGURES = text_cases(
    # The two routes stand among the numbers, and by now neither is blank.
    (f"OR({has_text('[@level:k]', _NUMBERS)},{has_text(_DEPARTURES, 3)})", "An entry is not a number"),
)
_USABLE = cases(
    (HAS_ERROR, quoted("An entry is an error value")),
    (f'[@presence]<>"{_PRESENT}"', "[@presence]"),
    ('[@misread]<>""', "[@misread]"),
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
    Output("presence", "Components are", in_use(_PRESENCE), "prose", span=2),
    Output("misread", "Text among them", cases((f'[@presence]="{_PRESENT}"', _FIGURES)), "prose", span=2),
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

EXPANDED = Output(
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
