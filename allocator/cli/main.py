"""The `duos` process. It imports nothing of weight until Ctrl-C has been taken care of."""

import gc
import os
import signal
import sys

from allocator.cli.tuning import tune


def run() -> None:
    # Until there is something to tidy, dying at once is right. Python's own handler would print a traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    tune("".join(sys.argv[1:2]))
    from allocator.cli.dispatching import dispatch, stop
    from allocator.core.interruption import end_on_signals, give_way

    try:
        end_on_signals()
        dispatch()
    except BaseException as error:
        # Polars turns a signal that arrives inside one of its calls into an error of its own.
        give_way()
        if isinstance(error, SystemExit) or os.environ.get("DUOS_TRACEBACK"):
            raise
        if isinstance(error, MemoryError):
            stop("There is not enough memory.")
        # Python's own status for this is 1, which a script would take for a finished run.
        stop(f"A fault in duos stopped the job: {error!r}. Set DUOS_TRACEBACK=1 to see where.")
    finally:
        # Else the interpreter walks every object several times on its way out, for up to a tenth of the run.
        gc.freeze()
