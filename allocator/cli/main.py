"""The `duos` process. It imports nothing of weight until Ctrl-C has been taken care of."""

import atexit
import gc
import os
import signal
import sys
from contextlib import suppress

# A run makes millions of small objects and few cycles, so the usual rate of collection only slows it. A bill's
# batches make none, and claims keep all to the end, so they need none (0).
_OBJECTS_BETWEEN_COLLECTIONS = {"charges": 0, "claims": 0}


def tune(command: str) -> None:
    """Settings for a process that is ours alone. They must be made before Polars and NumPy are imported."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS.get(command, 200_000))
    # A thread that comes back from Polars would otherwise wait 5 ms for its turn, at every call.
    sys.setswitchinterval(0.001)
    # NumPy's idle linear algebra threads would spin on the cores that Polars needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Pydantic would search every installed package for plug-ins.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # Polars' allocator otherwise hands each batch's memory back to the system, and faults it in again for the next.
    # Any earlier value is replaced, since a parent process that has imported Polars passes on Polars' own.
    arenas = max((cores := os.cpu_count() or 1) // 2, 1)
    os.environ["_RJEM_MALLOC_CONF"] = f"dirty_decay_ms:5000,muzzy_decay_ms:0,oversize_threshold:0,narenas:{arenas}"
    # Polars would otherwise hold twice as much of a Parquet file unpacked, and fresh memory is slow to come by.
    os.environ.setdefault("POLARS_ROW_GROUP_PREFETCH_SIZE", str(max(cores, 2)))
    if sys.platform == "linux":
        # Huge pages, where the system gives them on request, spare most page faults.
        os.environ.setdefault("POLARS_THP", "1")


def _leave(status: list[int]) -> None:
    """The interpreter would go on to free every object in turn, for up to a tenth of the run."""
    gc.freeze()
    with suppress(OSError, ValueError):
        if status:
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(status[0])


def run() -> None:
    # Until there is something to tidy, dying at once is right. Python's own handler would print a traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    status: list[int] = []
    # Registered first, so that it runs after all else that tidies up.
    atexit.register(_leave, status)
    tune("".join(sys.argv[1:2]))
    from allocator.cli.dispatching import dispatch, stop
    from allocator.cli.streams import prepare_streams
    from allocator.core.interruption import end_on_signals, give_way
    from allocator.core.leftovers import clear_leftovers

    try:
        end_on_signals()
        prepare_streams()
        clear_leftovers()
        dispatch()
    except BaseException as error:
        # Polars turns a signal that arrives inside one of its calls into an error of its own.
        give_way()
        if isinstance(error, SystemExit) and isinstance(error.code, int):
            status.append(error.code)
        if isinstance(error, SystemExit) or os.environ.get("DUOS_TRACEBACK"):
            raise
        if isinstance(error, MemoryError):
            stop("There is not enough memory.")
        # Python's own status for this is 1, which a script would take for a finished run.
        stop(f"A fault in duos stopped the job: {error!r}. Set DUOS_TRACEBACK=1 to see where.")
