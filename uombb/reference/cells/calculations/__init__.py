"""What every calculated cell of a calculations workbook should hold.

The statistics are in the modules of `uombb.reference`. These modules take each block's entries to them, and give the
results the keys of their cells. A block's function returns what later blocks need, and then its cells.
"""

from collections import defaultdict
from dataclasses import asdict
from typing import TypeVar

from uombb.reference.cells.calculations import materials, proficiency, recovery, replicates, series
from uombb.reference.cells.calculations.chart import control_chart
from uombb.reference.cells.calculations.checks import check_figures
from uombb.reference.cells.calculations.estimate import Estimate
from uombb.reference.cells.calculations.evidence import ChartSignals, Evidence, evidence_figures
from uombb.reference.cells.calculations.precision import Precision, reproducibility, scale_of
from uombb.reference.cells.calculations.regulation import regulation_figures
from uombb.reference.cells.calculations.result import further_components, result_figures
from uombb.reference.cells.calculations.setting import Scale
from uombb.reference.cells.calculations.unexcluded import with_nothing_excluded
from uombb.reference.cells.entries import Entries, FieldValues, invalid_entries, number, numbers, with_prefix
from uombb.reference.regulation import Requirement, requirement
from uombb.standards.revision import Revision, Rules

_FEED_NOTHING = ("P.", "chart.", "spare_")
_T = TypeVar("_T")


class _Cells:
    """Gathers each block's cells under its key. `blocks` holds the entries, and is empty for a block that has none."""

    def __init__(self, document: Entries) -> None:
        self.blocks: Entries = defaultdict(dict, document)
        self.figures: FieldValues = {}

    def enter(self, block: str, worked: tuple[_T, FieldValues]) -> _T:
        """Keep a block's cells, and return what later blocks need of it."""
        self.add(block, worked[1])
        return worked[0]

    def add(self, block: str, figures: FieldValues) -> None:
        self.figures |= with_prefix(block, figures) if block else figures

    def problems(self) -> int:
        """Return the number of entries to correct, in the blocks that bear on the result."""
        keys = (key for key in self.figures if key.endswith(".problems") and not key.startswith(_FEED_NOTHING))
        return invalid_entries(self.blocks["method"]) + int(sum(numbers(self.figures[key] for key in keys)))


def expected_values(document: Entries, revision: Revision) -> FieldValues:
    """Return the value that each calculated field should hold, by its full key."""
    cells = _Cells(document)
    blocks, rules = cells.blocks, revision.rules
    asked = requirement(blocks["method"], revision)
    cells.add("", regulation_figures(asked, blocks["method"], revision))
    chart_data = cells.enter("L", series.control_chart_data(blocks["L"]))
    validation = cells.enter("N", replicates.validation(blocks["N"], rules))
    scale, precision = _precision(cells, rules, asked, chart_data, validation)
    on_material = cells.enter("D1", series.chosen_series(blocks["D1"], chart_data))
    route, external, means_test = _bias(cells, scale, on_material)
    further = cells.enter("further", further_components(blocks["further"]))

    estimate = Estimate(blocks, rules, scale, asked, precision, validation, route, further)
    cells.add("", result_figures(estimate))
    evidence = Evidence(estimate, external, means_test, _chart(cells, chart_data))
    cells.add("evidence", evidence_figures(evidence))
    unexcluded = cells.enter("", with_nothing_excluded(estimate, on_material))
    cells.add("", check_figures(evidence, unexcluded, cells.problems()))
    _spares(cells, scale)
    return cells.figures


def _precision(
    cells: _Cells,
    rules: Rules,
    asked: Requirement,
    chart_data: series.ResultSeries,
    validation: replicates.ValidationStudy,
) -> tuple[Scale, Precision]:
    blocks, controls = cells.blocks, {}
    for letter in "AB":
        results = cells.enter(letter, series.chosen_series(blocks[letter], chart_data))
        controls[letter] = cells.enter(letter, series.control(blocks[letter], results, asked))
    scale, levels = cells.enter("precision", scale_of(blocks, controls, validation))
    for letter, control in controls.items():
        cells.add(letter, {"u": control.uncertainty(scale)})
    ranges = cells.enter("C", replicates.ranges(blocks["C"], scale.level))
    return scale, cells.enter("precision", reproducibility(blocks, rules, scale, levels, controls, ranges, validation))


def _bias(
    cells: _Cells, scale: Scale, on_material: series.ResultSeries
) -> tuple[materials.BiasRoute | None, materials.BiasRoute, proficiency.MeansTest | None]:
    """Return the chosen route, that of the proficiency tests, and block P's test of their mean."""
    blocks = cells.blocks
    certificates = cells.enter("M", materials.certificates(blocks["M"]))
    recoveries = cells.enter("F", recovery.recoveries(blocks["F"], blocks["E"].get("corrected_for_recovery", False)))
    repeatability = cells.enter("J", series.replicate_values(blocks["J"]))
    u_conc = cells.enter("H", recovery.spiking_solution(blocks["H"]))
    u_add = cells.enter("K", recovery.addition(blocks["K"], repeatability, u_conc))
    internal = {
        "one_crm": cells.enter("D1", materials.one_material(on_material, certificates, scale)),
        "several_crms": cells.enter("D2", materials.several_materials(blocks["D2"], certificates, scale)),
        "recovery": cells.enter("E", recovery.recovery_bias(blocks["E"], recoveries, u_add, scale)),
    }
    external = cells.enter("G", proficiency.proficiency(blocks["G"], scale))
    chosen = blocks["method"].get("bias_route")
    own = proficiency.estimate_of(internal.get(blocks["P"].get("compare_with", chosen)), scale)
    pt = proficiency.estimate_of(external, scale)
    for side, estimate in (("own", own), ("pt", pt)):
        cells.add("P", {f"{side}_{key}": figure for key, figure in asdict(estimate).items()})
    cells.add("P", {"own_spread": own.sd, "pt_spread": pt.sd})
    means_test = cells.enter("P", proficiency.comparison(blocks["P"], own, pt))
    route = {**internal, "proficiency": external}.get(chosen)
    bias = route.bias if route else None
    cells.add("bias", {"df": bias.df if bias else None, "results": route.results if route and bias else None})
    return route, external, means_test


def _chart(cells: _Cells, chart_data: series.ResultSeries) -> ChartSignals:
    rows = cells.blocks["L"].get("results", [])
    figures = control_chart(cells.blocks["chart"], rows, chart_data)
    cells.add("chart", figures)
    flagged = [int(number(figures[f"flagged_{rule}"]) or 0) for rule in (1, 2, 3, 4)]
    cusum = max(map(abs, series.cumulative_sums(rows, chart_data)), default=None)
    return ChartSignals(chart_data.summary.n, flagged[0], sum(flagged), cusum)


def _spares(cells: _Cells, scale: Scale) -> None:
    blocks = cells.blocks
    cells.enter("spare_C", replicates.ranges(blocks["spare_C"], number(blocks["spare_C"].get("level"))))
    cells.enter("spare_F", recovery.recoveries(blocks["spare_F"]))
    cells.enter("spare_G", proficiency.proficiency(blocks["spare_G"], scale))
    cells.enter("spare_J", series.replicate_values(blocks["spare_J"]))
    sides = (proficiency.typed_estimate(blocks["spare_P"], side) for side in ("own", "pt"))
    cells.enter("spare_P", proficiency.comparison(blocks["spare_P"], *sides))
