"""`duos dispute`."""

from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Annotated, Any

import typer

from allocator.cli import options as o
from allocator.cli.console import print_json, safe, say, warn
from allocator.cli.groups import grouped
from allocator.cli.judgements import print_findings, print_lines, print_periods, print_steps
from allocator.core.errors import InputError
from allocator.core.money import gbp

_STARTING = "Starting a case"


@grouped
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
        o.day_option(help="The day of the request, if the case has none. Default: today."),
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
    *,
    metering: Annotated[dict[str, Any], o.metering_group("As for charges.")],
    reading: o.Reading,
    workspace: o.DataAndTrail,
) -> None:
    """Route, admissibility, backdating and money for one disputed charge."""
    from allocator.api.case_files import investigate_into, write_new_case
    from allocator.api.common import recording_note
    from allocator.api.dispute import prepare, start_case

    if start is not None:
        if file is None or out or letter or format:
            raise InputError(
                "--start takes --file PORTFOLIO, and writes only the case: duos dispute CASE --start MPAN --file FILE."
            )
        draft = write_new_case(case, file, lambda: start_case(file, start, on=on, options=reading, workspace=workspace))
        say(draft.notes["ground"], f"Wrote {case}. Complete it, then run: duos dispute {case}")
        return
    found = investigate_into(
        lambda: prepare(case, file, None, on, host_rates, reading, workspace, **metering),
        out,
        letter,
        print_csv=format == o.Printed.csv,
    )
    result = found.to_dict()
    if format == o.Printed.json:
        print_json(result)
    elif format != o.Printed.csv:
        _print(result, why)
    warn(result["warnings"])
    if format not in (None, o.Printed.table) and result["total_is_partial"]:
        say(dict(result["summary"]).get("Money", "The money could not be worked out."))
    say(*(f"Wrote {path}." for path in (out, letter) if path), recording_note(result["decision_id"], ""))
    raise typer.Exit(o.ERRORS_FOUND if any(each["level"] == "error" for each in result["findings"]) else 0)


def _print(result: Mapping[str, Any], why: bool) -> None:
    under = f", under {result['statement']}" if result["statement"] else ""
    under += " in place of the distributor's own statement" * bool(under and not result["own_statement"])
    print(safe(f"{result['mpan']}: a request of {result['requested']} about {result['case']['ground']}{under}"))
    print_lines(result["summary"])
    if result["missing"]:
        print_lines([("To complete", ", ".join(result["missing"]))])
    print_periods((result["not_backdated"] or result)["periods"])
    if len(result["suppliers"]) > 1:
        print()
        for each in result["suppliers"]:
            amount = "" if each["status"] == "unpriced" else gbp(each["total_gbp"])
            print_lines([(each["supplier"] or "not known", f"{amount} ({each['status']})".lstrip())])
    if result["statement"]:
        print_findings(result["findings"])
    if why:
        print_steps(result["steps"])
