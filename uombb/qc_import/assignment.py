"""The roles of a table's columns, while they are being given out."""

from collections.abc import Iterable, Sequence

from uombb.common.errors import UombbError
from uombb.qc_import.contents import Contents
from uombb.qc_import.headings import (
    column_named,
    described,
    option,
    read_headings,
    reference_to,
)
from uombb.qc_import.profile import Profile
from uombb.qc_import.roles import AMOUNTS, FIGURES
from uombb.standards.revision import Revision
from uombb.tabular.table import DataTable
from uombb.tabular.text import quoted

_ONE_ONLY = ("result", "determinand", "units", "date")
OF_A_RESULT = {"result", "units", "qualifier", *AMOUNTS, *FIGURES}
"""Roles whose column belongs to one determinand. The others describe the whole row."""


class NoResultsError(UombbError):
    """A table has no column that is known to hold results, or nothing says whose they are."""


class Assignment:
    """`roles` starts with those that the user gave. `taken` are the columns that belong to one determinand."""

    def __init__(self, table: DataTable, profile: Profile, revision: Revision) -> None:
        self.table, self.profile, self.revision = table, profile, revision
        self.headings = read_headings(table, revision)
        self.contents = [Contents(table, column) for column in range(len(table.header))]
        self.filled = [column for column, each in enumerate(self.contents) if each.is_filled]
        self.notes: list[str] = []
        named = ((role, column_named(table, heading)) for role, heading in profile.columns.items() if heading)
        self.roles = {role: column for role, column in named if column is not None}
        self.declined = {role for role, heading in profile.columns.items() if not heading}
        self.ignored = {column_named(table, heading) for heading in profile.ignore}
        wanted = ((column_named(table, heading), name) for heading, name in profile.series.items())
        self.given_series = {column: name for column, name in wanted if column is not None}
        self.taken = set(self.given_series)
        self.spike_results: list[int] = []

    def spare(self) -> list[int]:
        taken = {*self.roles.values(), *self.taken, *self.ignored}
        return [column for column in self.filled if column not in taken]

    def is_open(self, role: str) -> bool:
        return role not in self.roles and role not in self.declined

    def give(self, role: str, columns: Sequence[int]) -> None:
        """Give a role to the first of some columns, if there are any."""
        if columns:
            self.roles[role] = columns[0]

    def option(self, role: str, column: int) -> str:
        return option("column", role, reference_to(self.table, column))

    def label(self, column: int) -> str:
        return quoted(self.table.label(column))

    def headed(self, role: str) -> list[int]:
        """The spare columns with a usual heading of a role, best first. A determinand's own are not among them."""
        found = []
        for column in self.spare():
            heading = self.headings[column]
            is_own = heading.name and (role in OF_A_RESULT or len(self.table.parts[column]) == 1)
            is_own = is_own and (heading.known or len(self.table.parts[column]) == 1 or role == "result")
            if heading.role == role and not is_own and not (heading.other and (heading.known or role == "result")):
                found.append(column)
        if role in ("result", "reference"):
            found = [column for column in found if self.contents[column].has_results]
        if role == "time":
            found = [column for column in found if not self.contents[column].is_dates or "date" in self.roles]
        return sorted(found, key=lambda column: self.headings[column].rank)

    def best(self, role: str, found: Sequence[int]) -> int:
        tied = [column for column in found if self.headings[column].rank == self.headings[found[0]].rank]
        if len(tied) > 1 and role in _ONE_ONLY:
            named = " If they are of different determinands, name each, as in " if role == "result" else ""
            raise UombbError(
                f"{self.table.name} has {len(tied)} columns that could be the {role}: {described(self.table, tied)}. "
                f"Choose one, as in {self.option(role, tied[0])}."
                + (named and f"{named}{option('series', reference_to(self.table, tied[0]), 'NAME')}.")
            )
        return found[0]

    def holding_determinands(self) -> list[int]:
        # A heading such as Result_Substance is of no result, if it stands above names.
        unheaded = [
            at for at in self.spare() if self.headings[at].role in ("", "result") and not self.headings[at].other
        ]
        return [column for column in unheaded if self.contents[column].is_determinands(self.revision)]

    def figures(self, columns: Iterable[int]) -> list[int]:
        """The columns that could hold results for all that is known of them, the likeliest first."""
        found = [at for at in columns if self.contents[at].is_results and not self.headings[at].other]
        found = [column for column in found if self.headings[column].role in ("", "result")]
        return sorted(found, key=lambda column: self.contents[column].is_whole_numbers)
