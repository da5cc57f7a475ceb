"""Nothing finished is lost, nothing damaged is accepted, and only what is missing is redone."""

import os
import shutil
import signal
import subprocess
from pathlib import Path

import h5py
import pytest
from workflow.runs import HYDROGEN, LITHIUM, STUDY, Folder, Gate, assert_same, finish, wait_for

import photowigner

pytestmark = pytest.mark.filterwarnings("ignore::photowigner.PhotowignerWarning")

ONE_MORE = [HYDROGEN, LITHIUM | {"energies": [*STUDY["energies"], 2]}]
GATHERING = {"aggregate": 1, "compare": 1, "report": 1}
ONE_MORE_JOBS = {"quadrature": 1, "reference": 1, **GATHERING}


def truncate(path):
    os.truncate(path, path.stat().st_size // 2)


def corrupt(path):
    """One bit, with the size and the age as they were."""
    before, content = path.stat(), bytearray(path.read_bytes())
    content[len(content) // 2] ^= 1
    path.write_bytes(content)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def test_damaged_or_missing_intermediate_files_alone_are_redone(copy):
    stamps = copy.stamps()
    truncate(copy.output / "H/ground_state.h5")
    corrupt(copy.output / "H/wigner.h5")
    (copy.output / "Li/wigner.h5").unlink()
    assert copy.run().succeeded().jobs == {"ground_state": 1, "wigner": 2}
    assert copy.rewritten(stamps) == {"H/ground_state.h5", "H/wigner.h5", "Li/wigner.h5"}


def test_a_damaged_spectrum_is_refused_and_then_remade_from_the_whole_parts(finished, copy):
    corrupt(copy.output / "Li/spectrum.h5")
    truncate(next(copy.output.glob("Li/parts/quadrature/*/*.json")))
    with pytest.raises(photowigner.PhotowignerError, match=r"spectrum\.h5: is damaged"):
        photowigner.load(copy.output)
    assert copy.run().succeeded().jobs == {"quadrature": 1, **GATHERING}
    assert_same(photowigner.load(copy.output), finished.table())


def test_damage_on_both_sides_of_whole_parts_is_all_found(copy):
    for file in ("Li/ground_state.h5", "Li/spectrum.h5"):
        truncate(copy.output / file)
    assert copy.run("--dry-run").succeeded().jobs == {"ground_state": 1, **GATHERING}


@pytest.mark.parametrize(
    ("file", "jobs"),
    [("cross_sections.csv", {"report": 1}), ("H/spectrum.png", {"compare": 1, "report": 1})],
)
def test_a_damaged_table_or_figure_is_redone(copy, file, jobs):
    corrupt(copy.output / file)
    assert copy.run("--dry-run").succeeded().jobs == jobs


def test_a_newer_format_is_refused_and_left_as_it_is(copy):
    with h5py.File(copy.output / "Li/wigner.h5", "r+") as file:
        file.attrs["format_version"] += 1
    stamps = copy.stamps()
    copy.run("--forceall").refused("wigner.h5: has format version 2")
    assert copy.stamps() == stamps


def test_a_killed_job_is_named_and_is_the_only_one_redone(copy, tmp_path):
    copy.write_study(systems=ONE_MORE)
    stamps, gate = copy.stamps(), Gate(tmp_path / "gate", "parts/quadrature")
    run = copy.start_run("--cores", "2", **gate.variables)
    os.kill(gate.wait()[0], signal.SIGKILL)
    finish(run).refused("FAILED Li: a job was killed", status=1)
    assert not copy.rewritten(stamps)
    assert copy.run("--dry-run").succeeded().jobs == {"quadrature": 1, **GATHERING}


def test_a_second_run_waits_for_the_death_of_the_first_and_keeps_its_jobs_work(copy, tmp_path):
    copy.write_study(systems=ONE_MORE)
    gate = Gate(tmp_path / "gate", "parts/quadrature")
    first = copy.start_run("--cores", "2", **gate.variables)
    gate.wait()
    copy.run().refused("locked by another run")
    wait_for(lambda: len(list(copy.output.glob("Li/parts/reference/*/*.json"))) == 2)
    first.kill()
    gate.open()  # the job outlives Snakemake, as one on a cluster does
    finish(first)
    wait_for(lambda: len(list(copy.output.glob("Li/parts/quadrature/*/*.json"))) == 3)
    assert copy.run().succeeded().jobs == GATHERING
    assert 2 in set(copy.table().omega_hartree)


def test_ctrl_c_ends_a_run_with_one_sentence(empty, tmp_path):
    empty.write_study(systems=[HYDROGEN])
    gate = Gate(tmp_path / "gate", "ground_state")
    run = empty.start_run(**gate.variables)
    gate.wait()
    os.killpg(run.pid, signal.SIGINT)
    assert "FAILED" not in finish(run).refused("Interrupted", status=130).text


def test_a_failing_system_is_named_and_the_others_are_reported(finished, copy):
    wrong = {"atom": "He", "basis": "cc-pvdz", "ground_state_energy": -3.9}  # only the SCF can tell
    copy.write_study(systems=[wrong, HYDROGEN, LITHIUM])
    for lost in ("Li/spectrum.h5", "study.json", "cross_sections.csv"):
        (copy.output / lost).unlink()
    said = copy.run("--cores", "1").refused("FAILED He: `ground_state_energy`").text
    assert "CalledProcessError" not in said
    assert_same(copy.table(), finished.table())
    with pytest.warns(photowigner.PhotowignerWarning, match="He: did not finish"):
        photowigner.load(copy.output)

    copy.write_study()
    assert copy.run("--dry-run").succeeded().jobs == {"report": 1}


@pytest.fixture
def small_disk(finished, tmp_path):
    """The finished study on a file system of 16 MB, which only a namespace of its own has."""
    script = 'mount -t tmpfs -o size=16m tmpfs "$0" && cd "$0" && echo mounted && exec cat'
    command = ["unshare", "--map-root-user", "--mount", "sh", "-c", script, tmp_path]
    if not (shutil.which("unshare") and shutil.which("nsenter")):
        pytest.skip("needs Linux's unshare and nsenter")
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        if not holder.stdout.readline():
            pytest.skip("this machine gives users no namespaces")
        enter = ["nsenter", f"--target={holder.pid}", "-U", "-m", "-w", "--preserve-credentials"]
        folder = Folder(Path(f"/proc/{holder.pid}/cwd"), enter)
        shutil.copytree(finished.path, folder.path, dirs_exist_ok=True)
        yield folder


def test_a_full_disk_is_named_and_loses_nothing(small_disk, tmp_path_factory):
    folder, gate = small_disk, Gate(tmp_path_factory.mktemp("full") / "gate", "points")
    folder.write_study(systems=ONE_MORE)
    stamps = folder.stamps()
    run = folder.start_run(**gate.variables)
    gate.wait()
    with pytest.raises(OSError, match="No space"):
        (folder.path / "filler").write_bytes(bytes(2**24))
    gate.open()
    finish(run).refused("is full", status=1)
    assert not folder.rewritten(stamps)

    (folder.path / "filler").unlink()
    assert folder.run().succeeded().jobs.items() <= ONE_MORE_JOBS.items()
    assert 2 in set(folder.table().omega_hartree)
