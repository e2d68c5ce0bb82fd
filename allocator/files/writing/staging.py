"""A file that is written out of sight and put in place in one step."""

import codecs
import os
import secrets
import shutil
import sys
import tempfile
from collections.abc import Collection, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from threading import Event
from typing import IO

from allocator.core.errors import InputError
from allocator.core.interruption import tidied_draft, uninterrupted
from allocator.core.room import is_full, may_be_for_want_of_room, no_working_space
from allocator.core.words import on_one_line
from audit.durable import put_in_place, sync_file

_SECONDS_BETWEEN_SYNCS = 0.05
_MOST_BYTES_CACHED = 600_000_000


class Staged:
    """Bytes on their way to a path, or to standard output if there is none. Leaving the context discards them."""

    def __init__(self, path: Path | None, inputs: Collection[Path] = ()) -> None:
        self.name = "standard output" if path is None else str(path)
        self._target: Path | None = None
        self._draft: Path | None = None
        # Whether a line break between double quotes is part of a cell.
        self.is_csv = False
        with self.reporting():
            self.file: IO[bytes] = tempfile.TemporaryFile() if path is None else self._open_draft(path, inputs)  # noqa: SIM115

    def __enter__(self) -> "Staged":
        return self

    def __exit__(self, *_: object) -> None:
        self._discard() if self._draft else _remove(self.file, None)

    @contextmanager
    def reporting(self) -> Iterator[None]:
        try:
            yield
        except BrokenPipeError:
            raise
        except BaseException as error:
            if may_be_for_want_of_room(error):
                if self._target and is_full(self._target.parent):
                    raise InputError(f"Cannot write {self.name}: the disk is full.") from None
                if is_full(tempfile.gettempdir()):
                    raise no_working_space() from None
            if not isinstance(error, OSError):
                raise
            advice = " If it is open in another program, close it." if isinstance(error, PermissionError) else ""
            raise InputError(f"Cannot write {self.name}: {error.strerror or error}.{advice}") from None

    @contextmanager
    def syncing(self) -> Iterator[None]:
        """The disk takes what the block writes as it comes, which leaves `publish` little to wait for."""
        ended, handle = Event(), self.file.fileno()

        def sync() -> None:
            while self._draft and not ended.wait(_SECONDS_BETWEEN_SYNCS):
                os.fsync(handle)
                if sys.platform == "linux" and os.fstat(handle).st_size > _MOST_BYTES_CACHED:
                    # Gigabytes of results would otherwise push everything else out of the system's cache.
                    os.posix_fadvise(handle, 0, 0, os.POSIX_FADV_DONTNEED)

        with ThreadPoolExecutor(1) as worker:
            synced = worker.submit(sync)
            try:
                yield
            finally:
                ended.set()
        # The system reports a failed write to one sync only.
        synced.result()

    def publish(self) -> None:
        with self.reporting():
            self.file.flush()
            if self._draft is None or self._target is None:
                self.file.seek(0)
                sys.stdout.flush()
                if sys.stdout.isatty():
                    sys.stdout.writelines(self._for_a_terminal())
                elif hasattr(sys.stdout, "buffer"):
                    shutil.copyfileobj(self.file, sys.stdout.buffer, 1 << 20)
                else:
                    sys.stdout.writelines(codecs.iterdecode(self.file, "utf-8"))
                sys.stdout.flush()
                return
            # Beforehand, so that the step which Ctrl-C must wait for is short.
            sync_file(self.file)
            with uninterrupted():
                if self._target.exists():
                    shutil.copymode(self._target, self._draft)
                put_in_place(self.file, self._target)

    def _for_a_terminal(self) -> Iterator[str]:
        """Controls are spelt out, so that a cell can neither command the terminal nor pass for a row."""
        in_a_cell = False
        for line in codecs.iterdecode(self.file, "utf-8"):
            in_a_cell ^= self.is_csv and line.count('"') % 2 == 1
            yield on_one_line(line) if in_a_cell else on_one_line(line.removesuffix("\n")) + "\n"

    def _open_draft(self, path: Path, inputs: Collection[Path]) -> IO[bytes]:
        # Through any link, so that the link survives. Beside the target, so that the last step is a rename.
        self._target = Path(os.path.realpath(path))
        if not self._target.parent.is_dir():
            raise InputError(f"Cannot write {path}: there is no folder {path.parent}.")
        if self._target.exists():
            if not self._target.is_file():
                raise InputError(f"Cannot write {path}: it is {'a folder' if path.is_dir() else 'not a plain file'}.")
            if not os.access(self._target, os.W_OK):
                raise InputError(f"Cannot write {path}: it is read-only.")
            if any(source.exists() and source.samefile(self._target) for source in inputs):
                raise InputError(f"Cannot write {path}: it is also an input. Give the results another name.")
        self._draft = self._target.with_name(f".duos-{secrets.token_hex(6)}.part")
        with uninterrupted():
            file = self._draft.open("xb")
            self._discard = tidied_draft(self, self._draft, partial(_remove, file, self._draft))
        return file


def _remove(file: IO[bytes], draft: Path | None) -> None:
    # Closed first, as Windows will not delete an open file.
    with suppress(OSError):
        file.close()
    if draft is not None:
        draft.unlink(missing_ok=True)
