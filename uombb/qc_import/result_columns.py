"""Finding the columns of results, and the determinand of each. Nothing is one without evidence."""

from collections.abc import Iterable, Mapping, Sequence

from uombb.common.errors import UombbError
from uombb.qc_import.assignment import OF_A_RESULT, Assignment, NoResultsError
from uombb.qc_import.headings import (
    described,
    option,
    reference_to,
)
from uombb.qc_import.names import is_determinand
from uombb.qc_import.summary import Assumed
from uombb.qc_import.vocabulary import HEADINGS, words_of
from uombb.tabular.text import as_text, fold, quoted
from uombb.tabular.units import spell_unit


def find_result(state: Assignment) -> None:
    """A long table has one column of results, which does not name a determinand."""
    if not state.is_open("result") or state.given_series or not (found := state.headed("result")):
        return
    named = [at for at in state.spare() if state.headings[at].known and state.headings[at].role == "result"]
    if named and not state.headed("determinand") and "determinand" not in state.roles:
        if len(state.table.parts[named[0]]) > 1:
            raise UombbError(
                f"{state.table.name}: no determinand stands above {described(state.table, found)}, so those above "
                "the other columns may be out of place. Name each column of results, as in "
                f"{option('series', reference_to(state.table, found[0]), 'NAME')}."
            )
        return
    state.roles["result"] = state.best("result", found)
    if found[1:]:
        state.notes.append(
            Assumed(
                f"The results were taken from {state.label(found[0])}, and not from {state.label(found[1])} "
                f"({state.option('result', found[1])})."
            )
        )


def find_series(state: Assignment) -> dict[int, str]:
    """The columns of a wide table, each of which is a determinand by its name, its unit or the user's word."""
    profile, headings = state.profile, state.headings
    asked = {*map(fold, (*profile.only, *profile.rename, *profile.determinands))}
    with_units = {fold(each.name) for each in headings if each.role == "units"}
    several = sum(each.role == "result" and each.known for each in headings) > 1
    found = {}
    for column in state.spare():
        heading, contents = headings[column], state.contents[column]
        is_result = heading.role == "result" and (len(state.table.parts[column]) > 1 or "" in with_units or several)
        evidence = heading.known or heading.unit or is_result or fold(heading.name) in asked | with_units
        holds = contents.is_results or (heading.known and contents.has_results)
        if heading.name and heading.role in ("", "result") and not heading.other and evidence and holds:
            found[column] = heading.name
    found = {column: name for column, name in found.items() if _is_best_of_its_group(state, column, found)}
    given = {column: name or _name_of(state, column) for column, name in state.given_series.items()}
    headed = [state.roles["determinand"]] if "determinand" in state.roles else state.headed("determinand")
    named = [*headed, *state.holding_determinands()]
    if named and _is_long(state, found, headed):
        if given:
            return dict(state.given_series)
        if len(found) == 1 and state.is_open("result") and not headings[column := next(iter(found))].known:
            state.roles["result"] = column
            state.notes.append(Assumed(f"{state.label(column)} was taken to hold the results."))
            return {}
        raise _no_results(state, named)
    if not given and not found:
        raise _no_results(state, named)
    if any(headings[column].role == "result" and not headings[column].name for column in given):
        return given  # The user is naming columns because the headings are out of place.
    return found | given


def _is_long(state: Assignment, found: Iterable[int], headed: Sequence[int]) -> bool:
    """Whether a column that may name determinands outweighs the headings that do."""
    known = [state.headings[column] for column in found if state.headings[column].known]
    if any(heading.role == "result" for heading in known) or (len(known) > 1 and not headed):
        return False
    return not known or not headed or state.contents[headed[0]].is_determinands(state.revision)


def _name_of(state: Assignment, column: int) -> str:
    return state.headings[column].name or state.table.label(column)


def _is_best_of_its_group(state: Assignment, column: int, found: Iterable[int]) -> bool:
    """Of the quantities that one determinand spans, only the best heading of a result is taken."""

    def standing(at: int) -> tuple[bool, int]:
        return state.headings[at].role != "result", state.headings[at].rank

    if len(state.table.parts[column]) == 1:
        return True
    group = state.headings[column].group
    return standing(column) == min(standing(at) for at in found if state.headings[at].group == group)


