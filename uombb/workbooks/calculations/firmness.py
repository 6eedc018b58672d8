"""How firm U is: its 90 % interval, and whether the target lies inside it. These are lines of the block `result`."""

from uombb.model.definition import Note, Output
from uombb.model.phrases import BLANK, at_most, cases, if_numbers, quoted, yes_no
from uombb.workbooks.calculations.common import BASIS_UNITS
from uombb.workbooks.calculations.rule import figures, say
from uombb.workbooks.sources import OUR_READING

MOST_DF = 10_000
"""Beyond this, more degrees of freedom make no difference that shows, and programs' quantiles begin to differ."""

MOST_MORE_RESULTS = 1000
"""More results than this would not be gathered in a year."""


def _end(upper_tail: float) -> str:
    """An end of the interval: U √(ν ÷ χ²)."""
    return if_numbers("[expanded]", "[df]", then=f"[expanded]*SQRT([whole_df]/CHIINV({upper_tail},[whole_df]))")


def _compared(end: str) -> str:
    return f"[compared]*[{end}]/[expanded]"


_MARGINAL = cases(
    (
        'AND(N([compared])>0,ISNUMBER([interval_low]),[low_only]="no")',
        yes_no(
            f"AND({at_most(_compared('interval_low'), '[regulation.target]')},"
            f"NOT({at_most(_compared('interval_high'), '[regulation.target]')}))"
        ),
    )
)

# Wilson and Hilferty: (χ² ÷ ν)^⅓ = 1 − a ± z√a, where a = 2 ÷ 9ν. The interval's end is on the target when the left
# side is (U ÷ target)^⅔, which is a quadratic in √a.
_Z = "NORMSINV(0.95)"
_ROOT_A = f"({_Z}-SQRT(MAX(0,{_Z}^2+4*(1-([compared]/[regulation.target])^(2/3)))))/2"
_DF_NEEDED = cases(
    ('[marginal]<>"yes"', BLANK),
    ("ROUND([compared]/[regulation.target],4)<>1", f"ROUNDUP(ROUND(2/9/({_ROOT_A})^2,3),0)"),
)
_RESULTS = "SUM([evidence.series.used])"
_MORE = if_numbers("[df_needed]", then=f"MAX(1,ROUNDUP(ROUND({_RESULTS}*([df_needed]/[df]-1),3),0))")

_SETTLING = cases(
    ('[more_results]=""', quoted("U is on its target, so no number of results would settle it.")),
    (
        f"[more_results]>{MOST_MORE_RESULTS}",
        say("It would take some {ROUND([more_results],-2)} more results to settle it: improve the method instead."),
    ),
    otherwise=say("About [more_results] more results, shared among the series as now, would settle it if U stayed."),
)
_FIRMNESS = if_numbers(
    "[interval_low]",
    then=say("U's 90 % interval is [low_words] to [high_words] [units], on [whole_df] degrees of freedom.")
    + "&"
    + cases(('[marginal]="yes"', f'" The target lies inside it, so the verdict on U is marginal. "&{_SETTLING}')),
)

FIRMNESS = (
    Note("How firm U is", "subheading"),
    Output(
        "whole_df",
        "Whole degrees of freedom",
        if_numbers("[u_c]", then=f'IF([df]="",{MOST_DF},MAX(1,INT(ROUND(MIN([df],{MOST_DF}),9))))'),
        "count",
        symbol="ν",
        source=OUR_READING,
    ),
    Output("interval_low", "U's 90 % interval is from", _end(0.05), unit=BASIS_UNITS, source=OUR_READING),
    Output("interval_high", "U's 90 % interval is to", _end(0.95), unit=BASIS_UNITS, source=OUR_READING),
    Output("marginal", "Marginal: the target lies inside it", _MARGINAL, "word", source=OUR_READING),
    Output("df_needed", "Degrees of freedom that would settle it", _DF_NEEDED, "count", source=OUR_READING),
    Output("more_results", "More results that would give them", _MORE, "count", source=OUR_READING),
    Output("low_words", "The interval's foot, as text", figures("[interval_low]"), "prose"),
    Output("high_words", "Its top, as text", figures("[interval_high]"), "prose"),
    Output("firmness", "In words", _FIRMNESS, "prose", lines=3),
)
