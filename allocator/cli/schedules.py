"""The published data that is held: `duos schedules`."""

import re
from datetime import date
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from allocator.cli import options as o
from allocator.cli.console import print_table, say, warn, write_frame

if TYPE_CHECKING:
    from allocator.api.schedules import Listing


def parse_year_or_day(text: str) -> date:
    """A charging year, as 2025 or 2025/26, stands for its last day, so that a change within it counts."""
    year = re.fullmatch(r"(20[0-9]{2})(?:[/-](?:20)?([0-9]{2}))?", text.strip())
    if year and (not year[2] or int(year[2]) == (int(year[1]) + 1) % 100):
        return date(int(year[1]) + 1, 3, 31)
    return o.parse_day(text)


_DISTRIBUTOR = typer.Option("--distributor", metavar="ID", help="Its two digits, or its name.")
Distributor = Annotated[str, _DISTRIBUTOR]
AnyDistributor = Annotated[str | None, _DISTRIBUTOR]
Group = Annotated[str | None, typer.Option("--gsp-group", metavar="GROUP", help="_A to _P.")]
AnyDay = Annotated[date | None, o.day_option("--on", help="Only those in force on this day.")]
Imports = Annotated[list[str], typer.Argument(metavar="ID...", help="From duos schedules imports.")]
_year_option = partial(typer.Option, parser=parse_year_or_day, metavar="DATE|YEAR")


def list_(
    distributor: AnyDistributor = None,
    gsp_group: Group = None,
    on: AnyDay = None,
    revisions: Annotated[bool, typer.Option("--revisions", "--all", help="Superseded workbooks too.")] = False,
    mdd: Annotated[bool, typer.Option("--mdd", help="The Market Domain Data tables instead.")] = False,
    *,
    to: o.Destination,
    workspace: o.Data,
) -> None:
    """List the schedules held."""
    from allocator.api.schedules import list_mdd, list_schedules

    if mdd:
        _give(list_mdd(workspace=workspace), to)
    else:
        _give(list_schedules(distributor, gsp_group, on, revisions=revisions, workspace=workspace), to)


def coverage(distributor: AnyDistributor = None, *, to: o.Destination, workspace: o.Data) -> None:
    """Show which distributors and years are held, and which can be downloaded."""
    from allocator.api.coverage import schedule_coverage

    _give(schedule_coverage(distributor, workspace=workspace), to)


def show(
    distributor: Distributor,
    gsp_group: Group = None,
    on: o.On = None,
    section: Annotated[
        str,
        typer.Option(help="tariffs, ldno, sites, time-bands, losses, limits, tnuos, sscs, or figures for every cell."),
    ] = "tariffs",
    sources: Annotated[bool, typer.Option("--sources", help="Add where each row was printed.")] = False,
    *,
    to: o.Destination,
    workspace: o.Data,
) -> None:
    """Show the schedule in force. Rates are in pence, as published."""
    from allocator.api.schedules import show_schedule

    _give(show_schedule(distributor, gsp_group, on, section=section, sources=sources, workspace=workspace), to)


def lint(
    distributor: AnyDistributor = None,
    gsp_group: Group = None,
    on: AnyDay = None,
    *,
    to: o.Destination,
    workspace: o.Data,
) -> None:
    """Find publishers' mistakes, and disagreements with MDD and with the host's rates."""
    from allocator.api.schedules import lint_schedules

    _give(lint_schedules(distributor, gsp_group, on, workspace=workspace), to)


def diff(
    distributor: Distributor,
    gsp_group: Group = None,
    before: Annotated[date | None, _year_option("--from", help="Default: the year before --to.")] = None,
    after: Annotated[date | None, _year_option("--to", "--on", help="Default: today.")] = None,
    section: Annotated[
        str | None, typer.Option(help="Only tariffs, llfcs, time-bands, limits, tnuos, sites, ldno or losses.")
    ] = None,
    *,
    to: o.Destination,
    workspace: o.Data,
) -> None:
    """Show what changed between two years."""
    from allocator.api.schedules import diff_schedules

    _give(diff_schedules(distributor, gsp_group, before, after, section=section, workspace=workspace), to)


def imports(*, to: o.Destination, workspace: o.Data) -> None:
    """List every file that was imported, with the id by which to withdraw or restore it."""
    from allocator.api.imports import list_imports

    _give(list_imports(workspace=workspace), to)


def withdraw(ids: Imports, *, to: o.Destination, workspace: o.Data) -> None:
    """Take imports out of use. What each replaced comes back."""
    from allocator.api.imports import withdraw_imports

    _give(withdraw_imports(ids, workspace=workspace), to)


def restore(ids: Imports, *, to: o.Destination, workspace: o.Data) -> None:
    """Put withdrawn or superseded imports into use."""
    from allocator.api.imports import restore_imports

    _give(restore_imports(ids, workspace=workspace), to)


def _give(listing: "Listing", to: o.OutputChoice) -> None:
    if not to.as_table:
        write_frame(listing.frame(as_printed=to.kind == "csv"), to, listing.risky_columns)
    elif listing.rows:
        print_table(listing.frame(as_printed=True).to_dicts(), listing.columns, right=listing.figures)
    warn(listing.warnings)
    say(listing.summary)
    raise typer.Exit(o.ERRORS_FOUND if listing.errors else 0)
