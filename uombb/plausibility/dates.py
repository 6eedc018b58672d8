"""Results that are dated in the future, or that were all over a year old on the day of verifying."""

from collections.abc import Iterator
from datetime import date

from uombb.common.cells import date_to_serial
from uombb.common.wording import counted
from uombb.model.template import Inputs, Template
from uombb.plausibility.results import result_lists
from uombb.verification.codes import finding
from uombb.verification.findings import Finding
from uombb.verification.wording import citation, spelt_date

_A_YEAR = 366
_TIME_ZONES = 1
"""The laboratory's day may be so many ahead of the officer's."""

_STATED_PERIOD = ("method.data_from", "method.data_to")


def today() -> date:
    return date.today()


def doubtful_dates(template: Template, inputs: Inputs) -> Iterator[Finding]:
    """Yield a warning if any result is dated after today, and one if even the latest is over a year old."""
    layout, now = template.layout, date_to_serial(today())
    lists = list(result_lists(template, inputs))
    dated = [
        (row.day, layout.inputs[f"{results.table.key}.date"].address._replace(row=results.table.area.top + row.place))
        for results in lists
        for row in results.rows
        if row.day is not None
    ]
    stated = {key: day for key in _STATED_PERIOD if isinstance(day := inputs.get(key), float)}
    periods = [(day, layout.inputs[key].address) for key, day in stated.items()]
    if future := [(day, cell) for day, cell in dated + periods if day >= now + 1 + _TIME_ZONES]:
        day, cell = future[0]
        message = f"The data have {counted(len(future), 'date')} in the future. The first is {spelt_date(day)}."
        yield finding("dated-in-future", message, sheet=cell.sheet, cell=cell.cell, **citation(layout, cell))
    # Undated results may be recent, so a few old dates say nothing unless they are most of the results.
    all_rows = sum(len(results.rows) for results in lists)
    ends = (dated if 2 * len(dated) > all_rows else []) + periods[-1:] * (_STATED_PERIOD[1] in stated)
    if ends and max(ends)[0] < now - _A_YEAR:
        day, cell = max(ends)
        message = (
            f"The data end on {spelt_date(day)}, over a year before this was verified on {today().isoformat()}. "
            "An estimate is to be made afresh each year (Blue Book A4)."
        )
        yield finding("data-old", message, sheet=cell.sheet, cell=cell.cell, **citation(layout, cell))
