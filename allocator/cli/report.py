"""`duos report`."""

from pathlib import Path
from typing import Annotated

import typer

from allocator.cli import options as o
from allocator.cli.allocate import Strict
from allocator.cli.console import progress, say, warn
from allocator.core.errors import InputError

_OUT = "A page (.html), a workbook (.xlsx), or the action list alone (.csv, .parquet, .json). May be repeated."
_COMPARE = "An earlier run: its id, 'last', a report's workbook, or a results file from duos check."


def report(
    file: o.PortfolioFile,
    out: Annotated[list[Path], typer.Option("--out", metavar="FILE", help=_OUT)],
    on: o.On = None,
    compare: Annotated[str | None, typer.Option("--compare", metavar="RUN|last|FILE", help=_COMPARE)] = None,
    title: Annotated[str | None, typer.Option("--title", help="The report's heading.")] = None,
    strict: Strict = False,
    sheet: o.Sheet = None,
    column: o.Columns = None,
    join: o.Join = None,
    keep: o.Keep = None,
    decimal: o.DecimalMark = None,
    dates: o.Dates = None,
    encoding: o.Encoding = None,
    rules: o.Rules = None,
    home: o.Home = None,
    no_audit: o.NoAudit = False,
) -> None:
    """Check a portfolio, and write a compliance report to forward."""
    from allocator.allocation.findings.tally import all_right
    from allocator.allocation.records.recording import NOT_RECORDED
    from allocator.api.report import write_report
    from allocator.core.days import read_day

    if compare and compare.lower().endswith((".html", ".htm")):
        raise InputError(
            f"Cannot compare with {compare}, as a report's page does not list every MPAN. "
            "Give --compare the audit run printed under its heading, or its workbook."
        )
    workspace = o.workspace(home, rules, no_audit)
    reading = o.reading(sheet, column, join, decimal, dates, encoding, keep)
    with progress(f"Reporting on {file.name!a}"[:60]) as advance:
        written = write_report(workspace, file, out, read_day(on), compare, title, reading, advance)
    warn(written.warnings)
    summary = written.summary
    for sentence in (*written.sentences, f"Wrote {', '.join(map(str, out))}."):
        say(sentence)
    say(f"Recorded as run {summary.run_id}." if summary.run_id else NOT_RECORDED)
    raise typer.Exit(o.ERRORS_FOUND if summary.errors or (strict and not all_right(vars(summary))) else 0)
