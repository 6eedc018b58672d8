"""U below the level of a relative estimate, where the noise of a blank no longer shrinks with the result."""

from uombb.model.definition import Block, Constant, Output, Source, Table
from uombb.model.phrases import at_most, cases, if_numbers, yes_no
from uombb.workbooks.calculations.common import UNITS
from uombb.workbooks.sources import OUR_READING, blue_book

_STEPS = 5


def expanded_at(level: str) -> str:
    """Return the formula for U(c) = k · max(u·c, √(s0² + s1²c²)), in the method's units."""
    proportional = f"[low_range.s1_pct]*{level}/100"
    return f"[method.k]*MAX([result.u_c]*{level}/100,SQRT(SUMSQ(N([N.low_sd]),{proportional})))"


_APPLIES = "AND([method.basis=relative],COUNT([result.expanded],[result.low_limit])=2)"
_CONSTANT_PCT = "IF(N([precision.level])=0,0,100*N([N.low_sd])/[precision.level])"
_FROM = "MAX(ABS([precision.level]),100*N([N.low_sd])/[result.u_c])"
_TABULATED = f'IF([per_cent_from]="",FALSE,NOT({at_most("[per_cent_from]", "[result.low_limit]")}))'

LOW_RANGE = Block(
    "low_range",
    "U at lower concentrations",
    (blue_book("A6.2"), OUR_READING, Source("Eurachem/CITAC QUAM", "E.4")),
    (
        Table(
            "rows",
            "U at lower concentrations",
            _STEPS + 1,
            (
                Constant("step", "Step", tuple(range(_STEPS + 1)), "count"),
                Output(
                    "level",
                    "Concentration",
                    cases((_TABULATED, f"[result.low_limit]*([per_cent_from]/[result.low_limit])^([@step]/{_STEPS})")),
                    unit=UNITS,
                    span=2,
                ),
                Output(
                    "U",
                    "Expanded uncertainty",
                    if_numbers("[@level]", then=expanded_at("[@level]")),
                    symbol="U",
                    unit=UNITS,
                    span=2,
                ),
                Output(
                    "U_pct",
                    "The same, relative",
                    if_numbers("[@level]", then="100*[@U]/[@level]"),
                    "percent",
                    symbol="U",
                    unit="%",
                    span=2,
                ),
            ),
            inline=True,
        ),
        Output(
            "s1_pct",
            "The part of u_c in proportion to the result",
            cases((_APPLIES, f"SQRT(MAX(0,[result.u_c]^2-{_CONSTANT_PCT}^2))")),
            "percent",
            symbol="s1",
            unit="%",
        ),
        Output(
            "per_cent_from",
            "The Blue Book's per cent holds from",
            cases(("AND(ISNUMBER([s1_pct]),N([precision.level])<>0,N([result.u_c])>0)", _FROM)),
            unit=UNITS,
        ),
        Output(
            "larger",
            "Lower down, U is over a tenth more",
            if_numbers("[rows.U_pct#1]", then=yes_no(f"NOT({at_most('[rows.U_pct#1]', '(1.1*[result.expanded])')})")),
            "word",
        ),
    ),
    tint="result",
    guide="For a relative estimate. Up to the first concentration, which is [rules.absolute_up_to_loqs] × LoQ, "
    "quote the absolute U of that row. Above it, quote the per cent.",
    note="U(c) = k × the greater of u_c × c and √(s0² + s1²c²), where s0 is the total standard deviation of block N's "
    "low level and s1² = u_c² − (s0 ÷ level)², or 0.",
)
