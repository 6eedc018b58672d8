"""A workbook of an earlier layout is held to that layout's own formulas, and those to today's reference."""

from collections.abc import Iterator, Sequence

from uombb.catalogue.history import corrections
from uombb.catalogue.kinds import current_layout
from uombb.generation.expected_values import Disagreement, disagreements
from uombb.model.layout import Layout
from uombb.model.template import Template
from uombb.verification.checks.saved_values import causes
from uombb.verification.codes import finding
from uombb.verification.effects.dependence import dependence_of
from uombb.verification.effects.measure import effect_of
from uombb.verification.findings import Effect, Finding
from uombb.verification.values import Expected
from uombb.verification.wording import citation, format_pair, sentence, subject


def is_earlier(template: Template) -> bool:
    return template.layout.version < current_layout(template.layout.kind).version


def template_faults(expected: Expected) -> Iterator[Finding]:
    """Where a sound copy of an earlier template parts from the reference, by cause. The cells are the template's."""
    template, layout = expected.template, expected.template.layout
    found = {each.address: each for each in disagreements(template, expected.values, expected.account, floor=0)}
    real = expected.beyond_noise({address: each.expected for address, each in found.items()})
    firsts = {each.key: each for each in reversed(found.values()) if each.address in real}
    if not firsts:
        return
    span = (layout.kind, layout.version, current_layout(layout.kind).version)
    known = {key: reasons for key in firsts if (reasons := [*corrections(*span, key)])}
    results = [firsts[key] for key in layout.headline.results.values() if key in firsts]
    shown = (*layout.headline.results.values(), layout.headline.compliance)
    effect = effect_of(expected, {key: template.read(key, expected.values) for key in shown if key})
    for cause in [firsts[key] for key in known] or [found[min(causes(dependence_of(layout), real, real) or real)]]:
        yield _finding(layout, cause, known.get(cause.key, ()), results, effect)


def _finding(
    layout: Layout,
    cause: Disagreement,
    known: Sequence[tuple[int, str]],
    results: Sequence[Disagreement],
    effect: Effect | None,
) -> Finding:
    """It is an error if it makes a headline result wrong, or if it is a known fault and turns the verdict."""
    found, right = format_pair(cause.found, cause.expected)
    what = subject(layout, cause.address)
    if known:
        words = [f"Layout {layout.version} of this template has a known fault in {what}."]
        words += [f"{reason} Layout {version} corrects it." for version, reason in known]
    else:
        words = [f"{sentence(what)} is no longer worked out as it was in layout {layout.version} of this template."]
    words += [f"It gives {found}, and should give {right}.", _on_results(layout, results, effect)]
    turned = effect is not None and effect.verdict_shown != effect.verdict_correct
    if effect and turned:
        shown, correct = (verdict.replace("_", " ") for verdict in (effect.verdict_shown, effect.verdict_correct))
        words.append(f"The verdict is shown as '{shown}', and should be '{correct}'.")
    words.append("This is not the laboratory's doing. Move the workbook to the current template with `uombb upgrade`.")
    return finding(
        "template-fault",
        " ".join(words),
        severity="error" if results or (turned and known) else "warning",
        sheet=cause.address.sheet,
        cell=cause.address.cell,
        expected=right,
        found=found,
        effect=effect,
        **citation(layout, cause.address),
    )


def _on_results(layout: Layout, results: Sequence[Disagreement], effect: Effect | None) -> str:
    if not results:
        return "No headline result is affected."
    answer = next((each for each in results if each.key == layout.headline.results.get(layout.headline.answer)), None)
    wrong = answer or results[0]
    name, unit = (effect.name, effect.unit) if answer and effect else (subject(layout, wrong.address), "")
    texts = zip(format_pair(wrong.found, wrong.expected), (wrong.found, wrong.expected), strict=True)
    shown, correct = (f"{text} {unit}".strip() if isinstance(value, float) else text for text, value in texts)
    return f"So {name} is shown as {shown}, and should be {correct}."
