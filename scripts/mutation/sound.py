"""Sound workbooks, written again as other programs write them. None may raise an error."""

import random
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from scripts.support import rewrite
from uombb.catalogue.kinds import KINDS, template_for
from uombb.common.cells import Value
from uombb.generation.filling import workbook_bytes
from uombb.model.entries import fault_in
from uombb.model.template import Inputs, Template
from uombb.verification.effects.trials import generated_inputs
from uombb.verification.workbook import verify_workbook

REWRITINGS: dict[str, Callable[[bytes], bytes]] = {
    "As written": bytes,
    "Saved by openpyxl": rewrite.through_openpyxl,
    "As Excel writes it": rewrite.as_excel,
    "As Google Sheets writes it": rewrite.as_google,
    "Strict OOXML": rewrite.as_strict,
    "1904 dates": rewrite.as_1904,
    ".xlsm without macros": partial(rewrite.as_xlsm, macros=False),
}
_DOUBTS = ("C", "S21", "D502", "D503", "D504", "D508", "D510", "D511", "D512", "D513", "D518", "W607", "W608", "W609")
"""Warnings and notes that would also be false alarms."""

BY_LIBREOFFICE = "Recalculated and saved by LibreOffice"


class Alarm(NamedTuple):
    """The errors on one copy, which should be none."""

    form: str
    workbook: str
    errors: tuple[str, ...]


def random_filling(template: Template, seed: int) -> Inputs:
    """Invented entries in every block, at a magnitude from 1e-6 to 1e6."""
    if template.layout.kind == "calculations" and seed % 3:
        inputs: Inputs = import_module("tests.workbooks.calculations.fillings").random_inputs(template, seed)
        return inputs
    chance = random.Random(seed)
    scale = 10.0 ** chance.choice((-6, -3, 0, 3, 6))

    def scaled(key: str, value: Value) -> Value:
        item = template.layout.inputs[key].input
        if item is None or item.type != "number" or not isinstance(value, float) or item.unit == "%":
            return value
        return value if fault_in(item, template, value * scale) else value * scale

    return {
        key: [scaled(key, value) for value in entry] if isinstance(entry, list) else scaled(key, entry)
        for key, entry in generated_inputs(template, seed, chance.randint(3, 40)).items()
    }


def write_fillings(folder: Path, count: int, seed: int) -> Iterator[Path]:
    """`count` random fillings of each kind."""
    for kind in KINDS:
        for number in range(seed, seed + count):
            path = folder / f"random-{kind}-{number}.xlsx"
            path.write_bytes(workbook_bytes(template_for(kind), random_filling(template_for(kind), number)))
            yield path


def try_form(work: tuple[str, Path]) -> Alarm:
    """A form that is not among the rewritings is that of the file as it stands."""
    form, path = work
    verification = verify_workbook(REWRITINGS.get(form, bytes)(path.read_bytes()), path.name)
    alarms = (each for each in verification.findings if each.is_fault or each.code.startswith(_DOUBTS))
    errors = (f"{each.code} {each.sheet}!{each.cell} {each.message}" for each in alarms)
    return Alarm(form, path.name, tuple(errors))
