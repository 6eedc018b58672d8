"""The figures and phrases that the checks' sentences quote, as text."""

from uombb.model.definition import Block, Output
from uombb.model.phrases import cases, if_numbers, quoted
from uombb.workbooks.calculations.common import by_bias_route
from uombb.workbooks.calculations.rule import day, figures, say
from uombb.workbooks.sources import OUR_READING

_NO_BASIS = (
    "NOT(OR([method.basis=relative],[method.basis=absolute]))",
    quoted("Choose the basis on the start sheet."),
)
_UNITS = "[regulation.units]"
_TARGET_UNITS = "[target_units]"


def _words(key: str, label: str, formula: str) -> Output:
    return Output(key, label, formula, "prose")


def _amount(key: str, label: str, cell: str, units: str = _UNITS) -> Output:
    return _words(key, label, f'TRIM({figures(cell)}&" "&{units})')


def _in_row(column: str, row: str) -> str:
    return f"INDEX([evidence.series.{column}],{row})"


_PRECISION_SERIES = "&".join(
    cases((f'[evidence.series.block#{row}]<>""', say(words)))
    for row, words in enumerate(
        (
            "; block [evidence.series.block#1] has [evidence.series.used#1] results from [evidence.batches] "
            '{IF([evidence.batches]=1,"batch","batches")}',
            "; block C has [C.count] ranges",
            "; block N has [N.values] results from [N.count] batches",
        ),
        1,
    )
)
_BIAS_SERIES = by_bias_route(
    one_crm=say("Block D1 has [D1.count] results, which count as [bias.results] days"),
    several_crms=say("Block D2 has [D2.count] materials, with at least [bias.results] results on each"),
    recovery=say("Block F has [F.count] recoveries"),
    proficiency=say("Block G has [G.count] samples, which count as [bias.results] days"),
)
_FEWEST_DF_IN = cases(
    ('AND([precision.uses_c]="yes",[C.df]=[precision.fewest_df])', '"C"'),
    ('[evidence.series.block#1]=""', '"N"'),
    otherwise="[evidence.series.block#1]",
)
_DATA_IN = cases(
    ("ISNUMBER([precision.control_level])", "[evidence.series.block#1]&[evidence.series.block#3]"),
    ("ISNUMBER([C.average])", '"C"'),
    otherwise='"N"',
)
_PERIOD_ROW = (
    'IFERROR(MATCH("not met",[evidence.series.period],0),IFERROR(MATCH("incomplete",[evidence.series.period],0),1))'
)
_EXCLUDED_ROW = "MATCH(MAX([evidence.series.share]),[evidence.series.share],0)"

WORDS = Block(
    "words",
    "Words for the checks",
    (OUR_READING,),
    (
        _words("precision_needs", "The precision needs", cases(_NO_BASIS, otherwise="[precision.status]")),
        _words("bias_needs", "The bias needs", cases(_NO_BASIS, otherwise="[bias.status]")),
        _words(
            "u_needs",
            "U needs",
            cases(
                ('[precision.u_rw]=""', "[precision_needs]"),
                ('[bias.u_b]=""', "[bias_needs]"),
                ('[result.expanded]=""', quoted("Correct k or the further components.")),
                otherwise=quoted("Type the level of the estimate, above 0, on the start sheet."),
            ),
        ),
        _words("precision_series", "The precision data", f'"B"&MID({_PRECISION_SERIES},4,200)'),
        _words("bias_series", "The bias data", _BIAS_SERIES),
        _words("fewest_df_in", "Fewest degrees of freedom, in block", _FEWEST_DF_IN),
        _words("data_in", "The level of the data is from block", _DATA_IN),
        _words("period_row", "The series whose period is in question", _PERIOD_ROW),
        _words("period_in", "It is in block", _in_row("block", "[period_row]")),
        _words("period_from", "Its first day", day(_in_row("first", "[period_row]"))),
        _words("period_to", "Its last day", day(_in_row("last", "[period_row]"))),
        _words("precision_last", "Last day of the precision data", day("[evidence.precision_last]")),
        _words("bias_last", "Last day of the bias data", day("[evidence.bias_last]")),
        _words("applies_from", "The estimate applies from", day("[method.applies_from]")),
        _amount("level", "Level of the estimate", "[precision.level]"),
        _amount("data_level", "Mean of the precision data", "[precision.data_level]"),
        _amount("batch_level", "Mean of block N", "[N.average]"),
        _amount("bias_level", "Level of the bias data", "[evidence.bias_level]"),
        _amount("interest", "Level of interest", "[regulation.level]"),
        _words(
            "wanted",
            "Where the data should be",
            cases(
                ('[regulation.level]=""', say("from [regulation.lowest] to [regulation.highest]")),
                otherwise=say("within [rules.level_tolerance_pct] % of [interest]"),
            ),
        ),
        _amount("loq", "Limit of quantification", "[N.loq]"),
        _amount("greatest_loq", "Greatest LoQ allowed", "[regulation.greatest_loq]"),
        _amount("low_limit", "Top of the low range", "[result.low_limit]"),
        _words("target_units", "Units of the target", f'IF([regulation.target_is]="absolute",{_UNITS},"%")'),
        _amount("target", "Target", "[regulation.target]", _TARGET_UNITS),
        _amount("compared", "U, as it is compared", "[result.compared]", _TARGET_UNITS),
        _words("legal_units", "Units of the regulations' target", f'IF([regulation.lowest]="","%",{_UNITS})'),
        _amount("typed_target", "The target, on the regulations' basis", "[result.target_as_in_law]", "[legal_units]"),
        _amount("expanded", "U", "[result.expanded]", "[result.units]"),
        _amount("pt_u", "U by proficiency tests", "[evidence.pt_u]", "[result.units]"),
        _amount("unexcluded", "U with the excluded results", "[unexcluded.expanded]", "[result.units]"),
        _words(
            "most_excluded",
            "The series with most excluded",
            cases(
                (
                    "COUNT([evidence.series.share])>0",
                    f'"Block "&{_in_row("block", _EXCLUDED_ROW)}&" excludes "&{_in_row("excluded", _EXCLUDED_ROW)}'
                    f'&" of "&({_in_row("used", _EXCLUDED_ROW)}+{_in_row("excluded", _EXCLUDED_ROW)})&" rows"',
                )
            ),
        ),
        _words(
            "with_excluded",
            "And if they were put back",
            if_numbers(
                "[unexcluded.expanded]",
                then=say(" With nothing excluded, U is [words.unexcluded], not [words.expanded]."),
            ),
        ),
    ),
)
