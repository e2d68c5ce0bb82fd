"""Tells the forms of consumption apart."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import polars as pl

from allocator.consumption.columns import IDENTIFIERS
from allocator.consumption.forms.d0036 import flow_kind, read_d0036
from allocator.consumption.forms.daily import read_daily
from allocator.consumption.forms.df2 import read_df2
from allocator.consumption.forms.long import DAY_COLUMNS, STAMP_COLUMNS, LongReader
from allocator.consumption.forms.runs import find_runs
from allocator.consumption.forms.totals import read_totals
from allocator.consumption.forms.typed import read_typed
from allocator.consumption.measures import measure_of
from allocator.consumption.model import TOTALS, Consumption, ReadingOptions
from allocator.consumption.registers import movements, refuse_registers
from allocator.consumption.table import MeterTable, is_mpan, open_meter_table
from allocator.consumption.values import Values, identifier
from allocator.core import cells
from allocator.core.errors import InputError
from allocator.files.options import ReadOptions, options_for, own_options
from allocator.files.sources import SourceFile
from allocator.files.tables import grids
from allocator.files.tables.headers import squash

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


def as_told(source: Source, options: ReadingOptions, file: ReadOptions) -> tuple[ReadingOptions, ReadOptions]:
    """A job's options, under whatever was said of this file alone."""
    if own := own_options(file, source):
        options, file = replace(options, **own.metering), options_for(file, source)
    if file.of_meter_file and isinstance(source, Path):
        file, metering, *_ = file.of_meter_file(source)
        options = replace(options, **metering.said)
    return options, file


def read_into(source: Source, options: ReadingOptions, file: ReadOptions, into: Consumption) -> None:
    options, file = as_told(source, options, file)
    moved: list[pl.DataFrame] = []
    into.watch = None if options.rising else lambda batch: moved.append(movements(batch))
    refuse_registers(_read(source, options, file, into), moved)
    into.watch = None


def _read(source: Source, options: ReadingOptions, file: ReadOptions, into: Consumption) -> str:
    """Returns the name by which messages call it."""
    if isinstance(source, pl.DataFrame):
        if read_typed(source.lazy(), "The consumption frame", file, options, into):
            return "The consumption frame"
    else:
        found = SourceFile(source)
        # A pipe has been copied to a file, which lasts only as long as `found`.
        lasting = found.path == source
        source = found.path
        if flow := found.kind == "text" and flow_kind(source):
            if flow == "DF2":
                read_df2(source, found.name, file.encoding, into)
            else:
                read_d0036(source, found.name, options, file.encoding, into)
            return found.name
        scan = pl.scan_parquet(source.resolve(), glob=False) if found.kind == "parquet" and lasting else None
        if scan is not None and read_typed(scan, found.name, file, options, into):
            return found.name
    table = open_meter_table(source, file)
    _read_table(table, options, file, into)
    for warning in table.warnings:
        into.note(warning)
    return table.name


def _read_table(table: MeterTable, options: ReadingOptions, file: ReadOptions, into: Consumption) -> None:
    runs = find_runs(table.name, {column: table.typed(column) for column in table.unmatched})
    values = Values(table, file, into, _lone_mpan(table, options, into))
    if not runs:
        _adopt_readings(table)
        _adopt_times(table)
    headers = set(table.headers)
    for name, header in table.headers.items():
        if not runs or name in (*IDENTIFIERS, *DAY_COLUMNS):
            into.describe(table.name, "Columns", f"{cells.quoted(header)} is {name}")
    if runs:
        read_daily(values, runs, options)
    elif ("period" in headers and headers & set(DAY_COLUMNS)) or _has_stamps(table):
        LongReader(values, options).read()
    elif headers & {"band", "month", "start", "end", *(f"{band}_kwh" for band in TOTALS)} and "period" not in headers:
        read_totals(values, options)
    else:
        raise InputError(
            f"{table.name} does not say when its readings were taken. It needs start_utc, or settlement_date and "
            "period, or a date and a column for each half hour; or, for totals, a band column. Its headers are "
            f"{grids.listed([*table.headers.values(), *table.unmatched])}. Map one with --column start=HEADER."
        )


