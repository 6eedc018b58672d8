"""What the guidelines ask of an estimate, and what an assessor should look at."""

from uombb.model.definition import NOT_APPLICABLE, Block, Check, Note, Output
from uombb.model.phrases import all_of, any_of, at_most, cases, quoted, text_cases, verdict
from uombb.workbooks.findings import few_exclusions, figure, review, sentence
from uombb.workbooks.opening import met_or_incomplete, stated
from uombb.workbooks.ospar.common import above_zero, expanded_at, jamp
from uombb.workbooks.status import problems

_BLOCKS = ("control", "low_control", "duplicates", "crm", "pt", "v", "d", "samples")
_LISTS = {"control": "results", "low_control": "results", "duplicates": "pairs", "crm": "results", "pt": "results"}
_ENOUGH_RESULTS, _GREATEST_V_PCT, _GREATEST_MISS = 6, 50, 2

_V_CHANGED, _D_CHANGED = '[v.borrowed_pct]&[v.raised_pct]<>""', '[d.borrowed]&[d.raised]<>""'
_V_UNEXPLAINED = f"AND({_V_CHANGED},NOT({stated('v.reason')}))"
_D_UNEXPLAINED = f"AND({_D_CHANGED},NOT({stated('d.reason')}))"
_OWN_V = 'AND(ISNUMBER([v.own]),[v.borrowed_pct]="")'
_OWN_D = 'AND(ISNUMBER([d.own]),[d.borrowed]="")'
_V_ABOVE_0 = above_zero("N([v.used])")
_EACH_V_VARIES = f"IF({_OWN_V},{above_zero('MIN([v.estimates.value])')},TRUE)"
_EACH_D_VARIES = f"IF({_OWN_D},{above_zero('MIN([d.estimates.value])/[method.lod]')},TRUE)"
_MISSES = "[duplicates.pairs.miss],[crm.results.miss],[pt.results.miss]"
_WORST_MISS = cases(
    (f"AND(COUNT({_MISSES})>0,COUNT([d.used],[v.used])=2)", f"MAX({_MISSES})/({expanded_at('[method.high]')})")
)

_DECIDING = (
    Check(
        "entries",
        "Every entry can be read, and is possible",
        met_or_incomplete("[problems]=0"),
        jamp("11 to 27"),
        "Correct the entries that each block's status names.",
        found=cases(("[problems]>0", sentence("Entries to correct: {}.", "[problems]"))),
    ),
    Check(
        "described",
        "The determinand, its units and its LoD are stated",
        met_or_incomplete(f"AND({stated('method.determinand', 'method.units')},ISNUMBER([method.lod]))"),
        jamp("6, 29"),
        "Fill in the method's details.",
        found=text_cases(
            (f"NOT({stated('method.determinand')})", "The determinand is not named."),
            (f"NOT({stated('method.units')})", "The units are not stated."),
            ("NOT(ISNUMBER([method.lod]))", "The limit of detection is not given."),
        ),
    ),
    Check(
        "components",
        "Both d and v are known, and v is above 0",
        met_or_incomplete(all_of("ISNUMBER([d.used])", _V_ABOVE_0)),
        jamp("9"),
        "Enter quality control results, unrounded, or borrow the missing value from a like determinand.",
        found=cases(
            ('[v.used]=""', quoted("There is no v yet.")),
            (
                f"NOT({_V_ABOVE_0})",
                sentence("v is 0: no result behind it differs from its pair or its reference (n = {}).", "[n_v]"),
            ),
            ('[d.used]=""', quoted("There is no d yet.")),
        ),
    ),
    Check(
        "reasons",
        "Whatever is borrowed or raised has its reason",
        verdict(f"NOT(OR({_V_UNEXPLAINED},{_D_UNEXPLAINED},[samples.unexplained]>0))"),
        jamp("26, 27"),
        "Give the reason in block F, G or H.",
        found=cases(
            (_V_UNEXPLAINED, quoted("Block F changes v with no reason.")),
            (_D_UNEXPLAINED, quoted("Block G changes d with no reason.")),
            (
                "[samples.unexplained]>0",
                sentence("Rows of block H raised with no reason: {}.", "[samples.unexplained]"),
            ),
        ),
    ),
)


def _not_lowered(block: str) -> str:
    return f"IF(AND(ISNUMBER([{block}.own]),N([{block}.used])>0),{at_most(f'[{block}.own]', f'[{block}.used]')},TRUE)"


