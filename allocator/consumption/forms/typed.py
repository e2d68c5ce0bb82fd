"""The short way for Parquet and frames whose times and readings already have types: nothing becomes text."""

import polars as pl

from allocator.consumption.columns import COLUMNS
from allocator.consumption.forms.long import STAMP_COLUMNS
from allocator.consumption.model import CHANNELS, HALF_HOUR_US, Consumption, ReadingOptions
from allocator.consumption.values import identifier
from allocator.core.errors import InputError
from allocator.files.options import ReadOptions
from allocator.files.tables.headers import Matcher


def read_typed(rows: pl.LazyFrame, name: str, file: ReadOptions, options: ReadingOptions, into: Consumption) -> bool:
    """False if anything is out of the ordinary, which the reader of text then deals with or explains."""
    try:
        schema = rows.collect_schema()
        matched = Matcher(COLUMNS, file.columns).match(schema.names(), name)
        at = matched.positions
        types = {column: schema.dtypes()[position] for column, position in at.items()}
        stamp = next((column for column in STAMP_COLUMNS if column in at), None)
        channels = [channel for channel in CHANNELS if channel in at]
        if not (stamp and channels and "mpan" in at) or {"channel", "kwh", "band", "msid"} & set(at):
            return False
        start = _start(pl.nth(at[stamp]), types[stamp], stamp, options)
        if (
            start is None
            or any(not column.endswith(f"_{unit.lower()}") for column, unit in matched.units.items())
            or not all(types[channel].is_numeric() or types[channel] == pl.Null for channel in channels)
            or not (types["mpan"].is_integer() or types["mpan"] in (pl.String, pl.Categorical, pl.Enum))
        ):
            return False
        mpan = pl.nth(at["mpan"])
        # Asked in one query, these two would hold a whole column in memory.
        spellings = rows.select(mpan).unique().collect(engine="streaming").to_series().cast(pl.String)
        blanks = rows.select(pl.nth(at[stamp]).null_count()).collect(engine="streaming").item()
        cores = {text: identifier(text) for text in spellings}
    except ValueError:
        return False
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException):
        raise InputError(f"{name} is damaged or incomplete.") from None
    if blanks:
        return False

    mpan = mpan.cast(pl.String)
    readings = {channel: _reading(pl.nth(at[channel]), types[channel]) for channel in channels}
    unmeasured = dict.fromkeys(CHANNELS, pl.lit(None, pl.Float64))
    into.notes += matched.warnings
    mpan = mpan if all(text == core for text, core in cores.items()) else mpan.replace(cores)
    into.add_scan(name, rows.select(mpan=mpan, start=start, **unmeasured | readings))
    return True


def _start(column: pl.Expr, dtype: pl.DataType, name: str, options: ReadingOptions) -> pl.Expr | None:
    clock, stamp = STAMP_COLUMNS[name]
    if not isinstance(dtype, pl.Datetime) or (stamp and options.stamp and stamp != options.stamp):
        return None
    stamp = stamp or options.stamp
    if stamp is None or (dtype.time_zone is None and (options.clock or clock) != "utc"):
        return None
    return column.dt.epoch("us") - HALF_HOUR_US if stamp == "end" else column.dt.epoch("us")


def _reading(column: pl.Expr, dtype: pl.DataType) -> pl.Expr:
    # A narrow float stands for its shortest decimal: widened directly, 10.1 would become 10.100000381.
    return (column.cast(pl.String) if dtype.is_float() and dtype != pl.Float64 else column).cast(pl.Float64)
