"""How a file would be read. Nothing is decided or recorded."""

from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

import polars as pl

from allocator.api.common import first_few, open_source
from allocator.api.input_files import FileReading, InputFiles, columns_of, headers_of
from allocator.api.workspace import Workspace
from allocator.consumption.files import read_consumption
from allocator.consumption.forms.runs import find_runs
from allocator.consumption.model import CHANNELS, HALF_HOUR_US, TOTALS, UK_DAY, Consumption, ReadingOptions
from allocator.core.cells import quoted
from allocator.core.days import today
from allocator.core.errors import InputError
from allocator.core.money import gbp
from allocator.core.words import counted
from allocator.files.options import ReadOptions
from allocator.files.saved import SavedReading, save_reading, settings_of
from allocator.files.tables.grids import listed
from allocator.files.tables.headers import Matcher
from allocator.files.tables.mapping import for_file
from allocator.files.tables.table import Table, open_table
from allocator.portfolio import extracts, fields
from allocator.pricing.aggregated import AGGREGATED, read_groups
from allocator.pricing.invoices.names import IGNORE, ChargeNames
from allocator.pricing.invoices.reading import open_invoice
from allocator.pricing.model import sum_of

KINDS = ("portfolio", "consumption", "invoice", "aggregated")
_ONLY_IN_READINGS = {
    *("start_utc", "end_utc", "timestamp", "timestamp_utc", "period", "settlement_date"),
    *(f"{band}_kwh" for band in TOTALS),
}


