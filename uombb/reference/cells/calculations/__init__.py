"""What every calculated cell of a calculations workbook should hold."""

from collections import defaultdict
from dataclasses import asdict
from typing import TypeVar

from uombb.reference.cells.calculations import materials, proficiency, recovery, replicates, series
from uombb.reference.cells.calculations.chart import control_chart
from uombb.reference.cells.calculations.checks import checks
from uombb.reference.cells.calculations.precision import (
    Control,
    Precision,
    control_level,
    replicate_level,
    reproducibility,
)
from uombb.reference.cells.calculations.regulation import regulation_figures
from uombb.reference.cells.calculations.result import Findings, combined
from uombb.reference.cells.calculations.setting import NO_DAYS, Scale, choice
from uombb.reference.cells.entries import (
    Entries,
    FieldValues,
    invalid_entries,
    number,
    numbers,
    stated,
    with_prefix,
    yes_no,
)
from uombb.reference.regulation import requirement
from uombb.reference.units import same_units
from uombb.standards.revision import Revision

_FEED_NOTHING = ("P.", "chart.", "spare_")
_T = TypeVar("_T")


class _FieldCollector:
    """Gathers each block's figures under its key."""

    def __init__(self, document: Entries) -> None:
        self.blocks: Entries = defaultdict(dict, document)
        self.figures: FieldValues = {}

    def enter(self, block: str, worked: tuple[_T, FieldValues]) -> _T:
        self.note(block, worked[1])
        return worked[0]

    def note(self, block: str, figures: FieldValues) -> None:
        self.figures |= with_prefix(block, figures) if block else figures

    def problems(self) -> int:
        """The entries to correct, in the blocks so far that bear on the result."""
        keys = (key for key in self.figures if key.endswith(".problems") and not key.startswith(_FEED_NOTHING))
        return int(sum(numbers(self.figures[key] for key in keys)))


def expected_values(document: Entries, revision: Revision) -> FieldValues:
    ledger = _FieldCollector(document)
    blocks, rules = ledger.blocks, revision.rules
    method = blocks["method"]
    asked = requirement(method, revision)
    ledger.note("", regulation_figures(asked, method, revision))
    chart_data = ledger.enter("L", series.control_chart_data(blocks["L"]))
    validation = ledger.enter("N", replicates.validation(blocks["N"], rules))
    scale, precision = _precision(ledger, revision, asked.units, chart_data, validation)
    route = _bias(ledger, scale, chart_data)
    found = Findings(method, rules, scale, asked, precision, validation, route)
    compared = ledger.enter("", combined(found, blocks["further"]))
    control_mean = number(ledger.figures["precision.control_level"])
    ledger.note("", checks(found, blocks, compared, control_mean, invalid_entries(method) + ledger.problems()))
    ledger.note("chart", control_chart(blocks["chart"], blocks["L"].get("results", []), chart_data))
    _spares(ledger, scale)
    return ledger.figures


def _precision(
    ledger: _FieldCollector,
    revision: Revision,
    units: str,
    chart_data: series.ResultSeries,
    validation: replicates.ValidationStudy,
) -> tuple[Scale, Precision]:
    blocks, method = ledger.blocks, ledger.blocks["method"]
    controls = {
        letter: Control(
            ledger.enter(letter, series.chosen_series(blocks[letter], chart_data)),
            not stated(blocks[letter].get("units")) or same_units(blocks[letter]["units"], units),
        )
        for letter in "AB"
    }
    route = choice(method, "precision_route")
    of_control = control_level(route, controls, validation)
    from_data = replicate_level(route, blocks["C"], validation) if of_control is None else of_control
    scale = Scale(choice(method, "basis"), number(method.get("level", from_data)))
    ledger.note("precision", {"control_level": of_control, "data_level": from_data, "level": scale.level})
    for letter, control in controls.items():
        u = series.control_uncertainty(control.series, scale, in_method_units=control.in_method_units)
        ledger.note(letter, {"same_units": yes_no(control.in_method_units), "u": u})
    ranges = ledger.enter("C", replicates.ranges(blocks["C"], scale.level))
    return scale, ledger.enter(
        "precision", reproducibility(blocks, revision.rules, scale, controls, ranges, validation)
    )


def _bias(ledger: _FieldCollector, scale: Scale, chart_data: series.ResultSeries) -> materials.BiasRoute | None:
    blocks = ledger.blocks
    certificates = ledger.enter("M", materials.certificates(blocks["M"]))
    on_material = ledger.enter("D1", series.chosen_series(blocks["D1"], chart_data))
    recoveries = ledger.enter("F", recovery.recoveries(blocks["F"], blocks["E"].get("corrected_for_recovery", False)))
    repeatability = ledger.enter("J", series.replicate_values(blocks["J"]))
    u_conc = ledger.enter("H", recovery.spiking_solution(blocks["H"]))
    u_add = ledger.enter("K", recovery.addition(blocks["K"], repeatability, u_conc))
    internal = {
        "one_crm": ledger.enter("D1", materials.one_material(on_material, certificates, scale)),
        "several_crms": ledger.enter("D2", materials.several_materials(blocks["D2"], certificates, scale)),
        "recovery": ledger.enter("E", recovery.recovery_bias(blocks["E"], recoveries, u_add, scale)),
    }
    external = ledger.enter("G", proficiency.proficiency(blocks["G"], scale))
    chosen = blocks["method"].get("bias_route")
    own = proficiency.estimate_of(internal.get(blocks["P"].get("compare_with", chosen)))
    pt = proficiency.estimate_of(external)
    for side, estimate in (("own", own), ("pt", pt)):
        ledger.note("P", {f"{side}_{key}": figure for key, figure in asdict(estimate).items()})
    ledger.note("P", proficiency.comparison(blocks["P"], own, pt))
    route = {**internal, "proficiency": external}.get(chosen)
    bias = route.bias if route else None
    period = route.period if route else NO_DAYS
    ledger.note(
        "bias",
        {"df": bias.df if bias else None, "results": route.results if route and bias else None, **period.figures()},
    )
    return route


def _spares(ledger: _FieldCollector, scale: Scale) -> None:
    blocks = ledger.blocks
    ledger.enter("spare_C", replicates.ranges(blocks["spare_C"], number(blocks["spare_C"].get("level"))))
    ledger.enter("spare_F", recovery.recoveries(blocks["spare_F"]))
    ledger.enter("spare_G", proficiency.proficiency(blocks["spare_G"], scale))
    ledger.enter("spare_J", series.replicate_values(blocks["spare_J"]))
    sides = (proficiency.typed_estimate(blocks["spare_P"], side) for side in ("own", "pt"))
    ledger.note("spare_P", proficiency.comparison(blocks["spare_P"], *sides))
