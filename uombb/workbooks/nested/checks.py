"""What the procedure asks of an estimate, and whether the result is reasonable (its 8.6)."""

from uombb.model.definition import NOT_APPLICABLE, Block, Check, Note, Output
from uombb.model.phrases import all_of, at_most, cases, if_numbers, quoted, text_cases, verdict
from uombb.workbooks.findings import few_exclusions, figure, review, sentence
from uombb.workbooks.nested.common import ENOUGH, sop
from uombb.workbooks.nested.field import FIELD
from uombb.workbooks.nested.standards import STANDARDS
from uombb.workbooks.opening import met_or_incomplete, stated
from uombb.workbooks.status import problems

_SERIES = [block.key for block in STANDARDS]
_FIELD_COUNTS = [f"[{block.key}.count]" for block in FIELD]
_HAS_U = "N([routine.u])>0"
_GREATEST_BIAS_PCT, _GREATEST_DEVIATION_PCT, _LEAST_SPREAD_PCT, _SMALL_BIAS_PCT = 50, 75, 0.25, 10
_ALPHA = 0.005


def _each(field: str) -> str:
    return ",".join(f"[{name}.{field}]" for name in _SERIES)


def _figures(field: str) -> list[str]:
    return [figure(f"[{name}.{field}]", 2) for name in _SERIES]


_DECIDING = (
    Check(
        "entries",
        "Every entry can be read, and is possible",
        met_or_incomplete("[problems]=0"),
        sop("5.7 to 5.9"),
        "Correct the entries that each block's status names.",
        found=cases(("[problems]>0", sentence("Entries to correct: {}.", "[problems]"))),
    ),
    Check(
        "described",
        "The determinand, matrix and technology are stated",
        met_or_incomplete(stated("method.determinand", "method.matrix", "method.technology")),
        sop("5.4, 5.9"),
        "Fill in the method's details.",
        found=text_cases(
            *(
                (f"NOT({stated(f'method.{key}')})", f"The {key} is not stated.")
                for key in ("determinand", "matrix", "technology")
            )
        ),
    ),
    *(
        Check(
            name,
            f"{name} has at least {ENOUGH} results",
            verdict(f"[{name}.count]>={ENOUGH}", known=f"AND([{name}.count]>0,[{name}.problems]=0)"),
            sop("5.5, 5.6"),
            f"Enter {ENOUGH} or more. With fewer, Student's t is larger and the components are poorly known.",
            found=sentence(f"Block {name} has {{}} of the {ENOUGH} results that it needs.", f"[{name}.count]"),
        )
        for name in _SERIES
    ),
    Check(
        "spread",
        "The results vary, so that U is above 0",
        verdict("[routine.u]>0", known="ISNUMBER([routine.u])"),
        sop("4.1"),
        "Fill in all four series, with their results unrounded.",
        # While it waits for a series it says what that series' check says, so that the two make one finding.
        found=cases(*((f'[{name}.s]=""', f"[{name}_found]") for name in _SERIES), ("[routine.u]=0", quoted("U is 0."))),
    ),
)


def _excess(later: str) -> Output:
    """How far the series before this one vary more than it does, as the greatest ratio of F to its critical value."""
    ratios = (
        f"([{name}.s]/[{later}.s])^2/FINV({_ALPHA},[{name}.count]-1,[{later}.count]-1)"
        for name in _SERIES[: _SERIES.index(later)]
    )
    formula = cases((f"AND({_HAS_U},N([{later}.s])>0)", f"MAX({','.join(ratios)})"))
    return Output(f"before_{later}", f"Widest series before {later}: F ÷ its critical value", formula, "percent")


_EXCESSES = tuple(map(_excess, _SERIES[1:]))
_SPREADS = sentence(
    "ICS, ICV, LCS and MIS vary by {}, {}, {} and {} %, and should rise but for chance.", *_figures("s")
)

