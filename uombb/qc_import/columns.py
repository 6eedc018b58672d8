"""What each column of a table is for: by the user's word, then by its heading, then by what it holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from uombb.qc_import.assignment import Assignment
from uombb.qc_import.contents import Contents
from uombb.qc_import.label_columns import by_contents, by_heading, name_columns
from uombb.qc_import.profile import Profile
from uombb.qc_import.result_columns import find_result, find_series, note_unused_figures, own_columns, sole_name
from uombb.qc_import.roles import AMOUNTS, FIGURES
from uombb.qc_import.vocabulary import HEADINGS
from uombb.standards.revision import Revision
from uombb.tabular.table import DataTable


@dataclass(frozen=True, eq=False)
class Series:
    """A column of results, and the column of each role for them. Without a `name`, each row names its determinand."""

    column: int
    name: str
    unit: str
    roles: Mapping[str, int]
    own_units: bool = False


@dataclass(frozen=True)
class Columns:
    """`roles` are those of the whole table, and `units` holds the unit in each column's heading.

    `names` are the columns that may show a row's type of QC by naming it, `qualifiers` any further columns of those,
    and `dates` every column of dates.
    """

    roles: Mapping[str, int]
    series: Sequence[Series]
    units: Sequence[str]
    unused: Sequence[int]
    names: Sequence[int]
    qualifiers: Sequence[int]
    dates: Sequence[int]
    notes: Sequence[str]
    contents: Sequence[Contents] = field(repr=False)
    unnamed: bool = False
    """Whether the table names no determinand, so that its results were given the name of the file or sheet."""

    @property
    def wide(self) -> bool:
        return "result" not in self.roles

    def use(self, column: int) -> str:
        """Return what a column is read as, in a word or two."""
        every = (self.roles, *(series.roles for series in self.series))
        roles = dict.fromkeys(role for each in every for role, place in each.items() if place == column)
        is_series = any(series.column == column for series in self.series)
        further = "qualifier" if column in self.qualifiers else "sample" if column in self.names else "not used"
        return ", ".join(roles) or ("results" if is_series else further)


def map_columns(table: DataTable, profile: Profile, revision: Revision) -> Columns:
    """Return the use of each column. A table whose results cannot be found on evidence is refused."""
    state = Assignment(table, profile, revision)
    find_result(state)
    found = {} if "result" in state.roles else find_series(state)
    own = own_columns(state, found or {state.roles["result"]: ""})
    state.taken |= {*found, *(column for roles in own.values() for column in roles.values())}
    for role in HEADINGS:
        by_heading(state, role)
    by_contents(state, wide=bool(found))
    found = found or {state.roles["result"]: "" if "determinand" in state.roles else sole_name(state)}
    if len(found) > 1:  # These would belong to one determinand, and nothing says which.
        state.roles = {role: at for role, at in state.roles.items() if role not in (*AMOUNTS, *FIGURES)}
    series = [
        Series(at, name, state.headings[at].unit, state.roles | own[at], "units" in own[at])
        for at, name in sorted(found.items())
    ]
    series += [
        replace(series[0], column=at, unit=state.headings[at].unit or series[0].unit) for at in state.spike_results
    ]
    qualifiers = [] if "qualifier" in state.declined or len(found) > 1 else state.headed("qualifier")
    names = name_columns(state)
    unused = [column for column in state.spare() if column not in qualifiers and column not in names]
    if "result" not in state.roles:
        note_unused_figures(state, unused)
    not_dates = {*state.ignored, *found, *map(state.roles.get, ("lot", "batch", "sample", "material"))}
    dates = [column for column in state.filled if column not in not_dates and state.contents[column].is_dates]
    units = [heading.unit for heading in state.headings]
    unnamed = (
        "result" in state.roles and "determinand" not in state.roles and not state.headings[series[0].column].known
    )
    return Columns(state.roles, series, units, unused, names, qualifiers, dates, state.notes, state.contents, unnamed)
