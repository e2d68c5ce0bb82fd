"""The SQLite file: its layout, its version, and connections that threads and processes can share.

Every commit and every checkpoint is made under one lock of our own. SQLite's locks let a checkpoint overlap another
connection's commit, and in most of its versions that can lose the commit (the WAL-reset bug). The only other
checkpoint is that of the last connection as it closes, which SQLite makes with all others shut out.
"""

import errno
import os
import sqlite3
import threading
import time
import weakref
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import cached_property
from math import inf
from pathlib import Path

from audit.agreement import brought_up_to_date, receipts_due, require_agreement
from audit.durable import make_private_folder, sync_folder
from audit.errors import AuditError, DamagedError
from audit.locking import connect, create_empty, lock
from audit.receipts import HEADING, Newest, Receipt, Receipts
from audit.shares import share_of
from audit.view import View

FORMAT = 2
FILE_NAME = "trail.sqlite"
LOCK = "lock"
WAIT_SECONDS = 120
# How long a run may wait in SQLite's log. Emptying it takes too many syncs to do for each run of a busy service.
LOG_SECONDS = 0.5
_READERS_SECONDS = 0.02

SCHEMA = (
    "CREATE TABLE runs (seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, kind TEXT NOT NULL, once TEXT,"
    " has_segments INTEGER NOT NULL, hash TEXT NOT NULL, record TEXT NOT NULL)",
    "CREATE UNIQUE INDEX runs_by_once ON runs (once) WHERE once IS NOT NULL",
    "CREATE INDEX runs_with_segments ON runs (seq) WHERE has_segments",
    "CREATE TABLE contents (digest TEXT NOT NULL UNIQUE, zipped INTEGER NOT NULL, data BLOB NOT NULL)",
    "CREATE TABLE keys (key TEXT, seq INTEGER, number INTEGER, PRIMARY KEY (key, seq, number)) WITHOUT ROWID",
    "CREATE TABLE head (runs INTEGER NOT NULL, hash TEXT NOT NULL)",
    f"INSERT INTO head VALUES (0, '{'0' * 64}')",
)


def _code(error: Exception) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _close_all(connections: list[sqlite3.Connection]) -> None:
    while connections:
        connections.pop().close()


def _call_if_alive(method: "weakref.WeakMethod[Callable[[], None]]") -> None:
    """A timer must not keep a database open that nobody uses any more."""
    if alive := method():
        alive()


