"""What made a result."""

import hashlib
import platform
from pathlib import Path

LIBRARIES = ("photowigner", "pyscf", "numpy", "scipy", "numba", "h5py", "pandas", "snakemake")


def versions() -> dict[str, str]:
    from importlib.metadata import version  # slow to import, and most jobs do not come here

    return {name: version(name) for name in LIBRARIES} | {"python": platform.python_version()}


def code_digest() -> str:
    """Changes with the package's source, which Snakemake cannot see."""
    package, total = Path(__file__).parent, hashlib.sha256()
    for path in sorted(package.rglob("*.py")):
        total.update(path.read_bytes())
    return total.hexdigest()[:16]
