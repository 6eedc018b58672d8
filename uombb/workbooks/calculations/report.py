"""The sheet `report`: the estimate on one page, for an assessor. It repeats other sheets, and calculates nothing."""

from uombb.model.definition import INCOMPLETE, NOT_MET, TO_REVIEW, Block, Check, Constant, Note, Output, Table
from uombb.model.phrases import BLANK, cases, if_error, if_numbers, quoted
from uombb.workbooks.calculations.budget import COMPONENT_NAMES
from uombb.workbooks.calculations.checks import CHECKS
from uombb.workbooks.calculations.common import BASIS_UNITS, TARGET_UNITS, UNITS
from uombb.workbooks.calculations.rule import day, figures
from uombb.workbooks.rows import EXCLUDED
from uombb.workbooks.sources import OUR_CHECK, blue_book, iso

MOST_FINDINGS = 7
"""How many checks the page has room to quote. It counts the rest."""


def _line(key: str, label: str, formula: str, lines: int = 1) -> Output:
    return Output(key, label, formula, "prose", lines=lines)


def _joined(*parts: str, between: str = "; ") -> str:
    """Return the formula that joins those of these cells that are not blank, or else says so."""
    joined = "&".join(f'IF(TRIM({part})="","","{between}"&{part})' for part in parts)
    return cases(
        (f'TRIM({"&".join(parts)})=""', quoted("Not stated.")), otherwise=f"MID({joined},{len(between) + 1},999)"
    )


def _series(row: int) -> str:
    block, used = f"[evidence.series.block#{row}]", f"[evidence.series.used#{row}]"
    return cases((f'{block}<>""', f'"; block "&{block}&", n = "&{used}'))


_THE_METHOD = Block(
    "report_method",
    "The method",
    (blue_book("A6.1"),),
    (
        _line("laboratory", "Laboratory", _joined("[method.laboratory]")),
        _line("subject", "Determinand and matrix", _joined("[method.determinand]", "[method.matrix]")),
        _line(
            "parameter",
            "Regulated as",
            cases(
                ('[method.parameter]=""', quoted("Not stated.")),
                otherwise='[method.parameter]&"; "&[method.regulation]',
            ),
        ),
        _line(
            "system",
            "System, range and stage",
            _joined("[method.analytical_system]", "[method.valid_range]", "[method.stage]"),
            2,
        ),
        _line(
            "period", "Period of the data", _joined("[report_working.first]", "[report_working.last]", between=" to ")
        ),
        _line("applies", "The estimate applies", _joined("[report_working.from]", "[report_working.to]", between=" ")),
        _line("precision", "Precision route", f"[method.precision_route]&{_series(1)}&{_series(2)}&{_series(3)}"),
        _line("bias", "Bias route", f"[method.bias_route]&{_series(4)}"),
        _line(
            "exclusions",
            "Results excluded",
            'IF([report_working.excluded]="","None.",TRIM([report_working.excluded]))',
            3,
        ),
    ),
)

_THE_BUDGET = Block(
    "report_budget",
    "Uncertainty budget",
    (blue_book("A8.1"),),
    (
        Table(
            "rows",
            "Uncertainty budget",
            len(COMPONENT_NAMES),
            (
                Constant("name", "Component", COMPONENT_NAMES, "word", span=4),
                Output("u", "Standard uncertainty", "[@budget.rows.u]", unit=BASIS_UNITS, span=3),
                Output("share", "Share of the variance", "[@budget.rows.share]", "percent", unit="%", span=4),
            ),
            inline=True,
        ),
    ),
    tint="result",
)

_THE_RESULT = Block(
    "report_result",
    "The result",
    (blue_book("A9"), iso("12")),
    (
        Output("u_rw", "Within-laboratory reproducibility", "[result.u_rw]", symbol="u_Rw", unit=BASIS_UNITS),
        Output("u_b", "Uncertainty from bias", "[result.u_b]", symbol="u_b", unit=BASIS_UNITS),
        Output("u_c", "Combined standard uncertainty", "[result.u_c]", symbol="u_c", unit=BASIS_UNITS),
        Output("U", "Expanded uncertainty", "[answer.U]", "percent", symbol="U", unit=BASIS_UNITS, prominent=True),
        Output("level", "At a level of", "[precision.level]", unit=UNITS),
        Output("loq", "Limit of quantification", "[answer.loq]", symbol="LoQ", unit=UNITS),
        Output("greatest_loq", "The greatest LoQ allowed", "[regulation.greatest_loq]", unit=UNITS),
        _line("against", "U against its target", 'TRIM([report_working.against]&" "&[result.firmness])', 3),
        _line("sentence", "To report", "[answer.sentence]", 5),
    ),
    tint="result",
)


