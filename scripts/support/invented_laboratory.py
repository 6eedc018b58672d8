"""An invented laboratory over two years: its exports, its methods tables, and each U worked out without uombb.

It has every route, some methods that miss their targets, and in the second year a changed lot and a new determinand.
"""

import csv
import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import chain
from math import hypot, sqrt
from pathlib import Path
from statistics import fmean, stdev, variance

YEARS = (2025, 2026)
HEADINGS = (
    *("Date", "Suite", "Determinand", "QC type", "Material", "Lot", "Sample ID", "Batch", "Result", "Units"),
    *("Duplicate result", "Unspiked result", "Spike added", "Assigned value", "sR %", "Participants", "Consensus"),
)

_METALS, _ANIONS, _PESTICIDES = "ICP-MS", "Ion chromatography", "LC-MS pesticides"
_REGULATED = (  # Name, suite, level of interest, units, precision route, bias route.
    ("Lead", _METALS, 10, "µg/l", "matrix_control", "one_crm"),
    ("Nickel", _METALS, 20, "µg/l", "matrix_control", "several_crms"),
    ("Arsenic", _METALS, 10, "µg/l", "synthetic_control", "proficiency"),
    ("Nitrate", _ANIONS, 50, "mg/l", "matrix_control", "one_crm"),
    ("Bromate", _ANIONS, 10, "µg/l", "unstable_control", "recovery"),
    ("Fluoride", _ANIONS, 1.5, "mg/l", "validation", "one_crm"),
)
_NEW = ("Selenium", _METALS, 10, "µg/l", "matrix_control", "one_crm")
_PRECISION_ROUTES = ("matrix_control", "synthetic_control", "unstable_control", "validation")
_BIAS_ROUTES = ("recovery", "one_crm", "proficiency", "several_crms")
_CHANGES_LOT = "Nitrate"
_FAILS_EVERY, _FIRST_FAILURE = 23, 4
_DAYS = 320
_BETWEEN_BATCH, _STOCK, _VOLUME_DEVIATION, _VOLUME_REPEATABILITY = 2.0, 0.5, 1.0, 0.3
_SR_PCT, _PARTICIPANTS, _ROUNDS_NEEDED = 6, 25, 6

_SHARED: tuple[dict[str, object], ...] = (
    {
        "determinand": "*",
        "laboratory": "Invented Water Laboratory",
        "matrix": "Treated water",
        "stage": "ns30",
        "calculation": "By the calibration line, as the method describes",
        "matrix_interference": "None found in validation",
        "divisor": 2,
        "loq_df": 11,
        "pt_use": "Reviewed after each round against the bias found here",
        "stock_uncertainty_pct": _STOCK,
        "volume_max_deviation_pct": _VOLUME_DEVIATION,
        "volume_repeatability_pct": _VOLUME_REPEATABILITY,
    },
    {"determinand": _METALS, "analytical_system": "ICP-MS, method M1"},
    {"determinand": _ANIONS, "analytical_system": "Ion chromatography, method A1"},
    {"determinand": _PESTICIDES, "analytical_system": "LC-MS/MS, method P1", "parameter": "Other pesticides (each)"},
)

Row = dict[str, object]


