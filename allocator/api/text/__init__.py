"""Answers set out as lines of plain text. A front end escapes, wraps and colours them."""

from typing import NamedTuple


class TextLine(NamedTuple):
    text: str
    indent: int = 0
    # bold, dim, a finding's level or a verdict.
    style: str | None = None


def heading(text: str) -> tuple[TextLine, TextLine]:
    return TextLine(""), TextLine(text, 0, "bold")
