"""Which type of QC each row is, from its type and from its sample's name."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from uombb.common.wording import listed
from uombb.qc_import.profile import Profile
from uombb.qc_import.summary import Assumed
from uombb.qc_import.vocabulary import LISTS, TOTALS, words_of
from uombb.tabular.text import fold, name_key, quoted

_Row: TypeAlias = tuple[str | None, tuple[str, ...]]

_STANDARD = "standard"
"""A control or a calibrant: the rest of the table says which."""

_MARKS = {name: frozenset(words) for name, words in LISTS["marks"].items()}
_CODES = {code: kind for kind, codes in LISTS["codes"].items() for code in codes}
_PHRASES, _TYPES = (
    {kind: re.compile(rf"\b(?:{'|'.join(marks)})\b") for kind, marks in LISTS[name].items()}
    for name in ("phrases", "types")
)
_MARKING_WORDS = {word for marks in LISTS["types"].values() for mark in marks for word in mark.split()}
_PARTNER_SUFFIX = re.compile(
    r"(.+?)[ _/(+-]*(?<![a-z])(?:(?:matrix )?spiked?(?: dup(?:licate)?)?|dup(?:e|licate)?|spk|msd?|lfmd?)[ _-]?\d?\)?",
    re.IGNORECASE,
)
_SPIKE_CODE = re.compile(r"(?:(?!.*(?:ICP|GC|LC).?MS).+[ _(-])?MS ?\d?\)?")


@lru_cache(maxsize=4096)
def usual_type(label: str) -> str | None:
    """Return the type of QC that a label names. One that names two, such as a CRM's duplicate, is not guessed."""
    words = [word for word in words_of(label) if not word.isdigit()]
    text = " ".join(words)
    if text in _CODES:
        return str(_CODES[text])
    if "field" not in words and (phrased := [kind for kind, marks in _PHRASES.items() if marks.search(text)]):
        return str(phrased[0])
    found = [kind for kind, marks in _TYPES.items() if marks.search(text)]
    if "ignore" not in found and len({*found} - {"control", "sample", _STANDARD}) > 1:
        return None
    if found[:1] == ["validation"] and ("low" in words or "loq" in words):
        return "validation_low"
    return str(found[0]) if found else None


@lru_cache(maxsize=4096)
def named_type(name: str, *, strict: bool) -> str | None:
    """Return the type of QC that a sample's name shows. If `strict`, "Control room tap" and the like show none."""
    words = [word for word in words_of(name) if not word.isdigit()]
    if "ms" in words and _SPIKE_CODE.fullmatch(name):
        return "spike"
    if " ".join(words) in _MARKS["blanks"]:
        return "ignore"
    if name.rstrip("0123456789 ").lower() in _MARKS["whole_names"]:
        return usual_type(name)
    if _MARKING_WORDS.isdisjoint(words):
        return None if _MARKS["reference_materials"].isdisjoint(words) else "crm"
    if name_key(name) in TOTALS:
        return None
    if "mb" in words and _MARKS["any_control"].issuperset({*words} - {"mb"}):
        return "ignore"
    plain = all(word in _MARKING_WORDS or word in _MARKS["levels"] or len(word) == 1 for word in words)
    return usual_type(name) if plain or not strict or not _MARKS["certain"].isdisjoint(words) else None


@lru_cache(maxsize=4096)
def material_in(label: str) -> str:
    """Return a type's label if it says more than that it is a control, as `AQC high` does."""
    words = words_of(label)
    if _MARKS["any_control"].issuperset(words):
        return ""
    return str(LISTS["marks"]["seconds"].get(name_key(label), label))


class RowType(NamedTuple):
    """A row's type of QC, or the `reason` why it has none that a block takes. `name` is the name that showed it."""

    kind: str
    reason: str = ""
    name: str = ""


def _other_than_control(name: str) -> str:
    """`AQC dup` and `AQC spike` may be the control itself."""
    kind = named_type(name, strict=True)
    if kind != "ignore" and _TYPES["control"].search(" ".join(words_of(name))):
        return ""
    return kind if kind in ("ignore", "duplicate", "spike", "crm", "pt") else ""


def partner_of(name: str) -> str:
    """Return the sample that a duplicate or a spike was made from: W1 for `W1 DUP` and `W1-MSD`."""
    match = _PARTNER_SUFFIX.fullmatch(name)
    return match[1] if match else name


