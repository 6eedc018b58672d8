"""Finding the columns that describe results: their dates, types, samples, units and signs."""

from functools import partial

from uombb.common.errors import UombbError
from uombb.qc_import.assignment import Assignment
from uombb.qc_import.headings import (
    WEAK_NAMES,
    described,
    heading_key,
)
from uombb.qc_import.names import is_determinand
from uombb.qc_import.parameters import parameter_named
from uombb.qc_import.summary import Assumed
from uombb.qc_import.vocabulary import keys, words_of
from uombb.tabular.table import SECTION_TITLE
from uombb.tabular.text import as_text, fold

_ANALYSIS, _SAMPLING, _OTHER_DATES = map(keys, ("analysis_dates", "sampling_dates", "other_dates"))
_GENERAL, _SUITES = keys("general"), keys("suites")


def by_heading(state: Assignment, role: str) -> None:
    found = state.headed(role) if state.is_open(role) and role != "result" else []
    if role == "determinand" and "result" not in state.roles and all(state.given_series.values()):
        found = [] if any(state.headings[column].known for column in state.taken) else found
    if role == "sample":  # An instrument may call every sample "Untitled" in one of its columns.
        found.sort(key=lambda column: len(state.contents[column].values) == 1)
    if role == "units" and "result" in state.roles:  # Conc (Calib) goes with Units (Calib).
        kind = state.table.header[state.roles["result"]].partition("(")[2]
        found = [column for column in found if kind and state.table.header[column].endswith(kind)] or found
        found = [column for column in found if _follows_result(state, column)] or found
    if found:
        state.roles[role] = state.best(role, found)


def _follows_result(state: Assignment, column: int) -> bool:
    """Of several columns of units, one that has only results between it and the result is the result's."""
    between = range(state.roles["result"] + 1, column)
    return column > state.roles["result"] and all(state.headings[at].role == "result" for at in between)


def by_contents(state: Assignment, *, wide: bool) -> None:
    _find_date(state)
    if not wide and "determinand" in state.roles and "determinand" not in state.profile.columns:
        _look_beyond_suite(state)
    if not wide and state.is_open("determinand") and not state.profile.name:
        for column in state.holding_determinands()[:1]:
            state.roles["determinand"] = column
            state.notes.append(Assumed(f"{state.label(column)} was taken to name the determinands."))
    unheaded = [at for at in state.spare() if not state.headings[at].role and not state.headings[at].other]
    if state.is_open("units") and not wide:
        headed = [at for at in state.spare() if state.headings[at].role == "units" and _is_general(state, at)]
        state.give("units", [at for at in (*headed, *unheaded) if state.contents[at].is_units])
    weak = [column for column in unheaded if _is_weak_name(state, column)]
    if state.is_open("type") and not any(map(partial(_names_qc, state), (*weak, *name_columns(state)))):
        state.give("type", [at for at in unheaded if at not in weak and state.contents[at].is_types])
    if state.is_open("sample"):
        is_settled = wide or "determinand" in state.roles or bool(state.profile.name)
        named = [at for at in unheaded if at in state.spare() and (_names_qc(state, at) or (at in weak and is_settled))]
        state.give("sample", named)
    _find_signs(state, wide=wide)


def _look_beyond_suite(state: Assignment) -> None:
    """A column headed Analysis or Test may name a suite, whose several determinands are in another column."""
    suite = state.roles["determinand"]
    if heading_key(state.table.header[suite]) not in _SUITES:
        return
    if all(parameter_named(text, state.revision) for text in state.contents[suite].texts):
        return
    for column in state.holding_determinands():
        pairs = {(row[suite], row[column]) for row in state.table.rows if row[column] != ""}
        names = [text for text in state.contents[column].texts if is_determinand(text, state.revision)]
        if len(names) > 1 and len(pairs) > len({own for own, _ in pairs}) and not state.contents[column].is_units:
            state.roles["determinand"] = column
            state.notes.append(
                Assumed(
                    f"{state.label(column)} was taken to name the determinands, and not {state.label(suite)} "
                    f"({state.option('determinand', suite)})."
                )
            )
            return


def _is_general(state: Assignment, column: int) -> bool:
    """Whether a heading such as `Analyte units` is of every result, and not of a limit or of one determinand."""
    return _GENERAL.issuperset(words_of(state.headings[column].name))


def _is_weak_name(state: Assignment, column: int) -> bool:
    return any(heading_key(part) in WEAK_NAMES or part == SECTION_TITLE for part in state.table.parts[column])


def _names_qc(state: Assignment, column: int) -> bool:
    labels = {fold(label) for each in state.profile.types.values() for label in each}
    contents = state.contents[column]
    return contents.names_qc or bool(labels and not labels.isdisjoint(fold(as_text(v)) for v in contents.values))


def name_columns(state: Assignment) -> list[int]:
    further = (
        []
        if "sample" in state.declined
        else [*state.headed("sample"), *filter(partial(_is_weak_name, state), state.spare())]
    )
    further = [column for column in further if _names_qc(state, column)]
    return [*dict.fromkeys((*(state.roles[role] for role in ("sample", "material") if role in state.roles), *further))]


def _find_date(state: Assignment) -> None:
    """A date of analysis outranks one of sampling or receipt, whatever the rest of their headings."""

    def words(column: int) -> set[str]:
        return {*words_of(state.table.parts[column][-1])} if state.table.parts[column] else set()

    if "date" in state.profile.columns:
        return
    time = [state.roles["time"]] if "time" in state.roles else []
    dated = [at for at in (*state.spare(), *time) if state.contents[at].is_dates and not words(at) & _OTHER_DATES]
    analysed = [column for column in dated if words(column) & _ANALYSIS]
    current = state.roles.get("date")
    if current is None or (analysed and words(current) & _SAMPLING):
        found = analysed or [column for column in dated if not words(column) & _SAMPLING] or dated
        if len(found) > 1:
            taken = "The results were left undated" if current is None else f"{state.label(current)} was used"
            state.notes.append(
                Assumed(
                    f"{taken}, since nothing says which is the date of analysis: {described(state.table, found)}. "
                    f"Choose one, as in {state.option('date', found[-1])}."
                )
            )
            return
        state.give("date", found)
        if found and found == time:
            del state.roles["time"]
    if (column := state.roles.get("date")) is not None and words(column) & _SAMPLING - _ANALYSIS:
        state.notes.append(Assumed(f"{state.label(column)} was taken to be the date of analysis."))


def _find_signs(state: Assignment, *, wide: bool) -> None:
    """A column of signs outranks one that is merely headed Flag: without it, limits would pass as results."""
    if "qualifier" in state.profile.columns:
        return
    flags = [state.roles["qualifier"]] if "qualifier" in state.roles else []
    spare = [column for column in state.spare() if not state.contents[column].is_results]
    for column in [each for each in (*flags, *spare) if state.contents[each].is_signs][:1]:
        if wide and sum(state.contents[at].is_results for at in state.taken) > 1:
            raise UombbError(
                f"{state.table.name}: {state.label(column)} holds signs such as <, and nothing says which results "
                "they belong to. Put each sign in its result's cell, as <0.05. If a sign is for every result in "
                f"its row, add {state.option('qualifier', column)}."
            )
        state.roles["qualifier"] = column
