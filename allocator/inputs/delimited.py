"""CSV and its relatives. Polars reads the regular lines; Python's csv module reads the rest, one at a time."""

import csv
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

import numpy as np
import polars as pl

from allocator.errors import InputError
from allocator.inputs import grids
from allocator.inputs.decoding import text_blocks
from allocator.inputs.grids import FAULT, ROW, Grid, Numbered
from allocator.inputs.headers import Matcher
from allocator.inputs.limits import MAX_COLUMNS, MAX_LINE_BYTES, MAX_TITLE_ROWS

BLOCK_BYTES = 4_000_000
_SEPARATORS = ",;\t|"
_SAMPLE_BYTES = 256_000
_MOST_LINES_IN_A_ROW = 100
# Polars pads a short row in silence. With this cell added to every line, a row of the wrong length shows.
_END = "\x1f"
_IDENTIFIER = re.compile(r"[0-9]{2} ?[0-9]{4} ?[0-9]{4} ?[0-9]{3}")
# Our own output puts an apostrophe before text that a spreadsheet would run. Reading takes it off again.
FORMULA_START = r"(?: *[=+\-@]|[\t\r\n])"
_DEFUSED = f"^'('*{FORMULA_START})"
_MAYBE_DEFUSED = re.compile(f"'{FORMULA_START}".encode())
_STRAY_QUOTE = "a quotation mark opens a cell and does not close it, so the columns cannot be told apart."

csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_BYTES))


@dataclass
class _Record:
    line: int
    cells: list[str]
    lines: int = 1
    fault: str | None = None


def delimited_grid(path: Path, name: str, matcher: Matcher, encoding: str | None) -> Grid:
    warnings: list[str] = []
    sample = b""
    for block in text_blocks(path, name, encoding, _SAMPLE_BYTES, warnings):
        sample += block
        if len(sample) >= _SAMPLE_BYTES:
            break
    lines = sample.decode().split("\n")
    declared = re.fullmatch(r'"?sep=([\t -~])"?\s*', lines[0], re.IGNORECASE)
    tried = []
    for separator in declared[1] if declared and declared[1] != '"' else _SEPARATORS:
        records = islice(_records(lines, 1, separator), bool(declared), None)
        top = list(islice((r for r in records if not grids.is_blank(r.cells)), MAX_TITLE_ROWS + 1))
        tried.append((*grids.likeliest_header([(r.line, r.cells) for r in top], matcher), separator, top))
    score, index, separator, top = max(tried, key=lambda attempt: attempt[0])
    if not top:
        raise InputError(f"{name} is empty.")
    if not score[0] and re.search(rb"[\x00-\x08]", sample[:1000]):
        raise InputError(f"{name} is not a CSV, XLSX, Parquet or JSON file.")
    header = top[index]
    grids.check_width(len(header.cells), name)
    width = _width(header.cells, top[index + 1 :])
    warnings += grids.title_warnings([(r.line, r.cells) for r in top[:index]], name)
    body = _Body(name, separator, width, warnings)
    skipped = header.line + header.lines - 1
    return Grid(
        header=(header.cells + [""] * width)[:width],
        blocks=lambda: body.read(text_blocks(path, name, encoding, BLOCK_BYTES, warnings), skipped),
        estimated_rows=max(0, round(sample.count(b"\n") * path.stat().st_size / len(sample)) - skipped),
        separator=separator,
        warnings=warnings,
    )


def _width(header: list[str], below: Sequence[_Record]) -> int:
    """How many cells a row has. Some programs end every row, or only the header, with a separator."""
    named = max(position for position, cell in enumerate(header, 1) if not grids.is_blank([cell]))
    lengths = {len(record.cells) for record in below}
    if len(lengths) != 1 or any(not grids.is_blank(record.cells[named:]) for record in below):
        return len(header)
    length = lengths.pop()
    # One long row alone may be a value split in two.
    return length if named <= length <= (MAX_COLUMNS if len(below) > 1 else len(header)) else len(header)


