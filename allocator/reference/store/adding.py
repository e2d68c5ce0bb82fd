"""Adding schedules and MDD tables to the imported data under home/reference."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from threading import RLock

from allocator.core.days import charging_year_name
from allocator.core.errors import InputError
from allocator.reference.mdd.importer import read_table
from allocator.reference.mdd.tables import USED
from allocator.reference.schedule import Edition, Schedule
from allocator.reference.store.codec import pack_schedule
from allocator.reference.store.index import (
    Entry,
    Folder,
    ScheduleEntry,
    StoreError,
    StoreIndex,
    TransmissionEntry,
    digest_of,
    schedule_amendments,
)
from allocator.reference.store.revisions import Addition, judge_schedule, judge_table
from allocator.reference.transmission import TransmissionYear
from audit.durable import put_in_place

LOCK_WAIT_SECONDS = 600
_STAYS_OUT = Addition("older", "It was withdrawn, and stays out of use until it is restored.")


@dataclass(frozen=True)
class Revision:
    edition: Edition
    file_sha256: str
    imported_at: str
    in_use: bool


class Store:
    """Each addition is atomic, safe to repeat, and safe beside other threads and processes."""

    def __init__(self, home: Path, *, heed_withdrawals: bool = False) -> None:
        """With `heed_withdrawals`, a file that was withdrawn is not taken again."""
        self._folder, self._heed_withdrawals = Folder(home), heed_withdrawals
        self._turn = RLock()
        self._pending: StoreIndex | None = None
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

    def index(self) -> StoreIndex:
        """What is held, with the additions so far of a batch that this thread is in."""
        with self._turn:
            return self._pending or self._folder.read_index()

    def add_schedule(self, schedule: Schedule, file_sha256: str, *, restore: bool = False) -> Addition:
        """`restore` puts this revision into use whatever is held."""
        try:
            blob = pack_schedule(schedule)
        except ValueError as fault:
            raise InputError(f"{schedule.edition.source!r} holds text that cannot be stored: {fault}") from None
        edition = replace(schedule.edition, imported=True)
        amendments, sscs_read = schedule_amendments(schedule), schedule.sscs is not None
        entry = ScheduleEntry(edition, file_sha256, digest_of(blob), amendments, True, _now(), sscs_read)
        with self.writing() as index:
            if self._stays_out(entry, index):
                return _STAYS_OUT
            held = [other for other in index.schedules if other.edition.key == edition.key]
            outcome, keep = judge_schedule(entry, held, restore)
            # Also when it is held already, so that importing again repairs a damaged blob.
            if keep or any(other.blob == entry.blob for other in held):
                self._put(blob)
            if keep:
                index.schedules.append(replace(entry, adopted=outcome.state != "older"))
        return outcome

    def add_mdd(self, name: str, content: bytes, *, restore: bool = False) -> Addition:
        """`name` is the file's name, which gives the version. A file that is no MDD table is an InputError."""
        entry, blobs = read_table(name, content)
        if not blobs:
            why = "has no rows" if entry.table in USED else "is not used"
            return Addition("skipped", f"The MDD table {entry.table} {why}.", entry.table, entry.version)
        with self.writing() as index:
            if self._stays_out(entry, index):
                return replace(_STAYS_OUT, table=entry.table, version=entry.version)
            held = [other for other in index.mdd if other.table == entry.table]
            outcome, keep = judge_table(entry, held, restore)
            for blob in blobs:
                self._put(blob)
            if keep:
                index.mdd.append(replace(entry, adopted=outcome.state != "older", imported_at=_now()))
        return replace(outcome, table=entry.table, version=entry.version, rows=entry.rows)

    def add_transmission(self, years: list[TransmissionYear], file_sha256: str, *, restore: bool = False) -> Addition:
        """A year's rates replace those held, unless those were published later."""
        if not years:
            return Addition("skipped", "It has only drafts and forecasts, which are never charged.")
        with self.writing() as index:
            if self._stays_out(TransmissionEntry(years[0], file_sha256), index):
                return _STAYS_OUT
            held = {first: entry.year for first, entry in index.transmission_in_use().items()}
            other = [year for year in years if year.first not in held or year.rates != held[year.first].rates]
            taken = [year for year in other if restore or year.published >= held.get(year.first, year).published]
            index.transmission += [TransmissionEntry(year, file_sha256, _now()) for year in taken]
        names = ", ".join(charging_year_name(year.first) for year in taken or other or years)
        if taken:
            replaces = any(year.first in held for year in taken)
            return Addition("supersedes" if replaces else "added", f"NESO's final rates for {names}.")
        if other:
            return Addition("skipped", f"Final rates for {names} that were published later are held.")
        return Addition("unchanged", f"NESO's final rates for {names} are already held.")

    def revisions(self) -> list[Revision]:
        """Every workbook held, superseded ones too, by distributor, group, year and order of import."""
        index = self.index()
        in_use = index.schedules_in_use()
        files = {(entry.edition.key, entry.file_sha256): entry for entry in index.schedules}
        return [
            Revision(entry.edition, entry.file_sha256, entry.imported_at, entry is in_use.get(entry.edition.key))
            for entry in sorted(files.values(), key=lambda entry: entry.edition.key)
        ]

    def _stays_out(self, entry: Entry, index: StoreIndex) -> bool:
        withdrawn = index.withdrawn.entries() if self._heed_withdrawals and index.withdrawn else []
        return entry.import_id in {each.import_id for each in withdrawn} - {each.import_id for each in index.entries()}

    @contextmanager
    def writing(self) -> Iterator[StoreIndex]:
        """Changes to the index are written at the end of the batch."""
        with self.batch():
            assert self._batch is not None
            yield self._pending or self._batch.enter_context(self._transaction())

    @contextmanager
    def _transaction(self) -> Iterator[StoreIndex]:
        with self._locked():
            index = self._pending = self._folder.read_index()
            before = index.to_bytes()
            try:
                yield index
            finally:
                self._pending = None
            if (after := index.to_bytes()) != before:
                self._write(self._folder.index, after)

    @contextmanager
    def _locked(self) -> Iterator[None]:
        # Slow to import, and only writers need it.
        from filelock import FileLock, Timeout

        root = self._folder.root
        try:
            for folder in (root.parent, root, self._folder.blobs):
                folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            lock = FileLock(root / "lock").acquire(timeout=LOCK_WAIT_SECONDS)
        except Timeout:
            raise StoreError(f"Another import into {root} is still running. Try again when it ends.") from None
        except OSError as fault:
            raise StoreError(f"Cannot write to {root}: {fault.strerror}.") from None
        with lock:
            yield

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
                put_in_place(file, path)
        except OSError as fault:
            with suppress(OSError):
                partial.unlink()
            raise StoreError(f"Cannot write to {self._folder.root}: {fault.strerror}.") from None


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")
