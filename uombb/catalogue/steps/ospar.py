"""How the ospar workbook has changed from one layout to the next."""

from uombb.catalogue.steps import ERROR_VALUES, GUIDED, Step

STEPS = [
    Step(
        "ospar",
        2,
        "Each row counts for v or d by the level of its material. A v of 0 is incomplete, and doubtful data are marked "
        "to review.",
        corrected={
            "control low_control duplicates crm pt": "It sorted rows into v and d by the measured result, and so left "
            "out or misplaced the worst results. A row goes by its certified or reference value, or else by the mean."
        },
        verdicts={
            "checks.components": "A v of 0 was taken as known.",
            "checks.entries": "An entry that cannot be read leaves the verdict incomplete, and does not fail it.",
            "answer.compliance": ERROR_VALUES,
        },
        reworded={
            **GUIDED,
            "*.status checks": "Its messages say more exactly what is needed.",
            "answer.U curve": "It is the same equation, written in one way wherever it is used.",
            "checks.not_lowered": "A borrowed value that is too low is now to review, and was a note.",
        },
    ),
]
