"""The UoM-BB calculations workbook: all the data for one determinand (Blue Book A12.1)."""

from uombb.model.definition import Book, Headline, Sheet
from uombb.workbooks.calculations.answer import ANSWER
from uombb.workbooks.calculations.bias import BIAS, BIAS_SUMMARY
from uombb.workbooks.calculations.blocks.a_b_controls import A, B
from uombb.workbooks.calculations.blocks.c_ranges import C
from uombb.workbooks.calculations.blocks.d_materials import D1, D2
from uombb.workbooks.calculations.blocks.e_f_recovery import E, F
from uombb.workbooks.calculations.blocks.g_proficiency import G
from uombb.workbooks.calculations.blocks.h_j_k_addition import H, J, K
from uombb.workbooks.calculations.blocks.l_control_data import L
from uombb.workbooks.calculations.blocks.m_certificates import M
from uombb.workbooks.calculations.blocks.n_validation import N
from uombb.workbooks.calculations.blocks.p_comparison import P
from uombb.workbooks.calculations.blocks.q_range_factors import Q
from uombb.workbooks.calculations.budget import BUDGET
from uombb.workbooks.calculations.chart import CHART
from uombb.workbooks.calculations.checks import CHECK_WORKING, CHECKLIST
from uombb.workbooks.calculations.further import FURTHER
from uombb.workbooks.calculations.method import METHOD
from uombb.workbooks.calculations.precision import PRECISION, PRECISION_SUMMARY
from uombb.workbooks.calculations.regulation import REGULATION, UNIT_WORKING
from uombb.workbooks.calculations.report import REPORT, REPORT_WORKING
from uombb.workbooks.calculations.result import RESULT_BLOCKS
from uombb.workbooks.calculations.spares import SPARES
from uombb.workbooks.calculations.steps import ROUTES, with_steps
from uombb.workbooks.opening import HEADING
from uombb.workbooks.tables import LIMITS, RULES
from uombb.workbooks.terms import TERMS

BOOK = Book(
    kind="calculations",
    title="UoM-BB calculations",
    version=2,
    heading=HEADING,
    sheets=with_steps(
        Sheet(
            "start",
            "UoM-BB calculations: measurement uncertainty for one determinand",
            "Do what 'Still to do' says, by the links under 'The steps'. Paste data as values. Then print 'report'.",
            (ANSWER, ROUTES, METHOD, CHECKLIST, *RESULT_BLOCKS, BUDGET, FURTHER),
        ),
        Sheet(
            "report",
            "Measurement uncertainty report",
            "Estimated by ISO 11352:2012, and judged by the rules of [rules.title].",
            REPORT,
            one_page=True,
        ),
        Sheet(
            "precision",
            "Precision",
            "Fill in the blocks that are not grey. Matrix control: A. Synthetic control: B and C. Unstable "
            "control: C, with block N on the sheet 'bias' or a judgement below. Validation: N.",
            (A, B, C, PRECISION, PRECISION_SUMMARY),
        ),
        Sheet(
            "bias",
            "Bias, validation and limit of quantification",
            "Fill in the blocks that are not grey. One CRM: M and D1. Several CRMs: M and D2. Recovery: F, H, K, E "
            "and perhaps J. Proficiency: G. Block N gives the LoQ.",
            (M, D1, D2, F, H, J, K, E, G, N, P, BIAS, BIAS_SUMMARY),
        ),
        Sheet(
            "tables, data",
            "Control chart data, spare blocks and tables",
            "Block L holds the control chart's results. The spare blocks are for any other purpose, and feed "
            "nothing. The tables below them are locked.",
            (L, *SPARES, Q, RULES, LIMITS, UNIT_WORKING, TERMS),
        ),
        Sheet(
            "control chart",
            "Control chart",
            "This plots block L. For use as a control chart, type the set-up values; where they are blank, the "
            "results give them.",
            (CHART,),
        ),
        Sheet(
            "working",
            "Working for the checks and the report",
            "There is nothing to type on this sheet.",
            (REGULATION, *CHECK_WORKING, REPORT_WORKING),
            printed=False,
        ),
    ),
    headline=Headline(
        results={
            "u_rw": "result.u_rw",
            "u_b": "result.u_b",
            "u_c": "result.u_c",
            "U": "answer.U",
            "loq": "answer.loq",
        },
        answer="U",
        compliance="answer.compliance",
        review="answer.to_review",
        details=(
            "method.determinand",
            "method.laboratory",
            "method.basis",
            "method.precision_route",
            "method.bias_route",
            "regulation.target",
            "result.negligible",
            "answer.sentence",
        ),
    ),
)
