"""The earlier name of a module of `blocks`."""

from uombb.workbooks.calculations.blocks.h_j_k_addition import REPLICATE_ITEMS as REPLICATE_ITEMS
from uombb.workbooks.calculations.blocks.h_j_k_addition import H as H
from uombb.workbooks.calculations.blocks.h_j_k_addition import J as J
from uombb.workbooks.calculations.blocks.h_j_k_addition import K as K
