"""Settings for a process that is wholly uombb's: the command, or a worker. The library changes none."""

import atexit
import gc
import os

_ALLOCATIONS_PER_COLLECTION = 100_000
_ALLOCATIONS_BEFORE_THE_FIRST = 2_000_000
"""More than one workbook needs. Nearly all that it allocates is in use until the process ends."""


def tune_process() -> None:
    # At Python's usual threshold a third of the time goes on collecting garbage, and more is lost to it on leaving.
    gc.set_threshold(_ALLOCATIONS_BEFORE_THE_FIRST)
    gc.callbacks.append(lambda phase, details: gc.set_threshold(_ALLOCATIONS_PER_COLLECTION))
    atexit.register(gc.freeze)
    # Nothing here gains from NumPy's threads, which only slow its start.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
