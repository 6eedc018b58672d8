"""Block N: a validation in batches, by one-way analysis of variance, and the limit of quantification."""

from uombb.model.definition import Block, Column, Input, Note, Output, Table
from uombb.model.phrases import BLANK, at_most, cases, if_numbers, quoted, text_cases, yes_no
from uombb.workbooks.arithmetic import per_cent
from uombb.workbooks.calculations.common import CORRECT, UNITS
from uombb.workbooks.calculations.replicates import (
    REPLICATE_KEYS,
    df_within,
    grand_mean,
    replicate_inputs,
    replicate_statistics,
)
from uombb.workbooks.rows import faults_in
from uombb.workbooks.sources import OUR_CHECK, OUR_READING, blue_book
from uombb.workbooks.status import COMPLETE, NOT_USED, problems, status

MOST_BATCHES = 30
_LIMITS = blue_book("A16")


def _batches(key: str, title: str, average: str) -> Table:
    columns: tuple[Column, ...] = (
        *replicate_inputs(UNITS),
        *replicate_statistics(UNITS, excludable=False),
        Output("between", "Sum of squares between", if_numbers("[@size]", then=f"[@size]*([@mean]-[{average}])^2")),
    )
    return Table(key, title, MOST_BATCHES, columns, shorthand=REPLICATE_KEYS)


def _satterthwaite(sd: str, share_of_m0: str) -> str:
    return f"{sd}^4/(([m1]/[n0])^2/([count]-1)+({share_of_m0}*[m0]/[n0])^2/[df_w])"


_USABLE = f"AND([count]>1,{faults_in('batches.size')}=0)"
_EQUAL_MEANS = "MAX([batches.mean])=MIN([batches.mean])"
_WHOLE_DF = "INT(ROUND([df_t],9))"

_ANALYSIS = (
    Output("count", "Batches", "COUNT([batches.size])", "count", symbol="p"),
    Output("values", "Results", "SUM([batches.size])", "count", symbol="N"),
    Output("average", "Mean", grand_mean("batches"), symbol="mean", unit=UNITS),
    Output("df_w", "Degrees of freedom within batches", df_within("batches"), "count", symbol="ν_w"),
    Output(
        "n0",
        "Effective results in a batch",
        cases((_USABLE, "([values]-SUMSQ([batches.size])/[values])/([count]-1)")),
        symbol="n0",
    ),
    Output("m0", "Mean square within batches", if_numbers("[n0]", then="SUM([batches.squares])/[df_w]"), symbol="M0"),
    Output(
        "m1",
        "Mean square between batches",
        if_numbers("[n0]", then=f"IF({_EQUAL_MEANS},0,SUM([batches.between])/([count]-1))"),
        symbol="M1",
    ),
    Output("s_w", "Within-batch standard deviation", if_numbers("[m0]", then="SQRT([m0])"), symbol="s_w", unit=UNITS),
    Output(
        "s_b",
        "Between-batch standard deviation",
        if_numbers("[m0]", then="IF([m1]=0,0,IF(ROUND([m0]/[m1],9)<1,SQRT(([m1]-[m0])/[n0]),0))"),
        symbol="s_b",
        unit=UNITS,
    ),
    Output(
        "s_t",
        "Total standard deviation",
        if_numbers("[m0]", then="SQRT([m0]+[s_b]^2)"),
        symbol="s_t",
        unit=UNITS,
        prominent=True,
    ),
    Output(
        "s_b_pct",
        "Between-batch, relative",
        per_cent("[s_b]", "[average]"),
        "percent",
        symbol="s_b",
        unit="%",
    ),
    Output("s_t_pct", "Total, relative", per_cent("[s_t]", "[average]"), "percent", symbol="s_t", unit="%"),
    Output(
        "df_b",
        "Degrees of freedom of s_b",
        cases(("N([s_b])>0", _satterthwaite("[s_b]", "1"))),
        "percent",
        symbol="ν_b",
        source=OUR_READING,
    ),
    Output(
        "df_t",
        "Degrees of freedom of s_t",
        cases(
            ('[m0]=""', BLANK),
            ("[m1]=0", "[df_w]"),
            (at_most("[m0]", "[m1]"), _satterthwaite("[s_t]", "([n0]-1)")),
            otherwise="[df_w]",
        ),
        "percent",
        symbol="ν_t",
        source=OUR_READING,
    ),
    Output(
        "f",
        "Variance ratio to the target",
        if_numbers("[s_t]", "[target_sd]", then="([s_t]/[target_sd])^2"),
        symbol="F",
    ),
    Output("f_critical", "Its critical value at 95 %", if_numbers("[f]", then=f"CHIINV(0.05,{_WHOLE_DF})/{_WHOLE_DF}")),
    Output(
        "exceeds",
        "s_t significantly exceeds its target",
        if_numbers("[f]", then=yes_no("[f]>[f_critical]")),
        "word",
    ),
)