@dataclass
class Determinand:
    """`cv` is its method's true spread, as a fraction. `rows` holds each year's rows of the export."""

    name: str
    suite: str
    level: float
    units: str
    precision_route: str
    bias_route: str
    cv: float = 0.025
    rows: dict[int, list[Row]] = field(default_factory=dict)

    @property
    def fails(self) -> bool:
        return self.cv > 0.1

    def certificates(self, year: int) -> dict[tuple[str, str], tuple[float, float]]:
        """The certified value and its ±, with k = 2, by material and lot."""
        if self.name == _CHANGES_LOT and year > YEARS[0]:
            shares = {("Water CRM 1", "B25"): (0.93, 0.03)}
        else:
            shares = {("Water CRM 1", "A24"): (0.96, 0.02), ("Water CRM 2", "C24"): (1.6, 0.04)}
        count = {"one_crm": 1, "several_crms": 2}.get(self.bias_route, 0)
        return {key: (_shown(self.level * a), _shown(self.level * b)) for key, (a, b) in [*shares.items()][:count]}

    def of(self, year: int, kind: str, *headings: str) -> list[list[float]]:
        return [[float(str(row[each])) for each in headings] for row in self.rows[year] if row["QC type"] == kind]

    def expanded_uncertainty(self, year: int) -> float:
        """U in per cent, with k = 2, straight from ISO 11352's equations."""
        return 2 * hypot(self._precision(year), self._bias(year))

    def _precision(self, year: int) -> float:
        controls = [result for [result] in self.of(year, "Control", "Result")]
        pairs = self.of(year, "Duplicate", "Result", "Duplicate result")
        if self.precision_route == "validation":  # One-way analysis of variance, on the first year's duplicates.
            batches = self.of(YEARS[0], "Validation", "Result", "Duplicate result")
            within, means = fmean(map(variance, batches)), [*map(fmean, batches)]
            return 100 * sqrt(within + max(0, variance(means) - within / 2)) / fmean(means)
        ranges = 100 * fmean(abs(a - b) / fmean((a, b)) for a, b in pairs) / 1.128 if pairs else 0
        return hypot(ranges, 100 * stdev(controls) / fmean(controls) if controls else _BETWEEN_BATCH)

    def _bias(self, year: int) -> float:
        if self.bias_route == "recovery":
            spikes = self.of(year, "Spike", "Result", "Unspiked result", "Spike added")
            added = sqrt(_STOCK**2 + _VOLUME_DEVIATION**2 / 3 + _VOLUME_REPEATABILITY**2)
            return hypot(_rms([100 * (spiked - unspiked) / amount - 100 for spiked, unspiked, amount in spikes]), added)
        if self.bias_route == "proficiency":
            rounds = [
                each for past in YEARS if past <= year for each in self.of(past, "PT", "Result", "Assigned value")
            ]
            differences = [100 * (result / assigned - 1) for result, assigned in rounds[-_ROUNDS_NEEDED:]]
            return hypot(_rms(differences), 1.25 * _SR_PCT / sqrt(_PARTICIPANTS))
        biases, references, results = [], [], []
        for (material, _), (certified, half_width) in self.certificates(year).items():
            results = [float(str(row["Result"])) for row in self.rows[year] if row.get("Material") == material]
            biases.append(100 * (fmean(results) / certified - 1))
            references.append(100 * half_width / 2 / certified)
        of_the_mean = 100 * stdev(results) / fmean(results) / sqrt(len(results)) if len(biases) == 1 else 0
        return hypot(_rms(biases), fmean(references), of_the_mean)


def _rms(numbers: Sequence[float]) -> float:
    return sqrt(fmean(each**2 for each in numbers))


def _shown(number: float) -> float:
    return float(f"{number:.4g}")


