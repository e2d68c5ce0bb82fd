"""Settings for a process that is ours alone. They must be made before Polars and NumPy are imported."""

import gc
import os

# A run makes millions of small objects and few cycles, so the usual rate of collection only slows it. A bill keeps
# all of its objects to the end, so it needs none (0). A service must let go of what an import replaces.
_OBJECTS_BETWEEN_COLLECTIONS = {"charges": 0, "serve": gc.get_threshold()[0]}


def tune(command: str) -> None:
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS.get(command, 200_000))
    # NumPy's idle linear algebra threads would spin on the cores that Polars needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Polars' allocator otherwise hands each batch's memory back to the system, and faults it in again for the next.
    arenas = max((os.cpu_count() or 1) // 2, 1)
    os.environ.setdefault(
        "_RJEM_MALLOC_CONF", f"dirty_decay_ms:5000,muzzy_decay_ms:0,oversize_threshold:0,narenas:{arenas}"
    )
