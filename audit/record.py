"""A run's record: the link in the chain, which names everything else of the run by its hash."""

import json
import re
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from audit.codec import digest_of
from audit.errors import AuditError, DamagedError


class Head(NamedTuple):
    """The end of the chain. Its hash vouches for every run up to it."""

    runs: int = 0
    hash: str = "0" * 64


def read_head(text: str) -> str:
    """A head hash as someone pasted it."""
    head = text.strip().lower()
    if not re.fullmatch("[0-9a-f]{64}", head):
        raise AuditError(f"{head!r} is not a head hash, which has 64 hexadecimal digits.")
    return head


class Once(NamedTuple):
    """A caller's idempotency key, and any text that identifies the request. Only their hashes are stored."""

    key: str
    request: str

    def hashed(self) -> "Once":
        return Once(*(digest_of(text.encode("utf-8", "surrogatepass")) for text in self))


class Page(NamedTuple):
    """A few decisions, as lines of JSON in the database."""

    first: int
    size: int
    lines: str


class Segment(NamedTuple):
    """A batch of decisions: Parquet rows, the Parquet classes that they share, and an index."""

    first: int
    size: int
    rows: str
    classes: str
    directory: str
    key_pages: int
    labels: int
    in_files: bool


Part = Page | Segment


@dataclass(frozen=True)
class RunRecord:
    """`text` is what `hash` is the SHA-256 of; the other fields are read from it."""

    seq: int
    id: str
    kind: str
    at: datetime
    who: str
    details: dict[str, Any]
    decisions: int
    listed: tuple[str, ...]
    manifest: str | None
    once: Once | None
    parts: tuple[Part, ...]
    previous: str
    hash: str
    text: str

    @classmethod
    def parse(cls, text: bytes) -> "RunRecord":
        try:
            fields = json.loads(text)
            parts = tuple(Page(**part) if "lines" in part else Segment(**part) for part in fields["parts"])
            return cls(
                **{name: fields[name] for name in ("seq", "id", "kind", "who", "details", "manifest", "previous")},
                at=datetime.fromisoformat(fields["at"]),
                decisions=sum(part.size for part in parts),
                listed=tuple(fields["listed"]),
                once=Once(*fields["once"]) if fields["once"] else None,
                parts=parts,
                hash=digest_of(text),
                text=text.decode("ascii"),
            )
        except (ValueError, KeyError, TypeError) as error:
            raise DamagedError("A run's record cannot be read.") from error

    @property
    def has_segments(self) -> bool:
        return any(isinstance(part, Segment) for part in self.parts)

    def decision_id(self, number: int) -> str:
        return f"{self.id}-{number}"
