"""What a late payment may cost."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

import polars as pl

from allocator.api.workspace import Workspace
from allocator.core import cells
from allocator.core.days import read_day
from allocator.core.errors import InputError
from allocator.core.money import to_the_penny
from allocator.pricing.late_payment import late_charges
from allocator.pricing.questions import ChargeRules

Number = Decimal | float | int | str
_COLUMNS = ("component", "from", "to", "days", "rate_percent", "amount_gbp", "arithmetic", "source")
_NUMBERS = {"days": pl.Int64, "rate_percent": pl.Decimal(38, 4), "amount_gbp": pl.Decimal(38, 2)}
_SCHEMA: dict[str, Any] = {**dict.fromkeys(_COLUMNS, pl.String), "from": pl.Date, "to": pl.Date, **_NUMBERS}
_LARGEST_DEBT = 10**12


def late_payment(
    debt_gbp: Number,
    due: date | str,
    paid: date | str | None,
    base_rate: Number | Mapping[date, Number],
    *,
    distributor: str,
    gsp_group: str | None = None,
    disputed: bool = False,
    workspace: Workspace | None = None,
) -> pl.DataFrame:
    """Interest and the fee, under the distributor's statement on the due date. `paid` of None is today.

    `base_rate` is in per cent: one rate, or several by the first day of each.
    """
    debt = _number(debt_gbp, "The debt")
    if not 0 < debt < _LARGEST_DEBT or debt != to_the_penny(debt):
        raise InputError(f"The debt is an amount in pounds and pence above zero, not {debt_gbp}.")
    given = base_rate if isinstance(base_rate, Mapping) else {date.min: base_rate}
    rates = {day: _number(rate, "The base rate") for day, rate in given.items()}
    if any(not -5 <= rate <= 100 for rate in rates.values()):
        raise InputError("A base rate is in per cent, from -5 to 100.")
    allocator, due_on = (workspace or Workspace()).allocator(), read_day(due)
    rules = ChargeRules(allocator.pack)
    known = allocator.library.distributors
    if allocator.library.distributor_name(distributor) is None:
        raise InputError(f"No distributor has the id {cells.quoted(distributor)}. It is an MPAN's first two digits.")
    entry = known.distributors.get(distributor)
    group = f"_{gsp_group.upper().lstrip('_')}" if gsp_group else entry.home if entry else None
    if group not in known.gsp_groups:
        raise InputError(f"Give the GSP group, as one of {', '.join(known.gsp_groups)}.")
    statement = allocator.statements.find(distributor, group, known.gsp_groups[group].nation, due_on)
    if statement is None:
        raise InputError(f"No rules are held for distributor {distributor} on {due_on}.")
    charges = late_charges(debt, due_on, read_day(paid), rates, disputed, rules.options(statement), rules)
    rows = [(*each[:-1], each.rule and allocator.statements.cite(each.rule.sources[0], statement)) for each in charges]
    return pl.DataFrame(rows, schema=_SCHEMA, orient="row")


def _number(given: Number, what: str) -> Decimal:
    try:
        return cells.exact_number(str(given).strip().removeprefix("£").removesuffix("%"))
    except ValueError as reason:
        raise InputError(f"{what} {cells.quoted(str(given))} {reason}.") from None
