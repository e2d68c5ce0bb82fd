"""Days as users give them, and the charging year."""

import re
from datetime import date, datetime
from zoneinfo import ZoneInfo

from allocator.core.errors import InputError

# Well outside any charging statement, and well inside what date arithmetic can take.
EARLIEST, LATEST = date(1900, 1, 1), date(2200, 12, 31)


def today() -> date:
    return datetime.now(ZoneInfo("Europe/London")).date()


def read_day(given: date | str | None) -> date:
    """2025-06-01, or day first as 01/06/2025. None is today in the UK."""
    if given is None:
        return today()
    day = given.date() if isinstance(given, datetime) else given if isinstance(given, date) else _parsed(given)
    if not EARLIEST <= day <= LATEST:
        raise InputError(f"{day} is not between {EARLIEST.year} and {LATEST.year}.")
    return day


def _parsed(text: str) -> date:
    day_first = re.fullmatch(r"([0-9]{1,2})[/.-]([0-9]{1,2})[/.-]([0-9]{4})", str(text).strip())
    try:
        return date(*map(int, reversed(day_first.groups()))) if day_first else date.fromisoformat(str(text).strip())
    except ValueError:
        raise InputError(f"'{text}' is not a date such as 2025-06-01.") from None


def april_year(day: date) -> int:
    """The calendar year in which this day's charging year began."""
    return day.year - (day.month < 4)


def charging_year(day: date) -> tuple[date, date]:
    """The first and last day of the year, April to March, that holds this day."""
    year = april_year(day)
    return date(year, 4, 1), date(year + 1, 3, 31)


def charging_year_name(day: date) -> str:
    year = april_year(day)
    return f"{year}/{(year + 1) % 100:02}"
