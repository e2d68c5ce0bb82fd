"""Calendar months."""

from calendar import monthrange
from datetime import date

from allocator.core.words import counted


def add_months(day: date, months: int) -> date:
    """The same day of the month, or the month's last where it is shorter."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    if not 1 <= year <= date.max.year:
        return date.min if year < 1 else date.max
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def length(months: int) -> str:
    return counted(months, "month") if months % 12 else counted(months // 12, "year")
