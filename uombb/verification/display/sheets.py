"""Running every check of the display over the template's sheets."""

from collections.abc import Collection, Iterator

from uombb.common.cells import Address
from uombb.verification.display.charts import Charts
from uombb.verification.display.drawings import drawing_remarks
from uombb.verification.display.guides import guide_remarks
from uombb.verification.display.hidden import hidden_remarks
from uombb.verification.display.highlights import highlight_remarks
from uombb.verification.display.issued import issued_sheets
from uombb.verification.display.printing import printing_remarks
from uombb.verification.display.remarks import Remark
from uombb.verification.display.styles import style_remarks
from uombb.verification.display.view import SheetView
from uombb.verification.effects.dependence import dependence_of
from uombb.verification.values import WorkbookValues


def display_remarks(file_values: WorkbookValues, damaged: Collection[Address]) -> Iterator[Remark]:
    """Yield what is seen or printed otherwise than in the template. `damaged` cells already have their findings."""
    issued = issued_sheets(file_values.template)
    echoes = dependence_of(file_values.template.layout).downstream(damaged) if damaged else set()
    for name in file_values.matched.alignment.sheets:
        view = SheetView(file_values, issued[name])
        charts = Charts(view)
        yield from style_remarks(view, damaged, echoes)
        yield from hidden_remarks(view)
        yield from highlight_remarks(view)
        yield from charts.remarks()
        yield from drawing_remarks(view, charts.out_of_place)
        yield from printing_remarks(view)
        yield from guide_remarks(view)
