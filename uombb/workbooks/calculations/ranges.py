"""The earlier name of a module of `blocks`."""

from uombb.workbooks.calculations.blocks.c_ranges import C as C
from uombb.workbooks.calculations.blocks.c_ranges import range_items as range_items
from uombb.workbooks.calculations.blocks.q_range_factors import Q as Q
