"""The seven components, each backed out of the series that first contains it."""

from typing import NamedTuple

from uombb.model.definition import Block, Chart, Constant, Note, Output, Series, Table
from uombb.model.phrases import if_numbers, text_cases
from uombb.workbooks.nested.common import sop
from uombb.workbooks.status import status


class _Effect(NamedTuple):
    key: str
    name: str
    series: str
    beneath: tuple[str, ...]
    equation: str


_ANALYSIS = ("IME", "PME", "MIE")
_EFFECTS = (
    _Effect("IME", "Intrinsic measurement", "ICS", (), "A.9"),
    _Effect("SPE", "Spike preparation", "ICV", ("IME",), "A.10"),
    _Effect("PME", "Preparation method", "LCS", ("IME", "SPE"), "A.11"),
    _Effect("MIE", "Matrix interference", "MIS", ("IME", "SPE", "PME"), "A.12"),
    _Effect("SCE", "Sample collection", "FDS", _ANALYSIS, "A.13"),
    _Effect("SLE", "Sample location", "CLS", (*_ANALYSIS, "SCE"), "A.14"),
    _Effect("SSE", "Sampling site", "SFS", (*_ANALYSIS, "SCE", "SLE"), "A.15"),
)


def _backed_out(effect: _Effect) -> Output:
    s, beneath = f"[{effect.series}.s]", [f"[{key}]" for key in effect.beneath]
    known = f"SUMSQ({','.join(beneath)})"
    formula = if_numbers(s, *beneath, then=f"IF({s}^2>{known}*(1+10^-9),SQRT({s}^2-{known}),0)") if beneath else s
    label = f"{effect.name} effect, from {effect.series}"
    return Output(effect.key, label, formula, "percent", symbol=effect.key, unit="%", source=sop("", effect.equation))


def _recovery(effect: _Effect, equation: int) -> Output:
    beneath = [f"[R_{key}]" for key in effect.beneath]
    share = f"[{effect.series}.recovery]" + "".join(f"/({recovery}/100)" for recovery in beneath)
    formula = if_numbers(f"[{effect.series}.s]", *beneath, then=share)
    return Output(
        f"R_{effect.key}",
        f"{effect.name} recovery",
        formula,
        "percent",
        symbol=f"%R_{effect.key}",
        unit="%",
        source=sop("", f"A.{equation}"),
    )


def _bias(effect: _Effect, equation: int) -> Output:
    formula = if_numbers(f"[R_{effect.key}]", then=f"[R_{effect.key}]-100")
    return Output(
        f"B_{effect.key}",
        f"{effect.name} bias",
        formula,
        "percent",
        symbol=f"%B_{effect.key}",
        unit="%",
        source=sop("", f"A.{equation}"),
    )


COMPONENTS = Block(
    "components",
    "Components",
    (sop("A.2.6 to A.2.22"),),
    (
        Note("Relative standard uncertainty", "subheading"),
        *map(_backed_out, _EFFECTS),
        Note("Recovery", "subheading"),
        *(_recovery(effect, equation) for equation, effect in enumerate(_EFFECTS[:4], 16)),
        Note("Systematic error", "subheading"),
        *(_bias(effect, equation) for equation, effect in enumerate(_EFFECTS[:4], 20)),
        status(
            text_cases(
                ('[MIE]=""', "Needs ICS, ICV, LCS and MIS, on the sheet 'laboratory QC'."),
                ('AND([SCE]="",[CLS.count]+[SFS.count]>0)', "SLE and SSE need the field-split duplicates, FDS."),
                ('AND([SLE]="",[SFS.count]>0)', "SSE needs the co-located duplicates, CLS."),
                otherwise="Complete for the series entered.",
            )
        ),
    ),
    note="A component is 0 where its series varies no more than the components beneath it. It is blank where its "
    "series, or one beneath it, is missing.",
    tint="result",
)

PARTITION = Block(
    "partition",
    "Partitioning of the uncertainty",
    (sop("4.9, appendix C"),),
    (
        Chart(
            "Components of the uncertainty",
            "column",
            "",
            "Relative standard uncertainty, %",
            (Series("Component", "partition.bars.symbol", "partition.bars.u"),),
            rows=13,
        ),
        Table(
            "bars",
            "Bars of the chart",
            len(_EFFECTS),
            (
                Constant("symbol", "Component", tuple(effect.key for effect in _EFFECTS), "word"),
                Constant("name", "Effect", tuple(effect.name for effect in _EFFECTS), "word", span=4),
                Output("u", "u_r", tuple(f"[components.{effect.key}]" for effect in _EFFECTS), "percent", unit="%"),
                Constant("in_u", "Part of U", tuple("yes" if e.key in _ANALYSIS else "no" for e in _EFFECTS), "word"),
            ),
            inline=True,
        ),
    ),
    tint="result",
)
