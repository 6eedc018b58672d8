"""The earlier name of a module of `blocks`."""

from uombb.workbooks.calculations.blocks.p_comparison import FIGURES as FIGURES
from uombb.workbooks.calculations.blocks.p_comparison import TESTS as TESTS
from uombb.workbooks.calculations.blocks.p_comparison import P as P
