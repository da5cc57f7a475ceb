"""How each method and each model is named, described and drawn."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Label:
    meaning: str
    notation: str  # the paper's, in TeX
    colour: str
    dashes: tuple[float, ...] = ()  # so that curves differ in grey too


# The colours are Okabe and Ito's, which colour-blind readers can tell apart.
INK, SOFT, GREY = "#1a1a1a", "#555555", "#777777"
BLUE, SKY, GREEN = "#0072b2", "#56b4e9", "#009e73"
ORANGE, RED, PINK = "#e69f00", "#d55e00", "#cc79a7"
_DASHED, _DOTTED, _MIXED = (4.0, 2.0), (1.0, 1.6), (5.0, 1.6, 1.0, 1.6)

ILLUSTRATIONS = ("sigma0_nov", "sigma0_nov12", "semiclassical_nov12")  # with a potential left out

_LABELS = {
    "sigma0": Label("Zeroth order in ħ.", r"\sigma^{(0)}", ORANGE, _DASHED),
    "sigma2a": Label("The second-order correction 2a.", r"\sigma^{(2a)}", GREEN, _MIXED),
    "sigma2b": Label("The second-order correction 2b.", r"\sigma^{(2b)}", BLUE),
    "sigma2c": Label("The second-order correction 2c.", r"\sigma^{(2c)}", PINK, _DOTTED),
    # The paper's figures are of models in which σ2a vanishes.
    "semiclassical": Label("sigma0 with the corrections 2a and 2b.", r"\sigma^{(0+2b)}", BLUE),
    "second_order": Label("semiclassical with the correction 2c.", r"\sigma^{(0+2)}", RED, _DOTTED),
    "pade": Label("The Padé approximant of the series.", r"\sigma_\mathrm{Padé}", GREEN, _MIXED),
    "sigma0_nov": Label(
        "sigma0 with plane waves as final states.", r"\sigma^{(0),\mathrm{noV}}", PINK, _DASHED
    ),
    "sigma0_nov12": Label(
        "sigma0 without the electrons' repulsion.", r"\sigma^{(0),\mathrm{noV12}}", PINK, _DOTTED
    ),
    "sigma2b_nov12": Label(
        "sigma2b without the electrons' repulsion.", r"\sigma^{(2b),\mathrm{noV12}}", SKY, _DASHED
    ),
    "semiclassical_nov12": Label(
        "semiclassical without the electrons' repulsion.",
        r"\sigma^{(0+2b),\mathrm{noV12}}",
        SKY,
        _MIXED,
    ),
    "exact": Label("The exact non-relativistic cross section.", r"\sigma_\mathrm{exact}", INK),
    "tdhf": Label("Time-dependent Hartree-Fock, in length gauge.", r"\sigma_\mathrm{TDHF}", INK),
    "tdhf_velocity": Label(
        "Time-dependent Hartree-Fock, in velocity gauge.", r"\sigma_\mathrm{TDHF}^v", GREY, _DOTTED
    ),
    "ks_continuum": Label(
        "Exact continuum states of the same Kohn-Sham potential.", r"\sigma_\mathrm{KS}", INK
    ),
    "atomic_sum": Label("The sum of the free atoms' cross sections.", r"\sigma_\mathrm{sum}", INK),
    "atom_corrected": Label(
        "semiclassical, less the error that it makes in the free atoms.",
        r"\sigma_\mathrm{corrected}",
        RED,
    ),
}


def label(method: str) -> Label:
    """A method that has no entry yet is drawn in grey, under its own name."""
    return _LABELS.get(method, Label("", rf"\mathrm{{{method.replace('_', '-')}}}", GREY, _DASHED))


def short(value: float, digits: int = 4) -> str:
    """A rounded number, with no exponent between 0.0001 and ten million."""
    return f"{float(f'{value:.{digits}g}'):.{max(digits, 7)}g}".replace("-", "−")
