"""The Blue Book's rules, which decide compliance. A rule that lacks its data is incomplete, never met."""

from uombb.model.phrases import at_most
from uombb.workbooks.calculations.common import near
from uombb.workbooks.calculations.rule import OTHERWISE, Outcome, incomplete, met, not_applicable, not_met, rule
from uombb.workbooks.opening import stated
from uombb.workbooks.sources import LOQ_REGULATION, blue_book

# Outcomes that several rules share, so that those which wait for one entry say the same thing.
_NO_PRECISION = incomplete('[precision.u_rw]=""', "[words.precision_needs]")
_NO_BIAS = incomplete('[bias.u_b]=""', "[words.bias_needs]")
_NO_STAGE = incomplete('[evidence.needed]=""', "Choose the stage of the method on the start sheet.")
_NO_LOQ = incomplete('[N.loq]=""', "Block N: [N.low_status]")
_HAS_NO_LOQ = not_applicable('[regulation.loq_of]="none"')
_LOW_ONLY = not_applicable(
    '[result.low_only]="yes"', "The estimate is for the low range only, up to [words.low_limit]."
)

_SPECIFICATION = {
    "determinand": "determinand",
    "analytical_system": "analytical system",
    "calculation": "calculation",
    "valid_range": "valid range",
    "matrix_interference": "matrix interference",
}
_UNSTATED = "&".join(f'IF({stated(f"method.{key}")},"",", {name}")' for key, name in _SPECIFICATION.items())


def _route_outcomes(route: str, needs: str) -> tuple[Outcome, ...]:
    return (
        incomplete(f'OR([method.{route}]="",[method.{route}]="invalid")', needs),
        met(f"ISNUMBER(FIND(LOWER([method.{route}]),[rules.{route}s]))"),
        not_met(OTHERWISE, f"The route is '[method.{route}]'; those allowed are: [rules.{route}s]."),
    )


_METHOD = (
    rule(
        "entries",
        "Every entry can be read",
        blue_book("A12"),
        met("[problems]=0"),
        incomplete(OTHERWISE, "Entries to correct: [problems], in [problems_in]."),
        advice="Correct the entries that the workbook marks as invalid, part-filled or not a number.",
    ),
    rule(
        "specified",
        "The method is specified: determinand, system, calculation, range and interference",
        blue_book("A6.1"),
        met(stated(*(f"method.{key}" for key in _SPECIFICATION))),
        incomplete(OTHERWISE, f"Not stated: {{MID({_UNSTATED},3,99)}}."),
        advice="Complete the specification on the start sheet.",
    ),
)

_ESTABLISHED_MATRIX = "AND([method.stage=established],[method.precision_route=matrix_control])"
_ON_SEVERAL_OCCASIONS = (
    'IF([evidence.batches]="",OR(SUM([evidence.series.undated#2],[evidence.series.undated#3])>0,[C.first]<>[C.last]),'
    "[evidence.batches]>1)"
)
_FEWEST_DF = (
    "Block [words.fewest_df_in] has {INT(ROUND([precision.fewest_df],9))} degrees of freedom; [rules.minimum_df] are "
    "needed."
)

