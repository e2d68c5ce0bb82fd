"""The amount of one line of a bill, which is rounded once."""

from calendar import monthrange
from datetime import date
from decimal import Decimal

from allocator.core.money import EXACT, PENNY, to_the_penny
from allocator.reference.model import Rate

_times = EXACT.multiply


def amount(quantity: Decimal, days: int | None, rate: Rate, month: date) -> Decimal:
    """In pounds. A monthly rate is shared evenly among the month's days."""
    pence = _times(quantity, rate.pence)
    if days is not None:
        pence = _times(pence, days)
        if rate.per == "month":
            pence = EXACT.divide(pence, days_in_month(month))
    return to_the_penny(_times(pence, PENNY))


def days_in_month(day: date) -> int:
    return monthrange(day.year, day.month)[1]


def month_end(day: date) -> date:
    return day.replace(day=days_in_month(day))
