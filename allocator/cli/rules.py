"""`duos rules`."""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from allocator.cli import options as o
from allocator.cli.console import emit, print_json, progress, say, warn
from allocator.cli.rules_printing import (
    as_table,
    flat,
    give_verdict,
    headline,
    print_book,
    print_moves,
    signed_pounds,
    write_book,
)
from allocator.core.errors import InputError

app = typer.Typer(no_args_is_help=True, help="Read, prove, test, copy and compare rule packs.")

_RULE_COLUMNS = ("id", "job", "decision", "says", "when", "then", "overrides", "source", "basis", "place")
# Added since the first release, and so placed last.
_LATER_COLUMNS = ("label", "labels")


@app.command("list")
def list_(
    words: Annotated[list[str] | None, typer.Argument(help="Only the rules in which all these words appear.")] = None,
    format: o.Format = None,
    out: o.Out = None,
    rules: o.Rules = None,
    home: o.Home = None,
) -> None:
    """List the rules, each with its sentence and source."""
    from allocator.api.rules import list_rules

    rows = list_rules(words or (), workspace=o.workspace(home, rules))
    emit(rows, ("id", "says", "source") if as_table(format, out) else _RULE_COLUMNS, format, out)
    say(f"Rules: {len(rows)}.")


@app.command()
def show(
    name: Annotated[
        str | None,
        typer.Argument(help="A rule, decision, parameter, fact or statement; or 'parameters' or 'facts'."),
    ] = None,
    on: Annotated[
        date | None,
        typer.Option("--on", parser=o.parse_day, metavar="DATE", help="Show each parameter's value on this day."),
    ] = None,
    format: o.Format = None,
    out: Annotated[Path | None, typer.Option("--out", metavar="FILE", help="Write .html, .md or .json.")] = None,
    rules: o.Rules = None,
    home: o.Home = None,
) -> None:
    """Show the whole rule book, or one part of it."""
    from allocator.api.rules import show_rules

    if out and out.suffix.lower() not in (".html", ".md", ".json"):
        raise InputError(f"Cannot write {out}: the name must end in .html, .md or .json.")
    shown = show_rules(name, on=on, workspace=o.workspace(home, rules))
    if out:
        write_book(shown, out)
    elif format is o.Printed.json:
        print_json(shown.data)
    elif format is o.Printed.csv:
        if not isinstance(shown.data, list):
            raise InputError("Only parameters and facts can be shown as CSV. For rules, use 'duos rules list'.")
        rows = [{name: flat(value) for name, value in row.items()} for row in shown.data]
        columns = sorted(rows[0], key=lambda name: name in _LATER_COLUMNS) if rows else ["name"]
        emit(rows, columns, format, None)
    else:
        print_book(shown)


@app.command()
def lint(format: o.Format = None, out: o.Out = None, rules: o.Rules = None, home: o.Home = None) -> None:
    """Prove that every combination of facts gets exactly one outcome."""
    from allocator.api.rules import lint_rules

    give_verdict(lint_rules(workspace=o.workspace(home, rules)), format, out)


@app.command()
def test(
    strict: Annotated[bool, typer.Option("--strict", help="Fail if a rule, limit or date is untried.")] = False,
    format: o.Format = None,
    out: o.Out = None,
    rules: o.Rules = None,
    home: o.Home = None,
) -> None:
    """Run the examples, and report the rules, limits and dates that none tries."""
    from allocator.api.rules import run_rule_examples

    give_verdict(run_rule_examples(strict=strict, workspace=o.workspace(home, rules)), format, out)


@app.command()
def copy(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
    rules: o.Rules = None,
    home: o.Home = None,
) -> None:
    """Copy the rule pack to a folder, for editing."""
    from allocator.api.rules import copy_rules

    count = copy_rules(folder, workspace=o.workspace(home, rules))
    say(f"Copied {count} files to {folder}. Name that folder with --rules to use it.")


@app.command()
def diff(
    file: o.PortfolioFile,
    old_rules: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="The old pack. Default: the shipped one or, with --from, that of --rules."),
    ] = None,
    old_on: Annotated[
        date | None, typer.Option("--from", parser=o.parse_day, metavar="DATE", help="The old day. Default: --to.")
    ] = None,
    on: Annotated[
        date | None, typer.Option("--to", "--on", parser=o.parse_day, metavar="DATE", help="The day. Default: today.")
    ] = None,
    format: o.Format = None,
    out: o.Out = None,
    sheet: o.Sheet = None,
    column: o.Columns = None,
    join: o.Join = None,
    decimal: o.DecimalMark = None,
    dates: o.Dates = None,
    encoding: o.Encoding = None,
    rules: o.Rules = None,
    home: o.Home = None,
) -> None:
    """List the MPANs that move between two packs or two days, by the rule responsible."""
    from allocator.allocation.yearly import INCLUDES
    from allocator.api.rules import diff_rules
    from allocator.files.writing.output import open_output

    if not (rules or old_rules or old_on):
        raise InputError("Nothing to compare. Give another pack with --rules, or two days with --from and --to.")
    reading, workspace = o.reading(sheet, column, join, decimal, dates, encoding), o.workspace(home, rules)
    with progress("Comparing") as advance:
        found = diff_rules(
            file, old_rules=old_rules, old_on=old_on, on=on, options=reading, workspace=workspace, progress=advance
        )
    if as_table(format, out):
        print_moves(found)
    else:
        text = [name for name in found.moves.columns if name != "yearly_change_gbp"]
        with open_output(out, format, text, inputs=(file, *reading.join)) as output:
            output.write(found.moves)
            output.publish()
        warn(output.notes)
        for group in found.groups.iter_rows(named=True):
            say(headline(group))
    warn(found.warnings)
    money = found.moves["yearly_change_gbp"].drop_nulls()
    worth = f" Change for the {len(money):,} priced: {signed_pounds(money.sum())} a year ({INCLUDES})." * bool(
        len(money)
    )
    say(f"MPANs that move: {found.moves.height:,} of {found.compared:,}.{worth} Nothing was recorded.")