_REVIEWS = (
    review(
        "enough",
        f"v rests on at least {_ENOUGH_RESULTS} results",
        applies=_OWN_V,
        holds=f"[n_v]>={_ENOUGH_RESULTS}",
        found=sentence(f"v rests on {{}} of the {_ENOUGH_RESULTS} or more results that it should have.", "[n_v]"),
        advice="The guidelines set no minimum, but so few give v poorly. Add results, or raise v with a reason.",
    ),
    review(
        "varied",
        "No estimate that is merged into v or d is 0",
        applies=any_of(_OWN_V, _OWN_D),
        holds='[zero]=""',
        found=cases(
            (
                '[zero]<>""',
                sentence("One of the estimates that block {} merges is 0, and pulls the result down.", "[zero]"),
            )
        ),
        advice="An estimate of 0 pulls the merged value down. Enter results unrounded, never 0 for 'below the LoD'.",
        source=jamp("18, 21"),
    ),
    review(
        "charts",
        "Each control chart is at a level where it counts",
        applies='AND([method.high]<>"",COUNT([control.level],[low_control.level])>0)',
        holds="[control.unused]+[low_control.unused]=0",
        found=sentence(
            "Control results that are at the wrong level to be used: {} in block A, and {} in block B.",
            "[control.unused]",
            "[low_control.unused]",
        ),
        advice="Block A takes a material above 3 × LoD, and block B one under 2 × LoD. Check the block, the certified "
        "value and the LoD.",
        source=jamp("11, 20"),
    ),
    review(
        "left_out",
        f"Rows too low to be used agree within {_GREATEST_MISS} × U",
        applies="ISNUMBER([worst_miss])",
        holds=at_most("[worst_miss]", str(_GREATEST_MISS)),
        found=sentence(
            "Of the rows in blocks C to E that are too low to be used, the worst is out by {} × U.",
            figure("[worst_miss]"),
        ),
        advice="That row is not part of U, and contradicts it. Find the cause, or raise d with a reason.",
        source=jamp("22, 23"),
    ),
    review(
        "plausible_v",
        f"No estimate of v is over {_GREATEST_V_PCT} %",
        applies=_OWN_V,
        holds=at_most("MAX([v.estimates.value])", str(_GREATEST_V_PCT)),
        found=sentence("The largest estimate of v, in block F, is {} %.", figure("MAX([v.estimates.value])")),
        advice="Look for a slip in the units or in one row. Results with a clear bias should not be reported.",
        source=jamp("27"),
    ),
    review(
        "plausible_d",
        "No estimate of d is over the LoD",
        applies=_OWN_D,
        holds=at_most("MAX([d.estimates.value])", "[method.lod]"),
        found=sentence(
            "The largest estimate of d, in block G, is {} × LoD; a third is usual.",
            figure("MAX([d.estimates.value])/[method.lod]", 2),
        ),
        advice="The low results vary more than the LoD allows. Check them, and the LoD.",
        source=jamp("19"),
    ),
    review(
        "not_lowered",
        "No borrowed value is below the determinand's own",
        applies="COUNT([v.borrowed_pct],[d.borrowed])>0",
        holds=all_of(_not_lowered("v"), _not_lowered("d")),
        found=cases(
            (
                f"NOT({_not_lowered('v')})",
                sentence("The borrowed v is {} % of the determinand's own.", figure("100*[v.used]/[v.own]", 0)),
            ),
            (
                f"NOT({_not_lowered('d')})",
                sentence("The borrowed d is {} % of the determinand's own.", figure("100*[d.used]/[d.own]", 0)),
            ),
        ),
        advice="Borrow a value only where the determinand lacks its own, and round upwards in doubt.",
        source=jamp("25, 27"),
    ),
    few_exclusions({block: f"COUNT([{block}.{table}.read])" for block, table in _LISTS.items()}),
)

_ALL_FOUR = Check(
    "all_four",
    "v merges all four kinds of quality control",
    cases(
        ("ISNUMBER([v.borrowed_pct])", quoted(NOT_APPLICABLE)),
        otherwise=verdict("COUNT([v.estimates.value])=4", known="ISNUMBER([v.own])"),
    ),
    jamp("7"),
    "Enter each kind that you have. Without certified materials or proficiency tests, v may leave out the bias.",
    advisory=True,
    found=cases(
        (_OWN_V, sentence("v merges {} of the 4.", "COUNT([v.estimates.value])")),
        ('[v.used]=""', quoted("There is no v yet.")),
    ),
)

CHECKS = (*_DECIDING, *_REVIEWS, _ALL_FOUR)

CHECKLIST = Block(
    "checks",
    "Checks",
    (jamp("6 to 29"),),
    (
        *CHECKS,
        Note("Working", "subheading"),
        problems("[method.invalid]", "[curve.invalid]", *(f"[{block}.problems]" for block in _BLOCKS)),
        Output("n_v", "Results or pairs behind v", "SUM([v.estimates.n])", "count"),
        Output(
            "zero",
            "Block with an estimate of 0",
            text_cases((f"NOT({_EACH_V_VARIES})", "F"), (f"NOT({_EACH_D_VARIES})", "G")),
            "word",
        ),
        Output("worst_miss", "Worst unused row ÷ U at 3 × LoD", _WORST_MISS, "percent"),
    ),
    note="The guidelines set no target for U: the best estimate is a realistic one. The limits for review are uombb's.",
)
