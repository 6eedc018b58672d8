"""Make the manual's pictures in docs/pictures. It needs LibreOffice, poppler and Chromium.

python -m scripts.pictures
"""

from pathlib import Path

from markupsafe import escape

ROOT = Path(__file__).resolve().parent.parent
PICTURES = ROOT / "docs" / "pictures"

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


def main() -> None:
    (PICTURES / "architecture.svg").write_text(diagram(), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
