"""The keys of a system that decide its ground state."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from photowigner.errors import StudyError
from photowigner.models import MODELS
from photowigner.study.basis import parse_basis, without_high_shells
from photowigner.study.configuration import ground_configuration, parse_configuration
from photowigner.study.elements import SYMBOLS, parse_atom
from photowigner.study.geometry import parse_geometry, require_closed_shell, unit_warnings
from photowigner.study.objects import REACHES, Basis, Nucleus, Species
from photowigner.study.quantities import WAVELENGTHS, energy
from photowigner.study.values import choice, integer, read_key, shown, text, within

MAX_MEAN_FIELD_Z = 54
MAX_SAMPLED_ELECTRONS = 4

_FUNCTIONALS = {
    **dict.fromkeys(("lda", "lsda", "ldavwn", "ldavwn5", "svwn", "svwn5"), "lda,vwn"),
    **dict.fromkeys(("slatervwn", "slatervwn5", "ldaxldacvwn"), "lda,vwn"),
    **dict.fromkeys(("lb94", "lb", "ggaxlb", "lb94vwn", "lb94vwn5"), "lb94"),
}


def parse_species(entry: Mapping[str, Any], highest_omega: float) -> tuple[Species, list[str]]:
    """The species, and what its user should be warned of."""
    nuclei, charge = _nuclei_and_charge(entry)
    electrons = sum(nucleus.charge for nucleus in nuclei) - charge
    model = _model(entry, electrons)
    _require_own_keys(entry, model)
    reach = min(reach for reach in REACHES if reach >= highest_omega)
    species = Species(model, nuclei, charge, reach=reach)
    if "geometry" in entry:
        return _molecule(entry, species)
    return _atom(entry, species), []


def _nuclei_and_charge(entry: Mapping[str, Any]) -> tuple[tuple[Nucleus, ...], int]:
    if ("atom" in entry) == ("geometry" in entry):
        raise StudyError("give either `atom`, as in {atom: He}, or a molecule's `geometry`.")
    if "atom" in entry:
        with within("atom"):
            z, spelled = parse_atom(entry["atom"])
        nuclei: tuple[Nucleus, ...] = (Nucleus(SYMBOLS[z - 1], z),)
    else:
        with within("geometry"):
            nuclei, spelled = parse_geometry(entry["geometry"]), None
    charge = read_key(entry, "charge", lambda value: integer(value, -999, 999), spelled or 0)
    with within("charge"):
        if spelled not in (None, charge):
            raise StudyError(
                f"{charge} contradicts {shown(entry['atom'])}, whose charge is {spelled}. "
                "Give the charge once."
            )
        _require_bound(sum(nucleus.charge for nucleus in nuclei), charge)
    return nuclei, charge


def _require_bound(protons: int, charge: int) -> None:
    if charge < 0:
        raise StudyError(
            "a negative ion's outer electron is not bound in these models. "
            "Use a neutral system or a positive ion."
        )
    if charge >= protons:
        raise StudyError(f"{charge} leaves no electrons. The most is {protons - 1}.")


def _model(entry: Mapping[str, Any], electrons: int) -> str:
    by_count = {1: "hydrogenic", 2: "two-electron"}.get(electrons, "mean-field")
    default = "molecule" if "geometry" in entry else by_count
    with within("model"):
        model = choice(entry.get("model", default), MODELS, "model")
        if "geometry" in entry and model != "molecule":
            raise StudyError(f"{model} is for atoms. Remove `model`, or give `atom`.")
        if "atom" in entry and model == "molecule":
            raise StudyError('molecule needs a `geometry`, such as "Ne 0 0 0", in place of `atom`.')
        if model == "n-electron" and electrons > MAX_SAMPLED_ELECTRONS:
            raise StudyError(
                f"n-electron is limited to {MAX_SAMPLED_ELECTRONS} electrons, and this system has "
                f"{electrons}: it has s orbitals only, and its variance grows some twentyfold with "
                "each electron. Use mean-field."
            )
        counts = {"hydrogenic": (1,), "two-electron": (2,), "n-electron": (2, 3, 4)}.get(model)
        if counts and electrons not in counts:
            raise StudyError(
                f"{model} needs an electron count of {' or '.join(map(str, counts))}, and this "
                f"system has {electrons}. Use {default}, or change `charge`."
            )
    return model


def _require_own_keys(entry: Mapping[str, Any], model: str) -> None:
    for key in entry:
        takers = [name for name, other in MODELS.items() if key in other.keys]
        if takers and model not in takers:
            raise StudyError(
                f"{key}: the {model} model does not take this key; it belongs to "
                f"{', '.join(takers)}. Remove it, or change `model`."
            )


def _atom(entry: Mapping[str, Any], species: Species) -> Species:
    z, electrons = species.nuclei[0].charge, species.electrons
    if species.model == "mean-field" and z > MAX_MEAN_FIELD_Z:
        raise StudyError(
            f"atom: the mean-field model covers H to Xe (Z up to {MAX_MEAN_FIELD_Z}), and "
            f"{SYMBOLS[z - 1]} has Z = {z}. Heavier ions may have at most 4 electrons, in the "
            "hydrogenic, two-electron or n-electron model."
        )
    ground = ground_configuration(z, species.charge)
    occupied = read_key(entry, "configuration", lambda v: parse_configuration(v, electrons), ground)
    return replace(
        species,
        occupations=occupied,
        basis=read_key(entry, "basis", lambda v: parse_basis(v, {z: occupied}, False), Basis()),
        xc=read_key(entry, "xc", _functional, MODELS[species.model].xc),
        ground_state_energy=read_key(
            entry, "ground_state_energy", lambda value: _total_energy(value, z, electrons), None
        ),
    )


def _molecule(entry: Mapping[str, Any], species: Species) -> tuple[Species, list[str]]:
    with within("geometry"):
        require_closed_shell(species.nuclei, species.charge)
    xc = read_key(entry, "xc", _functional, MODELS[species.model].xc)
    if xc != "lda,vwn":
        raise StudyError(f'xc: {xc} is for atoms. Molecules take "lda,vwn" only.')
    atoms = {nucleus.charge: ground_configuration(nucleus.charge) for nucleus in species.nuclei}
    basis, dropped = without_high_shells(
        read_key(entry, "basis", lambda value: parse_basis(value, atoms, True), Basis())
    )
    return replace(species, basis=basis, xc=xc), unit_warnings(species.nuclei) + dropped


def _functional(value: Any) -> str:
    if functional := _FUNCTIONALS.get(re.sub(r"[-_,+\s]", "", text(value).lower())):
        return functional
    raise StudyError(
        f"{shown(value)} is not available: the expansion needs a local potential, with smooth "
        'derivatives. Use "lda,vwn" or, for an atom, lb94.'
    )


def _total_energy(value: Any, z: int, electrons: int) -> float:
    """It lies between that of electrons that do not repel and that of the one-electron ion."""
    typed = energy(value, "hartree")
    low, high = -electrons * z**2 / 2, -(z**2) / 2
    if typed.unit in WAVELENGTHS or not low <= typed.hartree < high:
        raise StudyError(
            f"{typed.value:g} {typed.unit} cannot be this system's total energy, which lies from "
            f"{low:g} to {high:g} hartree. A bare number here is always in hartree."
        )
    return typed.hartree
