"""Electron configurations: those of ground states, and those that users write."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from photowigner.errors import StudyError
from photowigner.study.values import bounded, shown, text, tidy, within

LETTERS = "spdf"

# The order of filling in ions, where the nucleus dominates. 4f stays empty up to xenon.
_ORDER = ("1s", "2s", "2p", "3s", "3p", "3d", "4s", "4p", "4d", "5s", "5p")

# Near neutrality, 4s and 5s take electrons before the d subshell under them is full.
# By (Z, charge), the electrons in that s subshell in the observed ground state.
_EARLY_S = {
    **{(z, 0): 2 for z in (20, 21, 22, 23, 25, 26, 27, 28, 38, 39, 40, 43)},
    **{(z, 0): 1 for z in (19, 24, 37, 41, 42, 44, 45)},
    **{(z, 1): 1 for z in (20, 21, 22, 25, 26, 38, 40, 43)},
    (39, 1): 2,
}
_CORES = {"he": 2, "ne": 10, "ar": 18, "kr": 36, "xe": 54}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")


def angular_momentum(subshell: str) -> int:
    return LETTERS.index(subshell[-1])


def capacity(subshell: str) -> int:
    return 4 * angular_momentum(subshell) + 2


def open_subshells(occupations: Mapping[str, float]) -> list[str]:
    return [subshell for subshell, count in occupations.items() if count != capacity(subshell)]


def ground_configuration(z: int, charge: int = 0) -> dict[str, float]:
    """The occupations of an atom up to xenon, or of a positive ion, in order of n and then l."""
    if charge < 0 or not 1 <= z - charge <= 54 or (z > 54 and z - charge > 36):
        raise ValueError(f"no configuration is known for Z = {z} with charge {charge}")
    early = _EARLY_S.get((z, charge), 0)
    left = z - charge - early
    occupations = {}
    for subshell in _ORDER:
        occupations[subshell] = min(left, capacity(subshell))
        left -= occupations[subshell]
    occupations["4s" if z < 37 else "5s"] += early
    return _occupied(occupations)


def parse_configuration(value: Any, electrons: int) -> dict[str, float]:
    """From text such as "[Ne] 3s2 3p5", or a mapping such as {1s: 2, 2s: 0.5}."""
    terms = value.items() if isinstance(value, Mapping) else _terms(text(value))
    occupations: dict[str, float] = {}
    for label, count in terms:
        subshell = _subshell(label)
        if subshell in occupations:
            raise StudyError(f"{subshell} is given twice, perhaps once in the core. Remove one.")
        with within(subshell):
            occupations[subshell] = bounded(count, 0, capacity(subshell))
    total = sum(occupations.values())
    if abs(total - electrons) > 1e-6:
        raise StudyError(
            f"the occupations add up to {total:.8g}, but the system has {electrons} electrons. "
            "Change them, or `charge`."
        )
    return _occupied(occupations)


def _terms(words: str) -> Iterable[tuple[str, Any]]:
    words = tidy(words).lower().translate(_SUPERSCRIPTS).replace("^", "")
    if (core := re.match(r"\[\s*(\w+)\s*\]", words)) and core[1] in _CORES:
        yield from ground_configuration(_CORES[core[1]]).items()
        words = words[core.end() :]
    # Terms may also be run together, as in 1s22s22p6, or joined by dots, as in 2s2.2p6.
    for term in re.sub(r"\.?([0-9][a-z])", r" \1", words).replace(",", " ").split():
        match = re.fullmatch(r"([0-9][a-z])([0-9.]*)", term)
        if not match:
            raise StudyError(f'{shown(term)} is not understood. Write, say, "[Ne] 3s2 3p5".')
        yield match[1], match[2] or 1


def _subshell(label: Any) -> str:
    subshell = str(label).strip().lower()
    if not re.fullmatch("[1-7][spdf]", subshell) or angular_momentum(subshell) >= int(subshell[0]):
        raise StudyError(
            f"{shown(label)} is not a subshell. Use n from 1 to 7 with s, p, d or f, and l < n."
        )
    return subshell


def _occupied(occupations: Mapping[str, float]) -> dict[str, float]:
    order = sorted(occupations, key=lambda subshell: (subshell[0], angular_momentum(subshell)))
    return {subshell: float(occupations[subshell]) for subshell in order if occupations[subshell]}
