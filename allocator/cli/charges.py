"""duos charges"""

from contextlib import ExitStack
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from allocator.cli import console, options
from allocator.core.errors import InputError

if TYPE_CHECKING:
    import polars as pl

    from allocator.api.charges import Charges

_CONSUMPTION = "Reading the consumption"
_USER_TEXT = ("mpan", "tariff", "supplier", "message", "detail")

Clock = StrEnum("Clock", ["utc", "local"])
Stamp = StrEnum("Stamp", ["start", "end"])
Channel = StrEnum("Channel", ["import_kwh", "export_kwh", "import_kvarh", "export_kvarh"])


def charges(
    file: options.PortfolioFile,
    first: options.First,
    last: options.Last,
    consumption: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Half hours, a D0036 flow or totals. May be repeated.")
    ] = None,
    standing_only: Annotated[
        bool, typer.Option("--standing-only", help="Price the fixed and capacity charges, with no consumption.")
    ] = False,
    as_registered: Annotated[
        bool, typer.Option("--as-registered", help="Bill on the registered LLFC, to reproduce an invoice.")
    ] = False,
    invoice: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Report how this invoice's lines differ, in place of the bill.")
    ] = None,
    host_rates: Annotated[
        bool, typer.Option("--host-rates", help="Estimate an embedded network on its host's rates if need be.")
    ] = False,
    ldno: Annotated[bool, typer.Option("--ldno", help="Price what an embedded network pays its host.")] = False,
    problems: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write every unbilled MPAN, fault and estimate here.")
    ] = None,
    format: options.Format = None,
    out: options.Out = None,
    clock: Annotated[
        Clock | None, typer.Option(help="Whether bare times are UTC or UK clock time.", rich_help_panel=_CONSUMPTION)
    ] = None,
    stamp: Annotated[
        Stamp | None, typer.Option(help="Which end of its half hour a time marks.", rich_help_panel=_CONSUMPTION)
    ] = None,
    channel: Annotated[
        Channel | None, typer.Option(help="What unlabelled readings measure.", rich_help_panel=_CONSUMPTION)
    ] = None,
    sheet: options.Sheet = None,
    columns: options.Columns = None,
    join: options.Join = None,
    decimal: options.DecimalMark = None,
    dates: options.Dates = None,
    encoding: options.Encoding = None,
    rules: options.Rules = None,
    home: options.Home = None,
    no_audit: options.NoAudit = False,
) -> None:
    """Charges by month and component, from the recorded allocation."""
    if bool(consumption) == standing_only:
        raise InputError("Give either --consumption FILE, or --standing-only for the fixed and capacity charges alone.")
    if out and problems and out.resolve() == problems.resolve():
        raise InputError("--out and --problems name the same file.")
    inputs = [file, *(consumption or ()), *(join or ()), *filter(None, [invoice])]
    on_terminal = out is None and format in (None, options.Printed.table)
    said: dict[str, Any] = {"clock": clock, "stamp": stamp, "channel": channel}
    with ExitStack() as stack:
        from allocator.api.charges import compute_charges
        from allocator.cli import bills
        from allocator.files.writing.output import open_output

        output = None if on_terminal else stack.enter_context(open_output(out, format, _USER_TEXT, inputs=inputs))
        listing = stack.enter_context(open_output(problems, None, _USER_TEXT, inputs=inputs)) if problems else None
        result = compute_charges(
            file,
            consumption or None,
            first,
            last,
            as_registered=as_registered,
            invoice=invoice,
            host_rates=host_rates,
            ldno=ldno,
            options=options.reading(sheet, columns, join, decimal, dates, encoding),
            workspace=options.workspace(home, rules, no_audit),
            **{name: value.value for name, value in said.items() if value},
        )
        if listing:
            listing.write(result.problems)
            listing.finish()
        if output:
            output.write(_table(result, out.suffix.lower()[1:] if out else format))
            output.publish()
        elif result.differences is not None:
            bills.print_differences(result.differences)
        else:
            bills.print_lines(result._bill.lines)
        if listing:
            listing.publish()
    console.warn([*result.warnings, *(note for each in (output, listing) if each for note in each.notes)])
    bills.tell(result, problems)
    if result.status == "incomplete" or (result.differences is not None and result.differences.height):
        raise typer.Exit(options.ERRORS_FOUND)


def _table(result: "Charges", kind: str | None) -> "pl.DataFrame":
    import polars as pl

    from allocator.pricing.billing.frames import lines_as_text

    if result.differences is not None:
        return result.differences
    if kind == "csv":
        return lines_as_text(result._bill.lines)
    # A workbook would show every one of a decimal column's places.
    numbers = pl.col("quantity", "rate").cast(pl.String).cast(pl.Float64)
    return result.lines.with_columns(numbers) if kind == "xlsx" else result.lines
