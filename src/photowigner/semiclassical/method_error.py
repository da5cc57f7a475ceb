"""An a priori estimate of the error of `semiclassical`: it never sees a quantum result.

The expansion fails first at the nucleus, where the potential changes over one wavelength, so its
error grows with Z²/ω however diffuse the orbital is. A second part takes over when ω falls to
the orbital's own kinetic energy. The constants are round numbers that were fixed on H to Ne and
Zn; benchmarks/method_error.py tries them on the other elements.
"""

from collections.abc import Mapping

from photowigner.curves import Estimate
from photowigner.ground_state.atom import angular_momentum

# The error that remains at high energy, its growth with Z²/ω, and where that growth ends.
K_SHELL = (0.001, 0.17, 1.1)
BY_MOMENTUM = (
    (0.005, 0.08, 1.2),
    (0.06, 0.025, 0.35),
    (0.35, 0.002, 0.6),
    (1.0, 0.0, 1.0),  # no ground state up to xenon has an f electron to fix this on
)
WORST = 1.2


def orbital_error(label: str, nuclear_charge: float, kinetic_energy: float, omega: float) -> float:
    """For one electron in a central potential, as a part of the value."""
    floor, slope, limit = K_SHELL if label == "1s" else BY_MOMENTUM[angular_momentum(label)]
    nuclear = min(floor + slope * nuclear_charge**2 / omega, limit)
    return min(nuclear + (0.8 * kinetic_energy / omega) ** 3, WORST)


def two_electron_error(threshold: float, omega: float) -> float:
    """For the two-electron model, as a part of the value; fixed on He and Li⁺.

    The other electron's spread in energy smears the edge, which costs a factor of 3 on it.
    """
    nearness = threshold / omega
    return 0.004 + 0.15 * nearness + 2.3 * nearness**3


def absolute(relative: float, values: Mapping[str, Estimate]) -> float:
    """Where the second order nearly cancels σ0, the error is no smaller for that."""
    return relative * max(abs(values["semiclassical"].value), abs(values["sigma0"].value))
