"""Clears the drafts and temporary folders of a process that was killed.

Each has a note in the system's temporary folder, which gives its path and which its process holds while it lives.
So the next run finds them wherever they are, and never takes those of a run that is still going.
"""

import os
import re
import shutil
import stat
import sys
import tempfile
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path
from typing import IO

_PREFIX, _SUFFIX = "duos-", ".note"
# Whatever a note says, nothing with another name is removed.
_OURS = re.compile(r"\.?duos-[a-z0-9_]{8,16}(\.part)?")


def noted(draft: Path) -> Callable[[], None]:
    """Call the result once the draft is gone. With no room for a note, the job goes on without one."""
    clear_leftovers()
    held = ExitStack()
    with suppress(OSError):
        handle, name = tempfile.mkstemp(_SUFFIX, _PREFIX)
        held.callback(_remove, Path(name))
        note = held.enter_context(os.fdopen(handle, "wb", buffering=0))
        _hold(note, wait=True)
        note.write(os.fsencode(draft.absolute()) + b"\0")
    return held.close


@cache
def clear_leftovers() -> None:
    """Once in a process."""
    with suppress(OSError), os.scandir(tempfile.gettempdir()) as entries:
        for entry in entries:
            if entry.name.startswith(_PREFIX) and entry.name.endswith(_SUFFIX):
                with suppress(OSError, ValueError):
                    _clear(Path(entry))


def _clear(note: Path) -> None:
    status = note.lstat()
    if not stat.S_ISREG(status.st_mode) or (sys.platform != "win32" and status.st_uid != os.getuid()):
        return
    with note.open("rb") as file:
        _hold(file, wait=False)
        path, ended, _ = file.read().partition(b"\0")
    # One that is not ended may be in the making.
    if ended:
        note.unlink()
        if _OURS.fullmatch((draft := Path(os.fsdecode(path))).name):
            _remove(draft)


def _hold(note: IO[bytes], wait: bool) -> None:
    """Windows needs no lock, since it will not delete a file that is open."""
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(note, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))


def _remove(path: Path) -> None:
    with suppress(OSError):
        shutil.rmtree(path) if stat.S_ISDIR(path.lstat().st_mode) else path.unlink()
