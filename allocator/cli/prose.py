"""Indented lines of text: wrapped and coloured on a terminal, and plain anywhere else."""

import os
import shutil
import sys
import textwrap

import typer

from allocator.cli.console import safe

STATUS_STYLES = {"error": "red", "review": "yellow", "ok": "green"}
_HANGING = "  "


def heading(text: str) -> None:
    print()
    line(text, 0, "bold")


def line(text: str, indent: int = 0, style: str | None = None) -> None:
    """`style` is bold, dim or a colour."""
    margin, text = " " * indent, safe(text)
    if not sys.stdout.isatty():
        print(textwrap.indent(text, margin))
        return
    width = max(shutil.get_terminal_size().columns - 1, 40)
    wrapper = textwrap.TextWrapper(width, margin, margin + _HANGING, break_on_hyphens=False, break_long_words=False)
    wrapped = "\n".join(map(wrapper.fill, text.split("\n")))
    if style and not os.environ.get("NO_COLOR"):
        colour = style if style in STATUS_STYLES.values() else None
        wrapped = typer.style(wrapped, fg=colour, bold=style == "bold" or None, dim=style == "dim" or None)
    print(wrapped)
