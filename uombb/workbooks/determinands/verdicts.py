"""Whether a row is current, whether it meets what is asked of it, and what it still needs."""

from uombb.model.definition import INCOMPLETE, INVALID, MET, NOT_APPLICABLE, NOT_MET, Output
from uombb.model.phrases import FIRST_YEAR, LAST_YEAR, at_most, cases, is_date, quoted, text_cases, verdict, yes_no
from uombb.workbooks.determinands.common import (
    COMPLETE,
    CURRENT,
    HAS_ERROR,
    LOW_RANGE_ONLY,
    NOT_CHECKED,
    in_use,
    unless_blank,
)
from uombb.workbooks.determinands.requirement import of_parameter
from uombb.workbooks.rows import NOT_A_DATE
from uombb.workbooks.sources import LOQ_REGULATION, OUR_READING, blue_book

_ENDED, _NOT_BEGUN = "ended", "not begun"
_DATES = "[@applies_from:applies_to]"
_GREATEST_RANK, _TIE_BREAK = 100_000, 10_000_000
_LOW_ONLY = f'[@scope]="{LOW_RANGE_ONLY}"'
_DATES_BELIEVED = f'COUNTIF({_DATES},">="&DATE({FIRST_YEAR},1,1))-COUNTIF({_DATES},">="&DATE({LAST_YEAR + 1},1,1))'

_PERIOD = text_cases(
    (f"{_DATES_BELIEVED}+COUNTBLANK({_DATES})<2", NOT_A_DATE),
    (f"MIN({_DATES})<INT(N([@applies_from]))", INVALID),
    ('AND([@applies_to]<>"",[@applies_to]<N([laboratory.day]))', _ENDED),
    ("N([@applies_from])>=N([laboratory.day])+1", _NOT_BEGUN),
    otherwise=CURRENT,
)
_SUBJECT = 'LOWER([@period]&"|"&[@basis]&"|"&TRIM([@determinand])&"|"&TRIM([@matrix]))'
_COPIES = "SUMPRODUCT(([subject]=[@subject])*([range_words]=[@range_words]))"

_ALLOWED = (
    "AND(ISNUMBER(FIND(LOWER([@precision_route]),[rules.precision_routes])),"
    "ISNUMBER(FIND(LOWER([@bias_route]),[rules.bias_routes])))"
)
_BREACH = text_cases(
    ('OR([@allowed]="no",[@k_used]<[rules.coverage_factor])', "Use an allowed route and k"),
    ('AND([@is_ph]="yes",[@basis=relative])', "Use an absolute basis"),
    (_LOW_ONLY, ""),
    (
        f'IF([@target_as_in_law]="",FALSE,NOT({at_most("[@target_as_in_law]", "[@loosest_target]")}))',
        "Use a target that the law allows",
    ),
    # A calculations workbook judges the level by its data, which say more than the level alone.
    (f'AND([@near]="no",[@data]="{NOT_CHECKED}")', "Estimate at the level of interest"),
)
_USUAL = "AND(COUNT([@level_of_interest:target])=0,[@k_used]=[rules.coverage_factor])"
_LACKS_LEVEL = 'AND(COUNT([@loosest_target],[@target_used])=2,[@target_as_in_law]="",[@level]="")'
_RULES = text_cases(
    ('[@breach]<>""', NOT_MET),
    (f'AND(OR({_USUAL},TRIM([@reason])<>""),NOT({_LACKS_LEVEL}))', MET),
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
        (f'[@data]="{INVALID}"', "Paste the bias row again"),
        ("N([@copies])>1", "Listed more than once"),
    ),
)
_RANK = cases((f'[@period]="{CURRENT}"', f"MIN([@share],{_GREATEST_RANK})-[@#]/{_TIE_BREAK}"))

WORKING = (
    Output("starts", "First day", in_use(cases((is_date("[@applies_from]"), "INT([@applies_from])"))), "date"),
    Output("period", "The dates make it", in_use(_PERIOD), "word", source=blue_book("A11")),
    Output("subject", "Subject", unless_blank("U", _SUBJECT), "prose", span=3.5),
    Output("range_words", "Its range", unless_blank("U", "TRIM([@range])"), "prose", span=1.2),
    Output(
        "copies",
        "Current rows like it",
        unless_blank("U", cases((f'[@period]="{CURRENT}"', _COPIES))),
        "count",
        source=blue_book("A11"),
    ),
    Output("allowed", "Routes are allowed", unless_blank("U", yes_no(_ALLOWED)), "word", source=blue_book("A7")),
    Output("breach", "Rule that it breaks", unless_blank("U", _BREACH), "word", span=2.7),
    Output("rules", "Rules and reasons", unless_blank("U", _RULES), "verdict", source=blue_book("A6.2, A7, A9")),
    Output("fault", "Fault", _FAULT, "word", span=2.3),
    Output("rank", "Order in the chart", unless_blank("share", _RANK), source=OUR_READING),
)

