"""Where a job finds its rules and imported data, and records its decisions."""

import threading
from collections.abc import Callable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from allocator.allocation.allocator import Allocator
from allocator.allocation.policy.table import POLICY_FILE
from allocator.allocation.records.recording import Recording, recorded_allocators
from allocator.core.home import TRAIL, find_home
from allocator.core.interruption import tidied
from allocator.engine.additions import with_additions
from allocator.engine.files import PackFiles
from allocator.engine.pack import Pack
from allocator.files.options import ReadOptions
from allocator.pack_tools.contract import CheckedPack
from allocator.reference.library import Library
from audit import Once, RunRecord, Trail

KEPT_POLICY = "llfc-policy.csv"


class Workspace:
    """A data folder and a rule pack. Safe to share between threads; it sees later imports.

    `home` defaults to DUOS_HOME, else the user's data folder, and `rules` to the shipped pack. With `record=False`
    nothing goes into the audit trail. These three arguments are public; the attributes and methods are not.
    """

    def __init__(self, home: Path | str | None = None, rules: Path | str | None = None, record: bool = True) -> None:
        self.home = find_home(home)
        files = with_additions(PackFiles.from_folder(Path(rules))) if rules else PackFiles.shipped()
        self.pack = (CheckedPack if rules else Pack).of(files)
        self.record = record
        self._lock = threading.RLock()
        self._library: Library | None = None
        self._allocator: Allocator | None = None
        self._policy: tuple[str, bytes] | None = None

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

    def allocator(self, options: ReadOptions | None = None) -> Allocator:
        """Take it once for a job, so that the whole job sees the same data and the same LLFC policy."""
        path = self._policy_file(options)
        policy = (path.name, path.read_bytes()) if path and path.is_file() else None
        with self._lock:
            library = self.library()
            stale = policy != self._policy or (path and not policy)
            if self._allocator is None or self._allocator.library is not library or stale:
                self._allocator = Allocator(_with_policy(self.pack, path) if path else self.pack, library)
                self._policy = policy
            return self._allocator

    def _policy_file(self, options: ReadOptions | None) -> Path | None:
        """The job's own, else the one kept in the data folder. A recorded pack brings the one that it had."""
        if options and options.llfc_policy:
            return Path(options.llfc_policy)
        kept = self.home / KEPT_POLICY
        return kept if POLICY_FILE not in self.pack.files.contents and kept.exists() else None

    def recording(
        self, allocator: Allocator, kind: str, details: Mapping[str, Any], once: Once | None = None
    ) -> Recording:
        recording = Recording(self.trail if self.record else None, allocator, kind, details, once)
        if recording.run:
            tidied(recording, recording.run.abandon)
        return recording


def _with_policy(pack: Pack, path: Path) -> Pack:
    # Reading a table takes Polars, which a single MPAN otherwise does without.
    from allocator.allocation.policy.reading import read_policy

    return read_policy(path, pack).in_pack(pack)
