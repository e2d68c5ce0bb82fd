"""The short way for Parquet and frames whose times and readings already have types: nothing becomes text."""

import polars as pl

from allocator.consumption.columns import COLUMNS
from allocator.consumption.forms.long import STAMP_COLUMNS
from allocator.consumption.meaning import role_of
from allocator.consumption.measures import Scale, measure_of
from allocator.consumption.model import CHANNELS, HALF_HOUR_US, Consumption, ReadingOptions
from allocator.consumption.registers import LONG_RUN, movements, refuse_registers
from allocator.consumption.values import identifier
from allocator.core.errors import InputError
from allocator.files.options import ReadOptions
from allocator.files.tables.headers import Matcher
from allocator.files.tables.mapping import for_file, note_found

# Registers are looked for in this many rows at the top.
_ROWS_WATCHED = 50_000
_ROWS_WORTH_A_RUN = 96


def read_typed(rows: pl.LazyFrame, name: str, file: ReadOptions, options: ReadingOptions, into: Consumption) -> bool:
    """False if anything is out of the ordinary, which the reader of text then deals with or explains."""
    try:
        schema = rows.collect_schema()
        matched = Matcher(COLUMNS, for_file(file.columns, name)).match(schema.names(), name)
        at = matched.positions
        types = {column: schema.dtypes()[position] for column, position in at.items()}
        stamp = next((column for column in STAMP_COLUMNS if column in at), None)
        channels = [channel for channel in CHANNELS if channel in at]
        if not (stamp and channels and "mpan" in at) or {"channel", "kwh", "band", "msid"} & set(at):
            return False
        start = _start(pl.nth(at[stamp]), types[stamp], stamp, options)
        if (
            start is None
            or options.unit
            or any(measure_of(schema.names()[at[each]]).scale not in (None, Scale()) for each in channels)
            or any(not column.endswith(f"_{unit.lower()}") for column, unit in matched.units.items())
            or not all(types[channel].is_numeric() or types[channel] == pl.Null for channel in channels)
            or not (types["mpan"].is_integer() or types["mpan"] in (pl.String, pl.Categorical, pl.Enum))
        ):
            return False
        others = [header for position, header in enumerate(schema.names()) if position not in at.values()]
        if any(_may_matter(rows, header, schema[header]) for header in others):
            return False
        mpan = pl.nth(at["mpan"])
        # Asked in one query, these two would hold a whole column in memory.
        spellings = _counted(rows, mpan)
        blanks = rows.select(pl.nth(at[stamp])).filter(pl.first().is_null()).head(1).collect(engine="streaming").height
        cores = {text: identifier(text) for text in spellings["mpan"]}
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
    half_hours = rows.select(mpan=mpan, start=start, **unmeasured | readings)
    if not options.rising:
        try:
            top = half_hours.head(_ROWS_WATCHED).collect()
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException):
            raise InputError(f"{name} is damaged or incomplete.") from None
        refuse_registers(name, [movements(top)], *[LONG_RUN] * (top.height == _ROWS_WATCHED))
    note_found(file.columns, name, COLUMNS, schema.names())
    into.describe(name, "Layout", "a row for each half hour, with typed times")
    into.describe(name, "Columns", ", ".join(f"'{schema.names()[place]}' is {each}" for each, place in at.items()))
    into.describe(name, "Not used", ", ".join(others))
    into.add_scan(name, half_hours, ((cores[text], count) for text, count in spellings.iter_rows()))
    return True


def _counted(rows: pl.LazyFrame, mpan: pl.Expr) -> pl.DataFrame:
    """Each spelling with its rows. Counting runs is several times quicker where the file is in order of MPAN."""
    top = rows.select(mpan.alias("mpan")).head(_ROWS_WATCHED).collect()["mpan"]
    if len(top.rle()) * _ROWS_WORTH_A_RUN > len(top):
        counts = rows.group_by(mpan.alias("mpan")).len()
    else:
        coded = mpan.cast(pl.Categorical(pl.Categories.random())) if top.dtype == pl.String else mpan
        runs = rows.select(run=coded.rle())
        counts = runs.unnest("run").group_by(mpan="value").agg(pl.sum("len"))
    return counts.collect(engine="streaming").cast({"mpan": pl.String})


def _may_matter(rows: pl.LazyFrame, header: str, dtype: pl.DataType) -> bool:
    """Whether a further column may hold readings, or say what they are."""
    if measure_of(header).firm:
        return True
    if dtype in (pl.String, pl.Categorical, pl.Enum):
        values = rows.select(pl.selectors.by_name(header).drop_nulls().unique().head(200).cast(pl.String))
        return role_of(header, values.collect(engine="streaming").to_series().to_list()) is not None
    return role_of(header, ["2"]) is not None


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
