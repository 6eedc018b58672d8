"""How the determinands workbook has changed from one layout to the next."""

from uombb.catalogue.steps import ERROR_VALUES, Step


def _columns(*keys: str) -> str:
    return " ".join(f"register.rows.{key}" for key in keys)


STEPS = [
    Step(
        "determinands",
        2,
        "A row brings the verdict of its calculations workbook, and what is to review. U near the LoQ allows for the "
        "noise of a blank. Northern Ireland and Ireland are added.",
        renamed={"summary.missing_names": "missing.names"},
        corrected={
            _columns("low_u"): "Near the LoQ it was the per cent alone, which leaves out the noise of a blank.",
        },
        verdicts={
            _columns("share", "rank", "u_verdict") + " checks.target": (
                "An absolute U was divided by the level of interest, and one for the low range was held to the target."
            ),
            _columns("rules") + " checks.rules": (
                "A row could pass with a target looser than the law's, pH in per cent, or a level far from the PCV."
            ),
            _columns("verdict") + " summary.compliance summary.met summary.not_met summary.incomplete": (
                "The rules on a row's target, basis, level and units were too lax or too strict. " + ERROR_VALUES
            ),
            _columns("factor", "pcv", "table_level", "level_used", "greatest_loq", "loq_verdict", "fault")
            + " checks.loq checks.entries": "Some units that laboratories write, such as mg N/l, were not known.",
            "coverage.rows.count summary.missing": "A low-range estimate was taken to cover its parameter.",
        },
        reworded={
            _columns("form", "needs", "presence", "usable", "filled", "copies", "regime", "plain", "place")
            + " "
            + _columns("table_target", "target_is", "low_limit"): "It gives more detail, and knows more units.",
            "*:reading laboratory checks missing coverage ranking units terms limits": "It has another form.",
        },
    ),
]