_LOW_FAULTS = faults_in("low_batches.size")
_GIVEN_TWICE = 'AND([low_count]>0,[loq_sd]&[loq_df]<>"")'
_LOW_PROBLEMS = f'{_LOW_FAULTS}+IF(OR([loq_sd]="invalid",[loq_df]="invalid",{_GIVEN_TWICE}),1,0)'
_LOW_N0 = "(SUM([low_batches.size])-SUMSQ([low_batches.size])/SUM([low_batches.size]))/([low_count]-1)"
_LOW_LEVEL = (
    Output("low_count", "Batches", "COUNT([low_batches.size])", "count", symbol="p"),
    Output("low_problems", "Low-level entries to correct", _LOW_PROBLEMS, "count", source=OUR_CHECK),
    Output("low_average", "Mean", grand_mean("low_batches"), symbol="mean", unit=UNITS, source=_LIMITS),
    Output(
        "low_zeros",
        "Results that are 0",
        "+".join(f"COUNTIF([low_batches.{key}],0)" for key in REPLICATE_KEYS),
        "count",
        source=blue_book("A10"),
    ),
    Output(
        "low_df",
        "Degrees of freedom",
        cases(("[low_count]>0", df_within("low_batches")), otherwise="N([loq_df])"),
        "count",
        symbol="ν_w",
        source=blue_book("A10"),
    ),
    Output(
        "low_s_w",
        "Within-batch standard deviation",
        cases(
            ("[low_problems]>0", BLANK),
            ("[low_count]>0", "SQRT(SUM([low_batches.squares])/[low_df])"),
            otherwise="[loq_sd]",
        ),
        symbol="s_w",
        unit=UNITS,
        source=blue_book("A10"),
    ),
    Output(
        "low_m1",
        "Mean square between batches",
        cases(
            ("OR([low_problems]>0,[low_count]<2)", BLANK),
            ("MAX([low_batches.mean])=MIN([low_batches.mean])", "0"),
            otherwise="SUM([low_batches.between])/([low_count]-1)",
        ),
        symbol="M1",
        source=OUR_READING,
    ),
    Output(
        "low_sd",
        "Total standard deviation, for U at low levels",
        cases(
            ("SUM([low_s_w],[low_m1])=0", BLANK),
            ('[low_m1]=""', "[low_s_w]"),
            otherwise=f"SQRT([low_s_w]^2+MAX(0,[low_m1]-[low_s_w]^2)/({_LOW_N0}))",
        ),
        symbol="s0",
        unit=UNITS,
        source=OUR_READING,
    ),
    Output(
        "lod",
        "Limit of detection",
        cases(("N([low_s_w])>0", "[rules.lod_factor]*[low_s_w]")),
        symbol="LoD",
        unit=UNITS,
        source=_LIMITS,
    ),
    Output(
        "loq",
        "Limit of quantification",
        cases(
            ('OR([low_problems]>0,[lowest_measurable]="invalid")', BLANK),
            (
                "N([low_s_w])+N([lowest_measurable])>0",
                "MAX([rules.loq_factor]*N([low_s_w]),[lowest_measurable])",
            ),
        ),
        symbol="LoQ",
        unit=UNITS,
        source=_LIMITS,
        prominent=True,
    ),
    Output(
        "loq_factor",
        "Multiple of s_w that gave it",
        cases(("N([loq])>N([lowest_measurable])", "[rules.loq_factor]")),
        "exact",
        source=blue_book("A11"),
    ),
)

N = Block(
    "N",
    "Validation summary and limit of quantification",
    (blue_book("A5, A7.2c"), blue_book("A10, A16")),
    (
        _batches("batches", "Batches at the level of interest", "average"),
        _batches("low_batches", "Batches of a blank or low sample", "low_average"),
        Input(
            "loq_sd",
            "Or the low level's summary: s_w",
            symbol="s_w",
            unit=UNITS,
            above=0,
            prompt="The within-batch standard deviation of a blank or low sample, in place of its batches.",
        ),
        Input(
            "loq_df",
            "Its degrees of freedom",
            "count",
            symbol="ν_w",
            minimum=1,
            prompt="The results less the batches: 11 for eleven batches of duplicates.",
        ),
        Input("target_sd", "Target for s_t", unit=UNITS, above=0, prompt="Optional: s_t is tested against it."),
        Input(
            "lowest_measurable",
            "Lowest measurable value",
            unit=UNITS,
            above=0,
            prompt="Only where replicates cannot differ, as in a simple titration. The LoQ is never below it.",
        ),
        Note("At the level of interest", "subheading"),
        *_ANALYSIS,
        Note("At the low level", "subheading"),
        *_LOW_LEVEL,
        problems("[invalid]", faults_in("batches.size"), _LOW_FAULTS, f"IF({_GIVEN_TWICE},1,0)"),
        Output(
            "low_status",
            "The low level",
            text_cases(
                (_GIVEN_TWICE, "Give the low batches or their summary, not both."),
                ("[low_problems]>0", CORRECT),
                ("COUNT([loq_sd],[loq_df])=1", "The summary needs both s_w and its degrees of freedom."),
                ("ISNUMBER([loq])", COMPLETE),
                ("[low_df]>0", "The low replicates do not differ: use a low standard, or type the lowest value."),
                otherwise="The LoQ needs batches at a low level, or their summary.",
            ),
            "prose",
        ),
        status(
            cases(
                (f"[problems]>IF({_GIVEN_TWICE},1,0)", quoted(CORRECT)),
                ("[count]=1", quoted("Needs at least two batches.")),
                ('AND([count]+[low_df]=0,[loq]="")', quoted(NOT_USED)),
                ('AND([count]>0,[regulation.loq_of]="none",[problems]=0)', quoted(COMPLETE)),
                otherwise="[low_status]",
            )
        ),
    ),
    letter="N",
    tint="precision",
    guide="One row for each batch, with two to five replicates. [rules.minimum_df] degrees of freedom are needed: one "
    "batch of duplicates more than that always gives them. The LoQ is [rules.loq_factor] × s_w of the low level.",
    note="s_b² = (M1 − M0) ÷ n0, or 0 where M1 < M0; s_t² = s_w² + s_b². Degrees of freedom are Satterthwaite's.",
)
