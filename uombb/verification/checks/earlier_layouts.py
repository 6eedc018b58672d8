"""How a workbook of an earlier layout is judged.

It is held to that layout's own formulas, and those to the reference, which works by the workbook's revision with
every correction made since. A wrong headline result is an error. A wrong verdict or sentence is a warning.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

from uombb.catalogue.history import declarations, later_key
from uombb.catalogue.kinds import defined_layout, template_for
from uombb.catalogue.migration import migrate_inputs
from uombb.catalogue.steps import Declaration
from uombb.common.cells import Address, Value
from uombb.common.wording import clipped
from uombb.generation.expected_values import Disagreement, agree, disagreements
from uombb.model.definition import INCOMPLETE, NOT_MET
from uombb.model.layout import Layout
from uombb.model.template import FieldValue, Template, as_column
from uombb.verification.checks.saved_values import causes
from uombb.verification.codes import finding
from uombb.verification.effects.dependence import dependence_of
from uombb.verification.effects.measure import effect_of
from uombb.verification.findings import Effect, Finding
from uombb.verification.headline import unit_of
from uombb.verification.values import Expected, WorkbookValues, same_value
from uombb.verification.wording import citation, format_pair, sentence, spelt, subject

_UPGRADE = "This is not the laboratory's doing. Move the workbook to the current template with `uombb upgrade`."
_SLIGHT = 1e-6
_QUOTED_FIRST = {"verdict": 0, "prose": 1}
_MOST_QUOTED = 4
_LONGEST_SENTENCE = 1000
_CORRECTED: WeakKeyDictionary[Expected, Expected] = WeakKeyDictionary()
_DIFFERING: WeakKeyDictionary[Expected, list[Disagreement]] = WeakKeyDictionary()


class WrongFigure(NamedTuple):
    """A cell that an earlier layout gets wrong, the `reasons` declared for that, and the headline `results` spoilt."""

    cause: Disagreement
    reasons: tuple[str, ...]
    results: Sequence[Disagreement]


class _Declared(NamedTuple):
    """What later steps say of a field. `by_name` is set where a correction gives its whole key."""

    corrections: tuple[Declaration, ...]
    by_name: bool

    @property
    def wrong_figure(self) -> list[Declaration]:
        return [each for each in self.corrections if each.grade == "corrected"]


def is_earlier(template: Template) -> bool:
    return template.layout.version < defined_layout(template.layout.kind).version


def as_corrected(expected: Expected) -> Expected:
    """Return the same entries in the newest layout of the same revision, whose checks and sentences are today's."""
    old = expected.template
    new = template_for(old.layout.kind, old.revision)
    if new.layout.version <= old.layout.version:
        return expected
    if expected not in _CORRECTED:
        _CORRECTED[expected] = Expected(new, migrate_inputs(old, new, expected.inputs).inputs)
        _CORRECTED[expected].reference = expected.reference  # It has the new layout's fields too, from every entry.
    return _CORRECTED[expected]


@lru_cache(maxsize=16)
def _declared(template: Template) -> Mapping[str, _Declared]:
    """Return the fields whose formulas a later layout corrects or rewords, by this layout's keys."""
    layout = template.layout
    kind, version, newest = layout.kind, layout.version, defined_layout(layout.kind).version
    found = {}
    for key in layout.fields.keys() - layout.inputs.keys():
        if said := [each for each in declarations(kind, version, newest, key) if each.grade != "revised"]:
            corrections = tuple(each for each in said if each.grade != "reworded")
            by_name = any(each.pattern == later_key(kind, version, each.version, key) for each in corrections)
            found[key] = _Declared(corrections, by_name)
    return found


@lru_cache(maxsize=16)
def _explained(template: Template) -> set[Address]:
    """Return the cells that a declared change may alter: its own, and all that depend on them."""
    fields = template.layout.fields
    cells = {cell for key in _declared(template) for run in fields[key] for cell in run.addresses()}
    return cells | dependence_of(template.layout).downstream(cells)


def _differing(expected: Expected) -> list[Disagreement]:
    """Return the cells where the layout's formulas and the reference differ by more than rounding error."""
    if expected not in _DIFFERING:
        found = list(disagreements(expected.template, expected.values, expected.reference, floor=0))
        doubtful = {each.address: each.expected for each in found if _may_be_noise(expected.template, each)}
        noise = doubtful.keys() - expected.beyond_noise(doubtful).keys()
        _DIFFERING[expected] = [each for each in found if each.address not in noise]
    return _DIFFERING[expected]


def _may_be_noise(template: Template, cell: Disagreement) -> bool:
    """Return whether a difference is worth measuring against rounding error, which takes several recalculations.

    It is for a headline result and for what no change explains. Otherwise only a slight one in a corrected figure is.
    """
    if cell.key in template.layout.headline.results.values() or cell.address not in _explained(template):
        return True
    declared, found, right = _declared(template).get(cell.key), cell.found, cell.expected
    if not (declared and declared.corrections and isinstance(found, float) and isinstance(right, float)):
        return False
    return agree(found, right, floor=_SLIGHT, tolerance=_SLIGHT)