def own_columns(state: Assignment, series: Mapping[int, str]) -> dict[int, dict[str, int]]:
    """The columns that belong to one column of results: by its name, or by standing beside it as others do."""
    own: dict[int, dict[str, int]] = {column: {} for column in series}
    spare = [column for column in state.spare() if column not in series]
    for role in HEADINGS.keys() - {"result", "determinand", "time", *state.profile.columns}:
        headed = [column for column in spare if state.headings[column].role == role]
        if role not in OF_A_RESULT and len(headed) < 2:
            continue
        plain = [column for column in headed if not state.headings[column].name]
        beside = len(series) > 1 and len(plain) > 1 and len({state.headings[at].rank for at in plain}) == 1
        for column in headed:
            group = state.headings[column].group
            owners = [at for at in series if group and [*map(fold, state.headings[at].group)] == [*map(fold, group)]]
            if beside and column in plain:
                before = plain[0] < min(series)
                owners = [at for at in sorted(series, reverse=not before) if (at > column) == before][:1]
            for owner in owners:
                own[owner].setdefault(role, column)
    for column in spare:
        if (
            len(series) > 1
            and column + 1 in series
            and not state.table.header[column]
            and state.contents[column].is_signs
        ):
            own[column + 1]["qualifier"] = column
    return own


def sole_name(state: Assignment) -> str:
    """With no column of determinands, the table is of one: unless something suggests that it is not."""
    table, heading = state.table, state.headings[state.roles["result"]]
    if state.profile.name:
        return state.profile.name
    if heading.known:
        state.notes.append(f"The determinand is {quoted(heading.name)}, which stands above its results.")
        return heading.name
    unexplained = [at for at in state.spare() if state.contents[at].is_words and not state.headings[at].other]
    unexplained = [column for column in unexplained if not state.headings[column].role]
    others = [at for at in state.spare() if state.headings[at].known and not state.headings[at].other]
    units = state.contents[state.roles["units"]].values if "units" in state.roles else []
    mixed = len({spell_unit(as_text(cell)) for cell in units}) > 1
    left_empty = any(each.role == "determinand" for each in state.headings) and state.is_open("determinand")
    if unexplained or others or mixed or left_empty or not table.title:
        advice = state.option("determinand", unexplained[0]) if unexplained else "--column determinand=HEADING"
        wide = ' If each determinand has a column of its own, add --column "result=".' if others else ""
        raise NoResultsError(
            f"{table.name} has no column of determinands that uombb knows. Its columns are "
            f"{described(table, state.filled)}. Give the one determinand's name with --name NAME, or choose "
            f"their column, as in {advice}.{wide}"
        )
    titles = [as_text(cell) for row in table.titles if row.line < table.lines[0] for cell in row.cells]
    named = [text for text in titles if len(words_of(text)) == 1 and is_determinand(text, state.revision)]
    name = named[0] if len({*named}) == 1 and not is_determinand(table.title, state.revision) else table.title
    state.notes.append(Assumed(f"No column names the determinand, so it was taken to be {quoted(name)} (--name)."))
    return name


def note_unused_figures(state: Assignment, unused: Sequence[int]) -> None:
    # A word such as "weight" marks another quantity, but may also be part of a determinand's name.
    doubtful = [
        at for at in unused if state.headings[at].other and state.headings[at].name and "/" in state.headings[at].unit
    ]
    doubtful = [at for at in doubtful if len(state.table.parts[at]) == 1 and state.contents[at].is_results]
    if found := [column for column in (*state.figures(unused), *doubtful) if state.table.header[column]]:
        state.notes.append(
            Assumed(
                f"These columns of numbers were not taken to be determinands: {described(state.table, found)}. "
                f"To take one, add {option('series', reference_to(state.table, found[0]))}."
            )
        )


def _no_results(state: Assignment, determinands: Sequence[int]) -> NoResultsError:
    table = state.table
    figures = state.figures(state.spare()) or [at for at in state.spare() if state.contents[at].is_results]
    if table.headings:
        cause = f"has no column of results that uombb knows, under the headings in row {table.headings[0].line}"
    else:
        cause = "has no row of headings, so its columns go by their letters"
    if not figures:
        advice = "None of them holds numbers. If the headings are in another row, give it with --heading-row."
    elif determinands or not table.headings or len(figures) == 1:
        advice = f"Choose the results, as in {state.option('result', figures[0])}."
    else:
        advice = f"Choose each determinand's column, as in {option('series', reference_to(table, figures[0]))}."
    return NoResultsError(f"{table.name} {cause}. Its columns are {described(table, state.filled)}. {advice}")
