"""The laboratory's pages for a whole year: its upload, the grid of methods, the verdicts, and the submission."""

import os
import shutil
import tempfile
import zipfile
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from flask import Blueprint, Response, abort, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from uombb.catalogue.kinds import template_for
from uombb.common.errors import UombbError
from uombb.model.entries import choices
from uombb.qc_import.importing import nothing_placed
from uombb.tracing.export import KIND, Export, read_export
from uombb.web.importing import ImportOrder, import_order
from uombb.web.products import named_as_uploaded
from uombb.web.service import Product, Service, download, errand, service
from uombb.web.uploads import Upload
from uombb.web.year_in_hand import YearInHand
from uombb.xlsx.read.limits import MEGABYTE
from uombb.year.columns import columns_of
from uombb.year.completing import Year, complete, foresee
from uombb.year.importing import YearSummary
from uombb.year.outcome import tally
from uombb.year.previous import read_previous
from uombb.year.reading import MethodsTable, read_methods
from uombb.year.sheet import methods_bytes, sheet_rows
from uombb.year.writing import check_year, write_year

pages = Blueprint("year", __name__, url_prefix="/year")

_METHODS = "uombb-methods.xlsx"
_LARGEST_GRID = 20 * MEGABYTE
_WHOLE_GRID = "whole"


@pages.get("")
def start() -> str:
    return render_template("year.html")


@pages.post("")
def receive() -> ResponseReturnValue:
    return redirect(url_for(".methods", token=service().uploads.receive().token), 303)


@pages.post("/<token>/files")
def attach(token: str) -> ResponseReturnValue:
    upload, held = _idle(token)
    fields = service().uploads.attach(upload)
    held.previous = None if "previous" in fields else held.previous
    held.uploaded = None if "methods" in fields else held.uploaded
    held.written = upload.failure = None
    return redirect(_address(".methods", token), 303)


@pages.get("/<token>")
def methods(token: str) -> str:
    upload = service().uploads.find(token)
    try:
        held = _read(upload)
    except UombbError as error:
        return _page("year_refused.html", upload, refusal=str(error))
    if upload.busy or held.export is None:
        return render_template("waiting.html", upload=upload)
    template = template_for(KIND)
    refusals: list[str] = []
    try:
        year = _completed(upload, held, refusals)
    except UombbError as error:  # The grid is still shown, so that what was typed can be corrected.
        refusals.append(str(error))
        try:
            year = complete(held.export, held.uploaded, held.previous)
        except UombbError:
            year = complete(held.export, None, held.previous)
    rows = sheet_rows(year.drafts)
    columns, grid = held.grid(rows, template, whole=_WHOLE_GRID in request.args)
    return _page(
        "year_methods.html",
        upload,
        year=year,
        refusals=refusals,
        columns=columns,
        grid=grid,
        gaps=sum(len(row.gaps) for row in rows),
        parameters=choices(columns_of(template)["parameter"].item, template),
        is_whole=_WHOLE_GRID in request.args,
    )


@pages.post("/<token>")
def save(token: str) -> ResponseReturnValue:
    upload, held = _idle(token)
    request.max_form_memory_size = _LARGEST_GRID
    held.take(request.form, template_for(KIND))
    then = request.form.get("then")
    if then in ("verdicts", "table") and _is_ready(upload):
        return redirect(_address(f".{then}", token), 303)
    is_whole = then == _WHOLE_GRID or (then != "gaps" and _WHOLE_GRID in request.args)
    return redirect(_address(".methods", token, **{_WHOLE_GRID: "1"} if is_whole else {}), 303)


@pages.get("/<token>/table")
def table(token: str) -> Response:
    return download(Product(_METHODS, _table_of(_ready(service().uploads.find(token)))))


@pages.get("/<token>/verdicts")
def verdicts(token: str) -> ResponseReturnValue:
    upload = service().uploads.find(token)
    if upload.busy:
        return render_template("waiting.html", upload=upload)
    if not (_is_ready(upload) and upload.year):
        return redirect(_address(".methods", token), 303)
    year, written = _ready(upload), upload.year.written and upload.year.written[0]
    outcomes = written.outcomes if written else [*foresee(year, service().errands.map)]
    order = ("not_met", "incomplete", "met")
    rows = sorted(
        zip(outcomes, year.planned, strict=True),
        key=lambda pair: (order.index(pair[0].compliance), not pair[0].to_review),
    )
    return _page("year_verdicts.html", upload, year=year, rows=rows, written=written, tally_in_words=tally(outcomes))


@pages.post("/<token>/verdicts")
def make(token: str) -> ResponseReturnValue:
    upload, held = _idle(token)
    year = _ready(upload)
    upload.start("Making the submission", len(year.planned) + 1, partial(_make, upload, held, year, service()))
    return redirect(_address(".verdicts", token), 303)