# Between the bases, U is turned at the level of the estimate, so that the basis never turns a verdict.
_COMPARED = cases(
    (f'OR({_LOW_ONLY},[@target_is]="")', '""'),
    ("[@target_is]=[@basis]", "100*[@U]/[@target_used]"),
    ("N([@level])=0", '""'),
    ("[@basis=absolute]", "100*(100*[@U]/ABS([@level]))/[@target_used]"),
    otherwise="100*([@U]*ABS([@level])/100)/[@target_used]",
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

_U_VERDICT = cases(
    (_LOW_ONLY, quoted(NOT_APPLICABLE)), otherwise=verdict(at_most("[@share]", "100"), known="ISNUMBER([@share])")
)
_DATA = text_cases(
    ("[@source_verdict=not_met]", NOT_MET),
    ('IF(ISNUMBER([@to_review]),[@to_review]<0,[@to_review]<>"")', INVALID),
    ("[@source_verdict=met]", MET),
    ("[@source_verdict=incomplete]", INCOMPLETE),
    ('[@source_verdict]=""', NOT_CHECKED),
    otherwise=INVALID,
)


def _is(column: str, *words: str) -> str:
    return ",".join(f'[@{column}]="{word}"' for word in words)


_PASSES = (
    f'AND([@fault]="",{_is("rules", MET)},OR({_is("u_verdict", MET, NOT_APPLICABLE)}),'
    f"OR({_is('loq_verdict', MET, NOT_APPLICABLE)}),OR({_is('data', MET, NOT_CHECKED)}))"
)
_OVERALL = text_cases(
    (f"OR({_is('period', _ENDED, _NOT_BEGUN)})", NOT_APPLICABLE),
    (f"OR({','.join(_is(column, NOT_MET) for column in ('u_verdict', 'loq_verdict', 'rules', 'data'))})", NOT_MET),
    (_PASSES, MET),
    otherwise=INCOMPLETE,
)
_LACKS = text_cases(
    (f'AND({_is("u_verdict", INCOMPLETE)},[@target_is]="")', "Needs one target"),
    (f"OR({_is('u_verdict', INCOMPLETE)},{_LACKS_LEVEL})", "Needs a level"),
    (_is("rules", INCOMPLETE), "Give the reason"),
    (f'AND({_is("loq_verdict", INCOMPLETE)},[@greatest_loq]="")', "Needs a level of interest"),
    (_is("loq_verdict", INCOMPLETE), "Needs the LoQ"),
    (_is("data", INCOMPLETE), "Complete its workbook"),
)
_NEEDS = cases(
    ('[@fault]<>""', "[@fault]"),
    (f'[@period]<>"{CURRENT}"', '"Nothing: "&[@period]'),
    ('[@breach]<>""', "[@breach]"),
    (f"OR({_is('u_verdict', NOT_MET)},{_is('loq_verdict', NOT_MET)})", quoted("Improve the method")),
    (_is("data", NOT_MET), quoted("Meet its workbook's checks")),
    otherwise="[@lacks]",
)

PRINTED = (
    Output("u_verdict", "Target for U is", in_use(_U_VERDICT), "verdict", source=blue_book("A9"), span=1.1),
    Output("loq_verdict", "Limit on LoQ is", in_use(_LOQ_VERDICT), "verdict", source=LOQ_REGULATION, span=1.1),
    Output("data", "Its data are", in_use(_DATA), "verdict", source=blue_book("A4 to A10"), span=1.05),
    Output(
        "verdict",
        "The row as a whole",
        cases((HAS_ERROR, quoted(INCOMPLETE)), otherwise=in_use(_OVERALL)),
        "verdict",
        source=blue_book("A9, A11"),
        span=1.1,
    ),
)
LACKS = Output("lacks", "What it lacks", unless_blank("U", _LACKS), "prose", span=2)
NEEDS = Output("needs", "Still to do", unless_blank("verdict", _NEEDS), "prose", span=2.7)
