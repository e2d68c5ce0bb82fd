"""A row for each half hour."""

import re

import polars as pl

from allocator.consumption import times
from allocator.consumption.meaning import ESTIMATED, Meaning
from allocator.consumption.measures import measure_of
from allocator.consumption.model import CHANNELS, HALF_HOUR_US, ReadingOptions, Stamp, Zone
from allocator.consumption.values import ChannelRows, Values
from allocator.core import cells
from allocator.core.errors import InputError
from allocator.files.tables.headers import squash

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
# Further columns that hold a part of the time.
_PARTS = ("year", "minute", "minutes")
_RANGE = r"^\s*(\d{1,2}:\d\d)\s*(?:-|–|to)\s*\d{1,2}:\d\d\s*$"


class LongReader:
    def __init__(self, values: Values, options: ReadingOptions) -> None:
        self._values, self._options, self._table = values, options, values.table
        headers = self._table.headers
        self._day = next((name for name in DAY_COLUMNS if name in headers), None)
        self._stamp = next((name for name in STAMP_COLUMNS if name in headers), None)
        if self._day and "period" in headers and self._stamp not in ("start_utc", "end_utc"):
            self._stamp = None
        self._channels = [name for name in CHANNELS if name in headers]
        self._single = "" if {"import_kwh", "export_kwh"} & set(headers) or "kwh" not in headers else "kwh"
        if not self._channels and not self._single:
            raise InputError(
                f"{self._table.name} has no column of readings: {', '.join(CHANNELS)}. "
                "Rename one, or map it with --column import_kwh=HEADER."
            )
        columns = [*self._channels, *filter(None, [self._single])]
        self._parts = [each for each in self._table.unmatched if squash(each) in _PARTS]
        spare = [name for name in ("channel", "band", "kwh") if name in headers and name not in columns]
        beside = [each for each in (*spare, *self._table.unmatched) if each not in self._parts]
        self._meaning = Meaning(values, options, columns, beside, half_hours=True)
        if self._meaning.names_channels and len(columns) == 1:
            # Beside a channel column, a header such as Consumption heads readings of every channel.
            self._single = columns[0]
        said = measure_of(f"{headers[columns[0]]} {self._table.unit_below(columns[0])}")
        named = said.channel if self._single == "kwh" else self._single
        stated = options.channel or (named if named in CHANNELS else None)
        self._filer = ChannelRows(self._table.name, values.into, stated)
        values.into.describe(self._table.name, "Layout", "a row for each half hour")
        # The date and time of the last row of the batch before.
        self._latest: str | None = None
        self._twice: list[pl.DataFrame] = []

    def read(self) -> None:
        for batch in self._table.batches(unmatched=True):
            batch = self._meaning.read(self._values.with_mpans(batch))
            self._file(self._stamped(batch, self._stamp) if self._stamp else self._by_period(batch))
        if self._twice:
            rows = pl.concat(self._twice)
            self._file(times.in_order_of_arrival(rows, [name for name in ("mpan", "channel") if name in rows.columns]))
        self._meaning.check_footers()

    def _file(self, rows: pl.DataFrame) -> None:
        self._values.into.add_estimates(rows.select("mpan", "start", ESTIMATED), pl.col(ESTIMATED))
        several = not self._single or (self._single == "kwh" and self._channels)
        if several and "channel" in rows.columns and rows["channel"].str.ends_with("kvarh").any():
            raise InputError(
                f"{self._table.name} marks some rows as reactive, but has several columns of readings. "
                "Keep one column, or a column for each channel."
            )
        if not self._single:
            self._values.into.add_half_hours(self._table.name, rows)
        elif self._single == "kwh" and self._channels:
            self._values.into.add_half_hours(self._table.name, rows.rename({"kwh": "import_kwh"}), undirected=True)
        else:
            self._filer.add(rows.with_columns(kwh=self._single))

    def _by_period(self, batch: pl.DataFrame) -> pl.DataFrame:
        assert self._day
        clock = self._options.clock or DAY_COLUMNS[self._day] or "local"
        self._values.into.describe(self._table.name, "Clock", f"periods counted from midnight, {times.CLOCKS[clock]}")
        day, period = pl.col("day"), pl.col("period")
        batch = batch.with_columns(
            day=self._days(batch), period=self._values.parsed(batch, "period", _period, pl.Int64)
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
        if batch[column].str.contains(_RANGE).any():
            batch, stamp = batch.with_columns(pl.col(column).str.replace(_RANGE, "$1")), "start"

        batch = self._with_dates(batch, column, stamp)
        order = self._values.options.dates
        batch = batch.with_columns(
            wall=self._values.parsed(batch, column, lambda text: times.parse_stamp(text, order)[0], pl.Int64),
            zoned=self._values.parsed(batch, column, lambda text: times.parse_stamp(text, order)[1], pl.Boolean),
        )
        batch = self._values.set_aside(batch, pl.col("wall").is_null(), pl.lit("the time is blank"))
        bare = batch.filter(~pl.col("zoned"))
        if stamp is None or (clock is None and bare.height):
            raise _unsaid(self._table.name, header, clock is None and bare.height > 0, stamp is None)
        zone = times.CLOCKS[clock] if clock and bare.height else "as each time says"
        self._values.into.describe(self._table.name, "Clock", f"{zone}, stamped at the {stamp} of each half hour")
        back = HALF_HOUR_US if stamp == "end" else 0
        if clock == "utc" or bare.is_empty():
            return batch.with_columns(start=pl.col("wall") - back)

        bare = times.with_wall_clock_starts(bare, stamp)
        why = pl.format("the UK clocks skipped {}", pl.col("wall").cast(pl.Datetime).dt.strftime("%Y-%m-%d %H:%M"))
        bare = self._values.set_aside(bare, pl.col("start").is_null(), why)
        self._twice.append(bare.filter(pl.col("start") != pl.col("later")))
        zoned = batch.filter("zoned").with_columns(start=pl.col("wall") - back)
        return pl.concat([zoned, bare.filter(pl.col("start") == pl.col("later"))], how="diagonal")

    def _part(self, *names: str) -> str | None:
        return next((each for each in self._parts if squash(each) in names), None)

    def _days(self, batch: pl.DataFrame) -> pl.Series:
        assert self._day
        if self._day == "day" and "month" in batch.columns and (year := self._part("year")):
            named = pl.col("month").str.contains(r"\pL")
            parts = pl.when(named).then(pl.format("{} {} {}", "day", "month", year))
            batch = batch.with_columns(day=parts.otherwise(pl.format("{}-{}-{}", year, "month", "day")))
        return self._values.days(batch, self._day)

    def _with_dates(self, batch: pl.DataFrame, column: str, stamp: Stamp | None) -> pl.DataFrame:
        """Join a column of times of day to the column of dates beside it."""
        if not self._day:
            return batch
        typed = batch[column].str.strip_chars()
        if minute := self._part("minute", "minutes"):
            typed = typed + ":" + batch[minute].str.strip_chars().str.zfill(2)
        clock_times = {text: read for text in typed.drop_nulls().unique() if (read := times.time_of_day(text))}
        if not clock_times:
            return batch
        of_day = typed.replace_strict(clock_times, default=None, return_dtype=pl.String)
        batch = batch.with_columns(of_day.alias("row.time"), self._days(batch).alias("row.day"))
        time, day = pl.col("row.time"), pl.col("row.day")
        if stamp == "end":
            # Midnight straight after 23:30 of the same date is the end of that day.
            moment = batch.select(pl.format("{} {}", day, time)).to_series()
            before = pl.concat([pl.Series([self._latest], dtype=pl.String), moment]).head(batch.height)
            self._latest = moment[-1]
            closes = time.str.contains("^0?0:00") & pl.lit(before).str.starts_with(pl.format("{} 23:30", day))
            time = pl.when(closes).then(pl.lit("24:00")).otherwise(time)
        joined = pl.when(time.is_not_null()).then(pl.format("{} {}", day, time)).otherwise(column)
        return batch.with_columns(joined.alias(column))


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
