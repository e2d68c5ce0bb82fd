"""duos interest"""

from datetime import date
from decimal import Decimal
from typing import Annotated

import typer

from allocator.cli import console, options
from allocator.core.errors import InputError


def interest(
    debt: Annotated[str, typer.Argument(metavar="POUNDS", help="The amount that was not paid on time.")],
    due: Annotated[date, typer.Option(parser=options.parse_day, metavar="DATE", help="The invoice's due date.")],
    base_rate: Annotated[
        list[str],
        typer.Option(metavar="[DATE=]PERCENT", help="The base rate. Repeat it, with its first day, for each change."),
    ],
    distributor: Annotated[str, typer.Option(metavar="ID", help="The distributor: an MPAN's first two digits.")],
    paid: Annotated[
        date | None, typer.Option(parser=options.parse_day, metavar="DATE", help="The day of payment. Default: today.")
    ] = None,
    gsp_group: Annotated[str | None, typer.Option(help="Default: a DNO's own group.")] = None,
    disputed: Annotated[bool, typer.Option("--disputed", help="The invoice is subject to a valid dispute.")] = False,
    format: options.Format = None,
    out: options.Out = None,
    rules: options.Rules = None,
    home: options.Home = None,
) -> None:
    """Interest and the fee on an invoice that is paid late."""
    from allocator.api.interest import late_payment
    from allocator.core.days import read_day
    from allocator.pricing.billing.arithmetic import pounds

    rates: dict[date, str] = {}
    for given in base_rate:
        day, _, rate = given.rpartition("=")
        if rates.setdefault(read_day(day) if day else date.min, rate) != rate:
            raise InputError("Two base rates start on the same day. Give each change as DATE=PERCENT.")
    workspace = options.workspace(home, rules)
    charges = late_payment(
        debt, due, paid, rates, distributor=distributor, gsp_group=gsp_group, disputed=disputed, workspace=workspace
    )
    on_terminal = out is None and format in (None, options.Printed.table)
    columns = ["component", "from", "to", "arithmetic", "source"] if on_terminal else charges.columns
    console.emit(charges.to_dicts(), columns, format, out)
    console.say(f"{pounds(sum(charges['amount_gbp'], Decimal(0)))} may be charged on top of the debt.")
