"""`duos allocate` and `duos check`."""

import re
import sys
from contextlib import closing, nullcontext
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from allocator.cli import options as o
from allocator.cli.console import emit, progress, say, warn
from allocator.core.errors import InputError

if TYPE_CHECKING:
    from allocator.allocation.result import Mode
    from allocator.api.workspace import Workspace
    from allocator.files.options import ReadOptions

Strict = Annotated[bool, typer.Option("--strict", help="Exit with 1 unless every MPAN is right.")]
_SUBJECT = "The portfolio (CSV, XLSX, Parquet or JSON), or one MPAN as a bill prints it."
# Looser than an MPAN, so that a mistyped one is told what is wrong with it and is not taken for a missing file.
_LIKE_AN_MPAN = re.compile(r"S?[0-9]{2}[0-9A-Z]{0,10}[0-9]{8,20}|[0-9]\.[0-9]+E\+12", re.IGNORECASE)


def allocate(
    file: o.PortfolioFile,
    on: o.On = None,
    format: o.Format = None,
    out: o.Out = None,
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
    """Decide the tariff, band, eligibility and LLFC of every MPAN."""
    reading = o.reading(sheet, column, join, decimal, dates, encoding, keep)
    _run(o.workspace(home, rules, no_audit), file, on, "allocate", reading, format, out)


def check(
    subject: Annotated[list[str], typer.Argument(metavar="FILE|MPAN", help=_SUBJECT)],
    registration: Annotated[bool, typer.Option("--registration", help="The rows are new registrations.")] = False,
    strict: Strict = False,
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="COLUMN=VALUE", help="With an MPAN: state a fact.")
    ] = None,
    full: Annotated[bool, typer.Option("--full", help="With an MPAN: every fact, rule and figure.")] = False,
    on: o.On = None,
    format: o.Format = None,
    out: o.Out = None,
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
    """Allocate every MPAN, and hold the result against its registered LLFC."""
    reading = o.reading(sheet, column, join, decimal, dates, encoding, keep)
    workspace, typed = o.workspace(home, rules, no_audit), " ".join(subject).strip("'\"")
    mode: Mode = "registration" if registration else "check"
    if _LIKE_AN_MPAN.fullmatch(re.sub(r"[\s/|_–-]", "", typed)) and not Path(typed).exists():
        if any((sheet, column, join, keep, decimal, dates, encoding)):
            raise InputError("The options for reading go with a file. For one MPAN, state a fact with --set.")
        _run_one(workspace, typed, settings or [], on, mode, format, out, strict, full)
    elif len(subject) > 1:
        raise InputError(
            f"check takes one file or one MPAN, not '{typed}'. Put a file's name in quotes if it has spaces, "
            "and add another file's columns with --join."
        )
    elif settings or full:
        option = "--set" if settings else "--full"
        raise InputError(f"{option} goes with one MPAN. For an MPAN in a file: duos explain MPAN --file FILE {option}")
    else:
        _run(workspace, Path(subject[0]), on, mode, reading, format, out, strict)


def _run_one(
    workspace: "Workspace",
    mpan: str,
    settings: list[str],
    on: date | None,
    mode: "Mode",
    format: o.Printed | None,
    out: Path | None,
    strict: bool,
    full: bool,
) -> None:
    from allocator.allocation.findings.tally import RIGHT
    from allocator.allocation.result import RESULT_COLUMNS
    from allocator.api.explain import explain
    from allocator.cli.explain import cells
    from allocator.cli.explanation import show_explanation

    registration = mode == "registration"
    explanation = explain(
        mpan, None, cells(settings), on=on, registration=registration, workspace=workspace, afresh=True
    )
    result = explanation.result
    if out is None and format in (None, o.Printed.table):
        show_explanation(explanation, None, None, full)
    else:
        emit([result], RESULT_COLUMNS, format, out)
    raise typer.Exit(o.ERRORS_FOUND if result["status"] == "error" or (strict and result["verdict"] != RIGHT) else 0)


def _run(
    workspace: "Workspace",
    file: Path,
    on: date | None,
    mode: "Mode",
    reading: "ReadOptions",
    format: o.Printed | None,
    out: Path | None,
    strict: bool = False,
) -> None:
    from allocator.allocation.records.recording import NOT_RECORDED
    from allocator.allocation.result import USER_TEXT
    from allocator.api.allocate import portfolio_run
    from allocator.cli.result_table import ResultTable
    from allocator.cli.summary import Summary
    from allocator.core.background import ahead
    from allocator.core.days import read_day
    from allocator.files.writing.output import open_output

    as_table = out is None and format in (None, o.Printed.table)
    with (
        nullcontext() if as_table else open_output(out, format, USER_TEXT, inputs=(file, *reading.join)) as output,
        portfolio_run(workspace, file, read_day(on), mode, reading) as run,
    ):
        summary, table = Summary(run.allocator, run.on, mode), ResultTable(run.allocator, mode)
        with progress("Deciding") as advance, closing(ahead(run.decisions(advance))) as decisions:
            for decided, ids in decisions:
                summary.add(decided)
                if output:
                    output.write(decided.shared_results(ids), decided.batch.kept)
                else:
                    table.add(decided)
        if output:
            output.finish()
        record = run.recording.commit()
        if output:
            output.publish()
    if as_table:
        table.print()
        # The totals must follow the table where both streams go to one pipe.
        sys.stdout.flush()
    warn([*run.portfolio.warnings, *(output.notes if output else ())])
    summary.say_totals(notes_only=as_table and table.whole)
    say(f"Recorded as run {record.id}." if record else NOT_RECORDED)
    raise typer.Exit(o.ERRORS_FOUND if summary.failed(strict) else 0)
