"""How many replicates or days would bring a method within its target."""

from uombb.model.definition import MET, Block, Constant, Input, Note, Output, Table
from uombb.model.phrases import BLANK, at_most, cases, if_numbers, text_cases, verdict
from uombb.workbooks.arithmetic import root_sum_of_squares
from uombb.workbooks.status import COMPLETE, NOT_USED, status
from uombb.workbooks.target.common import (
    INVALID_ENTRY,
    TARGET_UNITS,
    both_forms,
    either,
    empty,
    on_basis,
    paper,
    twice,
    when_complete,
)

_MOST = 1000
_IN_A_DAY = (1, 2, 3, 4, 5, 6)
_ONE_DAY, _SINGLE, _BOTH = paper("6", "15"), paper("6", "16"), paper("6", "17")


def _fewest(variance: str, room: str) -> str:
    """How many results must be averaged for `variance` to fit in `room`."""
    return cases(
        ('[u_other]=""', BLANK),
        (at_most("[estimate.u]", "[goal]"), "1"),
        (f"{_MOST}*({room})>{variance}", f"MAX(1,ROUNDUP(ROUND({variance}/({room}),9),0))"),
    )


def _mean_sd(replicates: str, days: str) -> str:
    return f"SQRT(([s_days]^2+[s_r]^2/{replicates})/{days})"


def _component(key: str, typed_as: str, label: str, symbol: str) -> Output:
    formula = on_basis(typed_as, "[choice.basis]", "[choice.level]")
    return Output(key, f"{label}, in the target's form", formula, symbol=symbol, unit=TARGET_UNITS)


def _count(key: str, label: str, symbol: str) -> Input:
    return Input(key, label, "count", symbol=symbol, minimum=1, default="1", prompt="Blank means 1.")


_ROOM = "[goal]^2-[u_other]^2"
_PLANS = Table(
    "plans",
    "Replicates on each of several days",
    len(_IN_A_DAY),
    (
        Constant("n", "Replicates each day,", _IN_A_DAY, "count", symbol="n", span=2),
        Output("m", "Days needed,", _fewest("([s_days]^2+[s_r]^2/[@n])", _ROOM), "count", symbol="m", span=2),
        Output("results", "Analyses in all", if_numbers("[@m]", then="[@n]*[@m]"), "count", span=2),
        Output(
            "u",
            "Standard uncertainty of the mean",
            if_numbers("[@m]", then=root_sum_of_squares("[u_other]", _mean_sd("[@n]", "[@m]"))),
            unit=TARGET_UNITS,
            span=3,
        ),
    ),
    inline=True,
)
_ADVICE = text_cases(
    (at_most("[estimate.u]", "[goal]"), "A single result is already within the target."),
    ("COUNT([plans.m])=0", "Averaging cannot reach the target: reduce the bias or the other components."),
    ('[replicates_needed]=""', "Replicates on one day cannot reach the target: spread them over days."),
    otherwise="Report the mean of the replicates, or of the days, shown above.",
)

REPLICATION = Block(
    "replication",
    "Reporting the mean of several results",
    (paper("6", "15 to 17"),),
    (
        *either("repeatability", "Repeatability SD", "s_r", "Within a day or batch.", may_be_zero=True),
        *either("between_days", "Between-day SD", "s_BD", "Without the repeatability.", may_be_zero=True),
        _component("s_r", "repeatability", "Repeatability", "s_r"),
        _component("s_days", "between_days", "Between days", "s_BD"),
        Output(
            "s_ip",
            "Intermediate precision of one result",
            if_numbers("[s_r]", "[s_days]", then=root_sum_of_squares("[s_r]", "[s_days]")),
            symbol="s_IP",
            unit=TARGET_UNITS,
        ),
        Output(
            "u_other",
            "The rest of your u, which does not average",
            when_complete("IF(ROUND([s_ip]/[estimate.u],9)=1,0,SQRT([estimate.u]^2-[s_ip]^2))"),
            unit=TARGET_UNITS,
        ),
        Output(
            "goal",
            "To be reached, with no allowance",
            "[estimate.goal]",
            symbol="u",
            unit=TARGET_UNITS,
        ),
        status(
            text_cases(
                INVALID_ENTRY,
                (empty(*both_forms("repeatability"), *both_forms("between_days")), NOT_USED),
                twice("repeatability", "between_days"),
                ('[estimate.u]=""', "First set a target and give your U."),
                ('[s_ip]=""', "Give both SDs. Mixed forms need a level."),
                (at_most("[s_ip]", "[estimate.u]"), COMPLETE),
                otherwise="These SDs exceed your whole uncertainty.",
            )
        ),
        Note("The fewest that reach the target", "subheading"),
        Output(
            "replicates_needed",
            "Replicates, all on one day",
            _fewest("[s_r]^2", f"{_ROOM}-[s_days]^2"),
            "count",
            symbol="n",
            source=_ONE_DAY,
            prominent=True,
        ),
        Output(
            "days_needed",
            "Or days, with one result on each",
            "[plans.m#1]",
            "count",
            symbol="m",
            source=_SINGLE,
            prominent=True,
        ),
        Output("advice", "Advice", if_numbers("[u_other]", then=_ADVICE), "prose"),
        Note("Or replicates on each of several days", "subheading"),
        _PLANS,
        Note("A plan of your own", "subheading"),
        _count("replicates", "Replicates each day", "n"),
        _count("days", "Days", "m"),
        Output(
            "s_mean",
            "Intermediate precision of the mean",
            when_complete(_mean_sd("[replicates]", "[days]")),
            symbol="s_IP(3)",
            unit=TARGET_UNITS,
            source=_BOTH,
        ),
        Output(
            "u_mean",
            "Standard uncertainty of the mean",
            when_complete(root_sum_of_squares("[u_other]", "[s_mean]")),
            symbol="u",
            unit=TARGET_UNITS,
            source=_BOTH,
        ),
        Output(
            "plan", "With this plan, the target is", when_complete(verdict(at_most("[u_mean]", "[goal]"))), "verdict"
        ),
    ),
    guide="Give the two parts of the precision that is in your estimate, from a one-way analysis of variance. "
    "Block N of the calculations workbook gives them as s_w and s_b.",
    note=f"s_IP(3) = √((s_BD² + s_r² ÷ n) ÷ m). A count is blank where {_MOST:,} would not be enough. A plan does not "
    "change the verdict on the start sheet: adopt it, and type the new U on the sheet 'estimate'.",
    tint="precision",
    optional=f'OR([checks.unaided]<>"{MET}",[replication.status]<>"{NOT_USED}")',
)
