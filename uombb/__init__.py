"""Protected, verifiable measurement-uncertainty workbooks.

The names here, and those of `uombb.reference`, are the public interface. Each is imported when first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from uombb.errors import DocumentError, UnreadableError, UombbError
from uombb.version import __version__

if TYPE_CHECKING:
    from uombb.batch import verify as verify
    from uombb.control.differences import changes as changes
    from uombb.control.record import validate as validate
    from uombb.control.upgrading import upgrade as upgrade
    from uombb.demonstration import demo as demo
    from uombb.ingest.ices import add_uncertainties as add_uncertainties
    from uombb.ingest.importing import import_results as import_results
    from uombb.issuing import calculate as calculate
    from uombb.issuing import fill as fill
    from uombb.issuing import generate as generate
    from uombb.recovery import extract as extract
    from uombb.recovery import repair as repair
    from uombb.register.collecting import collect as collect
    from uombb.register.export import export_register as export_register
    from uombb.register.export import register_frame as register_frame
    from uombb.register.results import state_results as state_results
    from uombb.register.statements import statement as statement
    from uombb.report.files import annotate as annotate
    from uombb.report.files import write_csv as write_csv
    from uombb.report.files import write_report as write_report
    from uombb.standards.load import load_revision as load_revision
    from uombb.verification.codes import explain as explain
    from uombb.verification.findings import Finding as Finding
    from uombb.verification.findings import Verification as Verification
    from uombb.web.server import serve as serve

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

__all__ = ["DocumentError", "UnreadableError", "UombbError", "__version__"]
__all__ += [name for names in _HOMES.values() for name in names]


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(home), name)
    raise AttributeError(f"module 'uombb' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
