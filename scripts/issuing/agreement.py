"""Whether the definitions, the reference and the earlier layouts still agree, so that no wrong figure is issued."""

from collections.abc import Iterator
from pathlib import Path

from scripts.issuing.kept import examples_in
from scripts.issuing.release import is_released
from uombb.catalogue import history, store
from uombb.catalogue.kinds import defined_layout, examples_of
from uombb.catalogue.templates import shipped_templates, template_of
from uombb.generation.expected_values import Disagreement, disagreements
from uombb.model.template import Inputs, Template
from uombb.revisions.examples import work_examples
from uombb.verification.checks.earlier_layouts import wrong_figures
from uombb.verification.checks.saved_values import causes
from uombb.verification.codes import explain
from uombb.verification.effects.dependence import dependence_of
from uombb.verification.effects.trials import GENERATED_SETS, generated_inputs
from uombb.verification.values import Expected
from uombb.verification.wording import format_pair
from uombb.verification.workbook import verify_workbook

_GENERATED_ROWS = 12
_KEEP_THE_OLD = (
    "After a revision, make the reference ask the new rule, and keep its old arithmetic where the rule has its "
    "default. After a correction of a figure, list the formula as `corrected` in its Step."
)


def with_the_reference(kind: str, *, thorough: bool = True) -> Iterator[str]:
    """Yield where the newest layout parts from the reference, or a worked example from its recorded results.

    It is tried on the worked examples and, if `thorough`, on generated data too.
    """
    template = shipped_templates(kind, defined_layout(kind).version)[-1]
    trials = _trial_data(template, thorough=thorough)
    departures = ((data, cell) for data, inputs in trials for cell in _departures(template, inputs))
    if first := next(departures, None):
        remedy = "Change the definitions and the reference alike, each from the standard."
        yield f"The {kind} definitions disagree with the reference. {_told(template, *first)} {remedy}"
        return
    for example in work_examples(examples_of(kind), in_libreoffice=False)[0]:
        if faults := [
            *(f"{each.label}: {each.remark}" for each in example.figures if not each.passed),
            *example.faults,
        ]:
            yield f"The example {example.name} no longer gives its results. {faults[0]} {_KEEP_THE_OLD}"


def with_earlier_layouts(kind: str, kept: Path, *, thorough: bool = True) -> Iterator[str]:
    """Yield why a sound workbook of an earlier layout would now be misjudged. `kept` has one workbook of each."""
    newest = defined_layout(kind).version
    for version in store.issued_versions(kind):
        if version < newest or is_released(kind, version):
            yield from _kept_workbook(kept / f"{kind}-{version}.xlsx")
    for step in history.steps_between(kind, 1, newest):
        for template in shipped_templates(kind, step.version - 1)[-1:] if step.revised and thorough else ():
            yield from _revised_formulas(template, newest)


def _kept_workbook(path: Path) -> Iterator[str]:
    verification = verify_workbook(path)
    stamp, revision = verification.stamp, verification.standard
    fails = f"The kept workbook {path.name} no longer verifies."
    errors = [each for each in verification.findings if each.is_fault and each.code != explain("template-fault").code]
    if errors:
        yield f"{fails} {errors[0].code} {errors[0].message}"
    elif stamp and revision:
        template = template_of(stamp.kind, stamp.version, revision)
        for fault in wrong_figures(Expected(template, verification.inputs)):
            if not fault.reasons:
                yield f"{fails} {_told(template, 'its own entries', fault.cause)} {_KEEP_THE_OLD}"


def _revised_formulas(template: Template, newest: int) -> Iterator[str]:
    """Try the last layout before a revision on more data than its kept workbook has, which may miss the formulas."""
    layout = template.layout
    for data, inputs in _trial_data(template, thorough=True):
        for cell in _departures(template, inputs):
            if {each.grade for each in history.declarations(layout.kind, layout.version, newest, cell.key)} == {
                "revised"
            }:
                yield f"The reference has lost an earlier revision. {_told(template, data, cell)} {_KEEP_THE_OLD}"
                return


def _trial_data(template: Template, *, thorough: bool) -> Iterator[tuple[str, Inputs]]:
    yield from ((f"the example from {source}", inputs) for source, inputs in examples_in(template))
    for seed in range(GENERATED_SETS if thorough else 0):
        yield f"generated data (seed {seed})", generated_inputs(template, seed, _GENERATED_ROWS)


def _departures(template: Template, inputs: Inputs) -> list[Disagreement]:
    """Return the cells where the formulas first part from the reference, without those that only follow from them."""
    expected = Expected(template, inputs)
    wrong = expected.departures
    first = causes(dependence_of(template.layout), wrong, wrong) or wrong
    return [
        each for each in disagreements(template, expected.values, expected.reference, floor=0) if each.address in first
    ]


def _told(template: Template, data: str, cell: Disagreement) -> str:
    found, right = format_pair(cell.found, cell.expected)
    return (
        f"On {data}, under revision {template.revision.name}, {cell.key} is {found} by layout "
        f"{template.layout.version} and {right} by the reference."
    )