class RowTypes:
    """Types the rows of one table, each from its label in the column of types and its names in other columns.

    `rows` are the different combinations of those, with None for the label where no column gives types. `usual` is
    the type of a row that shows none. `samples` says that the names are of samples, and not only of materials.
    """

    def __init__(self, rows: Collection[_Row], profile: Profile, usual: str, *, samples: bool) -> None:
        self._given = {fold(label): kind for kind, labels in profile.types.items() for label in labels}
        self._profile, self._usual = profile, usual
        self._labelled = any(label is not None for label, _ in rows)
        shown = {row: self._shown(*row) for row in rows}
        if not any(each.kind == "control" for each in shown.values()):
            # Where every row of the type QC is named as a calibration check, that check is the laboratory's control.
            shown |= {row: RowType("control") for row, each in shown.items() if self._is_check_as_control(row[0], each)}
        if samples:
            shown |= self._others_among_controls(shown)
        if not samples and not self._labelled:  # A column of materials names no calibrants.
            shown = {
                row: each._replace(kind="control") if each.kind == _STANDARD else each for row, each in shown.items()
            }
        kinds = {each.kind for each in shown.values()}
        self._calibrants = "control" in kinds or any(
            fold(label or "") in _MARKS["beside_calibrants"] for label, _ in rows
        )
        given = any(fold(name) in self._given for _, names in rows for name in names)
        marked = kinds - {"", "sample"}
        unnamed = {names for (_, names), each in shown.items() if not each.kind}
        self.several_kinds = self._labelled or len(kinds - {""}) > 1
        among_others = bool(marked and unnamed) and (marked == {"ignore"} or (samples and usual == "control"))
        self._by_name = self.several_kinds or given or among_others
        self._rest_are_samples = (
            not profile.type
            and usual == "control"
            and (given or samples)
            and bool(marked - {"ignore", _STANDARD} or (marked and len(unnamed) > 1))
        )
        self._shown_types = shown
        self.types = {row: self._settled(row[0], each) for row, each in shown.items()}

    @property
    def is_guessed(self) -> bool:
        """Whether nothing at all says what type the rows are."""
        return not (self._labelled or self._profile.type or any(each.kind for each in self._shown_types.values()))

    def _shown(self, label: str | None, names: Sequence[str]) -> RowType:
        """The user's word comes first. A name outranks a type that says only "sample", "unknown" or "standard"."""
        for text in (*names, label or ""):
            if fold(text) in self._given:
                return RowType(self._given[fold(text)], name=text if text in names else "")
        kind = usual_type(label or "") or ""
        named = ((named_type(name, strict=self._labelled), name) for name in names)
        by_name, name = next(((each, name) for each, name in named if each), ("", ""))
        if by_name and (
            not self._labelled or (kind in ("", "sample", _STANDARD) and by_name not in ("sample", _STANDARD))
        ):
            return RowType(by_name, name=name)
        if kind == "control" and by_name == "ignore" and not _MARKS["never_controls"].isdisjoint(words_of(name)):
            return RowType(by_name, name=name)
        return RowType(kind)

    def _others_among_controls(self, shown: Mapping[_Row, RowType]) -> dict[_Row, RowType]:
        """Where the type is just "QC", a name such as `W1 dup` or `Cal 3` says that its row is not the control."""
        found: dict[_Row, RowType] = {}
        controls = False
        for (label, names), each in shown.items():
            if each.kind != "control" or not label or material_in(label) or each.name or fold(label) in self._given:
                continue
            others = (RowType(kind, name=name) for name in names if (kind := _other_than_control(name)))
            if other := next(others, None):
                found[label, names] = other
            controls = controls or not other
        return found if controls else {}

    def _is_check_as_control(self, label: str | None, shown: RowType) -> bool:
        is_check = not _MARKS["checks"].isdisjoint(words_of(shown.name)) and fold(shown.name) not in self._given
        return is_check and usual_type(label or "") == "control"

    def _settled(self, label: str | None, shown: RowType) -> RowType:
        if not self._labelled and not (self._by_name and shown.kind):
            shown = RowType("sample" if self._by_name and self._rest_are_samples else self._usual)
        elif not shown.kind and not label:
            shown = RowType(self._profile.type or "")
        text = shown.name or label
        if shown.kind == _STANDARD and self._calibrants:
            return RowType("ignore", f"{quoted(text or '')} is taken to be a calibrant (--type sends it to a block)")
        if shown.kind == _STANDARD:
            return shown._replace(kind="control")
        if shown.kind == "ignore":
            return RowType("ignore", f"no block takes the type {quoted(text)}" if text else "its type is ignored")
        if not shown.kind and label:
            return RowType("", f"the type {quoted(label)} is not known (--type sends it to a block)")
        return shown if shown.kind else RowType("", "no QC type (--default-type gives it one)")

    def notes(self) -> Iterator[str]:
        """Yield what was taken for granted about types."""
        named: dict[str, list[str]] = {}
        standards = []
        for (label, names), settled in self.types.items():
            if self._shown_types[label, names].kind == _STANDARD and settled.kind == "control":
                standards.append(settled.name or label or names[0])
            elif settled.name and fold(settled.name) not in self._given and settled.kind != "sample":
                named.setdefault(settled.kind, []).append(settled.name)
        for kind, found in named.items():
            yield Assumed(f"Rows named {_some(found)} were taken to be of the type {kind} (--type corrects that).")
        if standards:
            yield Assumed(
                f"Rows of {_some(standards)} were taken to be controls, and not calibrants (--type corrects that)."
            )
        unshown = [names for (_, names), each in self._shown_types.items() if not (self._by_name and each.kind)]
        if self._labelled or not unshown:
            return
        if self._by_name and self._rest_are_samples:
            others = _some([next(filter(None, names)) for names in unshown if any(names)] or ["(none)"])
            yield Assumed(f"Rows of other names, {others}, were taken to be routine samples (--type control=NAME).")
        elif self._by_name or any(each.kind != self._usual for each in self._shown_types.values()):
            which = "every other row" if self._by_name else "every row"
            words = f"No column gives the type of QC, so {which} was taken to be of the type {self._usual}."
            yield words if self._profile.type else Assumed(words)


def _some(names: Sequence[str]) -> str:
    return listed(map(quoted, dict.fromkeys(names)))
