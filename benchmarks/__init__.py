"""Measurements that are too long for the tests. Run one with `python -m benchmarks.NAME`."""

import os

# Before NumPy is imported: a core-second is then a second of one thread, with none spent spinning.
os.environ.update(dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1"))