_REVIEWS = (
    review(
        "spike",
        "Backing out the spike leaves most of the spread of MIS",
        applies="N([MIS.s])*N([routine.k])>0",
        holds="ROUND([routine.u]/[MIS.s],9)>=IF([components.PME]+[components.MIE]=0,0.8,0.6)",
        found=sentence(
            "U is {} %; the matrix spikes alone give {} %. ICV varies by {} %, and MIS by {} %{}.",
            figure("[routine.expanded]", 2),
            figure("[routine.k]*[MIS.s]", 2),
            figure("[ICV.s]", 2),
            figure("[MIS.s]", 2),
            text_cases(("ROUND([ICV.s]/[MIS.s],9)>1", ": the series are out of order")),
        ),
        advice="ICV should vary much less than LCS and MIS. Its spread is taken out of U, "
        "which is then too small. Check the ICV results, and that each series is in its own list.",
        source=sop("8.6, A.2.14"),
    ),
    review(
        "order",
        "No series varies clearly more than a later one",
        applies=_HAS_U,
        holds=at_most(f"MAX({','.join(f'[{each.key}]' for each in _EXCESSES)})", "1"),
        found=_SPREADS,
        advice="The series are out of order, beyond chance: each holds every effect of the one before. Look for an "
        "outlier, and check that each series is in its own list.",
        source=sop("8.6, A.2.14"),
    ),
    review(
        "varied",
        f"Every series varies, and MIS by at least {_LEAST_SPREAD_PCT} %",
        applies=_HAS_U,
        holds=all_of(f"MIN({_each('s')})>0", f"ROUND([MIS.s],9)>={_LEAST_SPREAD_PCT}"),
        found=sentence(
            "The narrowest series varies by {} %, and MIS by {} %.",
            figure(f"MIN({_each('s')})", 3),
            figure("[MIS.s]", 3),
        ),
        advice="Enter results unrounded, and deviations in per cent: 2.5, and not 0.025 or 2.5 %.",
        source=sop("5.8, 8.6"),
    ),
    review(
        "deviations",
        "The entries look like deviations, not recoveries",
        applies="ISNUMBER([routine.u])",
        holds=all_of(
            at_most("[worst_bias]", str(_GREATEST_BIAS_PCT)), at_most("[highest]", str(_GREATEST_DEVIATION_PCT))
        ),
        found=sentence(
            "One series is {} % from its reference on average, and one result {} % above it.",
            figure("[worst_bias]"),
            figure("[highest]"),
        ),
        advice="A recovery of 98 % is a deviation of -2 %. Check too the reference values and any unspiked results.",
        source=sop("5.7, 5.8, 8.6"),
    ),
    review(
        "bias",
        f"The bias is within U, or within {_SMALL_BIAS_PCT} %",
        applies="ISNUMBER([routine.expanded])",
        holds=at_most("ABS([routine.bias])", f"MAX([routine.expanded],{_SMALL_BIAS_PCT})"),
        found=sentence(
            "The bias is {} %, and is no part of U, which is {} %.",
            figure("[routine.bias]"),
            figure("[routine.expanded]"),
        ),
        advice="U leaves out the bias, so most intervals would miss the true value. Find its cause, or correct for it.",
        source=sop("5.10, 8.6"),
    ),
    few_exclusions({name: f"[{name}.count]" for name in _SERIES}),
)

_FIELD_SERIES = Check(
    "field",
    f"Each field series that is used has at least {ENOUGH}",
    cases(
        ("+".join(_FIELD_COUNTS) + "=0", quoted(NOT_APPLICABLE)),
        otherwise=verdict(all_of(*(f"OR({n}=0,{n}>={ENOUGH})" for n in _FIELD_COUNTS))),
    ),
    sop("A.2.4"),
    "Gather more field samples. They do not change U.",
    advisory=True,
    found=cases(("+".join(_FIELD_COUNTS) + ">0", sentence("FDS has {}, CLS {} and SFS {}.", *_FIELD_COUNTS))),
)

CHECKS = (*_DECIDING, *_REVIEWS, _FIELD_SERIES)

CHECKLIST = Block(
    "checks",
    "Checks",
    (sop("5.4 to 5.9, 8.6"),),
    (
        *CHECKS,
        Note("Working", "subheading"),
        problems(
            "[method.invalid]", *(f"[{block.key}.problems]" for block in (*STANDARDS, *FIELD)), "[budget.problems]"
        ),
        *_EXCESSES,
        Output(
            "worst_bias",
            "Largest mean deviation, without its sign",
            if_numbers("[routine.u]", then=f"MAX(MAX({_each('bias')}),-MIN({_each('bias')}))"),
            "percent",
            unit="%",
        ),
        Output(
            "highest",
            "Highest single deviation",
            if_numbers("[routine.u]", then=f"MAX({_each('results.used')})"),
            "percent",
            unit="%",
        ),
    ),
    note="The procedure asks whether the result is reasonable, and sets no limits: those for review are uombb's.",
)
