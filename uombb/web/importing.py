"""The laboratory's pages for a QC export: its upload, how it was read, corrections, and the filled workbooks."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, get_args
from urllib.parse import urlencode

from flask import Blueprint, Response, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from uombb.common.errors import UombbError
from uombb.qc_import.importing import plan_import, read_exports
from uombb.qc_import.preview import TablePreview, previews
from uombb.qc_import.profile import Profile, QcType, load_profile, profile_text
from uombb.qc_import.roles import ROLES
from uombb.qc_import.sketch import Sketch, sketches
from uombb.qc_import.summary import Assumed, ImportSummary
from uombb.report.spreadsheet import csv_bytes
from uombb.standards.load import CURRENT_REVISION, shipped_revision
from uombb.web.products import named_as_uploaded, scratch, zipped
from uombb.web.service import Product, download, errand, service
from uombb.year.importing import import_results

pages = Blueprint("importing", __name__, url_prefix="/import")

_PLAIN_SETTINGS = ("decimal", "dates", "since", "until", "units", "name", "type", "encoding", "heading_row", "sheets")
_SWITCHES = ("latest", "pool", "spiked_blanks", "transpose")
_NO_COLUMN = "(none)"
_SERIES, _IGNORED = "results", "not used"
_ABBREVIATED = {"crm": "CRM", "pt": "Proficiency test", "validation_low": "Low-level validation"}


class ImportOrder(NamedTuple):
    """Uploaded files by their names, and the keys of a profile. One of the files may be a profile itself."""

    files: Mapping[str, Path]
    settings: Mapping[str, Any]

    @property
    def exports(self) -> dict[str, Path]:
        return {name: path for name, path in self.files.items() if not name.lower().endswith(".toml")}

    @property
    def profile(self) -> Path | None:
        """The uploaded profile, if there is one."""
        profiles = {name: path for name, path in self.files.items() if name not in self.exports}
        if len(profiles) > 1:
            raise UombbError(f"There is more than one profile: {', '.join(profiles)}. Upload one, with the export.")
        return next(iter(profiles.values()), None)

    def corrected_profile(self) -> Profile:
        """Return the uploaded profile, if any, with the page's corrections laid over it."""
        with named_as_uploaded(self.files):
            return load_profile(self.profile, self.settings)


class _Reading(NamedTuple):
    tables: Sequence[TablePreview]
    summary: ImportSummary | None = None
    sketches: Sequence[Sequence[Sketch]] = ()
    refusal: str | None = None


@pages.get("")
def start() -> str:
    return render_template("import.html")


@pages.post("")
def receive() -> ResponseReturnValue:
    return redirect(url_for(".mapping", token=service().uploads.receive().token), 303)


@pages.get("/<token>")
def mapping(token: str) -> ResponseReturnValue:
    if "" in request.args.values():  # A form sends every field, and a wide table has hundreds.
        filled: dict[str, Any] = {key: value for key in request.args if (value := _asked(key)) and key != "token"}
        return redirect(f"{url_for('.mapping', token=token)}?{urlencode(filled)}", 303)
    upload, reading = service().uploads.find(token), errand(_read, import_order(token))
    return render_template(
        "mapping.html",
        upload=upload,
        reading=reading,
        references=[*dict.fromkeys(column.reference for table in reading.tables for column in table.columns)],
        roles=ROLES,
        qc_types={kind: _ABBREVIATED.get(kind, kind.capitalize()) for kind in get_args(QcType)},
        no_column=_NO_COLUMN,
        series=_SERIES,
        ignored=_IGNORED,
        plain=lambda notes: [note for note in notes if not isinstance(note, Assumed)],
        query=request.query_string.decode("latin-1"),
        minutes=service().uploads.minutes_left(upload),
    )


@pages.get("/<token>/workbooks")
def workbooks(token: str) -> Response:
    return download(errand(_workbooks, import_order(token)))


@pages.get("/<token>/profile")
def profile(token: str) -> Response:
    return download(Product("import-profile.toml", profile_text(import_order(token).corrected_profile()).encode()))


def _asked(key: str) -> str:
    """A field's value. Tables with the same headings each have a field of one name, and any of them may be set."""
    return next(filter(None, map(str.strip, request.args.getlist(key))), "")


def import_order(token: str) -> ImportOrder:
    """Return an upload, with the corrections that are in the request's address."""
    asked = {key: value for key in request.args if (value := _asked(key))}
    uses = {key.removeprefix("use-"): value for key, value in asked.items() if key.startswith("use-")}
    columns = {role: asked[f"column-{role}"] for role in ROLES if f"column-{role}" in asked}
    for column, role in uses.items():
        if role in ROLES and columns.setdefault(role, column) != column:
            raise UombbError(f"'{columns[role]}' and '{column}' cannot both be the {role}. Go back, and choose one.")
    names = {key.removeprefix("name-"): value for key, value in asked.items() if key.startswith("name-")}
    series = {column: "" for column, use in uses.items() if use == _SERIES}
    ignored = [column for column, use in uses.items() if use == _IGNORED]
    settings = {
        **{key: asked[key] for key in _PLAIN_SETTINGS if key in asked},
        **{key: True for key in _SWITCHES if key in asked},
        **({"ignore": ignored} if ignored else {}),
        "columns": {role: "" if heading == _NO_COLUMN else heading for role, heading in columns.items()},
        "series": series | {column: name for column, name in names.items() if uses.get(column, _SERIES) == _SERIES},
        "types": {kind: asked[f"type-{kind}"].split(",") for kind in get_args(QcType) if f"type-{kind}" in asked},
        "method": {"precision_route": "synthetic_control"} if "synthetic" in asked else {},
    }
    return ImportOrder(service().uploads.find(token).files, settings)


def _read(order: ImportOrder) -> _Reading:
    """An export that is refused is still shown, so that its columns can be given their roles."""
    try:
        with named_as_uploaded(order.files):
            paths, names = [*order.exports.values()], [*order.exports]
            summary = plan_import(paths, profile=order.profile, names=names, **order.settings).summary
    except UombbError as error:
        return _Reading(_tables(order), refusal=str(error))
    return _Reading(_tables(order), summary, [sketches(book) for book in summary.workbooks])


def _tables(order: ImportOrder) -> list[TablePreview]:
    revision = shipped_revision(CURRENT_REVISION)
    try:
        chosen = order.corrected_profile()
        return previews(read_exports([*order.exports.values()], [*order.exports], chosen, revision), chosen, revision)
    except UombbError:
        return []


def _workbooks(order: ImportOrder) -> Product:
    with scratch(next(iter(order.files.values())).parent) as folder, named_as_uploaded(order.files):
        paths, names = [*order.exports.values()], [*order.exports]
        summary = import_results(paths, folder, profile=order.profile, names=names, jobs=1, **order.settings)
        made = [Product(path.name, path.read_bytes()) for path in summary.files]
    if summary.listed:
        headers = ("file", "row", "determinand", "result", "reason")
        made.append(Product("not-placed.csv", csv_bytes([headers, *summary.listed])))
    return zipped("workbooks.zip", made)
