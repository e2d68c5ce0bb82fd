"""Long work runs in a process of its own, so that it can be stopped, and neither slows nor crashes the service."""

import multiprocessing
import os
import signal
import tempfile
import threading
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


class Worker:
    """The task must be picklable. Whatever it writes, temporary files too, goes in `folder`."""

    def __init__(self, task: Task, workspace: Workspace, folder: Path) -> None:
        context = multiprocessing.get_context("spawn")
        self._news, theirs = context.Pipe(duplex=False)
        # The pack goes by content, since its folder may have been edited since the service started.
        arguments = (task, workspace.home, workspace.pack.files.packed, folder, theirs)
        self._process = context.Process(target=_work, args=arguments, daemon=True)
        self._process.start()
        theirs.close()

    def follow(self, notify: Notify) -> bool:
        """Passes on the task's news until it ends. False if it did not run to its end."""
        with self._news, suppress(EOFError, OSError):
            while True:
                notify(**self._news.recv())
        self._process.join()
        return self._process.exitcode == 0

    def stop(self) -> None:
        self._process.terminate()
        if not wait([self._process.sentinel], _GRACE_SECONDS):
            self._process.kill()


def _work(task: Task, home: Path, pack: bytes, folder: Path, news: Connection) -> None:
    # Ctrl-C is the service's to handle; it then stops this process, which records nothing.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    end_on_signals((signal.SIGTERM,))
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    tempfile.tempdir = str(folder)
    try:
        task(workspace_with_pack(home, pack), folder, lambda **fields: news.send(fields))
    except (DuosError, AuditError) as error:
        news.send({"error": str(error)})
    except OSError as error:
        news.send({"error": f"The service cannot use its disk: {error.strerror}."})


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
