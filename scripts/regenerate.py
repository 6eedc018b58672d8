"""Write all that is generated: issued layouts, templates and their checksums, golden workbooks and docs."""

import argparse
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from scripts import reference_pages
from scripts.support import issue
from uombb.catalogue import store
from uombb.catalogue.checksums import SUMS, checksum, read_sums, same_workbook, write_sums
from uombb.catalogue.kinds import KINDS, examples_of, template_for
from uombb.common.errors import UombbError
from uombb.common.files import write_whole
from uombb.document.parse import parse_document
from uombb.generation.filling import template_name, workbook_bytes
from uombb.verification.codes import findings_page

ROOT = Path(__file__).resolve().parent.parent

Files = Iterable[tuple[Path, bytes]]

PAGES: list[Callable[[], Files]] = [
    reference_pages.pages,
    lambda: [(Path("docs/findings.md"), findings_page().encode("utf-8"))],
]
"""What writes the generated docs. Each gives paths, absolute or from the root, with their content."""


def workbooks(kind: str, root: Path) -> Files:
    yield root / "templates" / template_name(kind), workbook_bytes(template_for(kind), {})
    for example in examples_of(kind):
        filled = workbook_bytes(*parse_document(example.data, example.name))
        yield root / "golden_workbooks" / f"{example.name}.xlsx", filled
    yield from issue.layout_files(kind, root / "tests" / "issued")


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


def generated(kinds: Sequence[str], root: Path, *, whole: bool) -> Files:
    for kind in kinds:
        yield from workbooks(kind, root)
    for pages in PAGES if whole else ():
        yield from ((root / path, content) for path, content in pages())
    # Last, so that it is made from the templates as they are by then.
    sums = {path.name: checksum(path.read_bytes()) for path in (root / "templates").glob("uombb-*.xlsx")}
    yield root / "templates" / SUMS, write_sums(sums)


def check(kinds: Sequence[str] = (), root: Path = ROOT) -> Iterator[str]:
    """What is out of date."""
    for kind in kinds or KINDS:
        yield from issue.objections(kind, reissue=False)
    for path, _ in differing(generated(kinds or KINDS, root, whole=not kinds)):
        yield f"{_shown(path, root)} is out of date. Run scripts/regenerate.py."
    for path in () if kinds else stale(root):
        yield f"{_shown(path, root)} belongs to no kind or example. Run scripts/regenerate.py."


def regenerate(kinds: Sequence[str] = (), root: Path = ROOT, *, reissue: bool = False) -> Iterator[str]:
    """Bring the files up to date, saying what is done. Nothing is written if a layout cannot be issued."""
    if objections := [each for kind in kinds or KINDS for each in issue.objections(kind, reissue=reissue)]:
        raise UombbError("\n".join(objections))
    for path in () if kinds else stale(root):
        path.unlink()
        yield f"removed {_shown(path, root)}"
    for path, content in differing(generated(kinds or KINDS, root, whole=not kinds)):
        yield f"wrote {_shown(write_whole(path, content, force=True), root)}"


def release() -> Iterator[str]:
    """Freeze every issued layout for good."""
    before = read_sums(store.released_path())
    write_whole(store.released_path(), issue.release_list(), force=True)
    return (f"released {name}" for name in read_sums(store.released_path()) if name not in before)


def _shown(path: Path, root: Path) -> str:
    return (path.relative_to(root) if path.is_relative_to(root) else path).as_posix()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", metavar="KIND", help="only these, and not the docs")
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if anything is out of date")
    parser.add_argument("--reissue", action="store_true", help="replace a layout that is issued but not released")
    parser.add_argument("--release", action="store_true", help="then freeze every issued layout for good")
    options = parser.parse_args()
    if (options.check and options.reissue) or (options.release and (options.check or options.kinds)):
        parser.error("--check goes with no other option, and --release with no KIND")
    try:
        lines = check(options.kinds) if options.check else regenerate(options.kinds, reissue=options.reissue)
        said = [*lines, *(release() if options.release else ())]
    except UombbError as error:
        print(error, file=sys.stderr)
        return 1
    print("\n".join(said) or "Everything is up to date.")
    return int(options.check and bool(said))


if __name__ == "__main__":
    sys.exit(main())
