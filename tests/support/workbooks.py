"""Running a data document through the engine, the reference and LibreOffice."""

from dataclasses import dataclass
from functools import cached_property

import pytest

from uombb.common import libreoffice
from uombb.common.cells import Address, CellError
from uombb.document.parse import parse_document
from uombb.generation.expected_values import disagreements, formula_values, reference_values
from uombb.generation.filling import workbook_bytes
from uombb.xlsx.read.workbook import read_workbook

ACCOUNTS = ["reference", "engine", pytest.param("libreoffice", marks=pytest.mark.libreoffice)]


@dataclass
class Filling:
    """`floor` is the difference between two numbers that is taken for noise."""

    template: object
    inputs: dict
    floor: float = 1e-13

    @classmethod
    def of(cls, document, **options):
        return cls(*parse_document(document, "test"), **options)

    @cached_property
    def values(self):
        return formula_values(self.template, self.inputs)

    @cached_property
    def reference(self):
        return reference_values(self.template, self.inputs)

    def __getitem__(self, key):
        """What the sheet shows in a field, once the reference is seen to agree on every field."""
        assert self.departures(self.values) == []
        return self.template.read(key, self.values)

    def departures(self, values):
        return list(disagreements(self.template, values, self.reference, floor=self.floor))

    def faults(self, values=None):
        """The cells that show an error value or depart from the reference, by default among the engine's."""
        values = self.values if values is None else values
        return error_values(values) + self.departures(values)


def error_values(values):
    return [
        (str(Address(sheet, *position)), value.text)
        for sheet, cells in values.items()
        for position, value in cells.items()
        if isinstance(value, CellError)
    ]


def through_libreoffice(fillings, folder):
    """Each filling's cells, as LibreOffice works them out afresh."""
    paths = [folder / f"filling-{place}.xlsx" for place in range(len(fillings))]
    for path, filling in zip(paths, fillings, strict=True):
        path.write_bytes(workbook_bytes(filling.template, filling.inputs))
    return [
        {name: sheet.grid.values for name, sheet in read_workbook(path).sheets.items()}
        for path in libreoffice.recalculate(paths, folder / "recalculated")
    ]


def faults_in_libreoffice(fillings, folder):
    sheets = zip(fillings, through_libreoffice(fillings, folder), strict=True)
    return [(place, fault) for place, (filling, values) in enumerate(sheets) for fault in filling.faults(values)]


def field_reader(account, fillings, folder):
    """Gives a field of one of the named fillings, as the reference, the engine or LibreOffice has it."""
    if account == "reference":
        return lambda name, key: fillings[name].reference[key]
    cases = list(fillings.values())
    cells = [case.values for case in cases] if account == "engine" else through_libreoffice(cases, folder)
    sheets = dict(zip(fillings, cells, strict=True))
    for name, filling in fillings.items():
        assert filling.faults(sheets[name]) == [], name
    return lambda name, key: fillings[name].template.read(key, sheets[name])
