"""The layout of rules/mdd.yaml, and the matching of its phrases and layouts against a description."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from fnmatch import fnmatchcase
from typing import Generic, TypeVar

from pydantic import Field

from allocator.engine.documents import Strict

T = TypeVar("T")

# "LVSubGenNonInter" is LV, Sub, Gen, Non, Inter; "Band2" is Band, 2.
_PIECE = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+|\+")
_MOST_PIECES = 6
_MOST_STARS = 3


class WordingEntry(Strict):
    only: tuple[str, ...] = ()

    def serves(self, participant: str) -> bool:
        return not self.only or participant in self.only


class DescriptionPattern(WordingEntry):
    fits: tuple[str, ...]
    examples: dict[str, dict[str, str]]


class Hint(WordingEntry):
    fact: str
    value: str = Field(alias="is")
    says: tuple[str, ...]
    # Why silence is meaningful. Such an entry counts only where no other gives the fact.
    omission: str | None = None
    examples: tuple[str, ...]


class Naming(WordingEntry):
    kind: str
    reads: tuple[str, ...]
    # Where one description serves two tariffs: the codes that are this one, with ? for any character.
    codes: tuple[str, ...] = ()
    # The band of a description that gives none.
    band: str | None = None
    examples: tuple[str, ...]

    def covers(self, code: str) -> bool:
        return not self.codes or any(fnmatchcase(code, pattern) for pattern in self.codes)


class Dialect(WordingEntry):
    """How some distributors write, beside what all do."""

    # Put right before anything is read, whatever the case: slips, and words that are run together.
    respell: dict[str, str] = {}
    words: dict[str, tuple[str, ...]] = {}
    bands: dict[str, tuple[str, ...]] = {}
    ignored: tuple[str, ...] = ()


class Forbidding(Strict):
    says: tuple[str, ...]
    examples: tuple[str, ...]


class Wording(Strict):
    source: str
    do_not_use: Forbidding
    layouts: tuple[DescriptionPattern, ...]
    boundaries: dict[str, tuple[str, ...]]
    unclear_boundaries: tuple[str, ...]
    hints: tuple[Hint, ...]
    tariffs_from: date
    bands: dict[str, tuple[str, ...]]
    words: dict[str, tuple[str, ...]]
    ignored: tuple[str, ...]
    dialects: tuple[Dialect, ...] = ()
    tariffs: tuple[Naming, ...]


def pieces(text: str) -> list[str]:
    return [piece.lower() for piece in _PIECE.findall(text)]


def squashed(text: str) -> str:
    return "".join(pieces(text))


class Phrases(Generic[T]):
    """Phrases and their meanings. A phrase matches whole pieces, however the description spaces them."""

    def __init__(self, meanings: Iterable[tuple[str, T]]) -> None:
        self._meanings = {squashed(phrase): meaning for phrase, meaning in meanings}
        self._starts = {phrase[:end] for phrase in self._meanings for end in range(1, len(phrase) + 1)}

    def read(self, text: Sequence[str]) -> Iterator[tuple[str, T | None]]:
        """From left to right, each longest phrase with its meaning, and each piece between with None."""
        start = 0
        while start < len(text):
            joined, found, end = "", text[start], start + 1
            for last in range(start, min(start + _MOST_PIECES, len(text))):
                joined += text[last]
                if joined not in self._starts:
                    break
                if joined in self._meanings:
                    found, end = joined, last + 1
            yield found, self._meanings.get(found)
            start = end

    def found(self, text: Sequence[str]) -> set[T]:
        if self._starts.isdisjoint(text):
            return set()
        return {meaning for _, meaning in self.read(text) if meaning is not None}


def layout_pattern(layout: str, letters: str, boundaries: Iterable[str]) -> str:
    """A regular expression whose groups are `group`, `boundary` and, unnamed, the rest."""
    parts = [part for part in re.split(r"(\{\w*\}|\*| )", layout) if part]
    if parts.count("*") > _MOST_STARS or parts.count("{group}") > 1 or parts.count("{boundary}") > 1:
        raise ValueError(f"a layout has one {{group}}, one {{boundary}} and {_MOST_STARS} * at most")
    spellings = "|".join(re.escape(each).replace(r"\ ", " ?") for each in sorted(boundaries, key=len, reverse=True))
    patterns: Mapping[str, str] = {
        " ": " *",
        "*": "(.*?)",
        "{group}": f"(?<![a-z0-9])(?P<group>[{re.escape(letters)}])(?![a-z0-9])",
        "{tag}": "(?<![a-z0-9])[a-z][0-9](?![a-z0-9])",
        "{boundary}": f"(?<![a-z0-9])(?P<boundary>{spellings})",
    }
    if unknown := [part for part in parts if part.startswith("{") and part not in patterns]:
        raise ValueError(f"{unknown[0]} is not {{group}}, {{boundary}} or {{tag}}")
    return "".join(patterns.get(part) or re.escape(part) for part in parts)
