"""Target uncertainty, after R. J. N. Bettencourt da Silva, Water 5 (2013).

Every function but `account` takes plain numbers and needs no workbook. Impossible figures raise UombbError.
"""

from uombb.reference.cells.entries import Entries, FieldValues
from uombb.reference.target.comparison import Comparison, Replication, compare, critical_ratio
from uombb.reference.target.ranges import Band, bands
from uombb.reference.target.routes import (
    Target,
    from_expanded,
    from_interval,
    from_performance,
    from_proficiency,
    from_reproducibility,
    from_risk,
    from_tolerance,
    from_trend,
)
from uombb.standards.revision import Revision

__all__ = [
    "Band",
    "Comparison",
    "Replication",
    "Target",
    "account",
    "bands",
    "compare",
    "critical_ratio",
    "from_expanded",
    "from_interval",
    "from_performance",
    "from_proficiency",
    "from_reproducibility",
    "from_risk",
    "from_tolerance",
    "from_trend",
]


def account(document: Entries, revision: Revision) -> FieldValues:
    """Return the value that each calculated field of a target workbook should hold, by its key."""
    from uombb.reference.cells.target import expected_values  # It is built on this package.

    return expected_values(document, revision)
