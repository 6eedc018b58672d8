"""The list of checks: the rules that decide, what is to review, the notes, and what they come to."""

from collections.abc import Sequence

from uombb.model.definition import INCOMPLETE, NOT_MET, TO_REVIEW, Block, Check, Constant, Output, Table
from uombb.model.phrases import BLANK, cases, quoted, text_cases, yes_no
from uombb.workbooks.calculations.common import by_precision_route, near
from uombb.workbooks.calculations.evidence import EVIDENCE
from uombb.workbooks.calculations.reviews import NOTES, REVIEWS
from uombb.workbooks.calculations.rules import RULES
from uombb.workbooks.calculations.unexcluded import UNEXCLUDED
from uombb.workbooks.calculations.words import WORDS
from uombb.workbooks.sources import OUR_CHECK, blue_book
from uombb.workbooks.status import problems

CHECKS = (*RULES, *REVIEWS, *NOTES)

_BLOCKS_THAT_COUNT = ("further", "A", "B", "C", "precision", "M", "D1", "D2", "E", "F", "G", "H", "J", "K", "N", "L")
_METHOD_PROBLEMS = '[method.invalid]+IF(AND([method.parameter]<>"",[units.row]=""),1,0)'
_PROBLEMS_IN = "&".join(
    (
        f'IF({_METHOD_PROBLEMS}>0,", the method","")',
        *(f'IF([{block}.problems]>0,", block {block}","")' for block in _BLOCKS_THAT_COUNT),
    )
)
_DAYS = "[method.data_from],[method.data_to],[evidence.series.first],[evidence.series.last]"


def _is_near(key: str, label: str, level: str, known: str = "") -> Output:
    """Whether a level is close to the level of interest, or for pH inside its range; blank if that is not known."""
    formula = cases(
        (f"NOT({known or f'ISNUMBER({level})'})", BLANK),
        ("ISNUMBER([regulation.level])", yes_no(near(level, "[regulation.level]"))),
        (
            "COUNT([regulation.lowest],[units.factor])=2",
            yes_no(f"AND(ROUND({level},9)>=[regulation.lowest],ROUND({level},9)<=[regulation.highest])"),
        ),
    )
    return Output(key, f"{label} is near the level of interest", formula, "word", source=blue_book("A6.2"))


def _listed(verdict: str, column: str) -> str:
    return cases((f'{column}<>""', f'"; {verdict}: "&MID({column},3,999)'))


_LAST_RULE, _LAST_REVIEW = len(RULES), len(REVIEWS)
_OBJECTIONS = "&".join(
    (
        _listed(NOT_MET, f"[objections.rules.not_met#{_LAST_RULE}]"),
        _listed(INCOMPLETE, f"[objections.rules.incomplete#{_LAST_RULE}]"),
        _listed(TO_REVIEW, f"[objections.reviews.to_review#{_LAST_REVIEW}]"),
    )
)
_REMARK = "&".join(
    (
        text_cases(('[result.low_only]="yes"', "; for the low range only")),
        text_cases(('[result.marginal]="yes"', "; marginal")),
        cases(("[answer.to_review]>0", '"; "&[answer.to_review]&" to review"')),
    )
)
_UNCONVERTED = by_precision_route(matrix_control='[A.factor]=""', synthetic_control='[B.factor]=""', otherwise="FALSE")

CHECKLIST = Block(
    "checks",
    "Blue Book checks",
    (blue_book("A4 to A11"),),
    (
        *CHECKS,
        Output("remark", "Beside the verdict", f"MID({_REMARK},3,99)", "prose"),
        Output("objections", "In short", f"MID({_OBJECTIONS},3,999)", "word", lines=4, source=OUR_CHECK),
        problems(_METHOD_PROBLEMS, *(f"[{block}.problems]" for block in _BLOCKS_THAT_COUNT)),
        Output("problems_in", "They are in", f"MID({_PROBLEMS_IN},3,200)", "prose"),
        _is_near("data_near", "The mean of the precision data", "[precision.data_level]"),
        _is_near(
            "batches_near",
            "The mean of block N",
            "[N.average]",
            'AND(ISNUMBER([N.average]),[precision.batch_from]="block N")',
        ),
        _is_near("level_near", "The level of the estimate", "[precision.level]"),
        Output("unconverted", "The control's units do not convert", yes_no(_UNCONVERTED), "word"),
        *(
            Output(key, label, cases((f"COUNT({_DAYS})>0", f"INT({end}({_DAYS}))")), "date", source=blue_book("A4"))
            for key, label, end in (("first", "First day of the data", "MIN"), ("last", "Last day of the data", "MAX"))
        ),
    ),
    guide="The method complies when each check that decides is met or does not apply. A check that lacks its data is "
    "incomplete.",
)


def _names(key: str, title: str, checks: Sequence[Check], *verdicts: str) -> Table:
    """A table whose last row lists, for each verdict, the short names of the checks that have it."""
    names = tuple(check.key.replace("_", " ").replace("loq", "LoQ").replace("ph ", "pH ") for check in checks)
    lists = (
        Output(
            column := verdict.replace(" ", "_"),
            f"So far {verdict}",
            tuple(f'[@{column}-1]&IF([checks.{check.key}]={quoted(verdict)},", "&[@name],"")' for check in checks),
            "prose",
            span=4,
        )
        for verdict in verdicts
    )
    return Table(
        key, title, len(checks), (Constant("name", "Check", names, "word", span=2), *lists), inline=True, numbered=True
    )


_OBJECTION_LISTS = Block(
    "objections",
    "The checks, in short",
    (OUR_CHECK,),
    (
        _names("rules", "Rules that are not met or incomplete", RULES, NOT_MET, INCOMPLETE),
        _names("reviews", "What is to review", REVIEWS, TO_REVIEW),
    ),
    guide="These short names go with the bias summary row into the determinands workbook.",
)

CHECK_WORKING = (EVIDENCE, UNEXCLUDED, WORDS, _OBJECTION_LISTS)
"""The blocks that work out what the checks need."""