_PRECISION = (
    rule(
        "precision_route",
        "A precision route of this revision is used",
        blue_book("A7.2"),
        *_route_outcomes("precision_route", "[words.precision_needs]"),
        advice="Choose a precision route that the revision allows.",
    ),
    rule(
        "precision_values",
        "Each precision estimate has enough values for its route and the stage of the method",
        blue_book("A7.2"),
        _NO_PRECISION,
        not_met(
            "[evidence.fewest]<MAX([rules.minimum_new],[evidence.needed])",
            '[words.precision_series]; {IF([method.stage=established],"an established","this")} method needs '
            "{MAX([rules.minimum_new],[evidence.needed])}.",
        ),
        _NO_STAGE,
        incomplete(
            f"AND({_ESTABLISHED_MATRIX},[A.batches]<[evidence.needed])",
            "[words.precision_series]; an established method needs [evidence.needed] batches. Results of one day count "
            "as one batch unless each names its own.",
        ),
        met(OTHERWISE, "[words.precision_series]; [evidence.needed] are needed."),
        advice="Gather the number of results that the stage of the method needs.",
    ),
    rule(
        "varied",
        "The precision results differ, and are not all from one batch",
        blue_book("A7.1, A7.2"),
        _NO_PRECISION,
        incomplete("[precision.u_rw]=0", "The precision results are all alike, so u_Rw is 0."),
        met(_ON_SEVERAL_OCCASIONS),
        incomplete(OTHERWISE, "The precision results are all from one batch or one day."),
        advice="Use results from different batches, recorded with enough digits to differ.",
    ),
    rule(
        "representative",
        "An established method's data cover all instruments and all analysts",
        blue_book("A7.2a"),
        _NO_STAGE,
        not_applicable("NOT([method.stage=established])"),
        met("[method.representative=yes]"),
        not_met("[method.representative=no]", "The start sheet says that the data do not cover them all."),
        incomplete("[method.precision_route=matrix_control]", "The start sheet does not confirm that they do."),
        not_applicable(OTHERWISE),
        advice="Use results from every instrument and analyst, and confirm that on the start sheet.",
    ),
    rule(
        "judgement",
        "A judged variation between batches has its reason",
        blue_book("A7.2c"),
        not_applicable('[precision.batch_from]<>"judgement"'),
        met(stated("precision.between_batch_reason")),
        incomplete(OTHERWISE, "The variation between batches is typed as a judgement, with no reason."),
        advice="Give the reason beside the judgement, or clear it and use block N.",
    ),
    rule(
        "precision_df",
        "Each series behind u_Rw has at least [rules.minimum_df] degrees of freedom",
        blue_book("A5, A10"),
        _NO_PRECISION,
        met("ROUND([precision.fewest_df],9)>=[rules.minimum_df]", _FEWEST_DF),
        not_met(OTHERWISE, _FEWEST_DF),
        advice="Gather more results. A list has one degree of freedom fewer than its results, and each pair of "
        "duplicates has one.",
    ),
)

_BIAS = (
    rule(
        "bias_route",
        "A bias route of this revision is used",
        blue_book("A7.3"),
        *_route_outcomes("bias_route", "[words.bias_needs]"),
        advice="Estimate the bias from reference materials, recovery tests or proficiency tests.",
    ),
    rule(
        "bias_values",
        "There are enough bias results: on different days, and on two or more CRMs for 'several'",
        blue_book("A7.3"),
        not_applicable("[method.bias_route=none]"),
        not_met(
            "AND([method.bias_route=several_crms],[D2.count]=1)", "Block D2 has one material; 'several' needs two."
        ),
        _NO_BIAS,
        incomplete('[bias.results]=""', "Block D2 does not give the number of results on each material."),
        met("[bias.results]>=[rules.minimum_bias]", "[words.bias_series]; [rules.minimum_bias] are needed."),
        not_met(OTHERWISE, "[words.bias_series]; [rules.minimum_bias] are needed."),
        advice="Gather more bias results, on different days. With a single reference material, use the route for one "
        "CRM.",
    ),
    rule(
        "uncorrected",
        "Results are not corrected for recovery",
        blue_book("A7.3"),
        met('OR([E.corrected_for_recovery=no],[rules.recovery_correction_allowed]="yes")'),
        not_met("[E.corrected_for_recovery=yes]", "Block E says that results are corrected for recovery."),
        incomplete(OTHERWISE, "Block E: choose yes or no."),
        advice="Report compliance results without correcting them, and estimate the bias from 100 % recovery.",
    ),
    rule(
        "period",
        "Each series spans at most [rules.longest_period_months] months, proficiency tests excepted",
        blue_book("A4"),
        not_met(
            'COUNTIF([evidence.series.period],"not met")>0',
            "The data of block [words.period_in] run from [words.period_from] to [words.period_to], which is over "
            "[rules.longest_period_months] months.",
        ),
        _NO_PRECISION,
        _NO_BIAS,
        incomplete(
            "AND(COUNT([method.data_from],[method.data_to])=2,INT(N([method.data_from]))>N([method.data_to]))",
            "The period on the start sheet ends before it begins.",
        ),
        met(
            'COUNTIF([evidence.series.period],"met")=COUNT([evidence.series.undated])',
            "The precision data end on [words.precision_last].",
        ),
        incomplete(OTHERWISE, "Block [words.period_in] has data with no date, and the start sheet gives no period."),
        advice="Use recent results only. Date each one, or give their period on the start sheet.",
    ),
)

