"""The arithmetic of one line of a bill: its amount, which is rounded once, and its working as a person reads it."""

from calendar import monthrange
from datetime import date, datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

from allocator.consumption.model import UK_ZONE
from allocator.core.money import EXACT, PENNY, gbp, to_the_penny
from allocator.core.words import counted
from allocator.pricing.model import Breach, Line
from allocator.reference.model import Rate

UNITS = {"fixed": "MPAN", "capacity": "kVA", "exceeded_capacity": "kVA", "reactive": "kVArh"}


def unit(component: str) -> str:
    return UNITS.get(component, "kWh")


def figure(number: Decimal, places: int = 10) -> str:
    """With no trailing zeros."""
    return f"{EXACT.normalize(EXACT.quantize(number, EXACT.scaleb(1, -places))):,f}"


def half_hour(start: datetime) -> str:
    """In UK clock time, and in UTC where that differs."""
    local = start.astimezone(ZoneInfo(UK_ZONE))
    shown = local.isoformat(" ")[:16]
    if not local.utcoffset():
        return f"{shown} GMT"
    utc = start.isoformat(" ")[:16]
    return f"{shown} BST ({utc[11:] if start.day == local.day else utc} UTC)"


def arithmetic(line: Line) -> str:
    """For example 120 kVA × 31 days × 12.18p = £453.10."""
    quantity = "?" if line.quantity is None else figure(line.quantity, 6 if line.breach else 10)
    factors = [] if line.component == "fixed" else [f"{quantity} {unit(line.component)}"]
    if line.days is not None and line.rate.per == "month":
        whole = days_in_month(line.first)
        factors.append("1 month" if line.days == whole else f"{line.days}/{whole} month")
    elif line.days is not None:
        factors.append(counted(line.days, "day"))
    amount = "not known" if line.amount is None else gbp(line.amount)
    return f"{' × '.join(factors)} × {line.rate.pence:f}p = {amount}"


def maximum(breach: Breach) -> str:
    """What set an exceeded capacity charge."""
    taken, agreed, at = breach
    return f"{figure(taken, 6)} kVA taken against {figure(agreed)} in the half hour from {half_hour(at)}"


def amount(quantity: Decimal, days: int | None, rate: Rate, month: date) -> Decimal:
    """In pounds. A monthly rate is shared evenly among the month's days."""
    pence = EXACT.multiply(quantity, rate.pence)
    if days is not None:
        pence = EXACT.multiply(pence, days)
        if rate.per == "month":
            pence = EXACT.divide(pence, days_in_month(month))
    return to_the_penny(EXACT.multiply(pence, PENNY))


def days_in_month(day: date) -> int:
    return monthrange(day.year, day.month)[1]


def month_end(day: date) -> date:
    return day.replace(day=days_in_month(day))
