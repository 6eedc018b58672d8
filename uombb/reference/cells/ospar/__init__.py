"""What every calculated cell of an ospar workbook should hold."""

from collections import defaultdict

from uombb.reference.cells.entries import Entries, FieldValues, number, numbers, with_prefix
from uombb.reference.cells.ospar import application, components, quality
from uombb.reference.cells.ospar.checks import checklist, column
from uombb.reference.ospar.equations import expanded_uncertainty
from uombb.standards.revision import Revision


def expected_values(document: Entries, _: Revision) -> FieldValues:
    """Return the value of each calculated field, by its key. No rule of the Blue Book bears on them."""
    blocks: Entries = defaultdict(dict, document)
    method = blocks["method"]
    lod = number(method.get("lod"))
    level = number(method.get("level", lod and lod * 10))
    worked: dict[str, FieldValues] = {
        "method": {"high": lod and lod * 3, "low": lod and lod * 2},
        "control": quality.control(blocks["control"], lod, low=False),
        "low_control": quality.control(blocks["low_control"], lod, low=True),
        "duplicates": quality.duplicates(blocks["duplicates"], lod),
        "crm": quality.materials(blocks["crm"], lod),
        "pt": quality.proficiency(blocks["pt"], lod),
    }
    worked["v"] = components.variation(blocks["v"], worked, method.get("weights", "equal"))
    worked["d"] = components.constant_error(blocks["d"], worked, lod)
    d, v = number(worked["d"]["used"]), number(worked["v"]["used"])
    worked["samples"] = application.samples(blocks["samples"], d, v)
    to_cover = numbers([level, *column(worked["samples"], "results.read")])
    worked["curve"] = application.curve(blocks["curve"], d, v, to_cover)
    worked["answer"] = {
        "d": d,
        "v": v,
        "level": level,
        "U": None if d is None or v is None or level is None else expanded_uncertainty(level, d, v),
    }
    by_key = {key: figure for block, figures in worked.items() for key, figure in with_prefix(block, figures).items()}
    return by_key | checklist(blocks, worked)
