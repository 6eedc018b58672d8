"""The columns of the methods table. They come from the template's inputs, so a new input is a new column."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from uombb.model.definition import Input
from uombb.model.template import Template
from uombb.tabular.text import name_key
from uombb.workbooks.calculations.common import UNITS

MATERIALS, ROUNDS = "M.materials", "G.rounds"
CERTIFICATE = ("certified", "half_width", "divisor")
METHOD_BLOCKS = ("method", "precision", "N", "E", "H", "K", "G", "P")
"""The blocks whose single inputs describe the method, and not a year's results."""

STILL_NEEDED = "still_needed"

_SELECTORS = {
    "determinand": "Its name in the export. For several: a suite, names with ; between them, or * for all.",
    "suite": "Optional: the suite that it belongs to. A row with that name as its determinand then serves it too.",
    "control": "Only where a determinand has several controls, and the row is for one of them.",
    "material": "The CRM that the certificate is for, as the export names it. Put 'control' if the control is the CRM.",
    "lot": "The lot that the certificate is for. Each lot has its own row.",
}
_KEYS = {
    "P.use": "pt_use",
    "P.compare_with": "pt_compare_with",
    "G.pooled": "pt_pooled",
    **{f"{MATERIALS}.{key}": key for key in CERTIFICATE},
    **{f"{ROUNDS}.{key}": f"pt_{key}" for key in ("sr_pct", "participants", "consensus", "u_assigned")},
}
_OTHER_HEADINGS = {
    "determinand": ("analyte", "determinands"),
    "material": ("CRM", "reference material"),
    "lot": ("lot number", "CRM lot"),
    "units": ("unit",),
    "half_width": ("±", "+/-", "certificate ±", "certified uncertainty"),
    "pt_participants": ("participants",),
    "pt_consensus": ("consensus",),
    "pt_u_assigned": ("u_assigned",),
    "pt_pooled": ("pooled",),
    "pt_compare_with": ("compare_with",),
}


class Column(NamedTuple):
    """`field` is the input that it fills, or "" if it says whom a row is for. An amount is in the method's units."""

    key: str
    field: str
    item: Input
    is_amount: bool = False

    @property
    def is_per_cent(self) -> bool:
        return self.key.endswith("_pct")


@lru_cache(maxsize=8)
def columns_of(template: Template) -> Mapping[str, Column]:
    """Return the table's columns by their keys, in the order in which they are written."""
    return {column.key: column for column in _columns(template)}


def _columns(template: Template) -> Iterator[Column]:
    for key, prompt in _SELECTORS.items():
        yield Column(key, "", Input(key, key.capitalize(), "text", prompt=prompt))
    inputs = template.layout.inputs
    fields = [f"{MATERIALS}.{key}" for key in CERTIFICATE]
    for block in METHOD_BLOCKS:
        fields += [key for key, at in inputs.items() if at.block == block and (at.index is None or key in _KEYS)]
    for field in fields:
        if (item := inputs[field].input) and field != "method.determinand":
            if field.startswith(f"{ROUNDS}."):
                prompt = f"For proficiency rounds that do not have their own. {item.prompt}"
                item = replace(item, label=f"Proficiency: {item.label}", prompt=prompt)
            yield Column(_KEYS.get(field, item.key), field, item, item.unit == UNITS)


@lru_cache(maxsize=8)
def headings_of(template: Template) -> Mapping[str, Column]:
    """Return the columns by each heading that means one, as `heading_key` spells it."""
    columns = columns_of(template)
    others = {heading: columns[key] for key, headings in _OTHER_HEADINGS.items() for heading in headings}
    labels = {column.item.label: column for column in columns.values()}
    return {heading_key(heading): column for heading, column in {**others, **labels, **columns}.items()}


def heading_key(heading: str) -> str:
    """Return what the spellings of one heading share: `Target (%)` is `target_pct`."""
    return name_key(heading).replace("%", "pct") or heading
