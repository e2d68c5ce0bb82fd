"""Indented lines of text: wrapped and coloured on a terminal, and plain anywhere else."""

import os
import shutil
import sys
import textwrap
from collections.abc import Iterable
from typing import TYPE_CHECKING

import typer

from allocator.cli.console import safe

if TYPE_CHECKING:
    from allocator.api.text.lines import TextLine

# By a finding's level or a verdict. Only what was checked and found right is green.
_STYLES = {"error": "red", "review": "yellow", "wrong": "red", "right": "green", "unchecked": "bold", "info": None}
_HANGING = "  "


def print_text(lines: Iterable["TextLine"]) -> None:
    for line in lines:
        _print_line(*line)


def _print_line(text: str, indent: int, style: str | None) -> None:
    margin, text, width = " " * indent, safe(text), line_width()
    if width is None:
        print(textwrap.indent(text, margin))
        return
    wrapper = textwrap.TextWrapper(width, margin, margin + _HANGING, break_on_hyphens=False, break_long_words=False)
    print(styled("\n".join(map(wrapper.fill, text.split("\n"))), style))


def line_width() -> int | None:
    """None where the output is no terminal, and so is not wrapped."""
    return max(shutil.get_terminal_size().columns - 1, 40) if sys.stdout.isatty() else None


def styled(text: str, style: str | None) -> str:
    style = _STYLES.get(style or "", style)
    if not style or not sys.stdout.isatty() or os.environ.get("NO_COLOR"):
        return text
    colour = None if style in ("bold", "dim") else style
    return typer.style(text, fg=colour, bold=style == "bold" or None, dim=style == "dim" or None)
