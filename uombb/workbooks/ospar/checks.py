"""What the guidelines ask of an estimate."""

from uombb.model.definition import NOT_APPLICABLE, Block, Check, Note
from uombb.model.phrases import at_most, cases, quoted, verdict
from uombb.workbooks.opening import met_or_incomplete, stated
from uombb.workbooks.ospar.common import jamp
from uombb.workbooks.status import problems

_BLOCKS = ("control", "low_control", "duplicates", "crm", "pt", "v", "d", "samples")
_V_CHANGED, _D_CHANGED = '[v.borrowed_pct]&[v.raised_pct]<>""', '[d.borrowed]&[d.raised]<>""'
_EXPLAINED = (
    f"AND(OR(NOT({_V_CHANGED}),{stated('v.reason')}),OR(NOT({_D_CHANGED}),{stated('d.reason')}),"
    "[samples.unexplained]=0)"
)


def _not_lowered(block: str) -> str:
    return f"IF(AND(ISNUMBER([{block}.own]),N([{block}.used])>0),{at_most(f'[{block}.own]', f'[{block}.used]')},TRUE)"


CHECKS = (
    Check(
        "entries",
        "Every entry can be read, and is possible",
        verdict("[problems]=0"),
        jamp("11 to 27"),
        "Correct the entries that each block's status names.",
    ),
    Check(
        "described",
        "The determinand, its units and its LoD are stated",
        met_or_incomplete(f"AND({stated('method.determinand', 'method.units')},ISNUMBER([method.lod]))"),
        jamp("6, 29"),
        "Fill in the method's details.",
    ),
    Check(
        "components",
        "Both d and v are known",
        met_or_incomplete("COUNT([d.used],[v.used])=2"),
        jamp("9"),
        "Enter quality control results, or borrow the missing value from a like determinand.",
    ),
    Check(
        "reasons",
        "Whatever is borrowed or raised has its reason",
        verdict(_EXPLAINED),
        jamp("26, 27"),
        "Give the reason in block F, G or H.",
    ),
    Check(
        "all_four",
        "v merges all four kinds of quality control",
        cases(
            ("ISNUMBER([v.borrowed_pct])", quoted(NOT_APPLICABLE)),
            otherwise=verdict("COUNT([v.estimates.value])=4", known="ISNUMBER([v.own])"),
        ),
        jamp("7"),
        "Enter each kind that you have. Without certified materials or proficiency tests, v may leave out the bias.",
        advisory=True,
    ),
    Check(
        "not_lowered",
        "No borrowed value is below the determinand's own",
        cases(
            ("COUNT([v.borrowed_pct],[d.borrowed])=0", quoted(NOT_APPLICABLE)),
            otherwise=verdict(f"AND({_not_lowered('v')},{_not_lowered('d')})"),
        ),
        jamp("25, 27"),
        "Borrow a value only where the determinand lacks its own, and round upwards in doubt.",
        advisory=True,
    ),
)

CHECKLIST = Block(
    "checks",
    "Checks",
    (jamp("6 to 29"),),
    (
        *CHECKS,
        Note("Working", "subheading"),
        problems("[method.invalid]", "[curve.invalid]", *(f"[{block}.problems]" for block in _BLOCKS)),
    ),
    note="The guidelines set no target for U: the best estimate is a realistic one.",
)
