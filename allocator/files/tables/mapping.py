"""--column, where a command has several files. `FILE:NAME=HEADER` speaks of one file, and `NAME=HEADER` of any."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, count
from pathlib import PureWindowsPath

from allocator.files.tables.headers import squash


class SharedMapping(dict[str, str]):
    """A mapping of which no one file need have every header. It keeps track of those that none has had."""

    def __init__(self, columns: Mapping[str, str]) -> None:
        super().__init__(columns)
        self.unfound = {key: header for key, header in columns.items() if header}
        self.headers_seen: list[str] = []

    def widened(self, columns: Mapping[str, str]) -> "SharedMapping":
        """Another mapping for one of the files, whose finds count as this one's."""
        other = SharedMapping(columns)
        other.unfound, other.headers_seen = self.unfound, self.headers_seen
        return other


def is_named(given: str, file: str) -> bool:
    """Whether a path as the user typed it, with either kind of slash, ends in this file's name."""
    return PureWindowsPath(given.strip()).name.casefold() == file.casefold()


def for_file(columns: Mapping[str, str], file: str) -> dict[str, str]:
    parts = [(*key.rpartition(":"), header) for key, header in columns.items()]
    own = {name.strip(): header for scope, _, name, header in parts if scope and is_named(scope, file)}
    taken = {squash(header) for header in own.values() if header}
    return {name: header for scope, _, name, header in parts if not scope and squash(header) not in taken} | own


def note_found(columns: Mapping[str, str], file: str, names: Iterable[str], headers: Sequence[str | None]) -> None:
    """`names` are the columns that a file of this kind can have."""
    if not isinstance(columns, SharedMapping):
        return
    columns.headers_seen += filter(None, headers)
    present, known = {squash(header or "") for header in headers}, set(names)
    for key, header in list(columns.unfound.items()):
        if squash(header) in present and any(
            name in known or name.startswith("ignore") for name in for_file({key: header}, file)
        ):
            del columns.unfound[key]


def ignored(mapping: Mapping[str, str]) -> set[str]:
    """The squashed headers that are said to mean nothing."""
    return {squash(header) for name, header in mapping.items() if name.startswith("ignore")}


def free_name(name: str, mapping: Mapping[str, str]) -> str:
    """Any number of columns may be ignored, so that name is numbered if the mapping has it."""
    repeatable = name.rpartition(":")[2].startswith("ignore")
    return next(
        each for each in chain([name], (f"{name}{n}" for n in count(2))) if not (repeatable and each in mapping)
    )
