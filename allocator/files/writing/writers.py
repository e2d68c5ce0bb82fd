"""CSV, JSON and Parquet, written a batch at a time."""

import io
import re
from collections.abc import Callable, Collection
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import IO, Protocol

import polars as pl
import polars.selectors as cs

from allocator.files.delimited.body import FORMULA_START
from allocator.files.writing.shared_rows import SharedRows

# Text that already starts with apostrophes gets one more, so that reading can always take exactly one off.
_RUNNABLE = f"^('*{FORMULA_START})"
_SPECIAL = '[",\r\n]'
_NEEDS_QUOTES = f"{_SPECIAL}|^$"
_JSON_ROWS = 50_000


class Writer(Protocol):
    def write(self, frame: pl.DataFrame) -> None: ...

    def finish(self) -> list[str]:
        """Complete the file. Returns anything that the user should be told."""


class CsvWriter:
    def __init__(self, file: IO[bytes], user_text: Collection[str]) -> None:
        self._file, self._user_text = file, user_text
        self._started = False

    def write(self, frame: pl.DataFrame) -> None:
        # A kept column's header is the user's text too.
        headers = [re.sub(_RUNNABLE, r"'\1", name) if name in self._user_text else name for name in frame.columns]
        defused = self._defused(frame).clone()
        defused.columns = headers
        defused.write_csv(self._file, include_header=not self._started)
        self._started = True

    def write_shared(self, rows: SharedRows) -> None:
        """The same bytes as `write` gives, with each class turned into text once."""
        self.write(replace(rows, own=rows.own.clear(), ids=rows.ids.clear()).frame())
        own, classes = (_quoted(self._defused(part)) for part in (rows.own, rows.classes))
        lines: list[pl.Series] = []
        for shared, names in groupby(rows.columns, key=lambda name: name in classes.columns):
            if shared:
                text = pl.concat_str((pl.col(name).cast(pl.String).fill_null("") for name in names), separator=",")
                lines.append(classes.select(text).to_series().gather(rows.ids))
            else:
                lines += [own[name] for name in names]
        pl.DataFrame(lines).write_csv(self._file, include_header=False, quote_style="never")

    def finish(self) -> list[str]:
        return []

    def _defused(self, frame: pl.DataFrame) -> pl.DataFrame:
        risky = [name for name in self._user_text if name in frame.columns and _has_text(frame[name], _RUNNABLE)]
        defused = (_each_text(frame[name], lambda text: text.str.replace(_RUNNABLE, "'$1")) for name in risky)
        return frame.with_columns(defused)


def _in_quotes(text: pl.Expr) -> pl.Expr:
    quoted = '"' + text.str.replace_all('"', '""', literal=True) + '"'
    return pl.when(text.str.contains(_NEEDS_QUOTES)).then(quoted).otherwise(text)


def _quoted(frame: pl.DataFrame) -> pl.DataFrame:
    return frame.with_columns(_each_text(column, _in_quotes) for column in frame if _needs_quotes(column))


def _needs_quotes(column: pl.Series) -> bool:
    if column.dtype != pl.String:
        return _has_text(column, _NEEDS_QUOTES)
    # One search through all the text is several times faster than one for each cell.
    return column.str.len_bytes().min() == 0 or column.str.join("").str.contains(_SPECIAL).any()


def _each_text(column: pl.Series, change: Callable[[pl.Expr], pl.Expr]) -> pl.Series:
    coded = isinstance(column.dtype, pl.Enum)
    texts = column.dtype.categories if isinstance(column.dtype, pl.Enum) else column.cast(pl.String)
    changed = pl.select(change(pl.lit(texts)).alias(column.name)).to_series()
    return changed.gather(column.to_physical()) if coded else changed


def _has_text(column: pl.Series, pattern: str) -> bool:
    if isinstance(column.dtype, pl.Enum):
        column = column.dtype.categories
    elif isinstance(column.dtype, pl.Categorical):
        column = column.unique().cast(pl.String)
    return column.dtype == pl.String and column.str.contains(pattern).any()


class JsonWriter:
    """A list of objects, one to a line."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._started = False

    def write(self, frame: pl.DataFrame) -> None:
        # Polars would put a decimal in quotes. By way of its text, the float prints with the same digits.
        for rows in frame.with_columns(cs.decimal().cast(pl.String).cast(pl.Float64)).iter_slices(_JSON_ROWS):
            lines = io.BytesIO()
            rows.write_ndjson(lines)
            self._file.write(b",\n" if self._started else b"[\n")
            self._file.write(lines.getvalue()[:-1].replace(b"\n", b",\n"))
            self._started = True

    def finish(self) -> list[str]:
        self._file.write(b"\n]\n" if self._started else b"[]\n")
        return []


class ParquetWriter:
    """Polars cannot append to a Parquet file, so the batches wait in `scratch` and are streamed into it."""

    def __init__(self, file: IO[bytes], scratch: Path) -> None:
        self._file, self._scratch = file, scratch
        self._parts: list[Path] = []

    def write(self, frame: pl.DataFrame) -> None:
        self._parts.append(self._scratch / f"{len(self._parts)}.parquet")
        # Each batch may have its own categories.
        frame.with_columns((cs.enum() | cs.categorical()).cast(pl.String)).write_parquet(self._parts[-1])

    def finish(self) -> list[str]:
        if not self._parts:
            self.write(pl.DataFrame())
        if len(self._parts) == 1:
            self._file.write(self._parts[0].read_bytes())
        else:
            parts = [pl.scan_parquet(part, glob=False) for part in self._parts]
            pl.concat(parts, how="vertical_relaxed", parallel=False).sink_parquet(self._file)
        return []
