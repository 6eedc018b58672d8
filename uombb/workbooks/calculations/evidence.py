"""What the checks need to know of the data: each series' size and dates, the levels, and the other evidence."""

from uombb.model.definition import INCOMPLETE, MET, NOT_MET, Block, Constant, Item, Note, Output, Shows, Table
from uombb.model.phrases import BLANK, at_most, cases, if_numbers, quoted, text_cases, yes_no
from uombb.workbooks.arithmetic import root_sum_of_squares
from uombb.workbooks.calculations.common import BASIS_UNITS, TARGET_UNITS, by_bias_route, by_precision_route
from uombb.workbooks.calculations.days import latest
from uombb.workbooks.sources import OUR_READING, blue_book

FARTHEST_BIAS_LEVEL = 10
"""How many times above or below the level of the estimate the bias may be found."""

_USES_C = '[precision.uses_c]="yes"'
_USES_N = 'OR([method.precision_route=validation],[precision.batch_from]="block N")'


def _series_column(key: str, label: str, shows: Shows, field: str, of_n: str, **of_bias: str) -> Output:
    """A figure for each of the four series: `field` of A or B and of C, then N's, then the bias route's."""
    formulas = (
        by_precision_route(matrix_control=f"[A.{field}]", synthetic_control=f"[B.{field}]"),
        cases((_USES_C, f"[C.{field}]")),
        cases((_USES_N, of_n)),
        by_bias_route(one_crm=f"[D1.{field}]", recovery=f"[F.{field}]", **of_bias),
    )
    return Output(key, label, formulas, shows)


_BLOCK = (
    by_precision_route(matrix_control='"A"', synthetic_control='"B"'),
    cases((_USES_C, '"C"')),
    cases((_USES_N, '"N"')),
    by_bias_route(one_crm='"D1"', several_crms='"D2"', recovery='"F"', proficiency='"G"'),
)
_STATED = "[method.data_from],[method.data_to]"


def _end(function: str, dated: str) -> str:
    """A series' first or last day. Results that have no date are taken to span the period that is stated."""
    days = f"{dated},{_STATED}"
    return cases(("N([@undated])=0", dated), (f"COUNT({days})>0", f"INT({function}({days}))"))


_PERIOD = cases(
    ('[@undated]=""', BLANK),
    ('[@first]=""', quoted(INCOMPLETE)),
    ("[@last]>EDATE([@first],[rules.longest_period_months])", quoted(NOT_MET)),
    otherwise=text_cases((f"OR([@undated]=0,COUNT({_STATED})=2)", MET), otherwise=INCOMPLETE),
)

_SERIES = Table(
    "series",
    "The series that the routes use",
    4,
    (
        Constant("name", "Series", ("Control", "Ranges", "Batches", "Bias"), "word"),
        Output("block", "Block", _BLOCK, "word"),
        _series_column(
            "used", "Used", "count", "count", "[N.values]", several_crms="[D2.count]", proficiency="[G.count]"
        ),
        _series_column(
            "excluded", "Excluded", "count", "exclusions", "0", several_crms="0", proficiency="[G.exclusions]"
        ),
        Output(
            "share",
            "Share excluded",
            cases(("N([@excluded])>0", "100*[@excluded]/([@used]+[@excluded])")),
            "percent",
            unit="%",
        ),
        _series_column("undated", "With no date", "count", "undated", "[N.values]", several_crms="[D2.count]"),
        _series_column("earliest", "Earliest date", "date", "first", BLANK),
        _series_column("latest", "Latest date", "date", "last", BLANK),
        Output("first", "Period from", _end("MIN", "[@earliest]"), "date", source=blue_book("A4")),
        Output("last", "Period to", _end("MAX", "[@latest]"), "date", source=blue_book("A4")),
        Output("period", "Its length", _PERIOD, "verdict", source=blue_book("A4")),
    ),
    inline=True,
)


def _of_precision(column: str) -> str:
    return ",".join(f"[series.{column}#{row}]" for row in (1, 2, 3))


# The Blue Book's 22 and 60 are in A7.2a, on the matrix control. A7.2b and c ask for eight at any stage.
_NEEDED = cases(
    ('OR([method.stage]="",[method.stage]="invalid")', BLANK),
    ("AND([method.stage=established],[method.precision_route=matrix_control])", "[rules.minimum_established]"),
    (
        "AND(NOT([method.stage=new]),OR([method.precision_route=matrix_control],[method.precision_route=validation]))",
        "[rules.minimum_ns30]",
    ),
    otherwise="[rules.minimum_new]",
)

_COUNTS_AND_DAYS = (
    Output(
        "fewest",
        "Fewest values of any precision series",
        if_numbers("[precision.u_rw]", then=f"MIN({_of_precision('used')})"),
        "count",
        source=blue_book("A7.2"),
    ),
    Output("needed", "Values needed on this route, at this stage", _NEEDED, "count", source=blue_book("A7.2")),
    Output(
        "batches",
        "Different batches of the control",
        by_precision_route(matrix_control="[A.batches]", synthetic_control="[B.batches]"),
        "count",
        source=blue_book("A7.2a"),
    ),
    Output(
        "precision_last",
        "Last day of the precision data",
        cases((f"COUNT({_of_precision('last')})>0", f"MAX({_of_precision('last')})")),
        "date",
        source=blue_book("A4"),
    ),
    Output(
        "bias_last",
        "Last day of the bias data",
        by_bias_route(proficiency=latest("G.rounds"), otherwise="[series.last#4]"),
        "date",
        source=blue_book("A4"),
    ),
)


def _is_near(value: str) -> str:
    """1 for a value that is not far from the level, and otherwise 0. A float's last digits do not decide."""
    times = f"{FARTHEST_BIAS_LEVEL}.000000005"
    return f"({value}>=[precision.level]/{times})*({value}<=[precision.level]*{times})"


