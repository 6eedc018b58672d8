"""Make the manual's pictures in docs/pictures. It needs LibreOffice, poppler and Chromium.

python -m scripts.pictures
"""

import contextlib
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from markupsafe import escape
from playwright.sync_api import sync_playwright

import uombb
from scripts.support import rewrite
from uombb.catalogue.kinds import template_for
from uombb.common.libreoffice import to_pdf

ROOT = Path(__file__).resolve().parent.parent
PICTURES = ROOT / "docs" / "pictures"

_LEAD = ROOT / "golden_workbooks" / "lead-invented.xlsx"

_BOXES = {
    "Block definitions": (0, 0, "workbooks/"),
    "Layout": (1, 0, "model/, catalogue/"),
    "Template": (2, 0, "a layout with a revision"),
    "Blank workbook": (3, 0, "generation/, xlsx/write/"),
    "Revision": (1, 1, "standards/"),
    "Verifier": (2, 1, "verification/"),
    "Returned workbook": (3, 1, "filled in Excel"),
    "Reference": (1, 2, "reference/"),
    "Engine": (3, 2, "engine/, formulas"),
    "Two verdicts": (2, 2, "sound? compliant?"),
}
_ARROWS = (
    *(("Block definitions", "Layout"), ("Layout", "Template"), ("Revision", "Template"), ("Revision", "Reference")),
    *(("Template", "Blank workbook"), ("Blank workbook", "Returned workbook"), ("Template", "Verifier")),
    *(
        ("Returned workbook", "Verifier"),
        ("Reference", "Verifier"),
        ("Engine", "Verifier"),
        ("Verifier", "Two verdicts"),
    ),
)
_HALF_WIDTH, _HALF_HEIGHT, _ACROSS, _DOWN = 84, 28, 215, 100


def diagram() -> str:
    """Return the diagram of the architecture, as SVG."""
    centres = {name: (90 + _ACROSS * column, 35 + _DOWN * row) for name, (column, row, _) in _BOXES.items()}
    parts = [
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 825 270" font-family="sans-serif" text-anchor="middle">',
        '<rect width="825" height="270" fill="white"/>',
        '<marker id="a" refX="8" refY="4" markerWidth="8" markerHeight="8" orient="auto">',
        '<path d="M0 0L8 4L0 8z"/></marker>',
    ]
    for start, end in _ARROWS:
        (x1, y1), (x2, y2) = centres[start], centres[end]
        across, down = (x2 - x1) // _ACROSS * _HALF_WIDTH, (y2 - y1) // _DOWN * _HALF_HEIGHT
        path = f"M{x1 + across} {y1 + down}L{x2 - across} {y2 - down}"
        parts.append(f'<path d="{path}" stroke="#1f2933" marker-end="url(#a)"/>')
    for name, (x, y) in centres.items():
        size = f'x="{x - _HALF_WIDTH}" y="{y - _HALF_HEIGHT}" width="{2 * _HALF_WIDTH}" height="{2 * _HALF_HEIGHT}"'
        parts.append(f'<rect {size} rx="5" fill="#e6f1f1" stroke="#0f6466"/>')
        parts.append(f'<text x="{x}" y="{y - 3}" font-size="14" font-weight="bold">{escape(name)}</text>')
        parts.append(f'<text x="{x}" y="{y + 16}" font-size="12" fill="#52606d">{escape(_BOXES[name][2])}</text>')
    return "\n".join([*parts, "</svg>\n"])


def printed(pdf: Path, words: str, name: str, height: int) -> None:
    """Picture the top of the first page that holds these words."""
    pages = subprocess.check_output(["pdftotext", pdf, "-"], encoding="utf-8").split("\f")
    page = str(next(number for number, text in enumerate(pages, 1) if words in text))
    part = ["-f", page, "-l", page, "-r", "100", "-H", str(height), "-singlefile"]
    subprocess.run(["pdftoppm", "-png", *part, pdf, PICTURES / name], check=True)


def damaged(key: str, formula: str, path: Path) -> Path:
    """Write the lead example with one formula changed."""
    cell = template_for("calculations").layout.field(key).address
    path.write_bytes(rewrite.set_formula(_LEAD.read_bytes(), cell.sheet, cell.cell, formula))
    return path


def in_a_browser(report: Path, uploads: list[Path]) -> None:
    """Picture the report, and the page after it has verified some workbooks."""
    serve = [sys.executable, "-m", "uombb", "serve", "--port", "0"]
    with subprocess.Popen(serve, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as playwright:
        try:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            page = browser.new_page(viewport={"width": 1000, "height": 760})
            page.set_default_timeout(120_000)
            page.goto(report.as_uri())
            page.screenshot(path=PICTURES / "report.png")
            assert server.stdout
            page.goto(next(word for word in server.stdout.readline().split() if word.startswith("http")))
            page.get_by_role("link", name="Verify", exact=True).click()
            page.get_by_label("Workbooks, or a zip").set_input_files(uploads)
            page.get_by_role("button", name="Verify").click()
            page.get_by_role("heading", name="Results for").wait_for()
            page.screenshot(path=PICTURES / "page.png")
        finally:
            server.terminate()


def main() -> None:
    (PICTURES / "architecture.svg").write_text(diagram(), encoding="utf-8", newline="\n")
    with tempfile.TemporaryDirectory() as name, contextlib.chdir(name):
        faulty = damaged("answer.U", "9.5*1", Path("lead.xlsx"))
        batch = uombb.verify(faulty)
        lead, annotated = to_pdf([_LEAD, *uombb.annotate(batch, "marked")], "printed")
        printed(lead, "Signature", "workbook", 1169)
        printed(lead, "Analyst", "block", 480)
        printed(annotated, "Expanded uncertainty", "annotated", 400)
        others = [_LEAD.with_name(f"{each}.xlsx") for each in ("ph-invented", "iso-b1")]
        in_a_browser(uombb.write_report(batch, "report.html").resolve(), [faulty, *others])


if __name__ == "__main__":
    main()
