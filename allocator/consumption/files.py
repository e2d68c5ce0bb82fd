"""Tells the forms of consumption apart."""

from collections.abc import Sequence
from pathlib import Path

import polars as pl

from allocator.consumption.columns import CONSUMPTION
from allocator.consumption.forms.d0036 import is_flow, read_d0036
from allocator.consumption.forms.daily import day_columns, read_daily
from allocator.consumption.forms.long import DAY_COLUMNS, STAMP_COLUMNS, LongReader
from allocator.consumption.forms.totals import read_totals
from allocator.consumption.forms.typed import read_typed
from allocator.consumption.model import TOTALS, Consumption, ReadingOptions
from allocator.consumption.values import Values
from allocator.core.errors import InputError
from allocator.files.options import ReadOptions
from allocator.files.sources import SourceFile
from allocator.files.tables import grids
from allocator.files.tables.table import Table

Source = Path | pl.DataFrame
_HALF_PAST = r"\d:30|^\d{5}[.,]\d*[1-9]|^\d{10,}"


def read_consumption(
    sources: Source | Sequence[Source], options: ReadingOptions | None = None, file: ReadOptions | None = None
) -> Consumption:
    """Read one or more files or frames. A file that is ambiguous as a whole raises InputError here, not later."""
    consumption = Consumption()
    for source in [sources] if isinstance(sources, Path | pl.DataFrame) else sources:
        read_into(source, options or ReadingOptions(), file or ReadOptions(), consumption)
    return consumption


def read_into(source: Source, options: ReadingOptions, file: ReadOptions, into: Consumption) -> None:
    if isinstance(source, pl.DataFrame):
        if read_typed(source.lazy(), "The consumption frame", file, options, into):
            return
    else:
        found = SourceFile(source)
        # A pipe has been copied to a file, which lasts only as long as `found`.
        lasting = found.path == source
        source = found.path
        if found.kind == "text" and is_flow(source):
            read_d0036(source, found.name, options.clock, file.encoding, into)
            return
        scan = pl.scan_parquet(source.resolve(), glob=False) if found.kind == "parquet" and lasting else None
        if scan is not None and read_typed(scan, found.name, file, options, into):
            return
    table = CONSUMPTION.open(source, file)
    values, headers = Values(table, file, into), set(table.headers)
    if columns := day_columns(table.name, table.unmatched):
        read_daily(values, columns, options)
    elif ("period" in headers and headers & set(DAY_COLUMNS)) or _has_stamps(table):
        LongReader(values, options).read()
    elif headers & {"band", "month", "start", "end", *(f"{band}_kwh" for band in TOTALS)} and "period" not in headers:
        read_totals(values)
    else:
        raise InputError(
            f"{table.name} does not say when its readings were taken. It needs start_utc, or settlement_date and "
            "period, or a date and a column for each half hour; or, for totals, a band column. Its headers are "
            f"{grids.listed([*table.headers.values(), *table.unmatched])}. Map one with --column start_utc=HEADER."
        )
    for warning in table.warnings:
        into.note(warning)


def _has_stamps(table: Table) -> bool:
    """From and To may head the times of half hours or the dates of totals."""
    stamps = [name for name in STAMP_COLUMNS if name in table.headers]
    if not stamps or set(stamps) - {"start", "end"} or set(table.headers) & set(DAY_COLUMNS):
        return bool(stamps)
    if set(table.headers) & {"band", *(f"{band}_kwh" for band in TOTALS)}:
        return False
    first = next(table.batches(), None)
    return len(stamps) == 1 or (first is not None and bool(first["start"].str.contains(_HALF_PAST).any()))
