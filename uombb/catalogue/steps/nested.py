"""How the nested workbook has changed from one layout to the next."""

from uombb.catalogue.steps import ERROR_VALUES, GUIDED, Step

STEPS = [
    Step(
        "nested",
        2,
        "A gap among the unspiked results is an entry to correct, and unreasonable series are marked to review.",
        corrected={
            "MIS.results": "It took a missing unspiked result as 0, where other rows have one. That row is part-filled."
        },
        verdicts={
            "checks.entries checks.ICS checks.ICV checks.LCS checks.MIS": "An entry that cannot be read leaves the "
            "verdict incomplete, and does not fail it.",
            "answer.compliance": ERROR_VALUES,
        },
        reworded={
            **GUIDED,
            "*.status checks answer.sentence": "Its messages say more exactly what is needed or left out.",
        },
    ),
]
