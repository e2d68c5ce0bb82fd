"""Writing that survives a crash or a power cut."""

import errno
import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import IO

# How a file system says that it cannot sync a folder, as against having failed to.
_UNSUPPORTED = (errno.EINVAL, errno.ENOTSUP, errno.EOPNOTSUPP, errno.ENOSYS, errno.EBADF, errno.EACCES, errno.EPERM)


def make_private_folder(folder: Path) -> None:
    # A drive that is not there is its own parent.
    if not folder.is_dir() and folder != folder.parent:
        make_private_folder(folder.parent)
        folder.mkdir(mode=0o700, exist_ok=True)
        sync_folder(folder.parent)


def open_private(path: Path | str, flags: int) -> int:
    return os.open(path, flags | getattr(os, "O_BINARY", 0), 0o600)


def create_private_file(path: Path) -> int:
    return open_private(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL)


def sync_file(file: IO[bytes]) -> None:
    file.flush()
    if sys.platform == "darwin":
        import fcntl

        # There, a plain sync leaves the data in the drive's own cache.
        with suppress(OSError):
            fcntl.fcntl(file, fcntl.F_FULLFSYNC)
            return
    os.fsync(file.fileno())


def sync_folder(folder: Path) -> None:
    """Make the names in a folder durable, where that can be asked for. On Windows it cannot."""
    if os.name != "posix":
        return
    try:
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
    except OSError as error:
        if error.errno not in _UNSUPPORTED:
            raise


def put_in_place(draft: IO[bytes], target: Path) -> None:
    """Close a file and give it the target's name, so that the target is always the old file or the whole new one."""
    sync_file(draft)
    draft.close()
    Path(draft.name).replace(target)
    # The file is in place by now.
    with suppress(OSError):
        sync_folder(target.parent)
