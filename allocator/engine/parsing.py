"""Turns YAML into lists, mappings and text, with the line of each, within limits that bound the work."""

from collections.abc import Iterator
from typing import Any

import yaml

from allocator.core.errors import DuosError
from allocator.engine.placed import Where, placed

MAX_DEPTH = 32
# Counted with aliases expanded, which is what bounds the work of whoever walks the result.
MAX_VALUES = 500_000

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def parse(name: str, text: str, error: type[DuosError]) -> tuple[Any, dict[Where, int]]:
    builder = _Builder(name, yaml.parse(text, Loader=_Loader), error)
    try:
        return builder.document(), builder.lines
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
