"""Writing that survives a crash or a power cut."""

import os
from contextlib import suppress
from pathlib import Path
from typing import IO


def sync_file(file: IO[bytes]) -> None:
    file.flush()
    os.fsync(file.fileno())


def sync_folder(folder: Path) -> None:
    """Make the names in a folder durable. Windows has no such call, and needs none."""
    if os.name == "posix":
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def put_in_place(draft: IO[bytes], target: Path) -> None:
    """Close a file and give it the target's name, so that the target is always the old file or the whole new one."""
    sync_file(draft)
    draft.close()
    Path(draft.name).replace(target)
    # The file is in place by now, and some shared drives cannot sync a folder.
    with suppress(OSError):
        sync_folder(target.parent)
