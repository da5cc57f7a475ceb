"""The Wigner function of a helium-like ion, Eqs. (50)-(57), and its tables."""

from dataclasses import dataclass, replace
from math import sqrt
from typing import Annotated

from photowigner.curves import Portrait
from photowigner.ground_state.atom import Atom, HartreeFockAtom, Orbital
from photowigner.numerics.arrays import Array
from photowigner.wigner.gaussian import GaussianWigner, wigner_function
from photowigner.wigner.portrait import radial_portrait
from photowigner.wigner.table import PhaseGrid

STEP = 0.07
LARGEST_QP = 56.0


@dataclass(frozen=True)
class TabulatedIon:
    nuclear_charge: int
    energy: Annotated[float, "hartree"]
    wigner: GaussianWigner  # of either electron
    grid: PhaseGrid
    table: Array  # of ρ̃


@dataclass(frozen=True)
class TwoElectronWigner(TabulatedIon):
    quadrupole_table: Array  # of ∫ P2(x) W dx, for σ2c
    check: TabulatedIon  # in a better basis, on every second row and column


def transform(atom: HartreeFockAtom) -> TwoElectronWigner:
    (orbital,) = atom.orbitals.values()
    (better,) = atom.check.orbitals.values()
    grid, wigner = phase_grid(atom, [orbital, better], STEP), wigner_function(orbital)
    rho, tau = grid.tabulate(lambda q, p: wigner.moments(q, p, 3, powers=(0, 2)))

    coarse, second = replace(grid, step=2 * STEP), wigner_function(better)
    (table,) = coarse.tabulate(lambda q, p: second.moments(q, p, 3, powers=(0,)))
    check = TabulatedIon(atom.nuclear_charge, atom.check.energy, second, coarse, table)
    return TwoElectronWigner(
        atom.nuclear_charge, atom.energy, wigner, grid, rho, (3 * tau - rho) / 2, check
    )


def phase_grid(atom: Atom, orbitals: list[Orbital], step: float) -> PhaseGrid:
    """Out to the orbitals' tails, and in to where even the tightest Gaussian has no such p."""
    tightest = max(orbital.exponents.max() for orbital in orbitals)
    largest_p = sqrt(60 * tightest)
    decay = sqrt(-2 * max(orbital.energy for orbital in atom.orbitals.values()))
    extent = max(orbital.extent for orbital in orbitals)
    return PhaseGrid(1e-2 / largest_p, extent, decay / 2, largest_p, LARGEST_QP, step)


def portrait(ion: TabulatedIon) -> Portrait:
    z = ion.nuclear_charge
    return radial_portrait(lambda q, p: 2 * ion.wigner.averages(q, p, 0)[0][0], z, z - 0.6)
