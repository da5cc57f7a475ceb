"""The cross Wigner functions W_kl of a determinant's s orbitals, and their tables.

B_W is symmetric in the electrons, so the determinant's Wigner function may be replaced by
det[W_kl(x_k)] for each spin.
"""

from dataclasses import dataclass
from math import sqrt
from typing import Annotated

import numpy as np

from photowigner.curves import Portrait
from photowigner.ground_state.atom import Determinant
from photowigner.numerics.arrays import Array
from photowigner.wigner.gaussian import GaussianWigner, wigner_function
from photowigner.wigner.portrait import radial_portrait
from photowigner.wigner.table import PhaseGrid, Window, phase_grid

INNER, OUTER, REAL, IMAGINARY = "1s", "2s", "1s2s_real", "1s2s_imaginary"
WINDOW = Window(16, 3.4)  # changes a cross section by about 1e-5


@dataclass(frozen=True)
class DeterminantWigner:
    nuclear_charge: int
    electrons: int
    energy: Annotated[float, "hartree"]
    threshold: Annotated[float, "hartree"]
    wigner: dict[str, GaussianWigner]
    grid: PhaseGrid
    tables: dict[str, Array]  # windowed; of ρ̃, and for IMAGINARY of ∫ x Im W dx / qp


def transform(atom: Determinant) -> DeterminantWigner:
    orbitals = list(atom.orbitals.values())
    functions = {label: wigner_function(orbital) for label, orbital in atom.orbitals.items()}
    if len(orbitals) > 1:
        inner, outer = orbitals
        functions[REAL] = wigner_function(inner, outer)
        functions[IMAGINARY] = wigner_function(inner, outer, odd=True)
    grid = phase_grid(orbitals)

    def jets(q: Array, p: Array) -> Array:
        return np.vstack([f.moments(q, p, 3, (int(k == IMAGINARY),)) for k, f in functions.items()])

    tables = {k: WINDOW(grid.qp, t) for k, t in zip(functions, grid.tabulate(jets), strict=True)}
    electrons = round(sum(orbital.occupation for orbital in orbitals))
    threshold = atom.ion_energy - atom.energy
    return DeterminantWigner(
        atom.nuclear_charge, electrons, atom.energy, threshold, functions, grid, tables
    )


def portrait(atom: DeterminantWigner) -> Portrait:
    filled = [INNER, INNER, OUTER, OUTER][: atom.electrons]
    return radial_portrait(
        lambda q, p: np.sum([atom.wigner[label].averages(q, p, 0)[0][0] for label in filled], 0),
        atom.nuclear_charge,
        sqrt(2 * atom.threshold),
    )
