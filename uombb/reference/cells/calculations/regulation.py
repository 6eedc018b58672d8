"""The blocks that look up the regulated parameter, and show what is asked of it."""

from uombb.reference.cells.entries import Entries, FieldValues, with_prefix, yes_no
from uombb.reference.regulation import Requirement, in_table
from uombb.reference.units import unit_row
from uombb.standards.revision import Revision


def regulation_figures(asked: Requirement, method: Entries, revision: Revision) -> FieldValues:
    limit, regulation = asked.limit, method.get("regulation", "england")
    species = asked.species
    looking_up: FieldValues = {
        "row": revision.limits.index(limit) + 1 if limit else None,
        "target": in_table(limit, regulation, "target"),
        "regulated": limit.unit if limit else None,
        "species": species,
        "regulated_place": unit_row(limit.unit, species) if limit else None,
        "place": unit_row(asked.units, species),
        "factor": asked.factor,
    }
    shown: FieldValues = {
        "units": asked.units or None,
        "value": in_table(limit, regulation, "value"),
        "table_level": in_table(limit, regulation, "level"),
        "table_target": in_table(limit, regulation, "target"),
        "lowest": limit.lowest if limit else None,
        "highest": limit.highest if limit else None,
        "is_ph": yes_no(asked.is_ph),
        "whole_sum": limit.whole_sum if limit else None,
        "legal_target": asked.legal_target,
        "loosest_target": asked.loosest_target,
        "loq_of": limit.loq_of if limit else None,
        "level": asked.level,
        "target_is": asked.target_is,
        "target": asked.target,
        "greatest_loq": asked.greatest_loq,
    }
    return with_prefix("units", looking_up) | with_prefix("regulation", shown)
