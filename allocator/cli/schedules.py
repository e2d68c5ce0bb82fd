"""`duos schedules`."""

import re
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from allocator.cli import options
from allocator.cli.console import print_table, say, warn
from allocator.cli.options import Format, Home, On, Out, Printed, Rules, parse_day, workspace

if TYPE_CHECKING:
    from allocator.api.schedules import Listing

app = typer.Typer(no_args_is_help=True, help="List, show, lint and compare the schedules of charges held.")


def _parse_year_or_day(text: str) -> date:
    """A charging year, as 2025 or 2025/26, stands for its last day, so that a change within it counts."""
    year = re.fullmatch(r"(20[0-9]{2})(?:[/-](?:20)?([0-9]{2}))?", text.strip())
    if year and (not year[2] or int(year[2]) == (int(year[1]) + 1) % 100):
        return date(int(year[1]) + 1, 3, 31)
    return parse_day(text)


_DISTRIBUTOR = typer.Option("--distributor", metavar="ID", help="Its two digits, or its name.")
Distributor = Annotated[str, _DISTRIBUTOR]
AnyDistributor = Annotated[str | None, _DISTRIBUTOR]
Group = Annotated[str | None, typer.Option("--gsp-group", metavar="GROUP", help="_A to _P.")]
AnyDay = Annotated[
    date | None, typer.Option("--on", parser=parse_day, metavar="DATE", help="Only those in force on this day.")
]
Before = Annotated[
    date | None,
    typer.Option("--from", parser=_parse_year_or_day, metavar="DATE|YEAR", help="Default: the year before --to."),
]
After = Annotated[
    date | None, typer.Option("--to", "--on", parser=_parse_year_or_day, metavar="DATE|YEAR", help="Default: today.")
]


@app.command("list")
def list_(
    distributor: AnyDistributor = None,
    gsp_group: Group = None,
    on: AnyDay = None,
    revisions: Annotated[bool, typer.Option("--revisions", "--all", help="Superseded workbooks too.")] = False,
    mdd: Annotated[bool, typer.Option("--mdd", help="The Market Domain Data tables instead.")] = False,
    format: Format = None,
    out: Out = None,
    rules: Rules = None,
    home: Home = None,
) -> None:
    """List the schedules held."""
    from allocator.api.schedules import list_mdd, list_schedules

    held = workspace(home, rules)
    if mdd:
        _give(list_mdd(workspace=held), format, out)
    else:
        _give(list_schedules(distributor, gsp_group, on, revisions=revisions, workspace=held), format, out)


@app.command()
def show(
    distributor: Distributor,
    gsp_group: Group = None,
    on: On = None,
    section: Annotated[
        str,
        typer.Option(help="tariffs, ldno, sites, time-bands, losses, limits, tnuos, sscs, or figures for every cell."),
    ] = "tariffs",
    sources: Annotated[bool, typer.Option("--sources", help="Add where each row was printed.")] = False,
    format: Format = None,
    out: Out = None,
    rules: Rules = None,
    home: Home = None,
) -> None:
    """Show the schedule in force. Rates are in pence, as published."""
    from allocator.api.schedules import show_schedule

    held = workspace(home, rules)
    _give(show_schedule(distributor, gsp_group, on, section=section, sources=sources, workspace=held), format, out)


@app.command()
def lint(
    distributor: AnyDistributor = None,
    gsp_group: Group = None,
    on: AnyDay = None,
    format: Format = None,
    out: Out = None,
    rules: Rules = None,
    home: Home = None,
) -> None:
    """Find publishers' mistakes, and disagreements with MDD and with the host's rates."""
    from allocator.api.schedules import lint_schedules

    _give(lint_schedules(distributor, gsp_group, on, workspace=workspace(home, rules)), format, out)


@app.command()
def diff(
    distributor: Distributor,
    gsp_group: Group = None,
    before: Before = None,
    after: After = None,
    section: Annotated[
        str | None, typer.Option(help="Only tariffs, llfcs, time-bands, limits, tnuos, sites, ldno or losses.")
    ] = None,
    format: Format = None,
    out: Out = None,
    rules: Rules = None,
    home: Home = None,
) -> None:
    """Show what changed between two years."""
    from allocator.api.schedules import diff_schedules

    held = workspace(home, rules)
    _give(diff_schedules(distributor, gsp_group, before, after, section=section, workspace=held), format, out)


def _give(listing: "Listing", format: Printed | None, out: Path | None) -> None:
    from allocator.files.writing.output import open_output

    if out is None and format in (None, Printed.table):
        if listing.rows:
            print_table(listing.frame(as_printed=True).to_dicts(), listing.columns, right=listing.figures)
    else:
        as_csv = out.suffix.lower() == ".csv" if out else format is Printed.csv
        with open_output(out, format, listing.risky_columns) as output:
            output.write(listing.frame(as_printed=as_csv))
            output.publish()
        warn(output.notes)
    warn(listing.warnings)
    say(listing.summary)
    if listing.errors:
        raise typer.Exit(options.ERRORS_FOUND)
