"""Finding the columns of results, and the determinand of each. Nothing is one without evidence."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from uombb.common.errors import UombbError
from uombb.qc_import.assignment import OF_A_RESULT, Assignment, NoResultsError
from uombb.qc_import.headings import (
    described,
    heading_key,
    option,
    reference_to,
)
from uombb.qc_import.names import element_of, is_determinand
from uombb.qc_import.qc_types import named_type
from uombb.qc_import.summary import Assumed
from uombb.qc_import.vocabulary import HEADINGS, keys, words_of
from uombb.tabular.dates import holds_dates
from uombb.tabular.text import as_text, fold, quoted
from uombb.tabular.units import PER_CENT, spell_unit

_WEAK_RESULTS, _SPIKE_RESULTS, _HELPERS = map(keys, ("weak_results", "spike_results", "helpers"))


def find_result(state: Assignment) -> None:
    """A long table has one column of results, which does not name a determinand."""
    if not state.is_open("result") or state.given_series or not (found := state.headed("result")):
        return
    if all(heading_key(state.table.header[column]) in _WEAK_RESULTS for column in found) and _is_wide(state):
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
    tied = [column for column in found if state.headings[column].rank == state.headings[found[0]].rank]
    if _alternate(tied, sorted(state.headed("determinand"))):  # Each channel has its own group of columns.
        state.given_series = dict.fromkeys(tied, "")
        state.taken |= {*tied}
        return
    state.roles["result"] = state.best("result", found)
    state.spike_results = [column for column in found[1:] if _holds_only_spikes(state, column)][:1]
    state.taken |= {*state.spike_results}
    found = [column for column in found if column not in state.spike_results]
    if found[1:]:
        state.notes.append(
            Assumed(
                f"The results were taken from {state.label(found[0])}, and not from {state.label(found[1])} "
                f"({state.option('result', found[1])})."
            )
        )


def _is_wide(state: Assignment) -> bool:
    """Whether some headings of results name determinands, and no column does."""
    if "determinand" in state.roles or state.headed("determinand") or state.holding_determinands():
        return False
    headings = [state.headings[column] for column in state.figures(state.spare())]
    return any(each.name and (each.known or each.unit) for each in headings)


def _holds_only_spikes(state: Assignment, column: int) -> bool:
    """A data deliverable may leave the result of a spike or a control empty, and give it in a column of its own."""
    if heading_key(state.table.header[column]) not in _SPIKE_RESULTS:
        return False
    return not any(row[column] != "" and row[state.roles["result"]] != "" for row in state.table.rows)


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
    found = {column: name for column, name in found.items() if fold(name) in asked or not _serves(state, column, found)}
    given = {column: name or _name_of(state, column) for column, name in state.given_series.items()}
    headed = [state.roles["determinand"]] if "determinand" in state.roles else state.headed("determinand")
    named = [*headed, *state.holding_determinands()]
    if named and _is_long(state, found, headed):
        if given:
            return dict(state.given_series)
        if len(found) == 1 and state.is_open("result") and _is_nameless(state, column := next(iter(found))):
            state.roles["result"] = column
            state.notes.append(Assumed(f"{state.label(column)} was taken to hold the results."))
            return {}
        raise _no_results(state, named)
    if not given and not found:
        raise _no_results(state, named)
    if any(headings[column].role == "result" and not headings[column].name for column in given):
        return given  # The user is naming columns because the headings are out of place.
    return found | given


def _serves(state: Assignment, column: int, found: Mapping[int, str]) -> bool:
    """Whether a column only serves the others, as a blank, a stock or an internal standard in per cent does."""
    heading = state.headings[column]
    if heading.unit == PER_CENT and element_of(heading.name):
        return any(state.headings[at].unit not in ("", PER_CENT) for at in found)
    words = words_of(heading.name)
    is_helper = words[-1:] == ["blank"] if heading.known else not _HELPERS.isdisjoint(words)
    return is_helper and any(state.headings[at].known and "blank" not in words_of(found[at]) for at in found)


def _is_long(state: Assignment, found: Collection[int], headed: Sequence[int]) -> bool:
    """Whether a column that may name determinands outweighs the headings that do."""
    known = [state.headings[column] for column in found if state.headings[column].known]
    says_so = [column for column in found if state.headings[column].role == "result" and state.headings[column].known]
    if len(says_so) > 1 or any(len(state.table.parts[column]) == 1 for column in says_so):
        return False
    if known and not headed:
        return len(known) == 1 and not says_so
    return not known or state.contents[headed[0]].is_determinands(state.revision)


def _is_nameless(state: Assignment, column: int) -> bool:
    """Whether a heading names no determinand of its own, though it may have a title above it."""
    return state.headings[column].role == "result" or not state.headings[column].known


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
    for role in HEADINGS.keys() - {"result", "time", *state.profile.columns}:
        headed = [column for column in spare if state.headings[column].role == role]
        if role not in OF_A_RESULT and len(headed) < 2:
            continue
        plain = [column for column in headed if not state.headings[column].name]
        if len({state.headings[column].rank for column in plain}) == 1 and _alternate(plain, sorted(series)):
            for owner, column in zip(sorted(series), plain, strict=True):
                own[owner][role] = column
        for column in headed:
            group = [*map(fold, state.headings[column].group)]
            for owner in (at for at in series if group and [*map(fold, state.headings[at].group)] == group):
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


def _alternate(some: Sequence[int], others: Sequence[int]) -> bool:
    """Whether two sets of columns take turns, so that each of one has its own neighbour among the other."""
    if len(some) != len(others) or len(some) < 2:
        return False
    merged = sorted((*some, *others))
    return [*some] in (merged[::2], merged[1::2])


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
    # A word such as "mean" marks another quantity, but may also be part of a determinand's name.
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
    first = table.rows[0] if not table.headings else table.header
    samples = [at for at in state.spare() if holds_dates([first[at]]) or named_type(as_text(first[at]), strict=True)]
    named = determinands or any(state.contents[at].is_determinands(state.revision) for at in state.filled[:2])
    on_its_side = named and not table.stacking and len(state.figures(state.filled)) > 1
    if on_its_side and len([at for at in samples if state.contents[at].has_results]) > 1:
        return NoResultsError(
            f"{table.name} has a row for each determinand and a column for each sample or date. Add --transpose."
        )
    if table.headings:
        cause = f"has no column of results that uombb knows, under the headings in row {table.headings[0].line}"
    else:
        cause = "has no row of headings, so its columns go by their letters"
    if figures := state.figures(state.spare()):
        advice = f"Choose the results, as in {state.option('result', figures[0])}"
        if table.headings and figures[1:] and not determinands:
            advice += f", or else each determinand's column, as in {option('series', reference_to(table, figures[0]))}"
        if on_its_side and table.headings:
            advice += ". If each column is a sample or a date, add --transpose"
    elif any(state.contents[column].is_results for column in state.filled):
        advice = (
            "Its numbers are headed as other things, such as areas, counts or limits. Export the concentrations or, "
            "if a column does hold them, choose it with --column result=LETTER"
        )
    else:
        advice = "None of them holds numbers. If the headings are in another row, give it with --heading-row"
    return NoResultsError(f"{table.name} {cause}. Its columns are {described(table, state.filled)}. {advice}.")
