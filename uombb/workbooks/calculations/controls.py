"""The earlier name of a module of `blocks`."""

from uombb.workbooks.calculations.blocks.a_b_controls import A as A
from uombb.workbooks.calculations.blocks.a_b_controls import B as B
from uombb.workbooks.calculations.blocks.l_control_data import CONTROL_ROWS as CONTROL_ROWS
from uombb.workbooks.calculations.blocks.l_control_data import L as L