def invented_laboratory(size: int, controls: int) -> list[Determinand]:
    """Return `size` determinands, with so many control results a year. The last is new in the second year."""
    found = [Determinand(*each) for each in _REGULATED[: size - 1]]
    for number in range(size - 1 - len(found)):
        routes = _PRECISION_ROUTES[number % 4], _BIAS_ROUTES[(number + number // 4) % 4]
        found.append(Determinand(f"Invented pesticide {number + 1}", _PESTICIDES, 0.1, "µg/l", *routes, cv=0.04))
    found.append(Determinand(*_NEW))
    for each in found[_FIRST_FAILURE:-1:_FAILS_EVERY]:
        each.cv = 0.24
    for each in found:
        for year in YEARS[each is found[-1] :]:
            each.rows[year] = list(_rows(each, year, controls, random.Random(f"{each.name} {year}")))
    return found


def _rows(each: Determinand, year: int, controls: int, chance: random.Random) -> Iterator[Row]:
    def measured(true: float, share: float = 1) -> float:
        return _shown(true * (1 + max(-2.8, min(chance.gauss(0, 1), 2.8)) * each.cv * share))

    def series(kind: str, count: int) -> Iterator[Row]:
        for number in range(count):
            day = date(year, 1, 6) + timedelta(number * _DAYS // count)
            common = {"Suite": each.suite, "Determinand": each.name, "Units": each.units, "Batch": f"{day:%y%m%d}"}
            yield {"Date": day, "QC type": kind, **common}

    if each.precision_route in ("matrix_control", "synthetic_control"):
        yield from (row | {"Result": measured(each.level)} for row in series("Control", controls))
    if each.precision_route in ("synthetic_control", "unstable_control"):
        for row in series("Duplicate", max(12, controls // 5)):
            true = each.level * chance.uniform(0.9, 1.1)
            yield row | {"Sample ID": f"S{row['Batch']}", "Result": measured(true), "Duplicate result": measured(true)}
    for row in series("Validation", 11 if each.precision_route == "validation" and year == YEARS[0] else 0):
        true = measured(each.level, 0.7)
        yield row | {"Result": measured(true, 0.7), "Duplicate result": measured(true, 0.7)}
    for (material, lot), (certified, _) in each.certificates(year).items():
        for row in series("CRM", max(8, controls // 10)):
            yield row | {"Material": material, "Lot": lot, "Result": measured(0.99 * certified)}
    for row in series("Spike", max(8, controls // 10) if each.bias_route == "recovery" else 0):
        unspiked = _shown(each.level * chance.uniform(0.05, 0.2))
        yield row | {"Unspiked result": unspiked, "Spike added": each.level, "Result": measured(unspiked + each.level)}
    rounds = 0 if each.bias_route != "proficiency" else _ROUNDS_NEEDED if year == YEARS[0] else 4
    for number, row in enumerate(series("PT", rounds), 1):
        assigned = _shown(each.level * chance.uniform(0.6, 1.4))
        organiser = {"Assigned value": assigned, "sR %": _SR_PCT, "Participants": _PARTICIPANTS, "Consensus": "robust"}
        yield row | organiser | {"Sample ID": f"Round {year}/{number}", "Result": measured(assigned)}


def _method_rows(each: Determinand, year: int) -> Iterator[Row]:
    """The first year's table has everything, and the second only what is new."""
    is_new = year == min(each.rows)
    own: Row = {"valid_range": f"{each.level / 10:g} to {each.level * 5:g} {each.units}", "loq_sd": each.level / 125}
    own["precision_route"] = each.precision_route
    if each.precision_route == "unstable_control":
        own |= {"between_batch_pct": _BETWEEN_BATCH, "between_batch_reason": "From the spread of fresh standards"}
    certificates: list[Row] = [
        {"material": material, "lot": lot, "certified": certified, "half_width": half_width}
        for (material, lot), (certified, half_width) in each.certificates(year).items()
    ]
    if is_new and year > YEARS[0]:
        own = {**_SHARED[0], **_SHARED[1], **own}
    if is_new or each.name == _CHANGES_LOT:
        first, *others = certificates or [{}]
        rows = [first | (own if is_new else {"divisor": 2}), *others]
        yield from ({**row, "determinand": each.name} for row in rows)


def write_year(laboratory: Sequence[Determinand], year: int, folder: Path) -> tuple[Path, Path]:
    """Write a year's export and its methods table, and return their paths."""
    present = [each for each in laboratory if year in each.rows]
    rows = sorted((row for each in present for row in each.rows[year]), key=lambda row: str(row["Date"]))
    suites = {"*", *(each.suite for each in present)} if year == YEARS[0] else ()
    methods = [row for row in _SHARED if row["determinand"] in suites]
    methods += [row for each in present for row in _method_rows(each, year)]
    columns = [*dict.fromkeys(["determinand", "material", "lot", "certified", "half_width", *chain(*methods)])]
    return _write(folder / f"qc-{year}.csv", HEADINGS, rows), _write(folder / f"methods-{year}.csv", columns, methods)


def _write(path: Path, headings: Sequence[str], rows: Sequence[Mapping[str, object]]) -> Path:
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.DictWriter(file, headings, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    return path
