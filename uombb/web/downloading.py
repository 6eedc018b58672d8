"""The laboratory's page: templates, blank, as worked examples, or set up for a regulated parameter."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from flask import Blueprint, Response, abort, render_template, request

from uombb.catalogue.kinds import KINDS, Example, current_layout, examples_of
from uombb.generation.filling import template_name
from uombb.standards.load import CURRENT_REVISION, shipped_revision
from uombb.web import products
from uombb.web.service import Product, download, errand
from uombb.workbooks.terms import REGULATION_CHOICES

pages = Blueprint("downloading", __name__)


class Offer(NamedTuple):
    kind: str
    title: str
    purpose: str
    examples: list[Example]


@cache
def _offers() -> list[Offer]:
    def offer(kind: str) -> Offer:
        heading = next(placed for placed in current_layout(kind).cells if placed.role == "title")
        title, _, purpose = str(heading.values[0]).partition(": ")
        return Offer(kind, title, purpose[:1].upper() + purpose[1:], examples_of(kind))

    return [*map(offer, KINDS)]


@pages.get("/templates")
def templates() -> str:
    revision = shipped_revision(CURRENT_REVISION)
    return render_template("templates.html", offers=_offers(), revision=revision, regulations=REGULATION_CHOICES)


@pages.get("/templates/<kind>")
def blank(kind: str) -> Response:
    return download(_blank(kind))


@pages.get("/templates/<kind>/<name>")
def example(kind: str, name: str) -> Response:
    examples = examples_of(kind) if kind in KINDS else []
    found = next((each for each in examples if each.name == name), None) or abort(404, "There is no such example.")
    return download(errand(products.filled, (f"{name}.xlsx", found.data)))


@pages.get("/parameter")
def for_parameter() -> Response:
    limit = shipped_revision(CURRENT_REVISION).limit(request.args.get("name", ""))
    if limit is None:
        abort(404, "That is not a regulated parameter. Go back and choose one from the list.")
    method = {"determinand": limit.parameter, "parameter": limit.parameter}
    if regulation := request.args.get("regulation"):
        method["regulation"] = regulation
    name = "-".join(re.findall(r"\w+", limit.parameter.lower())) + ".xlsx"
    return download(errand(products.filled, (name, {"kind": "calculations", "method": method})))


@lru_cache(maxsize=len(KINDS))
def _blank(kind: str) -> Product:
    if kind not in KINDS:
        abort(404, "There is no such template.")
    return errand(products.filled, (template_name(kind), {"kind": kind}))
