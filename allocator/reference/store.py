"""Adding schedules and MDD tables to the imported data under home/reference."""

import os
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from threading import RLock
from typing import Literal

from allocator.errors import InputError
from allocator.reference.mdd.importer import read_table
from allocator.reference.mdd.tables import USED
from allocator.reference.schedule import Edition, Schedule
from allocator.reference.store_codec import pack_schedule
from allocator.reference.store_index import (
    Folder,
    Index,
    MddEntry,
    ScheduleEntry,
    StoreError,
    digest_of,
    is_draft,
    schedule_amendments,
)

LOCK_WAIT_SECONDS = 600

_REVISION = re.compile(r"(?<![a-z])(?:v|ver|version|rev|revision)[ ._-]?(\d{1,3}(?:[._-]\d{1,3})*)(?!\d)", re.I)


@dataclass(frozen=True)
class Outcome:
    """What became of a file. An `older` one is kept but not used; a `skipped` one is not kept."""

    state: Literal["added", "unchanged", "supersedes", "older", "skipped"]
    # One sentence for the user.
    detail: str
    # For MDD.
    table: str | None = None
    version: int | None = None
    rows: int = 0


@dataclass(frozen=True)
class Revision:
    edition: Edition
    file_sha256: str
    imported_at: str
    in_use: bool


class Store:
    """Each addition is atomic, safe to repeat, and safe beside other threads and processes."""

    def __init__(self, home: Path) -> None:
        self._folder = Folder(home)
        self._turn = RLock()
        self._pending: Index | None = None
        self._batch: ExitStack | None = None

    @contextmanager
    def batch(self) -> Iterator[None]:
        """Readers see the additions made inside all at once, at the end; after an exception they see none.

        Nothing is written until the first addition. From then, other threads and processes wait until it ends.
        """
        with self._turn, ExitStack() as stack:
            outer, self._batch = self._batch, self._batch or stack
            try:
                yield
            finally:
                self._batch = outer

    def index(self) -> Index:
        """What is held, with the additions so far of a batch that this thread is in."""
        with self._turn:
            return self._pending or self._folder.read_index()

    def add_schedule(self, schedule: Schedule, file_sha256: str, *, restore: bool = False) -> Outcome:
        """`restore` puts this revision into use whatever is held."""
        try:
            blob = pack_schedule(schedule)
        except ValueError as fault:
            raise InputError(f"{schedule.edition.source!r} holds text that cannot be stored: {fault}") from None
        edition = replace(schedule.edition, imported=True)
        entry = ScheduleEntry(edition, file_sha256, digest_of(blob), schedule_amendments(schedule), True, _now())
        with self._writing() as index:
            held = [other for other in index.schedules if other.key == entry.key]
            outcome, keep = _judge_schedule(entry, held, restore)
            # Also when it is held already, so that importing again repairs a damaged blob.
            if keep or any(other.blob == entry.blob for other in held):
                self._put(blob)
            if keep:
                index.schedules.append(replace(entry, adopted=outcome.state != "older"))
        return outcome

    def add_mdd(self, name: str, content: bytes, *, restore: bool = False) -> Outcome:
        """`name` is the file's name, which gives the version. A file that is no MDD table is an InputError."""
        entry, blobs = read_table(name, content)
        if not blobs:
            why = "has no rows" if entry.table in USED else "is not used"
            return Outcome("skipped", f"The MDD table {entry.table} {why}.", entry.table, entry.version)
        with self._writing() as index:
            held = [other for other in index.mdd if other.table == entry.table]
            outcome, keep = _judge_table(entry, held, restore)
            for blob in blobs:
                self._put(blob)
            if keep:
                index.mdd.append(replace(entry, adopted=outcome.state != "older", imported_at=_now()))
        return replace(outcome, table=entry.table, version=entry.version, rows=entry.rows)

    def revisions(self) -> list[Revision]:
        """Every workbook held, superseded ones too, by distributor, group, year and order of import."""
        index = self.index()
        in_use = index.schedules_in_use()
        files = {(entry.key, entry.file_sha256): entry for entry in index.schedules}
        return [
            Revision(entry.edition, entry.file_sha256, entry.imported_at, entry is in_use.get(entry.key))
            for entry in sorted(files.values(), key=lambda entry: entry.key)
        ]

    @contextmanager
    def _writing(self) -> Iterator[Index]:
        with self.batch():
            assert self._batch is not None
            yield self._pending or self._batch.enter_context(self._transaction())

    @contextmanager
    def _transaction(self) -> Iterator[Index]:
        with self._locked():
            index = self._pending = self._folder.read_index()
            before = len(index.schedules), len(index.mdd)
            try:
                yield index
            finally:
                self._pending = None
            if (len(index.schedules), len(index.mdd)) != before:
                _sync_folder(self._folder.blobs)
                self._write(self._folder.index, index.to_bytes())
                _sync_folder(self._folder.root)

    @contextmanager
    def _locked(self) -> Iterator[None]:
        # Slow to import, and only writers need it.
        from filelock import FileLock, Timeout

        root = self._folder.root
        lock = FileLock(root / "lock")
        try:
            for folder in (root.parent, root, self._folder.blobs):
                folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            lock.acquire(timeout=LOCK_WAIT_SECONDS)
        except Timeout:
            raise StoreError(f"Another import into {root} is still running. Try again when it ends.") from None
        except OSError as fault:
            raise StoreError(f"Cannot write to {root}: {fault.strerror}.") from None
        try:
            yield
        finally:
            lock.release()

    def _put(self, blob: bytes) -> None:
        digest = digest_of(blob)
        try:
            self._folder.read_blob(digest)
        except StoreError:
            self._write(self._folder.blobs / digest, blob)

    def _write(self, path: Path, content: bytes) -> None:
        # One name serves, under the lock, so killed imports cannot pile up litter.
        partial = self._folder.root / "partial"
        try:
            with partial.open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            partial.replace(path)
        except OSError as fault:
            with suppress(OSError):
                partial.unlink()
            raise StoreError(f"Cannot write to {self._folder.root}: {fault.strerror}.") from None


