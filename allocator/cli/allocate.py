"""`duos allocate` and `duos check`."""

from contextlib import closing, nullcontext
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from allocator.cli import options as o
from allocator.cli.console import progress, say, warn

if TYPE_CHECKING:
    from allocator.allocation.result import Mode
    from allocator.allocation.workspace import Workspace
    from allocator.inputs.options import ReadOptions


def allocate(
    file: o.PortfolioFile,
    on: o.On = None,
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
    no_audit: o.NoAudit = False,
) -> None:
    """Decide the tariff, band, eligibility and LLFC of every MPAN."""
    reading = o.reading(sheet, column, join, decimal, dates, encoding)
    _run(o.workspace(home, rules, no_audit), file, on, "allocate", reading, format, out)


def check(
    file: o.PortfolioFile,
    registration: Annotated[bool, typer.Option("--registration", help="The rows are new registrations.")] = False,
    on: o.On = None,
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
    no_audit: o.NoAudit = False,
) -> None:
    """Allocate every MPAN, and hold the result against its registered LLFC."""
    reading = o.reading(sheet, column, join, decimal, dates, encoding)
    _run(
        o.workspace(home, rules, no_audit), file, on, "registration" if registration else "check", reading, format, out
    )


def _run(
    workspace: "Workspace",
    file: Path,
    on: date | None,
    mode: "Mode",
    reading: "ReadOptions",
    format: o.Printed | None,
    out: Path | None,
) -> None:
    from allocator.allocation.recording import NOT_RECORDED
    from allocator.allocation.result import USER_TEXT
    from allocator.api.allocate import portfolio_run
    from allocator.background import ahead
    from allocator.cli.summary import Summary
    from allocator.dates import read_day
    from allocator.outputs import open_output

    as_table = out is None and format in (None, o.Printed.table)
    summary = Summary(read_day(on), mode, keep_rows=as_table)
    with (
        nullcontext() if as_table else open_output(out, format, USER_TEXT, inputs=(file, *reading.join)) as output,
        portfolio_run(workspace, file, summary.on, mode, reading) as run,
    ):
        with progress("Deciding") as advance, closing(ahead(run.decisions(advance))) as decisions:
            for decided, ids in decisions:
                summary.add(decided)
                if output:
                    output.write(decided.shared_results(ids))
        if output:
            output.finish()
        record = run.recording.commit()
        if output:
            output.publish()
    if as_table:
        summary.print_rows()
    warn([*run.portfolio.warnings, *(output.notes if output else ())])
    summary.say_totals()
    say(f"Recorded as run {record.id}." if record else NOT_RECORDED)
    raise typer.Exit(o.ERRORS_FOUND if summary.statuses["error"] else 0)