@dataclass
class Inspection:
    file: str
    kind: str
    # Some lines under each heading, such as Columns or Gaps.
    found: dict[str, list[str]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    saved_in: Path | None = None

    def add(self, about: str, *lines: str) -> None:
        if filled := [line for line in lines if line]:
            self.found.setdefault(about, []).extend(filled)


def inspect_file(
    path: Path,
    *,
    kind: str | None = None,
    options: ReadOptions | None = None,
    mpan: str | Mapping[str, str] | None = None,
    charge_names: Mapping[str, str] | None = None,
    readings: Sequence[str] = (),
    save: str | None = None,
    workspace: Workspace | None = None,
    **metering: Any,
) -> Inspection:
    """A file that a job would refuse raises the same InputError. `save` keeps the options under that name."""
    workspace, options = workspace or Workspace(record=False), options or ReadOptions()
    if kind not in (None, *KINDS):
        raise InputError(f"A file's kind is {' or '.join(KINDS)}, not {quoted(kind or '')}.")
    if path.is_fifo():
        raise InputError(f"{path} can be read only once. Save it as a file to inspect it.")
    files = InputFiles(workspace, options, ReadingOptions(**metering), mpan, charge_names, readings)
    kind = kind or files.saved_kind or likeliest_kind(path, options, charge_names, workspace)
    reading = files.reading_of(path, kind, first=True)
    files.check_saved()
    result = inspected(path, kind, reading, workspace)
    result.warnings += files.unused_mappings()
    if save is not None:
        saved = {
            "kind": kind,
            "headers": headers_of(path, kind, reading.options, workspace),
            "columns": for_file(reading.options.columns, path.name),
            "settings": settings_of(reading.options),
            "metering": {name: value for name, value in reading.metering.said.items() if name != "mpan"},
            "charges": reading.charges,
        }
        result.saved_in = save_reading(workspace.home, save, SavedReading.model_validate(saved))
    return result


def inspected(path: Path, kind: str, reading: FileReading, workspace: Workspace) -> Inspection:
    result = Inspection(path.name, kind)
    if kind == "consumption":
        _consumption(read_consumption(path, reading.metering, reading.options), result)
    elif kind == "invoice":
        _invoice(path, reading, result)
    elif kind == "aggregated":
        _aggregated(path, reading.options, result)
    else:
        _portfolio(path, reading.options, workspace, result)
    return result


def likeliest_kind(path: Path, options: ReadOptions, charges: Mapping[str, str] | None, workspace: Workspace) -> str:
    headers = {}
    for kind in KINDS:
        with suppress(InputError):
            headers[kind] = headers_of(path, kind, options, workspace)
    if len(headers) < len(KINDS):
        return next(iter(headers), "portfolio")
    mapping = for_file(options.columns, path.name)
    named = {kind: Matcher(columns_of(kind, workspace), mapping).names_in(headers[kind]) for kind in KINDS}
    metered = headers["consumption"]
    if metered in (["D0036"], ["DF2"]) or find_runs(path.name, {str(at): each for at, each in enumerate(metered)}):
        return "consumption"
    if named["aggregated"] & {"mpan_days", "mpans"} and "mpan" not in named["consumption"]:
        return "aggregated"
    priced = set(map(ChargeNames(charges).component, headers["invoice"]))
    if named["invoice"] & {"month", "from"} and ("amount_gbp" in named["invoice"] or "fixed" in priced):
        return "invoice"
    only_here = named["consumption"] & _ONLY_IN_READINGS
    return "consumption" if only_here or len(named["consumption"]) > len(named["portfolio"]) else "portfolio"


def _consumption(read: Consumption, result: Inspection) -> None:
    for described in read.described.values():
        for about, lines in described.items():
            result.add(about, *lines)
    result.warnings += read.notes
    parts, mpans = list(read.named_half_hours()), set(read.totals["mpan"])
    days = [read.totals.select("from", "to")]
    for channel in CHANNELS if parts else ():
        start, value = pl.col("start"), pl.col(channel)
        series = pl.concat(part.select("mpan", "start", channel) for part in parts).drop_nulls(channel).group_by("mpan")
        found = series.agg(
            UK_DAY.min().alias("from"),
            to=UK_DAY.max(),
            count=pl.len(),
            total=value.filter(value.is_finite()).sum(),
            unusable=(value.is_infinite() | (value < 0)).sum(),
            repeats=pl.len() - start.n_unique(),
            gaps=((start.max() - start.min()) // HALF_HOUR_US + 1 - start.n_unique()).clip(lower_bound=0),
        ).collect(engine="streaming")
        if not found.height:
            continue
        mpans.update(found["mpan"])
        days.append(found.select("from", "to"))
        count, total = int(found["count"].sum()), found["total"].sum()
        result.add("Readings", f"{channel}: {counted(count, 'half hour')}, adding up to {total:,.3f}")
        for fault, about in (("gaps", "Gaps"), ("repeats", "Repeated"), ("unusable", "Negative or unreadable")):
            faulty = found.filter(pl.col(fault) > 0).sort("mpan").select("mpan", fault)
            each = first_few([f"{mpan} ({counted(number, 'half hour')})" for mpan, number in faulty.iter_rows()])
            result.add(about, each and f"{channel}: {each}")
    if parts and "Gaps" not in result.found:
        result.add("Gaps", "none between each MPAN's first reading and its last")
    for band, count, kwh in read.totals.group_by("band", maintain_order=True).agg(pl.len(), pl.sum("kwh")).iter_rows():
        result.add("Readings", f"{band}: {counted(count, 'total')}, adding up to {kwh:,.3f} kWh")
    result.add("MPANs", f"{len(mpans):,}: {first_few(sorted(mpans))}" if mpans else "none")
    first, last = pl.concat(days).select(pl.min("from"), pl.max("to")).row(0)
    result.add("Dates", f"{first} to {last}" if first else "none given")
    if estimated := sum(int(batch["readings"].sum()) for batch in read.estimates()):
        result.add("Estimated", counted(estimated, "reading"))
    if read.unread_rows:
        result.add("Not read", counted(read.unread_rows, "row"), *read.unread["message"].head(5))


def _columns(table: Table, result: Inspection) -> None:
    result.add("Sheet", table.sheet or "")
    result.add("Columns", *(f"{quoted(header)} is {name}" for name, header in table.headers.items()))


def _invoice(path: Path, reading: FileReading, result: Inspection) -> None:
    invoice = open_invoice(path, reading.options, reading.charges)
    result.add("Layout", f"a {'column' if invoice.by_column else 'row'} for each charge")
    _columns(invoice.table, result)
    named = (f"{quoted(name)} is {ours}" for name, ours in invoice.names.items() if ours != IGNORE)
    result.add("Charges", *named)
    result.add("Not used", listed((each for each in invoice.table.unused if each not in invoice.columns_read), 30))
    mpans, months = sorted({line.mpan for line in invoice.lines}), sorted({line.month for line in invoice.lines})
    result.add("MPANs", f"{len(mpans):,}: {first_few(mpans)}" if mpans else "none")
    result.add("Months", first_few(months, 24))
    total = sum((line.amount for line in invoice.lines), sum_of(()))
    result.add("Amounts", f"{counted(len(invoice.lines), 'line')}, adding up to {gbp(total)}")
    result.warnings += invoice.table.warnings


def _aggregated(path: Path, options: ReadOptions, result: Inspection) -> None:
    groups, warnings, _ = read_groups(path, options, date.min, date.max)
    _columns(table := AGGREGATED.open(path, options), result)
    result.add("Not used", listed(table.unused, 30))
    llfcs = sorted({str(group.codes["llfc"]) for group in groups})
    result.add("LLFCs", f"{len(llfcs):,} in {counted(len(groups), 'row')}: {first_few(llfcs)}")
    first, last = min(group.first for group in groups), max(group.last for group in groups)
    result.add("Dates", "none given" if first == date.min else f"{first} to {last}")
    for band in dict.fromkeys(band for group in groups for band in group.kwh):
        result.add("Readings", f"{band}: adding up to {sum(group.kwh.get(band, 0) for group in groups):,.3f} kWh")
    result.warnings += warnings


def _portfolio(path: Path, options: ReadOptions, workspace: Workspace, result: Inspection) -> None:
    opened = open_source(path, workspace.allocator(), options)
    columns = columns_of("portfolio", workspace)
    table = open_table(
        path, columns, options, identifiers=fields.IDENTIFIERS, other_units=True, expected=extracts.is_expected
    )
    _columns(table, result)
    result.add("Units", *(f"{name} is multiplied by {10**power:,}" for name, power in table.powers.items() if power))
    result.add("Not used", listed(table.unmatched, 60))
    count, blanks, first = 0, Counter[str](), []
    for batch in opened.states(today()):
        rows = batch.rows
        count += rows.height
        blanks.update({name: rows[name].null_count() for name in opened.columns if name in rows.columns})
        first += rows["mpan"].drop_nulls().head(3).cast(pl.String).to_list()
    result.add("MPANs", f"{count:,} in force today, such as {', '.join(first[:3])}" if first else f"{count:,}")
    result.add("Blank or unreadable", *(f"{name}: {counted(rows, 'row')}" for name, rows in blanks.items() if rows))
    result.warnings += opened.warnings
