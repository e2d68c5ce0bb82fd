"""A rule pack's files, held in memory so that what is hashed is what is used."""

import hashlib
import json
import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, partial
from pathlib import Path
from typing import TypeVar

from allocator.core.errors import PackError
from allocator.engine.compiled import compiled
from allocator.engine.documents import MAX_BYTES, Document, read_document

T = TypeVar("T")
MAX_FILES = 2_000
_SUFFIXES = (".yaml", ".yml", ".csv")


@dataclass(frozen=True, eq=False)
class PackFiles:
    """Each file's content, by its path inside the pack."""

    contents: Mapping[str, bytes]

    @classmethod
    def from_folder(cls, folder: Path) -> "PackFiles":
        if not (folder / "facts.yaml").is_file():
            raise PackError(f"{folder} is not a rule pack: it has no facts.yaml.")
        contents: dict[str, bytes] = {}
        for name, entry in _pack_files(folder):
            if entry.stat().st_size > MAX_BYTES or len(contents) >= MAX_FILES:
                raise PackError(f"{name}: a pack holds at most {MAX_FILES:,} files of {MAX_BYTES:,} bytes each.")
            with open(entry, "rb", buffering=0) as file:  # noqa: PTH123
                # Git and editors on Windows change the line ends, which must not make it another pack.
                contents[name] = file.read().replace(b"\r\n", b"\n")
        return cls(dict(sorted(contents.items())))

    @classmethod
    @cache
    def shipped(cls) -> "PackFiles":
        return cls.from_folder(shipped_folder())

    @classmethod
    def from_bytes(cls, packed: bytes) -> "PackFiles":
        return cls({name: text.encode("latin-1") for name, text in json.loads(packed).items()})

    @cached_property
    def packed(self) -> bytes:
        """The whole pack as one JSON document. Latin-1 carries any bytes through unchanged."""
        return json.dumps({name: data.decode("latin-1") for name, data in sorted(self.contents.items())}).encode()

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.packed).hexdigest()

    def made(self, name: str, make: Callable[[], T]) -> T:
        """What `make` gives from this pack alone. For the shipped pack, it is kept between processes."""
        return compiled(name, self.digest.encode(), make) if self.contents == self.shipped().contents else make()

    def under(self, folder: str) -> list[str]:
        """The YAML files in a folder and below it."""
        return sorted(name for name in self.contents if name.startswith(f"{folder}/") and not name.endswith(".csv"))

    def document(self, name: str) -> Document:
        if name not in self.contents:
            raise PackError(f"The rule pack has no {name}.")
        return _parsed(name, self.contents[name])


def _pack_files(folder: Path | os.DirEntry[str], within: str = "") -> Iterator[tuple[str, os.DirEntry[str]]]:
    """Every start pays for this, and pathlib takes three times as long."""
    with os.scandir(folder) as listing:
        entries = [entry for entry in listing if not entry.name.startswith(".")]
    for entry in entries:
        if entry.is_dir(follow_symlinks=False):
            yield from _pack_files(entry, f"{within}{entry.name}/")
        elif entry.name.endswith(_SUFFIXES) and entry.is_file():
            yield within + entry.name, entry


@lru_cache(maxsize=512)
def _parsed(name: str, content: bytes) -> Document:
    """Parsing is most of the cost of loading, and two packs in one process have nearly all their files in common."""
    parse = partial(read_document, name, content)
    return compiled(name, content, parse) if PackFiles.shipped().contents.get(name) == content else parse()


def shipped_folder() -> Path:
    """The pack inside an installed wheel, or beside the package in a checkout."""
    package = Path(__file__).resolve().parent.parent
    return package / "_rules" if (package / "_rules").is_dir() else package.parent / "rules"
