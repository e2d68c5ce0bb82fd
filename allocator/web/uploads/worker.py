"""Long work runs in a process of its own, so that it can be stopped, and neither slows nor crashes the service."""

import gc
import multiprocessing
import os
import signal
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from pathlib import Path

from allocator.api.common import AuditError
from allocator.api.pinned import workspace_with_pack
from allocator.api.workspace import Workspace
from allocator.core.errors import DuosError
from allocator.core.interruption import end_on_signals

# A task takes its own arguments first, and calls `notify` with the fields of its job that have changed.
Notify = Callable[..., None]
Task = Callable[[Workspace, Path, Notify], None]

_NICENESS = 5
_GRACE_SECONDS = 5
# A worker is ended once its tasks have taken this long in all, which gives its memory back.
_BUSY_SECONDS = 10
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


class Worker:
    """It takes one task after another, since starting a process takes longer than most tasks do."""

    def __init__(self) -> None:
        self.busy_seconds = 0.0
        context = multiprocessing.get_context("spawn")
        self._line, theirs = context.Pipe()
        self._process = context.Process(target=_work, args=(theirs,), daemon=True)
        self._process.start()
        theirs.close()

    @property
    def alive(self) -> bool:
        return not wait([self._process.sentinel], 0)

    def do(self, task: Task, workspace: Workspace, folder: Path, notify: Notify) -> bool:
        """Passes on the task's news until it ends. False if it did not run to its end.

        The task must be picklable. Whatever it writes, temporary files too, goes in `folder`.
        """
        began = time.monotonic()
        with suppress(EOFError, OSError):
            # The pack goes by content, since its folder may have been edited since the service started.
            self._line.send((task, workspace.home, workspace.pack.files.packed, folder))
            while (fields := self._line.recv()) is not None:
                notify(**fields)
            self.busy_seconds += time.monotonic() - began
            return True
        return False

    def stop(self) -> None:
        """From any thread."""
        self._process.terminate()
        if not wait([self._process.sentinel], _GRACE_SECONDS):
            self._process.kill()

    def close(self) -> None:
        self.stop()
        self._process.join()
        self._line.close()


class IdleWorkers:
    """Those that have no task. Safe under threads."""

    def __init__(self) -> None:
        self._since: dict[Worker, float] = {}
        self._lock = threading.Lock()

    def take(self) -> Worker:
        """A new one if none is waiting."""
        while True:
            with self._lock:
                worker = self._since.popitem()[0] if self._since else None
            if worker is None:
                return Worker()
            if worker.alive:
                return worker
            worker.close()

    def take_back(self, worker: Worker, sound: bool) -> None:
        if sound and worker.busy_seconds < _BUSY_SECONDS:
            with self._lock:
                self._since[worker] = time.monotonic()
        else:
            worker.close()

    def dismiss(self, idle_seconds: float = 0) -> None:
        with self._lock:
            workers = [worker for worker, since in self._since.items() if time.monotonic() - since >= idle_seconds]
            for worker in workers:
                del self._since[worker]
        for worker in workers:
            worker.close()


def _work(line: Connection) -> None:
    # Ctrl-C is the service's to handle; it then stops this process, which records nothing.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    end_on_signals((signal.SIGTERM,))
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    while True:
        try:
            order = line.recv()
        except (EOFError, OSError):
            return
        _do(lambda **fields: line.send(fields), *order)
        # This closes the task's files, which Windows would not otherwise let the service delete.
        gc.collect()
        line.send(None)


def _do(notify: Notify, task: Task, home: Path, pack: bytes, folder: Path) -> None:
    tempfile.tempdir = str(folder)
    try:
        task(workspace_with_pack(home, pack), folder, notify)
    except (DuosError, AuditError) as error:
        notify(error=str(error))
    except OSError as error:
        notify(error=f"The service cannot use its disk: {error.strerror}.")


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
