"""What each column of a table is for: by the user's word, then by its heading, then by what it holds."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from uombb.common.errors import UombbError
from uombb.qc_import.contents import Contents
from uombb.qc_import.headings import (
    WEAK_NAMES,
    column_named,
    described,
    heading_key,
    option,
    read_headings,
    reference_to,
)
from uombb.qc_import.names import is_determinand
from uombb.qc_import.profile import Profile
from uombb.qc_import.roles import AMOUNTS, FIGURES
from uombb.qc_import.summary import Assumed
from uombb.qc_import.vocabulary import HEADINGS, keys, words_of
from uombb.standards.revision import Revision
from uombb.tabular.table import SECTION_TITLE, DataTable
from uombb.tabular.text import as_text, fold, quoted
from uombb.tabular.units import spell_unit

_ONE_ONLY = ("result", "determinand", "units", "date")
_OF_A_RESULT = {"result", "units", "qualifier", *AMOUNTS, *FIGURES}
"""Roles whose column belongs to one determinand. The others describe the whole row."""

_ANALYSIS, _SAMPLING, _OTHER_DATES = map(keys, ("analysis_dates", "sampling_dates", "other_dates"))


class NoResultsError(UombbError):
    """A table has no column that is known to hold results, or nothing says whose they are."""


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
    return _Mapper(table, profile, revision).columns()


class _Mapper:
    def __init__(self, table: DataTable, profile: Profile, revision: Revision) -> None:
        self._table, self._profile, self._revision = table, profile, revision
        self._headings = read_headings(table, revision)
        self._contents = [Contents(table, column) for column in range(len(table.header))]
        self._filled = [column for column, each in enumerate(self._contents) if each.is_filled]
        self._notes: list[str] = []
        named = ((role, column_named(table, heading)) for role, heading in profile.columns.items() if heading)
        self._roles = {role: column for role, column in named if column is not None}
        self._declined = {role for role, heading in profile.columns.items() if not heading}
        self._ignored = {column_named(table, heading) for heading in profile.ignore}
        wanted = ((column_named(table, heading), name) for heading, name in profile.series.items())
        self._given_series = {column: name for column, name in wanted if column is not None}
        self._taken = set(self._given_series)

    def columns(self) -> Columns:
        self._find_result()
        found = {} if "result" in self._roles else self._find_series()
        own = self._own_columns(found or {self._roles["result"]: ""})
        self._taken |= {*found, *(column for roles in own.values() for column in roles.values())}
        for role in HEADINGS:
            self._by_heading(role)
        self._by_contents(wide=bool(found))
        found = found or {self._roles["result"]: "" if "determinand" in self._roles else self._sole_name()}
        if len(found) > 1:  # These would belong to one determinand, and nothing says which.
            self._roles = {role: at for role, at in self._roles.items() if role not in (*AMOUNTS, *FIGURES)}
        series = [
            Series(at, name, self._headings[at].unit, self._roles | own[at], "units" in own[at])
            for at, name in sorted(found.items())
        ]
        qualifiers = [] if "qualifier" in self._declined or len(found) > 1 else self._headed("qualifier")
        names = self._name_columns()
        unused = [column for column in self._spare() if column not in qualifiers and column not in names]
        if "result" not in self._roles:
            self._note_unused_figures(unused)
        dates = [
            at for at in self._filled if at not in self._ignored and at not in found and self._contents[at].is_dates
        ]
        units = [heading.unit for heading in self._headings]
        unnamed = (
            "result" in self._roles and "determinand" not in self._roles and not self._headings[series[0].column].known
        )
        return Columns(
            self._roles, series, units, unused, names, qualifiers, dates, self._notes, self._contents, unnamed
        )

    def _spare(self) -> list[int]:
        taken = {*self._roles.values(), *self._taken, *self._ignored}
        return [column for column in self._filled if column not in taken]

    def _is_open(self, role: str) -> bool:
        return role not in self._roles and role not in self._declined

    def _give(self, role: str, columns: Sequence[int]) -> None:
        """Give a role to the first of some columns, if there are any."""
        if columns:
            self._roles[role] = columns[0]

    def _option(self, role: str, column: int) -> str:
        return option("column", role, reference_to(self._table, column))

    def _label(self, column: int) -> str:
        return quoted(self._table.label(column))

    def _headed(self, role: str) -> list[int]:
        """The spare columns with a usual heading of a role, best first. A determinand's own are not among them."""
        found = []
        for column in self._spare():
            heading = self._headings[column]
            is_own = heading.name and (role in _OF_A_RESULT or len(self._table.parts[column]) == 1)
            is_own = is_own and (heading.known or len(self._table.parts[column]) == 1 or role == "result")
            if heading.role == role and not is_own and not (heading.other and (heading.known or role == "result")):
                found.append(column)
        if role in ("result", "reference"):
            found = [column for column in found if self._contents[column].has_results]
        if role == "time":
            found = [column for column in found if not self._contents[column].is_dates or "date" in self._roles]
        return sorted(found, key=lambda column: self._headings[column].rank)

    def _by_heading(self, role: str) -> None:
        found = self._headed(role) if self._is_open(role) and role != "result" else []
        if role == "determinand" and "result" not in self._roles and all(self._given_series.values()):
            found = [] if any(self._headings[column].known for column in self._taken) else found
        if role == "sample":  # An instrument may call every sample "Untitled" in one of its columns.
            found.sort(key=lambda column: len(self._contents[column].values) == 1)
        if role == "units" and "result" in self._roles:  # Conc (Calib) goes with Units (Calib).
            kind = self._table.header[self._roles["result"]].partition("(")[2]
            found = [column for column in found if kind and self._table.header[column].endswith(kind)] or found
        if found:
            self._roles[role] = self._best(role, found)

    def _best(self, role: str, found: Sequence[int]) -> int:
        tied = [column for column in found if self._headings[column].rank == self._headings[found[0]].rank]
        if len(tied) > 1 and role in _ONE_ONLY:
            named = " If they are of different determinands, name each, as in " if role == "result" else ""
            raise UombbError(
                f"{self._table.name} has {len(tied)} columns that could be the {role}: {described(self._table, tied)}. "
                f"Choose one, as in {self._option(role, tied[0])}."
                + (named and f"{named}{option('series', reference_to(self._table, tied[0]), 'NAME')}.")
            )
        return found[0]

    def _find_result(self) -> None:
        """A long table has one column of results, which does not name a determinand."""
        if not self._is_open("result") or self._given_series or not (found := self._headed("result")):
            return
        named = [at for at in self._spare() if self._headings[at].known and self._headings[at].role == "result"]
        if named and not self._headed("determinand") and "determinand" not in self._roles:
            if len(self._table.parts[named[0]]) > 1:
                raise UombbError(
                    f"{self._table.name}: no determinand stands above {described(self._table, found)}, so those above "
                    "the other columns may be out of place. Name each column of results, as in "
                    f"{option('series', reference_to(self._table, found[0]), 'NAME')}."
                )
            return
        self._roles["result"] = self._best("result", found)
        if found[1:]:
            self._notes.append(
                Assumed(
                    f"The results were taken from {self._label(found[0])}, and not from {self._label(found[1])} "
                    f"({self._option('result', found[1])})."
                )
            )

    def _find_series(self) -> dict[int, str]:
        """The columns of a wide table, each of which is a determinand by its name, its unit or the user's word."""
        profile, headings = self._profile, self._headings
        asked = {*map(fold, (*profile.only, *profile.rename, *profile.determinands))}
        with_units = {fold(each.name) for each in headings if each.role == "units"}
        found = {}
        for column in self._spare():
            heading, contents = headings[column], self._contents[column]
            is_result = heading.role == "result" and (len(self._table.parts[column]) > 1 or "" in with_units)
            evidence = heading.known or heading.unit or is_result or fold(heading.name) in asked | with_units
            holds = contents.is_results or (heading.known and contents.has_results)
            if heading.name and heading.role in ("", "result") and not heading.other and evidence and holds:
                found[column] = heading.name
        found = {column: name for column, name in found.items() if self._is_best_of_its_group(column, found)}
        given = {column: name or self._name_of(column) for column, name in self._given_series.items()}
        named = [*self._headed("determinand"), *self._holding_determinands()]
        named = [self._roles["determinand"]] if "determinand" in self._roles else named
        if named and not any(headings[column].known for column in found):
            if given:
                return dict(self._given_series)
            if len(found) == 1 and self._is_open("result"):
                self._roles["result"] = next(iter(found))
                self._notes.append(Assumed(f"{self._label(self._roles['result'])} was taken to hold the results."))
                return {}
            raise self._no_results(named)
        if not given and (not found or (named and self._contents[named[0]].is_determinands(self._revision))):
            raise self._no_results(named)
        if given and any(self._headings[column].role == "result" and not headings[column].name for column in given):
            return given  # The user is naming columns because the headings are out of place.
        return found | given

    def _name_of(self, column: int) -> str:
        return self._headings[column].name or self._table.label(column)

    def _is_best_of_its_group(self, column: int, found: Iterable[int]) -> bool:
        """Of the quantities that one determinand spans, only the best heading of a result is taken."""

        def standing(at: int) -> tuple[bool, int]:
            return self._headings[at].role != "result", self._headings[at].rank

        if len(self._table.parts[column]) == 1:
            return True
        group = self._headings[column].group
        return standing(column) == min(standing(at) for at in found if self._headings[at].group == group)

    def _holding_determinands(self) -> list[int]:
        unheaded = [at for at in self._spare() if not self._headings[at].role and not self._headings[at].other]
        return [column for column in unheaded if self._contents[column].is_determinands(self._revision)]

    def _own_columns(self, series: Mapping[int, str]) -> dict[int, dict[str, int]]:
        """The columns that belong to one column of results: by its name, or by standing beside it as others do."""
        own: dict[int, dict[str, int]] = {column: {} for column in series}
        spare = [column for column in self._spare() if column not in series]
        for role in HEADINGS.keys() - {"result", "determinand", "time", *self._profile.columns}:
            headed = [column for column in spare if self._headings[column].role == role]
            if role not in _OF_A_RESULT and len(headed) < 2:
                continue
            plain = [column for column in headed if not self._headings[column].name]
            beside = len(series) > 1 and len(plain) > 1 and len({self._headings[at].rank for at in plain}) == 1
            for column in headed:
                group = self._headings[column].group
                owners = [
                    at for at in series if group and [*map(fold, self._headings[at].group)] == [*map(fold, group)]
                ]
                if beside and column in plain:
                    before = plain[0] < min(series)
                    owners = [at for at in sorted(series, reverse=not before) if (at > column) == before][:1]
                for owner in owners:
                    own[owner].setdefault(role, column)
        for column in spare:
            if (
                len(series) > 1
                and column + 1 in series
                and not self._table.header[column]
                and self._contents[column].is_signs
            ):
                own[column + 1]["qualifier"] = column
        return own

    def _by_contents(self, *, wide: bool) -> None:
        self._find_date()
        if not wide and self._is_open("determinand") and not self._profile.name:
            for column in self._holding_determinands()[:1]:
                self._roles["determinand"] = column
                self._notes.append(Assumed(f"{self._label(column)} was taken to name the determinands."))
        unheaded = [at for at in self._spare() if not self._headings[at].role and not self._headings[at].other]
        if self._is_open("units") and not wide:
            self._give("units", [at for at in unheaded if self._contents[at].is_units])
        weak = [column for column in unheaded if self._is_weak_name(column)]
        if self._is_open("type"):
            self._give("type", [at for at in unheaded if at not in weak and self._contents[at].is_types])
        if self._is_open("sample"):
            is_settled = wide or "determinand" in self._roles or bool(self._profile.name)
            named = [
                at for at in unheaded if at in self._spare() and (self._names_qc(at) or (at in weak and is_settled))
            ]
            self._give("sample", named)
        self._find_signs(wide=wide)

    def _is_weak_name(self, column: int) -> bool:
        return any(heading_key(part) in WEAK_NAMES or part == SECTION_TITLE for part in self._table.parts[column])

    def _names_qc(self, column: int) -> bool:
        labels = {fold(label) for each in self._profile.types.values() for label in each}
        contents = self._contents[column]
        return contents.names_qc or bool(labels and not labels.isdisjoint(fold(as_text(v)) for v in contents.values))

    def _name_columns(self) -> list[int]:
        further = (
            [] if "sample" in self._declined else [*self._headed("sample"), *filter(self._is_weak_name, self._spare())]
        )
        further = [column for column in further if self._names_qc(column)]
        return [
            *dict.fromkeys((*(self._roles[role] for role in ("sample", "material") if role in self._roles), *further))
        ]

    def _find_date(self) -> None:
        """A date of analysis outranks one of sampling or receipt, whatever the rest of their headings."""

        def words(column: int) -> set[str]:
            return {*words_of(self._table.parts[column][-1])} if self._table.parts[column] else set()

        if "date" in self._profile.columns:
            return
        time = [self._roles["time"]] if "time" in self._roles else []
        dated = [at for at in (*self._spare(), *time) if self._contents[at].is_dates and not words(at) & _OTHER_DATES]
        analysed = [column for column in dated if words(column) & _ANALYSIS]
        current = self._roles.get("date")
        if current is None or (analysed and words(current) & _SAMPLING):
            found = analysed or [column for column in dated if not words(column) & _SAMPLING] or dated
            if len(found) > 1:
                raise UombbError(
                    f"{self._table.name} has {len(found)} columns of dates: {described(self._table, found)}. Choose "
                    f"the date of analysis, as in {self._option('date', found[0])}."
                )
            self._give("date", found)
            if found and found == time:
                del self._roles["time"]
        if (column := self._roles.get("date")) is not None and words(column) & _SAMPLING - _ANALYSIS:
            self._notes.append(Assumed(f"{self._label(column)} was taken to be the date of analysis."))

    def _find_signs(self, *, wide: bool) -> None:
        """A column of signs outranks one that is merely headed Flag: without it, limits would pass as results."""
        if "qualifier" in self._profile.columns:
            return
        flags = [self._roles["qualifier"]] if "qualifier" in self._roles else []
        spare = [column for column in self._spare() if not self._contents[column].is_results]
        for column in [each for each in (*flags, *spare) if self._contents[each].is_signs][:1]:
            if wide and sum(self._contents[at].is_results for at in self._taken) > 1:
                raise UombbError(
                    f"{self._table.name}: {self._label(column)} holds signs such as <, and nothing says which results "
                    "they belong to. Put each sign in its result's cell, as <0.05. If a sign is for every result in "
                    f"its row, add {self._option('qualifier', column)}."
                )
            self._roles["qualifier"] = column

    def _sole_name(self) -> str:
        """With no column of determinands, the table is of one: unless something suggests that it is not."""
        table, heading = self._table, self._headings[self._roles["result"]]
        if self._profile.name:
            return self._profile.name
        if heading.known:
            self._notes.append(f"The determinand is {quoted(heading.name)}, which stands above its results.")
            return heading.name
        unexplained = [at for at in self._spare() if self._contents[at].is_words and not self._headings[at].other]
        unexplained = [column for column in unexplained if not self._headings[column].role]
        others = [at for at in self._spare() if self._headings[at].known and not self._headings[at].other]
        units = self._contents[self._roles["units"]].values if "units" in self._roles else []
        mixed = len({spell_unit(as_text(cell)) for cell in units}) > 1
        left_empty = any(each.role == "determinand" for each in self._headings) and self._is_open("determinand")
        if unexplained or others or mixed or left_empty or not table.title:
            advice = self._option("determinand", unexplained[0]) if unexplained else "--column determinand=HEADING"
            wide = ' If each determinand has a column of its own, add --column "result=".' if others else ""
            raise NoResultsError(
                f"{table.name} has no column of determinands that uombb knows. Its columns are "
                f"{described(table, self._filled)}. Give the one determinand's name with --name NAME, or choose "
                f"their column, as in {advice}.{wide}"
            )
        titles = [as_text(cell) for row in table.titles for cell in row.cells]
        named = [text for text in titles if len(words_of(text)) == 1 and is_determinand(text, self._revision)]
        name = named[0] if len({*named}) == 1 and not is_determinand(table.title, self._revision) else table.title
        self._notes.append(Assumed(f"No column names the determinand, so it was taken to be {quoted(name)} (--name)."))
        return name

    def _figures(self, columns: Iterable[int]) -> list[int]:
        """The columns that could hold results for all that is known of them, the likeliest first."""
        found = [at for at in columns if self._contents[at].is_results and not self._headings[at].other]
        found = [column for column in found if self._headings[column].role in ("", "result")]
        return sorted(found, key=lambda column: self._contents[column].is_whole_numbers)

    def _note_unused_figures(self, unused: Sequence[int]) -> None:
        if found := [column for column in self._figures(unused) if self._table.header[column]]:
            self._notes.append(
                Assumed(
                    f"Not taken to be determinands, with no unit and no known name: {described(self._table, found)}. "
                    f"To take one, add {option('series', reference_to(self._table, found[0]))}."
                )
            )

    def _no_results(self, determinands: Sequence[int]) -> NoResultsError:
        table = self._table
        figures = self._figures(self._spare()) or [at for at in self._spare() if self._contents[at].is_results]
        if table.headings:
            cause = f"has no column of results that uombb knows, under the headings in row {table.headings[0].line}"
        else:
            cause = "has no row of headings, so its columns go by their letters"
        if not figures:
            advice = "None of them holds numbers. If the headings are in another row, give it with --heading-row."
        elif determinands or not table.headings or len(figures) == 1:
            advice = f"Choose the results, as in {self._option('result', figures[0])}."
        else:
            advice = f"Choose each determinand's column, as in {option('series', reference_to(table, figures[0]))}."
        return NoResultsError(f"{table.name} {cause}. Its columns are {described(table, self._filled)}. {advice}")
