"""Units and choices to which many blocks of this workbook refer."""

from uombb.model.definition import Output, Strip
from uombb.model.phrases import cases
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


def summary_row(terms: tuple[Term, ...], **formulas: str) -> Strip:
    """The row that is pasted into the determinands workbook."""

    def cell(term: Term) -> Output:
        words = term.key == "basis" or term.key.endswith("_route")
        component = term.key.startswith("u_") or term.key == "bias"
        return Output(
            term.key,
            term.label,
            formulas[term.key],
            "word" if words else "exact" if term.key in ("k", "loq_factor") else "amount",
            symbol=term.symbol,
            unit=BASIS_UNITS if component else UNITS if term.key in ("level", "loq") else "",
            lines=2 if words else 1,
        )

    return Strip(tuple(map(cell, terms)))
