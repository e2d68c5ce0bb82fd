"""YAML read safely, with line numbers.

Every scalar stays text, so that `015`, `2.10`, `1E1` and `on` mean what an analyst sees. Models convert them.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from allocator.core.errors import DuosError, PackError, suggestion
from allocator.engine.placed import placed

MAX_BYTES = 4_000_000
MAX_DEPTH = 32
# Counted with aliases expanded, which is what bounds the work of whoever walks the result.
MAX_VALUES = 500_000

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_UNKNOWN_KEY = ("extra_forbidden", "unexpected_keyword_argument")

Where = tuple[str | int, ...]
T = TypeVar("T")
M = TypeVar("M", bound=BaseModel)


class Strict(BaseModel):
    """A model of a YAML mapping in which an unknown key is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


@dataclass(frozen=True)
class Document:
    name: str
    data: Any
    lines: dict[Where, int]
    error: type[DuosError] = PackError

    def place(self, where: Sequence[str | int]) -> str:
        """The file and line of a key or item, or of its nearest ancestor."""
        path = tuple(where)
        while path and path not in self.lines:
            path = path[:-1]
        return f"{self.name}:{self.lines.get(path, 1)}"

    def fault(self, where: Sequence[str | int], problem: str, about_source: bool = False) -> DuosError:
        return self.error(placed(self.place(where), problem, about_source))

    def read(self, where: Where, parse: Callable[..., T], *arguments: object) -> T:
        """A ValueError of `parse` becomes a fault at this place."""
        try:
            return parse(*arguments)
        except ValueError as reason:
            raise self.fault(where, str(reason)) from None

    def validate(self, model: type[M]) -> M:
        try:
            return model.model_validate(self.data)
        except ValidationError as invalid:
            # A misspelt key also makes the right one missing; the misspelling is the cause.
            first = min(invalid.errors(), key=lambda error: error["type"] not in _UNKNOWN_KEY)
            about_source = "source" in first["loc"][-2:] and first["type"] not in _UNKNOWN_KEY
            raise self.fault(first["loc"], _in_words(first, model), about_source) from None


def _in_words(error: ErrorDetails, model: type[BaseModel]) -> str:
    key = next((str(part) for part in reversed(error["loc"]) if isinstance(part, str)), "the file")
    if error["type"] in _UNKNOWN_KEY:
        schema = model.model_json_schema()
        known = {name for part in (schema, *schema.get("$defs", {}).values()) for name in part.get("properties", {})}
        return f"unknown key '{key}'.{suggestion(key, known - {key})}"
    if error["type"] == "missing":
        return f"'{key}' is missing."
    if error["type"] in ("model_type", "dataclass_type", "dict_type"):
        return f"{key} should hold 'key: value' entries."
    found = f" Found '{error['input'][:60]}'." if isinstance(error["input"], str) else ""
    return f"{key}: {error['msg'].removeprefix('Value error, ').rstrip('.')}.{found}"


def read_document(name: str, content: bytes, error: type[DuosError] = PackError) -> Document:
    """Parse YAML (or JSON). Faults are raised as `error`, with the file and line."""
    if len(content) > MAX_BYTES:
        raise error(placed(name, f"the file is larger than {MAX_BYTES:,} bytes."))
    try:
        text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as fault:
        line = content.count(b"\n", 0, fault.start) + 1
        raise error(placed(f"{name}:{line}", "the file is not UTF-8 text. Save it as UTF-8.")) from None
    builder = _Builder(name, yaml.parse(text, Loader=_Loader), error)
    try:
        return Document(name, builder.document(), builder.lines, error)
    except yaml.MarkedYAMLError as fault:
        line = fault.problem_mark.line + 1 if fault.problem_mark else 1
        raise error(placed(f"{name}:{line}", f"not valid YAML: {fault.problem}.")) from fault
    except (yaml.YAMLError, UnicodeError) as fault:
        raise error(placed(name, f"not valid YAML: {str(fault).splitlines()[0]}.")) from fault


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1


class _Builder:
    def __init__(self, name: str, events: Iterator[Any], error: type[DuosError]) -> None:
        self.lines: dict[Where, int] = {}
        self._name, self._events, self._error = name, events, error
        self._anchors: dict[str, tuple[Any, int, int]] = {}
        self._values = 0
        # The deepest level reached in the value being read, with aliases expanded.
        self._deepest = 0

    def document(self) -> Any:
        found: list[Any] = []
        for event in self._events:
            if isinstance(event, yaml.DocumentStartEvent):
                if found:
                    raise self._fault(event, "a file holds one YAML document.")
                found.append(self._value(next(self._events), ()))
        return found[0] if found else None

    def _fault(self, event: Any, problem: str) -> DuosError:
        return self._error(placed(f"{self._name}:{_line(event)}", problem))

    def _value(self, event: Any, where: Where) -> Any:
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise self._fault(event, f"the alias '{event.anchor}' names nothing complete above it.")
            value, size, depth = self._anchors[event.anchor]
            self._count(event, size, len(where) + depth)
            return value
        if isinstance(event, yaml.ScalarEvent):
            self._count(event, 1, len(where))
            text = None if not event.style and event.value in ("", "~", "null") else event.value
            if event.anchor:
                self._anchors[event.anchor] = text, 1, 0
            return text
        values, deepest = self._values, self._deepest
        self._deepest = 0
        self._count(event, 1, len(where))
        value = self._mapping(where) if isinstance(event, yaml.MappingStartEvent) else self._sequence(where)
        if event.anchor:
            self._anchors[event.anchor] = value, self._values - values, self._deepest - len(where)
        self._deepest = max(self._deepest, deepest)
        return value

    def _count(self, event: Any, values: int, depth: int) -> None:
        self._values += values
        self._deepest = max(self._deepest, depth)
        if depth > MAX_DEPTH:
            raise self._fault(event, f"nested more than {MAX_DEPTH} levels deep.")
        if self._values > MAX_VALUES:
            raise self._fault(event, f"more than {MAX_VALUES:,} values, counting what aliases expand to.")

    def _sequence(self, where: Where) -> list[Any]:
        items: list[Any] = []
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            at = (*where, len(items))
            self.lines[at] = _line(event)
            items.append(self._value(event, at))
        return items

    def _mapping(self, where: Where) -> dict[str, Any]:
        entries: dict[str, Any] = {}
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise self._fault(event, "a key must be plain text.")
            # Many YAML tools read the key `on` as a boolean, and save it as `true`.
            key = "on" if event.value == "true" and not event.style else event.value
            if key in entries:
                raise self._fault(event, f"'{key}' is given twice.")
            at = (*where, key)
            self.lines[at] = _line(event)
            entries[key] = self._value(next(self._events), at)
        return entries
