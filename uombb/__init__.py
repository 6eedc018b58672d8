"""Protected, verifiable measurement-uncertainty workbooks.

The names here, and those of `uombb.reference`, are the public interface. Each is imported when first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from uombb.common.errors import DocumentError, UnreadableError, UombbError
from uombb.version import __version__

if TYPE_CHECKING:
    from uombb.cli._demonstration import demo as demo
    from uombb.generation.filling import calculate as calculate
    from uombb.generation.filling import fill as fill
    from uombb.generation.filling import generate as generate
    from uombb.ices.uncertainties import add_uncertainties as add_uncertainties
    from uombb.register.collecting import collect as collect
    from uombb.register.export import export_register as export_register
    from uombb.register.export import register_frame as register_frame
    from uombb.report.files import annotate as annotate
    from uombb.report.files import write_csv as write_csv
    from uombb.revisions.differences import changes as changes
    from uombb.revisions.own_program import write_examples as write_examples
    from uombb.revisions.record import validate as validate
    from uombb.revisions.upgrading import upgrade as upgrade
    from uombb.standards.load import load_revision as load_revision
    from uombb.statements.results import state_results as state_results
    from uombb.statements.stating import statement as statement
    from uombb.verification.codes import explain as explain
    from uombb.verification.findings import Finding as Finding
    from uombb.verification.findings import Verification as Verification
    from uombb.verification.repair import extract as extract
    from uombb.verification.repair import repair as repair
    from uombb.verifier import verify as verify
    from uombb.verifier import write_report as write_report
    from uombb.web.server import serve as serve
    from uombb.year.importing import import_results as import_results

_HOMES = {
    "uombb.generation.filling": ("calculate", "fill", "generate"),
    "uombb.cli._demonstration": ("demo",),
    "uombb.standards.load": ("load_revision",),
    "uombb.verification.findings": ("Finding", "Verification"),
    "uombb.verification.codes": ("explain",),
    "uombb.verifier": ("verify", "write_report"),
    "uombb.verification.repair": ("extract", "repair"),
    "uombb.report.files": ("annotate", "write_csv"),
    "uombb.register.collecting": ("collect",),
    "uombb.register.export": ("export_register", "register_frame"),
    "uombb.statements.results": ("state_results",),
    "uombb.statements.stating": ("statement",),
    "uombb.year.importing": ("import_results",),
    "uombb.ices.uncertainties": ("add_uncertainties",),
    "uombb.revisions.differences": ("changes",),
    "uombb.revisions.upgrading": ("upgrade",),
    "uombb.revisions.own_program": ("write_examples",),
    "uombb.revisions.record": ("validate",),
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
