"""The lists of LLFCs and profile classes that schedules print in one cell."""

import re
from functools import lru_cache

from allocator.core.errors import InputError

_SEPARATORS = re.compile(r"(?:[\s,;&/*]|\b(?:and|or|[Ii]nclusive)\b)+")
_RANGE_WORD = re.compile(r"\s*(?:[-\u2010\u2011–—−]|\bto\b)\s*")
_NOTHING = re.compile(r"|-+|n/?a|none|nil|not applicable|not used", re.IGNORECASE)
# None of these is a code in Market Domain Data.
_PLACEHOLDERS = {"TBC", "TBA", "TBD", "XXX"}
# A spreadsheet keeps 15 digits of a number. Codes fused into a longer one have lost their last digits.
_LONGEST_EXACT_NUMBER = 10**15


class ListError(InputError):
    """Part of a list cannot be read. `readable` holds the rest."""

    def __init__(self, what: str, unread: list[str], readable: tuple[str, ...]) -> None:
        shown = ", ".join(repr(part[:40]) for part in unread[:5])
        super().__init__(f"{shown} cannot be read as {what}")
        self.readable = readable


def parse_llfcs(cell: object) -> tuple[str, ...]:
    """Three-character codes in printed order, without repeats. Raises ListError rather than guess."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return _unfuse(cell)
    parts = [(part, _codes(part)) for part in _parts(cell)]
    readable = tuple(dict.fromkeys(code for _, codes in parts for code in codes))
    if unread := [part for part, codes in parts if not codes]:
        raise ListError("LLFCs", unread, readable)
    return readable


@lru_cache(maxsize=256, typed=True)
def parse_profile_classes(cell: object) -> tuple[str, ...]:
    """Two digits each, sorted."""
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    classes: set[int] = set()
    unread = []
    for part in _parts(cell.lower() if isinstance(cell, str) else cell):
        match = re.fullmatch(r"0?([0-8])(?:-0?([0-8]))?", part)
        span = range(int(match[1]), int(match[2] or match[1]) + 1) if match else range(0)
        classes.update(span)
        if not span:
            unread.append(part)
    readable = tuple(f"{number:02}" for number in sorted(classes))
    if unread:
        raise ListError("profile classes", unread, readable)
    return readable


def _parts(cell: object) -> list[str]:
    text = " ".join(("" if cell is None else str(cell)).split())
    text = _RANGE_WORD.sub("-", text)
    if _NOTHING.fullmatch(text):
        return []
    return [part.rstrip(".") for part in _SEPARATORS.split(text) if part.rstrip(".")]


def _unfuse(number: float) -> tuple[str, ...]:
    """A spreadsheet takes "964,965" for a number with a thousands separator."""
    if not 0 <= number < _LONGEST_EXACT_NUMBER or number != int(number):
        raise ListError("LLFCs", [repr(number)], ())
    if number == 0:  # what a formula shows for an empty cell
        return ()
    return tuple(dict.fromkeys(group.zfill(3) for group in f"{int(number):,}".split(",")))


def _codes(part: str) -> list[str]:
    # Lower case with no digit is a word of prose ("see", "new"), not a code.
    if re.fullmatch(r"[A-Z]{3}|(?=.*[0-9])[A-Za-z0-9]{1,3}", part):
        return [] if part in _PLACEHOLDERS else [part.upper().zfill(3)]
    if re.fullmatch(r"(?:[0-9]{3}){2,}", part):
        return re.findall("...", part)
    if span := re.fullmatch(r"([A-Z]{0,2})([0-9]{1,3})-\1([0-9]{1,3})", part):
        stem, first, last = span.groups()
        width = 3 - len(stem)
        if len(last) <= width:
            return [f"{stem}{number:0{width}}" for number in range(int(first), int(last) + 1)]
    return []
