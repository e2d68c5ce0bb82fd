"""Getting published data: `duos update` and `duos import`."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import allocator
from allocator.cli import options as o
from allocator.cli.console import print_table, progress, say, warn
from allocator.cli.schedules import parse_year_or_day
from allocator.core.days import april_year, today
from allocator.core.errors import InputError

if TYPE_CHECKING:
    from allocator.api.importing import Imported
    from allocator.api.output import Output

_USER_TEXT = ("file", "detail")


def update(
    portfolio: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help="A portfolio: get only the workbooks that it needs.")
    ] = None,
    distributor: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Only this distributor's workbooks. May be repeated.")
    ] = None,
    year: Annotated[
        list[date] | None,
        typer.Option(
            "--year", parser=parse_year_or_day, metavar="YEAR", help="Only this year, as 2026/27. May be repeated."
        ),
    ] = None,
    since: Annotated[
        date | None,
        typer.Option("--from", parser=parse_year_or_day, metavar="YEAR", help="Every year from this one to today."),
    ] = None,
    source: Annotated[
        str | None, typer.Option(metavar="URL|DIR", help="A mirror of the collection, or a copy on this machine.")
    ] = None,
    *,
    reading: o.Reading,
    to: o.Destination,
    workspace: o.Data,
) -> None:
    """Download and import workbooks, Market Domain Data and the transmission residual."""
    years = {april_year(day) for day in year or ()}
    if since:
        years |= {april_year(since), *range(april_year(since), april_year(today()) + 1)}
    with to.open_unless_table(_USER_TEXT, [portfolio] if portfolio else []) as output:
        with _steps("Updating") as report:
            updated = allocator.update_data(
                portfolio,
                distributors=distributor or (),
                years=years,
                source=source,
                options=reading,
                workspace=workspace,
                progress=report,
                tell=say,
            )
        _give_files(updated, output)
    if updated.warnings.height:
        say("The warnings are the publishers' mistakes. duos schedules lint lists them.")
    warn(updated.lacking)
    _conclude(updated)


def import_(
    paths: Annotated[
        list[str],
        typer.Argument(metavar="PATH...", help="Workbooks and tables, zips or folders of them, or a file's URL."),
    ],
    distributor: Annotated[
        str | None, typer.Option(metavar="ID", help="Whose workbooks these are, where they do not say: two digits.")
    ] = None,
    gsp_group: Annotated[
        str | None, typer.Option(metavar="GROUP", help="The GSP group, where a workbook does not say: _A to _P.")
    ] = None,
    restore: Annotated[
        bool, typer.Option("--restore", help="Put these revisions into use even if later ones are held.")
    ] = False,
    *,
    to: o.Destination,
    workspace: o.Data,
) -> None:
    """Import schedules of charges, Market Domain Data and the transmission residual."""
    from allocator.api.importing import DisagreementError

    def attempt(overrule: bool) -> "Imported":
        with _steps("Importing") as report:
            return allocator.import_data(
                paths,
                distributor=distributor,
                gsp_group=gsp_group,
                restore=restore,
                overrule=overrule,
                workspace=workspace,
                progress=report,
                tell=say,
            )

    with to.open_unless_table(_USER_TEXT, [Path(path) for path in paths if "://" not in path]) as output:
        try:
            imported = attempt(overrule=not _can_ask())
        except DisagreementError as disagreement:
            say(str(disagreement))
            if not typer.confirm("Overrule the workbook, and replace any rates that are held there?", err=True):
                raise InputError("Nothing was imported.") from None
            imported = attempt(overrule=True)
        _give_files(imported, output)
    warn(f"{row['place']}: {row['problem']}" for row in imported.warnings.to_dicts())
    _conclude(imported)


def _can_ask() -> bool:
    """A script cannot answer, and gets what it asked for."""
    return sys.stdin is not None and sys.stdin.isatty() and sys.stderr.isatty()


@contextmanager
def _steps(label: str) -> Iterator[Callable[[int, int, str], None]]:
    """A bar on a terminal, and a line for each step elsewhere."""
    with progress(label) as advance:

        def report(done: int, total: int, name: str) -> None:
            advance(done, total)
            if not sys.stderr.isatty():
                say(f"[{done + 1}/{total}] {name}")

        yield report


def _give_files(imported: "Imported", output: "Output | None") -> None:
    if output:
        output.write(imported.files)
        output.publish()
    else:
        print_table(map(_brief, imported.files.to_dicts()), ("file", "state", "holds", "warnings", "detail"))


def _conclude(imported: "Imported") -> None:
    refusals = [f"Refused: {row['file']}: {row['detail']}" for row in imported.refused.to_dicts()]
    say(*refusals, imported.summary)
    raise typer.Exit(o.ERRORS_FOUND if refusals else 0)


def _brief(row: dict[str, object]) -> dict[str, object]:
    schedule = row["distributor"] and f"{row['distributor']} {row['gsp_group']} {row['effective_from']}"
    return row | {
        "file": Path(str(row["file"])).name,
        "holds": schedule or (row["table"] and ("TNUoS" if "Residual" in str(row["table"]) else "MDD")),
        "warnings": row["warnings"] or None,
        "detail": None if row["state"] in ("added", "unchanged") else row["detail"],
    }
