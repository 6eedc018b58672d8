import openpyxl
import pytest
import xlsxwriter

from scripts.render import render
from uombb.common import libreoffice
from uombb.common.errors import UombbError


def doubling(path, number, sheets=1):
    """A workbook that doubles `number`, and has saved the wrong answer."""
    with xlsxwriter.Workbook(path) as book:
        for _ in range(sheets):
            sheet = book.add_worksheet()
            sheet.write("A1", number)
            sheet.write_formula("A2", "=A1*2", None, 999)
    return path


def saved_answer(path):
    return openpyxl.load_workbook(path, data_only=True).active["A2"].value


@pytest.mark.libreoffice
def test_recalculating_replaces_wrong_saved_values_and_leaves_the_inputs_alone(tmp_path):
    sources = [doubling(tmp_path / "z µg #1.xlsx", 21), doubling(tmp_path / "-a.b.xlsx", 4)]
    results = libreoffice.recalculate(sources, tmp_path / "out")
    assert [path.name for path in results] == ["z µg #1.xlsx", "-a.b.xlsx"]
    assert [saved_answer(path) for path in results] == [42, 8]
    assert [saved_answer(path) for path in sources] == [999, 999]


@pytest.mark.libreoffice
@pytest.mark.poppler
def test_rendering_gives_the_pages_asked_for(tmp_path):
    pages = render(doubling(tmp_path / "four.xlsx", 1, sheets=4), tmp_path / "out", (2, 3), dpi=20)
    assert [page.name for page in pages] == ["four-2.png", "four-3.png"]
    assert all(page.read_bytes().startswith(b"\x89PNG") for page in pages)


def test_two_files_of_one_name_are_refused(tmp_path):
    with pytest.raises(UombbError, match="would both become"):
        libreoffice.recalculate([tmp_path / "a" / "lead.xlsx", tmp_path / "b" / "lead.xlsx"], tmp_path)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(UombbError, match=r"lead\.xlsx could not be read"):
        libreoffice.to_pdf([tmp_path / "lead.xlsx"], tmp_path)


def test_a_missing_libreoffice_is_explained(tmp_path, monkeypatch):
    monkeypatch.setattr(libreoffice, "find", lambda: None)
    with pytest.raises(UombbError, match="LibreOffice was not found"):
        libreoffice.recalculate([doubling(tmp_path / "a.xlsx", 1)], tmp_path / "out")


def test_libreoffice_is_found_under_program_files(tmp_path, monkeypatch):
    program = tmp_path / "LibreOffice" / "program" / "soffice.exe"
    program.parent.mkdir(parents=True)
    program.touch()
    monkeypatch.setenv("PATH", "")
    monkeypatch.setenv("PROGRAMFILES", str(tmp_path))
    assert libreoffice.find() == program
