import fcntl
import os
import shutil

import pytest
from workflow.runs import Folder


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """The small study, run once for all tests and all their workers. Not to be changed."""
    base = tmp_path_factory.getbasetemp()
    shared = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    folder = Folder(shared / "déjà fait")
    with (shared / "finished.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder.output / "study.json").exists():
            folder.path.mkdir(exist_ok=True)
            folder.write_study()
            folder.write_basis()
            (folder.path / "said.txt").write_text(folder.run("--cores", "2").succeeded().text)
    return folder


@pytest.fixture
def copy(finished, tmp_path):
    """A copy of the finished study, to change."""
    return Folder(shutil.copytree(finished.path, tmp_path / "à refaire"))


@pytest.fixture
def empty(tmp_path):
    (tmp_path / "à faire").mkdir()
    return Folder(tmp_path / "à faire")
