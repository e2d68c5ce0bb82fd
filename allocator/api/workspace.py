"""Where a job finds its rules and imported data, and records its decisions."""

import threading
from collections.abc import Callable, Mapping
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from allocator.allocation.allocator import Allocator
from allocator.allocation.records.recording import Recording, recorded_allocators
from allocator.core.home import TRAIL, find_home
from allocator.core.interruption import tidied
from allocator.engine.additions import with_additions
from allocator.engine.files import PackFiles
from allocator.engine.pack import Pack
from allocator.pack_tools.contract import CheckedPack
from allocator.reference.library import Library
from audit import Once, RunRecord, Trail


class Workspace:
    """A data folder and a rule pack. Safe to share between threads; it sees later imports.

    `home` defaults to DUOS_HOME, else the user's data folder, and `rules` to the shipped pack. With `record=False`
    nothing goes into the audit trail. These three arguments are public; the attributes and methods are not.
    """

    def __init__(self, home: Path | str | None = None, rules: Path | str | None = None, record: bool = True) -> None:
        self.home = find_home(home)
        files = with_additions(PackFiles.from_folder(Path(rules))) if rules else PackFiles.shipped()
        self.pack = _loaded(CheckedPack if rules else Pack, tuple(files.contents.items()))
        self.record = record
        self._lock = threading.RLock()
        self._library: Library | None = None
        self._allocator: Allocator | None = None

    @cached_property
    def trail(self) -> Trail:
        return Trail(self.home / TRAIL)

    @cached_property
    def recorded(self) -> Callable[[RunRecord], Allocator]:
        """Gives an allocator that decides as a recorded run did."""
        return recorded_allocators(self.trail)

    def library(self) -> Library:
        with self._lock:
            self._library = self._library.refreshed() if self._library else Library.open(self.pack.files, self.home)
            return self._library

    def allocator(self) -> Allocator:
        """Take it once for a job, so that the whole job sees the same data."""
        with self._lock:
            library = self.library()
            if self._allocator is None or self._allocator.library is not library:
                self._allocator = Allocator(self.pack, library)
            return self._allocator

    def recording(
        self, allocator: Allocator, kind: str, details: Mapping[str, Any], once: Once | None = None
    ) -> Recording:
        recording = Recording(self.trail if self.record else None, allocator, kind, details, once)
        if recording.run:
            tidied(recording, recording.run.abandon)
        return recording


@lru_cache(maxsize=4)
def _loaded(kind: type[Pack], contents: tuple[tuple[str, bytes], ...]) -> Pack:
    """Kept by content, so that a process loads a pack once and still sees every edit to it."""
    return kind(PackFiles(dict(contents)))
