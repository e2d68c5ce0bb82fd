"""`duos bands`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from allocator.cli import options as o
from allocator.cli.console import print_table, say, warn

_MONTHS = "Also write the figure of each month behind a mean (.csv, .xlsx, .parquet or .json)."


def bands(
    file: o.PortfolioFile,
    on: o.On = None,
    months: Annotated[Path | None, typer.Option("--months", metavar="FILE", help=_MONTHS)] = None,
    *,
    to: o.Destination,
    reading: o.ReadingAndKeeping,
    workspace: o.DataAndTrail,
) -> None:
    """Work out each site's banding figure and band from its history, and who moves with a new round."""
    from allocator.api import bands as job
    from allocator.api.common import recording_note
    from allocator.api.text.bands import summary, tables

    inputs, typed = (file, *reading.files), (*job.USER_TEXT, *reading.keep)
    with (
        to.open_unless_table(typed, inputs) as output,
        o.OutputChoice(out=months).open_unless_table(typed, (*inputs, *filter(None, [to.out]))) as by_month,
    ):
        found = job.bands(file, on=on, months=months is not None, options=reading, workspace=workspace)
        for each, frame in ((output, found.sites), (by_month, found.months)):
            if each and frame is not None:
                each.write(frame)
                each.publish()
                warn(each.notes)
    for heading, rows, left_out in tables(found) if to.as_table else ():
        print(heading)
        print_table(rows, list(rows[0]), right=("DUoS", "TNUoS"))
        print(f"... and {left_out:,} more. --out bands.xlsx gives every row.\n" if left_out else "")
    sys.stdout.flush()
    warn(found.warnings)
    say(*summary(found), recording_note(found.run_id))
    raise typer.Exit(o.ERRORS_FOUND if (found.sites["status"] == "error").any() else 0)
