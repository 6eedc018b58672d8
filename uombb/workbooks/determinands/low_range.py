"""Where a row's U holds, and what it is near the LoQ (Blue Book A6.2; our reading, after Eurachem/CITAC QUAM, E.4).

s₁² = max(0, u_c² − (s₀ / level)²)
U(c) = k · max(u_c·c, √(s₀² + s₁²c²))
"""

from uombb.model.definition import Output
from uombb.model.phrases import BLANK, at_most, cases, decimals_for, quoted, rounded_text, text_cases
from uombb.workbooks.determinands.common import IN_UNITS, LOW_RANGE, LOW_RANGE_ONLY, unless_blank
from uombb.workbooks.sources import OUR_READING, blue_book

_OWN_ROW = "own row"
_LOW_LIMIT = "([rules.absolute_up_to_loqs]*[@loq_used])"

# Where a row gives no s₀, s_w is found again from the LoQ.
_S0 = cases(("N([@low_sd])>0", "[@low_sd]"), ("N([@loq])*N([@loq_factor])>0", "[@loq]/[@loq_factor]"))
_S1 = "SQRT(MAX(0,[@u_c]^2-IF(N([@level])=0,0,100*N([@s0])/[@level])^2))"
_LOW_PCT = "[@k_used]*MAX([@u_c],SQRT(SUMSQ(100*N([@s0])/[@low_limit],[@s1])))"
_IS_RAISED = "ROUND([@low_pct]-1.1*[@U],9)>0"
_PER_CENT_FROM = cases((f"AND({_IS_RAISED},N([@level])*[@u_c]<>0)", "MAX(ABS([@level]),100*N([@s0])/[@u_c])"))

_LOW_ROWS = 'SUMPRODUCT(([subject]=SUBSTITUTE([@subject],"|relative|","|absolute|"))*([scope]<>""))'
_SCOPE = cases(
    ('OR([@basis=relative],[@ranged]="yes")', BLANK),
    (
        at_most("N([@level])", _LOW_LIMIT),
        text_cases(('[@near]="no"', LOW_RANGE_ONLY), otherwise=LOW_RANGE),
    ),
)

RESULTS = (
    Output(
        "low_limit",
        "U is absolute up to",
        unless_blank("loq_used", cases(("[@basis=relative]", _LOW_LIMIT))),
        unit=IN_UNITS,
        source=blue_book("A6.2"),
        tint="result",
    ),
    Output(
        "low_u",
        "U up to there, derived",
        unless_blank("low_limit", f'IF({_LOW_ROWS}>0,"{_OWN_ROW}",[@low_pct]*[@low_limit]/100)'),
        unit=IN_UNITS,
        source=OUR_READING,
        tint="result",
    ),
    Output(
        "low_pct",
        "U just above there",
        unless_blank("low_limit", _LOW_PCT),
        "percent",
        unit="%",
        source=OUR_READING,
        tint="result",
    ),
    Output(
        "per_cent_from",
        "It falls to column F's at",
        unless_blank("low_limit", _PER_CENT_FROM),
        unit=IN_UNITS,
        source=OUR_READING,
        tint="result",
    ),
)

WORKING = (
    Output("s0", "Spread near zero", unless_blank("U", _S0), symbol="s₀", unit=IN_UNITS, source=OUR_READING),
    Output(
        "s1", "Proportional part", unless_blank("low_limit", _S1), "percent", symbol="s₁", unit="%", source=OUR_READING
    ),
    Output("scope", "An absolute U is for", unless_blank("loq_used", _SCOPE), "word", span=1.3, source=OUR_READING),
)


def _to_three_figures(value: str) -> str:
    return f"ROUND({value},{decimals_for(value, 3)})"


_REACH = cases(
    ('[@scope]<>""', f'", up to "&{_to_three_figures(_LOW_LIMIT)}&" only"'),
    ('AND([@is_ph]="",N([@level])>0)', f'", at about "&{_to_three_figures("[@level]")}'),
)
_FROM = cases(
    ('[@per_cent_from]=""', quoted("at high levels")),
    otherwise=f'"from "&{_to_three_figures("[@per_cent_from]")}&" up"',
)
_ABOVE = cases((_IS_RAISED, f'{_FROM}&"; "&{rounded_text("[@low_pct]", 2)}&" % at "'), otherwise=quoted("above "))
_WHERE = cases(('[@low_limit]<>""', f"{_ABOVE}&{_to_three_figures('[@low_limit]')}"))
_DERIVED = cases(("ISNUMBER([@low_u])", f'"; ±"&{rounded_text("[@low_u]", 2)}&" up to it (derived)"'))
_FORM = cases(
    ("[@basis=absolute]", f'"absolute, in "&IF([@units_used]="","the units of the result",[@units_used])&{_REACH}'),
    ('[@where]=""', quoted("relative, in %")),
    otherwise='"relative, in %, "&[@where]&[@derived]',
)

WORDS = (
    Output("where", "Where the per cent holds", _WHERE, "prose", span=2.2),
    Output("derived", "Below there", _DERIVED, "prose", span=2.2),
)
FORM = Output("form", "Form of the uncertainty", unless_blank("U", _FORM), "prose", span=5.1, source=blue_book("A6.2"))
