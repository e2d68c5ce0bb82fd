"""Telling a full disk from a fault. Polars may report one as any error at all, so the disk itself is asked."""

import errno
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from allocator.core.errors import InputError

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT)
_TRIAL_BYTES = 1 << 18


def is_full(folder: Path | str) -> bool:
    try:
        with tempfile.TemporaryFile(dir=folder) as trial:
            trial.write(os.urandom(_TRIAL_BYTES))
            trial.flush()
    except OSError as error:
        return error.errno in _NO_ROOM
    return False


def may_be_for_want_of_room(error: BaseException | None) -> bool:
    if isinstance(error, OSError):
        return error.errno in (None, *_NO_ROOM)
    return type(error).__module__.startswith(("polars", "pyo3"))


def no_working_space() -> InputError:
    where = tempfile.gettempdir()
    return InputError(f"Cannot write temporary files in {where}: the disk is full. Free some room, or set TMPDIR.")


@contextmanager
def working_space() -> Iterator[None]:
    """Around the writing of temporary files, and before they are removed, since that would make room again."""
    try:
        yield
    except BaseException as error:
        if may_be_for_want_of_room(error) and is_full(tempfile.gettempdir()):
            raise no_working_space() from None
        raise
