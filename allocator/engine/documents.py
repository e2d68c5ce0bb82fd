"""YAML read safely, with line numbers.

Every scalar stays text, so that `015`, `2.10`, `1E1` and `on` mean what an analyst sees. Models convert them.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from allocator.core.errors import DuosError, PackError, suggestion
from allocator.engine.placed import Where as Where
from allocator.engine.placed import placed

MAX_BYTES = 4_000_000
_UNKNOWN_KEY = ("extra_forbidden", "unexpected_keyword_argument")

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
    # The shipped pack is usually compiled already, and then YAML need not even be imported.
    from allocator.engine.parsing import parse

    return Document(name, *parse(name, text, error), error)
