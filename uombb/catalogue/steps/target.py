"""How the target workbook has changed from one layout to the next."""

from uombb.catalogue.steps import ERROR_VALUES, GUIDED, Step

STEPS = [
    Step(
        "target",
        2,
        "A target is used only at levels where it holds, and the limit that is shown is the one that is applied.",
        corrected={
            "performance": "It used a target from an LoD or LoQ at any level. That holds only from the LoD to 5 × LoQ.",
            "choice": "It kept an absolute target above the limit or certified value that sets it, up to five "
            "times that level. The relative target holds above it.",
        },
        verdicts={
            "span": "The range over which the target holds was not always the one that the route allows.",
            "estimate.u_max estimate.expanded_max replication.replicates_needed "
            "replication.days_needed": "A U within its target could fail, and U_max was not always the limit applied.",
            "checks.estimate checks.unaided": "A U within its target could fail.",
            "checks.problems checks.entries": "A faulty entry on the sheet 'replicates' was not counted.",
            "answer.compliance": ERROR_VALUES,
        },
        reworded={
            **GUIDED,
            "replication.goal": "It repeats a figure of the test, and is no longer worked out here.",
            "*.status checks": "Its messages say more exactly what is needed.",
        },
    ),
]
