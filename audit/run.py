"""A run while it is being written. Nothing of it can be read until `commit`, and all of it can be afterwards."""

from __future__ import annotations

import getpass
import os
import platform
import threading
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from functools import cache
from typing import TYPE_CHECKING, Any, Self

from audit.codec import KEY, LINES_PER_PAGE, Scalar, digest_of, pages_of, to_json
from audit.database import FORMAT, Database
from audit.errors import AuditError, DamagedError
from audit.index import POSITIONS
from audit.record import Once, Page, Part, RunRecord
from audit.staging import Staging, sweep
from audit.view import View, columns_of, file_name

if TYPE_CHECKING:
    from concurrent.futures import Future, ThreadPoolExecutor

    import polars as pl

# A batch up to this size is kept as lines of JSON, which are then smaller than Parquet with its headers.
MOST_ROWS_AS_LINES = 200
# A run's segments stay in the database up to this size, so that a service leaves no litter of small files.
MOST_ROWS_IN_DATABASE = 5000

# In a run's details: the attachments that it found damaged, and stored again.
RESTORED = "restored"

# No vowels and no leading digit: never a word, a number or a date.
_LETTERS = "bcdfghjkmnpqrstvwxz"
_SYMBOLS = _LETTERS + "23456789"


def _new_id() -> str:
    first, *rest = os.urandom(12)
    return _LETTERS[first % len(_LETTERS)] + "".join(_SYMBOLS[byte % len(_SYMBOLS)] for byte in rest)


@cache
def _who() -> str:
    with suppress(KeyError, OSError):
        return f"{getpass.getuser()}@{platform.node()}"
    return f"unknown@{platform.node()}"


