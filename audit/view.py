"""One consistent view of the trail, which hands out nothing that it has not checked against the chain."""

import io
import json
import sqlite3
import sys
import zlib
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, BinaryIO, Literal

from audit.codec import digest_of
from audit.errors import DamagedError, KeyReusedError, NotFoundError
from audit.index import Index
from audit.record import Head, Once, Page, RunRecord, Segment

SEGMENTS = "segments"
RUN_COLUMNS = "seq, id, kind, once, has_segments, hash, CAST(record AS BLOB)"

Role = Literal["rows", "classes", "directory"]
_ENDINGS = {"rows": "rows.parquet", "classes": "classes.parquet", "directory": "index"}


def file_name(segment: Segment, role: Role) -> str:
    return f"{segment.first:010}.{_ENDINGS[role]}"


def columns_of(record: RunRecord) -> tuple[int, str, str, str | None, bool, str]:
    """What the `runs` table repeats of a record, so that it can be looked up."""
    return record.seq, record.id, record.kind, record.once and record.once.key, record.has_segments, record.hash


def checked_record(row: Sequence[Any]) -> RunRecord:
    seq, run_id, *_, stated_hash, text = row
    if not isinstance(text, bytes) or digest_of(text) != stated_hash:
        raise DamagedError(f"The record of run {run_id} (number {seq}) has been changed.")
    record = RunRecord.parse(text)
    if record.seq != seq:
        raise DamagedError(f"Run {record.id} was recorded as number {record.seq} and has been moved to number {seq}.")
    if columns_of(record) != tuple(row[:-1]):
        raise DamagedError(f"The look-up columns of run {record.id} (number {seq}) have been changed.")
    return record


@dataclass(frozen=True)
class View:
    connection: sqlite3.Connection
    folder: Path
    # 0 if there is no database.
    format: int
    # By a writer, in this transaction.
    appended: list[RunRecord] = field(default_factory=list)

    def head(self) -> Head:
        rows = self.connection.execute("SELECT runs, hash FROM head").fetchall()
        if len(rows) != 1 or not isinstance(rows[0][0], int) or not isinstance(rows[0][1], str):
            raise DamagedError("The note of the chain's head has been changed or removed.")
        return Head(*rows[0])

    def runs(self, condition: str = "1", values: Sequence[object] = ()) -> Iterator[RunRecord]:
        """The runs that meet an SQL condition, newest first, each held against the link that follows it."""
        later = None
        for row in self._rows(condition, values):
            record = checked_record(row)
            vouched = later.previous if later and later.seq == record.seq + 1 else self._hash_after(record.seq)
            if vouched != record.hash:
                raise DamagedError(f"Run {record.id} (number {record.seq}) is not the one that the chain leads to.")
            yield record
            later = record

    def _rows(self, condition: str, values: Sequence[object]) -> Iterator[Sequence[Any]]:
        """In whole fetches: a cursor left half read would pin its connection to an old view of the trail."""
        query = f"SELECT {RUN_COLUMNS} FROM runs WHERE {condition} AND seq < ? ORDER BY seq DESC LIMIT ?"
        below, size = sys.maxsize, 16
        while True:
            rows = self.connection.execute(query, (*values, below, size)).fetchall()
            yield from rows
            if len(rows) < size:
                return
            below, size = rows[-1][0], min(4 * size, 4096)

    def _hash_after(self, seq: int) -> str | None:
        row = self.connection.execute(f"SELECT {RUN_COLUMNS} FROM runs WHERE seq = ?", (seq + 1,)).fetchone()
        if row:
            return checked_record(row).previous
        head = self.head()
        return head.hash if head.runs == seq else None

    def run(self, run_id: str) -> RunRecord:
        record = next(self.runs("id = ?", (run_id,)), None) if run_id.isascii() else None
        if record is None or record.id != run_id:
            raise NotFoundError(f"The audit trail in {self.folder} holds no run {run_id!r}.")
        return record

    def earlier(self, once: Once) -> RunRecord | None:
        hashed = once.hashed()
        record = next(self.runs("once = ?", (hashed.key,)), None)
        if record and record.once != hashed:
            raise KeyReusedError(f"That idempotency key was already used for a different request, in run {record.id}.")
        return record

    def has_run(self, run_id: str) -> bool:
        return self.connection.execute("SELECT 1 FROM runs WHERE id = ?", (run_id,)).fetchone() is not None

    def checksums(self, digests: Collection[str]) -> dict[str, int]:
        """Of those that are held, as they are stored. It is far quicker than unpacking and hashing them."""
        query = "SELECT digest, zipped IS TRUE, CAST(data AS BLOB) FROM contents WHERE digest IN ({})"
        listed, found = list(digests), {}
        for some in (listed[start : start + 500] for start in range(0, len(listed), 500)):
            for digest, zipped, data in self.connection.execute(query.format(",".join("?" * len(some))), some):
                found[digest] = zlib.crc32(data or b"", zipped)
        return found

    def content(self, digest: str, what: str) -> bytes:
        return _checked(self._stored(digest, what), digest, what)

    def _stored(self, digest: str, what: str) -> bytes:
        query = "SELECT zipped, CAST(data AS BLOB) FROM contents WHERE digest = ?"
        row = self.connection.execute(query, (digest,)).fetchone()
        if row is None:
            raise DamagedError(f"{what} is missing.")
        try:
            return zlib.decompress(row[1]) if row[0] else bytes(row[1])
        except (zlib.error, TypeError) as error:
            raise DamagedError(f"{what} has been changed.") from error

    def attachments(self, record: RunRecord) -> dict[str, str]:
        what = f"The list of attachments of run {record.id}"
        return {} if record.manifest is None else dict(json.loads(self.content(record.manifest, what)))

    def lines(self, record: RunRecord, page: Page) -> list[bytes]:
        return self.content(page.lines, f"The page that starts at {record.decision_id(page.first)}").split(b"\n")

    @contextmanager
    def index(self, record: RunRecord, segment: Segment) -> Iterator[Index]:
        file, what = self._open(record, segment, "directory")
        with file:
            yield Index(file, segment, what)

    def parquet(self, record: RunRecord, segment: Segment, role: Role) -> bytes:
        file, what = self._open(record, segment, role)
        with file:
            return _checked(file.read(), getattr(segment, role), what)

    def _open(self, record: RunRecord, segment: Segment, role: Role) -> tuple[BinaryIO, str]:
        """The unchecked content, and what a message calls it."""
        name = f"{record.id}/{file_name(segment, role)}"
        what = f"The file {SEGMENTS}/{name}" if segment.in_files else f"The segment {name} in the database"
        if not segment.in_files:
            return io.BytesIO(self._stored(getattr(segment, role), what)), what
        try:
            return (self.folder / SEGMENTS / name).open("rb"), what
        except (FileNotFoundError, NotADirectoryError, IsADirectoryError) as error:
            raise DamagedError(f"{what} is missing.") from error


def _checked(content: bytes, digest: str, what: str) -> bytes:
    if digest_of(content) != digest:
        raise DamagedError(f"{what} has been changed.")
    return content
