"""Hartree-Fock atoms from PySCF: closed subshells, and at most one s electron outside them."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from pyscf import gto, scf

from photowigner.errors import StudyError
from photowigner.ground_state.atom import Atom, HartreeFockAtom, angular_momentum
from photowigner.ground_state.mole import (
    build_mole,
    even_tempered,
    lowest_states,
    radial_functions,
    radial_orbital,
    require_converged,
)
from photowigner.numerics.arrays import Array
from photowigner.study.objects import Shell, Species

PLAUSIBLE = 0.1  # a given energy further than this part from the SCF's is another quantity
NOT_BOUND = "The method needs a bound state: use a `charge` of 0 or more and a `basis` that fits."


def solve(species: Species) -> HartreeFockAtom:
    """The atom in its own basis and, for the basis error, in a better one."""
    if species.basis.is_auto:
        atom = solve_in(species, auto_shells(species))
        check = solve_in(species, auto_shells(species, finer=True))
    else:
        atom = solve_in(species, species.basis.shells[species.nuclei[0].symbol])
        check = solve_in(species, auto_shells(species))
    given = species.ground_state_energy
    if given is not None:
        if abs(given / check.energy - 1) > PLAUSIBLE:
            raise StudyError(
                f"`ground_state_energy` is {given}, but Hartree-Fock gives {check.energy:.6f}. "
                "Give the total energy of all electrons, in hartree, or leave the key out."
            )
        check = replace(check, energy=given)
    energy = atom.energy if given is None else given
    return HartreeFockAtom(atom.nuclear_charge, energy, atom.orbitals, atom.energy, check)


def auto_shells(species: Species, finer: bool = False) -> tuple[Shell, ...]:
    """Even-tempered functions from the outer orbital's tail to far inside the cusp.

    A photoelectron of momentum k probes exponents near k²/4 = ω/2. Cutting the series off at α
    changes the orbital there by a part in (α/ω)^(5/2) or so, but the last few coefficients ring.
    """
    z = species.nuclei[0].charge
    outer = max(int(label[:-1]) for label in species.occupations)
    first = 0.03 * (max(species.charge + 1, 0.5) / outer) ** 2
    last = 400 * max(species.reach, 10 * z**2)
    first, last, ratio = (0.7 * first, 4 * last, 1.8) if finer else (first, last, 2.0)
    momenta = sorted({angular_momentum(label) for label in species.occupations})
    return tuple(shell for l in momenta for shell in even_tempered(l, first, last / 10**l, ratio))


def solve_in(species: Species, shells: Iterable[Shell]) -> Atom:
    """Restricted Hartree-Fock in the given shells. Those of an unoccupied l cannot contribute."""
    (nucleus,) = species.nuclei
    momenta = {angular_momentum(label) for label in species.occupations}
    useful = [shell for shell in shells if shell.l in momenta]
    mole = build_mole([nucleus], {nucleus.symbol: useful}, species.charge)
    solver = _spherical_solver(mole, species.occupations).run(conv_tol=1e-5)
    if species.electrons == 2:
        _require_below_ion(nucleus.charge, solver.e_tot)
    # PySCF's DIIS stalls near 1e-7. Plain iteration is slow, but goes on from there.
    solver.run(solver.make_rdm1(), diis=False, conv_tol=1e-9)
    require_converged(solver, "Hartree-Fock", "Try `basis: auto`.")

    orbitals, column = {}, 0
    for label, occupation in species.occupations.items():
        l = angular_momentum(label)
        coefficients = solver.mo_coeff[radial_functions(mole, l)[:, 0], column]
        orbitals[label] = radial_orbital(
            mole, l, coefficients, occupation, solver.mo_energy[column]
        )
        column += 2 * l + 1
        if orbitals[label].energy >= 0:
            raise StudyError(f"the {label} orbital is not bound in Hartree-Fock. {NOT_BOUND}")
    return Atom(nucleus.charge, float(solver.e_tot), orbitals)


def _spherical_solver(mole: gto.Mole, occupations: dict[str, float]) -> Any:
    """PySCF's RHF or ROHF, whose orbitals are just the given subshells, in their order."""
    floor = -(mole.atom_charge(0) ** 2) - 1.0

    def eig(fock: Array, overlap: Array, *_: Any, **__: Any) -> tuple[Array, Array]:
        energies, columns = [], []
        for label in occupations:
            l = angular_momentum(label)
            functions = radial_functions(mole, l)
            block = np.ix_(functions[:, 0], functions[:, 0])
            _, states = lowest_states(np.asarray(fock)[block], overlap[block], floor)
            state = states[:, int(label[:-1]) - l - 1]
            # For the open shell, the energy that it takes to remove its electron.
            operator = getattr(fock, "focka", fock) if occupations[label] == 1 else fock
            for rows in functions.T:
                columns.append(np.zeros(mole.nao))
                columns[-1][rows] = state
                energies.append(state @ np.asarray(operator)[block] @ state)
        return np.array(energies), np.array(columns).T

    def check_convergence(step: dict[str, Any]) -> bool:
        """`conv_tol` bounds the density matrix's change, to which the energy is insensitive."""
        change = np.asarray(step["dm"] - step["dm_last"]) @ step["s1e"]
        return abs(np.einsum("...ij,...ji->...", change, change).sum()) < step["conv_tol"] ** 2

    degeneracies = [2 * angular_momentum(label) + 1 for label in occupations]
    filling = np.repeat(np.divide(list(occupations.values()), degeneracies), degeneracies)
    solver = scf.RHF(mole)
    solver.chkfile, solver.init_guess, solver.max_cycle = None, "1e", 200
    solver.eig, solver.check_convergence = eig, check_convergence
    solver.conv_check = False
    solver.get_occ = lambda *_: filling
    return solver


def _require_below_ion(nuclear_charge: int, energy: float) -> None:
    ion = -(nuclear_charge**2) / 2
    if energy >= ion:
        raise StudyError(
            f"the second electron is not bound in Hartree-Fock: the energy, {energy:.6f} hartree, "
            f"is above the {ion} of one electron alone. {NOT_BOUND}"
        )
