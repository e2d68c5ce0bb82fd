"""The bytes that get hashed: compact JSON, and decisions as lines of it."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from functools import cache, partial
from typing import Any

from audit.errors import AuditError

Scalar = str | bool | int | float | date | None
Decision = dict[str, Any]

KEY = "key"
LINES_PER_PAGE = 64
_encode = json.JSONEncoder(separators=(",", ":")).encode


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def to_json(value: object) -> bytes:
    try:
        return _encode(value).encode("ascii")
    except (TypeError, ValueError) as error:
        raise AuditError(f"The audit trail cannot record this: {error}.") from error


def encode_decision(decision: Mapping[str, Scalar]) -> bytes:
    """One line of JSON, without the nulls. A date is written as `{"date": "2025-06-01"}`."""
    fields: dict[str, object] = {}
    for name, value in decision.items():
        if isinstance(value, str | int | float):
            fields[name] = value
        elif type(value) is date:
            fields[name] = {"date": value.isoformat()}
        elif value is not None:
            raise AuditError(f"The audit trail cannot record {name}: it is a {type(value).__name__}.")
    return to_json(fields)


def decode_decision(line: bytes) -> Decision:
    fields = json.loads(line)
    return {name: date.fromisoformat(value["date"]) if type(value) is dict else value for name, value in fields.items()}


def pages_of(decisions: Iterable[Mapping[str, Scalar]]) -> list[bytes]:
    """Lines in groups: large enough to compress well, small enough to open for the sake of one line."""
    return _pages([encode_decision(decision) for decision in decisions])


def pages_of_columns(columns: Mapping[str, Sequence[Scalar]]) -> list[bytes]:
    """The same pages, for decisions that repeat one another's values. Each value is encoded once."""
    fields = (map(cache(partial(_field, name)), values) for name, values in columns.items())
    return _pages([b"{%b}" % b",".join(filter(None, line)) for line in zip(*fields, strict=True)])


def _field(name: str, value: Scalar) -> bytes:
    return encode_decision({name: value})[1:-1]


def _pages(lines: Sequence[bytes]) -> list[bytes]:
    return [b"\n".join(lines[start : start + LINES_PER_PAGE]) for start in range(0, len(lines), LINES_PER_PAGE)]


def without_nulls(fields: Mapping[str, Any]) -> Decision:
    return {name: value for name, value in fields.items() if value is not None}
