"""What one column's heading says: a role, a determinand, a unit, or some other quantity."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from uombb.common.cells import column_letters, column_number
from uombb.common.errors import UombbError
from uombb.qc_import.names import element_of, is_determinand, is_symbol_among
from uombb.qc_import.parameters import parameter_named
from uombb.qc_import.profile import Profile
from uombb.qc_import.vocabulary import HEADINGS, LISTS, REMARKS, keys, words_of
from uombb.standards.revision import Revision
from uombb.tabular.heading import Known
from uombb.tabular.shapes import bare_unit, says_nothing, texts_of
from uombb.tabular.table import DataTable
from uombb.tabular.text import fold, name_key, quoted
from uombb.tabular.units import spell_unit, split_heading

_ROLE_OF = {key: (role, rank) for role, names in HEADINGS.items() for rank, key in enumerate(names)}
_AFFIXES = {name_key(affix): role for role, affixes in LISTS["affixes"].items() for affix in affixes}
_OTHER_QUANTITIES, _LABELS = keys("other_quantities"), keys("labels")
_ALSO_IN_NAMES = keys("also_in_names")
WEAK_NAMES = keys("names")
_ALL_HEADINGS = {*_ROLE_OF, *REMARKS, *WEAK_NAMES}
_DATE_FORM = re.compile(r" ?[(\[][dmyh/.: -]{6,}[)\]]$", re.IGNORECASE)
_CHANNEL = re.compile(r"results\d+")
_GAP = re.compile(r"[ _:,.(-]+|(?<=[a-z])(?=[A-Z])")
_LETTERS = re.compile(r"(?P<word>(?i:column) )?(?P<letters>[A-Z]{1,3})")
_MOST_HEADINGS_SHOWN = 40


@dataclass(frozen=True)
class Heading:
    """`rank` is its place among the usual headings of its `role`, from 0 for the best.

    `name` is the determinand that it may belong to, and `known` says that this is a determinand's name. `group` is
    all that tells its determinand's columns from the others. `other` says that it is of an area, an RSD or the like.
    """

    role: str = ""
    rank: int = 0
    name: str = ""
    known: bool = False
    unit: str = ""
    other: bool = False
    group: tuple[str, ...] = ()


@lru_cache(maxsize=4096)
def heading_key(heading: str) -> str:
    """Return a heading as the vocabulary spells it: `Result (mg/l)` and `Date (dd/mm/yy)` are a result and a date."""
    if name_key(heading) in _ALL_HEADINGS:
        return name_key(heading)
    key = name_key(_DATE_FORM.sub("", split_heading(heading)[0]))
    return "results" if _CHANNEL.fullmatch(key) else key


def known_headings(profile: Profile, revision: Revision) -> Known:
    """Return a test of whether text is a usual heading, one that the profile names, or a determinand."""
    named = {*map(name_key, (*profile.columns.values(), *profile.series, *profile.keep, *profile.drop))} - {""}

    def known(text: str) -> bool:
        name, unit = split_heading(text)
        if name_key(text.removeprefix("Peak ")) in _OTHER_QUANTITIES:
            return True
        return (
            heading_key(text) in _ALL_HEADINGS
            or name_key(text) in named
            or bool(unit)
            or is_determinand(name, revision)
        )

    return known


def read_headings(table: DataTable, revision: Revision) -> list[Heading]:
    """Return what each of a table's headings says, with any determinand that the titles put above its column."""
    headings = [
        _heading(parts, table.parts[column - 1] if column else (), revision) for column, parts in enumerate(table.parts)
    ]
    names = [heading.name for heading in headings]
    headings = [replace(each, known=True) if is_symbol_among(each.name, names) else each for each in headings]
    if any(each.role == "determinand" and not each.name for each in headings):
        return headings
    return [_with_titles(each, column, table, revision) for column, each in enumerate(headings)]


def _heading(parts: tuple[str, ...], left: tuple[str, ...], revision: Revision) -> Heading:
    """Of several rows, the lowest that gives a role has its way. One that spans columns gives none but the result's."""
    several = len(parts) > 1
    units = [part for part in parts if several and bare_unit(part) and fold(part) != "ph"]
    parts = tuple(part for part in parts if part not in units and not (several and says_nothing(part)))
    unit = next(
        filter(None, (*(spell_unit(bare_unit(each)) for each in units), *(split_heading(p)[1] for p in parts))), ""
    )
    if found := _ROLE_OF.get(heading_key(" ".join(parts))):
        return Heading(*found, unit=unit)
    role, rank, other = "", 0, False
    names: list[str] = []
    for place, part in reversed([*enumerate(parts)]):
        key = heading_key(part)
        if key in _ROLE_OF:
            if not (role or other) and (_ROLE_OF[key][0] == "result" or place == len(parts) - 1 or part not in left):
                role, rank = _ROLE_OF[key]
        elif key in REMARKS:
            other = other or not role
        elif key in WEAK_NAMES or (len(parts) > 1 and key.rstrip("0123456789") in _LABELS and part != "Cd"):
            continue
        else:
            name, affix = _without_affix(split_heading(part)[0], revision)
            words = {*words_of(name)} - (_ALSO_IN_NAMES if unit.endswith("/l") else frozenset())
            other = other or not _OTHER_QUANTITIES.isdisjoint(words)
            if affix and place == len(parts) - 1:
                role = affix
            names.append(name)
    known = [name for name in names if is_determinand(name, revision)]
    # Words below a determinand's name say what the column is. If they are not understood, it is not the result.
    other = other or bool(known and names[0] != known[0] and not role and not unit)
    return Heading(role, rank, known[0] if known else " ".join(names[::-1]), bool(known), unit, other, tuple(names))


