"""Print a workbook to PNG pages with LibreOffice and poppler, to see it as a laboratory will."""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from uombb.common.errors import UombbError
from uombb.common.files import write_whole
from uombb.common.libreoffice import to_pdf


def render(workbook: Path, out_dir: Path, pages: tuple[int, int] | None = None, dpi: int = 80) -> list[Path]:
    """Write `out_dir`/NAME-PAGE.png for each page, or for those from the first to the last of `pages`."""
    if shutil.which("pdftoppm") is None:
        raise UombbError("pdftoppm was not found. Install poppler (poppler-utils on Debian).")
    span = ["-f", str(pages[0]), "-l", str(pages[1])] if pages else []
    with tempfile.TemporaryDirectory() as scratch:
        [pdf] = to_pdf([workbook], scratch)
        command = ["pdftoppm", "-png", "-r", str(dpi), *span, str(pdf), str(pdf.with_suffix(""))]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", check=False)
        if done.returncode:
            raise UombbError(f"{workbook} could not be drawn: {done.stderr.strip()}")
        pictures = sorted(Path(scratch).glob("*.png"))
        return [write_whole(out_dir / page.name, page.read_bytes(), force=True) for page in pictures]


def page_span(text: str) -> tuple[int, int]:
    if match := re.fullmatch(r"(\d+)(?:-(\d+))?", text):
        return int(match[1]), int(match[2] or match[1])
    raise argparse.ArgumentTypeError("give one page, such as 3, or a span, such as 1-4")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workbook", type=Path)
    parser.add_argument("out_dir", type=Path)
    parser.add_argument("--pages", type=page_span, help="such as 3 or 1-4 (default: all)")
    parser.add_argument("--dpi", type=int, default=80, help="dots per inch (default: 80)")
    options = parser.parse_args()
    try:
        print(*render(options.workbook, options.out_dir, options.pages, options.dpi), sep="\n")
    except UombbError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
