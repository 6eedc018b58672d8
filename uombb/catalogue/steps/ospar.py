"""How the ospar workbook has changed from one layout to the next."""

from uombb.catalogue.steps import Step

STEPS = [
    Step("ospar", 2, "The verdicts are corrected, and the sheets lead the user through their entries."),
]
