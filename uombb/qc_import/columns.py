"""What each column of a table is for."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import islice

from uombb.common.errors import UombbError
from uombb.qc_import.parameters import parameter_named
from uombb.qc_import.profile import Profile
from uombb.qc_import.vocabulary import HEADINGS, REMARKS, usual_type
from uombb.standards.revision import Revision
from uombb.tabular.dates import Dates
from uombb.tabular.heading import Known
from uombb.tabular.numbers import is_number
from uombb.tabular.table import DataTable
from uombb.tabular.text import Cell, as_text, fold, name_key, quoted
from uombb.tabular.units import spell_unit, split_heading

ROLES = {
    "date": "the day of the analysis",
    "time": "its time, which orders one day's results",
    "determinand": "what was measured",
    "result": "the result",
    "units": "its units",
    "qualifier": "a sign such as < that belongs before the result",
    "type": "the type of QC",
    "material": "the control's level or name, or the CRM's",
    "lot": "the lot of the control or CRM",
    "reference": "the nominal, certified or assigned value",
    "sample": "the sample, which pairs duplicates and spikes, or the PT round",
    "batch": "the batch",
    "analyst": "the analyst",
    "instrument": "the instrument",
    "excluded": "a reason for leaving the result out",
    "duplicate": "a second result on the same sample",
    "replicate_3": "a third",
    "replicate_4": "a fourth",
    "replicate_5": "a fifth",
    "unspiked": "the result before spiking",
    "added": "the concentration added",
    "recovery": "a spike's recovery, in per cent",
    "half_width": "the ± on a CRM's certificate",
    "divisor": "the certificate's coverage factor",
    "sr_pct": "a PT round's reproducibility, in per cent",
    "participants": "its number of laboratories",
    "consensus": "its kind of assigned value: robust, median or mean",
    "u_assigned": "the standard uncertainty of its assigned value",
}
REPLICATES = ("duplicate", "replicate_3", "replicate_4", "replicate_5")
AMOUNTS = ("reference", *REPLICATES, "unspiked", "added", "half_width", "u_assigned")
"""Numbers in the result's units."""
FIGURES = ("recovery", "divisor", "sr_pct", "participants")

_ALL_HEADINGS = REMARKS.union(*HEADINGS.values())
_SIGNS = {"<", ">", "≤", "≥", "<=", ">="}
_NOT_MEASURED = re.compile(r"[<>≤≥].*|n\.?d\.?|bdl", re.IGNORECASE)
_ROWS_SAMPLED = 2000


@dataclass(frozen=True)
class Columns:
    """`series` names the determinand of each column of results. In a long table, it is that of `roles` instead.

    `own` gives a column of results its own column of units or qualifiers, as `Lead units` is to `Lead`.
    """

    roles: dict[str, int]
    series: dict[int, str]
    own: dict[tuple[int, str], int]
    unused: tuple[int, ...]

    @property
    def wide(self) -> bool:
        return "result" not in self.roles


def heading_key(heading: str) -> str:
    """`Result (mg/l)` and `Date (dd/mm/yy)` are a result and a date."""
    if name_key(heading) in _ALL_HEADINGS:
        return name_key(heading)
    return name_key(re.sub(r" ?[(\[][dmyh/.: -]{6,}[)\]]$", "", split_heading(heading)[0], flags=re.IGNORECASE))


def known_headings(profile: Profile, revision: Revision) -> Known:
    named = {*map(name_key, (*profile.columns.values(), *profile.keep, *profile.drop))}
    return lambda text: heading_key(text) in _ALL_HEADINGS or name_key(text) in named or _is_measured(text, revision)


def _is_measured(heading: str, revision: Revision) -> bool:
    name, unit = split_heading(heading)
    return bool(unit or parameter_named(name, revision))


def column_named(table: DataTable, heading: str) -> int:
    exact = [column for column, each in enumerate(table.header) if fold(each) == fold(heading)]
    loose = [
        column for column, each in enumerate(table.header) if name_key(heading) in (name_key(each), heading_key(each))
    ]
    if not exact and not (loose and name_key(heading)):
        raise UombbError(f"{table.name} has no column {quoted(heading)}. {_headings(table)}")
    return (exact or loose)[0]


def _headings(table: DataTable) -> str:
    return f"Its headings are {', '.join(map(quoted, islice(filter(None, table.header), 40)))}."


def map_columns(table: DataTable, profile: Profile, revision: Revision) -> Columns:
    """The roles that the profile gives, then those that the headings suggest, then those that the contents do."""
    filled = [column for column in range(len(table.header)) if any(row[column] != "" for row in table.rows)]
    roles = {role: column_named(table, heading) for role, heading in profile.columns.items() if heading}
    roles |= _by_heading(table, [column for column in filled if column not in roles.values()], profile)
    own = {} if "result" in roles else _own_columns(table, filled)
    filled = [column for column in filled if column not in own.values()]
    roles |= _by_content(table, filled, roles, profile)
    spare = [column for column in filled if column not in roles.values()]
    if "result" in roles:
        series = {roles["result"]: "" if "determinand" in roles else _sole_name(table, roles, spare, profile)}
    else:
        series = _wide_series(table, roles, spare, revision)
        # These would belong to one determinand, and nothing says which.
        shared = (*AMOUNTS, *FIGURES) if len(series) > 1 else ()
        roles = {role: column for role, column in roles.items() if role not in shared}
    unused = tuple(each for each in filled if each not in roles.values() and each not in series)
    return Columns(roles, series, own, unused)


