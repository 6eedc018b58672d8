"""Figures as they are reported."""

from decimal import ROUND_CEILING, ROUND_HALF_UP, Context, Decimal

_WIDE = Context(prec=700)  # Room for any float, written out in full.


def _decimal(value: float) -> Decimal:
    # Twelve digits, so that 0.125 worked out as 0.12499999999999999 still rounds up.
    return Decimal(f"{value:.12g}")


def to_figures(value: float, figures: int, *, upwards: bool = False) -> Decimal:
    """A number with just so many significant figures. A half goes away from zero, as in a spreadsheet."""
    context = Context(prec=figures, rounding=ROUND_CEILING if upwards else ROUND_HALF_UP)
    rounded = context.plus(_decimal(value))
    return rounded.quantize(Decimal(1).scaleb(rounded.adjusted() - figures + 1)) if rounded else rounded


def to_place_of(value: float, other: Decimal) -> Decimal:
    """A number rounded to the last place of another."""
    rounded = _decimal(value).quantize(other, ROUND_HALF_UP, _WIDE)
    return rounded if rounded else abs(rounded)


def shown(value: float, units: str = "", figures: int = 3) -> str:
    return f"{to_figures(value, figures):f} {units}".strip()
