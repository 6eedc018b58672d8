"""Running a data document through the engine, the reference and LibreOffice."""

from dataclasses import dataclass
from functools import cached_property

from uombb import libreoffice
from uombb.accounts import calculated, disagreements, reference
from uombb.cells import Address, CellError
from uombb.document.parse import parse_document
from uombb.issuing import workbook_bytes
from uombb.xlsx.read import read_workbook


@dataclass
class Filling:
    template: object
    inputs: dict

    @classmethod
    def of(cls, document):
        return cls(*parse_document(document, "test"))

    @cached_property
    def values(self):
        return calculated(self.template, self.inputs)

    @cached_property
    def reference(self):
        return reference(self.template, self.inputs)

    def __getitem__(self, key):
        """What the sheet shows in a field, once the reference is seen to agree on every field."""
        assert self.departures(self.values) == []
        return self.template.read(key, self.values)

    def departures(self, values, floor=1e-13):
        return list(disagreements(self.template, values, self.reference, floor=floor))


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
