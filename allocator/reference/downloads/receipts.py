"""Which downloads have been imported, so that an update with nothing new need not read every workbook again."""

import json
from collections.abc import Iterable
from pathlib import Path

from allocator.core.version import __version__
from allocator.engine.files import PackFiles
from allocator.reference.importing.imports import ImportOutcome
from allocator.reference.store.index import Folder, StoreError, StoreIndex, digest_of


class Receipts:
    """A receipt counts only for the release and pack that read the file, and while the store has what it gave."""

    def __init__(self, folder: Path, home: Path, files: PackFiles) -> None:
        self._path, self._store = folder / "receipts.json", Folder(home)
        self._reader = f"{__version__} {files.digest}"
        try:
            self._given: dict[str, list[str]] = dict(json.loads(self._path.read_text())[self._reader])
        except (OSError, ValueError, KeyError, TypeError):
            self._given = {}
        self._held = self._sound_files()

    def covers(self, file: Path) -> bool:
        given = self._given.get(_key(file))
        return given is not None and self._held.issuperset(given)

    def record(self, files: Iterable[Path], outcomes: list[ImportOutcome]) -> None:
        stored = _stored(self._store.read_index())
        for file in files:
            own = [each for each in outcomes if Path(each.file).is_relative_to(file)]
            names = {each.edition.source if each.edition else file.name for each in own if each.held}
            if names and names <= set(stored.values()) and all(each.state != "refused" for each in own):
                self._given[_key(file)] = [digest for digest, name in stored.items() if name in names]
        self._path.write_text(json.dumps({self._reader: self._given}))

    def _sound_files(self) -> set[str]:
        """The SHA-256 of each file in the store. Empty if any is damaged, since importing again is what repairs it."""
        index = self._store.read_index()
        tables = index.tables_in_use().values()
        blobs = [entry.blob for entry in index.schedules_in_use().values()]
        try:
            for blob in (*blobs, *(part for entry in tables for part in entry.parts.values())):
                self._store.read_blob(blob)
        except StoreError:
            return set()
        return set(_stored(index))


def _stored(index: StoreIndex) -> dict[str, str]:
    """The name of each file, by its SHA-256."""
    workbooks = {entry.file_sha256: entry.edition.source for entry in index.schedules}
    return workbooks | {entry.file_sha256: entry.source for entry in index.mdd}


def _key(file: Path) -> str:
    return f"{digest_of(file.read_bytes())} {file.name}"
