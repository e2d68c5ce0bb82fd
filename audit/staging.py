"""A run's files before it commits, and the clearing of those that a killed run left behind.

Files go straight to `segments/<run>`, under a marker `pending/<run>` that the writer keeps locked. Only a marker that
nobody holds lets files be deleted. Files with neither marker nor record are evidence of a removed record, and stay.
"""

import os
import shutil
import sqlite3
from contextlib import closing, suppress
from pathlib import Path

from audit.database import Database, create_private_file, make_private_folder
from audit.durable import sync_file, sync_folder
from audit.errors import AuditError
from audit.view import SEGMENTS, View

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
        # As the only writer, so that no sweep can meet the marker before it is locked.
        with self._database.writing() as view:
            sweep(view, sparing=self._marker.name)
            make_private_folder(self._marker.parent)
            os.close(create_private_file(self._marker))
            self._lock = _lock(self._marker)
        sync_folder(self._marker.parent)
        make_private_folder(self._folder)

    def finish(self) -> None:
        """Keep the files if the chain has the run, however the block ended. What fails here, a later sweep does."""
        if self._lock is not None:
            self._lock.close()
            self._lock = None
            with suppress(AuditError), self._database.reading() as view:
                _settle(self._marker, view)


def sweep(view: View, sparing: str) -> None:
    """Clear what killed runs left. The caller must be the only writer."""
    for marker in (view.folder / PENDING).glob("*"):
        # A marker that cannot be locked belongs to a run that is still going.
        with suppress(sqlite3.Error, OSError):
            if marker.name != sparing:
                _lock(marker).close()
                _settle(marker, view)


def _lock(marker: Path) -> sqlite3.Connection:
    """SQLite's lock works between threads and processes on every system, and dies with its holder."""
    address = f"{marker.absolute().as_uri()}?mode=rw"
    connection = sqlite3.connect(address, timeout=0, isolation_level=None, check_same_thread=False, uri=True)
    try:
        connection.execute("PRAGMA journal_mode = OFF")
        connection.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error:
        with closing(connection):
            raise
    return connection


def _settle(marker: Path, view: View) -> None:
    files = view.folder / SEGMENTS / marker.name
    if not view.has_run(marker.name) and files.exists():
        shutil.rmtree(files)
        sync_folder(files.parent)
    marker.unlink(missing_ok=True)
