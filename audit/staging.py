"""A run's files before it commits, and the clearing of those that a killed run left behind.

Files go straight to `segments/<run>`, under a marker `pending/<run>` that the writer keeps locked. Only a marker that
nobody holds lets files be deleted. Files with neither marker nor record are evidence of a removed record, and stay.
"""

import os
import shutil
import sqlite3
from collections.abc import Container, Iterator
from contextlib import suppress
from pathlib import Path

from audit.database import Database
from audit.durable import create_private_file, make_private_folder, sync_file, sync_folder
from audit.errors import AuditError
from audit.locking import create_empty, lock
from audit.view import SEGMENTS

PENDING = "pending"


class Staging:
    def __init__(self, database: Database, run_id: str) -> None:
        self._database = database
        self._marker = database.folder / PENDING / run_id
        self._folder = database.folder / SEGMENTS / run_id
        self._lock: sqlite3.Connection | None = None

    def write(self, name: str, content: bytes) -> None:
        with self._database.explained("write"):
            if self._lock is None:
                self._begin()
            with os.fdopen(create_private_file(self._folder / name), "wb") as file:
                file.write(content)
                sync_file(file)
            sync_folder(self._folder)

    def _begin(self) -> None:
        sweep(self._database)
        # As the only writer, so that no sweep can meet the marker before it is locked.
        with self._database.writing():
            make_private_folder(self._marker.parent)
            create_empty(self._marker)
            self._lock = lock(self._marker)
        sync_folder(self._marker.parent)
        make_private_folder(self._folder)

    def finish(self, in_doubt: bool) -> None:
        """Keep the files if the chain has the run, however the block ended. What fails here, a later sweep does."""
        if self._lock is not None:
            self._lock.close()
            self._lock = None
            with suppress(AuditError):
                if in_doubt:
                    sweep(self._database)
                else:
                    _settle(self._database, self._marker)


def sweep(database: Database, sparing: str = "") -> None:
    """Clear what killed runs left.

    A commit that was cut short can lie unseen in SQLite's log, and count when the log is next recovered. Any later
    write takes its place there, so one is made before a run is taken to be absent.
    """
    ended: list[Path] = []
    if markers := [each for each in (database.folder / PENDING).glob("*") if each.name != sparing]:
        try:
            with database.writing() as view:
                if ended := list(filter(_is_free, markers)):
                    view.connection.execute(f"PRAGMA user_version = {view.format}")
        except AuditError as error:
            # With no room even for that write, the log holds no such commit.
            if getattr(error.__cause__, "sqlite_errorcode", None) != sqlite3.SQLITE_FULL:
                raise
    for marker in ended:
        with suppress(AuditError):
            _settle(database, marker)


def _is_free(marker: Path) -> bool:
    """A marker that cannot be locked belongs to a run that is still going."""
    with suppress(sqlite3.Error, OSError):
        lock(marker).close()
        return True
    return False


def strays(database: Database, known: Container[str]) -> Iterator[Path]:
    """Files with neither marker nor record. It looks in the order in which a live run changes things."""
    for files in sorted((database.folder / SEGMENTS).glob("*")):
        if files.name not in known and not (database.folder / PENDING / files.name).exists():
            with database.reading() as view:
                recorded = view.has_run(files.name)
            if not recorded and files.is_dir():
                yield files


def _settle(database: Database, marker: Path) -> None:
    files = database.folder / SEGMENTS / marker.name
    with database.reading() as view:
        if not view.has_run(marker.name) and files.exists():
            shutil.rmtree(files)
            sync_folder(files.parent)
        marker.unlink(missing_ok=True)
