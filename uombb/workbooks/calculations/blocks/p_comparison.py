"""Block P: whether proficiency tests agree with the laboratory's own estimate of bias."""

from collections.abc import Iterator

from uombb.model.definition import Block, Input, Note, Output
from uombb.model.phrases import BLANK, cases, if_numbers, text_cases, yes_no
from uombb.workbooks.arithmetic import spread
from uombb.workbooks.calculations.common import BASIS_UNITS, CORRECT, by_route, on_basis
from uombb.workbooks.sources import OUR_READING, blue_book
from uombb.workbooks.status import problems, status
from uombb.workbooks.terms import BIAS_ROUTES

_SOURCES = (blue_book("A7.3c"), OUR_READING)
_NOTE = "Welch's t test on the mean differences and an F test on the two u_b², each two-sided at 95 %. Advisory."

_WELCH_DF = "([own_v]+[pt_v])^2/([own_v]^2/([own_n]-1)+[pt_v]^2/([pt_n]-1))"
_OWN_IS_LARGER = "ROUND([own_u_b]/[pt_u_b],9)>=1"


def _variance_of_mean(side: str, whose: str) -> Output:
    known = f"AND(COUNT([{side}_mean],[{side}_sd],[{side}_n])=3,N([{side}_n])>1)"
    return Output(
        f"{side}_v",
        f"Variance of the {whose} mean",
        cases((known, f"[{side}_sd]^2/[{side}_n]")),
        symbol="s²/n",
    )


TESTS = (
    Note("Tests", "subheading"),
    _variance_of_mean("own", "laboratory's"),
    _variance_of_mean("pt", "proficiency"),
    Output(
        "t",
        "Difference of the means",
        cases(
            (
                "AND(COUNT([own_v],[pt_v])=2,SUM([own_v],[pt_v])>0)",
                "ABS([own_mean]-[pt_mean])/SQRT([own_v]+[pt_v])",
            )
        ),
        symbol="t",
    ),
    Output("t_df", "Its degrees of freedom", if_numbers("[t]", then=_WELCH_DF), "percent", symbol="ν"),
    Output("t_critical", "Its critical value", if_numbers("[t]", then="TINV(0.05,INT(ROUND([t_df],9)))")),
    Output(
        "means_differ",
        "The mean differences disagree",
        if_numbers("[t]", then=yes_no("[t]>[t_critical]")),
        "word",
    ),
    Output(
        "f",
        "Larger u_b² over the smaller",
        cases(
            (
                "AND(N([own_u_b])>0,N([pt_u_b])>0,COUNT([own_df],[pt_df])=2)",
                "(MAX([own_u_b],[pt_u_b])/MIN([own_u_b],[pt_u_b]))^2",
            )
        ),
        symbol="F",
    ),
    Output(
        "f_critical",
        "Its critical value",
        if_numbers("[f]", then=f"IF({_OWN_IS_LARGER},FINV(0.025,[own_df],[pt_df]),FINV(0.025,[pt_df],[own_df]))"),
    ),
    Output(
        "sizes_differ",
        "The two u_b disagree",
        if_numbers("[f]", then=yes_no("[f]>[f_critical]")),
        "word",
    ),
    problems("[invalid]"),
    status(
        text_cases(
            ("[problems]>0", CORRECT),
            ('[means_differ]&[sizes_differ]=""', "Needs both estimates, each from results that differ."),
            (
                'OR([means_differ]="yes",[sizes_differ]="yes")',
                "The estimates differ significantly: look for the cause.",
            ),
            otherwise="No significant difference was found.",
        )
    ),
)

FIGURES = (
    ("mean", "Mean difference", "mean"),
    ("sd", "Standard deviation of the differences", "s"),
    ("n", "Number of differences", "n"),
    ("u_b", "Uncertainty from bias", "u_b"),
    ("df", "Its degrees of freedom", "ν"),
)
"""What is compared, for each side: the end of its key, its label and its symbol."""


def _side(side: str, **formulas: str) -> Iterator[Output]:
    for key, label, symbol in FIGURES:
        if key in ("n", "df"):
            yield Output(f"{side}_{key}", label, formulas[key], "count", symbol=symbol)
        else:
            yield Output(f"{side}_{key}", label, formulas[key], symbol=symbol, unit=BASIS_UNITS)


def _own(**formulas: str) -> str:
    return if_numbers("[own_u_b]", then=by_route("compare_with", **formulas))


def _recoveries(per_cent: str) -> str:
    return f"{per_cent}*{on_basis('1', 'ABS([precision.level])/100')}"


def _raw_spread(side: str, formula: str) -> Output:
    return Output(
        f"{side}_spread",
        "The standard deviation, before ties are allowed for",
        cases((f"N([{side}_n])>1", formula)),
        unit=BASIS_UNITS,
    )


def _unless_tied(side: str) -> str:
    """A side's standard deviation. Differences that part only in a float's last digits are tied, and give 0."""
    size = f"([{side}_u_b]+{on_basis('1', 'ABS(N([precision.level]))/100')})"
    return if_numbers(f"[{side}_spread]", then=f"IF([{side}_spread]<{size}/10^9,0,[{side}_spread])")


_OWN_SPREAD = cases(
    ("[compare_with=one_crm]", on_basis("100*[D1.s]/ABS([M.materials.value#1])", "[D1.s]")),
    ("[compare_with=several_crms]", spread("D2.materials.bias")),
    otherwise=_recoveries(spread("F.experiments.deviation")),
)
_INTERNAL = tuple(option for option in BIAS_ROUTES if option.code not in ("proficiency", "none"))

P = Block(
    "P",
    "Comparison of the bias with proficiency tests",
    _SOURCES,
    (
        Input(
            "use",
            "How proficiency test data are used",
            "text",
            lines=2,
            prompt="Say how they confirm the bias, or where your procedure says so.",
        ),
        Input(
            "compare_with",
            "Compare block G with",
            "choice",
            options=_INTERNAL,
            default=cases(
                (
                    'OR([method.bias_route=proficiency],[method.bias_route=none],[method.bias_route]="invalid")',
                    BLANK,
                ),
                otherwise="[method.bias_route]",
            ),
            prompt="Leave blank for the bias route on the start sheet.",
        ),
        Note("The laboratory's own estimate", "subheading"),
        *_side(
            "own",
            mean=_own(
                one_crm="[D1.bias]",
                several_crms="AVERAGE([D2.materials.bias])",
                recovery=_recoveries("AVERAGE([F.experiments.deviation])"),
            ),
            sd=_unless_tied("own"),
            n=_own(one_crm="[D1.count]", several_crms="[D2.count]", recovery="[F.count]"),
            u_b=by_route("compare_with", one_crm="[D1.u_b]", several_crms="[D2.u_b]", recovery="[E.u_b]"),
            df=_own(one_crm="[own_n]-1", otherwise="[own_n]"),
        ),
        _raw_spread("own", _OWN_SPREAD),
        Note("Proficiency tests (block G)", "subheading"),
        *_side(
            "pt",
            mean=if_numbers("[G.u_b]", then="AVERAGE([G.rounds.bias])"),
            sd=_unless_tied("pt"),
            n=if_numbers("[G.u_b]", then="[G.count]"),
            u_b="[G.u_b]",
            df="[pt_n]",
        ),
        _raw_spread("pt", spread("G.rounds.bias")),
        *TESTS,
    ),
    letter="P",
    tint="bias",
    note=_NOTE,
)
