"""The earlier name of a module of `blocks`."""

from uombb.workbooks.calculations.blocks.g_proficiency import G as G
from uombb.workbooks.calculations.blocks.g_proficiency import proficiency_items as proficiency_items
