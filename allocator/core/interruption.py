"""Ctrl-C ends the process from a thread of its own, which first removes whatever is half made.

Nothing is raised in the code that is running: an exception at an arbitrary point can be swallowed, or leave a lock
held for ever. The trail and the imported data survive a sudden end in any case, so only drafts need tidying.
A program that imports `allocator` keeps its own handling of signals.
"""

import os
import shutil
import signal
import socket
import threading
import time
import weakref
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from allocator.core.leftovers import noted
from allocator.core.room import is_full, may_be_for_want_of_room, no_working_space

# Windows has a third signal, for Ctrl-Break.
STOP_SIGNALS = tuple(getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGBREAK") if hasattr(signal, name))
_TIDYING_SECONDS = 3

_turn = threading.RLock()
# A list and not an Event, since a signal handler may take no lock.
_received: list[int] = []
_untidy: set[Callable[[], object]] = set()


def end_on_signals(numbers: tuple[int, ...] = STOP_SIGNALS) -> None:
    """From now on these end the process, with the status that a shell gives for them. Call it on the main thread."""
    heard, told = socket.socketpair()
    told.setblocking(False)

    def pass_on(number: int, _: object) -> None:
        # An event loop may have taken the wake-up socket over.
        with suppress(OSError):
            told.send(bytes([number]))
        _received.append(number)

    def watch() -> None:
        while number := heard.recv(1)[0]:
            # While it serves, the web server takes the signals. It stops in good order, and then raises them again.
            if signal.getsignal(number) is pass_on:
                _end(number)

    # A handler must wait for the main thread, which may be in a long call. The socket is written to at once.
    signal.set_wakeup_fd(told.fileno(), warn_on_full_buffer=False)
    threading.Thread(target=watch, name="interruption", daemon=True).start()
    for number in numbers:
        signal.signal(number, pass_on)


def give_way() -> None:
    """Never returns once a signal has come. What fails after that is no fault, and must not be reported as one."""
    while _received:
        time.sleep(1)


def uninterrupted() -> AbstractContextManager[object]:
    """A short step that an interruption either waits for or prevents."""
    return _turn


def tidied(owner: object, action: Callable[[], object]) -> Callable[[], object]:
    """Does `action` on an interruption, when `owner` is collected, or when the result is called.

    The action must be safe to repeat, and to call from another thread. Make and register a file `uninterrupted`.
    """

    def tidy() -> None:
        try:
            action()
        finally:
            _untidy.discard(action)

    _untidy.add(action)
    return weakref.finalize(owner, tidy)


def tidied_draft(owner: object, draft: Path, remove: Callable[[], object]) -> Callable[[], object]:
    """As `tidied`, and if the process is killed, the next one removes the draft. Its name must be one of ours."""
    forget = noted(draft)
    return tidied(owner, lambda: (remove(), forget()))


class _TemporaryFolder(TemporaryDirectory[str]):
    def __init__(self, parent: Path | None) -> None:
        super().__init__(prefix=".duos-" if parent else "duos-", dir=parent)
        self._is_working_space = parent is None
        self._tidy = tidied_draft(self, Path(self.name), partial(_remove, Path(self.name)))

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        full = self._is_working_space and may_be_for_want_of_room(error) and is_full(self.name)
        self.cleanup()
        if full:
            raise no_working_space() from None

    def cleanup(self) -> None:
        super().cleanup()
        self._tidy()


def temporary_folder(parent: Path | None = None) -> TemporaryDirectory[str]:
    """It is removed on an interruption, or after a kill, too. Among a user's own files, its name hides it."""
    with uninterrupted():
        return _TemporaryFolder(parent)


def _remove(folder: Path) -> None:
    if folder.exists():
        shutil.rmtree(folder)


def _end(number: int) -> None:
    try:
        _received.append(number)
        deadline = time.monotonic() + _TIDYING_SECONDS
        # Never released, so that nothing new is made or put in place.
        _turn.acquire(timeout=_TIDYING_SECONDS)
        # A thread for each, so that one that is stuck holds up neither the others nor the end.
        workers = [threading.Thread(target=_persist, args=(action,)) for action in _untidy.copy()]
        for worker in workers:
            worker.start()
        for worker in workers:
            worker.join(deadline - time.monotonic())
    finally:
        os._exit(128 + number)


def _persist(action: Callable[[], object]) -> None:
    """The run goes on meanwhile, so a folder may gain a file, and Windows will not delete one that is open."""
    while True:
        with suppress(Exception):
            action()
            return
        time.sleep(0.02)
