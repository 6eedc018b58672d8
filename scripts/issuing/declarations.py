"""Whether a kind's version, its Step and its examples say all that they must about what has changed."""

from collections.abc import Iterator

from scripts.issuing.release import is_released
from uombb.catalogue import history, store
from uombb.catalogue.codec import encode
from uombb.catalogue.kinds import defined_layout, examples_of
from uombb.catalogue.steps import READING, Step
from uombb.catalogue.templates import follows_revisions, shipped_templates
from uombb.model.layout import Layout
from uombb.revisions.layout_changes import changed_formulas
from uombb.standards.load import CURRENT_REVISION


def unissuable(kind: str, *, reissue: bool) -> Iterator[str]:
    """Yield why the definitions of a kind cannot be issued as the layout that they name, without losing data."""
    layout, versions = defined_layout(kind), store.issued_versions(kind)
    path, released = store.layout_path(kind, layout.version), is_released(kind, layout.version)
    following = max(versions, default=0) + 1
    if layout.version not in (following - 1, following):
        yield f"The {kind} workbook has version={layout.version}, and its next layout is {following}."
    elif path.exists() and path.read_bytes() != encode(layout) and (released or not reissue):
        remedy = f"Set version={following} in its BOOK, and add a Step to {_steps_file(kind)}"
        state, choice = ("released", "") if released else ("issued", "; or else run with --reissue")
        yield f"The {kind} definitions differ from layout {layout.version}, as {state}. {remedy}{choice}."
    if layout.version - 1 not in versions:
        return
    if (step := _step_to(layout)) is None:
        yield f"{_name(layout)} needs one Step in {_steps_file(kind)}."
        return
    old = store.issued_layout(kind, layout.version - 1)
    if lost := [key for key in old.inputs if step.new_key(key) not in layout.inputs and key not in step.dropped]:
        remedy = "List each in its Step, as renamed or dropped."
        yield f"{_name(layout)} has no place for the inputs {', '.join(lost)}. {remedy}"
    yield from _unfounded_revision(layout, step)


def _unfounded_revision(layout: Layout, step: Step) -> Iterator[str]:
    before = history.embodied_rules(layout.kind, layout.version - 1)
    if step.revised and not step.rules:
        yield (
            f"{_name(layout)} revises formulas, but its Step has no `rules`. Name the rule by which the new revision "
            "differs, so that earlier revisions keep their own formulas."
        )
    elif unfit := [name for name, value in step.rules.items() if before[name] in (None, value)]:
        yield (
            f"{_name(layout)} builds in the rule {', '.join(unfit)}. It must be a field of `Rules` with a default, "
            "which is what held before, and the Step must give it a new value."
        )
    elif not shipped_templates(layout.kind, layout.version):
        yield f"{_name(layout)} serves no shipped revision. Give its Step's `rules` in the new revision's file too."


def undeclared(kind: str) -> Iterator[str]:
    """Yield what is still to be said: why each formula changed, and by which revision each example is worked."""
    unnamed = [example.name for example in examples_of(kind) if "revision" not in example.data]
    if unnamed and follows_revisions(kind):
        remedy = f'Add "revision": "{CURRENT_REVISION}" to the data of each, or its results will follow later ones.'
        yield f"These {kind} examples name no revision: {', '.join(unnamed)}. {remedy}"
    layout = defined_layout(kind)
    if layout.version - 1 not in store.issued_versions(kind) or (step := _step_to(layout)) is None:
        return
    old = store.issued_layout(kind, layout.version - 1)
    keys = {*layout.fields, *map(step.new_key, old.fields), *(key + READING for key in layout.inputs)}
    unknown = [each.pattern for each in step.declarations() if not any(map(each.covers, keys))]
    if unknown := unknown + [key for key in step.options if key not in layout.fields]:
        yield f"{_name(layout)} has no field {', '.join(unknown)}, which its Step names."
    if silent := [key for key in changed_formulas(old, layout) if not step.declaration_of(key)]:
        yield (
            f"{_name(layout)} changes the formulas of {' '.join(silent)}, and does not say why. In its Step in "
            f"{_steps_file(kind)}, list each as `revised` if the standard changed. If the old formula was wrong, "
            "list it as `corrected` for a figure or under `verdicts` for a verdict or sentence; if it means the same, "
            "as `reworded`."
        )


def _step_to(layout: Layout) -> Step | None:
    steps = list(history.steps_between(layout.kind, layout.version - 1, layout.version))
    return steps[0] if len(steps) == 1 else None


def _name(layout: Layout) -> str:
    return f"Layout {layout.version} of {layout.kind}"


def _steps_file(kind: str) -> str:
    return f"uombb/catalogue/steps/{kind}.py"
