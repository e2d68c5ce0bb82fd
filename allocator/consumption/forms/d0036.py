"""The D0036 flow: a ZHV header; 101 for an MPAN and channel, 102 for a day, 103 for each half hour; a ZPT trailer."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

import polars as pl

from allocator.consumption import times
from allocator.consumption.model import HALF_HOUR_US, Consumption, ReadingOptions, Zone
from allocator.consumption.values import ChannelRows, identifier, reading
from allocator.core import cells
from allocator.core.days import parse_day
from allocator.core.errors import InputError
from allocator.files.delimited.decoding import text_blocks, wide_encoding

# UN is a quantity that the collector does not know.
_UNKNOWN = "UN"
_CHANNELS = {"AI": "import_kwh", "AE": "export_kwh", "RI": "import_kvarh", "RE": "export_kvarh"}
_PADDING = ' \t"\x00\x1a\ufeff'
_PLAIN_NUMBER = re.compile(r"[0-9]{1,12}(?:\.[0-9]*)?")
_BLOCK_BYTES = 4_000_000
_DAYS_IN_BATCH = 10_000
_DAYS = pl.Schema(
    {"line": pl.Int64(), "mpan": pl.String(), "channel": pl.String(), "day": pl.Date()}
    | {"kwh": pl.List(pl.Float64), "estimated": pl.Int64()}
)


@dataclass
class _Day:
    line: int
    # None under a 101 record whose MPAN is invalid.
    mpan: str | None
    channel: str
    day: date
    kwh: list[float | None] = field(default_factory=list)
    estimated: int = 0


def flow_kind(path: Path) -> str | None:
    """`D0036` for any of the industry's flows, or `DF2`."""
    with path.open("rb") as file:
        start = file.read(400)
    text = start.decode(wide_encoding(start) or "utf-8", "replace")
    if re.match(rf"[{_PADDING}\r\n]*#F ?2\b", text, re.IGNORECASE):
        return "DF2"
    return "D0036" if re.match(rf"[{_PADDING}\r\n]*(?:ZH[VD]\"?[|,;\t]|101\|)", text, re.IGNORECASE) else None


def read_d0036(path: Path, name: str, options: ReadingOptions, encoding: str | None, into: Consumption) -> None:
    if (clock := options.clock) is None:
        lengths = {(day.day, len(day.kwh)) for day in _Flow(path, name, encoding, Consumption()).days()}
        days = pl.DataFrame(list(lengths), schema={"day": pl.Date, "periods": pl.Int64}, orient="row")
        clock = times.clock_of_days(name, days)
    flow, filer, batch = _Flow(path, name, encoding, into), ChannelRows(name, into), []
    for day in flow.days():
        if day.channel == _UNKNOWN and options.channel:
            day.channel = options.channel
        if day.channel == _UNKNOWN:
            advice = "If they are kWh imported, give --channel import_kwh."
            into.note(f"{name}: readings whose quantity is UN (unknown) were left out. {advice}")
        elif day.mpan:
            batch.append(day)
        if len(batch) == _DAYS_IN_BATCH:
            filer.add(_half_hours(batch, name, clock, into))
            batch = []
    filer.add(_half_hours(batch, name, clock, into))
    into.describe(name, "Layout", "D0036")
    into.describe(name, "Clock", f"days from midnight, {times.CLOCKS[clock]}")


def _half_hours(batch: list[_Day], name: str, clock: Zone, into: Consumption) -> pl.DataFrame:
    days = pl.DataFrame({column: [getattr(day, column) for day in batch] for column in _DAYS}, schema=_DAYS)
    given, expected = pl.col("kwh").list.len(), times.periods_in(pl.col("day"), clock)
    # A 103 record does not name its half hour, so one too few or too many puts the whole day in doubt.
    message = pl.format(
        "{}, line {}: {} has {} readings of {}, where that day has {} half hours in {}.",
        *(pl.lit(name), "line", "day", given, "channel", expected),
        pl.lit(times.CLOCKS[clock]),
    )
    into.add_unread(days.filter(given != expected).with_columns(message=message))
    days = days.filter(given == expected).with_columns(start=times.day_start(pl.col("day"), clock))
    into.add_estimates(days.with_columns(pl.col("day").alias("from"), to="day"), pl.col("estimated"))
    rows = days.with_columns(position=pl.int_ranges(given)).explode("kwh", "position")
    return rows.with_columns(pl.col("start") + pl.col("position") * HALF_HOUR_US)


