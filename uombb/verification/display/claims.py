"""Whether words that someone added could be taken for the workbook's result or verdict."""

import re

from uombb.common.cells import Address
from uombb.model.layout import Layout

_LONGEST_READ = 5_000
_ROWS_BESIDE = 2
_QUANTITY = r"(?-i:\b(?:U|MU|UoM|LoQ|LOQ)\b)|\buncertaint\w+"
_FIGURE = r"(?:[=±]|\+/-|\bis\b)\s*\d|\d\s*(?:%|per ?cent|[mµμun]g\b)|:\s*\d+[.,]\d|(?<=\s)\d+[.,]\d+\W*$"
_CLAIM = re.compile(
    rf"(?:{_QUANTITY}).{{0,60}}?(?:{_FIGURE})"
    r"|\b(?:met|meets?|complian(?:t|ce)|complies|conforms|fit for purpose)\b"
    r"|\b(?:method|overall|verdict|requirements?|targets?|all checks)\b.{0,30}\b(?:pass|satisf|accept|achiev|ok\b)",
    re.IGNORECASE | re.DOTALL,
)
_CLAIM_BESIDE_THE_ANSWER = re.compile(
    r"±\s*\d|\d\s*%|^\W*\d+(?:[.,]\d+)?(?:\s*[^\d\s]{1,8})?\s*$|\b(?:pass(?:e[sd])?|ok|satisfactory|acceptable)\b|[✓✔]",
    re.IGNORECASE,
)

READS_AS_A_RESULT = "A reader could take that for the workbook's own result or verdict."


def reads_as_a_result(text: str, *, beside_the_answer: bool = False) -> bool:
    """Return whether text states an uncertainty or a verdict. Beside the answer, a bare figure or "pass" is enough.

    >>> reads_as_a_result("Final U after review: 8.6 %"), reads_as_a_result("Checked by AB, 3.2.2026")
    (True, False)
    """
    text = text[:_LONGEST_READ]
    return bool(_CLAIM.search(text) or (beside_the_answer and _CLAIM_BESIDE_THE_ANSWER.search(text)))


def is_beside_the_answer(layout: Layout, cell: Address) -> bool:
    """Return whether a cell of the template is within two rows of a headline result, or in the row of a verdict."""
    results = map(layout.field, filter(None, (*layout.headline.results.values(), layout.headline.compliance)))
    verdicts = (layout.field(check.key) for check in layout.checks)
    return any(
        placed.sheet == cell.sheet and placed.index is None and abs(placed.row - cell.row) <= rows
        for fields, rows in ((results, _ROWS_BESIDE), (verdicts, 0))
        for placed in fields
    )
