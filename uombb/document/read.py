"""Reading a data document from a file."""

import json
from pathlib import Path
from typing import Any

from uombb.common.errors import DocumentError

LARGEST_FILE = 50_000_000


def read_document(path: Path) -> Any:
    """The JSON in a file, which may be UTF-8, UTF-16 or Windows-1252."""
    try:
        if path.stat().st_size > LARGEST_FILE:
            raise DocumentError(f"{path} is over {LARGEST_FILE // 10**6} MB, far more than a workbook holds.")
        content = path.read_bytes()
    except OSError as error:
        raise DocumentError(f"{path} cannot be read ({error.strerror}). Check its name.") from None

    if not content.strip():
        raise DocumentError(f"{path} is empty. A data document is one JSON object.")

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if key in found:
                raise DocumentError(f"{path}: the key '{key}' is given twice in one object. Keep one of them.")
            found[key] = value
        return found

    try:
        return json.loads(_decoded(content), object_pairs_hook=without_repeats)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise DocumentError(
            f"{path}, line {line}: this is not text in a known encoding. Save it as JSON, in UTF-8."
        ) from None
    except json.JSONDecodeError as error:
        raise DocumentError(
            f"{path}, line {error.lineno}, column {error.colno}: this is not valid JSON ({error.msg}). "
            "Look there for a missing or stray comma, quote or bracket."
        ) from None
    except (RecursionError, ValueError):
        raise DocumentError(
            f"{path} is nested too deeply, or holds too long a number, to be a data document."
        ) from None


def _decoded(content: bytes) -> str:
    encoding = json.detect_encoding(content)
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise
        return content.decode("cp1252")
