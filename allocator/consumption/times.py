"""Stamps, settlement periods and clock changes. Times are microseconds: of UTC, or as read off a wall clock."""

import re
from datetime import datetime, time, timedelta
from functools import lru_cache

import polars as pl

from allocator.consumption.model import HALF_HOUR_US, UK_ZONE, Stamp, Zone
from allocator.core.days import EXCEL_EPOCH, NotADateError, parse_day
from allocator.core.errors import InputError

CLOCKS = {"utc": "UTC", "local": "UK clock time"}
_EPOCH = datetime(1970, 1, 1)
_EXCEL_EPOCH = datetime.combine(EXCEL_EPOCH, time())
_CLOCK = r"(?P<h>\d{1,2}):(?P<m>\d\d)(?::(?P<s>\d\d(?:[.,]\d+)?))? ?(?P<half>[AP]M)?"
_ZONE = r"(?P<zone>Z|UTC|GMT|BST|(?:UTC|GMT)?[+-]\d\d(?::?\d\d)?)"
_STAMP = re.compile(rf"(?:(?P<date>.*?\d),?[T ]+)?{_CLOCK} ?{_ZONE}?", re.IGNORECASE | re.ASCII)
_COMPACT = re.compile(r"(?P<date>(?:19|20)\d{6})T?(?P<h>\d\d)(?P<m>\d\d)(?P<s>\d\d)?(?P<half>)(?P<zone>Z)?", re.ASCII)
_SERIAL = re.compile(r"\d{5}(?:[.,]\d+)?", re.ASCII)
_UNIX = re.compile(r"(1\d{9})(?:000)?", re.ASCII)


@lru_cache(maxsize=200_000)
def parse_stamp(text: str, order: str | None = None) -> tuple[int, bool]:
    """The time, and whether it names its zone. If it does, it is given as UTC."""
    if _SERIAL.fullmatch(text):
        # A spreadsheet's fraction of a day is a little off the minute that was typed.
        return _microseconds(_EXCEL_EPOCH + timedelta(minutes=round(float(text.replace(",", ".")) * 1440))), False
    if unix := _UNIX.fullmatch(text):
        return int(unix[1]) * 1_000_000, True
    found = _COMPACT.fullmatch(text) or _STAMP.fullmatch(text)
    if found and not found["date"]:
        raise ValueError("is a time with no date. Add a date column")
    try:
        day = parse_day(found["date"] if found else text, order)
    except NotADateError:
        raise ValueError("is not a date and time such as 2025-04-01T00:30:00Z or 01/04/2025 00:30") from None
    midnight = _microseconds(datetime.combine(day, time()))
    if not found:
        return midnight, False
    return midnight + _of_day(found) - _offset(found["zone"]), bool(found["zone"])


def time_of_day(text: str) -> str | None:
    """With a colon, from 1:30, 130, 013000 or a spreadsheet's fraction of a day. None if it is not a time alone."""
    if re.match(r"\d{1,2}:\d\d", text):
        return text
    if found := re.fullmatch(r"(\d\d)([03]0)00", text) or re.fullmatch(r"(\d{0,2})\.?([03]0|^0)", text):
        return f"{int(found[1] or 0)}:{int(found[2]):02}"
    if re.fullmatch(r"0[.,]\d+", text):
        return "{}:{:02}".format(*divmod(round(float(text.replace(",", ".")) * 1440), 60))
    return None


def _of_day(found: re.Match[str]) -> int:
    hour, minute, second = int(found["h"]), int(found["m"]), round(float((found["s"] or "0").replace(",", ".")))
    if found["half"] and hour <= 12:
        hour = hour % 12 + 12 * (found["half"].upper() == "PM")
    seconds = hour * 3600 + minute * 60 + second
    if minute > 59 or second > 60 or seconds > 86_400:
        raise ValueError("has no such time of day")
    return seconds * 1_000_000


def _offset(zone: str | None) -> int:
    signed = re.sub("[A-Z:]", "", (zone or "").upper().replace("BST", "+01"))
    if not signed:
        return 0
    if int(signed[1:3]) > 14 or int(signed[3:] or 0) > 59:
        raise ValueError("has no such offset from UTC")
    return (int(signed[:3]) * 60 + int(signed[0] + (signed[3:] or "0"))) * 60_000_000


def _microseconds(moment: datetime) -> int:
    return (moment - _EPOCH) // timedelta(microseconds=1)


def day_start(day: pl.Expr, clock: Zone) -> pl.Expr:
    return day.cast(pl.Datetime("us")).dt.replace_time_zone(UK_ZONE if clock == "local" else "UTC").dt.epoch("us")


def periods_in(day: pl.Expr, clock: Zone) -> pl.Expr:
    return (day_start(day.dt.offset_by("1d"), clock) - day_start(day, clock)) // HALF_HOUR_US


def clock_of_days(name: str, days: pl.DataFrame) -> Zone:
    """Whether a file's days are UTC or clock time, where their lengths show it or where it makes no difference.

    `days` holds each distinct `day` and number of `periods`.
    """
    day, periods = pl.col("day"), pl.col("periods")
    changes = days.filter(periods_in(day, "local") != 48)
    local = changes.filter(periods == periods_in(day, "local")).height
    utc = changes.filter(periods == 48).height
    if local and not utc:
        return "local"
    # A row of 48 on a clock-change day may be padded or cut clock time, so it does not prove UTC.
    if changes.is_empty() and days.filter(day_start(day, "local") != day_start(day, "utc")).is_empty():
        return "utc"
    raise InputError(
        f"{name} does not say whether its days run from midnight UTC or midnight by the UK clock, and in summer "
        "they differ. Say which with --clock utc or --clock local."
    )


def with_wall_clock_starts(rows: pl.DataFrame, stamp: Stamp) -> pl.DataFrame:
    """From `wall`, the `start` in UTC: null for a time that the clocks skipped.

    In the hour that comes twice, `start` is the earlier choice and `later` the other; `usual` is for a lone row.
    """

    def utc(shift: int, choice: str) -> pl.Expr:
        wall = (pl.col("wall") - shift).cast(pl.Datetime("us"))
        return wall.dt.replace_time_zone(UK_ZONE, ambiguous=pl.lit(choice), non_existent="null").dt.epoch("us")

    # The half hour in which the clocks change is stamped with the time before the change, or the time after it.
    back = HALF_HOUR_US if stamp == "end" else 0
    return rows.with_columns(
        start=pl.min_horizontal(utc(0, "earliest") - back, utc(back, "earliest")),
        later=pl.max_horizontal(utc(0, "latest") - back, utc(back, "latest")),
        usual=utc(0, "earliest") - back,
    )


def in_order_of_arrival(rows: pl.DataFrame, series: list[str]) -> pl.DataFrame:
    """Settle the hour that comes twice: of two rows of one series with one stamp, the first is the earlier."""
    group = [*series, "wall"]
    second = pl.int_range(pl.len()).over(group) % 2 == 1
    return rows.with_columns(
        start=pl.when(pl.len().over(group) == 1).then("usual").when(second).then("later").otherwise("start")
    )
