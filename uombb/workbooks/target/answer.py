"""The top of the opening sheet: the target, how to carry it to the other workbooks, and the verdict."""

from uombb.model.definition import INCOMPLETE, MET, NOT_MET, Block, Note, Output
from uombb.model.phrases import cases, given, quoted, rounded_text, says
from uombb.workbooks.rows import from_per_cent, per_cent
from uombb.workbooks.target.checks import CHECKS
from uombb.workbooks.target.common import COMPLETE, RELATIVE, TARGET_UNITS, UNITS, paper

_IS_RELATIVE = f"[choice.basis]={RELATIVE}"
_VERDICTS = "&".join(f"[checks.{check.key}]" for check in CHECKS)
_OVERALL = says(
    (f'[checks.estimate]="{NOT_MET}"', NOT_MET),
    (f'ISNUMBER(FIND("{INCOMPLETE}",{_VERDICTS}))', INCOMPLETE),
    otherwise=MET,
)
_TO_TYPE = f'{rounded_text("[U]", 3)}&IF({_IS_RELATIVE}," as the relative target (%)"," as the absolute target")'
_REASON = '"Set by route "&[route]&", after da Silva, Water 5 (2013). "&TRIM([method.reference])'
_ROUTE = 'INDEX([choice.routes.name],[choice.row])&IF([choice.regulatory]="yes",", set by law","")'
_NEXT = cases(
    ('[U]=""', "[choice.status]"),
    (f"[estimate.status]<>{quoted(COMPLETE)}", "[estimate.status]"),
    (f'[compliance]="{NOT_MET}"', quoted("Improve the method, or see the sheet 'replicates'.")),
    (f'[compliance]="{INCOMPLETE}"', quoted("See the checks below that are incomplete.")),
    (f'[checks.unaided]="{NOT_MET}"', quoted("Nothing, but your method passes only by the allowance for chance.")),
    otherwise=quoted("Nothing: save this workbook and send it to be verified."),
)

ANSWER = Block(
    "answer",
    "The answer",
    (paper("3 to 5"),),
    (
        Output(
            "U", "Target expanded uncertainty", "[choice.expanded]", symbol="U_tg", unit=TARGET_UNITS, prominent=True
        ),
        Output(
            "target_pct",
            "    at the level of interest, relative",
            f"IF({_IS_RELATIVE},[U],{per_cent('[U]', '[choice.level]')})",
            unit="%",
        ),
        Output(
            "target",
            "    at the level of interest, absolute",
            f"IF({_IS_RELATIVE},{from_per_cent('[U]', '[choice.level]')},[U])",
            unit=UNITS,
        ),
        Output("route", "Route", given("[choice.row]", then=_ROUTE), "prose"),
        Output("to_type", "In the other two workbooks, type", given("[U]", then=_TO_TYPE), "prose"),
        Output("reason", "    with this reason", given("[U]", then=_REASON), "prose", lines=3),
        Output("compliance", "For your method, the target is", _OVERALL, "verdict", source=paper("5"), prominent=True),
        Output("next", "Still to do", _NEXT, "prose"),
        Note("", "key"),
    ),
    tint="result",
)
