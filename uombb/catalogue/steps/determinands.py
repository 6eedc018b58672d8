"""How the determinands workbook has changed from one layout to the next."""

from uombb.catalogue.steps import Step


def _columns(*keys: str) -> str:
    return " ".join(f"register.rows.{key}" for key in keys)


STEPS = [
    Step(
        "determinands",
        2,
        "A row brings the verdict of its calculations workbook, and what is to review. U near the LoQ allows for the "
        "noise of a blank. Northern Ireland and Ireland are added.",
        corrected={
            _columns("low_u"): "Near the LoQ it was the per cent alone, which leaves out the noise of a blank.",
            _columns("share", "rank"): "An absolute U was divided by the level of interest, and not by its own level.",
        },
        verdicts={
            _columns("u_verdict", "rules", "verdict")
            + " checks summary.compliance summary.met summary.not_met summary.incomplete": (
                "A row could pass with a target looser than the law's, on the wrong basis, or far from its level of "
                "interest."
            ),
            _columns("factor", "pcv", "table_level", "level_used", "greatest_loq", "loq_verdict", "fault"): (
                "Some units that laboratories write, such as mg/l as N, could not be converted."
            ),
            "coverage.rows.count summary.missing": "A low-range estimate was taken to cover its parameter.",
        },
        reworded={
            _columns("form", "needs", "presence", "usable", "filled", "copies", "regime", "plain", "place")
            + " "
            + _columns("table_target", "target_is")
            + " laboratory.day coverage ranking units terms limits": "It gives more detail, and knows more units.",
        },
    ),
]
