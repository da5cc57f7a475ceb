"""A molecule as the sum of its free atoms, each with its exact Kohn-Sham continuum."""

from collections import Counter

from photowigner.curves import TOTAL, Curves, Estimate
from photowigner.ground_state.molecule.records import Molecule
from photowigner.reference import ks_continuum
from photowigner.semiclassical.series import add
from photowigner.study.objects import Request


def curves(molecule: Molecule, request: Request) -> Curves:
    """A total only: the atoms' subshells and edges are not the molecule's."""
    atoms = [
        (ks_continuum.curves(molecule.free_atoms[symbol], request), count)
        for symbol, count in Counter(molecule.symbols).items()
    ]

    def at(_: str, omega: float) -> dict[str, Estimate]:
        parts = (
            atom.at(label, omega)["ks_continuum"].times(count)
            for atom, count in atoms
            for label, threshold in atom.thresholds.items()
            if omega >= threshold
        )
        return {"atomic_sum": add(*parts)}

    return Curves({TOTAL: min(min(atom.thresholds.values()) for atom, _ in atoms)}, at)