_NO_INTEREST = incomplete(
    'AND([regulation.level]="",COUNT([regulation.lowest],[units.factor])<2)', "[regulation.status]"
)
_OUTSIDE = "; it must be [words.wanted]."

_LEVEL = (
    rule(
        "level",
        "The precision data are within [rules.level_tolerance_pct] % of the level of interest; for pH, in its range",
        blue_book("A6.2"),
        _LOW_ONLY,
        not_met('[data_near]="no"', f"The mean of block [words.data_in] is [words.data_level]{_OUTSIDE}"),
        not_met('[batches_near]="no"', f"The mean of block N is [words.batch_level]{_OUTSIDE}"),
        not_met('[level_near]="no"', f"The level of the estimate is [words.level]{_OUTSIDE}"),
        _NO_INTEREST,
        _NO_PRECISION,
        incomplete('[level_near]=""', "Type the level of the estimate, above 0, on the start sheet."),
        met('OR([data_near]="yes",[unconverted]="yes")', "The estimate is at [words.level], [words.wanted]."),
        incomplete(OTHERWISE, "Ready ranges do not show their level. Enter the replicate results in block C."),
        advice="Make the estimate from data near the regulatory value, or type an agreed level of interest. A typed "
        "level of the estimate cannot stand in for the data.",
    ),
    rule(
        "typed_level",
        "A typed level is close to the mean of the precision data",
        blue_book("A6.2"),
        not_applicable("COUNT([method.level],[precision.data_level])<2"),
        met(f"IF([method.level]=0,FALSE,{near('[precision.data_level]', '[method.level]')})"),
        incomplete(
            OTHERWISE, "The level is typed as [words.level]; the mean of block [words.data_in] is [words.data_level]."
        ),
        advice="The estimate holds where its data are. Clear the typed level, or use data from near it.",
    ),
    rule(
        "ph_basis",
        "The uncertainty of pH is absolute",
        blue_book("A6.2"),
        not_applicable('[regulation.is_ph]="no"'),
        met("[method.basis=absolute]"),
        not_met("[method.basis=relative]", "The basis is relative, but U for pH is given in pH units."),
        incomplete(OTHERWISE, "[words.precision_needs]"),
        advice="Choose the absolute basis.",
    ),
)

_TYPED = '[method.target_pct]&[method.target]<>""'
_NO_TARGET = incomplete('[regulation.target]=""', "[regulation.status]")

