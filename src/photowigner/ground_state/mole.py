"""The way into PySCF and out of it: bases, molecules, a safe eigensolver, radial orbitals."""

from collections.abc import Iterable, Mapping, Sequence
from math import ceil, log
from typing import Any

import numpy as np
from pyscf import gto

from photowigner.errors import ConvergenceError
from photowigner.ground_state.atom import Orbital
from photowigner.numerics.arrays import Array
from photowigner.study.objects import Nucleus, Shell

LINEAR_DEPENDENCE = 1e-11  # directions with a smaller eigenvalue are rounding noise


def even_tempered(l: int, first: float, last: float, ratio: float) -> tuple[Shell, ...]:
    """Uncontracted shells with the exponents first·ratio^k, up to `last` or just past it."""
    count = ceil(log(last / first) / log(ratio)) + 1
    return tuple(Shell(l, (first * ratio**k,), ((1.0,),)) for k in range(count))


def build_mole(
    nuclei: Sequence[Nucleus], shells: Mapping[str, Iterable[Shell]], charge: int, **options: Any
) -> gto.Mole:
    """A PySCF molecule of the lowest spin, unless `options` say otherwise."""
    basis = {
        symbol: [
            [shell.l, *map(list, zip(shell.exponents, *shell.coefficients, strict=True))]
            for shell in element
        ]
        for symbol, element in shells.items()
    }
    electrons = sum(nucleus.charge for nucleus in nuclei) - charge
    atoms = [(nucleus.symbol, nucleus.position) for nucleus in nuclei]
    options = {"spin": electrons % 2, "verbose": 0, **options}
    return gto.M(atom=atoms, unit="bohr", basis=basis, charge=charge, **options)


def lowest_states(fock: Array, overlap: Array, floor: float) -> tuple[Array, Array]:
    """Solve F c = ε S c so that the low states keep all their digits. `floor` is below every ε.

    With exponents of 1e8, F has eigenvalues of that size, and a plain solver loses eight digits
    of the occupied ones. S c = (F - floor·S) c / (ε - floor) has those as its largest instead.
    Linearly dependent directions are dropped, so there may be fewer states than functions.
    """
    shifted = fock - floor * overlap
    scale = np.diag(shifted) ** -0.5
    weights, directions = np.linalg.eigh(scale[:, None] * shifted * scale)
    kept = weights > LINEAR_DEPENDENCE
    frame = scale[:, None] * directions[:, kept] / np.sqrt(weights[kept])
    inverses, states = np.linalg.eigh(frame.T @ overlap @ frame)
    inverses = np.maximum(inverses[::-1], np.finfo(float).eps * inverses[-1])
    return floor + 1 / inverses, frame @ states[:, ::-1] / np.sqrt(inverses)


def radial_functions(mole: gto.Mole, l: int) -> Array:
    """The indices of an atom's basis functions of angular momentum l, shape (radial, 2l + 1)."""
    starts = mole.ao_loc_nr()
    shells = [i for i in range(mole.nbas) if mole.bas_angular(i) == l]
    return np.concatenate([np.arange(starts[i], starts[i + 1]) for i in shells]).reshape(
        -1, 2 * l + 1
    )


def radial_orbital(
    mole: gto.Mole, l: int, coefficients: Array, occupation: float, energy: float
) -> Orbital:
    """An orbital over distinct primitives, tightest first and positive near the nucleus.

    `coefficients` has one entry for each row of `radial_functions(mole, l)`.
    """
    shells = [i for i in range(mole.nbas) if mole.bas_angular(i) == l]
    by_shell = np.split(coefficients, np.cumsum([mole.bas_nctr(i) for i in shells])[:-1])
    weights = np.concatenate(
        [mole.bas_ctr_coeff(i) @ part for i, part in zip(shells, by_shell, strict=True)]
    )
    exponents, slot = np.unique(
        np.concatenate([mole.bas_exp(i) for i in shells]), return_inverse=True
    )
    merged = np.bincount(slot, weights)
    merged *= np.sign(merged @ exponents ** (l / 2 + 0.75))
    return Orbital(l, occupation, float(energy), exponents[::-1].copy(), merged[::-1].copy())


def require_converged(solver: Any, what: str, remedy: str) -> None:
    if not solver.converged:
        raise ConvergenceError(
            f"the {what} SCF did not converge in {solver.max_cycle} cycles. {remedy}"
        )
