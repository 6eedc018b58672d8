"""What an assessor should look at, and the notes. Neither changes the verdict on compliance."""

from functools import partial

from uombb.model.phrases import at_most
from uombb.workbooks.calculations.evidence import FARTHEST_BIAS_LEVEL
from uombb.workbooks.calculations.rule import OTHERWISE, incomplete, met, not_applicable, not_met, rule, to_review
from uombb.workbooks.opening import stated
from uombb.workbooks.sources import OUR_READING, blue_book

_review = partial(rule, review=True)
_MONTHS = "[rules.longest_period_months]"

_MOST_EXCLUDED_PCT = 10
_TURNED = (
    f'IF([unexcluded.compared]="",FALSE,({at_most("[unexcluded.compared]", "[regulation.target]")})'
    f"<>({at_most('[result.compared]', '[regulation.target]')}))"
)

_DATA = (
    _review(
        "proficiency",
        "Proficiency tests do not contradict the bias",
        blue_book("A7.3c"),
        not_applicable('[evidence.pt_signs]=""'),
        to_review(
            f"AND([evidence.pt_signs]>=2,NOT({at_most('[evidence.pt_u]', '[result.expanded]')}))",
            "The [G.count] proficiency results of block G contradict the bias: by them U is [words.pt_u], not "
            "[words.expanded].",
        ),
        met(OTHERWISE, "By the proficiency results of block G, U is [words.pt_u]."),
        advice="Block P compares the two. Look for a bias that the laboratory's own material does not show.",
    ),
    _review(
        "control_chart",
        "The control chart has no step, and no more signals than chance explains",
        blue_book("A11"),
        not_applicable("[L.count]<2"),
        to_review(
            "[chart.flagged_1]>[evidence.beyond]",
            "In block L, [chart.flagged_1] of [L.count] points are beyond 3 s; chance explains [evidence.beyond].",
        ),
        to_review(
            '[evidence.step]="yes"',
            "The [L.count] results of block L show a step or a drift, of at least "
            "{FIXED(4*[evidence.cusum]/[L.count],1,TRUE)} standard deviations.",
        ),
        to_review(
            "[evidence.signals]>[evidence.signals_allowed]",
            "In block L, [evidence.signals] of [L.count] points break a rule; chance explains "
            "[evidence.signals_allowed].",
        ),
        met(OTHERWISE),
        advice="Look at the control chart. After a significant change, U is to be reviewed on data from since then.",
    ),
    _review(
        "exclusions",
        "Exclusions do not turn the verdict, or take over a tenth of a series",
        blue_book("A7.3"),
        not_applicable("SUM([evidence.series.excluded])=0"),
        to_review(_TURNED, "[words.most_excluded].[words.with_excluded] That turns the verdict on the target."),
        to_review(
            f"ROUND(MAX([evidence.series.share]),9)>{_MOST_EXCLUDED_PCT}",
            "[words.most_excluded], which is over a tenth.[words.with_excluded]",
        ),
        met(OTHERWISE, "[words.most_excluded].[words.with_excluded]"),
        advice="Only an outlier that can be justified may be excluded. Check each reason.",
    ),
    _review(
        "data_age",
        "The data end at most [rules.longest_period_months] months before the estimate applies",
        blue_book("A4"),
        not_applicable("COUNT([evidence.precision_last],[method.applies_from])<2"),
        to_review(
            f"INT([method.applies_from])>EDATE([evidence.precision_last],{_MONTHS})",
            "The precision data end on [words.precision_last], and the estimate applies from [words.applies_from].",
        ),
        met(OTHERWISE),
        advice="U should reflect current performance. Estimate it again from recent data.",
    ),
    _review(
        "bias_age",
        "The bias data end at most [rules.longest_period_months] months before the precision data",
        blue_book("A4, A5"),
        not_applicable("COUNT([evidence.precision_last],[evidence.bias_last])<2"),
        to_review(
            f"[evidence.precision_last]>EDATE([evidence.bias_last],{_MONTHS})",
            "The bias data of block [evidence.series.block#4] end on [words.bias_last], and the precision data on "
            "[words.precision_last].",
        ),
        met(OTHERWISE),
        advice="A validation's bias may serve until there are newer data. Check that it still holds.",
    ),
    _review(
        "bias_level",
        f"The bias was found within {FARTHEST_BIAS_LEVEL} times the level, either way",
        blue_book("A7.1"),
        not_applicable('[evidence.bias_near]=""'),
        to_review(
            "[evidence.bias_near]=0",
            "Block [evidence.series.block#4] finds the bias at about [words.bias_level]; the estimate is at "
            "[words.level].",
        ),
        met(OTHERWISE),
        advice="Bias can change with concentration. Use a material or a spike nearer the level.",
    ),
    _review(
        "control_units",
        "The control's units can be converted to the method's",
        blue_book("A7.1"),
        not_applicable('[evidence.series.block#1]=""'),
        to_review(
            '[unconverted]="yes"',
            "The units of block [evidence.series.block#1] cannot be converted to '[regulation.units]', so its level "
            "is not checked.",
        ),
        met(OTHERWISE),
        advice="Give the control's results as concentrations, or check by hand that it is near the level of interest.",
    ),
    _review(
        "established",
        "An established method rests on at least [rules.minimum_established] control results",
        blue_book("A5, A7.2"),
        not_applicable("NOT([method.stage=established])"),
        to_review(
            "AND([method.precision_route=synthetic_control],[B.count]>0,[B.count]<[rules.minimum_established])",
            "Block B has [B.count] results; an established method usually has [rules.minimum_established].",
        ),
        to_review(
            "[method.precision_route=validation]",
            "The method is established, but its precision is still from the validation in block N.",
        ),
        met("[method.precision_route=synthetic_control]"),
        not_applicable(OTHERWISE),
        advice="Once a method has been in use for some time, take its precision from the control chart.",
    ),
)

