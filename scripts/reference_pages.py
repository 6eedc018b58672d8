"""The block reference and the data documents' schemas, written from the definitions."""

import json
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from uombb.catalogue.kinds import KINDS, template_for
from uombb.document.schema import json_schema
from uombb.model.definition import Block, Book, Check, Input, Output, Strip, Table
from uombb.model.entries import expectation
from uombb.model.layout import Layout
from uombb.model.rule_figures import worded
from uombb.revisions.named import Namer

DOCS = Path(__file__).resolve().parent.parent / "docs"
_COLUMNS = ("Key", "Cells", "What it is", "Takes, or source", "Formula")


def pages() -> Iterator[tuple[Path, bytes]]:
    for kind in KINDS:
        template = template_for(kind)
        book: Book = import_module(f"uombb.workbooks.{kind}").BOOK
        lines = _book(book, template.layout)
        page = "\n".join(worded(line, template.revision.parameters()) if line[:1] != "|" else line for line in lines)
        yield DOCS / "blocks" / f"{kind}.md", page.encode()
        schema = json.dumps(json_schema(template), ensure_ascii=False, indent=1)
        yield DOCS / "schemas" / f"{kind}.json", f"{schema}\n".encode()


def _book(book: Book, layout: Layout) -> Iterator[str]:
    yield f"# Blocks of {book.title}\n"
    yield (
        f"Layout {book.version}, generated from the definitions by `scripts/regenerate.py`. A key in bold is an "
        "input, and is its place in a [data document](../data-document.md). The rest are calculated. In a formula, "
        "`[A.s]` is the cell with that key, `[s]` is one of the same block, and `[@result]` is one of the same row.\n"
    )
    for sheet in book.sheets:
        yield f"## Sheet `{sheet.name}`\n"
        for block in sheet.blocks:
            yield from _block(block, layout)


def _block(block: Block, layout: Layout) -> Iterator[str]:
    yield f"### {block.name}\n"
    yield " ".join(filter(None, (block.guide, block.note, f"Source: {'; '.join(map(str, block.sources))}.\n")))
    if rows := [_row(key, item, layout) for key, item in _fields(block)]:
        for cells in (_COLUMNS, ("---",) * len(_COLUMNS), *rows):
            yield "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"
        yield ""


def _fields(block: Block) -> Iterator[tuple[str, Input | Output | Check]]:
    for item in block.items:
        prefix = f"{block.key}.{item.key}" if isinstance(item, Table) else block.key
        parts = item.columns if isinstance(item, Table) else item.outputs if isinstance(item, Strip) else (item,)
        yield from ((f"{prefix}.{part.key}", part) for part in parts if isinstance(part, Input | Output | Check))


def _row(key: str, item: Input | Output | Check, layout: Layout) -> tuple[str, ...]:
    placed = layout.field(key)
    label = f"{placed.label}, `{placed.symbol}`" if placed.symbol else placed.label
    cells = layout.area_of(key).cells
    if not isinstance(item, Input):
        return f"`{key}`", cells, label, placed.source, "<br>".join(f"`{each}`" for each in _formulas(key, layout))
    codes = ", ".join(f"`{json.dumps(option.code)}`" for option in item.options)
    return f"**`{key}`**", cells, label, codes or expectation(item), ""


def _formulas(key: str, layout: Layout) -> list[str]:
    """Return a field's distinct formulas, over the names of the fields that they read."""
    return [*dict.fromkeys(Namer(layout).formula(run) for run in layout.fields[key] if run.formula)]