def _finding(place: int) -> str:
    row = f"MATCH(SMALL([report_working.checks.order],{place}),[report_working.checks.order],0)"
    return if_error(f"{'CHAR(10)&' * (place > 1)}INDEX([report_working.checks.sentence],{row})", "")


_LISTED = "COUNT([report_working.checks.order])"
_FINDINGS = "&".join(
    (
        *map(_finding, range(1, MOST_FINDINGS + 1)),
        cases(
            (
                f"{_LISTED}>{MOST_FINDINGS}",
                f'''CHAR(10)&"And "&{_LISTED}-{MOST_FINDINGS}&" more, on the sheet 'start'."''',
            )
        ),
    )
)
_NOTHING_FOUND = 'IF([answer.compliance]="met","Nothing.",[answer.next])'

_THE_VERDICT = Block(
    "report_verdict",
    "The verdict",
    (blue_book("A4 to A11"),),
    (
        Output("compliance", "The Blue Book's requirements are", "[answer.compliance]", "verdict", prominent=True),
        _line("remark", "Remark", 'IF([checks.remark]="","None.",[checks.remark])'),
        _line("findings", "Unmet, or to review", cases((f"{_LISTED}>0", _FINDINGS), otherwise=_NOTHING_FOUND), 14),
        Note("Prepared by", "signature"),
        Note("Approved by", "signature"),
    ),
)

REPORT = (_THE_METHOD, _THE_BUDGET, _THE_RESULT, _THE_VERDICT)

_COUNTED = [check for check in CHECKS if not check.advisory]
_WORST_FIRST = (NOT_MET, TO_REVIEW, INCOMPLETE)
_EXCLUDABLE = (
    ("A", "results", "used"),
    ("B", "results", "used"),
    ("C", "replicates", "size"),
    ("D1", "results", "used"),
    ("F", "experiments", "entry"),
    ("G", "rounds", "difference"),
    ("L", "results", "used"),
)


def _rank(check: Check, place: int) -> str:
    ranks = enumerate(_WORST_FIRST)
    return cases(*((f"[checks.{check.key}]={quoted(word)}", str(100 * rank + place)) for rank, word in ranks))


def _sentence(check: Check) -> str:
    verdict = f"[checks.{check.key}]"
    return cases(('[@rank]<>""', f'"• "&{verdict}&": "&[checks.{check.key}_found]'))


def _excluded(block: str, table: str, column: str) -> Output:
    """Return the line that counts a list's excluded rows, and quotes the first one's reason."""
    marks = f"[{block}.{table}.{column}]"
    count = f"COUNTIF({marks},{quoted(EXCLUDED)})"
    reason = f"LEFT(INDEX([{block}.{table}.excluded],MATCH({quoted(EXCLUDED)},{marks},0)),60)"
    words = f'''" Block {block}: "&{count}&IF({count}>1,", the first",",")&" for '"&{reason}&"'."'''
    return _line(f"excluded_{block}", f"Excluded from block {block}", cases((f"{count}>0", words)))


_IN_UNITS = f'" "&{TARGET_UNITS.removeprefix("=")}'
_AGAINST = cases(
    ('[result.low_only]="yes"', quoted("The estimate is for the low range only, where the target does not apply.")),
    (
        "ISNUMBER([result.compared])",
        f'"U is "&[compared]&{_IN_UNITS}&", against a target of "&[regulation.target]&{_IN_UNITS}&"."',
    ),
    ('[regulation.target]=""', quoted("There is no target.")),
    otherwise=BLANK,
)

REPORT_WORKING = Block(
    "report_working",
    "Words for the report",
    (OUR_CHECK,),
    (
        _line("first", "First day of the data", day("[checks.first]")),
        _line("last", "Last day of the data", day("[checks.last]")),
        *(
            _line(end, f"The estimate applies {end}", if_numbers(cell, then=f'"{end} "&{day(cell)}'))
            for end, cell in (("from", "[method.applies_from]"), ("to", "[method.applies_to]"))
        ),
        _line("compared", "U as it is compared with the target", figures("[result.compared]")),
        _line("against", "U against its target", _AGAINST),
        *(_excluded(*each) for each in _EXCLUDABLE),
        _line("excluded", "All exclusions", "&".join(f"[excluded_{block}]" for block, _, _ in _EXCLUDABLE), 2),
        Table(
            "checks",
            "The checks, worst first",
            len(_COUNTED),
            (
                Output("rank", "Rank", tuple(_rank(check, place) for place, check in enumerate(_COUNTED, 1)), "prose"),
                Output(
                    "order",
                    "Rank, unless it repeats another",
                    if_numbers(
                        "[@rank]", then='IF(SUMPRODUCT(([sentence]=[@sentence])*([rank]<[@rank]))>0,"",[@rank])'
                    ),
                    "prose",
                ),
                Output("sentence", "What was found", tuple(map(_sentence, _COUNTED)), "prose", span=9),
            ),
            inline=True,
        ),
    ),
)
