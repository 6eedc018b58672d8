"""Write templates/ and golden_workbooks/ from the definitions and the worked examples."""

import argparse
from collections.abc import Iterator
from pathlib import Path

from uombb.document.parse import parse_document
from uombb.files import write_whole
from uombb.issuing import template_name, workbook_bytes
from uombb.kinds import KINDS, examples_of, template_for

ROOT = Path(__file__).resolve().parent.parent


def workbooks(kind: str) -> Iterator[tuple[Path, bytes]]:
    """Each file of a kind that belongs in the repository, with its content."""
    yield ROOT / "templates" / template_name(kind), workbook_bytes(template_for(kind), {})
    for example in examples_of(kind):
        filled = workbook_bytes(*parse_document(example.data, example.name))
        yield ROOT / "golden_workbooks" / f"{example.name}.xlsx", filled


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", metavar="KIND", help="all, unless some are named")
    for kind in parser.parse_args().kinds or KINDS:
        for path, content in workbooks(kind):
            print(write_whole(path, content, force=True).relative_to(ROOT))


if __name__ == "__main__":
    main()
