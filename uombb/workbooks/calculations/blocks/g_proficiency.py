"""Blocks G1 and G2: bias from proficiency tests."""

from uombb.model.definition import INVALID, YES_NO, Block, Input, Item, Output, Table
from uombb.model.phrases import BLANK, cases, has_text, if_numbers, options, quoted, text_cases
from uombb.workbooks.arithmetic import per_cent, root_mean_square, root_sum_of_squares
from uombb.workbooks.calculations.common import BASIS_UNITS, UNITS, on_basis, restored, uncertainty_from_bias
from uombb.workbooks.calculations.days import without_day
from uombb.workbooks.rows import (
    DATE,
    EXCLUDED,
    IS_EXCLUDED,
    NOT_A_DATE,
    NOT_A_NUMBER,
    PART_FILLED,
    REASON,
    count_of,
    day_used,
    different_days,
    faults_in,
)
from uombb.workbooks.sources import blue_book, iso
from uombb.workbooks.status import COMPLETE, NOT_USED, problems, status

MOST_ROUNDS = 60
_SOURCES = (iso("8.3.3", "7 to 9"), blue_book("A7.3c"))

_GIVEN = "[@assigned:u_assigned]"
_DIFFERENCE = cases(
    IS_EXCLUDED,
    (f"COUNTBLANK({_GIVEN})=5", BLANK),
    (has_text(_GIVEN, 5), quoted(NOT_A_NUMBER)),
    ("COUNT([@assigned:result])<2", quoted(PART_FILLED)),
    ("MIN([@sr_pct:u_assigned])<0", quoted(INVALID)),
    otherwise="[@result]-[@assigned]",
)
_LABS = cases(
    ('OR(NOT(ISNUMBER([@difference])),[@participants]="")', BLANK),
    ("OR([@participants]<2,MOD([@participants],1)>0)", quoted(INVALID)),
    ("ISNUMBER([@sr_pct])", "[@participants]"),
)
_FROM_CONSENSUS = cases(
    ("[@consensus=robust]", "1.25*[@s_r]/SQRT([@labs])"),
    ("[@consensus=mean]", "[@s_r]/SQRT([@labs])"),
    otherwise=quoted(PART_FILLED),
)
_U_REFERENCE = cases(
    ('OR([@scale]="",[pooled=yes])', BLANK),
    ("ISNUMBER([@u_assigned])", "[@u_assigned]*[@scale]"),
    ("ISNUMBER([@labs])", _FROM_CONSENSUS),
    otherwise=quoted(PART_FILLED),
)
_SCALE = on_basis(per_cent("1", "[@assigned]"), "1")
_RESTORED = cases(
    (f'[@difference]<>"{EXCLUDED}"', BLANK),
    ("COUNT([@assigned:result])=2", f'IFERROR(([@result]-[@assigned])*{_SCALE},"")'),
)
_POOLED = (
    "SQRT((SUMPRODUCT([rounds.labs],[rounds.s_r],[rounds.s_r])-SUMSQ([rounds.s_r]))"
    "/(SUM([rounds.labs])-[count])/AVERAGE([rounds.labs]))"
)


