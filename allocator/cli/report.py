"""`duos report`."""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from allocator.cli import options as o
from allocator.cli.console import progress, say, warn
from allocator.core.days import read_day
from allocator.core.errors import InputError

_OUT = "A page (.html), a workbook (.xlsx), or the action list alone (.csv, .parquet, .json). May be repeated."
_COMPARE = "An earlier run: its id, 'last', a report's workbook, or a results file from duos check."


def report(
    file: o.PortfolioFile,
    out: Annotated[list[Path], typer.Option("--out", metavar="FILE", help=_OUT)],
    on: o.On = None,
    compare: Annotated[str | None, typer.Option("--compare", metavar="RUN|last|FILE", help=_COMPARE)] = None,
    title: Annotated[str | None, typer.Option("--title", help="The report's heading.")] = None,
    strict: o.Strict = False,
    first: Annotated[date | None, o.day_option("--from", help="Also cover the period from this day.")] = None,
    last: Annotated[date | None, o.day_option("--to", help="The period's last day, and the day checked.")] = None,
    supplier: Annotated[str | None, typer.Option(metavar="ID", help="Only this supplier's MPANs.")] = None,
    distributor: Annotated[str | None, typer.Option(metavar="ID", help="Only this distributor's, such as 17.")] = None,
    *,
    reading: o.ReadingAndKeeping,
    workspace: o.DataAndTrail,
) -> None:
    """Check a portfolio, and write a compliance report to forward."""
    from allocator.api.common import recording_note
    from allocator.api.report import Cut, write_report
    from allocator.api.totals import has_failed

    if compare and compare.lower().endswith((".html", ".htm")):
        raise InputError(
            f"Cannot compare with {compare}, as a report's page does not list every MPAN. "
            "Give --compare the audit run printed under its heading, or its workbook."
        )
    if last and not first:
        raise InputError("--to needs --from. For a single day, give --on.")
    if last and on not in (None, last):
        raise InputError("A period is checked on its last day, so give --to or --on, but not both.")
    cut = Cut.read(supplier, distributor)
    with progress(f"Reporting on {file.name!a}"[:60]) as advance:
        written = write_report(workspace, file, out, read_day(last or on), compare, title, reading, advance, first, cut)
    warn(written.warnings)
    summary = written.summary
    say(*written.sentences, f"Wrote {', '.join(map(str, out))}.", recording_note(summary.run_id))
    raise typer.Exit(o.ERRORS_FOUND if has_failed(summary.errors, vars(summary), strict) else 0)
