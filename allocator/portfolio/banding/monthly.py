"""Files of consumption, in any form that we read, and monthly tables of capacities, as one figure a month."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import polars as pl

from allocator.consumption.files import read_consumption
from allocator.consumption.model import UK_ZONE, Consumption
from allocator.consumption.values import identifier
from allocator.core import cells
from allocator.core.days import parse_month
from allocator.core.errors import InputError
from allocator.core.facts.allocation import Input
from allocator.core.words import counted
from allocator.engine.vocabulary import Fact
from allocator.files.options import ReadOptions, options_for
from allocator.files.tables.grids import ROW
from allocator.files.tables.kinds import InputColumn, TableKind
from allocator.files.tables.table import Table
from allocator.portfolio import fields

_CAPACITIES = pl.Schema({"key": pl.UInt64(), "since": pl.Date(), "kva": pl.Float64()})
# `covered` is the share of the month that the readings are for.
_KWH = pl.Schema({"key": pl.UInt64(), "since": pl.Date(), "kwh": pl.Float64(), "covered": pl.Float64()})
_KEY = pl.col("mpan").cast(pl.String).cast(pl.UInt64).alias("key")
_MONTH = ("key", "since")
_KEY_AND_MONTH = pl.col("key") * 100_000 + pl.col("since").to_physical().cast(pl.UInt64, strict=False)
# One bill often ends on the day that the next begins.
_ONE_SHARED_DAY = 29 / 28


class Monthly(NamedTuple):
    """`since` is the first day of the month."""

    capacities: pl.DataFrame
    kwh: pl.DataFrame
    warnings: list[str]
    # The files of consumption as they were read, since a pipe can be read only once.
    readings: Consumption


def read_monthly(options: ReadOptions, facts: Mapping[str, Fact], keys: pl.Series) -> Monthly:
    """For the MPANs with these keys."""
    # The sheet and the joined files are the portfolio's.
    paths, options = options.consumption, replace(options, sheet=options.other_sheet, join=())
    tables = {path: _capacity_table(path, options, facts) for path in paths}
    read = read_consumption([path for path in paths if tables[path] is None], None, options)
    warnings: list[str] = []
    own = [(table, options_for(options, path)) for path, table in tables.items() if table]
    given = [frame for table, said in own for frame in _capacities(table, said, warnings)]
    capacities = pl.concat([pl.DataFrame(schema=_CAPACITIES), *given]).unique()
    if (twice := capacities.select(pl.struct(_MONTH).is_duplicated()).to_series()).any():
        key, month = capacities.filter(twice).sort(_MONTH).row(0)[:2]
        raise InputError(f"{key} has two capacities for {month:%B %Y}. Keep the one in force on its first day.")
    totals, half_hours = _of_totals(read.totals, warnings), _of_half_hours(read, keys, warnings)
    # Half hours and totals may be for the same month, and then the fuller counts.
    kwh = pl.concat([half_hours, totals])
    if half_hours.height and totals.height:
        kwh = kwh.sort("covered", descending=True, maintain_order=True).unique(_MONTH, keep="first")
    named = pl.concat([capacities["key"], kwh["key"]]).unique()
    if strangers := (~named.is_in(keys.implode())).sum():
        warnings.append(f"--consumption has figures for {counted(int(strangers), 'MPAN')} not among the imports.")
    if paths and strangers == len(named):
        warnings.append("--consumption gives no dated figure for any import in the portfolio, so no band rests on it.")
    if read.unread_rows:
        first = read.unread["message"][0]
        warnings.append(f"--consumption: {counted(read.unread_rows, 'row')} could not be read. The first: {first}")
    return Monthly(capacities, kwh, [*read.notes, *warnings], read)


def _capacity_table(path: Path, options: ReadOptions, facts: Mapping[str, Fact]) -> Table | None:
    """None for a file of any other kind."""
    columns = {name: InputColumn(facts[name].headers) for name in (*fields.IDENTIFIERS, Input.MIC_KVA)}
    columns[Input.MIC_KVA] = InputColumn([*facts[Input.MIC_KVA].headers, "kVA", "capacity"])
    others = {"month": InputColumn(["billing month"]), "kwh": InputColumn(["consumption", "import_kwh", "units"])}
    kind = TableKind("A table of capacities", columns | others, fields.IDENTIFIERS, other_units=True)
    # A pipe can be read only once, and the reader of consumption says what is wrong with a file.
    if not path.is_file():
        return None
    try:
        table = kind.open(path, options)
    except InputError:
        return None
    return table if {"month", Input.MIC_KVA} <= table.headers.keys() and "kwh" not in table.headers else None


def _capacities(table: Table, options: ReadOptions, warnings: list[str]) -> Iterator[pl.DataFrame]:
    """A cell that cannot be read stops the job, since a mean without it would be wrong."""
    power = table.powers.get(Input.MIC_KVA, 0)

    def read(batch: pl.DataFrame, name: str, parse: Callable[[str], object], dtype: type[pl.DataType]) -> pl.Series:
        texts, values = batch[name].fill_null(""), {}
        for typed in texts.unique(maintain_order=True):
            try:
                if (text := cells.clean(typed)) is None and name != Input.MIC_KVA:
                    raise ValueError("is blank")
                values[typed] = text and parse(text)
            except ValueError as reason:
                raise table.unreadable(batch.filter(texts == typed)[ROW][0], name, typed, reason) from None
        return texts.replace_strict(values, return_dtype=dtype)

    for batch in table.batches():
        batch = batch.with_columns(mpan=pl.coalesce(name for name in fields.IDENTIFIERS if name in batch.columns))
        yield pl.select(
            key=read(batch, Input.MPAN, lambda text: int(identifier(text)), pl.UInt64),
            since=read(batch, "month", lambda text: parse_month(text, options.dates), pl.Date),
            kva=read(
                batch, Input.MIC_KVA, lambda text: cells.number(text, "kVA", options.decimal, power=power), pl.Float64
            ),
        ).drop_nulls()
    warnings += table.warnings


def _of_totals(totals: pl.DataFrame, warnings: list[str]) -> pl.DataFrame:
    """A total for other days than a calendar month is spread evenly over them."""
    first, last, since, kwh = map(pl.col, ("from", "to", "since", "kwh"))
    totals = totals.filter(pl.col("export").ne_missing(True))
    usable = totals.filter(first.is_not_null(), kwh.is_finite(), kwh >= 0)
    if left_out := totals.height - usable.height:
        warnings.append(f"Banding leaves out {counted(left_out, 'total')} with no dates or no usable kWh.")
    parts = usable.select(_KEY, "from", "to", pl.col("band").cast(pl.Categorical), "kwh", since=first.dt.month_start())
    whole = parts.select(((first == since) & (last == since.dt.month_end())).all()).item()
    if whole and parts.select(_KEY_AND_MONTH.n_unique()).item() == parts.height:
        return parts.select("key", "since", "kwh", covered=pl.lit(1.0))
    parts = parts.unique().with_columns(since=pl.date_ranges(since, last, "1mo")).explode("since")
    days = (pl.min_horizontal(last, since.dt.month_end()) - pl.max_horizontal(first, since)).dt.total_days() + 1
    share = days / ((last - first).dt.total_days() + 1)
    bands = parts.group_by(*_MONTH, "band").agg(kwh=(kwh * share).sum(), days=days.sum())
    # Beside the bands' own figures, a total is their sum.
    is_total = pl.col("band") == "total"
    bands = bands.filter(is_total | ~is_total.any().over(_MONTH))
    months = bands.group_by(_MONTH).agg(kwh.sum(), pl.col("days").max())
    months = months.select(*_MONTH, "kwh", covered=pl.col("days") / since.dt.month_end().dt.day())
    if overlapping := months.filter(pl.col("covered") > _ONE_SHARED_DAY).height:
        warnings.append(f"Banding leaves out {counted(overlapping, 'month')} for which an MPAN's totals overlap.")
    return months.filter(pl.col("covered") <= _ONE_SHARED_DAY)


def _of_half_hours(read: Consumption, keys: pl.Series, warnings: list[str]) -> pl.DataFrame:
    if not read.has_half_hours:
        return pl.DataFrame(schema=_KWH)
    mpans = pl.Enum(keys.unique().cast(pl.String).str.zfill(4))
    kwh, since = pl.col("import_kwh"), pl.col("since")
    usable = (pl.col("mpan").is_not_null(), kwh.is_finite(), kwh >= 0)
    held = [batch.filter(usable).select("mpan", "start", kwh) for batch in read.half_hours(mpans)]
    if not held:
        return pl.DataFrame(schema=_KWH)
    each = pl.concat(held).group_by("mpan", "start").agg(kwh.min(), agreed=kwh.min() == kwh.max())
    if disputed := each.height - int(each["agreed"].sum()):
        warnings.append(f"Banding leaves out {counted(disputed, 'half hour')} with two different readings.")
    local = pl.col("start").cast(pl.Datetime("us", "UTC")).dt.convert_time_zone(UK_ZONE)
    months = each.filter("agreed").group_by("mpan", since=local.dt.date().dt.month_start())
    start, stop = (
        day.cast(pl.Datetime("us")).dt.replace_time_zone(UK_ZONE) for day in (since, since.dt.offset_by("1mo"))
    )
    covered = pl.col("readings") * 30 / (stop - start).dt.total_minutes()
    return months.agg(kwh=kwh.sum(), readings=pl.len()).select(_KEY, "since", "kwh", covered=covered)
