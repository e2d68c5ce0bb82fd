"""A row for each half hour."""

import re

import polars as pl

from allocator.consumption import times
from allocator.consumption.columns import CHANNEL_WORDS
from allocator.consumption.model import CHANNELS, HALF_HOUR_US, ReadingOptions, Stamp, Zone
from allocator.consumption.values import ChannelRows, Values
from allocator.core import cells
from allocator.core.errors import InputError

# What each header says of its times: their clock, and which end of the half hour they mark.
STAMP_COLUMNS: dict[str, tuple[Zone | None, Stamp | None]] = {
    "start_utc": ("utc", "start"),
    "end_utc": ("utc", "end"),
    "start": (None, "start"),
    "end": (None, "end"),
    "timestamp_utc": ("utc", None),
    "timestamp": (None, None),
}
DAY_COLUMNS: dict[str, Zone | None] = {"settlement_date": "local", "date_utc": "utc", "date": None, "day": None}


class LongReader:
    def __init__(self, values: Values, options: ReadingOptions) -> None:
        self._values, self._options, self._table = values, options, values.table
        headers = self._table.headers
        self._day = next((name for name in DAY_COLUMNS if name in headers), None)
        self._stamp = next((name for name in STAMP_COLUMNS if name in headers), None)
        if self._day and "period" in headers and self._stamp not in ("start_utc", "end_utc"):
            self._stamp = None
        self._channels = [name for name in CHANNELS if name in headers]
        # Beside a channel column, a header such as Consumption heads readings of every channel.
        if "channel" in headers and "kwh" not in headers and self._channels == ["import_kwh"]:
            self._single = "import_kwh"
        else:
            self._single = "" if {"import_kwh", "export_kwh"} & set(headers) or "kwh" not in headers else "kwh"
        if not self._channels and not self._single:
            raise InputError(
                f"{self._table.name} has no column of readings: {', '.join(CHANNELS)}. "
                "Rename one, or map it with --column import_kwh=HEADER."
            )
        self._filer = ChannelRows(self._table.name, values.into, options.channel)
        self._twice: list[pl.DataFrame] = []

    def read(self) -> None:
        for batch in self._table.batches():
            batch = self._values.with_mpans(batch)
            batch = self._values.with_readings(batch, [*{*self._channels, self._single} - {""}])
            if self._single and "channel" in batch.columns:
                batch = self._values.with_words(batch, "channel", CHANNEL_WORDS)
            self._file(self._stamped(batch, self._stamp) if self._stamp else self._by_period(batch))
        if self._twice:
            rows = pl.concat(self._twice)
            self._file(times.in_order_of_arrival(rows, [name for name in ("mpan", "channel") if name in rows.columns]))

    def _file(self, rows: pl.DataFrame) -> None:
        if not self._single:
            self._values.into.add_half_hours(self._table.name, rows)
        elif self._single == "kwh" and self._channels:
            self._values.into.add_half_hours(self._table.name, rows.rename({"kwh": "import_kwh"}), undirected=True)
        else:
            self._filer.add(rows.rename({self._single: "kwh"}))

    def _by_period(self, batch: pl.DataFrame) -> pl.DataFrame:
        assert self._day
        clock = self._options.clock or DAY_COLUMNS[self._day] or "local"
        day, period = pl.col("day"), pl.col("period")
        batch = batch.with_columns(
            day=self._values.days(batch, self._day), period=self._values.parsed(batch, "period", _period, pl.Int64)
        )
        batch = self._values.set_aside(batch, day.is_null() | period.is_null(), pl.lit("the date or period is blank"))
        batch = batch.with_columns(periods=times.periods_in(day, clock))
        why = pl.format("{} has {} settlement periods, so there is no period {}", day, "periods", period)
        batch = self._values.set_aside(batch, ~period.is_between(1, pl.col("periods")), why)
        return batch.with_columns(start=times.day_start(day, clock) + (period - 1) * HALF_HOUR_US)

    def _stamped(self, batch: pl.DataFrame, column: str) -> pl.DataFrame:
        clock, stamp = STAMP_COLUMNS[column]
        header = cells.quoted(self._table.headers[column])
        for option, given, implied in (("clock", self._options.clock, clock), ("stamp", self._options.stamp, stamp)):
            if given and implied and given != implied:
                self._values.into.note(f"{self._table.name}: {header} was read as --{option} {given} says.")
        clock = self._options.clock or clock or ("utc" if self._day == "date_utc" else None)
        stamp = self._options.stamp or stamp

        batch = self._with_dates(batch, column)
        order = self._values.options.dates
        batch = batch.with_columns(
            wall=self._values.parsed(batch, column, lambda text: times.parse_stamp(text, order)[0], pl.Int64),
            zoned=self._values.parsed(batch, column, lambda text: times.parse_stamp(text, order)[1], pl.Boolean),
        )
        batch = self._values.set_aside(batch, pl.col("wall").is_null(), pl.lit("the time is blank"))
        bare = batch.filter(~pl.col("zoned"))
        if stamp is None or (clock is None and bare.height):
            raise _unsaid(self._table.name, header, clock is None and bare.height > 0, stamp is None)
        back = HALF_HOUR_US if stamp == "end" else 0
        if clock == "utc" or bare.is_empty():
            return batch.with_columns(start=pl.col("wall") - back)

        bare = times.with_wall_clock_starts(bare, stamp)
        why = pl.format("the UK clocks skipped {}", pl.col("wall").cast(pl.Datetime).dt.strftime("%Y-%m-%d %H:%M"))
        bare = self._values.set_aside(bare, pl.col("start").is_null(), why)
        self._twice.append(bare.filter(pl.col("start") != pl.col("later")))
        zoned = batch.filter("zoned").with_columns(start=pl.col("wall") - back)
        return pl.concat([zoned, bare.filter(pl.col("start") == pl.col("later"))], how="diagonal")

    def _with_dates(self, batch: pl.DataFrame, column: str) -> pl.DataFrame:
        """Join a column of times of day to the column of dates beside it."""
        time_alone = pl.col(column).str.contains(r"^\s*\d{1,2}:\d\d")
        if not self._day or not batch.select(time_alone.any()).item():
            return batch
        joined = pl.format("{} {}", pl.lit(self._values.days(batch, self._day)), pl.col(column).str.strip_chars())
        return batch.with_columns(pl.when(time_alone).then(joined).otherwise(column).alias(column))


def _unsaid(name: str, header: str, clock: bool, stamp: bool) -> InputError:
    questions = [
        *["whether they are UTC or UK clock time (--clock utc or --clock local)"] * clock,
        *["which end of the half hour they mark (--stamp start or --stamp end)"] * stamp,
    ]
    return InputError(f"{name}: the times in {header} do not say {', or '.join(questions)}. Say which.")


def _period(text: str) -> int:
    if found := re.fullmatch(r"(?:sp|p|hh)? ?([0-9]{1,3})", cells.without_point(text), re.IGNORECASE):
        return int(found[1])
    raise ValueError("is not a settlement period, which is a number from 1 to 50")
