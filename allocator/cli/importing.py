"""`duos import`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from allocator.cli import options as o
from allocator.cli.console import print_table, progress, say, warn
from allocator.cli.groups import grouped


@grouped
def import_(
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH...", help="Workbooks, MDD tables, and zips or folders of them.")
    ],
    distributor: Annotated[
        str | None, typer.Option(metavar="ID", help="Whose workbooks these are, where they do not say: two digits.")
    ] = None,
    gsp_group: Annotated[
        str | None, typer.Option(metavar="GROUP", help="The GSP group, where a workbook does not say: _A to _P.")
    ] = None,
    restore: Annotated[
        bool, typer.Option("--restore", help="Put these revisions into use even if later ones are held.")
    ] = False,
    *,
    to: o.Destination,
    workspace: o.Data,
) -> None:
    """Import the distributors' schedules of charges, and Market Domain Data."""
    from allocator.api.importing import import_data

    with to.open_unless_table(("file", "detail"), paths) as output:
        with progress("Importing") as advance:

            def report(done: int, total: int, name: str) -> None:
                advance(done, total)
                if not sys.stderr.isatty():
                    say(f"[{done + 1}/{total}] {name}")

            imported = import_data(
                paths,
                distributor=distributor,
                gsp_group=gsp_group,
                restore=restore,
                workspace=workspace,
                progress=report,
            )
        if output:
            output.write(imported.files)
            output.publish()
        else:
            print_table(map(_brief, imported.files.to_dicts()), ("file", "state", "holds", "warnings", "detail"))
    warn(f"{row['place']}: {row['problem']}" for row in imported.warnings.to_dicts())
    for row in imported.refused.to_dicts():
        say(f"Refused: {row['file']}: {row['detail']}")
    say(imported.summary)
    if imported.refused.height:
        raise typer.Exit(o.ERRORS_FOUND)


def _brief(row: dict[str, object]) -> dict[str, object]:
    schedule = row["distributor"] and f"{row['distributor']} {row['gsp_group']} {row['effective_from']}"
    return row | {
        "file": Path(str(row["file"])).name,
        "holds": schedule or (row["table"] and "MDD"),
        "warnings": row["warnings"] or None,
        "detail": None if row["state"] in ("added", "unchanged") else row["detail"],
    }
