"""Where the issued layouts are kept."""

from functools import cache, lru_cache
from pathlib import Path

from uombb.catalogue.codec import decode
from uombb.model.layout import Layout
from uombb.model.template import Template
from uombb.standards.revision import Revision

FOLDER = Path(__file__).parent


def layout_path(kind: str, version: int) -> Path:
    return FOLDER / "layouts" / f"{kind}-{version}.json"


def issued_versions(kind: str) -> list[int]:
    return sorted(int(path.stem.rpartition("-")[2]) for path in (FOLDER / "layouts").glob(f"{kind}-*.json"))


def issued_layout(kind: str, version: int) -> Layout:
    return _read(layout_path(kind, version))


@lru_cache(maxsize=64)
def issued_template(kind: str, version: int, revision: Revision) -> Template:
    return Template(issued_layout(kind, version), revision)


@cache
def _read(path: Path) -> Layout:
    return decode(path.read_bytes())


def released_path() -> Path:
    return FOLDER / "released.txt"


def released_revisions_path() -> Path:
    return FOLDER / "released-revisions.txt"
