"""kWh by time band or register, for MPANs that have no half hours."""

import polars as pl

from allocator.consumption import other_energy
from allocator.consumption.columns import BAND_WORDS
from allocator.consumption.forms.long import DAY_COLUMNS
from allocator.consumption.meaning import ESTIMATED, Meaning
from allocator.consumption.measures import measure_of
from allocator.consumption.model import TOTALS, ReadingOptions, differs
from allocator.consumption.values import Values
from allocator.core.days import parse_month
from allocator.core.errors import InputError
from allocator.files.tables.grids import ROW

_TOTAL = "total_kwh"
_DIRECTED = {"kwh": None, "import_kwh": False, "export_kwh": True}


def read_totals(values: Values, options: ReadingOptions) -> None:
    table = values.table
    wide = [f"{band}_kwh" for band in TOTALS if f"{band}_kwh" in table.headers]
    day_units = "day" in table.headers and wide[:1] == ["unit_2_kwh"]
    wide += ["unit_1_kwh"] * day_units
    parts = [name for name in wide if name != _TOTAL]
    if parts and _TOTAL in wide and not other_energy.may_be_energy(table.headers[_TOTAL]):
        wide = parts
    columns = wide or [name for name in _DIRECTED if name in table.headers]
    if not columns:
        raise InputError(f"{table.name} has no kwh column. Rename one, or map it with --column kwh=HEADER.")
    if day_units:
        table.adopt("unit_1_kwh", table.release("day"))
    if measure_of(f"{table.headers[columns[0]]} {table.unit_below(columns[0])}").reactive:
        raise InputError(f"{table.name} has totals of reactive energy, which can be billed only by the half hour.")
    beside = [*(name for name in ("channel",) if name in table.headers), *table.unmatched]
    meaning = Meaning(values, options, columns, beside, half_hours=False)
    values.into.describe(table.name, "Layout", "totals")
    others = [column for column in table.unmatched if wide and other_energy.names_energy(table.typed(column))]
    for batch in table.batches(unmatched=True):
        batch = _dated(values, meaning.read(values.with_mpans(batch)))
        if meaning.names_channels and (reactive := batch["channel"].str.ends_with("kvarh")).any():
            values.into.note(f"{table.name}: its totals of reactive energy were left out. That needs half hours.")
            batch = batch.filter(~reactive)
        values.into.add_estimates(batch.select("mpan", "from", "to", ESTIMATED), pl.col(ESTIMATED))
        if not wide and "band" in batch.columns:
            batch = values.with_words(batch, "band", BAND_WORDS)
            if batch.select(pl.all_horizontal(pl.col(columns).is_null()).any()).item():
                values.into.note(f"{table.name}: some rows name a band and give no kWh. Nothing is billed for them.")
        for column in others:
            # A row's own total shows whether its bands lack anything.
            lacks_total = pl.lit(bool(parts)) & (pl.col(_TOTAL).is_null() if _TOTAL in wide else True)
            _note_other_energy(values, batch, column, lacks_total)
        if parts and _TOTAL in wide:
            # A total that only repeats the sum of its bands is left out.
            total, alone = pl.col(_TOTAL), pl.all_horizontal(pl.col(parts).is_null())
            contrary = total.is_finite() & differs(total, pl.sum_horizontal(parts))
            batch = batch.with_columns(pl.when(alone | contrary).then(total))
        for column in columns:
            band = pl.lit(column.removesuffix("_kwh")) if wide else "band" if "band" in batch else pl.lit("total")
            export = pl.lit(_DIRECTED.get(column), pl.Boolean)
            if meaning.names_channels:
                export = pl.when(pl.col("channel") != "kwh").then(pl.col("channel") == "export_kwh").otherwise(export)
            totals = batch.with_columns(band=band, kwh=column, export=export).drop_nulls("kwh")
            values.into.add_totals(table.name, totals)
    meaning.check_footers()


def _note_other_energy(values: Values, batch: pl.DataFrame, column: str, lacks_total: pl.Expr) -> None:
    table = values.table
    if batch.select(other_energy.has_figure(column).any()).item():
        table.was_used(header := table.typed(column))
        values.into.note(other_energy.advice(table.name, header, table.headers))
        if other_energy.may_be_a_band(header):
            lost = other_energy.has_figure(column) & lacks_total
            values.note_unread(batch, lost, pl.lit(other_energy.unbilled(header)))


def _dated(values: Values, batch: pl.DataFrame) -> pl.DataFrame:
    table = values.table
    first, last = pl.col("from"), pl.col("to")
    day = next((name for name in DAY_COLUMNS if name in batch.columns), None)
    if "start" in batch.columns and "end" in batch.columns:
        batch = batch.with_columns(values.days(batch, "start").alias("from"), to=values.days(batch, "end"))
    elif "start" in batch.columns or "end" in batch.columns:
        raise InputError(f"{table.name}: totals need both a from and a to date, or a month.")
    elif "month" in batch.columns:
        months = values.parsed(batch, "month", lambda text: parse_month(text, values.options.dates), pl.Date)
        batch = batch.with_columns(months.alias("from"), to=months.dt.month_end())
    elif day:
        batch = batch.with_columns(values.days(batch, day).alias("from")).with_columns(to=first)
    else:
        values.into.note(f"{table.name} has no dates, so its totals were taken to be for the whole period billed.")
        return batch.with_columns(pl.lit(None, pl.Date).alias(name) for name in ("from", "to"))
    batch = values.set_aside(batch, first.is_null() | last.is_null(), pl.lit("a date is blank"))
    return values.set_aside(batch, first > last, pl.format("{} is after {}", first, last)).sort(ROW)
