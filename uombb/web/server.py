"""Running the page."""

import contextlib
import logging
import signal
import socket
import sys
import threading
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Any

from waitress.server import create_server

from uombb.common.errors import UombbError
from uombb.common.pool import Pool
from uombb.standards.revision import Revision
from uombb.web.app import create_app
from uombb.web.guards import is_loopback
from uombb.web.service import Service
from uombb.web.uploads import KEPT_MINUTES, UPLOAD_BYTES

_THREADS = 16
_EVERY_ADDRESS = ("0.0.0.0", "::")
_ENDINGS = ("SIGTERM", "SIGHUP", "SIGBREAK")


def serve(
    *,
    port: int = 8282,
    host: str = "127.0.0.1",
    allow_hosts: Collection[str] = (),
    revisions: Sequence[Revision] = (),
    jobs: int | None = None,
    ready: Callable[[str], object] | None = None,
) -> None:
    """Serve the page until interrupted, then remove every upload.

    Port 0 takes any that is free. `allow_hosts` are further names by which the page is reached, such as a proxy's.
    Its address is printed, and given to `ready`, once it is listening.
    """
    local = is_loopback(host)
    names = [*allow_hosts, *([] if local else [host, socket.gethostname()])]
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    with _listen(host, port) as listener, _endings_interrupt(), Service(Pool(jobs), revisions=(*revisions,)) as service:
        server = create_server(
            create_app(service, names, any_address=not local),
            sockets=[listener],
            threads=_THREADS,
            ident="uombb",
            max_request_body_size=2 * UPLOAD_BYTES,  # Up to here, the page explains its own limit.
        )
        address = address_of(host, listener.getsockname()[1])
        with contextlib.suppress(KeyboardInterrupt):
            print(address, flush=True)
            print(greeting(host), file=sys.stderr, flush=True)
            if ready:
                ready(address)
            server.run()


def address_of(host: str, port: int) -> str:
    name = socket.gethostname() if host in _EVERY_ADDRESS else f"[{host}]" if ":" in host else host
    return f"http://{name}:{port}/"


def greeting(host: str) -> str:
    words = (
        "Open that address in a browser. Press Ctrl-C here to stop. "
        f"Uploads are removed after {KEPT_MINUTES} minutes, and on stopping."
    )
    warning = (
        f"\nWarning: the page is listening on {host}, beyond this computer. It has no accounts and no encryption, "
        "so anyone who can reach it can use it. Put it behind your own sign-in."
    )
    return words if is_loopback(host) else words + warning


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError, TypeError) as error:
        raise UombbError(
            f"The page cannot listen on port {port} of {host} ({str(error).partition(' (while')[0]}). "
            "If it is running already, use that one. Otherwise choose another port with --port."
        ) from error


@contextlib.contextmanager
def _endings_interrupt() -> Iterator[None]:
    """Being told to end, or losing the terminal, is taken as Ctrl-C, so that uploads are removed then too."""
    before: dict[int, Any] = {}
    if threading.current_thread() is threading.main_thread():
        numbers = [getattr(signal, name) for name in _ENDINGS if hasattr(signal, name)]
        heeded = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
        before = {number: signal.signal(number, signal.default_int_handler) for number in heeded}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