class Database:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.path = folder / FILE_NAME
        self.receipts = Receipts(folder)
        # A checksum of each attachment as stored, from when it was found to be intact.
        self.intact: dict[str, int] = {}
        self._log = folder / f"{FILE_NAME}-wal"
        self._idle: list[sqlite3.Connection] = []
        self._identity: tuple[int, int] | None = None
        self._pool_lock = threading.Lock()
        # SQLite's own waiting is by sleeping, which is slow and unfair; threads queue here instead.
        self._write_lock = threading.Lock()
        self._timer: threading.Timer | None = None
        self._tried_at = -inf
        weakref.finalize(self, _close_all, self._idle)

    @cached_property
    def _share(self) -> str | None:
        return share_of(self.folder)

    def close(self) -> None:
        with self._write_lock, self._pool_lock:
            self._timer = None
            _close_all(self._idle)

    @contextmanager
    def reading(self, *, whole: bool = False) -> Iterator[View]:
        """One unchanging view of the trail. A trail that was never written reads as an empty one.

        A search needs it `whole`, or it would pass over lost runs in silence.
        """
        with self.explained("read"), self._as_a_reader():
            newest = self.receipts.newest() if whole else None
            with self._connection() as connection:
                connection.execute("BEGIN")
                view = self._view(connection)
                if whole:
                    require_agreement(view, newest)
                yield view

    @contextmanager
    def writing(self, *, resuming: bool = False) -> Iterator[View]:
        """The only writer, in one transaction. When the block ends, its run is on disk and has its receipt.

        A trail that is not whole is refused, unless the caller is `resuming` it.
        """
        with self.explained("write"), self._turn(), self._connection(create=True, resuming=resuming) as connection:
            # With nothing cached, so that what is checked is what the file holds now.
            connection.executescript("PRAGMA shrink_memory; BEGIN IMMEDIATE")
            view = self._view(connection)
            if resuming:
                yield view
                connection.execute("COMMIT")
                if view.appended:
                    self.receipts.replace(brought_up_to_date(view, self.receipts.lines()))
            else:
                newest = self.receipts.newest()
                runs = require_agreement(view, newest)
                self._catch_up(view, newest, runs)
                with self.receipts.adding(runs + 1) as added:
                    yield view
                    connection.execute("COMMIT")
                    added += map(Receipt.of, view.appended)
        if view.appended:
            self._see_to_the_log()

    @contextmanager
    def _turn(self) -> Iterator[None]:
        if self._share:
            raise AuditError(
                f"Cannot record in {self.folder}: it is on a network share ({self._share}), where decisions could be"
                " lost. Name a folder on this computer with --home or DUOS_HOME, and keep copies on the share with"
                " `duos audit backup`."
            )
        with self._write_lock:
            path = self.folder / LOCK
            try:
                # SQLite would refuse to lock it if it held anything.
                if path.stat().st_size:
                    os.truncate(path, 0)
            except FileNotFoundError:
                make_private_folder(self.folder)
                create_empty(path)
            with closing(lock(path, WAIT_SECONDS, "writer")):
                yield

    @contextmanager
    def _as_a_reader(self) -> Iterator[None]:
        """Where the lock cannot be had, as in a backup or on a read-only disk, nothing is writing."""
        with ExitStack() as held:
            if not self._share:
                with suppress(sqlite3.Error):
                    held.callback(lock(self.folder / LOCK, WAIT_SECONDS, "reader").close)
            yield

    def _see_to_the_log(self) -> None:
        """At once after a quiet spell. Otherwise shortly, and once for all the runs that come meanwhile."""
        with self._write_lock:
            if self._timer:
                return
            if time.monotonic() < self._tried_at + LOG_SECONDS or not self._empty_the_log():
                self._timer = threading.Timer(LOG_SECONDS, _call_if_alive, [weakref.WeakMethod(self._when_due)])
                self._timer.daemon = True
                self._timer.start()

    def _when_due(self) -> None:
        with self._write_lock:
            waiting, self._timer, self._tried_at = self._timer, None, -inf
        if waiting:
            self._see_to_the_log()

    def _empty_the_log(self) -> bool:
        """So that the database holds every run by itself. False if it is in use, and worth trying again.

        Never beside a reader: SQLite would then move only some pages, and leave a file that is no use without its log.
        """
        try:
            with closing(lock(self.folder / LOCK, _READERS_SECONDS)), self._connection() as connection:
                connection.executescript("PRAGMA busy_timeout = 0; PRAGMA wal_checkpoint(TRUNCATE)")
                connection.execute(f"PRAGMA busy_timeout = {WAIT_SECONDS * 1000}")
        except (AuditError, sqlite3.Error, OSError) as error:
            return _code(error) != sqlite3.SQLITE_BUSY
        finally:
            self._tried_at = time.monotonic()
        return True

    def _catch_up(self, view: View, newest: Newest | None, runs: int) -> None:
        """Format 1 has no receipts, and a writer may have been killed between its commit and its receipt."""
        if newest is None or newest.number < runs - 1:
            self.receipts.replace(brought_up_to_date(view, self.receipts.lines()))
        elif runs and (newest.number < runs or not newest.receipt):
            with self.receipts.adding(runs) as added:
                added += receipts_due(view, after=max(newest.number - 1, 0)).values()

    @contextmanager
    def explained(self, verb: str) -> Iterator[None]:
        """Turn the faults of SQLite and the disk into the trail's own errors."""
        try:
            yield
        except (sqlite3.Error, OSError, UnicodeDecodeError) as error:
            code = _code(error)
            malformed = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)
            if code in malformed or isinstance(error, UnicodeDecodeError):
                raise DamagedError(f"The audit database {self.path} is damaged: {error}.") from error
            if code == sqlite3.SQLITE_FULL or getattr(error, "errno", None) == errno.ENOSPC:
                cause = "the disk is full"
            elif code == sqlite3.SQLITE_BUSY:
                cause = f"another process has kept it locked for {WAIT_SECONDS} seconds"
            elif code == sqlite3.SQLITE_IOERR:
                cause = "the disk is full or failing"
            else:
                cause = getattr(error, "strerror", None) or str(error)
            raise AuditError(f"Cannot {verb} the audit trail in {self.folder}: {cause}.") from error

    @contextmanager
    def _connection(self, *, create: bool = False, resuming: bool = False) -> Iterator[sqlite3.Connection]:
        identity = self._identify()
        with self._pool_lock:
            if identity != self._identity:
                # The file was moved or replaced: whatever went through the old connections would be lost.
                _close_all(self._idle)
                self._identity = identity
            connection = self._idle.pop() if self._idle else None
        reusable = True
        if connection is None:
            connection, reusable = self._open_to_read() if identity else (_empty_database(), False)
        if create and not reusable:
            with closing(connection):
                # Before anything is made, or a new chain would start in the place of a lost one.
                if not resuming:
                    require_agreement(self._view(connection), self.receipts.newest())
            connection, reusable = self._open_to_write(resuming), True
            identity = self._identify()
        try:
            yield connection
            connection.rollback()
        except BaseException:
            with closing(connection), suppress(sqlite3.Error):
                connection.rollback()
            raise
        with self._pool_lock:
            self._identity = self._identity or identity
            if reusable and identity == self._identity:
                self._idle.append(connection)
                return
        connection.close()

    def _identify(self) -> tuple[int, int] | None:
        """None for an empty file too, which is not to be opened: SQLite would delete the log beside it."""
        try:
            status = self.path.stat()
        except FileNotFoundError:
            return None
        return (os.getpid(), status.st_ino) if status.st_size else None

    def _connect(self, options: str) -> sqlite3.Connection:
        connection = connect(self.path, options, WAIT_SECONDS)
        # Damage can leave any bytes in a text column; the hashes then say what is wrong.
        connection.text_factory = lambda data: data.decode("utf-8", "replace")
        connection.execute("PRAGMA synchronous = FULL")
        connection.execute("PRAGMA fullfsync = ON")
        connection.execute("PRAGMA wal_autocheckpoint = 0")
        return connection

    def _open_to_read(self) -> tuple[sqlite3.Connection, bool]:
        """A connection, and whether it is fit to be kept for later reads and writes."""
        share = self._share
        if share and self._log.exists():
            raise AuditError(
                f"Cannot read the audit trail in {self.folder}: it is on a network share ({share}), and is in use or"
                " was not closed. Stop whatever is using it, and copy the whole data folder to this computer."
            )
        try:
            connection, reusable = self._connect("immutable=1" if share else "mode=rw"), not share
            version = self._format_of(connection)
        except sqlite3.OperationalError as error:
            # A read-only or full disk has no room for SQLite's side files. With no log waiting, none is needed.
            if _code(error) == sqlite3.SQLITE_BUSY or (self._log.exists() and self._log.stat().st_size):
                raise
            connection, reusable = self._connect("immutable=1"), False
            version = self._format_of(connection)
        if version:
            return connection, reusable
        connection.close()
        return _empty_database(), False

    def _open_to_write(self, resuming: bool) -> sqlite3.Connection:
        if not resuming and not self.path.exists():
            self.receipts.replace([HEADING])
        create_empty(self.path)
        sync_folder(self.folder)
        connection = self._connect("mode=rw")
        if not self._format_of(connection):
            _use_write_ahead_log(connection)
            with connection:
                connection.execute("BEGIN IMMEDIATE")
                if not self._format_of(connection):
                    _lay_out(connection)
                    connection.execute(f"PRAGMA user_version = {FORMAT}")
        return connection

    def _view(self, connection: sqlite3.Connection) -> View:
        """A later release may have upgraded the file since this connection was opened."""
        return View(connection, self.folder, self._format_of(connection))

    def _format_of(self, connection: sqlite3.Connection) -> int:
        """0 if it has not been laid out."""
        query = "SELECT user_version, EXISTS (SELECT 1 FROM sqlite_master) FROM pragma_user_version"
        version, has_tables = connection.execute(query).fetchone()
        if version > FORMAT:
            raise AuditError(
                f"The audit trail in {self.folder} has format {version}, and this release reads up to format {FORMAT}."
                " Upgrade to open it. If no later release has used it, it is damaged."
            )
        if version < 1 and has_tables and not isinstance(connection, _StandIn):
            raise DamagedError(f"The audit database {self.path} is damaged: it has no format version.")
        return int(version)


def _use_write_ahead_log(connection: sqlite3.Connection) -> None:
    """SQLite does not wait for its lock here, and a reader may be looking at the new file."""
    deadline = time.monotonic() + WAIT_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL").fetchone()
            return
        except sqlite3.OperationalError as error:
            if _code(error) != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.005)


def _lay_out(connection: sqlite3.Connection) -> None:
    for statement in SCHEMA:
        connection.execute(statement)


def has_its_layout(connection: sqlite3.Connection) -> bool:
    """A trigger, a view or an altered index could make look-ups miss records that are themselves intact."""
    query = "SELECT sql FROM sqlite_master WHERE sql IS NOT NULL AND name NOT LIKE 'sqlite_stat_'"
    return {sql for (sql,) in connection.execute(query)} == {sql for sql in SCHEMA if sql.startswith("CREATE")}


class _StandIn(sqlite3.Connection):
    """For a database that is not there: it has the tables, but no format."""


def _empty_database() -> sqlite3.Connection:
    connection = sqlite3.connect(":memory:", isolation_level=None, check_same_thread=False, factory=_StandIn)
    _lay_out(connection)
    return connection
