"""`duos dispute`."""

import json
import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from allocator.cli import options as o
from allocator.cli.charges import Channel, Clock, Stamp
from allocator.cli.console import print_json, safe, say, warn
from allocator.cli.judgements import print_findings, print_lines, print_periods, print_steps
from allocator.core.errors import InputError

if TYPE_CHECKING:
    from allocator.api.dispute import Dispute
    from allocator.disputes.starting import Draft

_STARTING, _CONSUMPTION = "Starting a case", "Reading the consumption"
_PAGES = (".html", ".htm")
_TABLES = (".csv", ".xlsx", ".parquet")


def dispute(
    case: Annotated[Path, typer.Argument(metavar="CASE", help="The case: YAML or JSON.")],
    format: o.Format = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Write the case file (.html), the result (.json) or its periods (.csv, .xlsx, .parquet).",
        ),
    ] = None,
    letter: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a draft of the request (.html).")] = None,
    why: Annotated[bool, typer.Option("--why", help="Print the rule behind each judgement.")] = False,
    on: Annotated[
        date | None,
        typer.Option(
            parser=o.parse_day, metavar="DATE", help="The day of the request, if the case has none. Default: today."
        ),
    ] = None,
    host_rates: Annotated[
        bool, typer.Option("--host-rates", help="Price an embedded network on its host's rates if need be.")
    ] = False,
    start: Annotated[
        str | None,
        typer.Option(
            metavar="MPAN", help="Write CASE, from what check finds for this MPAN.", rich_help_panel=_STARTING
        ),
    ] = None,
    file: Annotated[
        Path | None, typer.Option("--file", metavar="FILE", help="The portfolio.", rich_help_panel=_STARTING)
    ] = None,
    clock: Annotated[Clock | None, typer.Option(help="As for charges.", rich_help_panel=_CONSUMPTION)] = None,
    stamp: Annotated[Stamp | None, typer.Option(help="As for charges.", rich_help_panel=_CONSUMPTION)] = None,
    channel: Annotated[Channel | None, typer.Option(help="As for charges.", rich_help_panel=_CONSUMPTION)] = None,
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
    """Route, admissibility, backdating and money for one disputed charge."""
    from allocator.allocation.records.recording import NOT_RECORDED
    from allocator.api.dispute import prepare, start_case
    from allocator.consumption.model import ReadingOptions

    reading, workspace = o.reading(sheet, column, join, decimal, dates, encoding), o.workspace(home, rules, no_audit)
    if start is not None:
        if file is None or out or letter or format:
            raise InputError(
                "--start takes --file PORTFOLIO, and writes only the case: duos dispute CASE --start MPAN --file FILE."
            )
        _start(case, file, lambda: start_case(file, start, on=on, options=reading, workspace=workspace))
        return
    _check_names(out, letter)
    stated: list[Any] = [each and each.value for each in (clock, stamp, channel)]
    prepared = prepare(case, file, None, on, host_rates, ReadingOptions(*stated), reading, workspace)
    with ExitStack() as stack:
        # Opened first, so that a file that cannot be written stops the job before anything is recorded.
        wanted = [(out, "case_file"), (letter, "request_letter")]
        writers = [_writer(stack, path, page, prepared.files) for path, page in wanted if path]
        writers += [_writer(stack, None, "", ())] if format == o.Printed.csv else []
        found = prepared.run()
        for publish in [write(found) for write in writers]:
            publish()
    result = found.to_dict()
    if format == o.Printed.json:
        print_json(result)
    elif format != o.Printed.csv:
        _print(result, why)
    warn(result["warnings"])
    if format not in (None, o.Printed.table) and result["total_is_partial"]:
        say(dict(result["summary"]).get("Money", "The money could not be worked out."))
    for path in filter(None, (out, letter)):
        say(f"Wrote {path}.")
    say(f"Recorded as {result['decision_id']}." if result["decision_id"] else NOT_RECORDED)
    raise typer.Exit(o.ERRORS_FOUND if any(each["level"] == "error" for each in result["findings"]) else 0)


def _check_names(out: Path | None, letter: Path | None) -> None:
    if out and out.suffix.lower() not in (*_PAGES, ".json", *_TABLES):
        raise InputError(f"Cannot write {out}: the name must end in .html, .json, .csv, .xlsx or .parquet.")
    if letter and letter.suffix.lower() not in _PAGES:
        raise InputError(f"Cannot write {letter}: the name must end in .html.")
    if out and letter and out.resolve() == letter.resolve():
        raise InputError("--out and --letter name the same file.")


def _writer(
    stack: ExitStack, path: Path | None, page: str, inputs: Sequence[Path]
) -> Callable[["Dispute"], Callable[[], None]]:
    """A function that writes the file out of sight, and returns the one that puts it in place."""
    from allocator.files.writing.output import open_output
    from allocator.files.writing.staging import Staged

    if path is None or path.suffix.lower() in _TABLES:
        user_text = ("supplier", "registered_tariff", "correct_tariff", "reason", "cause", "rates")
        output = stack.enter_context(open_output(path, None, user_text, inputs=inputs))

        def table(found: "Dispute") -> Callable[[], None]:
            output.write(found.periods)
            output.finish()
            return output.publish

        return table
    staged, as_page = stack.enter_context(Staged(path, inputs)), path.suffix.lower() in _PAGES

    def document(found: "Dispute") -> Callable[[], None]:
        text = getattr(found, page)() if as_page else json.dumps(found.to_dict(), indent=2) + "\n"
        with staged.reporting():
            staged.file.write(text.encode())
        return staged.publish

    return document


def _start(case: Path, portfolio: Path, draft: Callable[[], "Draft"]) -> None:
    from allocator.files.writing.staging import Staged

    if case.suffix.lower() not in (".yaml", ".yml"):
        raise InputError(f"Cannot write {case}: a new case's name must end in .yaml.")
    if case.exists():
        raise InputError(f"{case} already exists. Give the new case another name.")
    with Staged(case) as staged:
        drafted, folder = draft(), case.resolve().parent
        nearby = portfolio.resolve().anchor == folder.anchor
        name = Path(os.path.relpath(portfolio.resolve(), folder) if nearby else portfolio.resolve()).as_posix()
        with staged.reporting():
            staged.file.write(drafted.yaml(name).encode())
        staged.publish()
    say(drafted.notes["ground"])
    say(f"Wrote {case}. Complete it, then run: duos dispute {case}")


def _print(result: Mapping[str, Any], why: bool) -> None:
    under = f", under {result['statement']}" if result["statement"] else ""
    under += " in place of the distributor's own statement" * bool(under and not result["own_statement"])
    print(safe(f"{result['mpan']}: a request of {result['requested']} about {result['case']['ground']}{under}"))
    print_lines(result["summary"])
    if result["missing"]:
        print_lines([("To complete", ", ".join(result["missing"]))])
    print_periods((result["not_backdated"] or result)["periods"])
    if len(result["suppliers"]) > 1:
        from allocator.reports.wording import pounds

        print()
        for each in result["suppliers"]:
            amount = "" if each["status"] == "unpriced" else pounds(Decimal(str(each["total_gbp"])))
            print_lines([(each["supplier"] or "not known", f"{amount} ({each['status']})".lstrip())])
    if result["statement"]:
        print_findings(result["findings"])
    if why:
        print_steps(result["steps"])
