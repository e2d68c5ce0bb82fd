"""`duos rules`."""

import sys
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import allocator
from allocator.cli import console
from allocator.cli import options as o
from allocator.core.errors import InputError

if TYPE_CHECKING:
    from allocator.api.rules import BookPart, PackCheck

_RULE_COLUMNS = ("id", "job", "decision", "says", "when", "then", "overrides", "source", "basis", "place")
# Added since the first release, and so placed last.
_LATER_COLUMNS = ("label", "labels")
_FAULT_COLUMNS = ("level", "code", "place", "problem", "details", "facts", "looked_up", "fix")


def list_(
    words: Annotated[list[str] | None, typer.Argument(help="Only the rules in which all these words appear.")] = None,
    *,
    to: o.Destination,
    workspace: o.Data,
) -> None:
    """List the rules, each with its sentence and source."""
    from allocator.api.rules import list_rules

    rows = list_rules(words or (), workspace=workspace)
    console.emit(rows, ("id", "says", "source") if to.as_table else _RULE_COLUMNS, to)
    console.say(f"Rules: {len(rows)}.")


def show(
    name: Annotated[
        str | None,
        typer.Argument(help="A rule, decision, parameter, fact or statement; or 'parameters' or 'facts'."),
    ] = None,
    on: Annotated[date | None, o.day_option("--on", help="Show each parameter's value on this day.")] = None,
    format: o.Format = None,
    out: Annotated[Path | None, typer.Option("--out", metavar="FILE", help="Write .html, .md or .json.")] = None,
    *,
    workspace: o.Data,
) -> None:
    """Show the whole rule book, or one part of it."""
    from allocator.api.output import write_document
    from allocator.api.rules import show_rules

    if out and out.suffix.lower() not in (".html", ".md", ".json"):
        raise InputError(f"Cannot write {out}: the name must end in .html, .md or .json.")
    shown = show_rules(name, on=on, workspace=workspace)
    if out:
        write_document(out, shown.document(out.suffix))
    elif format is o.Printed.json:
        console.print_json(shown.data)
    elif format is o.Printed.csv:
        if not isinstance(shown.data, list):
            raise InputError("Only parameters and facts can be shown as CSV. For rules, use 'duos rules list'.")
        rows = [{name: _flat(value) for name, value in row.items()} for row in shown.data]
        columns = sorted(rows[0], key=lambda name: name in _LATER_COLUMNS) if rows else ["name"]
        console.emit(rows, columns, o.OutputChoice(format))
    else:
        _print_book(shown)


def lint(to: o.Destination, workspace: o.Data) -> None:
    """Prove that every combination of facts gets exactly one outcome."""
    from allocator.api.rules import lint_rules

    _give_verdict(lint_rules(workspace=workspace), to)


def test(
    strict: Annotated[bool, typer.Option("--strict", help="Fail if a rule, limit or date is untried.")] = False,
    *,
    to: o.Destination,
    workspace: o.Data,
) -> None:
    """Run the examples, and report the rules, limits and dates that none tries."""
    from allocator.api.rules import run_rule_examples

    _give_verdict(run_rule_examples(strict=strict, workspace=workspace), to)


def copy(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
    workspace: o.Data,
) -> None:
    """Copy the rule pack to a folder, for editing."""
    from allocator.api.rules import copy_rules

    count = copy_rules(folder, workspace=workspace)
    console.say(f"Copied {count} files to {folder}. Name that folder with --rules to use it.")


def diff(
    file: o.PortfolioFile,
    old_rules: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="The old pack. Default: the shipped one or, with --from, that of --rules."),
    ] = None,
    old_on: Annotated[date | None, o.day_option("--from", help="The old day. Default: --to.")] = None,
    on: Annotated[date | None, o.day_option("--to", "--on", help="The day. Default: today.")] = None,
    *,
    to: o.Destination,
    reading: o.Reading,
    rules: o.Rules = None,
    home: o.Home = None,
) -> None:
    """List the MPANs that move between two packs or two days, by the rule responsible."""
    from allocator.api.text import moves

    if not (rules or old_rules or old_on):
        raise InputError("Nothing to compare. Give another pack with --rules, or two days with --from and --to.")
    workspace = o.workspace(rules, home)
    with console.progress("Comparing") as advance:
        found = allocator.diff_rules(
            file, old_rules=old_rules, old_on=old_on, on=on, options=reading, workspace=workspace, progress=advance
        )
    if to.as_table:
        console.print_text(moves.move_lines(found))
        sys.stdout.flush()
    else:
        text = [name for name in found.moves.columns if name != "yearly_change_gbp"]
        console.write_frame(found.moves, to, text, file, *reading.join)
        console.say(*map(moves.headline, found.groups.iter_rows(named=True)))
    console.warn(found.warnings)
    console.say(moves.closing_line(found))


def _flat(value: object) -> object:
    if isinstance(value, dict):
        return ", ".join(f"{name}={text}" for name, text in value.items())
    return "; ".join(value) if isinstance(value, list | tuple) else value


def _give_verdict(verdict: "PackCheck", to: o.OutputChoice) -> None:
    rows = verdict.rows()
    if not to.as_table:
        console.emit([{name: _flat(value) for name, value in row.items()} for row in rows], _FAULT_COLUMNS, to)
    for row in rows if to.as_table else ():
        lines = [f"{row['level']}[{row['code']}] {row['place']}{': ' * bool(row['place'])}{row['problem']}"]
        notes = {"for example": _flat(row["facts"]), "with": _flat(row["looked_up"]), "fix": row["fix"]}
        lines += [*row["details"], *(f"{label}: {text}" for label, text in notes.items() if text)]
        print(console.safe("\n  ".join(lines)), end="\n\n", flush=True)
    console.say(verdict.summary)
    raise typer.Exit(o.ERRORS_FOUND if verdict.errors else 0)


def _print_book(shown: "BookPart") -> None:
    from rich.table import Column, Table

    from allocator.api.rules import BookTable, Heading, cells_of

    terminal = console.terminal()
    for block in shown.blocks:
        if isinstance(block, Heading):
            terminal.print(console.safe(block.text), style="bold" if block.level > 2 else "bold underline")
        elif not isinstance(block, BookTable):
            terminal.print(console.safe(block))
        elif block.as_cards:
            # Six columns of sentences do not fit a terminal, so each row's cells go one under another.
            cards = Table.grid(Column(style="dim", no_wrap=True), Column(overflow="fold"), padding=(0, 2))
            for row in cells_of(block):
                for name, text in zip(block.columns, row, strict=True):
                    if text:
                        cards.add_row(name, console.safe(text), style="bold" if name == block.columns[0] else None)
                cards.add_row()
            terminal.print(cards)
        else:
            console.print_table((dict(zip(block.columns, row, strict=True)) for row in cells_of(block)), block.columns)
        terminal.print()
