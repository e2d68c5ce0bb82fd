"""Stark's DF2: #O for an MPAN, #S for a channel, then a line for each half hour, stamped at its end in UTC."""

import re
from pathlib import Path

import polars as pl

from allocator.consumption import times
from allocator.consumption.flags import quality_of
from allocator.consumption.model import CHANNELS, HALF_HOUR_US, Consumption
from allocator.consumption.values import ChannelRows, identifier, reading
from allocator.core import cells
from allocator.core.errors import InputError
from allocator.files.delimited.decoding import text_blocks

_SENSORS = {"1": "import_kwh", "2": "export_kwh", "3": "import_kvarh", "4": "export_kvarh"}
_BLOCK_BYTES = 4_000_000
_ROWS = pl.Schema(
    {"mpan": pl.String(), "channel": pl.Enum(CHANNELS), "start": pl.Int64(), "kwh": pl.Float64(), "doubted": pl.Int64()}
)


def read_df2(path: Path, name: str, encoding: str | None, into: Consumption) -> None:
    filer, number = ChannelRows(name, into), 0
    mpan = channel = None
    into.describe(name, "Layout", "Stark DF2")
    into.describe(name, "Clock", "UTC, stamped at the end of each half hour")
    for block in text_blocks(path, name, encoding, _BLOCK_BYTES, into.notes):
        rows = []
        for typed in block.decode().removesuffix("\n").split("\n"):
            number += 1
            line = typed.strip(' \t\r,"\x00\x1a\ufeff')
            try:
                if line[:2].upper() == "#O":
                    mpan, channel = identifier(line[2:].strip(" ,")), None
                elif line[:2].upper() == "#S":
                    if (channel := _SENSORS.get(line[2:].strip(" ,"))) is None:
                        raise ValueError("is not a channel from 1 to 4")
                elif line and not re.fullmatch("#F ?2", line.upper()):
                    if mpan is None or channel is None:
                        raise ValueError("has no #O and #S lines above it")
                    rows.append((mpan, channel, *_reading(line)))
            except ValueError as reason:
                raise InputError(f"{name}, line {number}: {cells.complaint(line, reason)}") from None
        frame = pl.DataFrame(rows, _ROWS, orient="row").with_columns(pl.col("channel").cast(pl.String))
        into.add_estimates(frame, pl.col("doubted"))
        filer.add(frame)


def _reading(line: str) -> tuple[int, float | None, int]:
    fields = [cell.strip(' "') for cell in line.split(",")]
    if not 2 <= len(fields) <= 4:
        raise ValueError("is not a date, a time, a reading and a flag")
    day, time, typed, flag = (*fields, "", "")[:4]
    value, quality = reading(typed, "kwh"), quality_of(flag or "A")
    if value == 0 and quality in ("missing", "unknown"):
        value = None
    return times.parse_stamp(f"{day} {time}")[0] - HALF_HOUR_US, value, int(value is not None and quality != "actual")
