"""A copy of the trail as it stands at one moment, made while others write to it."""

import shutil
from contextlib import closing
from pathlib import Path

from audit.agreement import require_agreement
from audit.database import FILE_NAME, Database
from audit.durable import make_private_folder, open_private, sync_file, sync_folder
from audit.errors import DamagedError
from audit.locking import connect, create_empty
from audit.receipts import Receipts
from audit.staging import strays
from audit.view import SEGMENTS


def copy_file(source: Path, target: Path) -> None:
    """To a new file that only its owner can open, and on disk when this returns."""
    make_private_folder(target.parent)
    with source.open("rb") as original, open(target, "xb", opener=open_private) as copy:
        shutil.copyfileobj(original, copy, 1 << 20)
        sync_file(copy)
    sync_folder(target.parent)


def copy_trail(database: Database, folder: Path) -> None:
    """Damage is copied with the rest, so that the copy never looks better than the trail."""
    with database.explained("read"):
        newest = database.receipts.newest()
    with database.reading() as view, Database(folder).explained("write"):
        make_private_folder(folder)
        create_empty(folder / FILE_NAME)
        if view.format:
            with closing(connect(folder / FILE_NAME, "mode=rw", 0)) as copy:
                copy.executescript("PRAGMA journal_mode = OFF; PRAGMA fullfsync = ON")
                view.connection.backup(copy)
        try:
            # Any later receipts are those of runs made since the view was taken.
            end = require_agreement(view, newest) + 1
        except DamagedError:
            end = None
        if lines := database.receipts.lines()[:end]:
            Receipts(folder).replace(lines)
        # A run's files are all written before it commits, and never change.
        recorded = {files for files in (database.folder / SEGMENTS).glob("*") if view.has_run(files.name)}
        for files in (*recorded, *strays(database, {files.name for files in recorded})):
            for path in files.glob("*"):
                copy_file(path, folder / SEGMENTS / files.name / path.name)
        sync_folder(folder)
