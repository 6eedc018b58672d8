"""The officer's pages: an upload, its progress, its verdicts, each workbook, and the files made from them."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

from flask import Blueprint, Response, abort, jsonify, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from uombb.catalogue.templates import superseded
from uombb.common.errors import UombbError
from uombb.common.file_names import derived_names
from uombb.report.annotation import faults_of
from uombb.report.html import report_pieces
from uombb.report.sections import section_of, template_behind
from uombb.report.spreadsheet import summary_csv
from uombb.report.summary import failures_first
from uombb.tracing.export import Export
from uombb.verification.batch.reviewing import comparisons
from uombb.verification.batch.running import Settings, verify_sources
from uombb.verification.codes import explain
from uombb.verification.findings import Finding, Verification
from uombb.verifier import REVIEWERS, read_source, trace_batch
from uombb.web import products
from uombb.web.importing import ImportOrder
from uombb.web.products import Submitted
from uombb.web.service import Product, Service, download, errand, service, whole
from uombb.web.uploads import Upload

pages = Blueprint("verifying", __name__, url_prefix="/verify")


class _Remaking(NamedTuple):
    make: Callable[[Submitted], Product]
    explanation: str


_REMAKINGS = {
    "repaired": _Remaking(products.repaired, "Its entries have been put into a clean template of the same version."),
    "upgraded": _Remaking(products.upgraded, "Its entries have been put into the current template."),
}


@pages.get("")
def start() -> str:
    return render_template("verify.html")


@pages.post("")
def receive() -> ResponseReturnValue:
    shared = service()
    upload = shared.uploads.receive()
    try:
        upload.sources = upload.workbooks(upload.files)
    except HTTPException:
        shared.uploads.remove(upload)
        raise
    upload.start("Verifying", len(upload.sources), partial(_verify, upload, shared))
    return redirect(url_for(".results", token=upload.token), 303)


def _verify(upload: Upload, shared: Service) -> None:
    settings = Settings(upload.strict, revisions=shared.revisions, reviewers=REVIEWERS)
    source = upload.attached.get("source")
    export = whole(shared.errands.run(_read_source, source)) if source else None
    batch = verify_sources(upload.sources, settings, shared.batches.map, lambda *_: upload.advance())
    if export:
        trace = partial(trace_batch, files=upload.sources, export=export, settings=settings)
        batch = whole(shared.errands.run(trace, batch))
    upload.batch = batch


def _read_source(files: Mapping[str, Path]) -> Export:
    order = ImportOrder(files, {})
    with products.named_as_uploaded(files):
        return read_source([*order.exports.values()], order.profile, [*order.exports])


@pages.get("/<token>")
def results(token: str) -> str:
    upload = service().uploads.find(token)
    if upload.busy:
        return render_template("waiting.html", upload=upload)
    batch = _batch(upload)
    return render_template(
        "results.html",
        upload=upload,
        batch=batch,
        rows=[(url_for(".workbook", token=token, place=place), batch[place]) for place in failures_first(batch)],
        comparisons=comparisons(batch, REVIEWERS),
        any_annotated=any(map(faults_of, batch)),
        collectable=any(each.kind == "calculations" and each.status == "pass" for each in batch),
        minutes=service().uploads.minutes_left(upload),
    )


@pages.get("/<token>/progress")
def progress(token: str) -> Response:
    upload = service().uploads.find(token)
    return jsonify(done=upload.done, total=upload.total, finished=not upload.busy)


@pages.post("/<token>/remove")
def remove(token: str) -> ResponseReturnValue:
    service().uploads.remove(service().uploads.find(token))
    return redirect(url_for("home", removed=1), 303)


@pages.get("/<token>/<int:place>")
def workbook(token: str, place: int) -> str:
    verification = _submitted(token, place).verification
    template = template_behind(verification)
    return render_template(
        "workbook.html",
        token=token,
        place=place,
        verification=verification,
        section=errand(section_of, verification),
        annotatable=bool(faults_of(verification)),
        repairable=template and any(each.is_fault and not _is_traced(each) for each in verification.findings),
        upgradable=template and superseded(template),
    )


@pages.get("/<token>/report")
@pages.get("/<token>/<int:place>/report")
def report(token: str, place: int | None = None) -> Response:
    if place is None:
        batch, name = _batch(service().uploads.find(token)), "verification-report.html"
        sections = [*map(whole, service().errands.map(section_of, batch))]
    else:
        batch = [_submitted(token, place).verification]
        [name], sections = derived_names([batch[0].path], "report", ".html"), [errand(section_of, batch[0])]
    return download(Product(name, b"".join(report_pieces(batch, sections, comparisons(batch, REVIEWERS)))))


@pages.get("/<token>/summary")
def summary(token: str) -> Response:
    return download(Product("verification-summary.csv", summary_csv(_batch(service().uploads.find(token)))))


@pages.get("/<token>/annotated")
@pages.get("/<token>/<int:place>/annotated")
def annotated(token: str, place: int | None = None) -> Response:
    if place is not None:
        workbook = _submitted(token, place)
        if not faults_of(workbook.verification):
            abort(404, "This file has no cell to mark.")
        return download(errand(products.annotated, workbook))
    faulty = [each for each in _all_submitted(token) if faults_of(each.verification)]
    names = derived_names([each.source.name for each in faulty], "annotated")
    copies = map(whole, service().errands.map(products.annotated, faulty))
    named = (copy._replace(name=name) for copy, name in zip(copies, names, strict=True))
    return download(products.zipped("annotated-copies.zip", named))


@pages.get("/<token>/<int:place>/<any(repaired, upgraded):what>")
def remade(token: str, place: int, what: str) -> ResponseReturnValue:
    workbook = _submitted(token, place)
    back = (url_for(".workbook", token=token, place=place), workbook.source.name)
    product = errand(_REMAKINGS[what].make, workbook)
    return _offer(product, f"{what} workbook", _REMAKINGS[what].explanation, back)


@pages.get("/<token>/collected")
def collected(token: str) -> ResponseReturnValue:
    product = errand(products.collected, _all_submitted(token))
    back = (url_for(".results", token=token), "All the results")
    return _offer(product, "determinands table", "It has a row for each sound calculations workbook.", back)


def _offer(product: Product, what: str, explanation: str, back: tuple[str, str]) -> ResponseReturnValue:
    """The remarks on a file come first, with a link to the file itself."""
    if "download" in request.args:
        return download(product)
    return render_template("product.html", product=product, what=what, explanation=explanation, back=back)


def _is_traced(finding: Finding) -> bool:
    """A repair keeps the entries, so it cannot mend one that differs from the export."""
    return explain(finding.code).family == explain("entry-differs").family


def _batch(upload: Upload) -> list[Verification]:
    if upload.batch is None:
        raise UombbError(upload.failure or "The upload is still being verified. Go back, and wait for its results.")
    return upload.batch


def _all_submitted(token: str) -> list[Submitted]:
    upload = service().uploads.find(token)
    return [Submitted(*pair, service().revisions) for pair in zip(upload.sources, _batch(upload), strict=True)]


def _submitted(token: str, place: int) -> Submitted:
    workbooks = _all_submitted(token)
    return workbooks[place] if place < len(workbooks) else abort(404, "This upload has no such file.")
