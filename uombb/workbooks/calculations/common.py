"""Units and choices to which many blocks of this workbook refer."""

from dataclasses import replace
from functools import partial

from uombb.model.definition import Output, Source, Strip
from uombb.model.phrases import cases
from uombb.workbooks.sources import blue_book
from uombb.workbooks.terms import Term

UNITS = "=[regulation.units]"
BASIS_UNITS = "=[result.units]"
TARGET_UNITS = '=IF([regulation.target_is]="absolute",[regulation.units],"%")'
CORRECT = "Correct the entries that are marked in this block."


def on_basis(relative: str, absolute: str) -> str:
    """The one of two locked cells that suits the workbook's basis."""
    return cases(("[method.basis=relative]", relative), ("[method.basis=absolute]", absolute))


def by_route(choice: str, otherwise: str = '""', **formulas: str) -> str:
    """The formula for whichever option of `choice` is taken."""
    return cases(*((f"[{choice}={code}]", formula) for code, formula in formulas.items()), otherwise=otherwise)


by_precision_route = partial(by_route, "method.precision_route")
by_bias_route = partial(by_route, "method.bias_route")


def near(level: str, to: str) -> str:
    """Whether a level is as close to another, which is not 0, as Blue Book A6.2 asks."""
    return f"ROUND(100*ABS({level}/{to}-1),7)<=[rules.level_tolerance_pct]"


def uncertainty_from_bias(formula: str, source: Source | None = None) -> Output:
    return Output(
        "u_b", "Uncertainty from bias", formula, symbol="u_b", unit=BASIS_UNITS, source=source, prominent=True
    )


def restored(formula: str, unit: str) -> Output:
    """The column that shows what an excluded row would give, for U as it would be with nothing excluded."""
    return Output("restored", "If it were not excluded", formula, unit=unit, source=blue_book("A7.3"))


def summary_row(terms: tuple[Term, ...], **formulas: str) -> Strip:
    """The row that is pasted into the determinands workbook."""
    return Strip(tuple(_summary_cell(term, formulas[term.key]) for term in terms))


def _summary_cell(term: Term, formula: str) -> Output:
    cell = Output(term.key, term.label, formula, symbol=term.symbol)
    if term.key == "basis" or term.key.endswith("_route"):
        return replace(cell, shows="word", lines=2)
    if term.key == "bias" or term.key.startswith("u_"):
        return replace(cell, unit=BASIS_UNITS)
    if term.key in ("source_verdict", "objections"):
        return replace(
            cell,
            shows="verdict" if term.key == "source_verdict" else "word",
            lines=7 if term.key == "objections" else 1,
        )
    if term.key == "to_review":
        return replace(cell, shows="count")
    if term.key in ("level", "loq", "low_sd"):
        return replace(cell, unit=UNITS)
    return replace(cell, shows="exact") if term.key in ("k", "loq_factor") else cell