def _own_columns(table: DataTable, filled: list[int]) -> dict[tuple[int, str], int]:
    places = {heading_key(table.header[column]): column for column in filled if table.header[column]}
    return {
        (column, role): places[name]
        for key, column in places.items()
        for role in ("units", "qualifier")
        for suffix in HEADINGS[role]
        if (name := key.removesuffix("result") + suffix) in places and key not in _ALL_HEADINGS
    }


def _by_heading(table: DataTable, free: list[int], profile: Profile) -> dict[str, int]:
    keys = {column: heading_key(table.header[column]) for column in free}
    roles = {}
    for role, names in HEADINGS.items():
        best = next((name for name in names if name in keys.values()), None)
        found = [column for column, key in keys.items() if key == best and role not in profile.columns]
        if len(found) > 1 and role in ("result", "determinand", "units", "date"):
            raise UombbError(
                f"{table.name} has {len(found)} columns that could be the {role}, such as "
                f"{quoted(table.header[found[0]])}. Rename all but one, or choose with --column {role}=HEADING."
            )
        if found and (role != "reference" or any(map(is_number, _values(table, found[0])))):
            roles[role] = found[0]
    return roles


def _values(table: DataTable, column: int) -> Iterator[Cell]:
    return (row[column] for row in table.rows if row[column] != "")


def _mostly_dates(table: DataTable, column: int) -> bool:
    cells = list(islice(_values(table, column), 50))
    dated = [cell for cell in cells if isinstance(cell, datetime) or not is_number(cell)]
    return 2 * sum(bool(Dates().read(cell) or Dates("mdy").read(cell)) for cell in dated) > len(cells)


def _holds_signs(table: DataTable, column: int) -> bool:
    cells = set(_values(table, column))
    return not cells.isdisjoint(_SIGNS) and not any(map(is_number, cells))


def _holds_types(table: DataTable, column: int) -> bool:
    types = {usual_type(as_text(cell)) for cell in set(islice(_values(table, column), _ROWS_SAMPLED))}
    return len(types - {None}) > 1 and (None not in types or "control" in types)


def _by_content(table: DataTable, filled: list[int], roles: dict[str, int], profile: Profile) -> dict[str, int]:
    spare = [column for column in filled if column not in roles.values()]
    labels = [roles[role] for role in ("material", "sample") if role in roles]
    telling = [column for column in spare if heading_key(table.header[column]) not in REMARKS]
    found = {}
    if "date" not in roles and len(dated := [column for column in spare if _mostly_dates(table, column)]) == 1:
        found["date"] = dated[0]
    if "type" not in roles and (typed := [column for column in telling + labels if _holds_types(table, column)]):
        found["type"] = typed[0]
    # A column of signs outranks one that is merely headed Flag: without it, limits would pass as results.
    flags = [roles["qualifier"]] if "qualifier" in roles else []
    if signs := [column for column in flags + spare if _holds_signs(table, column)]:
        if "result" not in roles:
            raise UombbError(
                f"{table.name}: {quoted(table.label(signs[0]))} holds signs such as <, and nothing says which "
                "results they belong to. Put each sign in its result's cell, as <0.05."
            )
        found["qualifier"] = signs[0]
    return {role: column for role, column in found.items() if role not in profile.columns}


def _sole_name(table: DataTable, roles: dict[str, int], spare: list[int], profile: Profile) -> str:
    """With no column of determinands, the table is of one: unless something suggests that it is not."""
    unexplained = [column for column in spare if heading_key(table.header[column]) not in REMARKS]
    units = {spell_unit(as_text(cell)) for cell in set(_values(table, roles["units"]))} if "units" in roles else set()
    left_empty = any(heading_key(heading) in HEADINGS["determinand"] for heading in table.header)
    if not profile.name and (unexplained or len(units) > 1 or left_empty or not table.title):
        raise UombbError(
            f"{table.name} has no column of determinands that uombb knows. {_headings(table)} Name it with "
            "--column determinand=HEADING, or give the one determinand's name with --name."
        )
    return profile.name or table.title


def _wide_series(table: DataTable, roles: dict[str, int], spare: list[int], revision: Revision) -> dict[int, str]:
    def holds_results(column: int) -> bool:
        cells = list(islice(_values(table, column), _ROWS_SAMPLED))
        results = sum(is_number(cell) or bool(_NOT_MEASURED.fullmatch(as_text(cell))) for cell in cells)
        return 2 * results >= len(cells) or (results > 0 and column in measured)

    named = [each for each in spare if table.header[each] and heading_key(table.header[each]) not in _ALL_HEADINGS]
    measured = [column for column in named if _is_measured(table.header[column], revision)]
    series = {column: table.header[column] for column in named if holds_results(column)}
    is_long = "determinand" in roles or ("units" in roles and not measured)
    if is_long or not series or not ("date" in roles or measured):
        raise UombbError(
            f"{table.name} has no column of results that uombb knows. {_headings(table)} Name it with "
            "--column result=HEADING. A table with a column for each determinand needs --column date=HEADING instead."
        )
    return series
