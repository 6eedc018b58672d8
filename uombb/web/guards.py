"""Whom the page answers, and what it lets a browser do."""

import ipaddress
import re
from collections.abc import Collection
from urllib.parse import urlsplit

from flask import Flask, Response, abort, request

_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([a-z0-9_.-]+))(?::\d{1,5})?")
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def is_loopback(host: str) -> bool:
    address = _address(host)
    return address.is_loopback if address else host.lower() == "localhost"


def _address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None


def guard(app: Flask, names: Collection[str], *, any_address: bool) -> None:
    """Answer only to loopback and to `names`, so that another site cannot point a name of its own at this server.

    `any_address` admits numeric addresses too, which cannot be pointed elsewhere.
    """
    known = {name.lower() for name in names}

    @app.before_request
    def refuse_strangers() -> None:
        match = _HOST.fullmatch(request.headers.get("Host", "").lower())
        host = (match[1] or match[2]) if match else ""
        if not (is_loopback(host) or host in known or (any_address and _address(host))):
            abort(400, "This page does not answer to that name. If it should, start it with --allow-host NAME.")
        if request.method not in ("GET", "HEAD") and _from_another_site():
            abort(403, "That was sent from another site. Open this page itself, and try again.")

    @app.after_request
    def restrict(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response


def _from_another_site() -> bool:
    """A browser names the sender in one of these headers. A request with none is not from a browser."""
    if request.headers.get("Sec-Fetch-Site", "none") not in ("same-origin", "none"):
        return True
    sender = request.headers.get("Origin") or request.headers.get("Referer")
    try:
        return sender is not None and urlsplit(sender).netloc.lower() != request.headers["Host"].lower()
    except ValueError:
        return True
