"""What several test modules share."""

from pathlib import Path

import pandas as pd
import pytest

ROOT = Path(__file__).parents[1]


def reference_table(name):
    """A table of tests/data, whose README says where its values come from."""
    return pd.read_csv(ROOT / "tests" / "data" / f"{name}.csv")


def published_data(name):
    """A file of published measurements. Their licences keep them out of this repository."""
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip(f"{name} is published data that the project may not redistribute")
    return path
