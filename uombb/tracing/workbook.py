"""Tracing a verified workbook to an export, with a finding for each entry that differs and each row left out."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import takewhile

from uombb.catalogue.templates import template_of
from uombb.common.cells import Value, date_to_serial
from uombb.common.spelling import nearest
from uombb.common.wording import clipped, counted, listed
from uombb.model.entries import FIRST_DAY, LAST_DAY
from uombb.model.template import FieldValue
from uombb.qc_import.summary import BLOCK_WORDS
from uombb.tracing.entries import Change, InputCells, Place, WorkbookEntries
from uombb.tracing.export import CONTROLS, CRM, KIND, Export, ExportRow, Series, unit_factor
from uombb.tracing.matching import Line, distance, recovery_of
from uombb.tracing.rounding import Rounding
from uombb.tracing.tables import Candidate, Period, TracedList, trace_list, trace_summary
from uombb.verification.codes import explain, finding
from uombb.verification.findings import Effect, Finding, Severity, Trace, Verification, ranked
from uombb.verification.wording import spelt, spelt_date

_ROUNDS = "G.rounds"
_SERIES_OF = {
    **dict.fromkeys((CONTROLS, "A.results", "B.results"), (CONTROLS, CRM)),
    CRM: (CRM, CONTROLS),
    **{table: (table,) for table in ("C.replicates", "F.experiments", _ROUNDS)},
    "N.batches": ("N.batches", "N.low_batches"),
    "N.low_batches": ("N.low_batches", "N.batches"),
    "C.ranges": (),
}
"""The kinds of series that each table may hold, its own kind first."""

_NOT_A_YEARS_QC = ("N.batches", "N.low_batches", "C.ranges")
_MOST_FINDINGS_A_TABLE = 50
_ROUNDING_THAT_MATTERS = 0.1


def traced(
    verification: Verification, export: Export, *, strict: bool = False, cells: InputCells | None = None
) -> Verification:
    """Return the verification with its `trace`, and with what tracing found among its findings."""
    stamp, revision = verification.stamp, verification.standard
    if not (verification.readable and stamp and revision and stamp.kind == KIND):
        sentence = "Nothing was traced to the export. Only readable calculations workbooks are traced."
        return replace(verification, trace=Trace(export.files, 0, 0, 0, 0, 0, 0, sentence))
    tracer = _Tracer(WorkbookEntries(verification, template_of(KIND, stamp.version, revision), cells), export)
    findings = tracer.findings()
    return replace(
        verification, trace=tracer.trace(), findings=ranked((*verification.findings, *findings), strict=strict)
    )


class _Tracer:
    """Gathers the findings on one workbook, and the changes that would bring it into line with the export."""

    def __init__(self, entries: WorkbookEntries, export: Export) -> None:
        self._entries, self._export = entries, export
        self._tables = {key: lines for key in _SERIES_OF if (lines := entries.lines(key))}
        days = [line.date for key, lines in self._tables.items() if key != _ROUNDS for line in lines if line.date]
        self._period = Period(
            entries.day("method.data_from") or export.profile.since,
            entries.day("method.data_to") or export.profile.until,
            [min(days), max(days)] if days else [],
            "N.batches" in self._tables and not (export.profile.since or export.profile.until),
        )
        self._determinand = entries.text("method.determinand") or entries.text("method.parameter")
        estimates = [export.estimates[place] for place in export.determinands.find(self._determinand)]
        self._is_named = bool(estimates)
        if not estimates and len({each.workbook.determinand for each in export.estimates}) == 1:
            # It may go by any name there but another parameter's, and must then prove itself by its numbers.
            own = ("", entries.text("method.parameter").lower())
            estimates = [each for each in export.estimates if each.workbook.parameter.lower() in own]
        self._export_units = estimates[0].workbook.units if estimates else ""
        # The workbooks of a determinand's several controls share its other series.
        self._series = [series for each in estimates[1:] for series in each.of(CONTROLS)]
        self._series[:0] = estimates[0].series if estimates else ()

        self._counts: Counter[str] = Counter()
        self._used: list[Series] = []
        self._found: list[Finding] = []
        self._corrected: Change = {}
        self._completed: Change = {}
        self._unrounded: Change = {}
        self._unconverted: set[str] = set()

    def findings(self) -> list[Finding]:
        for table, entries in self._tables.items():
            self._trace_list(table, entries)
        for block, kinds in (("A", (CONTROLS, CRM)), ("B", (CONTROLS, CRM)), ("D1", (CRM, CONTROLS))):
            self._trace_summary({key: (f"{block}.{key}", 0) for key in ("n", "mean", "sd")}, kinds)
        for place in range(max(len(self._entries.column(f"D2.materials.{key}")) for key in ("mean", "n"))):
            self._trace_summary({key: (f"D2.materials.{key}", place) for key in ("mean", "n")}, (CRM, CONTROLS))
        if not self._used:
            return [*self._nothing_traced()]
        return [*self._with_effects(), *self._rounding(), *self._units(), *self._unused_series()]

    def trace(self) -> Trace:
        counts = self._counts
        parts = {key: counts[key] for key in ("traced", "differing", "unmatched", "unchecked")}
        entries = sum(parts.values())
        exports = listed(clipped(name) for name, _ in self._export.files)
        if not entries:
            sentence = f"The workbook has no results to trace to {exports}."
        elif not counts["traced"]:
            sentence = f"None of its {_counted_entries(entries)} could be traced to {exports}."
        else:
            rounded = f" ({counts['rounded']:,} rounded)" if counts["rounded"] else ""
            sentence = f"{counts['traced']:,} of its {_counted_entries(entries)} traced to {exports}{rounded}."
        faults = {
            "differing": "Differing from the export",
            "unmatched": "With no row",
            "unchecked": "Not covered by the export",
            "left_out": "Rows left out",
        }
        sentence += "".join(f" {words}: {counts[key]:,}." for key, words in faults.items() if counts[key])
        return Trace(self._export.files, entries, **parts, left_out=counts["left_out"], sentence=sentence)

    def _trace_list(self, table: str, entries: list[Line]) -> None:
        block = table.partition(".")[0]
        if table == _ROUNDS:
            entries = self._without_earlier_rounds(entries)
        candidates = self._candidates(_SERIES_OF[table], block)
        found = trace_list(entries, candidates, self._period, is_full=self._entries.is_full(table))
        if found is None:
            if entries:
                why = "the export has no such results for this determinand"
                self._not_traced(table, entries, why, "note" if table in _NOT_A_YEARS_QC else None)
            return
        self._used += [each.series for each in found.sources]
        differing, unmatched = [*found.differing()], found.pairing.unpaired()[0]
        self._counts.update(differing=len(differing), unmatched=len(unmatched), left_out=len(found.left_out))
        self._counts["traced"] += len(entries) - len(differing) - len(unmatched)
        errors = [
            *(each for entry, row, keys in differing for each in self._differs(table, found, entry, row, keys)),
            *(self._has_no_row(table, entry) for entry in unmatched),
        ]
        self._found += self._fewer(table, errors, [entry for entry, _, _ in differing] + unmatched)
        self._note_agreeing(table, found)
        if found.left_out:
            end = max(len(self._entries.column(key)) for key in self._entries.keys_of(table))
            for place, row in enumerate(found.left_out, end):
                self._completed |= self._as_entries(table, place, row, found.row_of(row))
            rows = [(found.row_of(row), row) for row in found.left_out]
            self._left_out(rows, _places(table, entries))
        if table == CRM or (table == CONTROLS and self._entries.is_chosen("D1.source", "L")):
            self._trace_certificate(0, found.sources[0])

    def _without_earlier_rounds(self, rounds: list[Line]) -> list[Line]:
        """Rounds may be of any age (Blue Book A4), so those before the export began are not expected in it."""
        if self._export.period and all(each.date for each in rounds):
            earlier = [each for each in rounds if each.date and each.date < self._export.period[0]]
        else:
            # With no dates to go by, they are those that stand before the export's own, where that has too few.
            found = trace_list(rounds, self._candidates((_ROUNDS,), "G"), self._period, is_full=False)
            paired = found.pairing.agree | found.pairing.differ if found else {}
            are_too_few = len(paired) < self._entries.template.revision.rules.minimum_bias
            first = self._export.period[0] if self._export.period else date.max
            leading = takewhile(lambda each: each not in paired and (each.date or date.min) < first, rounds)
            earlier = [*leading] if are_too_few else []
        if earlier:
            self._not_traced(_ROUNDS, earlier, "they are taken to be rounds from before the export began", "note")
        return [each for each in rounds if each not in earlier]

    def _note_agreeing(self, table: str, found: TracedList) -> None:
        for entry, row in found.pairing.agree.items():
            if distance(entry, row):
                self._counts["rounded"] += 1
                if entry.figures.keys() == row.figures.keys():
                    self._unrounded |= {(f"{table}.{key}", entry.place): each for key, each in row.figures.items()}
            if row.excluded and not entry.excluded:
                source = found.row_of(row)
                message = f"This result is used, but {_where(source)} excludes it: {spelt(source.entries['excluded'])}."
                self._found.append(self._entries.finding("rejected-result-used", message, _places(table, [entry])))

    def _differs(self, table: str, found: TracedList, entry: Line, row: Line, keys: list[str]) -> Iterator[Finding]:
        source = found.row_of(row)
        exported = _cells_of(row)
        if "recovery_pct" in entry.figures:
            exported.setdefault("recovery_pct", recovery_of(row.figures))
        for key in keys:
            at = (f"{table}.{key}", entry.place)
            if key in exported:
                self._corrected[at] = exported[key]
                has = spelt_date(exported[key]) if key == "date" else spelt(exported[key])
            else:
                has = _figures(row)
            yield self._difference(at, f"{_where(source)} has {has}{_converted(found.sources[0])}", has)

    def _difference(self, at: Place, source_has: str, expected: str) -> Finding:
        placed, entry = self._entries.template.layout.inputs[at[0]], self._entries.at(*at)
        shown = spelt_date(entry) if placed.shows == "date" else spelt(entry)
        message = f"'{placed.label}' is {shown}, but {source_has}."
        return self._entries.finding("entry-differs", message, [at], expected=expected, found=shown)

    def _has_no_row(self, table: str, entry: Line) -> Finding:
        self._corrected |= dict.fromkeys(((key, entry.place) for key in self._entries.keys_of(table)), None)
        period = self._export.period
        message = f"The export has no row for {_figures(entry)}{f' on {entry.date}' if entry.date else ''}."
        if entry.date and period and not period[0] <= entry.date <= period[1]:
            message += f" It runs from {period[0]} to {period[1]}. If another export holds this, give that too."
        return self._entries.finding("entry-has-no-row", message, _places(table, [entry]), found=_figures(entry))

    def _fewer(self, table: str, errors: list[Finding], entries: list[Line]) -> list[Finding]:
        if len(errors) <= _MOST_FINDINGS_A_TABLE:
            return errors
        message = (
            f"{_counted_entries(len(entries))} of this list differ from the export or have no row, and only the first "
            "are named. Check that it is the right export, and the units."
        )
        return [
            self._entries.finding("entry-differs", message, _places(table, entries)),
            *errors[:_MOST_FINDINGS_A_TABLE],
        ]

    def _left_out(self, rows: Sequence[tuple[ExportRow, Line]], places: Sequence[Place]) -> None:
        named = listed(
            f"{_where(source)} ({_figures(row)}{f' on {row.date}' if row.date else ''})" for source, row in rows
        )
        verb = "is" if len(rows) == 1 else "are"
        message = f"{counted(len(rows), 'row')} of the same series and period {verb} not in the workbook: {named}."
        self._found.append(self._entries.finding("rows-left-out", message, places))

    def _trace_summary(self, cells: Mapping[str, Place], kinds: Sequence[str]) -> None:
        typed = {key: entry for key, at in cells.items() if isinstance(entry := self._entries.at(*at), float)}
        if not typed.keys() - {"n"}:
            return
        block, places = cells["mean"][0].partition(".")[0], [cells[key] for key in typed]
        found = trace_summary(typed, self._candidates(kinds, block), self._period)
        if found is None:
            self._counts["unchecked"] += 1
            message = "This summary could not be traced: the export has no such results for this determinand."
            self._found.append(self._entries.finding("not-traced", message, places))
            return
        self._used.append(found.source.series)
        self._counts["differing" if found.differing else "traced"] += 1
        self._counts["left_out"] += len(found.left_out)
        results = f"the export's {counted(int(found.figures['n']), 'result')}{_on(found.source.series)}"
        for key in found.differing:
            self._corrected[cells[key]] = found.figures[key]
            right = spelt(found.figures[key], 6)
            self._found.append(self._difference(cells[key], f"{results} give {right}{_converted(found.source)}", right))
        if found.left_out:
            self._completed |= {cells[key]: found.figures[key] for key in typed}
            self._left_out([(found.source.rows[row], row) for row in found.left_out], places)
        if kinds[0] == CRM:
            self._trace_certificate(cells["mean"][1], found.source)

    def _trace_certificate(self, place: int, source: Candidate) -> None:
        """Only what the export gives of a certificate can be traced, and it may give that rounded."""
        for key, exported in source.converted(source.series.certificate).items():
            at = (f"M.materials.{key}", place)
            typed = self._entries.at(*at)
            if not isinstance(typed, float):
                continue
            rounding = Rounding(figures=3 if key == "certified" else 2)
            agrees = rounding.explains(typed, exported) or rounding.explains(exported, typed)
            if not agrees:
                self._counts["differing"] += 1
                self._corrected[at] = exported
                has = f"the export has {spelt(exported)}{_on(source.series)}{_converted(source)}"
                self._found.append(self._difference(at, has, spelt(exported)))

    def _not_traced(self, table: str, entries: list[Line], why: str, severity: Severity | None) -> None:
        self._counts["unchecked"] += len(entries)
        message = f"{_counted_entries(len(entries))} of this list could not be traced: {why}."
        self._found.append(self._entries.finding("not-traced", message, _places(table, entries), severity=severity))

    def _nothing_traced(self) -> Iterator[Finding]:
        if self._is_named or not self._counts["unchecked"]:
            yield from self._found
            return
        names = [each.workbook.determinand for each in self._export.estimates]
        other = f" The nearest is {spelt(nearest(self._determinand, names))}." if names else ""
        yield self._entries.finding(
            "not-traced",
            f"Nothing could be traced: the export has no results for {spelt(self._determinand)}.{other} If it goes "
            "by another name there, give that under [rename] in a profile.",
            [("method.determinand", 0)],
        )

    def _with_effects(self) -> Iterator[Finding]:
        """What the faults do to U is given once, on the first of their kind."""
        left_out = explain("rows-left-out").code
        firsts = {
            next((place for place, each in enumerate(self._found) if each.severity == "error"), None): (
                "With the export's results throughout",
                self._corrected,
            ),
            next((place for place, each in enumerate(self._found) if each.code == left_out), None): (
                "With every row that was left out",
                self._completed,
            ),
        }
        for place, each in enumerate(self._found):
            if place in firsts and firsts[place][1]:
                effect = self._entries.effect(firsts[place][1])
                yield replace(each, message=f"{each.message} {firsts[place][0]}, {_would_be(effect)}", effect=effect)
            else:
                yield each

    def _rounding(self) -> Iterator[Finding]:
        if not self._unrounded:
            return
        effect = self._entries.effect(self._unrounded)
        shown, correct = effect.shown, effect.correct
        if isinstance(correct, float) and (
            not isinstance(shown, float)
            or abs(shown - correct) > _ROUNDING_THAT_MATTERS * correct
            or effect.verdict_shown != effect.verdict_correct
        ):
            message = f"The entries are the export's results, rounded. With all their figures, {_would_be(effect)}"
            table = next(iter(self._unrounded))[0].rpartition(".")[0]
            places = [at for at in self._unrounded if at[0].startswith(f"{table}.")]
            yield self._entries.finding("rounding-matters", message, places, effect=effect)

    def _units(self) -> Iterator[Finding]:
        exported = self._export_units
        for own in sorted(self._unconverted):
            message = f"The export's {spelt(exported)} cannot be converted to {spelt(own)}, so they were taken as one."
            yield self._entries.finding("units-not-converted", message, [("method.units", 0)])

    def _unused_series(self) -> Iterator[Finding]:
        first, last = self._period.days or (FIRST_DAY, LAST_DAY)
        for series in self._series:
            rows = [
                row for row in series.rows if "excluded" not in row.entries and first <= (row.date or first) <= last
            ]
            if rows and series.table != CONTROLS and not any(series is each for each in self._used):
                yield finding(
                    "series-not-used",
                    f"The export also has {BLOCK_WORDS[series.table]}{_on(series)}, which are not in the workbook: "
                    f"{counted(len(rows), 'row')}, from {_where(rows[0])}.",
                )

    def _candidates(self, kinds: Sequence[str], block: str) -> list[Candidate]:
        series, units = [each for each in self._series if each.table in kinds], self._entries.units_of(block)
        parameter, revision = self._entries.text("method.parameter"), self._entries.template.revision
        factor = unit_factor(self._export_units, units, parameter, revision)
        if series and factor is None:
            self._unconverted.add(units)
        return [Candidate(each, factor or 1.0, self._is_named and each.table == kinds[0]) for each in series]

    def _as_entries(self, table: str, place: int, row: Line, source: ExportRow) -> Change:
        entries = _cells_of(row)
        if table == _ROUNDS and not row.figures.keys() & {"sr_pct", "u_assigned"}:
            # The export lacks the organiser's figures, so the workbook's last round lends its own.
            last, lent = self._tables[table][-1].place, ("sr_pct", "participants", "u_assigned", "consensus")
            entries |= {key: self._entries.at(f"{table}.{key}", last) for key in lent}
        if consensus := source.entries.get("consensus"):
            entries["consensus"] = self._entries.label(f"{table}.consensus", consensus)
        keys = self._entries.keys_of(table)
        return {(key, place): value for name, value in entries.items() if (key := f"{table}.{name}") in keys}


def _cells_of(row: Line) -> dict[str, Value]:
    return {**row.figures, **row.labels, "date": date_to_serial(row.date) if row.date else None}


def _places(table: str, entries: Sequence[Line]) -> list[Place]:
    return [(f"{table}.{key}", entry.place) for entry in entries for key in entry.figures]


def _counted_entries(count: int) -> str:
    return f"{count:,} {'entry' if count == 1 else 'entries'}"


def _where(row: ExportRow) -> str:
    return f"row {row.line} of {clipped(row.file)}"


def _on(series: Series) -> str:
    return f" on {spelt(name)}" if (name := ", ".join(filter(None, (series.material, series.lot)))) else ""


def _figures(line: Line) -> str:
    return ", ".join(map(spelt, line.figures.values()))


def _converted(source: Candidate) -> str:
    return "" if source.factor == 1 else ", in the workbook's units"


def _would_be(effect: Effect) -> str:
    def amount(value: FieldValue) -> str:
        return f"{spelt(value, 5)} {effect.unit}".strip() if isinstance(value, float) else "not given"

    was, would = effect.verdict_shown.replace("_", " "), effect.verdict_correct.replace("_", " ")
    verdict = f"would still be {would}" if was == would else f"would be {would} in place of {was}"
    return f"U would be {amount(effect.correct)} in place of {amount(effect.shown)}, and the verdict {verdict}."
