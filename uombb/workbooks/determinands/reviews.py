"""What a row's own figures give an assessor to review. Each is 1 or 0, as in the calculations workbook."""

from uombb.model.definition import Output, Source
from uombb.model.phrases import any_of, at_most, cases
from uombb.workbooks.determinands.common import LOW_RANGE_ONLY, unless_blank
from uombb.workbooks.determinands.requirement import of_parameter
from uombb.workbooks.sources import OUR_READING, blue_book

_ROUNDING_PCT = 2
"""A level this close to the law's is the law's, rounded: 11.3 mg/l as N for nitrate."""
_MOST_COMPOUNDS = 20

_ANOTHER_LEVEL = cases(
    ('[@level_of_interest]=""', "FALSE"),
    ("ISNUMBER([@table_level])", f"ROUND(100*ABS([@level_of_interest]/[@table_level]-1),7)>{_ROUNDING_PCT}"),
    otherwise='[@ranged]="yes"',
)
_ANOTHER_TARGET = cases(
    ("COUNT([@target_used],[@table_target])<2", "FALSE"), otherwise="ROUND(N([@target_as_in_law])/[@table_target],9)<>1"
)
_NAME = "LOWER(TRIM([@determinand]))"
_IS_THE_SUM = any_of(
    f"ISNUMBER(FIND({_NAME},LOWER([@parameter])))",
    *(f'ISNUMBER(FIND("{word}",{_NAME}))' for word in ("sum", "total", "haa5")),
)
_TAKES_A_SUMS_LOQ = cases(
    ("COUNT([@loq_used],[@greatest_loq])<2", "FALSE"),
    (f'OR({of_parameter("whole_sum")}="",{_IS_THE_SUM})', "FALSE"),
    otherwise=f"NOT({at_most(f'{_MOST_COMPOUNDS}*[@loq_used]', '[@greatest_loq]')})",
)


def _marked(key: str, label: str, holds: str, source: Source) -> Output:
    return Output(key, f"To review: {label}", unless_blank("U", f"IF({holds},1,0)"), "count", source=source)


WORKING = (
    _marked("another_level", "another level", _ANOTHER_LEVEL, blue_book("A6.2")),
    _marked("another_target", "another target", _ANOTHER_TARGET, blue_book("A9")),
    _marked("low_only", "low range only", f'[@scope]="{LOW_RANGE_ONLY}"', blue_book("A6.2")),
    _marked("loq_of_a_sum", "a whole sum's LoQ", _TAKES_A_SUMS_LOQ, OUR_READING),
)

# A calculations workbook's count includes these.
COUNT = Output(
    "review",
    "To review",
    unless_blank("U", "MAX(N([@to_review]),SUM([@another_level:loq_of_a_sum]))"),
    "count",
    source=OUR_READING,
    span=0.7,
)
