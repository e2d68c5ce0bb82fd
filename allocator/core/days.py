"""Days as users give them, in an option, a cell or a case file, and the charging year.

A ValueError's message finishes the sentence "'<the text>' ...".
"""

import re
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from allocator.core.errors import InputError

# Well outside any charging statement, and well inside what date arithmetic can take.
EARLIEST, LATEST = date(1900, 1, 1), date(2200, 12, 31)
_UK = "Europe/London"

MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
MONTH_NUMBERS = {name[:length].lower(): n for n, name in enumerate(MONTH_NAMES, 1) for length in (3, 4, 9)}
_TIME = re.compile(
    r"[T ]([0-9]{1,2}):([0-9]{2})(?::[0-9]{2}(?:\.[0-9]+)?)?(?: ?[AP]M)? ?(Z|UTC|[+-][0-9]{2}:?[0-9]{2})?$", re.I
)
_GAP = r"[-/., ]{1,3}"
_YEAR_FIRST = re.compile(rf"([0-9]{{4}})({_GAP}|)([0-9]{{1,2}})\2([0-9]{{1,2}})(?:[.,]00?)?")
# With a short year, only gaps that match tell a date from other figures.
_YEAR_LAST = re.compile(rf"([0-9]{{1,2}})({_GAP})([0-9]{{1,2}})(?:\2|{_GAP}(?=[0-9]{{4}}))([0-9]{{4}}|[0-9]{{2}})")
_ISO_WEEK = re.compile(r"[0-9]{4}-?W[0-9]{2}(?:-?[0-9])?")
_DAY = r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th)?"
_MONTH = r"(?P<month>[a-z]{3,9})"
_YEAR = r"(?P<year>[0-9]{4}|[0-9]{2})"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_NAMED_MONTH = (
    re.compile(f"{_WEEKDAY}{_DAY}(?:{_GAP})?{_MONTH}(?:{_GAP})?{_YEAR}"),
    re.compile(f"{_WEEKDAY}{_MONTH}{_GAP}{_DAY}{_GAP}{_YEAR}"),
)
_SERIAL = re.compile(r"([0-9]{5})(?:[.,][0-9]+)?")
EXCEL_EPOCH = date(1899, 12, 30)


class NotADateError(ValueError):
    """The text is in none of the forms of a date."""


def today() -> date:
    return datetime.now(ZoneInfo(_UK)).date()


def read_day(given: date | str | None) -> date:
    """The day that an option or an argument gives, read day first. None is today in the UK."""
    if given is None:
        return today()
    try:
        day = _written_day(str(given))
    except ValueError:
        raise InputError(f"'{given}' is not a date such as 2025-06-01.") from None
    if not EARLIEST <= day <= LATEST:
        raise InputError(f"{day} is not between {EARLIEST.year} and {LATEST.year}.")
    return day


def parse_day(text: str, order: str | None = None) -> date:
    """The day that a file gives."""
    day = _written_day(text, order)
    # A spreadsheet shows zero as a day in 1900, and systems write the year 9999 for "no end".
    if not EARLIEST.year < day.year < LATEST.year and day.year != date.max.year:
        raise ValueError("is not in a likely year")
    return day


def parse_month(text: str, order: str | None = None) -> date:
    """The first day of a month written as 2025-10, Oct 2025, 10/2025, or as any date in it."""
    if found := re.fullmatch(r"([0-9]{4})[-/]?([0-9]{2})", text):
        text = f"{found[1]}-{found[2]}-01"
    elif found := re.fullmatch(r"([0-9]{1,2})[-/.]([0-9]{4})", text):
        text = f"{found[2]}-{found[1]}-01"
    elif re.fullmatch(r"[A-Za-z]{3,9}[-/ ]?[0-9]{2,4}", text):
        text = f"1 {text}"
    try:
        return parse_day(text, order).replace(day=1)
    except ValueError:
        if date_orders(text):
            raise
        raise ValueError("is not a month such as 2025-10") from None


def date_orders(text: str) -> set[str]:
    """The orders in which a date such as 01/02/2025 can be read. Empty if the order makes no difference."""
    found = _YEAR_LAST.fullmatch(_TIME.sub("", text))
    if not found or (first := int(found[1])) == (second := int(found[3])):
        return set()
    readings = {"day-first": (first, second), "month-first": (second, first)}
    return {order for order, (of_month, month) in readings.items() if 1 <= month <= 12 and 1 <= of_month <= 31}


def _written_day(text: str, order: str | None = None) -> date:
    """A time of day is dropped, after moving to UK time if it names its zone."""
    text = " ".join(text.split())
    clock = _TIME.search(text)
    written = text[: clock.start()] if clock else text
    parts = None if _ISO_WEEK.fullmatch(written) else _date_parts(written, order)
    try:
        day = date(*parts) if parts else date.fromisoformat(written)
    except ValueError:
        if order != "month-first" and date_orders(text) == {"month-first"}:
            raise ValueError("has the month first. If every date does, say so with --dates month-first") from None
        raise ValueError("is not a day of the calendar") from None
    return _in_uk(day, clock) if clock and clock[3] and EARLIEST <= day <= LATEST else day


def _date_parts(text: str, order: str | None) -> tuple[int, int, int]:
    if (found := _YEAR_FIRST.fullmatch(text)) and (found[2] or len(found[3] + found[4]) == 4):
        return int(found[1]), int(found[3]), int(found[4])
    if found := _YEAR_LAST.fullmatch(text):
        of_month, month = (found[3], found[1]) if order == "month-first" else (found[1], found[3])
        return _full_year(found[4]), int(month), int(of_month)
    for form in _NAMED_MONTH:
        if (found := form.fullmatch(text.lower())) and found["month"] in MONTH_NUMBERS:
            return _full_year(found["year"]), MONTH_NUMBERS[found["month"]], int(found["day"])
    if found := _SERIAL.fullmatch(text):
        counted = EXCEL_EPOCH + timedelta(int(found[1]))
        return counted.year, counted.month, counted.day
    raise NotADateError("is not a date such as 2025-04-01 or 01/04/2025")


def _full_year(year: str) -> int:
    return int(year) if len(year) == 4 else int(year) + (2000 if int(year) < 69 else 1900)


def _in_uk(found: date, clock: re.Match[str]) -> date:
    zone = "Z" if clock[3].isalpha() else clock[3]
    afternoon = re.search("([AP])M", clock[0].upper())
    hour = int(clock[1]) % 12 + 12 * (afternoon[1] == "P") if afternoon else int(clock[1])
    try:
        moment = datetime.fromisoformat(f"{found}T{hour:02}:{clock[2]}{zone}")
    except ValueError:
        raise ValueError("has no such time of day") from None
    return moment.astimezone(ZoneInfo(_UK)).date()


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
