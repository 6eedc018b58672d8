"""The estimate as a whole: what the blocks found, and U as it follows from them (ISO 11352, 9 and 10)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from uombb.reference.bias import Bias
from uombb.reference.cells.calculations.materials import BiasRoute
from uombb.reference.cells.calculations.precision import Precision
from uombb.reference.cells.calculations.replicates import ValidationStudy
from uombb.reference.cells.calculations.setting import Scale, choice
from uombb.reference.cells.entries import Entries, Figure, faults, number, numbers
from uombb.reference.combination import Component, Uncertainty, combine
from uombb.reference.regulation import Requirement, low_range_only
from uombb.reference.statistics import absolute, relative, within
from uombb.standards.revision import Rules

_GREATEST_FINITE_DF = 2e12


@dataclass(frozen=True)
class Estimate:
    """`blocks` holds the entries. `route` is the chosen bias route, and `further` the further components' column."""

    blocks: Entries
    rules: Rules
    scale: Scale
    requirement: Requirement
    precision: Precision
    validation: ValidationStudy
    route: BiasRoute | None
    further: Sequence[Figure]

    @property
    def method(self) -> Entries:
        method: Entries = self.blocks["method"]
        return method

    def chosen(self, key: str) -> str | None:
        """Return the code of one of the method's choices, or None if it is blank or cannot be read."""
        return choice(self.method, key)

    @property
    def k(self) -> float | None:
        return number(self.method.get("k", self.rules.coverage_factor))

    @property
    def bias(self) -> Bias | None:
        return self.route.bias if self.route else None

    @property
    def no_bias(self) -> bool:
        return self.chosen("bias_route") == "none"

    @cached_property
    def total(self) -> Uncertainty | None:
        """u_c and its degrees of freedom, or None while a component is missing."""
        u_rw, bias = self.precision.total, self.bias
        if u_rw is None or (bias is None and not self.no_bias) or faults(self.further):
            return None
        from_bias = [Component(bias.u_b, bias.df)] if bias else []
        return combine([u_rw, *from_bias, *map(Component, numbers(self.further))])

    @property
    def df(self) -> float | None:
        """The effective degrees of freedom, where they are finite."""
        return self.total.df if self.total and self.total.df < _GREATEST_FINITE_DF else None

    @property
    def expanded(self) -> float | None:
        """U, on the basis in use."""
        return self.total.u_c * self.k if self.total and self.k else None

    def expanded_with(self, *components: float | None) -> float | None:
        """Return U as it would be with these standard uncertainties in place of u_Rw and u_b."""
        return self.k and combine(map(Component, numbers([*components, *self.further])), self.k).expanded

    @property
    def divisor(self) -> float | None:
        """The level by which U changes its basis. One that is typed above the data would flatter an absolute U."""
        level, of_data = self.scale.level, self.precision.levels.data
        return min(level, of_data) if level is not None and of_data is not None and of_data > 0 else level

    def on_target_basis(self, expanded: float | None) -> float | None:
        """Return an expanded uncertainty in per cent or in the method's units, whichever the target is in."""
        if self.requirement.target_is == "relative":
            return self.scale.pick(expanded, relative(expanded, self.divisor))
        if self.requirement.target_is == "absolute":
            return self.scale.pick(absolute(expanded, self.divisor), expanded)
        return None

    def meets_target(self, expanded: float | None) -> bool | None:
        """Return whether an expanded uncertainty is within the target; None if that is unknown or does not apply."""
        compared, target = self.on_target_basis(expanded), self.requirement.target
        return None if compared is None or target is None or self.low_only else within(compared, target)

    @property
    def low_limit(self) -> float | None:
        """The concentration up to which U is absolute (Blue Book A6.2)."""
        loq = self.validation.low.loq
        return loq and self.rules.absolute_up_to_loqs * loq

    @cached_property
    def low_only(self) -> bool:
        return low_range_only(self.scale.basis, self.scale.level, self.validation.low.loq, self.requirement, self.rules)
