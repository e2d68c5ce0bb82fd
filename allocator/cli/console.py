"""The terminal. Results go to standard output, all else to standard error, and users' text is never markup."""

import json
import os
import shutil
import sys
import textwrap
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from allocator.cli.options import OutputChoice
from allocator.core.interruption import tidied
from allocator.core.words import without_controls

if TYPE_CHECKING:
    import polars as pl
    from rich.console import Console

    from allocator.api.text import TextLine

_PIPED_WIDTH = 240
# By a finding's level or a verdict. Only what was checked and found right is green.
_STYLES = {"error": "red", "review": "yellow", "wrong": "red", "right": "green", "unchecked": "bold", "info": None}
_HANGING = "  "


def safe(value: object) -> str:
    return "" if value is None else without_controls(str(value))


def say(*messages: str) -> None:
    for message in messages:
        print(safe(message), file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    say(*(f"Warning: {warning}" for warning in warnings))


def print_safely(lines: Iterable[str]) -> None:
    for line in lines:
        print(safe(line))


def terminal() -> "Console":
    from rich.console import Console

    return Console(markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else _PIPED_WIDTH)


def print_table(rows: Iterable[Mapping[str, Any]], columns: Sequence[str], right: Sequence[str] = ()) -> None:
    from rich import box
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for name in columns:
        table.add_column(safe(name), justify="right" if name in right else "left", overflow="fold")
    for row in rows:
        table.add_row(*(safe(row.get(name)) for name in columns))
    terminal().print(table)


def print_json(document: object) -> None:
    print(json.dumps(document, indent=2, default=str))


def emit(rows: Sequence[Mapping[str, Any]], columns: Sequence[str], to: OutputChoice) -> None:
    """A short list, as a table or in the format asked for."""
    if to.as_table:
        print_table(rows, columns)
        return
    import polars as pl

    frame = pl.DataFrame([pl.Series(name, [row.get(name) for row in rows], strict=False) for name in columns])
    write_frame(frame, to, columns)


def write_frame(frame: "pl.DataFrame", to: OutputChoice, user_text: Collection[str], *inputs: Path) -> None:
    with to.open(user_text, inputs) as output:
        output.write(frame)
        output.publish()
    warn(output.notes)


@contextmanager
def progress(label: str) -> Iterator[Callable[[int, int], None]]:
    """Yields a function of the work done and the work in all. It draws a bar on a terminal, and nothing elsewhere."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress

    bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
    # Else Ctrl-C would leave the cursor hidden.
    stop = tidied(bar, bar.stop)
    try:
        bar.start()
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=max(done, total))
    finally:
        stop()


def print_text(lines: Iterable["TextLine"]) -> None:
    """Wrapped and coloured on a terminal, and plain anywhere else."""
    width = line_width()
    for text, indent, style in lines:
        margin = " " * indent
        if width is None:
            print(textwrap.indent(safe(text), margin))
            continue
        wrapper = textwrap.TextWrapper(width, margin, margin + _HANGING, break_on_hyphens=False, break_long_words=False)
        print(styled("\n".join(map(wrapper.fill, safe(text).split("\n"))), style))


def line_width() -> int | None:
    """None where the output is no terminal, and so is not wrapped."""
    return max(shutil.get_terminal_size().columns - 1, 40) if sys.stdout.isatty() else None


def styled(text: str, style: str | None) -> str:
    style = _STYLES.get(style or "", style)
    if not style or not sys.stdout.isatty() or os.environ.get("NO_COLOR"):
        return text
    colour = None if style in ("bold", "dim") else style
    return typer.style(text, fg=colour, bold=style == "bold" or None, dim=style == "dim" or None)
