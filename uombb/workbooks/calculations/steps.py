"""When to use each route, and which blocks and entries it needs."""

from dataclasses import replace

from uombb.model.definition import ALWAYS, Block, Constant, Input, Item, Sheet, Table
from uombb.model.phrases import all_of, any_of, text_cases
from uombb.workbooks.sources import blue_book

_ADVICE = (
    ("Precision", "matrix control", "A", "A stable control like the samples goes with each batch. Prefer this."),
    ("Precision", "synthetic control", "B, C", "The control is a standard. Sample replicates add the matrix."),
    ("Precision", "unstable control", "C, N", "No control keeps. Use replicates, and batch-to-batch variation."),
    ("Precision", "validation", "N", "The method is new, and has only its validation batches. U is preliminary."),
    ("Bias", "one CRM", "M, D1", "One certified material, near the level of interest, is analysed on different days."),
    ("Bias", "several CRMs", "M, D2", "Two or more certified materials are analysed. Better than one."),
    ("Bias", "recovery", "F, H, K, E", "No certified material suits. Real samples are spiked with a known amount."),
    ("Bias", "proficiency", "G", "Neither suits. It takes [rules.minimum_bias] or more proficiency test results."),
    ("Bias", "none", "", "Only to see the precision alone. The method cannot comply."),
)  # fmt: skip
_COLUMNS = (("of", "For", 1), ("route", "Route", 1), ("blocks", "Blocks", 1), ("when", "Use it when", 8))

ROUTES = Block(
    "route_advice",
    "Which routes to choose",
    (blue_book("A7.2, A7.3"),),
    (
        Table(
            "rows",
            "Which routes to choose",
            len(_ADVICE),
            tuple(
                Constant(key, label, tuple(row[place] for row in _ADVICE), "word", span=span)
                for place, (key, label, span) in enumerate(_COLUMNS)
            ),
            inline=True,
        ),
    ),
)


def _precision(*routes: str) -> str:
    return any_of(*(f"[method.precision_route={route}]" for route in routes))


def _bias(*routes: str) -> str:
    return any_of(*(f"[method.bias_route={route}]" for route in routes))


_FROM_L = any_of(
    all_of(_precision("matrix_control"), "[A.source=L]"),
    all_of(_precision("synthetic_control"), "[B.source=L]"),
    all_of(_bias("one_crm"), "[D1.source=L]"),
)
_NEEDS_BATCHES = any_of(_precision("validation"), '[precision.batch_from]="block N"')
_NEEDS_LOQ = 'AND([method.parameter]<>"",[regulation.loq_of]<>"none")'

# For each block: when it is needed, and when it is of use although it is not needed.
_WHEN = {
    "method": (ALWAYS, ""),
    "A": (_precision("matrix_control"), ""),
    "B": (_precision("synthetic_control"), ""),
    "C": ('[precision.uses_c]="yes"', _precision("synthetic_control")),
    "precision": (_precision("unstable_control"), ALWAYS),
    "M": (_bias("one_crm", "several_crms"), ""),
    "D1": (_bias("one_crm"), ""),
    "D2": (_bias("several_crms"), ""),
    "F": (_bias("recovery"), ""),
    "H": (_bias("recovery"), ""),
    "J": ("", _bias("recovery")),
    "K": (_bias("recovery"), ""),
    "E": (_bias("recovery"), ""),
    "G": (_bias("proficiency"), ALWAYS),
    "N": (any_of(_NEEDS_BATCHES, _NEEDS_LOQ), ALWAYS),
    "L": (_FROM_L, ALWAYS),
}
_BEGIN = {
    "N": text_cases(
        (_NEEDS_BATCHES, "Begin with 'Batches at the level of interest'."),
        otherwise="For the LoQ, fill in 'Batches of a blank or low sample', or their summary.",
    )
}
_SPECIFICATION = ("analytical_system", "calculation", "valid_range", "matrix_interference")
_ASKED_FOR = {
    **{f"method.{key}": ALWAYS for key in ("determinand", "basis", "precision_route", "bias_route", "stage")},
    **{f"method.{key}": ALWAYS for key in _SPECIFICATION},
    "method.parameter": '[method.target_pct]&[method.target]=""',
    "method.units": '[method.parameter]=""',
    "method.representative": all_of("[method.stage=established]", _precision("matrix_control")),
}
# The report has the budget and u_b. Block L prints as its list and its chart.
_NOT_PRINTED = ("budget", "bias", "bias_summary", "L", "Q", "rules", "limits", "units", "terms")


def with_steps(*sheets: Sheet) -> tuple[Sheet, ...]:
    """Return the sheets, with each block and single input saying when it is needed."""
    return tuple(replace(sheet, blocks=tuple(map(_as_step, sheet.blocks))) for sheet in sheets)


def _as_step(block: Block) -> Block:
    def asked_for(item: Item) -> Item:
        if isinstance(item, Input):
            return replace(item, needed=_ASKED_FOR.get(f"{block.key}.{item.key}", item.needed))
        return item

    needed, optional = _WHEN.get(block.key, (block.needed, block.optional))
    begin = _BEGIN.get(block.key, block.begin)
    items, printed = tuple(map(asked_for, block.items)), block.printed and block.key not in _NOT_PRINTED
    return replace(block, items=items, needed=needed, optional=optional, printed=printed, begin=begin)
