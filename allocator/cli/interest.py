"""duos interest"""

from datetime import date
from typing import Annotated

import typer

from allocator.cli import console
from allocator.cli import options as o
from allocator.cli.groups import grouped
from allocator.core.errors import InputError
from allocator.core.money import gbp


@grouped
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
    from allocator.api.interest import late_payment
    from allocator.core.days import read_day

    rates: dict[date, str] = {}
    for given in base_rate:
        day, _, rate = given.rpartition("=")
        if rates.setdefault(read_day(day) if day else date.min, rate) != rate:
            raise InputError("Two base rates start on the same day. Give each change as DATE=PERCENT.")
    charges = late_payment(
        debt, due, paid, rates, distributor=distributor, gsp_group=gsp_group, disputed=disputed, workspace=workspace
    )
    columns = ["component", "from", "to", "arithmetic", "source"] if to.as_table else charges.columns
    console.emit(charges.to_dicts(), columns, to)
    console.say(f"{gbp(sum(charges['amount_gbp']))} may be charged on top of the debt.")