class Run:
    def __init__(
        self,
        database: Database,
        kind: str,
        details: Mapping[str, Any],
        listed: Sequence[str],
        once: Once | None,
    ) -> None:
        self.id = _new_id()
        self.details = dict(details)
        self.decisions = 0
        self._database = database
        self._kind, self._listed, self._once = kind, tuple(listed), once
        self._attachments: dict[str, str] = {}
        self._readers: dict[str, Callable[[], bytes]] = {}
        self._parts: list[Part] = []
        self._contents: list[tuple[str, bool, bytes]] = []
        self._keys: list[tuple[str, int]] = []
        self._staging: Staging | None = None
        self._worker: ThreadPoolExecutor | None = None
        self._in_flight: Future[None] | None = None
        self._open = True
        # Held while files are written or the run is committed, so that `abandon` comes before or after.
        self._turn = threading.Lock()
        self._abandoned = False
        # A commit was begun, and is not known to have ended.
        self._in_doubt = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._open = False
        if self._worker:
            self._worker.shutdown()
        self.abandon()

    def abandon(self) -> None:
        """From any thread: unless the run has been committed, it never will be, and its files are removed."""
        with self._turn:
            self._abandoned = True
            if self._staging:
                self._staging.finish(self._in_doubt)

    @contextmanager
    def _unless_abandoned(self) -> Iterator[None]:
        with self._turn:
            if self._abandoned:
                raise AuditError(f"Run {self.id} was abandoned; nothing of it is recorded.")
            yield

    def attach(self, name: str, digest: str, read: Callable[[], bytes]) -> None:
        """Name content by its SHA-256. `read` is called at commit, and only if the trail lacks a sound copy."""
        if self._attachments.setdefault(name, digest) != digest:
            raise AuditError(f"The run already has a different attachment called {name}.")
        self._readers[digest] = read

    def add_records(self, records: Sequence[Mapping[str, Scalar]]) -> None:
        self._wait()
        first = self.decisions + 1
        keys = [(_key_text(record[KEY]), n) for n, record in enumerate(records, first) if record.get(KEY) is not None]
        for number, page in enumerate(pages_of(records)):
            start, digest = number * LINES_PER_PAGE, digest_of(page)
            self._parts.append(Page(first + start, min(LINES_PER_PAGE, len(records) - start), digest))
            self._contents.append((digest, True, zlib.compress(page)))
        self._keys += keys
        self.decisions += len(records)

    def add_batch(self, rows: pl.DataFrame, classes: pl.DataFrame) -> None:
        """Write a batch in the background, after the one before it. A failure is raised by the next call."""
        from concurrent.futures import ThreadPoolExecutor

        from audit import frames

        frames.check_batch(rows, classes)
        if rows.height <= MOST_ROWS_AS_LINES:
            self.add_records(frames.merge(rows, classes).to_dicts())
            return
        self._worker = self._worker or ThreadPoolExecutor(1, "audit")
        for part in rows.iter_slices(POSITIONS):
            self._wait()
            self._in_flight = self._worker.submit(self._write_segment, self.decisions + 1, part, classes.clone())
            self.decisions += part.height

    def _write_segment(self, first: int, rows: pl.DataFrame, classes: pl.DataFrame) -> None:
        from audit import frames

        in_files = first - 1 + rows.height > MOST_ROWS_IN_DATABASE
        segment, contents = frames.encode_segment(first, rows, classes, self._listed, in_files=in_files)
        for role, content in contents.items():
            if in_files:
                with self._unless_abandoned():
                    self._staging = self._staging or Staging(self._database, self.id)
                    self._staging.write(file_name(segment, role), content)
            else:
                self._contents.append((getattr(segment, role), False, content))
        self._parts.append(segment)

    def _wait(self) -> None:
        if not self._open:
            raise AuditError(f"Run {self.id} has ended; nothing can be added to it.")
        # A failed batch stays in flight, so that a run with a hole in it can never commit.
        if self._in_flight:
            self._in_flight.result()
            self._in_flight = None

    def commit(self) -> RunRecord:
        """Make the run durable. If its idempotency key has a run already, record nothing and return that run."""
        self._wait()
        self._open = False
        if set(self._attachments.values()) - self._database.intact.keys():
            # Before taking the write lock, since reading and compressing may be slow.
            with self._database.reading() as view:
                self._gather_attachments(view)
        with self._unless_abandoned():
            sweep(self._database, sparing=self.id)
            with self._database.writing() as view:
                if self._once and (earlier := view.earlier(self._once)):
                    return earlier
                record = self.append_to(view)
                self._in_doubt = True
            self._in_doubt = False
        return record

    def _gather_attachments(self, view: View) -> str | None:
        """Take our own copy of each that the trail lacks, or holds damaged. Returns the hash of their list."""
        if not self._attachments:
            return None
        # Runs that name the same attachments share one list of them.
        listing = to_json(self._attachments)
        manifest, intact = digest_of(listing), self._database.intact
        self._readers[manifest] = lambda: listing
        names = {digest: name for name, digest in self._attachments.items()} | {manifest: "the list of attachments"}
        wanted = self._readers.keys() - {digest for digest, _, _ in self._contents}
        stored = view.checksums(wanted)
        for digest in wanted:
            if digest in stored:
                try:
                    if intact.get(digest) != stored[digest]:
                        view.content(digest, names[digest])
                        intact[digest] = stored[digest]
                    continue
                except DamagedError:
                    self.details.setdefault(RESTORED, []).append(names[digest])
            content = self._readers[digest]()
            if digest_of(content) != digest:
                raise AuditError(
                    f"{names[digest]} changed while the run was using it. Nothing was recorded; run it again."
                )
            self._contents.append((digest, True, zlib.compress(content, level=1)))
        return manifest

    def append_to(self, view: View) -> RunRecord:
        """Within the caller's own turn as the writer."""
        connection, head, manifest = view.connection, view.head(), self._gather_attachments(view)
        fields = {
            "format": FORMAT,
            "seq": head.runs + 1,
            "previous": head.hash,
            "id": self.id,
            "kind": self._kind,
            "at": datetime.now(UTC).isoformat(timespec="milliseconds"),
            "who": _who(),
            "details": self.details,
            "manifest": manifest,
            "once": self._once and self._once.hashed(),
            "listed": self._listed,
            "parts": [part._asdict() for part in self._parts],
        }
        record = RunRecord.parse(to_json(fields))
        # The tables are the same in every format so far. An earlier release would misread the records that follow.
        if view.format < FORMAT:
            connection.execute(f"PRAGMA user_version = {FORMAT}")
        connection.execute("INSERT INTO runs VALUES (?, ?, ?, ?, ?, ?, ?)", (*columns_of(record), record.text))
        # Content that is held already but differs has been damaged; the new run must not inherit that.
        connection.executemany(
            "INSERT INTO contents VALUES (?, ?, ?) ON CONFLICT (digest)"
            " DO UPDATE SET zipped = excluded.zipped, data = excluded.data WHERE data != excluded.data",
            self._contents,
        )
        connection.executemany("INSERT INTO keys VALUES (?, ?, ?)", [(key, record.seq, n) for key, n in self._keys])
        connection.execute("UPDATE head SET runs = ?, hash = ?", (record.seq, record.hash))
        view.appended.append(record)
        return record


def _key_text(key: Scalar) -> str:
    """As text, because SQLite's integers stop at 63 bits."""
    if type(key) is not int or not 0 <= key < 1 << 64:
        raise AuditError(f"A decision's `{KEY}` must be a whole number of at most 64 bits, not {key!r}.")
    return str(key)
