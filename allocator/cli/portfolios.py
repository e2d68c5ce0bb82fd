"""The commands that take a portfolio as it stands on one day: allocate and check, and its template."""

import re
import sys
from contextlib import closing
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import allocator
from allocator.cli import options as o
from allocator.cli.console import emit, print_table, print_text, progress, say, warn
from allocator.cli.explain import cells, print_explanation
from allocator.core.days import read_day
from allocator.core.errors import InputError

if TYPE_CHECKING:
    from allocator.api.options import Mode

_SUBJECT = "The portfolio (CSV, XLSX, Parquet or JSON), or one MPAN as a bill prints it."
# Looser than an MPAN, so that a mistyped one is told what is wrong with it and is not taken for a missing file.
_LIKE_AN_MPAN = re.compile(r"S?[0-9]{2}[0-9A-Z]{0,10}[0-9]{8,20}|[0-9]\.[0-9]+E\+12", re.IGNORECASE)


def allocate(
    file: o.PortfolioFile,
    on: o.On = None,
    *,
    to: o.Destination,
    reading: o.ReadingAndKeeping,
    workspace: o.DataAndTrail,
) -> None:
    """Decide the tariff, band, eligibility and LLFC of every MPAN."""
    _run(workspace, file, on, "allocate", reading, to)


def check(
    subject: Annotated[list[str], typer.Argument(metavar="FILE|MPAN", help=_SUBJECT)],
    registration: Annotated[bool, typer.Option("--registration", help="The rows are new registrations.")] = False,
    strict: o.Strict = False,
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="COLUMN=VALUE", help="With an MPAN: state a fact.")
    ] = None,
    full: Annotated[bool, typer.Option("--full", help="With an MPAN: every fact, rule and figure.")] = False,
    on: o.On = None,
    *,
    to: o.Destination,
    reading: o.ReadingAndKeeping,
    workspace: o.DataAndTrail,
) -> None:
    """Allocate every MPAN, and hold the result against its registered LLFC."""
    from allocator.api.options import checking_mode

    typed = " ".join(subject).strip("'\"")
    if _LIKE_AN_MPAN.fullmatch(re.sub(r"[\s/|_–-]", "", typed)) and not Path(typed).exists():
        if any(value for name, value in vars(reading).items() if name != "llfc_policy"):
            raise InputError("The options for reading go with a file. For one MPAN, state a fact with --set.")
        stated = cells(settings or [])
        found = allocator.explain(
            typed, None, stated, on=on, registration=registration, options=reading, workspace=workspace, afresh=True
        )
        if to.as_table:
            print_explanation(found, full)
        else:
            emit([found.result], list(found.result), to)
        failed = found.result["status"] == "error" or (strict and found.result["verdict"] != "right")
        raise typer.Exit(o.ERRORS_FOUND if failed else 0)
    if len(subject) > 1:
        raise InputError(
            f"check takes one file or one MPAN, not '{typed}'. Put a file's name in quotes if it has spaces, "
            "and add another file's columns with --join."
        )
    if settings or full:
        option = "--set" if settings else "--full"
        raise InputError(f"{option} goes with one MPAN. For an MPAN in a file: duos explain MPAN --file FILE {option}")
    _run(workspace, Path(subject[0]), on, checking_mode(registration), reading, to, strict)


def _run(
    workspace: "allocator.Workspace",
    file: Path,
    on: date | None,
    mode: "Mode",
    reading: "allocator.ReadOptions",
    to: o.OutputChoice,
    strict: bool = False,
) -> None:
    from allocator.api.allocate import portfolio_run
    from allocator.api.common import USER_TEXT, recording_note
    from allocator.api.text.results import ResultDigest
    from allocator.api.totals import RunTotals
    from allocator.core.background import ahead

    with (
        to.open_unless_table(USER_TEXT, (file, *reading.files)) as output,
        portfolio_run(workspace, file, read_day(on), mode, reading) as run,
    ):
        totals, digest = RunTotals(run.allocator, run.on, mode), ResultDigest(run.allocator, mode)
        with progress("Deciding") as advance, closing(ahead(run.decisions(advance))) as decisions:
            for decided, ids in decisions:
                totals.add(decided)
                if output:
                    output.write(decided.shared_results(ids), decided.batch.kept)
                else:
                    digest.add(decided)
        if output:
            output.finish()
        record = run.recording.commit()
        if output:
            output.publish()
    if to.as_table:
        if mode != "allocate":
            print_text(digest.verdicts())
        elif rows := digest.allocations():
            print_table(rows, list(rows[0]))
        if digest.left_out:
            print(f"... and {digest.left_out:,} more. --out results.xlsx or --format csv gives every row.")
        # The totals must follow the table where both streams go to one pipe.
        sys.stdout.flush()
    warn([*run.warnings, *(output.notes if output else ())])
    say(*totals.lines(notes_only=to.as_table and digest.whole), recording_note(record.id if record else None))
    raise typer.Exit(o.ERRORS_FOUND if totals.failed(strict) else 0)


def template(
    out: Annotated[
        Path, typer.Option("--out", metavar="FILE", help="A workbook (.xlsx), or just the header row (.csv).")
    ] = Path("portfolio.xlsx"),
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
    *,
    workspace: o.Data,
) -> None:
    """Write an empty portfolio, with its columns explained and their values in drop-down lists."""
    from allocator.api.template import write_template

    write_template(out, replace=force, workspace=workspace)
    say(f"Wrote {out}. Fill in a row for each MPAN, then give it to duos check.")
    if out.suffix.lower() == ".csv":
        say("A spreadsheet damages the MPANs in a CSV file. The .xlsx template keeps them, and explains each column.")