@pages.get("/<token>/submission")
def submission(token: str) -> Response:
    _, held = _idle(token)
    if not held.written:
        abort(404, "The submission has not been made, or something has changed since. Go back, and make it.")
    return send_file(held.written[1], "application/zip", as_attachment=True, download_name="uombb-submission.zip")


def _address(endpoint: str, token: str, **further: Any) -> str:
    """The corrections to how the export is read go from page to page in the address."""
    kept = {key: values for key, values in request.args.lists() if key != _WHOLE_GRID}
    query = urlencode({**kept, **further}, doseq=True)
    return url_for(endpoint, token=token) + (f"?{query}" if query else "")


def _page(name: str, upload: Upload, **more: Any) -> str:
    address = partial(_address, token=upload.token)
    return render_template(name, upload=upload, address=address, minutes=service().uploads.minutes_left(upload), **more)


def _idle(token: str) -> tuple[Upload, YearInHand]:
    """An upload that is about to be changed or taken away."""
    upload = service().uploads.find(token)
    if upload.busy:
        abort(409, "This upload is still being worked on. Go back, and wait until that is done.")
    service().uploads.renew(upload)
    upload.year = upload.year or YearInHand()
    return upload, upload.year


def _read(upload: Upload) -> YearInHand:
    """Read the export if that has not been done with these settings, and start on last year's workbooks."""
    held = upload.year = upload.year or YearInHand()
    if upload.busy:
        return held
    order = import_order(upload.token)
    if held.export is None or held.settings != order.settings:
        export = errand(_read_export, order)
        held.export, held.settings, held.written = export, order.settings, None
    if "previous" in upload.attached and held.previous is None and not upload.failure:
        files, shared, revision = upload.workbooks(upload.attached["previous"]), service(), held.export.revision

        def work() -> None:
            held.previous = read_previous(files, revision, shared.batches.map, upload.advance)

        upload.start("Reading last year's workbooks", len(files), work)
    return held


def _read_export(order: ImportOrder) -> Export:
    with named_as_uploaded(order.files):
        export = read_export([*order.exports.values()], profile=order.profile, names=[*order.exports], **order.settings)
    if not export.estimates:
        raise UombbError(nothing_placed(export.summary))
    return export


def _read_table(named: tuple[str, Path]) -> MethodsTable:
    return read_methods(named[1], template_for(KIND), named[0])


def _completed(upload: Upload, held: YearInHand, refusals: list[str]) -> Year:
    """An attached file that is refused is dropped, and its refusal is added to `refusals`."""
    assert held.export
    if "previous" in upload.attached and held.previous is None and upload.failure:
        refusals.append(upload.failure)
        del upload.attached["previous"]
        upload.failure = None
    if "methods" in upload.attached and held.uploaded is None:
        try:
            held.uploaded = errand(_read_table, next(iter(upload.attached["methods"].items())))
        except UombbError as error:
            refusals.append(str(error))
            del upload.attached["methods"]
    return complete(held.export, held.methods(template_for(KIND)), held.previous)


def _ready(upload: Upload) -> Year:
    held = _read(upload)
    unread = {"previous": held.previous, "methods": held.uploaded}
    if upload.busy or not held.export or any(read is None and key in upload.attached for key, read in unread.items()):
        raise UombbError("Not all of the upload has been read. Go back to the methods.")
    return complete(held.export, held.methods(template_for(KIND)), held.previous)


def _is_ready(upload: Upload) -> bool:
    try:
        _ready(upload)
    except UombbError:
        return False
    return True


def _table_of(year: Year) -> bytes:
    return methods_bytes(sheet_rows(year.drafts), template_for(KIND))


def _make(upload: Upload, held: YearInHand, year: Year, shared: Service) -> None:
    """The zip also holds the methods table, and the import's summary as the command line prints it."""
    packed, folder = upload.folder / "submission", Path(tempfile.mkdtemp(dir=upload.folder))
    held.written = None
    try:
        check_year(year, folder, submission=True, force=False, inputs=())
        written = write_year(year, folder, nullcontext(shared.batches.map), upload.advance, submission=True)
        with zipfile.ZipFile(packed, "w") as archive:
            for path in filter(None, (*written.files, written.register, written.report)):
                archive.write(path, path.name, zipfile.ZIP_DEFLATED if path == written.report else None)
            archive.writestr(_METHODS, _table_of(year))
            text = "\r\n".join(YearSummary.of(year, written).lines()).replace(f"{folder}{os.sep}", "")
            archive.writestr("uombb-summary.txt", text.replace(str(folder), "this folder").encode("utf-8-sig"))
    finally:
        shutil.rmtree(folder, ignore_errors=True)
    upload.size += packed.stat().st_size
    held.written = written, packed
