"""Where uploads are held: a private folder for each running service, under the data folder."""

import re
import secrets
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from fastapi import UploadFile
from filelock import FileLock, Timeout

from allocator.core.file_names import harmless_name
from allocator.core.home import UPLOADS
from allocator.core.leftovers import noted

INPUTS = "inputs"


class Scratch:
    """A service holds its folder's lock while it lives, so the next can clear up after it, even after a restart."""

    def __init__(self, home: Path) -> None:
        self._root = home / UPLOADS
        self._folder = self._root / f"duos-{secrets.token_hex(8)}"
        self._lock = _lock_of(self._folder)

    def open(self) -> None:
        for folder in (self._root.parent, self._root):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        for lock in self._root.glob("*.lock"):
            abandoned = _lock_of(lock.with_suffix(""))
            with suppress(Timeout):
                abandoned.acquire(blocking=False)
                _remove(lock.with_suffix(""), abandoned)
        self._lock.acquire()
        self._forget = noted(self._folder)

    def close(self) -> None:
        _remove(self._folder, self._lock)
        self._forget()

    def new_folder(self) -> Path:
        folder = self._folder / secrets.token_hex(16)
        folder.mkdir(parents=True)
        return folder


def keep(file: BinaryIO, name: str | None, folder: Path) -> Path:
    """Copy an upload into a new folder. A harmless form of its name is kept, since it can give a version or year."""
    harmless = harmless_name(name or "", "upload")
    folder.mkdir(parents=True)
    with (folder / harmless).open("xb") as copy:
        shutil.copyfileobj(file, copy)
    return folder / harmless


def keep_all(uploads: Iterable[UploadFile], folder: Path) -> list[Path]:
    return [keep(each.file, each.filename, folder / INPUTS / str(number)) for number, each in enumerate(uploads)]


def without_folders(text: str, folder: Path) -> str:
    """Names an uploaded file as its sender knows it."""
    return re.sub(re.escape(str(folder / INPUTS)) + r"[/\\][0-9]+[/\\]", "", text)


def _lock_of(folder: Path) -> FileLock:
    return FileLock(folder.with_suffix(".lock"), thread_local=False)


def _remove(folder: Path, lock: FileLock) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    lock.release()
    Path(lock.lock_file).unlink(missing_ok=True)
