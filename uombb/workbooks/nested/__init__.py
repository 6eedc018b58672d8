"""The nested workbook: components of uncertainty backed out of routine quality control results."""

from uombb.model.definition import Book, Headline, Sheet
from uombb.workbooks.nested.answer import ANSWER
from uombb.workbooks.nested.budget import BUDGET
from uombb.workbooks.nested.checks import CHECKLIST
from uombb.workbooks.nested.components import COMPONENTS, PARTITION
from uombb.workbooks.nested.field import FIELD
from uombb.workbooks.nested.method import METHOD
from uombb.workbooks.nested.routine import INTERVAL, ROUTINE
from uombb.workbooks.nested.standards import STANDARDS
from uombb.workbooks.opening import HEADING

BOOK = Book(
    kind="nested",
    title="QC-based nested approach",
    version=2,
    heading=HEADING,
    sheets=(
        Sheet(
            "start",
            "QC-based nested approach: uncertainty from routine quality control",
            "1. Describe the method below. Follow the links under 'Steps' to enter 20 or more results in each of the "
            "four laboratory lists.\n"
            "2. If you have them, add field duplicates and site samples too. Paste data as values.\n"
            "3. Come back here for U and the checks. The sheet 'components' shows where the uncertainty comes from.",
            (ANSWER, METHOD, INTERVAL, CHECKLIST),
        ),
        Sheet(
            "laboratory QC",
            "Laboratory quality control",
            "All four series are needed. Each block has a link to its list. In each row give either the per cent "
            "deviation, or the result with its reference value.",
            STANDARDS,
        ),
        Sheet(
            "field QC",
            "Field quality control",
            "Optional: these show how much sampling adds, and do not change U. Each series builds on the one before.",
            FIELD,
        ),
        Sheet(
            "components",
            "Components of the uncertainty",
            "There is nothing to type here. Each series holds one more effect than the one before, which is "
            "backed out by taking away the variance that is already explained.",
            (PARTITION, COMPONENTS, ROUTINE),
        ),
        Sheet(
            "budget",
            "Itemised budget",
            "Optional: list the sources of uncertainty one by one, to see which matter. This does not change U.",
            (BUDGET,),
        ),
    ),
    headline=Headline(
        results={
            **{key: f"components.{key}" for key in ("IME", "SPE", "PME", "MIE", "SCE", "SLE", "SSE")},
            "u_c": "routine.u",
            "k": "routine.k",
            "U": "answer.U",
            "bias": "answer.bias",
            **{key: f"interval.{key}" for key in ("low", "high", "corrected", "corrected_low", "corrected_high")},
            "u_budget": "budget.combined",
        },
        answer="U",
        compliance="answer.compliance",
        review="answer.to_review",
        details=(
            "method.determinand",
            "method.matrix",
            "method.technology",
            "method.laboratory",
            "answer.bias",
            "answer.sentence",
        ),
    ),
)
