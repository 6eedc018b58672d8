"""Protected, verifiable measurement-uncertainty workbooks.

The names here, and those of `uombb.reference`, are the public interface. Each is imported when first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from uombb.errors import DocumentError, UnreadableError, UombbError
from uombb.version import __version__

if TYPE_CHECKING:
    from uombb.issuing import calculate, fill, generate

_HOMES = {
    "uombb.issuing": ("calculate", "fill", "generate"),
    "uombb.demonstration": ("demo",),
    "uombb.standards.load": ("load_revision",),
    "uombb.verification.findings": ("Finding", "Verification"),
    "uombb.verification.codes": ("explain",),
    "uombb.batch": ("verify",),
    "uombb.recovery": ("extract", "repair"),
    "uombb.report.files": ("annotate", "write_csv", "write_report"),
    "uombb.register.collecting": ("collect",),
    "uombb.register.export": ("export_register", "register_frame"),
    "uombb.register.results": ("state_results",),
    "uombb.register.statements": ("statement",),
    "uombb.ingest.importing": ("import_results",),
    "uombb.ingest.ices": ("add_uncertainties",),
    "uombb.control.differences": ("changes",),
    "uombb.control.upgrading": ("upgrade",),
    "uombb.control.record": ("validate",),
    "uombb.web.server": ("serve",),
}

__all__ = ["DocumentError", "UnreadableError", "UombbError", "__version__", "calculate", "fill", "generate"]


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(home), name)
    raise AttributeError(f"module 'uombb' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
