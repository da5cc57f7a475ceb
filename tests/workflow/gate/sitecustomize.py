"""The job's side of runs.Gate. Python imports this at its start, if it is on the PYTHONPATH."""

import os
import sys
import time
from pathlib import Path

if "photowigner.jobs" in sys.orig_argv and os.environ["GATE_WORD"] in " ".join(sys.orig_argv):
    folder = Path(os.environ["GATE_FOLDER"])
    (folder / f"held-{os.getpid()}-{os.environ.get('SLURM_JOB_ID', '')}").touch()
    deadline = time.monotonic() + 600  # so that a test that fails leaves no job for ever
    while not (folder / "open").exists() and time.monotonic() < deadline:
        time.sleep(0.05)
