"""The lines that end a block: how many of its entries are faulty, and what it still needs."""

from uombb.model.definition import COMPLETE as COMPLETE
from uombb.model.definition import NOT_USED as NOT_USED
from uombb.model.definition import Output
from uombb.workbooks.sources import OUR_CHECK


def problems(*counts: str) -> Output:
    return Output("problems", "Entries to correct", "+".join(counts), "count", source=OUR_CHECK)


def status(formula: str) -> Output:
    return Output("status", "Status", formula, "prose")
