"""Run an invented laboratory's two years, check them, and print the table of docs/year.md.

python -m scripts.benchmark_year                 200 determinands
python -m scripts.benchmark_year --size 12       a smaller laboratory
python -m scripts.benchmark_year --unwritten     check U and the tracing in memory, with no workbook and no timing
python -m scripts.benchmark_year --example       write the files of examples/ again
"""

import argparse
import copy
import json
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import uombb
from scripts.support.invented_laboratory import YEARS, Determinand, invented_laboratory, write_year
from scripts.support.measuring import UOMBB, machine, measure
from uombb.document.parse import parse_document
from uombb.tracing.export import Export, read_export
from uombb.tracing.workbook import traced
from uombb.verification.findings import Verification
from uombb.verification.values import Expected
from uombb.year.completing import complete
from uombb.year.previous import Previous, earlier_workbook
from uombb.year.reading import read_methods

CONTROLS_A_YEAR = 220
EXAMPLE_SIZE, EXAMPLE_CONTROLS = 7, 24
EXAMPLES = Path(__file__).parent.parent / "examples"
AGREEMENT = 1e-9
SEEDED_IN_FILES = 12

_LISTS = {"L.results": "result", "D1.results": "result", "C.replicates": "x2", "F.experiments": "spiked"}
_LISTS |= {"G.rounds": "result", "N.batches": "x1"}
_CODES = {"alteration": "T001", "omission": "T003", "invention": "T002"}


class Seeded(NamedTuple):
    """A data document with one fault, and the code and the cell of the finding that it should give."""

    data: dict[str, Any]
    code: str
    cell: str | None


def in_memory(data: Mapping[str, Any]) -> Verification:
    """Return what verifying a sound workbook with these data gives, as far as tracing reads it."""
    template, inputs = parse_document(data, "An invented workbook")
    expected = Expected(template, inputs)
    facts = {"compliance": expected.compliance, "results": expected.results, "standard": template.revision}
    return Verification("", None, (), stamp=template.stamp, inputs=inputs, **facts)  # type: ignore[arg-type]


def seeded(data: Mapping[str, Any], fault: str, export: Export, chance: random.Random) -> Seeded | None:
    """Return a copy with one row of this year's altered by 2 to 5 %, omitted or invented, if it has such a row."""
    changed = copy.deepcopy(dict(data))
    [estimate] = [each for each in export.estimates if each.workbook.determinand == data["method"]["determinand"]]
    tables = [table for table in _LISTS if table.split(".")[1] in estimate.workbook.data.get(table.split(".")[0], {})]
    if not tables:
        return None
    table = chance.choice(tables)
    (block, name), key = table.split("."), _LISTS[table]
    rows = changed[block][name]
    place = chance.randrange(len(rows) - len(estimate.of(table)[0].rows), len(rows))
    other = rows[place] | {key: float(f"{rows[place][key] * (1 + chance.uniform(0.02, 0.05)):.4g}")}
    rows[place : place + 1] = {"alteration": [other], "omission": [], "invention": [rows[place], other]}[fault]
    placed = parse_document(changed, "A seeded workbook")[0].layout.inputs[f"{table}.{key}"]
    cell = placed.address._replace(row=placed.row + place + (fault == "invention")).cell
    return Seeded(changed, _CODES[fault], None if fault == "omission" else cell)


def is_found(fault: Seeded, verification: Verification) -> bool:
    """Whether that fault, and nothing else, was found. An invented row is named by all its numbers."""
    [found, *others] = alarms(verification) or [None]
    if found is None or others or found.code != fault.code:
        return False
    return fault.cell is None or _covers(found.cell or "", fault.cell)


def _covers(cells: str, cell: str) -> bool:
    first, last = cells.split(":")[0], cells.split(":")[-1]
    return first <= cell <= last and first[1:].lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ") in cell


def alarms(verification: Verification) -> list[Any]:
    return [each for each in verification.findings if each.code.startswith("T") and each.severity != "note"]


def check_u(laboratory: Sequence[Determinand], year: int, results: Mapping[str, tuple[Any, str]]) -> str:
    """Hold each determinand's U and verdict against the separate calculation."""
    present = [each for each in laboratory if year in each.rows]
    worst = 0.0
    for each in present:
        expanded, compliance = results[each.name]
        if not isinstance(expanded, float) or compliance != ("not_met" if each.fails else "met"):
            sys.exit(f"{each.name}, {year}: U is {expanded} and the verdict {compliance}.")
        worst = max(worst, abs(expanded / each.expanded_uncertainty(year) - 1))
    if worst > AGREEMENT:
        sys.exit(f"{year}: a U differs from the separate calculation by {worst:.1e} of itself.")
    failing = sum(each.fails for each in present)
    return f"{year}: all {len(present)} U agree to {worst:.0e}; {len(present) - failing} met, {failing} not met."


