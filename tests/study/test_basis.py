"""Basis sets by name, from files and even-tempered."""

import basis_set_exchange
import pytest

from photowigner.errors import StudyError
from photowigner.study.read import read_study


def system(basis, **keys):
    return read_study({"energies": [1], "systems": [{"basis": basis, **keys}]}).systems[0]


def basis_of(atom, basis):
    return system(basis, atom=atom).species.basis


def download(name, elements, form="nwchem"):
    return basis_set_exchange.get_basis(name, elements=elements, fmt=form)


@pytest.mark.parametrize(
    "spellings",
    [
        ("cc-pVDZ", "CC-PVDZ", "ccpvdz", "cc_pvdz"),
        ("def2-SVP", "def2svp"),
        ("6-31G**", "6-31g(d,p)", "631gss"),
        ("unc-cc-pvdz", "UNC-ccpvdz"),
        ("auto", "AUTO", None),
    ],
)
def test_spellings_give_one_basis(spellings):
    assert all(basis_of("Ne", name) == basis_of("Ne", spellings[0]) for name in spellings)


def test_uncontracted_helium_has_the_published_exponents():
    shells = basis_of("He", "unc-cc-pvdz").shells["He"]
    assert [s.exponents for s in shells if s.l == 0] == [(38.36,), (5.77,), (1.24,), (0.2976,)]


@pytest.mark.parametrize(
    ("atom", "basis", "message"),
    [
        ("Ne", "cc-pvdx", "Did you mean `cc-pVDZ`"),
        ("Xe", "def2-svp", "no core functions"),
        ("Ne", "def2-universal-jkfit", "fitting"),
        ("Xe", "cc-pvdz", "lacks the element Xe"),
        ("Ne", "missing.nw", "no such file"),
        ("Ne", {"even_tempered": {"first": 1, "ratio": 2, "count": 1}}, "too few s functions"),
        ("Ne", {"even_tempered": {"first": 0.1, "ratio": 2, "count": 5}}, "no core functions"),
        ("Ne", {"even_tempered": {"first": 0.1, "ratio": 1.1, "count": 201}}, "1 to 200"),
    ],
)
def test_unfit_bases_are_refused(atom, basis, message):
    with pytest.raises(StudyError, match=message):
        basis_of(atom, basis)


@pytest.mark.parametrize("atom", ["H", "He", "Li", "Ne", "Ar"])
def test_the_smallest_all_electron_basis_is_accepted(atom):
    assert system("sto-2g", atom=atom, model="mean-field").species.basis.shells[atom]


@pytest.mark.parametrize("form", ["nwchem", "gaussian94"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_file_gives_the_named_basis(tmp_path, form, encoding):
    path = tmp_path / "my basis.txt"
    path.write_text(download("6-31g*", [1, 10], form), encoding, newline="\r\n")
    assert basis_of("Ne", path).shells == basis_of("Ne", "6-31g*").shells
    with pytest.raises(StudyError, match="lacks the element Li"):
        basis_of("Li", path)


def test_bare_shells_with_whole_numbers(tmp_path):
    (tmp_path / "b.nw").write_text("He S\n 6 1\nHe S\n 1.2 1\nHe S\n 3e-1 1\n")
    shells = basis_of("He", tmp_path / "b.nw").shells["He"]
    assert [shell.exponents for shell in shells] == [(6,), (1.2,), (0.3,)]


@pytest.mark.parametrize(
    ("content", "atom", "message"),
    [
        (lambda: download("def2-svp", [54]), "Xe", "ECP"),
        (lambda: download("def2-svp", [54], "gaussian94"), "Xe", "ECP"),
        (lambda: download("sbkjc-vdz", [10]).split("\nECP")[0], "Ne", "no core functions"),
        (lambda: download("cc-pvdz", [10])[:-60], "Ne", "cut short"),
        (lambda: download("cc-pvdz", [10], "gaussian94")[:-60], "Ne", "not a complete basis"),
    ],
)
def test_unfit_files_are_refused(tmp_path, content, atom, message):
    (tmp_path / "b.txt").write_text(content())
    with pytest.raises(StudyError, match=message):
        basis_of(atom, tmp_path / "b.txt")


def test_even_tempered_covers_each_occupied_l():
    shells = basis_of("Zn", {"even_tempered": {"first": 0.125, "ratio": 2, "count": 20}}).shells
    expected = [(l, (2.0 ** (k - 3),)) for l in range(3) for k in range(20)]
    assert [(shell.l, shell.exponents) for shell in shells["Zn"]] == expected


def test_molecules_drop_shells_above_d_with_a_warning():
    nitrogen = system("cc-pvtz", geometry="N 0 0 0; N 0 0 1.1")
    assert max(shell.l for shell in nitrogen.species.basis.shells["N"]) == 2
    assert "above d" in nitrogen.warnings[0]
