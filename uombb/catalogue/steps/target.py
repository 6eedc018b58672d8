"""How the target workbook has changed from one layout to the next."""

from uombb.catalogue.steps import Step

STEPS = [
    Step("target", 2, "The verdicts are corrected, and the sheets lead the user through their entries."),
]
