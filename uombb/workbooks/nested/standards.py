"""Blocks ICS, ICV, LCS and MIS: the quality control samples that have a reference value."""

from uombb.model.definition import ALWAYS, INVALID, Block, Input, Output, Table
from uombb.model.phrases import BLANK, cases, has_text, if_numbers, quoted, text_cases
from uombb.workbooks.arithmetic import mean
from uombb.workbooks.nested.common import PRINTED_ROWS, TOO_FEW, counts, deviation_spread, sop
from uombb.workbooks.opening import UNITS
from uombb.workbooks.rows import IS_EXCLUDED, NOT_A_NUMBER, PART_FILLED, REASON, count_of, faults_in
from uombb.workbooks.status import COMPLETE, problems, status

_NOTHING_RECOVERED = "AND([count]>0,ROUND(N([recovery]),9)<=0)"
_UNSPIKED = Input(
    "unspiked",
    "Unspiked result",
    unit=UNITS,
    prompt="It is taken off the spiked result. Give it in every row that has a result, with 0 for none, or in no row.",
)
_UNSPIKED_COUNT = Output("n_unspiked", "Rows with an unspiked result", "COUNT([results.unspiked])", "count")


def _results(letters: str, *, spiked: bool) -> Table:
    entries = (
        Input(
            "deviation_pct",
            "Either: deviation",
            unit="%",
            prompt="100 × (result − reference) / reference, with its sign. For a recovery of 98 %, type -2.",
        ),
        Input("result", "Or: result", unit=UNITS, prompt="In place of the deviation. It needs a reference value."),
        Input(
            "reference",
            "Spike added" if spiked else "Reference value",
            unit=UNITS,
            prompt="Leave blank where it is the one typed in the block.",
        ),
        *([_UNSPIKED] if spiked else []),
    )
    cells = f"[@deviation_pct:{entries[-1].key}]"
    found = "[@result]-SUM([@unspiked])" if spiked else "[@result]"
    # A blank among unspiked results is a gap. Taken as 0, it would put the sample's own content into the deviation.
    gap = [('AND([@unspiked]="",[n_unspiked]>0)', quoted(PART_FILLED))] if spiked else []
    raw = cases(
        ("NOT(ISNUMBER([@result]))", BLANK),
        *gap,
        (f'AND([@reference]="",[{letters}.reference]="")', quoted(PART_FILLED)),
        ("N([@target])>0", f"100*({found}-[@target])/[@target]"),
        otherwise=quoted(INVALID),
    )
    used = cases(
        IS_EXCLUDED,
        (has_text(cells, len(entries)), quoted(NOT_A_NUMBER)),
        ("ISNUMBER([@deviation_pct])", cases(('[@raw]=""', "[@deviation_pct]"), otherwise=quoted(INVALID))),
        ('[@raw]<>""', "[@raw]"),
        (f"COUNT({cells})>0", quoted(PART_FILLED)),
    )
    target = cases(("ISNUMBER([@result])", f"IF(ISNUMBER([@reference]),[@reference],[{letters}.reference])"))
    return Table(
        "results",
        "Results",
        260,
        (
            *entries,
            REASON,
            Output("target", "Reference used", target, "exact", symbol="T", unit=UNITS),
            Output("raw", "Deviation of result", raw, "percent", unit="%", source=sop("", "A.5.1")),
            Output("used", "Deviation used", used, "percent", symbol="%D", unit="%"),
            Output("residual", "Less the mean", if_numbers("[@used]", then="[@used]-[bias]"), "percent", unit="%"),
            Output("square", "Squared", if_numbers("[@residual]", then="[@residual]^2"), "percent"),
        ),
        exclusion="excluded",
        printed_rows=PRINTED_ROWS,
        printed_columns=len(entries) + 5,
    )


def _series(letters: str, title: str, guide: str, *, spiked: bool = False) -> Block:
    label = "Spike added, where it is always the same" if spiked else "Reference value, where it is always the same"
    needs = "Give an unspiked result in all rows or none." if spiked else "A result needs a reference value."
    return Block(
        letters,
        title,
        (sop("A.2.3 to A.2.5"),),
        (
            Input("reference", label, symbol="T", unit=UNITS, prompt="Needed only for results, not for deviations."),
            _results(letters, spiked=spiked),
            *counts("results"),
            *([_UNSPIKED_COUNT] if spiked else []),
            problems("[invalid]", faults_in("results.used"), f"IF({_NOTHING_RECOVERED},1,0)"),
            Output(
                "bias",
                "Mean deviation, or bias",
                mean("results.used"),
                "percent",
                symbol="%B",
                unit="%",
                source=sop("", "A.6"),
            ),
            Output(
                "recovery",
                "Mean recovery",
                if_numbers("[bias]", then="100+[bias]"),
                "percent",
                symbol="%R",
                unit="%",
                source=sop("", "A.7"),
            ),
            Output(
                "squares",
                "Sum of squares",
                cases(("[count]>1", "SUM([results.square])")),
                "percent",
                source=sop("", "A.8"),
            ),
            Output(
                "variance",
                "Variance",
                if_numbers("[squares]", then="[squares]/([count]-1)"),
                "percent",
                source=sop("", "A.8"),
            ),
            deviation_spread("results"),
            status(
                text_cases(
                    (
                        f"{count_of('results.used', INVALID)}>0",
                        "A reference value is not above 0, or a row has a deviation and a result.",
                    ),
                    (_NOTHING_RECOVERED, "The mean recovery is not above 0."),
                    ("[problems]>0", f"Correct the marked entries. {needs}"),
                    *TOO_FEW,
                    otherwise=COMPLETE,
                )
            ),
        ),
        letter=letters,
        guide=guide,
        tint="precision",
        needed=ALWAYS,
    )


STANDARDS = (
    _series("ICS", "Instrument calibration standard", "A calibration standard run as a sample: the instrument alone."),
    _series("ICV", "Independent calibration verification", "A standard from a second source."),
    _series("LCS", "Laboratory control sample", "A clean matrix, spiked and taken through the whole preparation."),
    _series(
        "MIS",
        "Matrix interference sample",
        "A real sample, spiked and taken through the whole preparation.",
        spiked=True,
    ),
)
