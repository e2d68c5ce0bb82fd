"""The store's index, which names every import, and its blobs, which are named by their content.

The index is replaced whole, after its blobs are on disk, and no blob is removed. Whoever has read it has a view that
lasts.
"""

import hashlib
import json
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from pathlib import Path
from typing import Annotated

from pydantic import StringConstraints, TypeAdapter

from allocator.core.errors import DuosError
from allocator.reference.schedule import Edition, Schedule
from allocator.reference.transmission import TransmissionYear

FORMAT = 1

# Checked, because a digest becomes a file name.
Digest = Annotated[str, StringConstraints(pattern="^[0-9a-f]{64}$")]
Stamp = tuple[int, int, int] | None


class StoreError(DuosError):
    """The imported data cannot be read or written."""


@dataclass(frozen=True)
class ScheduleEntry:
    edition: Edition
    file_sha256: str
    blob: Digest
    # The days on which Annex 6 rows take effect, kept here so that a timeline need not open every schedule.
    amendments: tuple[date, ...] = ()
    # Whether it took over when it was imported. The last one that did is in use.
    adopted: bool = True
    imported_at: str = ""
    # The first release did not read the SSC look-up. Kept here so that saying so need not open every schedule.
    sscs_read: bool = False

    @property
    def import_id(self) -> str:
        return _import_id(self.file_sha256, *self.edition.key)


@dataclass(frozen=True)
class MddEntry:
    table: str
    source: str
    file_sha256: str
    rows: int
    # A blob for each market participant, or one under "" for a national table.
    parts: dict[str, Digest]
    version: int | None = None
    # The latest day on which any of its rows starts.
    latest: date | None = None
    # Only some of the table's rows, so that a row's absence proves little.
    extract: bool = False
    adopted: bool = True
    imported_at: str = ""

    @property
    def import_id(self) -> str:
        return _import_id(self.file_sha256, self.table, self.version, self.extract)

    @property
    def label(self) -> str:
        which = f"in {self.source}" if self.version is None else f"version {self.version}"
        return f"{'an extract of ' if self.extract else ''}MDD {self.table} {which}"

    def older_than(self, other: "MddEntry") -> bool:
        if self.version is not None and other.version is not None:
            return self.version < other.version
        return (self.latest or date.min) < (other.latest or date.min)


@dataclass(frozen=True)
class TransmissionEntry:
    """One year of NESO's final rates, which are few enough to need no blob."""

    year: TransmissionYear
    file_sha256: str
    imported_at: str = ""

    @property
    def import_id(self) -> str:
        return _import_id(self.file_sha256)


Entry = ScheduleEntry | MddEntry | TransmissionEntry


def _import_id(*parts: object) -> str:
    """Names a file as it was filed. Every reading of it has the same."""
    return digest_of(" ".join(map(str, parts)).encode())[:8]


@dataclass
class StoreIndex:
    schedules: list[ScheduleEntry] = field(default_factory=list)
    mdd: list[MddEntry] = field(default_factory=list)
    transmission: list[TransmissionEntry] = field(default_factory=list)
    # Kept apart, so that a release that knows nothing of withdrawing does not use them either.
    withdrawn: "StoreIndex | None" = None

    def entries(self) -> list[Entry]:
        return [*self.schedules, *self.mdd, *self.transmission]

    def schedules_in_use(self) -> dict[tuple[str, str, date], ScheduleEntry]:
        return {entry.edition.key: entry for entry in self.schedules if entry.adopted}

    def tables_in_use(self) -> dict[str, MddEntry]:
        return {entry.table: entry for entry in self.mdd if entry.adopted}

    def transmission_in_use(self) -> dict[date, TransmissionEntry]:
        return {entry.year.first: entry for entry in self.transmission}

    def to_bytes(self) -> bytes:
        listed = _adapter().dump_python(self, mode="json", exclude_defaults=True)
        return json.dumps({"format": FORMAT, **listed}, separators=(",", ":"), sort_keys=True).encode()

    @classmethod
    def from_bytes(cls, content: bytes, name: str) -> "StoreIndex":
        try:
            listed = json.loads(content)
            if listed["format"] > FORMAT:
                raise StoreError(
                    f"{name} has format {listed['format']}, written by a newer duos; this one reads up to "
                    f"format {FORMAT}. Upgrade duos."
                )
            return _adapter().validate_python(listed) if len(listed) > 1 else cls()
        except (ValueError, KeyError, TypeError, RecursionError):
            raise StoreError(f"{name} is damaged. Restore it from a backup, or remove it and import again.") from None


@cache
def _adapter() -> TypeAdapter[StoreIndex]:
    return TypeAdapter(StoreIndex)


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def is_draft(edition: Edition) -> bool:
    return any(word in edition.status.lower() for word in ("draft", "indicative", "provisional"))


def schedule_amendments(schedule: Schedule) -> tuple[date, ...]:
    return tuple(sorted({site.effective_from for site in schedule.sites if site.effective_from}))


class Folder:
    """Where the store's files are, and how to read them."""

    def __init__(self, home: Path) -> None:
        self.root = home / "reference"
        self.index = self.root / "index.json"
        self.blobs = self.root / "blobs"

    def stamp(self) -> Stamp:
        """Differs after every change, since each puts a new file in place."""
        try:
            status = self.index.stat()
        except (FileNotFoundError, NotADirectoryError):
            return None
        except OSError as fault:
            raise _unreadable(self.index, fault) from None
        return status.st_size, status.st_mtime_ns, status.st_ino

    def read_index(self) -> StoreIndex:
        try:
            return StoreIndex.from_bytes(self.index.read_bytes(), str(self.index))
        except (FileNotFoundError, NotADirectoryError):
            return StoreIndex()
        except OSError as fault:
            raise _unreadable(self.index, fault) from None

    def read_blob(self, digest: str) -> bytes:
        path = self.blobs / digest
        try:
            content = path.read_bytes()
        except FileNotFoundError:
            content = b""
        except OSError as fault:
            raise _unreadable(path, fault) from None
        if digest_of(content) != digest:
            raise StoreError(f"{path} is missing or damaged. Import the published files again to repair it.")
        return content


def _unreadable(path: Path, fault: OSError) -> StoreError:
    return StoreError(f"Cannot read {path}: {fault.strerror}.")