def _records(lines: Sequence[str], first: int, separator: str, stop: int | None = None) -> Iterator[_Record]:
    """The rows that start before the line with index `stop`."""
    at = 0
    while at < (len(lines) if stop is None else stop):
        line = lines[at]
        record = _quoted(lines, at, separator) if '"' in line else _Record(0, line.split(separator))
        record.line = first + at
        at += record.lines
        yield record


def _quoted(lines: Sequence[str], at: int, separator: str) -> _Record:
    following = (f"{lines[n]}\n" for n in range(at, min(len(lines), at + _MOST_LINES_IN_A_ROW)))
    reader = csv.reader(following, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        cells = next(reader)
    except csv.Error:
        return _loosely_quoted(lines[at], separator)
    # Two stray quotes make one well-formed cell of all the rows between them.
    swallowed = lines[at + 1 : at + reader.line_num]
    inside = "\n".join(cell.partition("\n")[2] for cell in cells)
    if _IDENTIFIER.search(inside) and any(line.count(separator) >= len(cells) - 1 for line in swallowed):
        return _loosely_quoted(lines[at], separator)
    return _Record(0, cells, reader.line_num)


def _loosely_quoted(line: str, separator: str) -> _Record:
    """One line whose quotes break the rules. Spaces after a closing quote are harmless."""
    gap = re.escape(separator)
    trimmed = re.sub(f'" +(?={gap}|$)', '"', line)
    try:
        return _Record(0, next(csv.reader([trimmed], delimiter=separator, skipinitialspace=True, strict=True)))
    except csv.Error:
        return _Record(0, [cell.strip('"') for cell in line.split(separator)], fault=_STRAY_QUOTE)


def _count(data: bytes, character: str) -> int:
    """Several times quicker than bytes.count."""
    return int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord(character)))


