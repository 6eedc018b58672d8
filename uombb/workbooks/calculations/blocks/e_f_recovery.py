"""Block F: recovery experiments. Block E: the bias that they show."""

from uombb.model.definition import INVALID, YES_NO, Block, Input, Item, Output, Table
from uombb.model.phrases import BLANK, cases, has_text, if_numbers, quoted, text_cases
from uombb.workbooks.arithmetic import from_per_cent, mean, root_mean_square, root_sum_of_squares
from uombb.workbooks.calculations.common import BASIS_UNITS, CORRECT, UNITS, on_basis, restored, uncertainty_from_bias
from uombb.workbooks.calculations.days import earliest, latest, period, undated, without_day
from uombb.workbooks.calculations.series import WORKING_DAYS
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
    faults_in,
)
from uombb.workbooks.sources import blue_book, iso
from uombb.workbooks.status import COMPLETE, NOT_USED, problems, status

_SOURCES = (iso("8.3.4"), blue_book("A7.3b"))
FROM_COMPLETE = "[@recovery]-100"

_GIVEN = "[@unspiked:recovery_pct]"
_ENTRY = cases(
    IS_EXCLUDED,
    (f"COUNTBLANK({_GIVEN})=4", BLANK),
    (has_text(_GIVEN, 4), quoted(NOT_A_NUMBER)),
    ("ISNUMBER([@recovery_pct])", text_cases((f"COUNT({_GIVEN})=1", "ready"), otherwise=INVALID)),
    (f"COUNT({_GIVEN})<3", quoted(PART_FILLED)),
    otherwise=text_cases(("[@added]>0", "worked"), otherwise=INVALID),
)
_WORKED = "100*([@spiked]-[@unspiked])/[@added]"
_RECOVERY = cases(('[@entry]="ready"', "[@recovery_pct]"), ('[@entry]="worked"', _WORKED))
_RESTORED = cases(
    (f'[@entry]<>"{EXCLUDED}"', BLANK),
    ("ISNUMBER([@recovery_pct])", "[@recovery_pct]"),
    ("AND(COUNT([@unspiked:added])=3,N([@added])>0)", _WORKED),
)


def recovery_items(capacity: int, unit: str, deviation: str, *further: Output) -> tuple[Item, ...]:
    return (
        Table(
            "experiments",
            "Recovery experiments",
            capacity,
            (
                DATE,
                Input("unspiked", "Unspiked result", unit=unit, prompt="Before the addition. Type 0 if none."),
                Input("spiked", "Spiked result", unit=unit, prompt="After the addition."),
                Input("added", "Added", unit=unit, above=0, prompt="The concentration that was added."),
                Input(
                    "recovery_pct",
                    "Or a ready recovery",
                    unit="%",
                    prompt="In place of the three to the left.",
                ),
                REASON,
                Output("entry", "Entry", _ENTRY, "word"),
                Output("recovery", "Recovery", _RECOVERY, "percent", symbol="η", unit="%"),
                Output(
                    "deviation",
                    "Deviation",
                    if_numbers("[@recovery]", then=deviation),
                    "percent",
                    symbol="b_i",
                    unit="%",
                ),
                day_used("recovery"),
                *further,
            ),
            exclusion="excluded",
        ),
        Output("count", "Recoveries used", "COUNT([experiments.recovery])", "count", symbol="n_η"),
        Output(
            "average",
            "Mean recovery",
            mean("experiments.recovery"),
            "percent",
            symbol="η",
            unit="%",
        ),
        Output("exclusions", "Recoveries excluded", count_of("experiments.entry", EXCLUDED), "count"),
        *period(earliest("experiments"), latest("experiments")),
        undated(without_day("experiments"), "Recoveries"),
        problems(faults_in("experiments.entry"), count_of("experiments.day", NOT_A_DATE)),
        Output(
            "b_rms",
            "Root mean square of the deviations",
            cases(
                (
                    "AND([problems]=0,COUNT([experiments.deviation])>0)",
                    root_mean_square("experiments.deviation"),
                )
            ),
            "percent",
            symbol="b_rms",
            unit="%",
            source=iso("8.3.4", "11"),
            prominent=True,
        ),
        status(
            text_cases(
                (
                    "[problems]>0",
                    "Each row needs three concentrations or a ready recovery, as numbers, not both.",
                ),
                ("[count]=0", NOT_USED),
                ('[b_rms]=""', "Needs a sound choice in block E, and a mean recovery that is not 0."),
                otherwise=COMPLETE,
            )
        ),
    )


_DEVIATION = cases(
    ("[E.corrected_for_recovery=no]", FROM_COMPLETE),
    ("AND([E.corrected_for_recovery=yes],[average]<>0)", "100*([@recovery]-[average])/ABS([average])"),
)

F = Block(
    "F",
    "Recovery calculations",
    _SOURCES,
    recovery_items(WORKING_DAYS, UNITS, _DEVIATION, restored(_RESTORED, "%")),
    letter="F",
    tint="bias",
    note="Recovery = 100 × (spiked − unspiked) ÷ added.",
)

E = Block(
    "E",
    "Bias from recovery tests",
    (iso("8.3.4", "10"), blue_book("A7.3b")),
    (
        Input(
            "corrected_for_recovery",
            "Results are corrected for recovery",
            "choice",
            options=YES_NO,
            default=quoted("no"),
            prompt="The Blue Book does not allow this for compliance results.",
        ),
        Output(
            "bias",
            "Root mean square of the deviations (F)",
            on_basis("[F.b_rms]", from_per_cent("[F.b_rms]", "[precision.level]")),
            symbol="b_rms",
            unit=BASIS_UNITS,
        ),
        Output(
            "u_reference",
            "Uncertainty of the amount added (K)",
            on_basis("[K.u_add]", from_per_cent("[K.u_add]", "[precision.level]")),
            symbol="u_add",
            unit=BASIS_UNITS,
        ),
        uncertainty_from_bias(
            if_numbers("[bias]", "[u_reference]", then=root_sum_of_squares("[bias]", "[u_reference]"))
        ),
        problems("[invalid]"),
        status(
            cases(
                ("[problems]>0", quoted(CORRECT)),
                ('[F.b_rms]=""', '"Needs block F: "&[F.status]'),
                ('[K.u_add]=""', '"Needs block K: "&[K.status]'),
                ('[u_b]=""', quoted("Needs the basis, and on an absolute one the level.")),
                otherwise=quoted(COMPLETE),
            )
        ),
    ),
    letter="E",
    tint="bias",
    guide="Fill in the recoveries (F), and the uncertainty of the addition (H, K and perhaps J).",
    note="u_b = √(b_rms² + u_add²). Deviations are from 100 %, or relative to the mean recovery where results are "
    "corrected for it.",
)
