"""Write all that is generated: issued layouts, templates and their checksums, golden workbooks and docs."""

import argparse
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
    os.environ.pop("UOMBB_REVISION", None)  # What is published follows the source, not this computer's setting.

from scripts import engine_page, reference_pages
from scripts.issuing import agreement, declarations, kept, release
from uombb.catalogue.checksums import SUMS, checksum, same_workbook, write_sums
from uombb.catalogue.kinds import KINDS, examples_of, template_for
from uombb.common.errors import UombbError
from uombb.common.files import write_whole
from uombb.document.parse import parse_document
from uombb.generation.filling import template_name, workbook_bytes
from uombb.verification.codes import findings_page

ROOT = Path(__file__).resolve().parent.parent
KEPT = Path("tests", "issued")

Files = Iterable[tuple[Path, bytes]]
Tell = Callable[[str], object]
"""What is told of progress, a line at a time."""

PAGES: list[Callable[[], Files]] = [
    reference_pages.pages,
    engine_page.pages,
    lambda: [(Path("docs/findings.md"), findings_page().encode("utf-8"))],
]
"""What writes the generated docs. Each gives paths, absolute or from the root, with their content."""


def workbooks(kind: str, root: Path) -> Files:
    yield root / "templates" / template_name(kind), workbook_bytes(template_for(kind), {})
    for example in examples_of(kind):
        filled = workbook_bytes(*parse_document(example.data, example.name))
        yield root / "golden_workbooks" / f"{example.name}.xlsx", filled
    yield from kept.layout_files(kind, root / KEPT)


def stale(root: Path) -> list[Path]:
    """Workbooks that no kind or example accounts for any longer."""
    wanted = {
        "templates": {template_name(kind) for kind in KINDS},
        "golden_workbooks": {f"{example.name}.xlsx" for kind in KINDS for example in examples_of(kind)},
    }
    found = (path for folder in wanted for path in sorted((root / folder).glob("*.xlsx")))
    return [path for path in found if path.name not in wanted[path.parent.name] and not path.name.startswith("~$")]


def differing(files: Files) -> Files:
    """A workbook is compared unzipped, so that another zlib neither fails the check nor rewrites the file."""
    for path, content in files:
        found = path.read_bytes() if path.is_file() else None
        if found != content and not (found and path.suffix == ".xlsx" and same_workbook(found, content)):
            yield path, content


def generated(kinds: Sequence[str], root: Path, tell: Tell) -> Files:
    """Yield every generated file of these kinds. With none, yield those of all kinds, and the docs."""
    for kind in kinds or KINDS:
        tell(f"Making the {kind} workbooks.")
        yield from workbooks(kind, root)
    for pages in () if kinds else PAGES:
        yield from ((root / path, content) for path, content in pages())
    # Last, so that it is made from the templates as they are by then.
    sums = {path.name: checksum(path.read_bytes()) for path in (root / "templates").glob("uombb-*.xlsx")}
    yield root / "templates" / SUMS, write_sums(sums)


def objections(kinds: Sequence[str], root: Path, tell: Tell, *, reissue: bool = False) -> Iterator[str]:
    """Yield each reason why the definitions cannot be issued as they stand.

    With `reissue` a layout is still being worked on, so changes that are not yet declared are only told of, and the
    slow trials on generated data are left out.
    """
    yield from release.broken_promises()
    for kind in kinds or KINDS:
        tell(f"Checking the {kind} definitions.")
        unissuable, undeclared = [*declarations.unissuable(kind, reissue=reissue)], [*declarations.undeclared(kind)]
        for each in undeclared if reissue else ():
            tell(f"Before a run without --reissue: {each}")
        yield from unissuable if reissue else unissuable + undeclared
        if not unissuable and (reissue or not undeclared):
            yield from agreement.with_the_reference(kind, thorough=not reissue)
        if not (unissuable or undeclared):  # Until its changes are declared, an earlier layout is bound to differ.
            yield from agreement.with_earlier_layouts(kind, root / KEPT, thorough=not reissue)


def check(kinds: Sequence[str] = (), root: Path = ROOT, tell: Tell = str) -> Iterator[str]:
    """Yield a line for each objection or, if there is none, for each file that is out of date."""
    if found := list(objections(kinds, root, tell)):
        yield from found
        return
    for path, _ in differing(generated(kinds, root, tell)):
        yield f"{_shown(path, root)} is out of date. Run scripts/regenerate.py."
    for path in () if kinds else stale(root):
        yield f"{_shown(path, root)} belongs to no kind or example. Run scripts/regenerate.py."


def regenerate(
    kinds: Sequence[str] = (), root: Path = ROOT, tell: Tell = str, *, reissue: bool = False
) -> Iterator[str]:
    """Bring the files up to date, yielding a line for each. Nothing is written if there is any objection."""
    if found := list(objections(kinds, root, tell, reissue=reissue)):
        raise UombbError("\n".join([*found, "Nothing was written."]))
    for path in () if kinds else stale(root):
        path.unlink()
        yield f"removed {_shown(path, root)}"
    for path, content in differing(generated(kinds, root, tell)):
        yield f"wrote {_shown(write_whole(path, content, force=True), root)}"


def _shown(path: Path, root: Path) -> str:
    return (path.relative_to(root) if path.is_relative_to(root) else path).as_posix()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", metavar="KIND", help="only these, and not the docs")
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if anything is out of date")
    parser.add_argument("--reissue", action="store_true", help="replace a layout that is issued but not released")
    parser.add_argument("--release", action="store_true", help="then freeze every layout and revision for good")
    options = parser.parse_args()
    if options.check + options.reissue + options.release > 1 or (options.release and options.kinds):
        parser.error("give only one of --check, --reissue and --release, and --release with no KIND")
    tell = partial(print, file=sys.stderr, flush=True)
    if options.check:
        lines = check(options.kinds, tell=tell)
    else:
        lines = regenerate(options.kinds, tell=tell, reissue=options.reissue)
    said = 0
    try:
        for line in chain(lines, release.release() if options.release else ()):
            print(line, flush=True)
            said += 1
    except UombbError as error:
        tell(str(error))
        return 1
    if not said:
        print("Everything is up to date.")
    return int(options.check and said > 0)


if __name__ == "__main__":
    sys.exit(main())
