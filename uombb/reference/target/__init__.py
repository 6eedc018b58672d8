"""Target uncertainty, after R. J. N. Bettencourt da Silva, Water 5 (2013).

Every function but `account` takes plain numbers and needs no workbook. Impossible figures raise UombbError.
"""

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
from uombb.reference.target.workbook import account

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
