"""What is owed: `duos charges` and `duos interest`."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Annotated, Any

import typer

import allocator
from allocator.cli import console
from allocator.cli import options as o
from allocator.cli.inspecting import FurtherReading
from allocator.core.days import read_day
from allocator.core.errors import InputError
from allocator.core.money import gbp


def charges(
    file: o.PortfolioFile,
    first: o.First,
    last: o.Last,
    consumption: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Half hours, a D0036 flow or totals. May be repeated.")
    ] = None,
    history: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="What check takes as --consumption, to band each site.")
    ] = None,
    standing_only: Annotated[
        bool, typer.Option("--standing-only", help="Price the fixed and capacity charges, with no consumption.")
    ] = False,
    aggregated: Annotated[
        bool, typer.Option("--aggregated", help="FILE holds a supplier's totals for each LLFC, and no MPANs.")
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
    estimate_rates: Annotated[
        bool, typer.Option("--estimate-rates", help="Estimate on another network's rates in the GSP group if need be.")
    ] = False,
    ldno: Annotated[bool, typer.Option("--ldno", help="Price what an embedded network pays its host.")] = False,
    problems: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write every unbilled MPAN, fault and estimate here.")
    ] = None,
    peaks: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write each month's peak kVA and headroom here.")
    ] = None,
    *,
    to: o.Destination,
    metering: Annotated[dict[str, Any], o.metering_group()],
    further: FurtherReading,
    reading: o.Reading,
    workspace: o.DataAndTrail,
) -> None:
    """Charges by month and component, from the recorded allocation."""
    from allocator.api.text import bills

    if aggregated:
        own: dict[str, object] = {
            "--consumption": consumption,
            "--standing-only": standing_only,
            "--history": history,
            "--ldno": ldno,
            "--peaks": peaks,
        }
        own |= {"--join": reading.join, "--estimate-rates": estimate_rates}
        own |= {f"--{name}": (metering | further).get(name) for name in (*metering, "mpan")}
        if given := [option for option, value in own.items() if value]:
            raise InputError(f"--aggregated bills the totals in FILE, so {given[0]} does not apply.")
    elif bool(consumption) == standing_only:
        raise InputError("Give either --consumption FILE, or --standing-only for the fixed and capacity charges alone.")
    if to.out and problems and to.out.resolve() == problems.resolve():
        raise InputError("--out and --problems name the same file.")
    if peaks and peaks.resolve() in [each.resolve() for each in (to.out, problems) if each]:
        raise InputError("--peaks names the same file as --out or --problems.")
    inputs = [file, *(consumption or ()), *(history or ()), *reading.join, *filter(None, [invoice])]
    with (
        to.open_unless_table(bills.USER_TEXT, inputs) as output,
        o.OutputChoice(out=problems).open_unless_table(bills.USER_TEXT, inputs) as listing,
        o.OutputChoice(out=peaks).open_unless_table(bills.USER_TEXT, inputs) as peak_listing,
    ):
        shared: dict[str, Any] = {"as_registered": as_registered, "invoice": invoice, "host_rates": host_rates}
        shared |= {"options": replace(reading, consumption=tuple(history or ())), "workspace": workspace}
        result: allocator.Charges
        if aggregated:
            from allocator.api.aggregated import aggregated_charges

            shared |= {name: further[name] for name in ("charge_names", "readings")}
            result = aggregated_charges(file, first, last, **shared)
        else:
            shared |= metering | further | {"estimate_rates": estimate_rates}
            result = allocator.compute_charges(file, consumption or None, first, last, ldno=ldno, **shared)
        if listing:
            for part in bills.problem_tables(result):
                listing.write(part)
            listing.finish()
        if peak_listing:
            peak_listing.write(bills.peak_table(result))
            peak_listing.finish()
        if output:
            for part in bills.bill_tables(result, to.kind):
                output.write(part)
            output.publish()
        elif result.differences is not None:
            console.print_safely(bills.difference_lines(result.differences))
        else:
            console.print_safely(bills.bill_lines(result))
        if not output:
            console.print_safely(bills.peak_lines(result))
        elif not peaks:
            console.say(*bills.peak_lines(result, bills.PEAKS_SHOWN))
        for each in filter(None, (listing, peak_listing)):
            each.publish()
    console.warn([*result.warnings, *(note for each in (output, listing) if each for note in each.notes)])
    for line in bills.closing_lines(result, problems):
        console.say(line)
    if result.status == "incomplete" or (result.differences is not None and result.differences.height):
        raise typer.Exit(o.ERRORS_FOUND)


def interest(
    debt: Annotated[str, typer.Argument(metavar="POUNDS", help="The amount that was not paid on time.")],
    due: Annotated[date, o.day_option(help="The invoice's due date.")],
    base_rate: Annotated[
        list[str],
        typer.Option(metavar="[DATE=]PERCENT", help="The base rate. Repeat it, with its first day, for each change."),
    ],
    distributor: Annotated[str, typer.Option(metavar="ID", help="The distributor: an MPAN's first two digits.")],
    paid: Annotated[date | None, o.day_option(help="The day of payment. Default: today.")] = None,
    gsp_group: Annotated[str | None, typer.Option(help="Default: a DNO's own group.")] = None,
    disputed: Annotated[bool, typer.Option("--disputed", help="The invoice is subject to a valid dispute.")] = False,
    *,
    to: o.Destination,
    workspace: o.Data,
) -> None:
    """Interest and the fee on an invoice that is paid late."""
    rates: dict[date, str] = {}
    for given in base_rate:
        day, _, rate = given.rpartition("=")
        if rates.setdefault(read_day(day) if day else date.min, rate) != rate:
            raise InputError("Two base rates start on the same day. Give each change as DATE=PERCENT.")
    charges = allocator.late_payment(
        debt, due, paid, rates, distributor=distributor, gsp_group=gsp_group, disputed=disputed, workspace=workspace
    )
    columns = ["component", "from", "to", "arithmetic", "source"] if to.as_table else charges.columns
    console.emit(charges.to_dicts(), columns, to)
    console.say(f"{gbp(sum(charges['amount_gbp']))} may be charged on top of the debt.")
