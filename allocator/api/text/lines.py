"""A line of an answer."""

from typing import NamedTuple


class TextLine(NamedTuple):
    text: str
    indent: int = 0
    # bold, dim, a finding's level or a verdict.
    style: str | None = None


def heading(text: str) -> tuple[TextLine, TextLine]:
    return TextLine(""), TextLine(text, 0, "bold")
