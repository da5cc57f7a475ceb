"""What every model and every reference hands to the pipeline."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from math import nan

from photowigner.numerics.arrays import Array

TOTAL = "total"
BASIS_MARGIN = 1.5  # times the distance to a better basis, which has an error of its own


@dataclass(frozen=True)
class Estimate:
    """A cross section and its errors, in bohr². An error that is not known is NaN."""

    value: float
    error: float = 0.0  # numerical: of the quadrature, or one standard error of the sampling
    basis_error: float = nan
    method_error: float = nan  # of the expansion in ħ itself

    def times(self, factor: float) -> "Estimate":
        errors = (self.error, self.basis_error, self.method_error)
        return Estimate(factor * self.value, *(abs(factor) * error for error in errors))


@dataclass(frozen=True)
class Curves:
    """The cross sections of one system as functions of ω, by subshell and method.

    `thresholds` maps each subshell to its threshold; a method that has no subshells has the one
    key TOTAL. `at(subshell, omega)` maps methods to estimates, occupation included. It is called
    on and above the threshold only, and its result depends on its arguments alone, never on
    earlier calls. The pipeline supplies the zeros below threshold, the `edges` and the totals.
    """

    thresholds: Mapping[str, float]
    at: Callable[[str, float], Mapping[str, Estimate]]


@dataclass(frozen=True)
class Portrait:
    """A two-dimensional view of a Wigner function, for the report."""

    q: Array
    p: Array
    values: Array  # shape (q.size, p.size)
    caption: str
    q_label: str = "q (bohr)"
    p_label: str = "p (ħ/bohr)"
    logarithmic: bool = False  # whether q and p are spaced evenly in their logarithms
