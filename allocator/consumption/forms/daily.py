"""A row for each day, with a column for each of its 46 to 50 half hours."""

import re
from collections.abc import Sequence

import polars as pl

from allocator.consumption import times
from allocator.consumption.columns import CHANNEL_WORDS
from allocator.consumption.forms.long import DAY_COLUMNS
from allocator.consumption.model import HALF_HOUR_US, ReadingOptions, Zone
from allocator.consumption.values import ChannelRows, Values
from allocator.core import cells
from allocator.core.errors import InputError
from allocator.files.tables.grids import ROW
from allocator.files.tables.headers import squash

_NUMBERED = re.compile(r"(?:hh|sp|p|period|settlementperiod|halfhour|kwh|value|v)?([0-9]{1,2})(?:kwh)?")
_TIMED = re.compile(r"([0-9]{1,2}):([0-9]{2})(?::00)?(?: ?[-–] ?[0-9:]+)?(?: \([0-9]+\))?")
_FEWEST = 46


def day_columns(name: str, others: Sequence[str]) -> Sequence[str] | None:
    """The half-hour columns, in order, among the headers that matched nothing else, if the file has them."""
    plain = {header: squash(cells.without_point(header)) for header in others if ":" not in header}
    numbered = [(int(found[1]), header) for header, text in plain.items() if (found := _NUMBERED.fullmatch(text))]
    timed = {header: int(at[1]) * 60 + int(at[2]) for header in others if (at := _TIMED.fullmatch(header))}
    if len(numbered) >= _FEWEST:
        numbers, headers = zip(*sorted(numbered), strict=True)
        if list(numbers) != list(range(1, len(numbers) + 1)) or len(numbers) > 50:
            raise InputError(f"{name}: the half-hour columns should be numbered from 1 to at most 50, each once.")
        return headers
    if len(timed) < _FEWEST:
        return None
    minutes = [minute % 1440 for minute in timed.values()]
    if minutes not in (list(range(0, 1440, 30)), [*range(30, 1440, 30), 0]):
        raise InputError(
            f"{name}: columns headed by times should run from 00:00 to 23:30, or from 00:30 to 24:00. "
            "For days of 46 to 50 half hours, number the columns from 1."
        )
    return list(timed)


def read_daily(values: Values, columns: Sequence[str], options: ReadingOptions) -> None:
    table = values.table
    day_column = next((name for name in (*DAY_COLUMNS, "start", "timestamp") if name in table.headers), None)
    if day_column is None:
        raise InputError(
            f"{table.name} has a column for each half hour but no date. Map one with --column date=HEADER."
        )
    _refuse_unknown_channels(values, columns)
    clock = options.clock or DAY_COLUMNS.get(day_column) or _clock(values, columns, day_column)
    filer = ChannelRows(table.name, values.into, options.channel)
    for batch in table.batches(unmatched=True):
        batch = values.with_readings(values.with_mpans(batch), columns)
        days = batch.select(ROW, "mpan", kwh=pl.concat_list(columns), day=values.days(batch, day_column))
        if "channel" in table.headers:
            days = values.with_words(days.with_columns(batch["channel"]), "channel", CHANNEL_WORDS)
        days = values.set_aside(days, pl.col("day").is_null(), pl.lit("the date is blank"))
        place = _by_wall_clock if _TIMED.fullmatch(columns[0]) and clock == "local" else _by_position
        filer.add(place(values, days, clock))


def _refuse_unknown_channels(values: Values, columns: Sequence[str]) -> None:
    """A column such as Type or Units may be what tells a row of kWh from one of kVArh."""
    table = values.table
    if "channel" in table.headers:
        return
    for batch in table.batches(unmatched=True):
        for header in set(batch.columns) - {ROW, *columns}:
            words = {squash(text) for text in batch[header].drop_nulls().unique().head(100)}
            if words & (set(CHANNEL_WORDS) | {"kw", "mwh", "wh", "kva"}):
                raise InputError(
                    f"{table.name}: the column {cells.quoted(table.headers.get(header, header))} seems to say what "
                    "each row measures. If it holds AI, AE, RI or RE, map it with --column channel=HEADER; "
                    "if not, give the readings in kWh and remove it."
                )
        break


def _clock(values: Values, columns: Sequence[str], day_column: str) -> Zone:
    if len(columns) > 48:
        values.into.note(f"{values.table.name} has room for a day of 50 half hours, so it was read as UK clock time.")
        return "local"
    filled = pl.sum_horizontal(pl.col(header).is_not_null() for header in columns)
    days = [
        batch.select(day=values.days(batch, day_column), periods=filled).drop_nulls().unique()
        for batch in values.table.batches(unmatched=True)
    ]
    return times.clock_of_days(values.table.name, pl.concat(days)) if days else "utc"


def _by_position(values: Values, days: pl.DataFrame, clock: Zone) -> pl.DataFrame:
    days = days.with_columns(periods=times.periods_in(pl.col("day"), clock))
    # Zeros may pad a short day. Anything else there means that the columns are not what they seem.
    beyond = pl.col("kwh").list.slice(pl.col("periods")).list.eval(pl.element().abs()).list.sum() > 0
    why = pl.format("{} has {} half hours, and the row has readings beyond them", "day", "periods")
    days = values.set_aside(days, beyond, why).with_columns(
        pl.col("kwh").list.slice(0, pl.col("periods")), start=times.day_start(pl.col("day"), clock)
    )
    return _exploded(days).with_columns(pl.col("start") + pl.col("position") * HALF_HOUR_US)


def _by_wall_clock(values: Values, days: pl.DataFrame, _: Zone) -> pl.DataFrame:
    wall = times.day_start(pl.col("day"), "utc") + pl.col("position") * HALF_HOUR_US
    rows = times.with_wall_clock_starts(_exploded(days).with_columns(wall=wall), "start")
    skipped = pl.col("start").is_null()
    why = pl.format("there is a reading in the hour that the UK clocks skipped on {}", "day")
    return values.set_aside(rows.filter(~skipped | (pl.col("kwh") != 0)), skipped, why)


def _exploded(days: pl.DataFrame) -> pl.DataFrame:
    positions = pl.int_ranges(pl.col("kwh").list.len())
    return days.with_columns(position=positions).explode("kwh", "position").drop_nulls("kwh")
