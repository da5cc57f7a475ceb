"""The one-node Slurm keeps away from a machine that has its own."""

import os
import subprocess
from pathlib import Path


def test_a_slurm_configuration_of_the_machines_own_stops_it(tmp_path):
    own, ran = tmp_path / "slurm.conf", tmp_path / "ran"
    own.write_text("ClusterName=real\n")
    command = ["bash", Path(__file__).with_name("with-slurm.sh"), "touch", ran]
    variables = os.environ | {"SLURM_CONF": str(own)}
    result = subprocess.run(command, env=variables, capture_output=True, text=True)
    assert result.returncode == 2
    assert str(own) in result.stderr
    assert not ran.exists()
