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
            create_empty(self._marker)
            self._lock = lock(self._marker)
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
                lock(marker).close()
                _settle(marker, view)


def strays(database: Database, known: Container[str]) -> Iterator[Path]:
    """Files with neither marker nor record. It looks in the order in which a live run changes things."""
    for files in sorted((database.folder / SEGMENTS).glob("*")):
        if files.name not in known and not (database.folder / PENDING / files.name).exists():
            with database.reading() as view:
                recorded = view.has_run(files.name)
            if not recorded and files.is_dir():
                yield files


def _settle(marker: Path, view: View) -> None:
    files = view.folder / SEGMENTS / marker.name
    if not view.has_run(marker.name) and files.exists():
        shutil.rmtree(files)
        sync_folder(files.parent)
    marker.unlink(missing_ok=True)
