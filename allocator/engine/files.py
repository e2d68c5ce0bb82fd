"""A rule pack's files, held in memory so that what is hashed is what is used."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, partial
from pathlib import Path

from allocator.core.errors import PackError
from allocator.engine.compiled import compiled
from allocator.engine.documents import MAX_BYTES, Document, read_document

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
        for path in folder.rglob("*"):
            name = path.relative_to(folder).as_posix()
            if path.suffix not in _SUFFIXES or "/." in f"/{name}" or not path.is_file():
                continue
            if path.stat().st_size > MAX_BYTES or len(contents) >= MAX_FILES:
                raise PackError(f"{name}: a pack holds at most {MAX_FILES:,} files of {MAX_BYTES:,} bytes each.")
            # Git and editors on Windows change the line ends, which must not make it another pack.
            contents[name] = path.read_bytes().replace(b"\r\n", b"\n")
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

    def under(self, folder: str) -> list[str]:
        """The YAML files in a folder and below it."""
        return sorted(name for name in self.contents if name.startswith(f"{folder}/") and not name.endswith(".csv"))

    def document(self, name: str) -> Document:
        if name not in self.contents:
            raise PackError(f"The rule pack has no {name}.")
        return _parsed(name, self.contents[name])


@lru_cache(maxsize=512)
def _parsed(name: str, content: bytes) -> Document:
    """Parsing is most of the cost of loading, and two packs in one process have nearly all their files in common."""
    parse = partial(read_document, name, content)
    return compiled(name, content, parse) if PackFiles.shipped().contents.get(name) == content else parse()


def shipped_folder() -> Path:
    """The pack inside an installed wheel, or beside the package in a checkout."""
    package = Path(__file__).resolve().parent.parent
    return package / "_rules" if (package / "_rules").is_dir() else package.parent / "rules"
