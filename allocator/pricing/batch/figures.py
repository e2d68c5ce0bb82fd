"""Puts each MPAN's own quantities and amounts into lines that were priced for another."""

import polars as pl

from allocator.pricing.billing.arithmetic import days_in_month
from allocator.pricing.metering.layout import Ints
from allocator.pricing.model import Line, Terms

# A line's pennies for each unit of its quantity, as a fraction. A line with no `over` keeps the figures that it has.
RATES = {"times": pl.Int128, "over": pl.Int128}
# With this, a rate's product with a month's days and any 64-bit quantity fits in 128 bits.
_LONGEST = 10**17


def can_be_scaled(terms: Terms) -> bool:
    return all(max(map(abs, rate.pence.as_integer_ratio())) < _LONGEST for rate in terms.rates.values())


def pennies(line: Line, places: int) -> tuple[int, int]:
    """RATES, for a quantity that is counted to so many places."""
    times, over = line.rate.pence.as_integer_ratio()
    if line.days is not None:
        times, over = times * line.days, over * (days_in_month(line.first) if line.rate.per == "month" else 1)
    return times, over * 10**places


def with_amounts(lines: pl.DataFrame, quantities: Ints, places: int) -> pl.DataFrame:
    """Rounded as `amount` rounds, with halves away from zero."""
    times, over, quantity = pl.col("times"), pl.col("over"), pl.lit(pl.Series(quantities)).cast(pl.Int128)
    rounded = (2 * quantity * times.abs() + over) // (2 * over) * times.sign()
    pounds = (rounded.cast(pl.Decimal(38, 2)) / 100).cast(pl.String)
    shown = (quantity.cast(pl.Decimal(38, places)) / 10**places).cast(pl.String)
    return lines.with_columns(
        quantity=pl.when(over.is_null())
        .then("quantity")
        .otherwise(shown.str.strip_chars_end("0").str.strip_suffix(".")),
        amount_gbp=pl.coalesce(pounds, "amount_gbp"),
    )
