"""Drawing electrons from the Wigner function, and the determinant that weighs them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from photowigner.numerics.arrays import Array
from photowigner.numerics.table import interpolate_2d
from photowigner.wigner.determinant import IMAGINARY, INNER, OUTER, REAL, DeterminantWigner
from photowigner.wigner.table import WAVE

DIMENSIONS = 4  # of one electron: q, p and the direction of q. That of p is integrated out.
STENCIL = 6

# What each kind of slot is drawn from. Exchange puts weight where the direct term has none.
MIXTURES = {
    INNER: {INNER: 1.0, REAL: 0.6},
    OUTER: {OUTER: 1.0, REAL: 1.0},
    "either": {INNER: 0.5, OUTER: 0.5, REAL: 0.6},
}


@dataclass(frozen=True)
class Electrons:
    """One electron in each sample. `w` holds each W_kl over the density that it was drawn from."""

    q: Array
    direction: Array  # shape (3, samples)
    kinetic: Array
    w: dict[str, Array]

    @cached_property
    def position(self) -> Array:
        return self.q * self.direction

    @property
    def current(self) -> Array:
        """The mean of p Im W over the directions of p, which points along q."""
        return 2 * self.kinetic * self.w[IMAGINARY] * self.position


@dataclass(frozen=True)
class Cofactors:
    """What multiplies the active electron's W_kl, in W and in the part of P² W that is Σ p_i·p_j."""

    plain: dict[str, Array]
    crossed: dict[str, Array]  # from two spectators
    current: Array | None  # a vector, to be dotted with the active electron's `current`


@dataclass(frozen=True)
class Role:
    """The spin of the active electron: how many share it, and how many have the other."""

    same: int
    other: int
    multiplicity: int

    @property
    def slots(self) -> list[str]:
        return ["either"] * (self.same - 1) + [INNER, OUTER][: self.other]


def roles(electrons: int) -> list[Role]:
    up, down = (electrons + 1) // 2, electrons // 2
    return [Role(up, down, 2)] if up == down else [Role(up, down, 1), Role(down, up, 1)]


def cofactors(role: Role, spectators: Sequence[Electrons], exchange: bool = True) -> Cofactors:
    """Summed over which electron of that spin is the active one."""
    partners, others = spectators[: role.same - 1], spectators[role.same - 1 :]
    rest = role.multiplicity * others[0].w[INNER]
    rest_crossed = np.zeros_like(rest)
    if role.other == 2:
        first, second = others
        swapped = exchange * role.multiplicity
        rest = rest * second.w[OUTER] - swapped * first.w[REAL] * second.w[REAL]
        rest_crossed = -2 * swapped * np.sum(first.current * second.current, axis=0)
    if not partners:
        return Cofactors({INNER: rest}, {INNER: rest_crossed}, None)
    (partner,) = partners
    own = {INNER: partner.w[OUTER], OUTER: partner.w[INNER], REAL: -2 * exchange * partner.w[REAL]}
    return Cofactors(
        {label: factor * rest for label, factor in own.items()},
        {label: factor * rest_crossed for label, factor in own.items()},
        -4 * exchange * rest * partner.current,
    )


class Sampler:
    """The density is constant in each cell of the tables' grid, so it is known exactly."""

    def __init__(self, atom: DeterminantWigner) -> None:
        self.atom, self.grid = atom, atom.grid
        q, p = self.grid.nodes()
        q, p, z = q[:, None], np.maximum(p, 1e-9), atom.nuclear_charge
        # A deep or fast spectator is rare but moves the active electron's energy far.
        tempered = self._measure(q, p) * (1 + 0.1 / (z * q)) * np.sqrt(1 + (p / z) ** 2)
        if atom.electrons == 2:  # δ'' is singular where both are slow: this keeps a finite variance
            tempered *= 1 + (2 * self.grid.momentum / p) ** 2
        self._cells = {}
        for slot, mixture in MIXTURES.items():
            parts = [
                c * abs(atom.tables[k][..., 0]) for k, c in mixture.items() if k in atom.tables
            ]
            f = tempered * np.sum(parts, axis=0)
            cells = f[1:, 1:] + f[1:, :-1] + f[:-1, 1:] + f[:-1, :-1]
            self._cells[slot] = _Cells(cells + 1e-300)

    def draw(self, slot: str, uniform: Array) -> Electrons:
        """From DIMENSIONS rows of numbers in [0, 1)."""
        row, column, density = self._cells[slot].draw(uniform[0], uniform[1])
        q = self.grid.smallest_q * np.exp(self.grid.step * row)
        p = self.grid.momentum_at(q, column)
        # Crowded toward the z axis, where the active electron may come close.
        cosine, crowding = 1 - 2 * uniform[2] ** 1.4, 1.4 * uniform[2] ** 0.4
        sine, azimuth = np.sqrt(1 - cosine**2), 2 * np.pi * uniform[3]
        direction = np.array([sine * np.cos(azimuth), sine * np.sin(azimuth), cosine])
        weight = crowding * self._measure(q, p) / density
        w = {
            label: weight * interpolate_2d(table, row, column, STENCIL)[0]
            for label, table in self.atom.tables.items()
        }
        return Electrons(q, direction, p**2 / 2, w)

    def spectators(self, role: Role, uniform: Array) -> list[Electrons]:
        rows = np.split(uniform, len(role.slots))
        return [self.draw(slot, own) for slot, own in zip(role.slots, rows, strict=True)]

    def _measure(self, q: Array, p: Array) -> Array:
        """d³q d³p / (2π)³ = q² p² dq dp / π for ρ̃, per cell."""
        dp = self.grid.step / (1 / np.hypot(p, self.grid.momentum) + q / WAVE)
        return (q * p) ** 2 * (q * self.grid.step) * dp / np.pi


class _Cells:
    """The inverse distribution, row and then column, which keeps quasi-random points even."""

    def __init__(self, weights: Array) -> None:
        self.density = weights / weights.sum()
        self.rows = np.append(0, np.cumsum(self.density.sum(axis=1)))
        within = np.cumsum(weights, axis=1) / weights.sum(axis=1, keepdims=True)
        self.columns = np.append(0, within + np.arange(len(weights))[:, None])

    def draw(self, first: Array, second: Array) -> tuple[Array, Array, Array]:
        height, width = self.density.shape
        row = np.interp(first, self.rows, np.arange(height + 1))
        i = np.minimum(row.astype(int), height - 1)
        column = np.interp(i + second, self.columns, np.arange(self.columns.size)) - i * width
        column = np.clip(column, 0, width - 1e-9)
        return row, column, self.density[i, column.astype(int)]


def potential(nuclear_charge: float, electrons: Sequence[Electrons]) -> Array:
    total = -nuclear_charge * np.sum([1 / electron.q for electron in electrons], axis=0)
    for n, electron in enumerate(electrons):
        for other in electrons[:n]:
            total += 1 / np.linalg.norm(electron.position - other.position, axis=0)
    return total
