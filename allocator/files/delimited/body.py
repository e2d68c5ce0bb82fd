"""The rows of a delimited file. Polars reads the regular lines, and Python's csv module those that it would misread."""

import csv
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain

import numpy as np
import polars as pl

from allocator.core.limits import MAX_LINE_BYTES
from allocator.files.tables import grids
from allocator.files.tables.grids import FAULT, ROW, Numbered
from allocator.files.tables.headers import Cells

MOST_LINES_IN_A_ROW = 100
_IDENTIFIER = re.compile(r"[0-9]{2} ?[0-9]{4} ?[0-9]{4} ?[0-9]{3}")
_STRAY_QUOTE = "a quotation mark opens a cell and does not close it, so the columns cannot be told apart."

csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_BYTES))
# Polars pads a short row in silence. With this cell added to every line, a row of the wrong length shows.
_END = "\x1f"
_OVERLONG_KEPT = 100
CUT_SHORT = "the file ends in the middle of this row."
# Our own output puts an apostrophe before text that a spreadsheet would run. Reading takes it off again.
FORMULA_START = r"(?: *[=+\-@]|[\t\r\n])"
_DEFUSED = f"^'('*{FORMULA_START})"
_MAYBE_DEFUSED = re.compile(f"'{FORMULA_START}".encode())


@dataclass
class Record:
    line: int
    cells: list[str]
    lines: int = 1
    fault: str | None = None


def records_of(lines: Sequence[str], first: int, separator: str) -> Iterator[Record]:
    at = 0
    while at < len(lines):
        record = record_at(lines, at, first, separator)
        at += record.lines
        yield record


def record_at(lines: Sequence[str], at: int, first: int, separator: str) -> Record:
    """The row that starts at this index. `first` is the number of the first line."""
    line = first + at
    if '"' not in lines[at]:
        return Record(line, lines[at].split(separator))
    following = (f"{lines[n]}\n" for n in range(at, min(len(lines), at + MOST_LINES_IN_A_ROW)))
    reader = csv.reader(following, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        cells = next(reader)
    except csv.Error:
        return _loosely_quoted(lines[at], line, separator)
    # Two stray quotes make one well-formed cell of all the rows between them.
    swallowed = lines[at + 1 : at + reader.line_num]
    inside = "\n".join(cell.partition("\n")[2] for cell in cells)
    if _IDENTIFIER.search(inside) and any(text.count(separator) >= len(cells) - 1 for text in swallowed):
        return _loosely_quoted(lines[at], line, separator)
    return Record(line, cells, reader.line_num)


def _loosely_quoted(text: str, line: int, separator: str) -> Record:
    """One line whose quotes break the rules. Spaces after a closing quote are harmless."""
    trimmed = re.sub(f'" +(?={re.escape(separator)}|$)', '"', text)
    try:
        return Record(line, next(csv.reader([trimmed], delimiter=separator, skipinitialspace=True, strict=True)))
    except csv.Error:
        return Record(line, [cell.strip('"') for cell in text.split(separator)], fault=_STRAY_QUOTE)


def _count(data: bytes, character: str) -> int:
    """Several times quicker than bytes.count."""
    return int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord(character)))


@dataclass
class Body:
    """The rows below the header."""

    name: str
    separator: str
    width: int
    warnings: list[str]
    warned_of_short_rows: bool = False
    overlong: dict[int, Cells] = field(default_factory=dict)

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
            if last or _END.encode() in data or (b'"' in data and not self._well_quoted([data.decode()]).item()):
                frame, held, used = self._irregular(data, line, last)
            else:
                frame, used = self._regular(data, line), _count(data, "\n")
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

    def _regular(self, data: bytes, line: int) -> pl.DataFrame:
        """The rows of a block in which each is one line with its quotes in order."""
        has_quotes, count = b'"' in data, _count(data, "\n")
        if not has_quotes and _count(data, self.separator) == count * (self.width - 1):
            # Then any short row is made up for by a long one, which Polars refuses.
            with suppress(pl.exceptions.PolarsError):
                if (frame := self._parsed(data, marked=False)).height == count:
                    return frame.with_row_index(ROW, line)
        lines = data.split(b"\n")
        filled = pl.Series(ROW, np.flatnonzero(np.fromiter(map(bool, lines), bool)), pl.UInt32)
        frame = self._parsed(f"{self.separator}{_END}\n".encode().join([*filter(None, lines), b""]), marked=True)
        if frame.height != len(filled):
            return self._python_rows(lines, filled, line)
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
        by_python = self._python_rows(lines, filled.filter(odd), line)
        return pl.concat([frame.filter(~odd), by_python], how="diagonal").sort(ROW)

    def _python_rows(self, lines: Sequence[bytes], indices: pl.Series, first: int) -> pl.DataFrame:
        return self._fitted([record_at([lines[at].decode()], 0, first + at, self.separator) for at in indices])

    def _parsed(self, data: bytes, marked: bool) -> pl.DataFrame:
        names = [*map(str, range(self.width)), *[_END] * marked]
        return pl.read_csv(
            self.separator.join(names).encode() + b"\n" + data,
            separator=self.separator,
            quote_char='"' if b'"' in data else None,
            infer_schema=False,
            truncate_ragged_lines=marked,
        )

    def _well_quoted(self, texts: Sequence[str]) -> pl.Series:
        """Whether each text's quotes are in order, with none left open at the end of a line."""
        gap = f"\\x{ord(self.separator):02x}"
        cell = f'(?:"(?:[^"\\n{_END}]|"")*"|[^"\\n{_END}{gap}]*)'
        return pl.Series(texts, dtype=pl.String).str.contains(f"\\A{cell}(?:[{gap}\\n]{cell})*\\z")

    def _irregular(self, data: bytes, line: int, last: bool) -> tuple[pl.DataFrame, bytes, int]:
        """The rows, the lines held back in case a cell runs on into the next block, and how many lines were used."""
        lines = data.decode().removesuffix("\n").split("\n")
        stop = len(lines) if last else max(0, len(lines) - MOST_LINES_IN_A_ROW)
        plain, records, end = lines[:stop], [], 0
        unended = [] if data.endswith(b"\n") else [stop - 1]
        for at in (*(~self._well_quoted(plain)).arg_true(), *unended):
            if at >= end:
                records.append(record_at(lines, at, line, self.separator))
                end = at + records[-1].lines
                plain[at:end] = [""] * records[-1].lines
        if unended and len(records[-1].cells) < self.width:
            records[-1].fault = CUT_SHORT
        rest = self._regular("\n".join([*plain, ""]).encode(), line) if any(plain) else self._fitted([])
        frame = pl.concat([rest, self._fitted(records)], how="diagonal").sort(ROW)
        return frame, "\n".join([*lines[len(plain) :], ""]).encode(), len(plain)

    def _fitted(self, records: Sequence[Record]) -> pl.DataFrame:
        rows: list[Numbered] = []
        faults = []
        for record in records:
            count = len(record.cells)
            if grids.is_blank(record.cells):
                continue
            if count > self.width:
                if len(self.overlong) < _OVERLONG_KEPT and not any(cell[:1].isdigit() for cell in record.cells):
                    self.overlong[record.line] = record.cells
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
