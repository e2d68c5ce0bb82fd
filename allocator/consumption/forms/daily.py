"""A row for each day, with a column for each of its 46 to 50 half hours."""

from collections.abc import Sequence

import polars as pl

from allocator.consumption import times
from allocator.consumption.flags import FLAG_HEADER, quality_of
from allocator.consumption.forms.long import DAY_COLUMNS
from allocator.consumption.forms.runs import Run
from allocator.consumption.meaning import ESTIMATED, Meaning
from allocator.consumption.measures import measure_of
from allocator.consumption.model import CHANNELS, HALF_HOUR_US, ReadingOptions, Zone
from allocator.consumption.values import ChannelRows, Values
from allocator.core.cells import quoted
from allocator.core.errors import InputError
from allocator.files.tables.grids import ROW

_DAY_HEADERS = (*DAY_COLUMNS, "start_utc", "start", "timestamp_utc", "timestamp")
# The second 01:00 of the long day is its fifth half hour.
_REPEATED_FROM = 4


def read_daily(values: Values, runs: Sequence[Run], options: ReadingOptions) -> None:
    table = values.table
    day_column = next((name for name in _DAY_HEADERS if name in table.headers), None)
    if day_column is None:
        raise InputError(
            f"{table.name} has a column for each half hour but no date. Map one with --column date=HEADER."
        )
    flags = [run for run in runs if _holds_flags(values, run)]
    readings = [run for run in runs if run not in flags]
    channels = [measure_of(f"{run.label} {table.unit_below(run.columns[0])}").channel for run in readings]
    if not readings or len(set(channels)) < len(channels) or len(flags) not in (0, 1, len(readings)):
        starts = " and ".join(quoted(table.typed(run.columns[0])) for run in runs)
        raise InputError(
            f"{table.name} has runs of half-hour columns from {starts}, and their headers do not say what each "
            "measures. Keep one run, or put AI, AE, RI or RE in their headers."
        )
    taken = {day_column, "mpan", "msid", *(column for run in runs for column in (*run.columns, *run.repeated))}
    beside = [column for column in (*table.headers, *table.unmatched) if column not in taken]
    values.into.describe(table.name, "Layout", "a row for each day")
    values.into.row_per_channel |= len(readings) > 1
    for number, (run, channel) in enumerate(zip(readings, channels, strict=True)):
        stated = channel if channel in CHANNELS else options.channel
        filer = ChannelRows(table.name, values.into, options.channel or stated if len(readings) == 1 else stated)
        columns = [*run.columns, *run.repeated]
        for column in columns:
            table.was_used(table.typed(column))
        span = f"{quoted(table.typed(columns[0]))} to {quoted(table.typed(run.columns[-1]))}"
        values.into.describe(table.name, "Columns", f"{span} are the half hours")
        meaning = Meaning(values, options, columns, beside, half_hours=True)
        in_utc: Zone | None = "utc" if day_column.endswith("_utc") else None
        clock = options.clock or in_utc or DAY_COLUMNS.get(day_column) or _clock(values, columns, day_column)
        values.into.describe(table.name, "Clock", f"days from midnight, {times.CLOCKS[clock]}")
        flagged_by = dict(zip(run.columns, flags[number % len(flags)].columns, strict=False)) if flags else None
        for batch in table.batches(unmatched=True):
            batch = meaning.read(values.with_mpans(batch), flagged_by)
            _file_days(values, batch.with_columns(day=values.days(batch, day_column)), run, clock, filer, meaning)
        meaning.check_footers()


def _holds_flags(values: Values, run: Run) -> bool:
    sample = [text for column in run.columns for text in values.table.sample(column)[:5]]
    if any(character.isdigit() for text in sample for character in text):
        return bool(FLAG_HEADER.search(run.label)) and all(text.strip() in ("0", "1") for text in sample)
    return bool(FLAG_HEADER.search(run.label)) or any(quality_of(text) != "unknown" for text in sample)


def _file_days(
    values: Values, batch: pl.DataFrame, run: Run, clock: Zone, filer: ChannelRows, meaning: Meaning
) -> None:
    day, kept = pl.col("day"), [ROW, "mpan", "day", *["channel"] * meaning.names_channels]
    batch = values.set_aside(batch, day.is_null(), pl.lit("the date is blank"))
    if run.repeated:
        filled = pl.any_horizontal(pl.col(run.repeated).fill_null(0) != 0)
        long = times.periods_in(day, clock) == 50
        why = pl.format("{} has no hour that comes twice, and the row has readings for one", day)
        batch = values.set_aside(batch, filled & ~long, why)
        again = _exploded(batch.filter(long).select(*kept, kwh=pl.concat_list(run.repeated)))
        if again.height:
            headers = " and ".join(quoted(values.table.typed(each)) for each in run.repeated)
            values.into.note(f"{values.table.name}: {headers} were read as the second 01:00 to 02:00 of the long day.")
            start = times.day_start(day, clock) + (pl.col("position") + _REPEATED_FROM) * HALF_HOUR_US
            filer.add(again.with_columns(start=start))
    values.into.add_estimates(batch.select("mpan", ESTIMATED, day.alias("from"), to=day), pl.col(ESTIMATED))
    place = _by_wall_clock if run.timed and clock == "local" else _by_position
    filer.add(place(values, batch.select(*kept, kwh=pl.concat_list(run.columns)), clock))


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