_ROUNDING_PCT = 2
_TABLE_LEVEL = "[regulation.table_level]*N([units.factor])"
_SAME_LEVEL = (
    f"IF(N([regulation.table_level])*N([units.factor])=0,FALSE,"
    f"ROUND(100*ABS([regulation.level]/({_TABLE_LEVEL})-1),7)<={_ROUNDING_PCT})"
)
_NAME = "LOWER(TRIM([method.determinand]))"
_IS_THE_SUM = "OR({})".format(
    ",".join(
        (
            f"ISNUMBER(FIND({_NAME},LOWER([method.parameter])))",
            *(f'ISNUMBER(FIND("{word}",{_NAME}))' for word in ("sum", "total", "haa5")),
        )
    )
)
_MOST_COMPOUNDS = 20

_REQUIREMENT = (
    _review(
        "level_of_interest",
        "The level of interest is the regulations' own",
        blue_book("A6.2"),
        not_applicable('OR([regulation.table_level]&[regulation.lowest]="",NOT(ISNUMBER([method.level_of_interest])))'),
        met(_SAME_LEVEL),
        to_review(
            OTHERWISE,
            "The level of interest is typed as [words.interest], in place of the regulations' "
            '{IF([regulation.lowest]="",[regulation.table_level],[regulation.value])} [units.regulated].',
        ),
        advice="Another level must be agreed between the laboratory, its client and the regulator.",
    ),
    _review(
        "other_target",
        "The target is the regulations' own",
        blue_book("A9"),
        not_applicable(
            'OR([method.target_pct]&[method.target]="",COUNT([regulation.legal_target],[regulation.target])<2)'
        ),
        met("ROUND(N([result.target_as_in_law])/[regulation.legal_target],9)=1"),
        to_review(
            OTHERWISE,
            "The target is typed as [words.target], in place of the regulations' [regulation.table_target] "
            '{IF([regulation.lowest]="","%",[units.regulated])}.',
        ),
        advice="Check the reason that is given for it.",
    ),
    _review(
        "low_range_only",
        "The estimate covers the level of interest, and not only the low range",
        blue_book("A6.2"),
        to_review(
            '[result.low_only]="yes"',
            "The estimate is absolute, at [words.level], and holds for the low range only: up to [words.low_limit].",
        ),
        met('[level_near]="yes"'),
        not_applicable(OTHERWISE),
        advice="The parameter needs a second estimate, near its level of interest.",
    ),
    _review(
        "loq_of_a_sum",
        "One compound is not held to the LoQ of a whole sum",
        OUR_READING,
        not_applicable(f'OR([regulation.whole_sum]="",COUNT([N.loq],[regulation.greatest_loq])<2,{_IS_THE_SUM})'),
        met(at_most(f"{_MOST_COMPOUNDS}*[N.loq]", "[regulation.greatest_loq]")),
        to_review(
            OTHERWISE,
            "This compound's LoQ of [words.loq] is held against the [words.greatest_loq] that is allowed for the "
            "whole sum.",
        ),
        advice="The compounds' LoQs add up. Check that together they are within the limit for the sum.",
    ),
)

REVIEWS = (*_DATA, *_REQUIREMENT)

NOTES = (
    rule(
        "marginal",
        "The target lies outside U's 90 % interval",
        OUR_READING,
        to_review('[result.marginal]="yes"', "[result.firmness]"),
        met('[result.marginal]="no"', "[result.firmness]"),
        not_applicable(OTHERWISE, "[result.firmness]"),
        advice="The verdict stands, but another year's data could turn it.",
        review=True,
        advisory=True,
    ),
    rule(
        "basis",
        "The basis suits the level: absolute up to [rules.absolute_up_to_loqs] × LoQ, and relative above",
        blue_book("A6.2"),
        not_applicable('[regulation.is_ph]="yes"'),
        incomplete('[precision.u_rw]=""', "[words.precision_needs]"),
        incomplete('[N.loq]=""', "Block N: [N.low_status]"),
        incomplete('[precision.level]=""', "Type the level of the estimate, above 0, on the start sheet."),
        met(f"([method.basis=absolute])=({at_most('[precision.level]', '[result.low_limit]')})"),
        not_met(
            OTHERWISE, "The basis is [method.basis] at [words.level], and the low range ends at [words.low_limit]."
        ),
        advice="An absolute U says nothing far from its level, and a relative one is too small near the LoQ.",
        advisory=True,
    ),
    rule(
        "pt_use",
        "The use made of proficiency test data is stated, in block P",
        blue_book("A7.3c"),
        met(stated("P.use")),
        incomplete(OTHERWISE, "Block P does not say how proficiency test data are used."),
        advice="Say there how proficiency tests confirm the bias.",
        advisory=True,
    ),
)
