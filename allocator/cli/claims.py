"""`duos claims`."""

import sys
from dataclasses import replace
from datetime import date
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from allocator.cli import options as o
from allocator.cli.console import print_table, progress, say, warn
from allocator.core.days import read_day
from allocator.core.words import counted

_of_cases = partial(typer.Option, rich_help_panel="Cases and letters")
_Order = StrEnum("_Order", ["worth", "expiring"])
_ROWS_PRINTED = 40


def claims(
    file: o.PortfolioFile,
    on: Annotated[date | None, o.day_option("--on", help="The day of the request. Default: today in the UK.")] = None,
    by: Annotated[_Order, typer.Option(help="Put first the largest, or what a month's delay loses.")] = _Order.worth,
    host_rates: Annotated[
        bool, typer.Option("--host-rates", help="Price an embedded network on its host's rates if need be.")
    ] = False,
    estimate_rates: Annotated[
        bool, typer.Option("--estimate-rates", help="Estimate on another network's rates in the GSP group if need be.")
    ] = False,
    cases: Annotated[
        Path | None,
        _of_cases(metavar="FOLDER", help="Write each case, its case file, and a letter for each recipient."),
    ] = None,
    details: Annotated[
        Path | None, _of_cases(metavar="FILE", help="The fields that every case shares: who asks, and the evidence.")
    ] = None,
    save: Annotated[bool, _of_cases("--save", help="Add the cases to the register.")] = False,
    top: Annotated[int | None, _of_cases(min=1, metavar="N", help="Write and save only the first N cases.")] = None,
    *,
    to: o.Destination,
    metering: Annotated[dict[str, Any], o.metering_group()],
    reading: o.ReadingAndKeeping,
    workspace: o.DataAndTrail,
) -> None:
    """What every wrong or doubtful MPAN is worth, backdated to its limit."""
    from allocator.api import case_files
    from allocator.api.claims import COLUMNS, USER_TEXT, ReadingOptions, find_claims
    from allocator.api.common import recording_note
    from allocator.api.dispute import OtherRates
    from allocator.api.register.saving import choices_to_keep, saved_note
    from allocator.api.text.claims import table_rows, totals

    readings = reading.consumption
    # Without a banding window they are only priced, as in a dispute.
    options = reading if reading.window_to else replace(reading, consumption=())
    others = OtherRates(host_rates, estimate_rates)
    choices = others._asdict() | metering
    if cases:
        case_files.check_claims_folder(cases)
    with to.open_unless_table(USER_TEXT, (file, *reading.files)) as output:
        with progress("Pricing") as advance:
            asked = (readings or None, details, others, ReadingOptions(**metering), options, workspace, advance)
            found = find_claims(file, read_day(on), *asked)
        found = found.most_urgent_first() if by == _Order.expiring else found
        disputes = case_files.worked_through(found, top) if cases or save else []
        done = []
        if cases:
            kept = choices_to_keep(workspace, readings, options, choices)
            letters = case_files.write_claims(cases, disputes, file, readings, found.metered, kept)
            done.append(f"Wrote {counted(len(disputes), 'case')} and {counted(len(letters), 'letter')} in {cases}.")
            done += case_files.not_ready(disputes)
        if save:
            done.append(
                saved_note(
                    case_files.save_disputes(workspace, disputes, file, readings, options, choices, found.metered)
                )
            )
        if output:
            output.write(found.rows.select(COLUMNS), found.rows.drop(COLUMNS))
            output.publish()
        elif rows := table_rows(found.rows.head(_ROWS_PRINTED)):
            print_table(rows, list(rows[0]), right=("DUoS", "lost in a month", "transmission"))
            if (more := found.rows.height - len(rows)) > 0:
                print(f"... and {more:,} more. --out claims.xlsx gives every row, with its notes.")
            sys.stdout.flush()
    warn([*found.warnings, *(output.notes if output else ())])
    say(*totals(found.rows, found.verdicts), *done, recording_note(found.run_id))
    raise typer.Exit(o.ERRORS_FOUND if found.verdicts["wrong"] else 0)