def _judge_schedule(new: ScheduleEntry, held: list[ScheduleEntry], restore: bool) -> tuple[Outcome, bool]:
    """The outcome, and whether the index needs a new entry."""
    current = next((entry for entry in reversed(held) if entry.adopted), None)
    if current is None:
        return Outcome("added", "Added."), True
    in_use = current.edition.source
    if _same_file(new, current):
        if new.edition.source == in_use and (new.blob, new.edition) != (current.blob, current.edition):
            return Outcome("supersedes", "Supersedes an earlier reading of the same file."), True
        return Outcome("unchanged", "Already held."), False
    if not restore:
        if any(_same_file(new, entry) for entry in held):
            return Outcome("older", f"Already held as an earlier revision; {in_use} stays in use."), False
        if is_draft(new.edition) and not is_draft(current.edition):
            return Outcome("older", f"Kept, but a draft does not supersede {in_use}, which stays in use."), True
        if is_draft(new.edition) == is_draft(current.edition) and _numbered_before(new.edition.source, in_use):
            return Outcome("older", f"Kept, but {in_use} has a later version number and stays in use."), True
    return Outcome("supersedes", f"Supersedes {in_use}, which is kept."), True


def _same_file(one: ScheduleEntry, other: ScheduleEntry) -> bool:
    return one.file_sha256 == other.file_sha256 or (one.blob, one.edition) == (other.blob, other.edition)


def _numbered_before(name: str, other: str) -> bool:
    """Whether both file names carry a version, such as v1.2, and the first has the lower."""
    found = [_REVISION.findall(each) for each in (name, other)]
    if not all(found):
        return False
    first, second = (_readings(each[-1]) for each in found)
    if len(first[0]) == len(second[0]):  # numbered alike, so no point is missing
        return first[0] < second[0]
    return all(one + [0] * len(two) < two + [0] * len(one) for one, two in zip(first, second, strict=True))


def _readings(version: str) -> tuple[list[int], list[int]]:
    """As written, and with a point put back: some publishers write version 1.3 as v13."""
    parts = re.split(r"\D", version)
    pointed = [version[0], version[1:]] if len(parts) == 1 and len(version) > 1 else parts
    return list(map(int, parts)), list(map(int, pointed))


def _judge_table(new: MddEntry, held: list[MddEntry], restore: bool) -> tuple[Outcome, bool]:
    current = next((entry for entry in reversed(held) if entry.adopted), None)
    if current is None:
        return Outcome("added", f"Added {new.label}."), True
    same = [
        entry
        for entry in held
        if entry.parts == new.parts and (new.version is None or (entry.version, entry.extract) == _issue(new))
    ]
    if current in same:
        return Outcome("unchanged", "Already held."), False
    behind = new.extract if new.extract != current.extract else new.older_than(current)
    if (same or behind) and not restore:
        return Outcome("older", f"Kept, but {current.label} stays in use."), not same
    return Outcome("supersedes", f"Supersedes {current.label}, which is kept."), True


def _issue(entry: MddEntry) -> tuple[int | None, bool]:
    return entry.version, entry.extract


def _sync_folder(folder: Path) -> None:
    # Some systems cannot open or sync a folder.
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")
