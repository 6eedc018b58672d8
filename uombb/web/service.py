"""What every request shares: the uploads, and the workers in which all reading and writing of workbooks is done."""

import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Self

from flask import Response, current_app, send_file

from uombb.common.errors import UombbError
from uombb.common.pool import Item, Lost, Pool, Result
from uombb.standards.revision import Revision
from uombb.web.uploads import Uploads

_ERRAND_JOBS = 2
_ERRAND_SECONDS = 600


class Product(NamedTuple):
    """A file to download, and what should be read before it is used. `figures` are each a label, before and after."""

    name: str
    content: bytes
    remarks: Sequence[str] = ()
    figures: Sequence[tuple[str, str, str]] = ()


@dataclass
class Service:
    """`batches` verifies uploads. `errands` does what someone is waiting for, which so never queues behind them."""

    batches: Pool = field(default_factory=Pool)
    errands: Pool = field(default_factory=lambda: Pool(_ERRAND_JOBS, _ERRAND_SECONDS))
    uploads: Uploads = field(default_factory=Uploads)
    revisions: tuple[Revision, ...] = ()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        try:
            self.batches.close()
            self.errands.close()
        finally:
            self.uploads.close()


def service() -> Service:
    found: Service = current_app.extensions["uombb"]
    return found


def errand(function: Callable[[Item], Result], item: Item) -> Result:
    return whole(service().errands.run(function, item))


def whole(result: Result | Lost) -> Result:
    if isinstance(result, Lost):
        raise UombbError(f"The work {result.words}. Try again with fewer files, or use the command line.")
    return result


def download(product: Product) -> Response:
    return send_file(io.BytesIO(product.content), as_attachment=True, download_name=product.name)