_TARGET = (
    rule(
        "reasons",
        "Another level, target or coverage factor has its reason",
        blue_book("A6.2, A9"),
        incomplete(
            f'AND([method.level_of_interest]&{_TYPED},TRIM([method.target_reason])="")',
            "A level of interest or a target is typed, with no reason.",
        ),
        met('OR([method.k]=[rules.coverage_factor],TRIM([method.k_reason])<>"")'),
        incomplete(OTHERWISE, "k is not [rules.coverage_factor], and has no reason."),
        advice="Give the reason on the start sheet.",
    ),
    rule(
        "coverage",
        "The coverage factor is at least [rules.coverage_factor]",
        blue_book("A9"),
        incomplete("NOT(ISNUMBER([method.k]))", "Correct k or the further components."),
        met("[method.k]>=[rules.coverage_factor]"),
        not_met(OTHERWISE, "k is {ROUND([method.k],3)}; it must be at least [rules.coverage_factor]."),
        advice="The targets are for about 95 % confidence, so a smaller factor cannot meet them.",
    ),
    rule(
        "typed_target",
        "A typed target is no looser than the regulations allow",
        blue_book("A9"),
        not_applicable(f'OR(NOT({_TYPED}),[regulation.loosest_target]="",[result.low_only]="yes")'),
        _NO_TARGET,
        incomplete('[result.target_as_in_law]=""', "[words.u_needs]"),
        met(at_most("[result.target_as_in_law]", "[regulation.loosest_target]")),
        not_met(
            OTHERWISE,
            "The typed target is [words.typed_target]; the regulations allow at most "
            "{ROUND([regulation.loosest_target],6)} [words.legal_units].",
        ),
        advice="Clear the typed target. No agreement can loosen the regulations' own.",
    ),
    rule(
        "target",
        "U is within its target",
        blue_book("A7.3, A9"),
        _LOW_ONLY,
        _NO_TARGET,
        incomplete('[result.compared]=""', "[words.u_needs]"),
        met(
            at_most("[result.compared]", "[regulation.target]"), "U is [words.compared]; its target is [words.target]."
        ),
        not_met(OTHERWISE, "U is [words.compared], which is over its target of [words.target]."),
        advice="A method that misses its target is not to be used for compliance. The budget shows what to improve.",
    ),
)

_LOW_DF = "Block N's low level has [N.low_df] degrees of freedom; [rules.minimum_df] are needed."
_LOW_RESULTS = "SUM([N.low_batches.size])"

_LOQ = (
    rule(
        "loq_df",
        "The LoQ has at least [rules.minimum_df] degrees of freedom, unless replicates cannot differ",
        blue_book("A10"),
        _HAS_NO_LOQ,
        _NO_LOQ,
        met("N([N.low_s_w])=0", "No low replicates differ, so the LoQ is the lowest measurable value."),
        incomplete("[N.low_df]=0", "Block N: [N.low_status]"),
        met("[N.low_df]>=[rules.minimum_df]", _LOW_DF),
        not_met(OTHERWISE, _LOW_DF),
        advice="Enter more batches of a blank or a low sample in block N. The lowest measurable value serves only "
        "where replicates cannot differ.",
    ),
    rule(
        "low_results",
        "The low results are not mostly zero",
        blue_book("A10"),
        _HAS_NO_LOQ,
        _NO_LOQ,
        not_applicable("OR([N.low_count]=0,N([N.low_s_w])=0)"),
        met(f"2*[N.low_zeros]<={_LOW_RESULTS}"),
        incomplete(OTHERWISE, f"In block N, [N.low_zeros] of the {{{_LOW_RESULTS}}} low results are 0."),
        advice="Blanks that read 0 hide their spread. Use a low standard, or a sample with a low spike.",
    ),
    rule(
        "loq",
        "The LoQ is at most [rules.loq_limit_pct] % of the regulatory value",
        LOQ_REGULATION,
        _HAS_NO_LOQ,
        not_applicable('AND([regulation.value]&[regulation.table_level]="",[method.level_of_interest]<>"")'),
        _NO_LOQ,
        incomplete('[regulation.greatest_loq]=""', "[regulation.status]"),
        met(at_most("[N.loq]", "[regulation.greatest_loq]"), "The LoQ is [words.loq]; it may be [words.greatest_loq]."),
        not_met(OTHERWISE, "The LoQ is [words.loq], which is over the [words.greatest_loq] allowed."),
        advice="A method whose LoQ is too high is not sensitive enough for compliance.",
    ),
)

RULES = (*_METHOD, *_PRECISION, *_BIAS, *_LEVEL, *_TARGET, *_LOQ)
