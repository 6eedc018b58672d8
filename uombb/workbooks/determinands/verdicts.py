"""Whether a row is current, whether it meets what is asked of it, and what it still needs."""

from uombb.model.definition import INCOMPLETE, INVALID, MET, NOT_APPLICABLE, NOT_MET, Output
from uombb.model.phrases import FIRST_YEAR, LAST_YEAR, at_most, cases, quoted, text_cases, verdict
from uombb.workbooks.determinands.common import COMPLETE, CURRENT, in_use, unless_blank
from uombb.workbooks.determinands.requirement import of_parameter
from uombb.workbooks.rows import NOT_A_DATE
from uombb.workbooks.sources import LOQ_REGULATION, OUR_READING, blue_book

_ENDED, _NOT_BEGUN = "ended", "not begun"
_DATES = "[@applies_from:applies_to]"
_GREATEST_RANK, _TIE_BREAK = 100_000, 10_000_000


def too_late(cells: str) -> str:
    """How many of these cells hold a number past the last date that is believed."""
    return f'COUNTIF({cells},">="&DATE({LAST_YEAR + 1},1,1))'


def dates_in(cells: str) -> str:
    return f'COUNTIF({cells},">="&DATE({FIRST_YEAR},1,1))-{too_late(cells)}'


_PERIOD = text_cases(
    (f"{dates_in(_DATES)}+COUNTBLANK({_DATES})<2", NOT_A_DATE),
    (f"MIN({_DATES})<INT(N([@applies_from]))", INVALID),
    ('AND([@applies_to]<>"",[@applies_to]<N([laboratory.day]))', _ENDED),
    ("N([@applies_from])>=N([laboratory.day])+1", _NOT_BEGUN),
    otherwise=CURRENT,
)
_SUBJECT = 'LOWER([@period]&"|"&[@basis]&"|"&TRIM([@determinand])&"|"&TRIM([@matrix]))'
_COPIES = "SUMPRODUCT(([subject]=[@subject])*(TRIM([range])=TRIM([@range])))"
_ALLOWED = (
    "AND(ISNUMBER(FIND(LOWER([@precision_route]),[rules.precision_routes])),"
    "ISNUMBER(FIND(LOWER([@bias_route]),[rules.bias_routes])))"
)
_USUAL = "AND(COUNT([@level_of_interest:target])=0,[@k_used]=[rules.coverage_factor])"
_RULES = text_cases(
    (f"OR(NOT({_ALLOWED}),[@k_used]<[rules.coverage_factor])", NOT_MET),
    (f'OR({_USUAL},TRIM([@reason])<>"")', MET),
    otherwise=INCOMPLETE,
)
_FAULT = cases(
    (f'[@usable]<>"{COMPLETE}"', "[@usable]"),
    otherwise=text_cases(
        ('TRIM([@determinand])=""', "Name the determinand"),
        (f'OR([@period]="{NOT_A_DATE}",[@period]="{INVALID}")', "Correct the dates"),
        (f'[@limit_row]="{INVALID}"', "Unknown parameter"),
        (f'[@regime]="{INVALID}"', "Unknown regulations"),
        ('AND([@regime]<>"",[@factor]="")', "Units cannot be converted"),
        ("N([@copies])>1", "Listed more than once"),
    ),
)
_RANK = cases((f'[@period]="{CURRENT}"', f"MIN([@share],{_GREATEST_RANK})-[@#]/{_TIE_BREAK}"))

WORKING = (
    Output("period", "The dates make it", in_use(_PERIOD), "word", source=blue_book("A11")),
    Output("subject", "Subject", unless_blank("U", _SUBJECT), "prose", span=3.5),
    Output(
        "copies",
        "Current rows like it",
        unless_blank("U", cases((f'[@period]="{CURRENT}"', _COPIES))),
        "count",
        source=blue_book("A11"),
    ),
    Output("rules", "Routes and reasons", unless_blank("U", _RULES), "verdict", source=blue_book("A7, A9")),
    Output("fault", "Fault", _FAULT, "word", span=2),
    Output("rank", "Order in the chart", unless_blank("share", _RANK), source=OUR_READING),
)

_COMPARED = cases(
    ("[@target_is]=[@basis]", "100*[@U]/[@target_used]"),
    ('AND([@target_is]="relative",[@level_used]<>"")', "100*(100*[@U]/[@level_used])/[@target_used]"),
    ('AND([@target_is]="absolute",N([@level])<>0)', "100*([@U]*ABS([@level])/100)/[@target_used]"),
)
SHARE = Output(
    "share",
    "U as a share of its target",
    unless_blank("U", _COMPARED),
    "percent",
    unit="%",
    source=OUR_READING,
    tint="result",
)

_LOQ_VERDICT = cases(
    (f'IF([@regime]="",FALSE,{of_parameter("loq_of")}="none")', quoted(NOT_APPLICABLE)),
    ('AND([@pcv]&[@table_level]="",[@level_of_interest]<>"")', quoted(NOT_APPLICABLE)),
    otherwise=verdict(at_most("[@loq_used]", "[@greatest_loq]"), known="COUNT([@loq_used],[@greatest_loq])=2"),
)

AGAINST_TARGETS = (
    Output(
        "u_verdict",
        "Target for U is",
        in_use(verdict(at_most("[@share]", "100"), known="ISNUMBER([@share])")),
        "verdict",
        source=blue_book("A9"),
        span=0.95,
    ),
    Output("loq_verdict", "Limit on LoQ is", in_use(_LOQ_VERDICT), "verdict", source=LOQ_REGULATION, span=1.1),
)


def _any_is(word: str) -> str:
    return ",".join(f'[@{column}]="{word}"' for column in ("u_verdict", "loq_verdict", "rules"))


_OVERALL = text_cases(
    (f'OR([@period]="{_ENDED}",[@period]="{_NOT_BEGUN}")', NOT_APPLICABLE),
    (f"OR({_any_is(NOT_MET)})", NOT_MET),
    (f'OR([@fault]<>"",{_any_is(INCOMPLETE)})', INCOMPLETE),
    otherwise=MET,
)
_NEEDS = cases(
    ('[@fault]<>""', "[@fault]"),
    (f'[@period]<>"{CURRENT}"', '"Nothing: "&[@period]'),
    (f'[@rules]="{NOT_MET}"', quoted("Use an allowed route and k")),
    (f'[@rules]="{INCOMPLETE}"', quoted("Give the reason")),
    ('[@target_is]=""', quoted("Needs one target")),
    ('[@share]=""', quoted("Needs a level")),
    (f'[@loq_verdict]="{INCOMPLETE}"', 'IF([@greatest_loq]="","Needs a level of interest","Needs the LoQ")'),
    (f'[@verdict]="{NOT_MET}"', quoted("Improve the method")),
)

OVERALL = (
    Output("verdict", "The row as a whole", in_use(_OVERALL), "verdict", source=blue_book("A9, A11"), span=1.1),
    Output("needs", "Still to do", in_use(_NEEDS), "prose", span=2.5),
)
