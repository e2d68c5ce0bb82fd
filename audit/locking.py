"""Opening a file with SQLite, and using an empty one as a lock."""

import os
import sqlite3
import threading
from contextlib import closing, suppress
from pathlib import Path
from typing import Literal
from urllib.parse import quote

from audit.durable import create_private_file

# Any number of readers may hold a lock together with one writer.
Kind = Literal["reader", "writer", "alone"]
_TAKING = {
    "reader": "BEGIN; SELECT 1 FROM sqlite_master",
    "writer": "PRAGMA journal_mode = OFF; BEGIN IMMEDIATE",
    "alone": "PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE",
}
# Closing any handle on a file drops the whole process's locks on it, so none may connect while one creates it.
_CREATING = threading.Lock()


def create_empty(path: Path) -> None:
    with _CREATING, suppress(FileExistsError):
        os.close(create_private_file(path))


def connect(path: Path, options: str, wait_seconds: float) -> sqlite3.Connection:
    # All of the path is escaped, or SQLite would take the server of a UNC path for a host, and refuse it.
    address = f"file:{quote(os.fsencode(path.absolute()), safe='')}?{options}"
    with _CREATING:
        return sqlite3.connect(address, timeout=wait_seconds, isolation_level=None, check_same_thread=False, uri=True)


def lock(path: Path, wait_seconds: float = 0, kind: Kind = "alone") -> sqlite3.Connection:
    """Held until it is closed. It works between threads and processes on every system, and dies with its holder."""
    connection = connect(path, "mode=rw", wait_seconds)
    try:
        connection.executescript(_TAKING[kind])
    except sqlite3.Error:
        with closing(connection):
            raise
    return connection
