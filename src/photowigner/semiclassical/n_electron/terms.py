"""σ0 and σ2b of a set of spectators, integrated over the active electron.

Each electron is the active one with the share χ = e³ / Σ e_j³ of its kinetic energy e. The
shares add up to 1, so this is exact. It keeps the derivatives of δ'' on fast electrons, where
they do not cancel, and it makes the integrand fade smoothly where e reaches 0.
"""

from collections.abc import Sequence
from math import ceil, sqrt

import numpy as np

from photowigner.numerics.arrays import Array
from photowigner.numerics.table import interpolate_2d
from photowigner.semiclassical.central import prefactor
from photowigner.semiclassical.n_electron.sampler import STENCIL, Cofactors, Electrons, potential
from photowigner.wigner.determinant import IMAGINARY, WINDOW, DeterminantWigner


class RadialRule:
    """Evenly spaced in a variable that follows the nucleus and the waves.

    With a random shift it has no bias, and on a smooth integrand hardly any variance.
    """

    def __init__(self, atom: DeterminantWigner, omega: float) -> None:
        fast = sqrt(2 * omega + atom.nuclear_charge**2)
        self.radii = np.geomspace(3e-3 / fast, atom.grid.largest_q, 2000)
        middles = np.sqrt(self.radii[1:] * self.radii[:-1])
        waves = min(WINDOW.centre / sqrt(2 * omega), 0.25 * atom.grid.largest_q)
        density = 2.5 / middles + 0.8 * fast / (1 + (middles / (1.3 * waves)) ** 6)
        counted = np.append(0, np.cumsum(density * np.diff(self.radii)))
        self.size = ceil(counted[-1])
        self.counted = counted * self.size / counted[-1]

    def __call__(self, shift: float) -> tuple[Array, Array]:
        u = np.arange(self.size) + shift
        spacing = np.diff(self.radii) / np.diff(self.counted)
        piece = np.searchsorted(self.counted, u, side="right") - 1
        return np.interp(u, self.counted, self.radii), spacing[piece]


def terms(
    atom: DeterminantWigner,
    omega: float,
    spectators: Sequence[Electrons],
    factors: Cofactors,
    rule: tuple[Array, Array],
) -> Array:
    """σ0 and σ2b for each sample. The active electron lies on the z axis."""
    z, (radii, weights) = atom.nuclear_charge, rule
    others_kinetic = np.sum([s.kinetic for s in spectators], axis=0)
    r = radii[:, None]
    e = omega + atom.energy - others_kinetic - potential(z, spectators) + z / r
    for s in spectators:
        e -= 1 / np.sqrt((r - s.q) ** 2 + 2 * r * s.q * (1 - s.direction[2]))

    node, sample = np.nonzero(e > 0)
    r, e = radii[node], e[node, sample]
    p = np.sqrt(2 * e)
    where = atom.grid.row(radii)[node], atom.grid.column(r, p)
    jets = {k: interpolate_2d(atom.tables[k], *where, STENCIL)[:3] for k in factors.plain}
    w = np.sum([factors.plain[k][sample] * jet for k, jet in jets.items()], axis=0)
    momentum2 = 2 * (e + others_kinetic[sample]) * w[0]
    momentum2 += np.sum([factors.crossed[k][sample] * jet[0] for k, jet in jets.items()], axis=0)
    if factors.current is not None:
        odd = interpolate_2d(atom.tables[IMAGINARY], *where, STENCIL)[0]
        momentum2 += factors.current[2][sample] * 2 * e * r * odd

    # As in the tables, the n-th derivative of χ is taken times p^2n.
    share = e**3 / (e**3 + np.sum([s.kinetic**3 for s in spectators], axis=0)[sample])
    slope = 6 * share * (1 - share)
    curvature = (share * w[2] + 2 * slope * w[1] + slope * (4 - 12 * share) * w[0]) / p**3

    pull = z * np.sum([s.direction / s.q**2 for s in spectators], axis=0)
    force2 = np.sum(pull**2, axis=0)[sample] + z / r**2 * (2 * pull[2][sample] + z / r**2)
    measure = prefactor(omega) * weights[node] * r**2
    integrands = (4 * p * share * momentum2, force2 * curvature)
    return np.array([np.bincount(sample, measure * f, others_kinetic.size) for f in integrands])