def _is_wrong_result(template: Template, cell: Disagreement) -> bool:
    """Return whether a cell shows a headline result that is wrong, as against a count of verdicts or no number."""
    headline, declared = template.layout.headline, _declared(template).get(cell.key)
    if cell.key not in headline.results.values() or not isinstance(cell.found, float):
        return False
    excused = declared is not None and declared.by_name and not declared.wrong_figure
    return not excused or cell.key == headline.results.get(headline.answer)


def template_faults(expected: Expected) -> Iterator[Finding]:
    """Yield a finding for each reason why an earlier template gives wrong figures. The cells are the template's."""
    if expected.reference:
        yield from (_template_fault(expected, *fault) for fault in wrong_figures(expected))
    else:
        message = "The independent reference cannot calculate with these inputs, so nothing confirms the results."
        yield finding("reference-disagrees", f"{message} Look for a number that is far too large or too small.")


def wrong_figures(expected: Expected) -> Iterator[WrongFigure]:
    """Yield the first wrong figure for each declared correction, and for any difference that none explains."""
    template, layout = expected.template, expected.template.layout
    differing, declared = _differing(expected), _declared(template)
    results = [each for each in differing if _is_wrong_result(template, each)]
    by_reason: dict[tuple[str, ...], list[Disagreement]] = {}
    for cell in differing:
        if known := declared[cell.key].wrong_figure if cell.key in declared else []:
            reasons = tuple(f"{each.reason} Layout {each.version} corrects it." for each in known)
            by_reason.setdefault(reasons, []).append(cell)
        elif cell.address not in _explained(template):
            by_reason.setdefault((), []).append(cell)
    spoilt = {reasons: _reached(layout, cells, results) for reasons, cells in by_reason.items()}
    if unreached := [each for each in results if not any(each in reached for reached in spoilt.values())]:
        by_reason[()], spoilt[()] = unreached, [*unreached, *spoilt.get((), ())]
    for reasons, cells in by_reason.items():
        addresses = {each.address: each for each in cells}
        first = min(causes(dependence_of(layout), addresses, {each.address for each in differing}) or addresses)
        yield WrongFigure(addresses[first], reasons, spoilt[reasons])


def _reached(layout: Layout, cells: Sequence[Disagreement], results: Sequence[Disagreement]) -> list[Disagreement]:
    """Return those of the wrong `results` that are among these cells, or depend on them."""
    addresses = {each.address for each in cells}
    reach = addresses | dependence_of(layout).downstream(addresses) if results else set()
    return [each for each in results if each.address in reach]


def _units(expected: Expected, key: str) -> tuple[str, str]:
    """Return a field's unit as the workbook shows it, and as it should be: a correction may have changed the basis."""
    old, today = expected.template.layout, as_corrected(expected)
    new, shown = today.template.layout, unit_of(expected, old.field(key))
    later = later_key(old.kind, old.version, new.version, key)
    return shown, unit_of(today, new.field(later)) if later in new.fields else shown


def _effect(expected: Expected) -> Effect | None:
    """Return what the layout does to the answer and the verdict, unless one unit cannot serve for both answers."""
    headline = expected.template.layout.headline
    if headline.answer not in headline.results or len(set(_units(expected, headline.results[headline.answer]))) > 1:
        return None
    keys = filter(None, (*headline.results.values(), headline.compliance))
    return effect_of(expected, {key: expected.template.read(key, expected.values) for key in keys})


def _template_fault(
    expected: Expected, cause: Disagreement, reasons: Sequence[str], results: Sequence[Disagreement]
) -> Finding:
    layout = expected.template.layout
    found, right = format_pair(cause.found, cause.expected)
    what = subject(layout, cause.address)
    if reasons:
        words = [f"Layout {layout.version} of this template has a known fault in {what}.", *reasons]
    else:
        words = [f"{sentence(what)} is no longer worked out as it was in layout {layout.version} of this template."]
    words += [f"It gives {found}, and should give {right}.", _on_results(expected, results)]
    return finding(
        "template-fault",
        " ".join([*words, _UPGRADE]),
        severity="error" if results else "warning",
        sheet=cause.address.sheet,
        cell=cause.address.cell,
        expected=right,
        found=found,
        effect=_effect(expected),
        **citation(layout, cause.address),
    )


def _on_results(expected: Expected, results: Sequence[Disagreement]) -> str:
    if not results:
        return "No headline result is affected."
    layout = expected.template.layout
    answer = next((each for each in results if each.key == layout.headline.results.get(layout.headline.answer)), None)
    wrong = answer or results[0]
    name, pair = layout.headline.answer if answer else subject(layout, wrong.address), (wrong.found, wrong.expected)
    texts = zip(format_pair(*pair), pair, _units(expected, wrong.key), strict=True)
    shown, correct = (f"{text} {unit}".strip() if isinstance(value, float) else text for text, value, unit in texts)
    return f"So {name} is shown as {shown}, and should be {'left blank' if wrong.expected is None else correct}."