def _lone_mpan(table: MeterTable, options: ReadingOptions, into: Consumption) -> str | None:
    """The MPAN of a download for one meter. None if a column gives each row's."""
    if table.names_mpans:
        return None
    holding = [column for column in table.unmatched if any(map(is_mpan, table.sample(column)[:5]))]
    if len(holding) == 1 and table.adopt("mpan", holding[0]):
        into.note(f"{table.name}: the column {cells.quoted(holding[0])} was read as the MPAN.")
        return None
    if holding and "mpan" not in table.left_out:
        advice = f'Choose one, as with --column "mpan={holding[0]}".'
        raise InputError(f"{table.name} has MPANs under each of {grids.listed(holding)}. {advice}")
    figures = (found for title in table.titles for found in re.findall(r"(?<!\d)\d(?: ?\d){12}(?:\d{8})?(?!\d)", title))
    titled = {identifier(text) for text in figures if is_mpan(text)}
    if options.mpan:
        try:
            mpan = identifier(options.mpan)
        except ValueError as reason:
            raise InputError(f"--meter: {cells.complaint(options.mpan, reason)}") from None
        if titled and mpan not in titled:
            raise InputError(f"{table.name} has {min(titled)} in its title, but --meter gives {mpan}.")
        return mpan
    if len(titled) == 1:
        into.note(f"{table.name} was read as being for {min(titled)}, which its title names.")
        return min(titled)
    headers = grids.listed([*table.headers.values(), *table.unmatched])
    raise InputError(
        f"{table.name} has no mpan column. Its headers are {headers}. "
        "If it is for one meter, say which with --meter MPAN. Otherwise map a column with --column mpan=HEADER."
    )


def _adopt_readings(table: MeterTable) -> None:
    """Columns of figures whose headers say in plain words what they measure, such as Active Energy (Wh)."""
    for column in list(table.unmatched):
        said, header = measure_of(column), squash(column)
        if not any(re.fullmatch(r"\s*-?[\d.,]+\s*", text) for text in table.sample(column)[:20]):
            continue
        band = re.fullmatch(rf"({'|'.join(TOTALS)})(?:units)?[kmg]?wh", header)
        if band and said.scale:
            table.adopt(f"{band[1]}_kwh", column)
        elif (said.plain and said.firm and not said.other) or header == "units":
            has_energy = table.headers.keys() & {"kwh", "import_kwh"}
            # Beside the energy, a column of power only repeats it.
            if not (has_energy and (said.channel == "kwh" or (said.scale and said.scale.of_power))):
                table.adopt(said.channel, column)


def _adopt_times(table: MeterTable) -> None:
    """Times of day under a header such as Period, Hour or Date."""
    if table.headers.keys() & STAMP_COLUMNS.keys():
        return
    for name in ("period", *DAY_COLUMNS):
        if name in table.headers and any(re.search(r"\d:30", text) for text in table.sample(name)):
            table.adopt("timestamp_utc" if name == "date_utc" else "timestamp", table.release(name))
            return
    parts = {squash(column): column for column in table.unmatched}
    if "hour" in parts and parts.keys() & {"minute", "minutes"}:
        table.adopt("timestamp", parts["hour"])


def _has_stamps(table: MeterTable) -> bool:
    """From and To may head the times of half hours or the dates of totals."""
    stamps = [name for name in STAMP_COLUMNS if name in table.headers]
    if not stamps or set(stamps) - {"start", "end"} or set(table.headers) & set(DAY_COLUMNS):
        return bool(stamps)
    if set(table.headers) & {"band", *(f"{band}_kwh" for band in TOTALS)}:
        return False
    first = next(table.batches(), None)
    return len(stamps) == 1 or (first is not None and bool(first["start"].str.contains(_HALF_PAST).any()))