def _without_affix(text: str, revision: Revision) -> tuple[str, str]:
    """A name, and the role that stands before or after it: `Result(TOC)` is the result of TOC."""
    if parameter_named(text, revision) or element_of(text):
        return text, ""
    for name, affix in _splits(text):
        if name and name_key(affix) in _AFFIXES:
            last = name.rpartition(".")[2]  # As in Anions.Fluoride.Concentration.
            return last if is_determinand(last, revision) else name, _AFFIXES[name_key(affix)]
    return text, ""


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """Each way to part text in two, as a name and an affix: those with the longest affix first."""
    gaps = [*_GAP.finditer(text)][:20]
    yield from ((text[: gap.start()], text[gap.end() :]) for gap in gaps)
    for gap in reversed(gaps):
        name = text[gap.end() :]
        yield name.removesuffix(")") if "(" in gap[0] else name, text[: gap.start()]


def _with_titles(heading: Heading, column: int, table: DataTable, revision: Revision) -> Heading:
    """Some instruments list each channel's determinand and unit in the titles, above its column of results."""
    if heading.role != "result" or heading.name or not column or not table.headings:
        return heading
    for row in reversed([row for row in table.titles if row.line < table.headings[0].line]):
        texts = texts_of(row.cells)
        if (text := texts.get(column)) and bare_unit(text) and fold(text) != "ph":
            heading = replace(heading, unit=heading.unit or spell_unit(bare_unit(text)))
        elif text and not heading.name and any(is_determinand(each, revision) for at, each in texts.items() if at):
            heading = replace(heading, name=text, known=True, group=(text,))
    return heading


def columns_named(table: DataTable, wanted: str) -> list[int]:
    """Return the columns that a heading fits, or else the column with that letter. `column C` is always a letter."""
    match = _LETTERS.fullmatch(wanted)
    lettered = [column_number(match["letters"]) - 1] if match else []
    lettered = [column for column in lettered if column < len(table.header)]
    if match and match["word"]:
        return lettered
    key = name_key(wanted)
    exact = [column for column, each in enumerate(table.header) if fold(each) == fold(wanted)]
    loose = [
        column
        for column, each in enumerate(table.header)
        if key and any(key in (name_key(text), heading_key(text)) for text in (each, *table.parts[column]))
    ]
    return exact or loose or lettered


def column_named(table: DataTable, wanted: str) -> int | None:
    """Return the one column that an option means, or None. An option that fits two is refused."""
    found = columns_named(table, wanted)
    if len(found) > 1:
        raise UombbError(
            f"{table.name}: {quoted(wanted)} fits {len(found)} columns. Give the letter of one in its place: "
            f"{described(table, found)}."
        )
    return found[0] if found else None


def reference_to(table: DataTable, column: int) -> str:
    """Return what an option should call a column: its heading if that is its alone, or else its letter."""
    letters = column_letters(column + 1)
    usable = [each for each in (table.header[column], letters) if each and not re.search('[="$`%!]', each)]
    return next((each for each in usable if columns_named(table, each) == [column]), f"column {letters}")


def option(name: str, key: str, value: str = "") -> str:
    """Return an option as it is typed, with quotation marks if it needs them."""
    text = f"{key}={value}" if value else key
    return f"--{name} {text}" if re.fullmatch(r"[\w=./-]+", text) else f'--{name} "{text}"'


def described(table: DataTable, columns: Sequence[int]) -> str:
    """Return columns as a message lists them: each letter with its heading, or else with its first value."""

    def words(column: int) -> str:
        first = next((row[column] for row in table.rows if row[column] != ""), "")
        return quoted(table.header[column]) if table.header[column] else f"(holding {quoted(first)})"

    shown = ", ".join(f"{column_letters(column + 1)} {words(column)}" for column in columns[:_MOST_HEADINGS_SHOWN])
    return shown + (" and more" if len(columns) > _MOST_HEADINGS_SHOWN else "")
