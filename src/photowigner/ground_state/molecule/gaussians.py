"""Functions in space as sums of Gaussians on the nuclei, each times a harmonic polynomial."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from photowigner.numerics.arrays import Array, IntArray
from photowigner.numerics.monomials import DEGREES, monomials

FAR = 80.0  # a Gaussian with this much in its exponent is nothing


@dataclass(frozen=True)
class Gaussians:
    """φ_n(r) = Σ_gm coefficients[n, g, m] · monomial_m(x) · exp(-exponents[g] x²).

    Here x = r - positions[atoms[g]].
    """

    positions: Annotated[Array, "bohr"]
    atoms: IntArray
    exponents: Annotated[Array, "bohr^-2"]
    coefficients: Array

    def __call__(self, points: Array) -> tuple[Array, Array, Array]:
        """The values by function and point, their gradients by axis, and their Laplacians."""
        functions, _, count = self.coefficients.shape
        result = np.zeros((5, functions, len(points)))
        for atom, position in enumerate(self.positions):
            own = self.atoms == atom
            a, x = self.exponents[own], np.ascontiguousarray((points - position).T)
            r2 = np.sum(x * x, axis=0)
            angular, angular_slope = monomials(x, count)
            near = a * r2.min() < FAR
            radial = np.exp(-np.minimum(np.outer(a[near], r2), FAR))
            coefficients = self.coefficients[:, own][:, near]
            g, m = np.nonzero(coefficients.any(axis=0))
            weights, slope = coefficients[:, g, m], -2 * a[near][g]
            factors = np.array([slope**0, slope, slope**2, slope * (2 * DEGREES[m] + 3)])
            value, first, second, rest = factors[:, None] * weights @ (radial[g] * angular[m])
            result[0] += value
            result[1:4] += weights @ (radial[g] * angular_slope[:, m]) + x[:, None] * first
            result[4] += r2 * second + rest
        return result[0], result[1:4], result[4]
