"""`duos inspect`, and the options that say how to read meter data and invoices."""

from dataclasses import asdict
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from allocator.cli import console
from allocator.cli import options as o

_Kind = StrEnum("_Kind", ["portfolio", "consumption", "invoice", "aggregated"])
_of_files = partial(typer.Option, rich_help_panel="Reading the file")


def _further(
    mpan: Annotated[list[str] | None, o.meter_option("--mpan")] = None,
    charge: Annotated[
        list[str] | None, _of_files(metavar="NAME=COMPONENT", help="What an invoice means by a name, or 'ignore'.")
    ] = None,
    saved: o.Saved = None,
) -> dict[str, Any]:
    from allocator.api.input_files import charge_mapping, mpan_mapping

    return {
        "mpan": mpan_mapping(mpan or ()),
        "charge_names": charge_mapping(charge or ()),
        "readings": saved or (),
    }


FurtherReading = Annotated[dict[str, Any], o.OptionGroup(_further)]


def inspect(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A portfolio, meter data, an invoice or totals by LLFC.")
    ],
    kind: Annotated[_Kind | None, typer.Option("--as", help="Default: what its headers suggest.")] = None,
    save: Annotated[
        str | None, typer.Option(metavar="NAME", help="Keep these options, for --reading NAME with later files.")
    ] = None,
    format: o.Format = None,
    *,
    metering: Annotated[dict[str, Any], o.metering_group()],
    further: FurtherReading,
    reading: o.Reading,
    workspace: o.Data,
) -> None:
    """Show how a file would be read, without recording anything."""
    from allocator.api.inspection import inspect_file

    found = inspect_file(
        file, kind=kind and kind.value, save=save, options=reading, workspace=workspace, **metering, **further
    )
    lines = [("Kind", found.kind), *((about, line) for about, lines in found.found.items() for line in lines)]
    if format == o.Printed.json:
        console.print_json(asdict(found))
    elif format == o.Printed.csv:
        console.emit([{"about": a, "found": line} for a, line in lines], ["about", "found"], o.OutputChoice(format))
    else:
        width, above = max(len(about) for about, _ in lines), [None, *(about for about, _ in lines)]
        shown = zip(lines, above, strict=False)
        console.print_safely(f"{about * (about != last):<{width}}  {line}" for (about, line), last in shown)
    console.warn(found.warnings)
    if found.saved_in:
        console.say(f'Saved. Read a later file with these headers by giving --reading "{save}".')
