"""`duos template`."""

from pathlib import Path
from typing import Annotated

import typer

from allocator.cli import options as o
from allocator.cli.console import say
from allocator.cli.groups import grouped


@grouped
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
