"""The laboratory's pages for a QC export: its upload, how it was read, corrections, and the filled workbooks."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple, get_args

from flask import Blueprint, Response, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from uombb.common.errors import UombbError
from uombb.qc_import.columns import ROLES, known_headings
from uombb.qc_import.importing import import_results
from uombb.qc_import.profile import Profile, QcType
from uombb.qc_import.summary import ImportSummary
from uombb.report.spreadsheet import csv_bytes
from uombb.standards.load import CURRENT_REVISION, shipped_revision
from uombb.tabular.table import read_tables
from uombb.web.products import scratch, zipped
from uombb.web.service import Product, download, errand, service

pages = Blueprint("importing", __name__, url_prefix="/import")

_PLAIN_SETTINGS = ("decimal", "dates", "since", "until", "units", "name", "type", "encoding")
_SWITCHES = ("latest", "pool", "spiked_blanks")
_NO_COLUMN = "(none)"
_ABBREVIATED = {"crm": "CRM", "pt": "Proficiency test", "validation_low": "Low-level validation"}


class _Order(NamedTuple):
    """Uploaded files by their names, and the keys of a profile. One of the files may be a profile itself."""

    files: Mapping[str, Path]
    settings: Mapping[str, Any]

    @property
    def exports(self) -> dict[str, Path]:
        return {name: path for name, path in self.files.items() if not name.lower().endswith(".toml")}

    def run(self, out: Path | None) -> ImportSummary:
        profiles = {name: path for name, path in self.files.items() if name not in self.exports}
        if len(profiles) > 1:
            raise UombbError(f"There is more than one profile: {', '.join(profiles)}. Upload one, with the export.")
        names, paths, profile = [*self.exports], [*self.exports.values()], next(iter(profiles.values()), None)
        try:
            return import_results(paths, out, profile=profile, dry_run=not out, names=names, jobs=1, **self.settings)
        except UombbError as error:
            message = str(error).replace(str(profile), next(iter(profiles))) if profile else str(error)
            raise UombbError(message) from None


class _Preview(NamedTuple):
    headings: list[str]
    summary: ImportSummary | None = None
    refusal: str | None = None


@pages.get("")
def start() -> str:
    return render_template("import.html")


@pages.post("")
def receive() -> ResponseReturnValue:
    return redirect(url_for(".mapping", token=service().uploads.receive().token), 303)


@pages.get("/<token>")
def mapping(token: str) -> str:
    upload = service().uploads.find(token)
    return render_template(
        "mapping.html",
        upload=upload,
        preview=errand(_preview, _order(token)),
        roles=ROLES,
        qc_types={kind: _ABBREVIATED.get(kind, kind.capitalize()) for kind in get_args(QcType)},
        no_column=_NO_COLUMN,
        workbooks_address=f"{url_for('.workbooks', token=token)}?{request.query_string.decode('latin-1')}",
        minutes=service().uploads.minutes_left(upload),
    )


@pages.get("/<token>/workbooks")
def workbooks(token: str) -> Response:
    return download(errand(_workbooks, _order(token)))


def _order(token: str) -> _Order:
    asked = {key: value.strip() for key, value in request.args.items() if value.strip()}
    columns = {role: asked[f"column-{role}"] for role in ROLES if f"column-{role}" in asked}
    types = {kind: asked[f"type-{kind}"].split(",") for kind in get_args(QcType) if f"type-{kind}" in asked}
    settings = {
        **{key: asked[key] for key in _PLAIN_SETTINGS if key in asked},
        **{key: True for key in _SWITCHES if key in asked},
        "columns": {role: "" if heading == _NO_COLUMN else heading for role, heading in columns.items()},
        "types": types,
        "method": {"precision_route": "synthetic_control"} if "synthetic" in asked else {},
    }
    return _Order(service().uploads.find(token).files, settings)


def _preview(order: _Order) -> _Preview:
    """An export that is refused still gives its headings, from which the user can choose."""
    try:
        summary = order.run(None)
    except UombbError as error:
        return _Preview(_headings(order), refusal=str(error))
    return _Preview([*dict.fromkeys(each for table in summary.tables for each in table.headings if each)], summary)


def _headings(order: _Order) -> list[str]:
    known = known_headings(Profile(), shipped_revision(CURRENT_REVISION))
    try:
        encoding = order.settings.get("encoding")
        tables = [table for path in order.exports.values() for table in read_tables(path, known, encoding=encoding)]
    except UombbError:
        return []
    return [*dict.fromkeys(heading for table in tables for heading in table.header if heading)]


def _workbooks(order: _Order) -> Product:
    with scratch(next(iter(order.files.values())).parent) as folder:
        summary = order.run(folder)
        made = [Product(path.name, path.read_bytes()) for path in summary.files]
    if summary.listed:
        headers = ("file", "row", "determinand", "result", "reason")
        made.append(Product("not-placed.csv", csv_bytes([headers, *summary.listed])))
    return zipped("workbooks.zip", made)
