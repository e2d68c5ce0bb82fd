"""`duos rules`."""

import sys
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from allocator.cli import options as o
from allocator.cli.console import emit, print_json, progress, say, warn, write_frame
from allocator.cli.groups import grouped
from allocator.cli.prose import print_text
from allocator.cli.rules_printing import flat, give_verdict, print_book
from allocator.core.errors import InputError

app = typer.Typer(no_args_is_help=True, help="Read, prove, test, copy and compare rule packs.")

_RULE_COLUMNS = ("id", "job", "decision", "says", "when", "then", "overrides", "source", "basis", "place")
# Added since the first release, and so placed last.
_LATER_COLUMNS = ("label", "labels")


@app.command("list")
@grouped
def list_(
    words: Annotated[list[str] | None, typer.Argument(help="Only the rules in which all these words appear.")] = None,
    *,
    to: o.Destination,
    workspace: o.Data,
) -> None:
    """List the rules, each with its sentence and source."""
    from allocator.api.rules import list_rules

    rows = list_rules(words or (), workspace=workspace)
    emit(rows, ("id", "says", "source") if to.as_table else _RULE_COLUMNS, to)
    say(f"Rules: {len(rows)}.")


@app.command()
@grouped
def show(
    name: Annotated[
        str | None,
        typer.Argument(help="A rule, decision, parameter, fact or statement; or 'parameters' or 'facts'."),
    ] = None,
    on: Annotated[
        date | None,
        o.day_option("--on", help="Show each parameter's value on this day."),
    ] = None,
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
        print_json(shown.data)
    elif format is o.Printed.csv:
        if not isinstance(shown.data, list):
            raise InputError("Only parameters and facts can be shown as CSV. For rules, use 'duos rules list'.")
        rows = [{name: flat(value) for name, value in row.items()} for row in shown.data]
        columns = sorted(rows[0], key=lambda name: name in _LATER_COLUMNS) if rows else ["name"]
        emit(rows, columns, o.OutputChoice(format))
    else:
        print_book(shown)


@app.command()
@grouped
def lint(
    to: o.Destination,
    workspace: o.Data,
) -> None:
    """Prove that every combination of facts gets exactly one outcome."""
    from allocator.api.rules import lint_rules

    give_verdict(lint_rules(workspace=workspace), to)


@app.command()
@grouped
def test(
    strict: Annotated[bool, typer.Option("--strict", help="Fail if a rule, limit or date is untried.")] = False,
    *,
    to: o.Destination,
    workspace: o.Data,
) -> None:
    """Run the examples, and report the rules, limits and dates that none tries."""
    from allocator.api.rules import run_rule_examples

    give_verdict(run_rule_examples(strict=strict, workspace=workspace), to)


@app.command()
@grouped
def copy(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
    workspace: o.Data,
) -> None:
    """Copy the rule pack to a folder, for editing."""
    from allocator.api.rules import copy_rules

    count = copy_rules(folder, workspace=workspace)
    say(f"Copied {count} files to {folder}. Name that folder with --rules to use it.")


@app.command()
@grouped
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
    from allocator.api.rules import diff_rules
    from allocator.api.text import moves

    if not (rules or old_rules or old_on):
        raise InputError("Nothing to compare. Give another pack with --rules, or two days with --from and --to.")
    workspace = o.workspace(rules, home)
    with progress("Comparing") as advance:
        found = diff_rules(
            file, old_rules=old_rules, old_on=old_on, on=on, options=reading, workspace=workspace, progress=advance
        )
    if to.as_table:
        print_text(moves.move_lines(found))
        sys.stdout.flush()
    else:
        text = [name for name in found.moves.columns if name != "yearly_change_gbp"]
        write_frame(found.moves, to, text, file, *reading.join)
        say(*map(moves.headline, found.groups.iter_rows(named=True)))
    warn(found.warnings)
    say(moves.closing_line(found))
