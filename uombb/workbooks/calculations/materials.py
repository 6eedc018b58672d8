"""The earlier name of a module of `blocks`."""

from uombb.workbooks.calculations.blocks.d_materials import D1 as D1
from uombb.workbooks.calculations.blocks.d_materials import D2 as D2
from uombb.workbooks.calculations.blocks.m_certificates import M as M