def _rounds(capacity: int, unit: str, *further: Output) -> Table:
    narrow = 0.85
    return Table(
        "rounds",
        "Proficiency test samples",
        capacity,
        (
            Input("sample", "Round or sample", "text", prompt="The scheme's name for it.", span=narrow),
            DATE,
            Input("assigned", "Assigned value", unit=unit, prompt="From the organiser.", span=narrow),
            Input("result", "Result", unit=unit, prompt="Your laboratory's result.", span=narrow),
            Input(
                "sr_pct",
                "SD between labs",
                symbol="s_R",
                unit="%",
                minimum=0,
                prompt="The standard deviation between laboratories, in per cent of the assigned value.",
                span=0.7,
            ),
            Input(
                "participants",
                "Labs",
                "count",
                minimum=2,
                prompt="How many laboratories took part.",
                span=0.55,
            ),
            Input(
                "u_assigned",
                "Or organiser's standard u",
                unit=unit,
                minimum=0,
                prompt="The standard uncertainty of the assigned value. It replaces s_R, labs and consensus.",
            ),
            Input(
                "consensus",
                "Consensus",
                "choice",
                options=options("robust", "mean"),
                prompt="Choose robust for a robust mean or a median, and mean for an arithmetic mean.",
            ),
            REASON,
            Output("difference", "Less assigned", _DIFFERENCE, unit=unit),
            Output("scale", "To the basis ×", if_numbers("[@difference]", then=_SCALE), span=0.95),
            Output(
                "bias",
                "Difference",
                if_numbers("[@scale]", then="[@difference]*[@scale]"),
                symbol="D_i",
                unit=BASIS_UNITS,
            ),
            Output("labs", "Labs used", _LABS, "exact", span=0.55),
            Output(
                "s_r",
                "SD between labs",
                if_numbers("[@labs]", "[@scale]", then="[@sr_pct]*ABS([@assigned])/100*[@scale]"),
                symbol="s_R",
                unit=BASIS_UNITS,
                span=0.95,
            ),
            Output("u_reference", "Assigned", _U_REFERENCE, symbol="u_Cref", unit=BASIS_UNITS),
            day_used("difference"),
            *further,
        ),
        exclusion="excluded",
    )


def proficiency_items(capacity: int, unit: str, *further: Output) -> tuple[Item, ...]:
    return (
        Input(
            "pooled",
            "Pool s_R over the rounds",
            "choice",
            options=YES_NO,
            default=quoted("no"),
            prompt="The Blue Book's option where s_R or the number of laboratories varies much. It has no 1.25.",
        ),
        _rounds(capacity, unit, *further),
        Output("count", "Samples used", "COUNT([rounds.difference])", "count", symbol="n_ilc"),
        Output("exclusions", "Samples excluded", count_of("rounds.difference", EXCLUDED), "count"),
        Output("days", "Different days", different_days("rounds.day"), "count", source=blue_book("A7.3c")),
        Output(
            "undated",
            "Samples with no date",
            without_day("rounds"),
            "count",
            source=blue_book("A7.3c"),
        ),
        problems(
            "[invalid]",
            faults_in("rounds.difference"),
            count_of("rounds.labs", INVALID),
            count_of("rounds.u_reference", PART_FILLED),
            count_of("rounds.day", NOT_A_DATE),
        ),
        Output(
            "bias",
            "Root mean square of the differences",
            cases(("AND([problems]=0,[count]>0,COUNT([rounds.bias])=[count])", root_mean_square("rounds.bias"))),
            symbol="D_rms",
            unit=BASIS_UNITS,
            source=iso("8.3.3", "7"),
        ),
        Output(
            "u_reference",
            "Uncertainty of the assigned values",
            cases(
                ('[bias]=""', BLANK),
                ("[pooled=no]", "AVERAGE([rounds.u_reference])"),
                ("COUNT([rounds.labs])=[count]", _POOLED),
            ),
            symbol="u_Cref",
            unit=BASIS_UNITS,
            source=iso("8.3.3", "8"),
        ),
        uncertainty_from_bias(
            if_numbers("[u_reference]", then=root_sum_of_squares("[bias]", "[u_reference]")), iso("8.3.3", "9")
        ),
        status(
            text_cases(
                (
                    "[problems]>0",
                    "Each row needs both values, and s_R, labs and consensus or the organiser's u.",
                ),
                ("[count]=0", NOT_USED),
                ('[bias]=""', "Needs the basis, and assigned values that are not 0."),
                ('[u_b]=""', "Pooling needs s_R and labs in every row."),
                otherwise=COMPLETE,
            )
        ),
    )


G = Block(
    "G",
    "Bias from proficiency tests",
    _SOURCES,
    proficiency_items(MOST_ROUNDS, UNITS, restored(_RESTORED, BASIS_UNITS)),
    letter="G1/G2",
    tint="bias",
    guide="This is G1 on a relative basis and G2 on an absolute one.",
    note="u_b = √(D_rms² + (mean u_Cref)²), where u_Cref = s_R ÷ √labs, times 1.25 for a robust consensus.",
)
