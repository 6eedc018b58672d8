"""The OSPAR workbook: an uncertainty for each result of marine monitoring (JAMP guidelines, Agreement 2011-3)."""

from uombb.model.definition import Book, Headline, Sheet
from uombb.workbooks.opening import HEADING
from uombb.workbooks.ospar.answer import ANSWER
from uombb.workbooks.ospar.application import CURVE, SAMPLES
from uombb.workbooks.ospar.checks import CHECKLIST
from uombb.workbooks.ospar.controls import CONTROL, LOW_CONTROL
from uombb.workbooks.ospar.duplicates import DUPLICATES
from uombb.workbooks.ospar.materials import CRM
from uombb.workbooks.ospar.merging import D, V
from uombb.workbooks.ospar.method import ICES, METHOD
from uombb.workbooks.ospar.proficiency import PT

BOOK = Book(
    kind="ospar",
    title="OSPAR JAMP uncertainty",
    version=2,
    heading=HEADING,
    sheets=(
        Sheet(
            "start",
            "OSPAR JAMP: an uncertainty for each monitoring result",
            "1. Describe the method below, with its units and its limit of detection (LoD).\n"
            "2. Follow the links under 'Steps' to enter whichever quality control results you have. Paste as values.\n"
            "3. See them merged on 'd and v', where a value can be borrowed or raised. Get each U on 'results'.",
            (ANSWER, METHOD, ICES, CHECKLIST),
        ),
        Sheet(
            "QC data",
            "Quality control results",
            "Fill in any of the blocks. Each has a link to its list. Materials above 3 × LoD give the coefficient of "
            "variation, v, and those under 2 × LoD give the constant error, d. Each row says what it is used for.",
            (CONTROL, LOW_CONTROL, DUPLICATES, CRM, PT),
        ),
        Sheet(
            "d and v",
            "The two components",
            "Usually there is nothing to type here. Where a determinand is always low it has no v of its own, and "
            "where it is always high its d is poorly known: borrow from one that is analysed in the same extract.",
            (V, D),
        ),
        Sheet(
            "results",
            "Uncertainty of the results",
            "Paste sample results into the list of block H, including any below the LoD. For a whole ICES file, "
            "use the command 'uombb ices'.",
            (SAMPLES, CURVE),
        ),
    ),
    headline=Headline(
        results={
            "d": "answer.d",
            "v": "answer.v",
            "level": "answer.level",
            "U": "answer.U",
            "U_of_results": "samples.results.expanded",
        },
        answer="U",
        compliance="answer.compliance",
        review="answer.to_review",
        details=(
            "method.determinand",
            "method.matrix",
            "method.laboratory",
            "method.lod",
            "answer.d",
            "answer.v",
            "answer.level",
        ),
    ),
)
