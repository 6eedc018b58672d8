"""The allow-list: every function and operator that the engine evaluates."""

from uombb.engine.functions import arithmetic, counting, dates, fallback, formats, logic, lookup, statistics, text
from uombb.engine.functions.signature import Function

FUNCTIONS: dict[str, Function] = {
    name: function
    for family in (arithmetic, counting, dates, fallback, formats, logic, lookup, statistics, text)
    for name, function in family.FUNCTIONS.items()
}