def _has_number(column: str) -> str:
    """Which rows of a calculated column hold a number. Gnumeric's ISNUMBER takes no range; text is above 10^99."""
    return f"([{column}]<10^99)"


def _near_the_level(values: str, used: str) -> str:
    """How many of a column's values are not far from the level, in rows where the column `used` has a number."""
    return f"SUMPRODUCT({_has_number(used)}*{_is_near(f'[{values}]')})"


_CERTIFIED = "[M.materials.value#1]"
_BIAS_LEVELS_NEAR = by_bias_route(
    one_crm=_is_near(_CERTIFIED),
    several_crms=_near_the_level("M.materials.value", "M.materials.value"),
    recovery="[spikes_near]",
    proficiency="[rounds_near]",
)
_WORKED = 'COUNTIF([F.experiments.entry],"worked")'
_BIAS_LEVEL = by_bias_route(
    one_crm=_CERTIFIED,
    several_crms="AVERAGE([M.materials.value])",
    recovery=cases(
        (f"{_WORKED}>0", f'SUMPRODUCT(--([F.experiments.entry]="worked"),[F.experiments.spiked])/{_WORKED}')
    ),
    proficiency=f"SUMPRODUCT(--{_has_number('G.rounds.difference')},[G.rounds.assigned])/[G.count]",
)
_LEVEL_KNOWN = "AND(ISNUMBER([bias_level]),N([precision.level])>0)"

_BIAS_LEVELS = (
    Output(
        "bias_level",
        "Mean level at which the bias was found",
        if_numbers("[bias.u_b]", then=_BIAS_LEVEL),
        unit="=[regulation.units]",
        source=blue_book("A7.1"),
    ),
    Output(
        "spikes_near",
        "Spiked results near the level",
        cases(
            (
                f"AND([method.bias_route=recovery],{_LEVEL_KNOWN})",
                _near_the_level("F.experiments.spiked", "F.experiments.recovery"),
            )
        ),
        "count",
    ),
    Output(
        "rounds_near",
        "Proficiency samples near the level",
        cases(
            (
                f"AND([method.bias_route=proficiency],{_LEVEL_KNOWN})",
                _near_the_level("G.rounds.assigned", "G.rounds.difference"),
            )
        ),
        "count",
    ),
    Output("bias_near", "Materials or samples near the level", cases((_LEVEL_KNOWN, _BIAS_LEVELS_NEAR)), "count"),
)

_U_BY_PROFICIENCY = "[method.k]*" + root_sum_of_squares("[result.u_rw]", "[G.u_b]", "[result.u_further]")
_COMPARABLE = "AND(N([result.expanded])>0,COUNT([result.u_b],[G.u_b])=2,NOT([method.bias_route=proficiency]))"
_SIGNS = (
    'IF([P.t]="",FALSE,[P.t]>TINV(0.01,INT(ROUND([P.t_df],9))))',
    "[G.bias]^2/SUMSQ([result.u_c],[G.u_reference])>FINV(0.002,[G.count],[result.whole_df])",
    f'IF([pt_compared]="",FALSE,NOT({at_most("[pt_compared]", "[regulation.target]")}))',
)

_PROFICIENCY: tuple[Item, ...] = (
    Output("pt_u", "U with the bias from proficiency tests", cases((_COMPARABLE, _U_BY_PROFICIENCY)), unit=BASIS_UNITS),
    Output(
        "pt_compared",
        "The same, as it is compared with the target",
        cases(
            (
                'AND(COUNT([pt_u],[result.compared])=2,[result.low_only]="no")',
                "[result.compared]*[pt_u]/[result.expanded]",
            )
        ),
        unit=TARGET_UNITS,
    ),
    Output(
        "pt_signs",
        "Signs that they contradict the bias, of three",
        if_numbers("[pt_u]", then="+".join(f"IF({sign},1,0)" for sign in _SIGNS)),
        "count",
        source=blue_book("A7.3c"),
    ),
)

_STEP = "MAX(MAX([L.results.cusum]),-MIN([L.results.cusum]))"

_CHART = (
    Output("beyond", "Points beyond 3 s that chance allows", "2+INT([L.count]/50)", "count"),
    Output("signals", "Points flagged by any rule", "+".join(f"[chart.flagged_{n}]" for n in (1, 2, 3, 4)), "count"),
    Output("signals_allowed", "The most that chance allows", "5+INT([L.count]*3/20)", "count"),
    Output("cusum", "Greatest cumulative sum", cases(("N([L.s])>0", _STEP)), "percent", unit="SDs"),
    Output(
        "step",
        "It shows a step or a drift",
        if_numbers("[cusum]", then=yes_no("ROUND([cusum]/MAX(1.95*SQRT([L.count]),[L.count]/8),9)>1")),
        "word",
        source=blue_book("A11"),
    ),
)

EVIDENCE = Block(
    "evidence",
    "Working for the checks",
    (OUR_READING,),
    (
        _SERIES,
        *_COUNTS_AND_DAYS,
        Note(f"Within {FARTHEST_BIAS_LEVEL} times the level, either way", "subheading"),
        *_BIAS_LEVELS,
        Note("Proficiency tests against the laboratory's own bias", "subheading"),
        *_PROFICIENCY,
        Note("The control chart", "subheading"),
        *_CHART,
    ),
    note="The three signs are: the mean differences disagree at 99 % (block P); the proficiency differences exceed "
    "u_c at 99.8 %; and U by proficiency misses the target. A step is a cumulative sum above 1.95 √n, which chance "
    "gives once in a thousand, and above n ÷ 8, which is a step of half a standard deviation.",
)
