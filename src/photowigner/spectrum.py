"""The results of one system, as spectrum.h5 holds them and the report reads them."""

from dataclasses import dataclass
from typing import Annotated

from photowigner.numerics.arrays import Array


@dataclass(frozen=True)
class Curve:
    """One method for one subshell, at each energy. An error that is not known is NaN."""

    threshold: Annotated[float, "hartree"]
    sigma: Annotated[Array, "bohr^2"]
    error: Annotated[Array, "bohr^2"]
    basis_error: Annotated[Array, "bohr^2"]
    method_error: Annotated[Array, "bohr^2"]


@dataclass(frozen=True)
class Spectrum:
    system: str
    model: str
    omega: Annotated[Array, "hartree"]
    subshells: dict[str, dict[str, Curve]]  # by subshell, "total" first, then by method
    warnings: tuple[str, ...]
