"""The uncertainty and bias of one routine measurement, and the interval about a result."""

from uombb.model.definition import Block, Note, Output
from uombb.model.phrases import cases, if_numbers, quoted, rounded_text, text_cases
from uombb.workbooks.arithmetic import root_sum_of_squares
from uombb.workbooks.nested.common import sop
from uombb.workbooks.nested.method import CONFIDENCE_LEVELS
from uombb.workbooks.nested.standards import STANDARDS
from uombb.workbooks.opening import UNITS
from uombb.workbooks.status import COMPLETE, status

_PARTS = ("[components.IME]", "[components.PME]", "[components.MIE]")
_RECOVERIES = ("[components.R_IME]", "[components.R_PME]", "[components.R_MIE]")
_CONFIDENCE = cases(*((f"[method.confidence={level}]", level) for level in CONFIDENCE_LEVELS))
_SHORTEST = "MIN(" + ",".join(f"[{block.key}.count]" for block in STANDARDS) + ")"
_WAITING = text_cases(*((f'[{block.key}.s]=""', block.key) for block in STANDARDS))

ROUTINE = Block(
    "routine",
    "A routine single measurement",
    (sop("A.2.23 to A.2.27"),),
    (
        Output(
            "u",
            "Combined standard uncertainty",
            if_numbers(*_PARTS, then=root_sum_of_squares(*_PARTS)),
            "percent",
            symbol="u_r",
            unit="%",
            source=sop("", "A.24"),
        ),
        Output("confidence", "Confidence level", _CONFIDENCE, "count", unit="%", source=sop("A.2.23")),
        Output(
            "df",
            "Degrees of freedom of the shortest series",
            if_numbers("[u]", then=f"{_SHORTEST}-1"),
            "count",
            symbol="n − 1",
            source=sop("A.2.23"),
        ),
        Output(
            "k",
            "Coverage factor, Student's t",
            if_numbers("[confidence]", "[df]", then="TINV(1-[confidence]/100,[df])"),
            "percent",
            symbol="k",
            source=sop("table A.1"),
        ),
        Output(
            "expanded",
            "Expanded uncertainty",
            if_numbers("[k]", then="[k]*[u]"),
            "percent",
            symbol="U",
            unit="%",
            source=sop("A.2.26"),
        ),
        Output(
            "recovery",
            "Recovery",
            if_numbers(*_RECOVERIES, then="100*" + "*".join(f"({each}/100)" for each in _RECOVERIES)),
            "percent",
            symbol="%R",
            unit="%",
            source=sop("", "A.25"),
        ),
        Output(
            "bias",
            "Systematic error",
            if_numbers("[recovery]", then="[recovery]-100"),
            "percent",
            symbol="%B",
            unit="%",
            source=sop("", "A.25"),
        ),
        Output(
            "u_words",
            "U as it is reported, in per cent",
            if_numbers("[expanded]", then=rounded_text("[expanded]", 3)),
            "prose",
        ),
        status(
            cases(
                ('[u]=""', f'"Complete block "&{_WAITING}&", on the sheet \'laboratory QC\'."'),
                ('[k]=""', quoted("Choose the confidence level from its list.")),
                otherwise=quoted(COMPLETE),
            )
        ),
    ),
    note="Only IME, PME and MIE act on a routine sample in the laboratory: it is not spiked.",
    tint="result",
)


def _interval(prefix: str, centre: str, equation: str) -> tuple[Output, ...]:
    half, source = f"[{prefix}half_width]", sop("", equation)
    after = ", corrected" if prefix else ""
    width = if_numbers(centre, "[routine.expanded]", then=f"ABS({centre})*[routine.expanded]/100")
    return (
        Output(f"{prefix}half_width", f"Expanded uncertainty{after}", width, symbol="±", unit=UNITS, source=source),
        Output(
            f"{prefix}low", f"Lower limit{after}", if_numbers(half, then=f"{centre}-{half}"), unit=UNITS, source=source
        ),
        Output(
            f"{prefix}high", f"Upper limit{after}", if_numbers(half, then=f"{centre}+{half}"), unit=UNITS, source=source
        ),
    )


INTERVAL = Block(
    "interval",
    "The interval about the sample's result",
    (sop("A.2.29, A.2.30"),),
    (
        Note("As measured", "subheading"),
        *_interval("", "[method.result]", "A.26"),
        Note("Corrected for bias, for comparison", "subheading"),
        Output(
            "corrected",
            "Corrected result",
            if_numbers("[method.result]", "[routine.recovery]", then="100*[method.result]/[routine.recovery]"),
            symbol="C_mBC",
            unit=UNITS,
            source=sop("", "A.27a"),
        ),
        *_interval("corrected_", "[corrected]", "A.27b"),
        status(
            text_cases(
                ("NOT(ISNUMBER([method.result]))", "Needs a sample's result, above."),
                ('[half_width]=""', "Needs U."),
                ("[method.result]<=0", "Warning: a relative uncertainty says little of a result of 0 or below."),
                otherwise=COMPLETE,
            )
        ),
    ),
    tint="result",
)
