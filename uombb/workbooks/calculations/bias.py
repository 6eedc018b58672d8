"""The uncertainty from bias by the chosen route, and the bias sheet's summary row."""

from uombb.model.definition import Block, Output
from uombb.model.phrases import cases, if_numbers, quoted
from uombb.workbooks.calculations.common import by_bias_route, summary_row, uncertainty_from_bias
from uombb.workbooks.sources import OUR_READING, blue_book, iso
from uombb.workbooks.status import COMPLETE, status
from uombb.workbooks.terms import BIAS_TERMS

_BLOCKS = {"one_crm": "D1", "several_crms": "D2", "recovery": "E", "proficiency": "G"}


def _from_block(key: str, **others: str) -> str:
    return by_bias_route(**{route: f"[{block}.{key}]" for route, block in _BLOCKS.items()}, **others)


def _if_complete(formula: str) -> str:
    return if_numbers("[bias.u_b]", then=formula)


_RESULTS = by_bias_route(
    one_crm="[D1.days]+[D1.undated]",
    several_crms=cases(("COUNT([D2.materials.size])=[D2.count]", "MIN([D2.materials.size])")),
    recovery="[F.count]",
    proficiency="[G.days]+[G.undated]",
)
_NEEDS = by_bias_route(
    **{route: f'"Block {block}: "&[{block}.status]' for route, block in _BLOCKS.items()},
    otherwise=quoted("Choose a bias route on the start sheet."),
)

BIAS = Block(
    "bias",
    "Uncertainty from method and laboratory bias",
    (blue_book("A7.3"), iso("8.3")),
    (
        uncertainty_from_bias(_from_block("u_b", none=quoted("no bias"))),
        Output(
            "df",
            "Degrees of freedom",
            _if_complete(
                by_bias_route(
                    one_crm="[D1.count]-1",
                    several_crms="[D2.count]",
                    recovery="[F.count]",
                    proficiency="[G.count]",
                )
            ),
            "count",
            symbol="ν_b",
            source=OUR_READING,
        ),
        Output("results", "Results that count towards the minimum", _if_complete(_RESULTS), "count"),
        status(cases(('[u_b]<>""', quoted(COMPLETE)), otherwise=_NEEDS)),
    ),
    tint="bias",
    guide="Taken from the block of the bias route that is chosen on the start sheet.",
    note="Results on one CRM or in proficiency tests count once for each day. Proficiency tests may be of any age.",
)

BIAS_SUMMARY = Block(
    "bias_summary",
    "Bias summary row",
    (blue_book("A12.1"),),
    (
        summary_row(
            BIAS_TERMS,
            bias_route="[method.bias_route]",
            bias=_if_complete(_from_block("bias")),
            u_mean=_if_complete(by_bias_route(one_crm="[D1.u_mean]")),
            u_reference=_if_complete(_from_block("u_reference")),
            df_bias="[bias.df]",
            u_further="[result.u_further]",
            k="[method.k]",
            source_verdict="[answer.compliance]",
            to_review="[answer.to_review]",
            objections="[checks.objections]",
        ),
    ),
    tint="bias",
    guide="Copy this row, and paste it as values into the purple columns of the determinands workbook.",
)
