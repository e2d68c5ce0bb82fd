"""A file that a source offers, and the hash that it is published with."""

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path

_BY_LENGTH = {32: "md5", 40: "sha1", 64: "sha256"}


@dataclass(frozen=True)
class PublishedHash:
    # One of hashlib's, or "git": the SHA-1 of the content behind a header that gives its length.
    algorithm: str
    value: str

    @classmethod
    def from_text(cls, text: str) -> "PublishedHash | None":
        """None unless it is plainly a digest, since CKAN lets a publisher write anything."""
        found = re.fullmatch(r"(?:(md5|sha1|sha256):)?([0-9a-f]+)", text.strip().lower())
        algorithm = _BY_LENGTH.get(len(found[2])) if found else None
        return cls(algorithm, found[2]) if found and algorithm and found[1] in (None, algorithm) else None

    def fits(self, file: Path) -> bool:
        git = self.algorithm == "git"
        start = b"blob %d\0" % file.stat().st_size if git else b""
        digest = hashlib.new("sha1" if git else self.algorithm, start, usedforsecurity=False)
        with file.open("rb") as content:
            return hashlib.file_digest(content, lambda: digest).hexdigest() == self.value


@dataclass(frozen=True)
class Offered:
    # Within its source, with forward slashes. Empty where the server is to name the file.
    path: str
    # A URL, or a file of a local copy.
    at: str | Path
    hash: PublishedHash | None = None
    size: int | None = None
    # Where the content is if `at` turns out to be a Git LFS pointer.
    large_at: str | None = None
    # Whatever else changes when the content does, such as its date.
    version: str | None = None

    @property
    def name(self) -> str:
        return self.path.rpartition("/")[2]
