"""Counts and lists as a sentence gives them, and users' text as a terminal may be shown it."""

import re
from collections.abc import Iterable

# Escape sequences and direction overrides in a cell must not reach the terminal.
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_BREAKS = re.compile("[\t\n\u2028\u2029]")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def listed(words: Iterable[str], joint: str = "or") -> str:
    *first, last = list(words) or [""]
    return f"{', '.join(first)} {joint} {last}" if first else last


def without_controls(text: str) -> str:
    return _CONTROLS.sub(_spelt_out, text)


def on_one_line(text: str) -> str:
    return _BREAKS.sub(_spelt_out, without_controls(text))


def _spelt_out(found: re.Match[str]) -> str:
    return ascii(found[0])[1:-1]
