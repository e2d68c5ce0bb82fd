"""The SQLite file: its layout, its version, and connections that threads and processes can share."""

import errno
import os
import sqlite3
import threading
import time
import weakref
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from audit.durable import sync_folder
from audit.errors import AuditError, DamagedError
from audit.view import View

FORMAT = 2
FILE_NAME = "trail.sqlite"
WAIT_SECONDS = 120

SCHEMA = (
    "CREATE TABLE runs (seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, kind TEXT NOT NULL, once TEXT,"
    " has_segments INTEGER NOT NULL, hash TEXT NOT NULL, record TEXT NOT NULL)",
    "CREATE UNIQUE INDEX runs_by_once ON runs (once) WHERE once IS NOT NULL",
    "CREATE INDEX runs_with_segments ON runs (seq) WHERE has_segments",
    "CREATE TABLE contents (digest TEXT NOT NULL UNIQUE, zipped INTEGER NOT NULL, data BLOB NOT NULL)",
    "CREATE TABLE keys (key TEXT, seq INTEGER, number INTEGER, PRIMARY KEY (key, seq, number)) WITHOUT ROWID",
    "CREATE TABLE head (runs INTEGER NOT NULL, hash TEXT NOT NULL)",
    f"INSERT INTO head VALUES (0, '{'0' * 64}')",
    f"PRAGMA user_version = {FORMAT}",
)

# Closing any handle on a file drops the whole process's locks on it, so none may connect while one creates it.
_CREATING = threading.Lock()


def make_private_folder(folder: Path) -> None:
    if not folder.is_dir():
        make_private_folder(folder.parent)
        folder.mkdir(mode=0o700, exist_ok=True)
        sync_folder(folder.parent)


def create_private_file(path: Path) -> int:
    return os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0), 0o600)


def _code(error: Exception) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _close_all(connections: list[sqlite3.Connection]) -> None:
    while connections:
        connections.pop().close()


class Database:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.path = folder / FILE_NAME
        self._idle: list[sqlite3.Connection] = []
        self._identity: tuple[int, int] | None = None
        self._pool_lock = threading.Lock()
        # SQLite's own waiting is by sleeping, which is slow and unfair; threads queue here instead.
        self._write_lock = threading.Lock()
        weakref.finalize(self, _close_all, self._idle)

    def close(self) -> None:
        with self._pool_lock:
            _close_all(self._idle)

    @contextmanager
    def reading(self) -> Iterator[View]:
        """One unchanging view of the trail. A trail that was never written reads as an empty one."""
        with self.explained("read"), self._connection(create=False) as connection:
            connection.execute("BEGIN")
            yield View(connection, self.folder)

    @contextmanager
    def writing(self) -> Iterator[View]:
        """The only writer, in one transaction that is on disk when the block ends."""
        with self.explained("write"), self._write_lock, self._connection(create=True) as connection:
            connection.execute("BEGIN IMMEDIATE")
            # A later release may have upgraded the file since this connection was opened.
            self._is_laid_out(connection)
            yield View(connection, self.folder)
            connection.execute("COMMIT")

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
    def _connection(self, *, create: bool) -> Iterator[sqlite3.Connection]:
        identity = self._identify()
        with self._pool_lock:
            if identity != self._identity:
                # The file was moved or replaced: whatever went through the old connections would be lost.
                _close_all(self._idle)
                self._identity = identity
            connection = self._idle.pop() if self._idle else None
        reusable = True
        if connection is None and create:
            connection = self._open_to_write()
            identity = self._identify()
        elif connection is None:
            connection, reusable = self._open_to_read() if identity else (_empty_database(), False)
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
        try:
            return os.getpid(), self.path.stat().st_ino
        except FileNotFoundError:
            return None

    def _connect(self, options: str) -> sqlite3.Connection:
        with _CREATING:
            address = f"{self.path.absolute().as_uri()}?{options}"
            connection = sqlite3.connect(
                address, timeout=WAIT_SECONDS, isolation_level=None, check_same_thread=False, uri=True
            )
        # Damage can leave any bytes in a text column; the hashes then say what is wrong.
        connection.text_factory = lambda data: data.decode("utf-8", "replace")
        connection.execute("PRAGMA synchronous = FULL")
        connection.execute("PRAGMA fullfsync = ON")
        connection.execute("PRAGMA journal_size_limit = 8000000")
        return connection

    def _open_to_read(self) -> tuple[sqlite3.Connection, bool]:
        """A connection, and whether it is fit to be kept for later reads and writes."""
        try:
            connection, reusable = self._connect("mode=rw"), True
            laid_out = self._is_laid_out(connection)
        except sqlite3.OperationalError as error:
            # A read-only or full disk has no room for SQLite's side files. With no log waiting, none is needed.
            log = self.path.with_name(f"{FILE_NAME}-wal")
            if _code(error) == sqlite3.SQLITE_BUSY or (log.exists() and log.stat().st_size):
                raise
            connection, reusable = self._connect("immutable=1"), False
            laid_out = self._is_laid_out(connection)
        if laid_out:
            return connection, reusable
        connection.close()
        return _empty_database(), False

    def _open_to_write(self) -> sqlite3.Connection:
        make_private_folder(self.folder)
        with _CREATING, suppress(FileExistsError):
            os.close(create_private_file(self.path))
            sync_folder(self.folder)
        connection = self._connect("mode=rw")
        if not self._is_laid_out(connection):
            _use_write_ahead_log(connection)
            with connection:
                connection.execute("BEGIN IMMEDIATE")
                if not self._is_laid_out(connection):
                    _lay_out(connection)
        return connection

    def _is_laid_out(self, connection: sqlite3.Connection) -> bool:
        query = "SELECT user_version, EXISTS (SELECT 1 FROM sqlite_master) FROM pragma_user_version"
        version, has_tables = connection.execute(query).fetchone()
        if version > FORMAT:
            raise AuditError(
                f"The audit trail in {self.folder} has format {version}, and this release reads up to format {FORMAT}."
                " Upgrade to open it."
            )
        if version < 1 and has_tables:
            raise DamagedError(f"The audit database {self.path} is damaged: it has no format version.")
        return bool(version)


def _use_write_ahead_log(connection: sqlite3.Connection) -> None:
    """SQLite does not wait for its lock here, and several first writers may arrive together."""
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


def _empty_database() -> sqlite3.Connection:
    connection = sqlite3.connect(":memory:", isolation_level=None, check_same_thread=False)
    _lay_out(connection)
    return connection
