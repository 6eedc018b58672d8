"""Each component's share of the combined variance."""

from uombb.model.definition import Block, Chart, Constant, Output, Series, Table
from uombb.model.phrases import cases, if_numbers
from uombb.workbooks.calculations.common import BASIS_UNITS
from uombb.workbooks.sources import blue_book

_BUDGET = (
    ("Control or validation", "[precision_summary.u_control]"),
    ("Ranges", "[precision_summary.u_range]"),
    ("Between batches", "[precision_summary.u_batch]"),
    ("Bias", if_numbers("[bias_summary.bias]", then="ABS([bias_summary.bias])")),
    ("Mean of the CRM results", "[bias_summary.u_mean]"),
    ("Reference or addition", "[bias_summary.u_reference]"),
    ("Further components", "[result.u_further]"),
)

COMPONENT_NAMES = tuple(name for name, _ in _BUDGET)

BUDGET = Block(
    "budget",
    "Uncertainty budget",
    (blue_book("A8.1"),),
    (
        Table(
            "rows",
            "Uncertainty budget",
            len(_BUDGET),
            (
                Constant("name", "Component", COMPONENT_NAMES, "word", span=4),
                Output(
                    "u",
                    "Standard uncertainty",
                    tuple(formula for _, formula in _BUDGET),
                    unit=BASIS_UNITS,
                    span=2,
                ),
                Output(
                    "share",
                    "Share of the variance",
                    cases(("AND(ISNUMBER([@u]),N([result.u_c])>0)", "100*([@u]/[result.u_c])^2")),
                    "percent",
                    unit="%",
                    span=2,
                ),
            ),
            inline=True,
        ),
        Chart(
            "Uncertainty budget",
            "bar",
            "",
            "Share of the variance, %",
            (Series("Share of the variance", "budget.rows.name", "budget.rows.share"),),
            rows=12,
        ),
    ),
    tint="result",
)
