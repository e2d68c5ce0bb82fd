"""The arithmetic of one line of a bill: its amount, which is rounded once, and its working as a person reads it."""

from calendar import monthrange
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache
from operator import methodcaller
from zoneinfo import ZoneInfo

from allocator.consumption.model import UK_ZONE
from allocator.core.money import EXACT, PENNY, gbp, to_the_penny
from allocator.core.words import counted
from allocator.pricing.model import Breach, Line
from allocator.reference.model import Rate

UNITS = {"fixed": "MPAN", "capacity": "kVA", "exceeded_capacity": "kVA", "reactive": "kVArh"}
_UK = ZoneInfo(UK_ZONE)
_SHOWN_TO = [EXACT.scaleb(1, -places) for places in range(11)]


def unit(component: str) -> str:
    return UNITS.get(component, "kWh")


def figure(number: Decimal, places: int = 10) -> str:
    """With no trailing zeros."""
    return f"{EXACT.normalize(EXACT.quantize(number, _SHOWN_TO[places])):,f}"


# A large bill words the same few of these for thousands of breaches.
_agreed = lru_cache(maxsize=4096)(figure)
_day = lru_cache(maxsize=4096)(date.isoformat)
_time = lru_cache(maxsize=4096)(methodcaller("isoformat", "minutes"))


def half_hour(start: datetime) -> str:
    """A time in UTC as UK clock time, and as itself where that differs."""
    local = start.astimezone(_UK)
    shown = f"{_day(local.date())} {_time(local.time())}"
    if local.hour == start.hour:
        return f"{shown} GMT"
    day = "" if start.day == local.day else f"{start.date()} "
    return f"{shown} BST ({day}{_time(start.time())} UTC)"


def arithmetic(line: Line) -> str:
    """For example 120 kVA × 31 days × 12.18p = £453.10."""
    quantity = None if line.quantity is None else figure(line.quantity, 6 if line.breach else 10)
    return working(line.component, quantity, line.days, f"{line.rate.pence:f}", line.rate.per, line.first, line.amount)


def working(
    component: str, quantity: str | None, days: int | None, pence: str, per: str, first: date, pounds: Decimal | None
) -> str:
    factors = [] if component == "fixed" else [f"{quantity or '?'} {unit(component)}"]
    if days is not None and per == "month":
        whole = days_in_month(first)
        factors.append("1 month" if days == whole else f"{days}/{whole} month")
    elif days is not None:
        factors.append(counted(days, "day"))
    return f"{' × '.join(factors)} × {pence}p = {'not known' if pounds is None else gbp(pounds)}"


def maximum(breach: Breach) -> str:
    """What set an exceeded capacity charge."""
    taken, agreed, at = breach
    return f"{figure(taken, 6)} kVA taken against {_agreed(agreed)} in the half hour from {half_hour(at)}"


def amount(quantity: Decimal, days: int | None, rate: Rate, month: date) -> Decimal:
    """In pounds. A monthly rate is shared evenly among the month's days."""
    pounds = EXACT.multiply(quantity, _pounds(rate.pence, days))
    if rate.per == "month" and days is not None:
        pounds = EXACT.divide(pounds, days_in_month(month))
    return to_the_penny(pounds)


@lru_cache(maxsize=4096)
def _pounds(pence: Decimal, days: int | None) -> Decimal:
    return EXACT.multiply(EXACT.multiply(pence, 1 if days is None else days), PENNY)


def days_in_month(day: date) -> int:
    return monthrange(day.year, day.month)[1]


@lru_cache(maxsize=4096)
def month_end(day: date) -> date:
    return day.replace(day=days_in_month(day))