@dataclass
class _Body:
    """The rows below the header."""

    name: str
    separator: str
    width: int
    warnings: list[str]
    warned_of_short_rows: bool = False

    def read(self, blocks: Iterator[bytes], skip: int) -> Iterator[pl.DataFrame]:
        line, held = 1, b""
        for block in chain(self._bounded(blocks), [b""]):
            last = not block.endswith(b"\n")
            data, held = held + block, b""
            while line <= skip and data:
                *titles, data = (data + b"\n" * last).split(b"\n", skip - line + 1)
                line += len(titles)
                data = data.removesuffix(b"\n") if last else data
            if not data.lstrip(b"\n"):
                line += len(data)
                continue
            frame = None if last else self._regular(data, line)
            if frame is None:
                frame, held, used = self._irregular(data, line, last)
            else:
                used = _count(data, "\n")
            line += used
            if b"'" in data and _MAYBE_DEFUSED.search(data):
                frame = frame.with_columns(pl.exclude(ROW, FAULT).str.replace(_DEFUSED, "$1"))
            yield frame

    def _bounded(self, blocks: Iterator[bytes]) -> Iterator[bytes]:
        """Short lines under a wide header become many more cells than they have bytes."""
        most = 2 * grids.block_rows(self.width)
        for block in blocks:
            if _count(block, "\n") <= most:
                yield block
            else:
                lines = block.splitlines(keepends=True)
                yield from (b"".join(lines[at : at + most]) for at in range(0, len(lines), most))

    def _regular(self, data: bytes, line: int) -> pl.DataFrame | None:
        """The block's rows, if each is one line with its quotes in order."""
        has_quotes = b'"' in data
        if _END.encode() in data or (has_quotes and not self._well_quoted(data)):
            return None
        count = _count(data, "\n")
        if not has_quotes and _count(data, self.separator) == count * (self.width - 1):
            # Then any short row is made up for by a long one, which Polars refuses.
            with suppress(pl.exceptions.PolarsError):
                if (frame := self._parsed(data, marked=False)).height == count:
                    return frame.with_row_index(ROW, line)
        lines = data.split(b"\n")
        filled = pl.Series(ROW, np.flatnonzero(np.fromiter(map(bool, lines), bool)), pl.UInt32)
        frame = self._parsed(f"{self.separator}{_END}\n".encode().join([*filter(None, lines), b""]), marked=True)
        if frame.height != len(filled):
            return None
        ragged = frame[_END].ne_missing(_END)
        frame = frame.select(filled + line, pl.exclude(_END))
        if has_quotes and b'""' in data:
            frame = frame.with_columns(pl.exclude(ROW).replace("", None))
        if not ragged.any():
            return frame
        short = frame.select(pl.any_horizontal(pl.exclude(ROW).eq_missing(_END))).to_series()
        frame = frame.with_columns(pl.exclude(ROW).replace(_END, None))
        # Python need see only the long rows, and enough of the short ones to give its warning.
        telling = short & frame.select(pl.any_horizontal(pl.exclude(ROW, "0").is_not_null(), False)).to_series()
        odd = (ragged & ~short) | (short & (short.cum_sum() <= 10)) | (telling & (telling.cum_sum() <= 10))
        records = [next(_records([lines[at].decode()], line + at, self.separator)) for at in filled.filter(odd)]
        return pl.concat([frame.filter(~odd), self._fitted(records)], how="diagonal").sort(ROW)

    def _parsed(self, data: bytes, marked: bool) -> pl.DataFrame:
        names = [*map(str, range(self.width)), *[_END] * marked]
        return pl.read_csv(
            self.separator.join(names).encode() + b"\n" + data,
            separator=self.separator,
            quote_char='"' if b'"' in data else None,
            infer_schema=False,
            truncate_ragged_lines=marked,
        )

    def _well_quoted(self, data: bytes) -> bool:
        gap = f"\\x{ord(self.separator):02x}"
        cell = f'(?:"(?:[^"\\n]|"")*"|[^"\\n{gap}]*)'
        return bool(pl.Series([data.decode()]).str.contains(f"\\A(?:{cell}[{gap}\\n])*\\z").item())

    def _irregular(self, data: bytes, line: int, last: bool) -> tuple[pl.DataFrame, bytes, int]:
        """The rows, the lines held back in case a cell runs on into the next block, and how many lines were used."""
        lines = data.decode().removesuffix("\n").split("\n")
        stop = len(lines) if last else max(0, len(lines) - _MOST_LINES_IN_A_ROW)
        records = list(_records(lines, line, self.separator, stop))
        if records and not data.endswith(b"\n") and len(records[-1].cells) < self.width:
            records[-1].fault = "the file ends in the middle of this row."
        used = sum(record.lines for record in records)
        return self._fitted(records), "".join(f"{text}\n" for text in lines[used:]).encode(), used

    def _fitted(self, records: Sequence[_Record]) -> pl.DataFrame:
        rows: list[Numbered] = []
        faults = []
        for record in records:
            count = len(record.cells)
            if grids.is_blank(record.cells):
                continue
            if count > self.width:
                record.fault = record.fault or (
                    f"it has {count} cells where the header has {self.width}, so its values may be in the wrong "
                    f"columns. A value that holds {self.separator!r} needs quotation marks."
                )
            elif 1 < count < self.width and not record.fault and not self.warned_of_short_rows:
                self.warned_of_short_rows = True
                self.warnings.append(
                    f"{self.name}: row {record.line} has {count} cells where the header has {self.width}. "
                    "In this and any other short row, the last columns were taken as blank."
                )
            rows.append((record.line, (record.cells + [""] * (self.width - count))[: self.width]))
            faults.append(record.fault)
        frame = grids.frame_of(rows, self.width).with_columns(pl.exclude(ROW).replace("", None))
        return frame.with_columns(pl.Series(FAULT, faults, pl.String)) if any(faults) else frame
