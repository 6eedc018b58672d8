"""Block Q: the factors that turn a range into a standard deviation."""

from uombb.model.definition import Block, Constant, Table
from uombb.workbooks.sources import iso

Q = Block(
    "Q",
    "Range chart factors",
    (iso("table A.1"),),
    (
        Table(
            "factors",
            "Range chart factors",
            4,
            (
                Constant("size", "Results in the range", (2, 3, 4, 5), "count", span=2),
                Constant("d2", "Factor", (1.128, 1.693, 2.059, 2.326), symbol="d2", span=2),
            ),
            inline=True,
        ),
    ),
    letter="Q",
    tint="precision",
)
