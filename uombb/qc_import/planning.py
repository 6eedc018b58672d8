"""From the tables of an export to the plan of an import, with every workbook's data and nothing yet written."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from uombb.common.errors import UombbError
from uombb.common.file_names import file_names
from uombb.model.template import Template
from uombb.qc_import.accounting import summarise
from uombb.qc_import.blocks import leave
from uombb.qc_import.determinand import Determinand
from uombb.qc_import.levels import grouped
from uombb.qc_import.names import element_of
from uombb.qc_import.plan import ImportPlan
from uombb.qc_import.profile import Profile
from uombb.qc_import.reading import choose_tables
from uombb.qc_import.results import Result
from uombb.tabular import limits
from uombb.tabular.table import SheetTables
from uombb.tabular.text import fold, quoted


def plan(files: Sequence[Sequence[SheetTables]], profile: Profile, template: Template, *, capped: bool) -> ImportPlan:
    """Return the plan for the sheets of some files. Unless `capped`, nothing is refused for not fitting a workbook."""
    choice = choose_tables(files, profile, template.revision)
    name = choice.readers[0].table.name
    results = list(islice((result for reader in choice.readers for result in reader.results()), limits.ROWS + 1))
    if len(results) > limits.ROWS:
        raise limits.too_large(name, f"{limits.ROWS:,} results")
    _name_elements(results, profile)
    _choose_determinands(results, profile)
    if any("injection" in reader.columns.roles for reader in choice.readers):
        _leave_further_injections(results)
    if len(choice.readers) > 1:
        _leave_repeats(results)
    by_name = grouped(results, lambda each: fold(each.determinand))
    groups = [by_name[key] for key in dict.fromkeys(fold(each.determinand) for each in results if not each.reason)]
    if len(groups) > limits.WORKBOOKS:
        raise limits.too_large(name, f"{limits.WORKBOOKS:,} determinands")
    planned = [each for group in groups for each in Determinand(group, profile, template, capped=capped).workbooks()]
    drafts = [each.workbook for each in planned]
    names = file_names(f"{book.determinand} - {book.level}" if book.level else book.determinand for book in drafts)
    workbooks = tuple(replace(book, file=name) for book, name in zip(drafts, names, strict=True))
    summary = summarise(choice, results, workbooks, profile)
    return ImportPlan(summary, {book.file: each for book, each in zip(workbooks, planned, strict=True)})


def _name_elements(results: Sequence[Result], profile: Profile) -> None:
    """An element with one isotope or line goes by its symbol. Several are measured apart, and keep their labels."""
    names = {each.determinand for each in results}
    asked = {*map(fold, (*profile.only, *profile.determinands, *profile.rename.values()))}
    elements = {name: symbol for name in names if (symbol := element_of(name))}
    labels = Counter([*elements.values(), *(names & {*elements.values()})])
    renamed = {fold(old): new for old, new in profile.rename.items()}
    sole = {name: symbol for name, symbol in elements.items() if labels[symbol] == 1 and fold(name) not in asked}
    for each in results if sole else ():
        if each.determinand in sole:
            each.determinand = renamed.get(fold(sole[each.determinand]), sole[each.determinand])


def _choose_determinands(results: Sequence[Result], profile: Profile) -> None:
    wanted = {fold(name): name for name in profile.only}
    if not wanted:
        return
    names = dict.fromkeys(each.determinand for each in results if each.determinand)
    for missing in wanted.keys() - map(fold, names):
        found = ", ".join(map(quoted, islice(names, 40)))
        raise UombbError(
            f"The export has no determinand {quoted(wanted[missing])}. It has {found}. Give one of those to --only."
        )
    for each in results:
        if each.determinand and fold(each.determinand) not in wanted:
            each.reason = "its determinand was not asked for"


def _leave_further_injections(results: Sequence[Result]) -> None:
    """An instrument may write a row for each injection, and in every one the result that they gave together."""
    runs: dict[object, list[Result]] = {}
    finished = []
    for each in (result for result in results if not result.reason and result.label("injection")):
        run = runs.get(key := (each.series, each.determinand), [])
        if run and each.label("injection") == str(len(run) + 1) and each.sample == run[0].sample:
            run.append(each)
        elif each.label("injection") == "1":
            runs[key] = [each]
            finished.append(runs[key])
    for run in (run for run in finished if len({each.reading for each in run}) == 1):
        kept = next((each for each in run if not each.exclusion), run[0])
        leave([each for each in run if each is not kept], "another injection, with the same result")


def _leave_repeats(results: Sequence[Result]) -> None:
    """Exports that overlap hold some rows twice. Where most results of the days they share differ, it is chance."""
    earlier: Counter[tuple[object, ...]] = Counter()
    for group in grouped((each for each in results if not each.reason), lambda each: each.origin).values():
        days = {key[:2] for key in earlier}
        here: Counter[tuple[object, ...]] = Counter()
        shared, repeats = 0, []
        for each in group:
            key = _identity(each)
            here[key] += 1
            shared += key[:2] in days
            if here[key] <= earlier[key]:
                repeats.append(each)
        if 2 * len(repeats) > shared:
            leave(repeats, "already read from an earlier file or sheet")
        earlier |= here


def _identity(result: Result) -> tuple[object, ...]:
    labels = map(result.label, ("sample", "batch", "material", "lot", "analyst", "instrument"))
    value = result.reading.text if result.reading.value is None else result.reading.value
    when = result.moment or tuple(result.row)
    return fold(result.determinand), when, value, result.reading.unit, result.type, *labels