def false_verdict(values: WorkbookValues) -> str:
    """Return a sentence that says that an earlier layout's overall verdict is false on these entries, or else ""."""
    expected, key = values.expected, values.template.layout.headline.compliance
    if not (is_earlier(values.template) and key in expected.reference):
        return ""
    shown, right = values.template.read(key, expected.values), expected.reference[key]
    if shown == right:
        return ""
    return f"{_who(values)} the verdict {_quoted(shown)}, which is false: it should be {_quoted(right)}."


def corrected_verdicts(values: WorkbookValues) -> Iterator[Finding]:
    """Yield one warning, if an earlier layout shows verdicts or sentences that have been corrected since."""
    expected, template, layout = values.expected, values.template, values.template.layout
    if not (is_earlier(template) and expected.reference):
        return
    overall, wrong = false_verdict(values), [*_wrong_verdicts(expected), *_wrong_sentences(expected)]
    if not (overall or wrong):
        return
    wrong.sort(key=lambda cell: _QUOTED_FIRST.get(layout.field(cell.key).shows, len(_QUOTED_FIRST)))
    words = [
        overall,
        *(_checks_lacking(expected) if overall else ()),
        *(_shown_and_right(values, cell) for cell in wrong[:_MOST_QUOTED]),
    ]
    if more := len(wrong[_MOST_QUOTED:]):
        words.append(f"Other cells that differ: {more:,}.")
    declared, keys = _declared(template), [*(cell.key for cell in wrong), *[layout.headline.compliance] * bool(overall)]
    corrections = [each for key in keys if key in declared for each in declared[key].corrections]
    for version in sorted({each.version for each in corrections}):
        reasons = dict.fromkeys(each.reason for each in corrections if each.version == version)
        words += [f"Layout {version} corrects this.", *reasons]
    key = layout.headline.compliance
    first = Disagreement(key, layout.field(key).address, *_pair(expected, key)) if overall else wrong[0]
    yield finding(
        "verdict-corrected",
        " ".join(filter(None, (*words, _UPGRADE))),
        sheet=first.address.sheet,
        cell=first.address.cell,
        expected=spelt(first.expected),
        found=spelt(first.found),
        **citation(layout, first.address),
    )


def _checks_lacking(expected: Expected) -> Iterator[str]:
    """Yield a sentence on each check that was added later and that stands in the way of "met"."""
    old, new = expected.template.layout, as_corrected(expected).template.layout
    had = {later_key(old.kind, old.version, new.version, key) for key in _check_keys(old)}
    for check in (check for check in new.checks if check.key not in had and not (check.advisory or check.review)):
        if (verdict := expected.reference.get(check.key)) in (NOT_MET, INCOMPLETE):
            yield f"It lacks the check '{new.field(check.key).label}', which would show {_quoted(verdict)}."


def _pair(expected: Expected, key: str) -> tuple[Value, Value]:
    return as_column(expected.template.read(key, expected.values))[0], as_column(expected.reference[key])[0]


def _wrong_verdicts(expected: Expected) -> Iterator[Disagreement]:
    """Yield the verdicts that differ, other than the overall one, and the figures that a correction names."""
    template, layout = expected.template, expected.template.layout
    for cell in _differing(expected):
        declared = _declared(template).get(cell.key)
        only_reworded = declared is not None and not declared.corrections and cell.key not in _check_keys(layout)
        named = declared is not None and declared.by_name and not declared.wrong_figure
        is_verdict = layout.field(cell.key).shows == "verdict" and not only_reworded
        if cell.key != layout.headline.compliance and (is_verdict or named):
            yield cell


def _check_keys(layout: Layout) -> set[str]:
    return {check.key for check in layout.checks}


def _wrong_sentences(expected: Expected) -> Iterator[Disagreement]:
    """Yield the sentences that a correction names. The reference has none, so today's layout says what is right."""
    template, layout, today = expected.template, expected.template.layout, as_corrected(expected)
    for key, declared in sorted(_declared(template).items()):
        later = later_key(layout.kind, layout.version, today.template.layout.version, key)
        if declared.by_name and key not in expected.reference and later in today.template.layout.fields:
            first = layout.field(key).address
            columns = template.read(key, expected.values), today.template.read(later, today.values)
            for row, (shown, right) in enumerate(zip(*map(as_column, columns), strict=False), first.row):
                if not same_value(shown, right):
                    yield Disagreement(key, first._replace(row=row), shown, right)


def _shown_and_right(values: WorkbookValues, cell: Disagreement) -> str:
    layout = values.template.layout
    first = layout.field(cell.key)
    row = "" if first.index is None else f", in row {cell.address.row - first.row + 1}"
    what = f"the check '{first.label}'" if cell.key in _check_keys(layout) else subject(layout, cell.address)
    words = f"For {what}{row}, {_who(values).lower()} {_quoted(cell.found)}, and should show {_quoted(cell.expected)}"
    return words if words.endswith('."') else f"{words}."


def _who(values: WorkbookValues) -> str:
    return "The workbook shows" if values.intact else "An undamaged copy shows"


def _quoted(value: FieldValue) -> str:
    first = as_column(value)[0]
    return f'"{clipped(first, _LONGEST_SENTENCE)}"' if isinstance(first, str) and first else spelt(first, 5)