def check_tracing(documents: Sequence[Mapping[str, Any]], export: Export) -> str:
    chance = random.Random(282)
    untouched = [traced(in_memory(data), export) for data in documents]
    if false := [finding for each in untouched for finding in alarms(each)]:
        sys.exit(f"A false alarm: {false[0].message}")
    faults = [each for data in documents for fault in _CODES if (each := seeded(data, fault, export, chance))]
    for fault in faults:
        if not is_found(fault, found := traced(in_memory(fault.data), export)):
            sys.exit(f"{fault.data['method']['determinand']}: {fault.code} at {fault.cell} gave {alarms(found)}.")
    entries = sum(each.trace.traced for each in untouched if each.trace)
    return f"{entries:,} entries traced with no false alarm, and all {len(faults)} seeded faults found."


def unwritten(laboratory: Sequence[Determinand], folder: Path) -> Iterator[str]:
    """Check both years with the second taking from the first, in memory."""
    previous = None
    for year in YEARS:
        qc, table = write_year(laboratory, year, folder)
        export = read_export(qc)
        template = parse_document({"kind": "calculations"}, "")[0]
        planned = complete(export, read_methods(table, template), previous).planned
        expected = {each.workbook.determinand: each.expected() for each in planned}
        yield check_u(laboratory, year, {name: (e.results["U"], e.compliance) for name, e in expected.items()})
        yield check_tracing([each.workbook.data for each in planned], export)
        previous = Previous(tuple(earlier_workbook(n, e.template, e.inputs, e.template) for n, e in expected.items()))


def written(laboratory: Sequence[Determinand], folder: Path) -> Iterator[str]:
    """Time each year's one command, then check what it wrote through `uombb verify --source`."""
    checks = []
    yield from ("| Command | Time | Peak memory, all processes |", "|---|---|---|")
    for year in YEARS:
        qc, table = write_year(laboratory, year, folder)
        out = folder / str(year)
        earlier = ["--previous", str(folder / str(year - 1))] * (year > YEARS[0])
        run = measure([*UOMBB, "import", qc, "--methods", table, *earlier, "--out", out, "--submission"])
        rows = sum(len(each.rows.get(year, ())) for each in laboratory)
        what = f"{year}, {rows:,} rows: `--methods{' --previous' * bool(earlier)} --submission`"
        yield f"| {what} | {run.seconds:.0f} s | {run.all_processes:.0f} MB |"
        done = subprocess.run(
            [*UOMBB, "verify", out, "--source", qc, "--format", "json"], capture_output=True, check=True
        )
        books = [each for each in json.loads(done.stdout)["workbooks"] if each["kind"] == "calculations"]
        if any(f["code"][0] == "T" and f["severity"] != "note" for each in books for f in each["findings"]):
            sys.exit(f"{year}: tracing the untouched workbooks gave an alarm.")
        results = {Path(each["path"]).stem: (each["results"]["U"], each["compliance"]) for each in books}
        checks.append(f"In the files, {check_u(laboratory, year, results)}")
    yield from ("", *checks, _seeded_in_files(qc, out, folder / "seeded"))


def _seeded_in_files(qc: Path, out: Path, folder: Path) -> str:
    export, chance, kinds = read_export(qc), random.Random(11352), [*_CODES]
    faults = {}
    for number, estimate in enumerate(export.estimates[:SEEDED_IN_FILES]):
        data = uombb.extract(out / estimate.workbook.file)
        if fault := seeded(_spelt_out(data), kinds[number % 3], export, chance):
            faults[uombb.fill(fault.data, folder / f"{number}.xlsx")] = fault
    if not all(map(is_found, faults.values(), uombb.verify(faults, source=qc))):
        sys.exit("A fault that was seeded in a file was not found.")
    return f"In the files, all {len(faults)} seeded faults were found."


def _spelt_out(data: dict[str, Any]) -> dict[str, Any]:
    if "batches" in data.get("N", {}):
        data["N"]["batches"] = [{"x1": first, "x2": second} for first, second in data["N"]["batches"]]
    return data


def write_example(folder: Path) -> None:
    for year in YEARS:
        write_year(invented_laboratory(EXAMPLE_SIZE, EXAMPLE_CONTROLS), year, folder)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--size", type=int, default=200, help="how many determinands, from 7")
    parser.add_argument("--controls", type=int, default=CONTROLS_A_YEAR, help="control results a year, from 24")
    parser.add_argument("--unwritten", action="store_true", help="write no workbook")
    parser.add_argument("--example", action="store_true", help="write the files of examples/")
    options = parser.parse_args()
    if options.example:
        return write_example(EXAMPLES)
    laboratory = invented_laboratory(max(options.size, EXAMPLE_SIZE), max(options.controls, EXAMPLE_CONTROLS))
    with tempfile.TemporaryDirectory() as folder:
        for check in (unwritten,) if options.unwritten else (written, unwritten):
            for line in check(laboratory, Path(folder)):
                print(line, flush=True)
    return print(f"\n{machine()}.")


if __name__ == "__main__":
    main()