class _Flow:
    def __init__(self, path: Path, name: str, encoding: str | None, into: Consumption) -> None:
        self._path, self._name, self._encoding, self._into = path, name, encoding, into
        self._line = 0
        # Since the header: its file id, and how many records of each kind there have been.
        self._file_id, self._counts = "", Counter[str]()

    def days(self) -> Iterator[_Day]:
        opened = False
        meter: tuple[str | None, str] | None = None
        day: _Day | None = None
        for kind, *fields in self._records():
            self._counts[kind] += 1
            if kind == "103" and day:
                day.kwh.append(self._reading(fields))
                day.estimated += fields[0] != "A"
                continue
            if day:
                yield day
                day = None
            if kind in ("ZHV", "ZHD") and not opened:
                self._header(fields)
                opened = True
            elif not opened:
                raise self._fault(f"a D0036 starts with a ZHV header, not {cells.quoted(kind)}")
            elif kind == "ZPT":
                self._trailer(fields)
                opened, meter = False, None
            elif kind == "101":
                meter = self._meter(fields)
            elif kind == "102" and meter:
                day = _Day(self._line, *meter, self._day(fields))
            elif kind in ("102", "103"):
                raise self._fault(f"this {kind} record has no {int(kind) - 1} record above it")
            else:
                raise self._fault(f"a record here is 101, 102, 103 or ZPT, not {cells.quoted(kind)}")
        if opened:
            raise InputError(f"{self._name} has no ZPT trailer, so it may have been cut short. Fetch it again.")

    def _records(self) -> Iterator[list[str]]:
        separator = ""
        for block in text_blocks(self._path, self._name, self._encoding, _BLOCK_BYTES, self._into.notes):
            for line in block.decode().removesuffix("\n").split("\n"):
                self._line += 1
                if line.strip(_PADDING + "|,;"):
                    separator = separator or next((mark for mark in line if mark in "|,;\t"), "|")
                    # Padded, so that a short record lacks values rather than fields.
                    yield [cell.strip(_PADDING) for cell in (line.upper() + separator * 2).split(separator)]

    def _fault(self, problem: str) -> InputError:
        return InputError(f"{self._name}, line {self._line}: {problem}.")

    def _header(self, fields: list[str]) -> None:
        for cell in fields[:2]:
            if (found := re.fullmatch(r"(D[0-9]{4})(?:[0-9]{3})?", cell)) and found[1] != "D0036":
                raise self._fault(f"this is a {found[1]} flow, and only D0036 can be read")
        self._file_id, self._counts = fields[0], Counter()
        mark = next(filter(None, reversed(fields)), "")
        if re.fullmatch("T[A-Z][A-Z0-9]{2}", mark) or (mark != "OPER" and any(fields[10:11])):
            raise self._fault(f"the header ends {cells.quoted(mark)} and not OPER, so this is test data, not live")
        if mark != "OPER":
            self._into.note(f"{self._name}: the header does not end OPER, so it may not be live data.")

    def _trailer(self, fields: list[str]) -> None:
        file_id, lines, _, groups = (*fields, "", "")[:4]
        body = self._counts.total() - 1
        if re.fullmatch("[0-9]{1,12}", lines) and int(lines) != body:
            raise self._fault(
                f"the trailer counts {int(lines):,} lines and the file has {body:,}, so it has been cut or edited. "
                "Fetch it again"
            )
        if re.fullmatch("[0-9]{1,12}", groups) and int(groups) != self._counts["101"]:
            counts = f"{int(groups):,} groups of readings, and the file has {self._counts['101']:,}"
            self._into.note(f"{self._name}: the trailer counts {counts}.")
        if file_id and file_id != self._file_id:
            self._into.note(f"{self._name}: the trailer's file id is not the header's.")

    def _meter(self, fields: list[str]) -> tuple[str | None, str]:
        if fields[1] not in (*_CHANNELS, _UNKNOWN):
            raise self._fault(f"the measurement quantity is AI, AE, RI, RE or UN, not {cells.quoted(fields[1])}")
        channel = _CHANNELS.get(fields[1], _UNKNOWN)
        try:
            return identifier(fields[0]), channel
        except ValueError as reason:
            message = str(self._fault(f"the MPAN {cells.quoted(fields[0])} {reason}"))
            self._into.add_unread(pl.DataFrame({"mpan": pl.Series([None], dtype=pl.String), "message": [message]}))
            return None, channel

    def _day(self, fields: list[str]) -> date:
        with suppress(ValueError):
            if re.fullmatch("(?:19|20)[0-9]{6}", fields[0]):
                return parse_day(fields[0])
        raise self._fault(f"{cells.quoted(fields[0])} is not a date written YYYYMMDD")

    def _reading(self, fields: list[str]) -> float | None:
        flag, value, *rest = fields
        if flag not in ("A", "E", "C") or any(rest):
            raise self._fault("a 103 record holds A, E or C, then the reading, and no more")
        # A flow has no thousands separators, so a comma is a fault rather than something to skip.
        return float(value) if _PLAIN_NUMBER.fullmatch(value) else reading(value.replace(",", "?"), "kwh")
