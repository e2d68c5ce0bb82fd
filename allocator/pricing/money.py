"""Exact amounts. Each is rounded once, to the penny, halves away from zero."""

from calendar import monthrange
from datetime import date
from decimal import ROUND_HALF_UP, Context, Decimal

from allocator.reference.model import Rate

# Wide enough for every product to be exact, whatever context the caller has set.
EXACT = Context(prec=80, rounding=ROUND_HALF_UP)
PENNY = Decimal("0.01")
# Stands in for a credit of nothing, which would print as -0.00.
_NOTHING = Decimal("0.00")
_times, _quantize = EXACT.multiply, EXACT.quantize


def to_the_penny(pounds: Decimal) -> Decimal:
    return _quantize(pounds, PENNY) or _NOTHING


def amount(quantity: Decimal, days: int | None, rate: Rate, month: date) -> Decimal:
    """In pounds. A monthly rate is shared evenly among the month's days."""
    pence = _times(quantity, rate.pence)
    if days is not None:
        pence = _times(pence, days)
        if rate.per == "month":
            pence = EXACT.divide(pence, days_in_month(month))
    return _quantize(_times(pence, PENNY), PENNY) or _NOTHING


def days_in_month(day: date) -> int:
    return monthrange(day.year, day.month)[1]


def month_end(day: date) -> date:
    return day.replace(day=days_in_month(day))


def exact(number: object) -> Decimal | None:
    """A fact's number as it was written."""
    return Decimal(repr(number)) if isinstance(number, float | int) else None
