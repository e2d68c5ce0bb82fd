"""How `duos rules` prints faults, the book and the MPANs that move."""

import json
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from allocator.cli import options as o
from allocator.cli.console import console, emit, print_table, safe, say

if TYPE_CHECKING:
    from allocator.api.rules import BookPart, PackCheck
    from allocator.pack_tools.impact import Impact

_FAULT_COLUMNS = ("level", "code", "place", "problem", "details", "facts", "looked_up", "fix")
_MPANS_SHOWN = 10


def as_table(format: o.Printed | None, out: Path | None) -> bool:
    return out is None and format in (None, o.Printed.table)


def flat(value: object) -> object:
    if isinstance(value, dict):
        return ", ".join(f"{name}={text}" for name, text in value.items())
    return "; ".join(value) if isinstance(value, list | tuple) else value


def give_verdict(verdict: "PackCheck", format: o.Printed | None, out: Path | None) -> None:
    rows = verdict.rows()
    if not as_table(format, out):
        emit([{name: flat(value) for name, value in row.items()} for row in rows], _FAULT_COLUMNS, format, out)
    for row in rows if as_table(format, out) else ():
        lines = [f"{row['level']}[{row['code']}] {row['place']}{': ' * bool(row['place'])}{row['problem']}"]
        notes = {"for example": flat(row["facts"]), "with": flat(row["looked_up"]), "fix": row["fix"]}
        lines += [*row["details"], *(f"{label}: {text}" for label, text in notes.items() if text)]
        print(safe("\n  ".join(lines)), end="\n\n", flush=True)
    say(verdict.summary)
    raise typer.Exit(o.ERRORS_FOUND if verdict.errors else 0)


def write_book(shown: "BookPart", out: Path) -> None:
    from allocator.files.writing.staging import Staged
    from allocator.pack_tools.rendering import html, markdown

    render = {".html": html, ".md": markdown}.get(out.suffix.lower())
    with Staged(out) as staged:
        with staged.reporting():
            staged.file.write((render(shown.blocks) if render else json.dumps(shown.data, indent=2)).encode())
        staged.publish()


def print_book(shown: "BookPart") -> None:
    from allocator.pack_tools.layout import Grid, Heading
    from allocator.pack_tools.rendering import text_of

    terminal = console()
    for block in shown.blocks:
        if isinstance(block, Heading):
            terminal.print(safe(block.text), style="bold" if block.level > 2 else "bold underline")
        elif not isinstance(block, Grid):
            terminal.print(safe(block))
        elif block.as_cards:
            _print_cards(block.columns, [list(map(text_of, row)) for row in block.rows])
        else:
            print_table((dict(zip(block.columns, map(text_of, row), strict=True)) for row in block.rows), block.columns)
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


def signed_pounds(amount: object) -> str:
    return f"{amount:+,.2f}".replace("+", "+£").replace("-", "-£")


def headline(group: dict[str, object]) -> str:
    money = (
        "not priced" if group["yearly_change_gbp"] is None else f"{signed_pounds(group['yearly_change_gbp'])} a year"
    )
    part = f" for the {group['priced']:,} priced" * (group["priced"] not in (0, group["mpans"]))
    return (
        f"{group['rule']}, as {group['because']}: {group['mpans']:,} MPAN{'s' * (group['mpans'] != 1)}, {money}{part}"
    )


def print_moves(found: "Impact") -> None:
    start = 0
    for group in found.groups.iter_rows(named=True):
        console().print(safe(headline(group)), style="bold")
        for move in found.moves.slice(start, min(group["mpans"], _MPANS_SHOWN)).iter_rows(named=True):
            pairs = (
                (move[f"{name}_before"], move[f"{name}_after"], name) for name in ("tariff", "band", "llfc", "findings")
            )
            change = next((f"{name} {a or 'none'} -> {b or 'none'}" for a, b, name in pairs if a != b), move["changed"])
            money = "" if move["yearly_change_gbp"] is None else f"  {signed_pounds(move['yearly_change_gbp'])}"
            print(safe(f"  {move['mpan']}  {change.removeprefix('tariff ')}{money}"), flush=True)
        if group["mpans"] > _MPANS_SHOWN:
            print(f"  and {group['mpans'] - _MPANS_SHOWN:,} more; --out lists them all", flush=True)
        start += group["mpans"]
