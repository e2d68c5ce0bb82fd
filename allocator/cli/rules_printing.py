"""How `duos rules` prints faults and the book."""

from typing import TYPE_CHECKING

import typer

from allocator.cli import options as o
from allocator.cli.console import console, emit, print_table, safe, say

if TYPE_CHECKING:
    from allocator.api.rules import BookPart, PackCheck

_FAULT_COLUMNS = ("level", "code", "place", "problem", "details", "facts", "looked_up", "fix")


def flat(value: object) -> object:
    if isinstance(value, dict):
        return ", ".join(f"{name}={text}" for name, text in value.items())
    return "; ".join(value) if isinstance(value, list | tuple) else value


def give_verdict(verdict: "PackCheck", to: o.OutputChoice) -> None:
    rows = verdict.rows()
    if not to.as_table:
        emit([{name: flat(value) for name, value in row.items()} for row in rows], _FAULT_COLUMNS, to)
    for row in rows if to.as_table else ():
        lines = [f"{row['level']}[{row['code']}] {row['place']}{': ' * bool(row['place'])}{row['problem']}"]
        notes = {"for example": flat(row["facts"]), "with": flat(row["looked_up"]), "fix": row["fix"]}
        lines += [*row["details"], *(f"{label}: {text}" for label, text in notes.items() if text)]
        print(safe("\n  ".join(lines)), end="\n\n", flush=True)
    say(verdict.summary)
    raise typer.Exit(o.ERRORS_FOUND if verdict.errors else 0)


def print_book(shown: "BookPart") -> None:
    from allocator.api.rules import BookTable, Heading, cells_of

    terminal = console()
    for block in shown.blocks:
        if isinstance(block, Heading):
            terminal.print(safe(block.text), style="bold" if block.level > 2 else "bold underline")
        elif not isinstance(block, BookTable):
            terminal.print(safe(block))
        elif block.as_cards:
            _print_cards(block.columns, cells_of(block))
        else:
            print_table((dict(zip(block.columns, row, strict=True)) for row in cells_of(block)), block.columns)
        terminal.print()


def _print_cards(columns: tuple[str, ...], rows: list[list[str]]) -> None:
    """Six columns of sentences do not fit a terminal, so each row's cells go one under another."""
    from rich.table import Table

    table = Table.grid(padding=(0, 2))
    table.add_column(style="dim", no_wrap=True)
    table.add_column(overflow="fold")
    for row in rows:
        for name, text in zip(columns, row, strict=True):
            if text:
                table.add_row(name, safe(text), style="bold" if name == columns[0] else None)
        table.add_row()
    console().print(table)
