"""Finds the workbooks and MDD tables among files, folders and nested zips, by their content."""

import io
import os
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path, PurePosixPath
from typing import Literal

from allocator.core.errors import InputError
from allocator.core.limits import DOWNLOAD, MAX_ARCHIVE_DEPTH
from allocator.files import archives
from allocator.files.archives import Allowance, LimitError
from allocator.files.xlsx.prescan import WORKBOOK_PART
from allocator.reference.importing.transmission import is_transmission_table
from allocator.reference.mdd.tables import recognise

_HEAD_BYTES = 4096
_SAVE_AS = "Open it in a spreadsheet program and save it as .xlsx."
_UNREADABLE_SUFFIXES = {
    **dict.fromkeys((".xls", ".xlsb", ".ods"), f"Only .xlsx workbooks can be read. {_SAVE_AS}"),
    **dict.fromkeys((".xlsx", ".xlsm"), f"It is not an .xlsx workbook, or it has a password. {_SAVE_AS}"),
    **dict.fromkeys((".7z", ".rar", ".gz", ".tgz", ".tar"), "Only zip archives can be read. Unpack it first."),
    ".zip": "It is not a zip archive. Download it again.",
}
_NOT_OURS = "It is neither a schedule of charges workbook nor a Market Domain Data table."

# Takes the most bytes that are wanted, or None for all.
Reader = Callable[[int | None], bytes]


@dataclass(frozen=True)
class FoundFile:
    # Its path, running on through any archives.
    path: str
    kind: Literal["workbook", "mdd", "transmission", "other", "refused"]
    read: Reader = lambda _: b""
    why: str = ""

    @property
    def name(self) -> str:
        return PurePosixPath(self.path.replace("\\", "/")).name


def find_sources(paths: Iterable[Path]) -> list[FoundFile]:
    finder = _Finder()
    sources = []
    for path, named in dict(file for given in paths for file in _files(given)).items():
        label = _printable(str(path))
        try:
            found = finder.within(label, partial(_read_file, path), Allowance(DOWNLOAD), depth=0)
        except LimitError as error:
            found = [FoundFile(label, "refused", why=str(error))]
        if named and all(source.kind == "other" for source in found):
            found = [FoundFile(label, "refused", why=_NOT_OURS)]
        sources += found
    return sources


class _Finder:
    def __init__(self) -> None:
        # Members are read in order, so only the archives around the current one need stay in memory.
        self._open = lru_cache(maxsize=MAX_ARCHIVE_DEPTH + 1)(self._open_archive)

    def within(self, path: str, read: Reader, allowance: Allowance, depth: int) -> list[FoundFile]:
        try:
            head = read(_HEAD_BYTES)
            if archives.is_zip(head):
                return self._in_archive(path, read, allowance, depth)
            if why := _UNREADABLE_SUFFIXES.get(PurePosixPath(path).suffix.lower()):
                raise InputError(why if head else "It is empty.")
            if is_transmission_table(head):
                return [FoundFile(path, "transmission", read)]
            is_mdd = not head.startswith(b"%PDF") and recognise(head)
            return [FoundFile(path, "mdd", read) if is_mdd else FoundFile(path, "other", why=_NOT_OURS)]
        except LimitError:
            raise
        except InputError as error:
            return [FoundFile(path, "refused", why=str(error))]

    def _in_archive(self, path: str, read: Reader, allowance: Allowance, depth: int) -> list[FoundFile]:
        members = [member for member in self._open(read).infolist() if not member.is_dir()]
        names = {member.filename.lower() for member in members}
        if WORKBOOK_PART in names:
            allowance.spend(members, counted=False)
            return [FoundFile(path, "workbook", read)]
        if names & {"[content_types].xml", "mimetype"}:  # another kind of office document
            if "xl/workbook.bin" in names or path.lower().endswith(".ods"):
                raise InputError(_UNREADABLE_SUFFIXES[".xlsb"])
            return [FoundFile(path, "other", why=_NOT_OURS)]
        if depth >= MAX_ARCHIVE_DEPTH:
            raise LimitError(f"It has archives nested more than {MAX_ARCHIVE_DEPTH} deep.")
        allowance.spend(members)
        return [
            source
            for member in sorted(members, key=lambda member: member.filename)
            if not any(map(_is_litter, PurePosixPath(member.filename).parts))
            for source in self.within(
                f"{path}/{_printable(member.filename)}", partial(self._read_member, read, member), allowance, depth + 1
            )
        ]

    def _open_archive(self, read: Reader) -> zipfile.ZipFile:
        return archives.list_archive(io.BytesIO(read(None)), DOWNLOAD)

    def _read_member(self, read_archive: Reader, member: zipfile.ZipInfo, at_most: int | None) -> bytes:
        return archives.read_member(self._open(read_archive), member, at_most)


def _files(path: Path) -> Iterator[tuple[Path, bool]]:
    """Each file, and whether the user named it. A folder that is empty or cannot be listed stands for itself."""
    if not os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
        yield path, True
        return
    found: list[Path] = []
    unlisted: list[OSError] = []
    for folder, folders, names in os.walk(path, onerror=unlisted.append):
        folders[:] = [name for name in folders if not _is_litter(name)]
        found += [Path(folder, name) for name in names if not _is_litter(name)]
    found += [Path(error.filename) for error in unlisted]
    yield from ((file, False) for file in sorted(found) or [path])


def _read_file(path: Path, at_most: int | None) -> bytes:
    try:
        size = path.stat().st_size
        if path.is_dir():
            raise InputError("The folder is empty, or cannot be listed.")
        if not path.is_file():
            raise InputError("It is not an ordinary file.")
        if at_most is None and size > DOWNLOAD.member_bytes:
            raise LimitError(f"It is larger than {archives.size_in_words(DOWNLOAD.member_bytes)}.")
        with path.open("rb") as file:
            return file.read(at_most or size)
    except OSError as error:
        raise InputError(f"It cannot be read: {error.strerror}.") from error


def _is_litter(name: str) -> bool:
    """Hidden files, macOS's resource forks and Excel's lock files."""
    return name.startswith((".", "~$", "__MACOSX")) and name != ".."


def _printable(name: str) -> str:
    return "".join(character if character.isprintable() else "?" for character in name)
