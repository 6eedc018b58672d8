"""The Flask application."""

from collections.abc import Collection
from importlib.resources import files

from flask import Flask, Response, render_template, request
from jinja2 import ChoiceLoader, PackageLoader, StrictUndefined
from werkzeug.exceptions import HTTPException, NotFound

from uombb.common.errors import UombbError
from uombb.report.html import WORDING
from uombb.verification.batch.sources import SUFFIXES
from uombb.version import __version__
from uombb.web import downloading, importing, uploads, verifying, year
from uombb.web.guards import guard
from uombb.web.service import Service

_TITLES = {404: "There is nothing here", 413: "That upload is too large", 500: "Something went wrong in uombb"}
_STATIC_TYPES = {"css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}
_NO_SUCH_PAGE = "No page has this address. Check that all of it was copied."


def create_app(service: Service, names: Collection[str] = (), *, any_address: bool = False) -> Flask:
    """`names` and `any_address` say what the page may be called, besides loopback."""
    app = Flask("uombb.web")
    app.extensions["uombb"] = service
    loader = ChoiceLoader([PackageLoader("uombb.web"), PackageLoader("uombb.report")])
    app.jinja_options = {"loader": loader, "undefined": StrictUndefined, "trim_blocks": True}
    app.jinja_env.globals.update(WORDING, version=__version__, limits=uploads, suffixes=SUFFIXES)
    guard(app, names, any_address=any_address)
    for module in (downloading, importing, year, verifying):
        app.register_blueprint(module.pages)

    @app.after_request
    def set_static_type(response: Response) -> Response:
        """Python asks the Windows registry, which may call a script plain text. A browser then refuses to run it."""
        if request.endpoint == "static" and response.status_code == 200:
            response.mimetype = _STATIC_TYPES[request.path.rpartition(".")[2].lower()]
        return response

    @app.get("/")
    def home() -> str:
        return render_template("home.html")

    @app.get("/report.css")
    def report_style() -> Response:
        return Response((files("uombb.report") / "templates" / "report.css").read_bytes(), mimetype="text/css")

    @app.errorhandler(UombbError)
    def explain_refusal(error: UombbError) -> tuple[str, int]:
        return render_template("refusal.html", title="That could not be done", message=str(error)), 422

    @app.errorhandler(HTTPException)
    def explain_status(error: HTTPException) -> tuple[str, int]:
        title = _TITLES.get(error.code or 500, "That could not be done")
        message = _NO_SUCH_PAGE if error.description == NotFound.description else error.description
        return render_template("refusal.html", title=title, message=message), error.code or 500

    return app
