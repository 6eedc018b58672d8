"""How the calculations workbook has changed from one layout to the next."""

from uombb.catalogue.steps import ERROR_VALUES, GUIDED, Step

_LOW_RANGE = "U in the low range was too small: it left out the spread of results near zero."
_LEVEL = "A typed level could stand in for the data, and a control in units of its own was not converted."

STEPS = [
    Step(
        "calculations",
        2,
        "The verdicts are corrected, U in the low range is larger, and the sheets lead the user through their entries.",
        corrected={"P.*_sd": "Tied results were given a spread, from the last digits of a calculation."},
        verdicts={
            "answer.compliance": f"Several checks have been corrected. {ERROR_VALUES}",
            "answer.sentence result.low_u": _LOW_RANGE,
            "checks.precision_values": "60 results are asked of a matrix control alone, and from different batches.",
            "checks.varied": "Results count by their batch.",
            "checks.representative": "The confirmation is asked of a matrix control alone.",
            "checks.period": "The limit of a year is on each series, not on all of them together.",
            "checks.level checks.typed_level precision.level precision.control_level precision.data_level": _LEVEL,
            "checks.target result.compared": "An absolute U is divided by the level of the estimate, and one for the "
            "low range only has no target.",
            "checks.loq_df": "The lowest measurable value serves only where replicates cannot differ.",
            "units.factor": "More units are converted, such as mg N/l, Hazen and ppb.",
        },
        reworded={
            **GUIDED,
            "chart": "The chart's rules are worked out in fewer cells.",
            "checks": "Each check says what it found.",
            "units regulation": "More units and regulations are known.",
            "terms": "The summary rows also carry s0 and the verdict.",
            "N": "The low level can also be given as a summary.",
            "precision A.same_units B.same_units": "The equations stand apart from the choice of route.",
            "result.range_words": "It says from what level the per cent holds.",
        },
    ),
]
