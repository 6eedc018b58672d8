"""The white columns of the register."""

from dataclasses import replace

from uombb.model.definition import Input, InputType
from uombb.model.phrases import options
from uombb.workbooks.determinands.common import IN_UNITS, ON_BASIS
from uombb.workbooks.terms import (
    ALL_TERMS,
    BASES,
    BIAS_ROUTES,
    PRECISION_ROUTES,
    REGULATION_CHOICES,
    Term,
)

_VERDICTS = options("met", "not_met", "incomplete")
_CHOICES = {"basis": BASES, "precision_route": PRECISION_ROUTES, "bias_route": BIAS_ROUTES, "source_verdict": _VERDICTS}
_POSITIVE = ("df_precision", "loq", "loq_factor", "df_bias", "k")


def _pasted(term: Term) -> Input:
    item = Input(term.key, term.label, prompt=term.meaning, symbol=term.symbol, tint=term.tint)
    if term.key in _CHOICES:
        return replace(item, type="choice", options=_CHOICES[term.key], span=1.4 if "route" in term.key else 1)
    if term.key == "objections":
        return replace(item, type="text", span=5)
    if term.key in ("low_sd", "to_review"):
        return replace(item, minimum=0, unit=IN_UNITS if term.key == "low_sd" else "")
    if term.key.startswith("u_"):
        return replace(item, minimum=0, unit=ON_BASIS)
    units = {"level": IN_UNITS, "loq": IN_UNITS, "bias": ON_BASIS}
    return replace(item, above=0 if term.key in _POSITIVE else None, unit=units.get(term.key, ""))


def _entry(key: str, label: str, prompt: str, span: float, type: InputType = "text") -> Input:
    return Input(key, label, type, prompt=prompt, span=span)


SUBJECT = (
    _entry("determinand", "Determinand", "What is measured, as it is to be named in reports.", 2.3),
    _entry("matrix", "Matrix", "Such as treated water.", 1.3),
    _entry("range", "Range", "The results to which the estimate applies, such as 0.5 to 50.", 1.2),
    _entry("units", "Units", "Those of the results, such as µg/l. If blank, the regulated parameter's apply.", 1),
)
DATES = (
    _entry("applies_from", "Applies from", "The first day on which the estimate applies.", 0.95, "date"),
    _entry("applies_to", "Applies to", "Its last day. Leave blank while it is current.", 0.95, "date"),
)
PARAMETER = Input(
    "parameter",
    "Regulated parameter",
    "text",
    options_from="limits.rows.parameter",
    prompt="Brings its value, level of interest and target. Leave blank if it is not regulated.",
    span=2.3,
)
PASTED = tuple(map(_pasted, ALL_TERMS))
DEPARTURES = (
    Input("level_of_interest", "Another level of interest", unit=IN_UNITS, above=0, prompt="Give the reason."),
    Input("target_pct", "Another target, relative", unit="%", above=0, prompt="Give the reason."),
    Input("target", "Or another target, absolute", unit=IN_UNITS, above=0, prompt="Give the reason."),
    _entry("reason", "Reason for another level, target or k", "Who agreed it, or where it comes from.", 2.5),
    Input(
        "regulation",
        "Other regulations",
        "choice",
        options=REGULATION_CHOICES,
        prompt="Leave blank for those chosen on the start sheet.",
        span=1.5,
    ),
)
RECORD = (
    _entry("data_to", "Last day of the data", "Optional. It tells how old the estimate is.", 0.95, "date"),
    _entry("source", "Calculations workbook", "The name of its file, against which this row is verified.", 2),
    _entry("sha256", "Its SHA-256", "Filled in by uombb collect. It tells whether that file has changed.", 4.5),
    _entry("remark", "Remark", "Anything else that users of the estimate should know.", 6),
)
