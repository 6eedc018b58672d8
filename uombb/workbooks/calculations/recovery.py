"""The earlier name of a module of `blocks`."""

from uombb.workbooks.calculations.blocks.e_f_recovery import FROM_COMPLETE as FROM_COMPLETE
from uombb.workbooks.calculations.blocks.e_f_recovery import E as E
from uombb.workbooks.calculations.blocks.e_f_recovery import F as F
from uombb.workbooks.calculations.blocks.e_f_recovery import recovery_items as recovery_items
