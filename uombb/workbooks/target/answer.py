"""The top of the opening sheet: the target, how to carry it to the other workbooks, and the verdict."""

from uombb.model.definition import MET, NOT_MET, Block, Note, Output
from uombb.model.phrases import if_numbers, quoted, rounded_text, text_cases
from uombb.workbooks.arithmetic import from_per_cent, per_cent
from uombb.workbooks.opening import UNITS, next_step, overall, to_review
from uombb.workbooks.status import COMPLETE
from uombb.workbooks.target.checks import CHECKS
from uombb.workbooks.target.common import RELATIVE, TARGET_UNITS, paper

_IS_RELATIVE = f"[choice.basis]={RELATIVE}"
_FORM = text_cases((_IS_RELATIVE, "relative (%)"), otherwise="absolute (in the units of the results)")
_TO_TYPE = f'{rounded_text("[U]", 3)}&" as another target, "&{_FORM}'
_REASON = '"After da Silva, Water 5 (2013): "&MID([route],4,99)&". "&TRIM([method.reference])'
_ROUTE = 'INDEX([choice.routes.name],[choice.row])&IF([choice.regulatory]="yes",", set by law","")'
_NEXT = next_step(
    ('[U]=""', "[choice.status]"),
    (f"[estimate.status]<>{quoted(COMPLETE)}", "[estimate.status]&" + quoted(" See the sheet 'estimate'.")),
    (f'[compliance]="{NOT_MET}"', quoted("Improve the method, or see the sheet 'replicates'.")),
    (
        f'AND([compliance]="{MET}",[checks.unaided]="{NOT_MET}")',
        quoted("Nothing, but your method passes only by the allowance for chance."),
    ),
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
            "At the level of interest, relative",
            f"IF({_IS_RELATIVE},[U],{per_cent('[U]', '[choice.level]')})",
            unit="%",
        ),
        Output(
            "target",
            "At the level of interest, absolute",
            f"IF({_IS_RELATIVE},{from_per_cent('[U]', '[choice.level]')},[U])",
            unit=UNITS,
        ),
        Output("route", "Route", if_numbers("[choice.row]", then=_ROUTE), "prose"),
        Output("to_type", "In the other two workbooks, type", if_numbers("[U]", then=_TO_TYPE), "prose"),
        Output("reason", "The reason to give with it", if_numbers("[U]", then=_REASON), "prose", lines=3),
        Output(
            "compliance",
            "For your method, the target is",
            overall(CHECKS),
            "verdict",
            source=paper("5"),
            prominent=True,
        ),
        to_review(CHECKS),
        Output("next", "Still to do", _NEXT, "prose"),
        Note("", "key"),
    ),
    tint="result",
)
