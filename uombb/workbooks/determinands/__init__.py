"""The UoM-BB determinands workbook: a laboratory's register of estimates (Blue Book A11, A12.2)."""

from uombb.model.definition import Book, Headline, Sheet
from uombb.workbooks.determinands.checks import CHECKLIST, TALLY
from uombb.workbooks.determinands.coverage import COVERAGE, UNITS
from uombb.workbooks.determinands.estimate import ROUTES
from uombb.workbooks.determinands.ranking import CHART, RANKING
from uombb.workbooks.determinands.register import PRINTED_ROWS, REGISTER, letter_of
from uombb.workbooks.determinands.summary import LABORATORY, MISSING, SUMMARY
from uombb.workbooks.tables import LIMITS, RULES
from uombb.workbooks.terms import BIAS_TERMS, PRECISION_TERMS, TERMS

BOOK = Book(
    kind="determinands",
    title="UoM-BB determinands",
    version=2,
    heading='IF(TRIM([laboratory.name])="","Laboratory: not yet named","Laboratory: "&[laboratory.name])',
    sheets=(
        Sheet(
            "start",
            "UoM-BB determinands: the laboratory's register of uncertainties",
            "1. On the sheet 'determinands', give each determinand, matrix and range a row. If it is regulated, "
            f"choose its parameter in column {letter_of('parameter')}.\n"
            "2. Type its components, or paste the two summary rows of its calculations workbook as values: "
            f"precision (blue) at column {letter_of(PRECISION_TERMS[0].key)}, and bias (purple) at column "
            f"{letter_of(BIAS_TERMS[0].key)}.\n"
            "3. Copy columns A to F into reports. When an estimate is replaced, give it an end date and add a row. "
            f"To print rows typed after the first {PRINTED_ROWS}, use Print Selection.",
            (SUMMARY, LABORATORY, CHECKLIST, CHART, MISSING),
        ),
        Sheet("determinands", "Register of measurement uncertainties", "", (REGISTER,), landscape=True),
        Sheet(
            "working",
            "Counts, coverage of the regulations, and the chart's figures",
            "There is nothing to type on this sheet.",
            (TALLY, COVERAGE, RANKING),
            printed=False,
        ),
        Sheet(
            "tables",
            "Terms, routes, rules and regulatory values",
            "There is nothing to type on this sheet.",
            (TERMS, ROUTES, RULES, LIMITS, UNITS),
            printed=False,
        ),
    ),
    headline=Headline(
        results={
            "u_rw": "register.rows.u_rw",
            "u_b": "register.rows.u_b",
            "u_c": "register.rows.u_c",
            "U": "register.rows.U",
            "loq": "register.rows.loq_used",
            "met": "summary.met",
            "not_met": "summary.not_met",
            "incomplete": "summary.incomplete",
        },
        answer="U",
        compliance="summary.compliance",
        review="summary.to_review",
        details=(
            "laboratory.name",
            "summary.met",
            "summary.not_met",
            "summary.incomplete",
            "summary.not_checked",
            "summary.missing",
        ),
    ),
)
