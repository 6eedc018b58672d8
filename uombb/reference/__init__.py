"""The independent reference: the statistics in plain Python, sharing nothing with the block definitions.

The functions named here take any number of results and need no workbook. Under `cells`, each kind of workbook has a
package whose `expected_values` gives, from the inputs alone, the value that every calculated cell should hold.
"""

from uombb.reference.bias import Bias, bias_from_differences, bias_from_one_material, recovery_deviations
from uombb.reference.combination import Component, Uncertainty, combine
from uombb.reference.statistics import Anova, Summary, anova, pooled_sd, sd_from_range, summarise

__all__ = [
    "Anova",
    "Bias",
    "Component",
    "Summary",
    "Uncertainty",
    "anova",
    "bias_from_differences",
    "bias_from_one_material",
    "combine",
    "pooled_sd",
    "recovery_deviations",
    "sd_from_range",
    "summarise",
]
