"""Columns of text as MPANs, readings, dates and words. Each distinct spelling is read once."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import polars as pl

from allocator.consumption.columns import IDENTIFIERS
from allocator.consumption.model import CHANNELS, UNREADABLE, Consumption
from allocator.consumption.table import MeterTable
from allocator.core import cells
from allocator.core.days import parse_day
from allocator.core.errors import InputError
from allocator.core.mpans import MSID_DIGITS, parse_mpan
from allocator.files.options import ReadOptions
from allocator.files.tables.cores import plain_cores
from allocator.files.tables.grids import ROW
from allocator.files.tables.headers import squash

# Only a decimal point can be meant by 0.5, 1.25 or 1234.567.
_SURELY_POINT = r"^\s*-?(0\.\d+|\d+\.(\d{1,2}|\d{4,})|\d{4,}\.\d+)\s*$"
_EITHER_POINT = r"^\s*-?[1-9]\d{0,2}\.\d{3}\s*$"


def identifier(typed: str | None) -> str:
    """An MPAN's core, or a CVA site's four-digit MSID."""
    if (text := cells.clean(typed)) is None:
        raise ValueError("is blank")
    short = cells.without_point(text)
    return short if len(short) == MSID_DIGITS and short.isascii() and short.isdigit() else parse_mpan(text).core


def reading(typed: str | None, unit: str, decimal: str = ".") -> float | None:
    try:
        text = cells.clean(typed)
        if text is None or text.lower() in ("nan", "na", "none"):
            return None
        return float(cells.exact_number(cells.with_minus(text), unit, decimal))
    except ValueError:
        return UNREADABLE


class Values:
    """Reads one table's cells. What makes the whole file doubtful stops the reading; a bad row is only set aside."""

    def __init__(self, table: MeterTable, options: ReadOptions, into: Consumption, mpan: str | None = None) -> None:
        """`mpan` is for a table that has no column of them."""
        self.table, self.options, self.into, self._mpan = table, options, into, mpan
        self._decimal = options.decimal
        self._read_points = False

    def with_mpans(self, batch: pl.DataFrame) -> pl.DataFrame:
        if self._mpan:
            return batch.with_columns(mpan=pl.lit(self._mpan))
        typed = batch.select(pl.coalesce(name for name in IDENTIFIERS if name in batch.columns).fill_null(""))
        texts = typed.to_series()
        cores: dict[str, str | None] = {}
        reasons = {}
        for text in texts.filter(plain_cores(texts).is_null()).unique():
            try:
                cores[text] = identifier(text)
            except ValueError as reason:
                cores[text] = None
                reasons[text] = f"the MPAN {cells.quoted(text)} {reason}" if text else "the MPAN is blank"
        batch = batch.with_columns(mpan=texts.replace(cores) if cores else texts)
        if not reasons:
            return batch
        why = texts.replace_strict(reasons, default=None, return_dtype=pl.String)
        return self.set_aside(batch, pl.col("mpan").is_null(), pl.lit(why))

    def set_aside(self, batch: pl.DataFrame, bad: pl.Expr, why: pl.Expr) -> pl.DataFrame:
        return batch.filter(~bad) if self.note_unread(batch, bad, why) else batch

    def note_unread(self, batch: pl.DataFrame, bad: pl.Expr, why: pl.Expr) -> bool:
        """Whether there were any such rows. Each leaves its MPAN's bill incomplete."""
        if not batch.select(bad.any()).item():
            return False
        message = pl.format("{}, row {}: {}.", pl.lit(self.table.name), ROW, why)
        self.into.add_unread(batch.with_columns(message=message).filter(bad))
        return True

    def parsed(self, batch: pl.DataFrame, column: str, parse: Callable[[str], Any], dtype: Any) -> pl.Series:
        """A value that cannot be read stops the reading, since those that can may be misread too."""
        texts = batch[column].drop_nulls().unique(maintain_order=True)
        values = []
        for typed in texts:
            try:
                text = cells.clean(typed)
                values.append(None if text is None else parse(text))
            except ValueError as reason:
                row = batch.filter(pl.col(column) == typed)[ROW][0]
                header = cells.quoted(self.table.headers.get(column, column))
                raise self.table.unreadable(row, header, typed, reason) from None
        return batch[column].replace_strict(texts, pl.Series(values, dtype=dtype), default=None, return_dtype=dtype)

    def days(self, batch: pl.DataFrame, column: str) -> pl.Series:
        return self.parsed(batch, column, lambda text: parse_day(text, self.options.dates), pl.Date)

    def with_words(self, batch: pl.DataFrame, column: str, known: Mapping[str, str]) -> pl.DataFrame:
        """With our own word in each cell of the column. A row that leaves it blank is set aside."""

        def parse(text: str) -> str:
            if (found := known.get(squash(cells.without_point(text)))) is None:
                raise cells.not_one_of(text, known.values())
            return found

        batch = batch.with_columns(self.parsed(batch, column, parse, pl.String).alias(column))
        return self.set_aside(batch, pl.col(column).is_null(), pl.lit(f"the {column} is blank"))

    def with_readings(
        self, batch: pl.DataFrame, columns: Sequence[str], scales: Mapping[str, Sequence[pl.Expr]]
    ) -> pl.DataFrame:
        """`scales` has the two parts of a Scale, for each column that is not in kWh or kVArh."""
        self._settle_decimal(pl.concat([batch[column] for column in columns]))
        converted = []
        for column, (power, of_power) in scales.items():
            # Dividing by 1000 is exact where multiplying by 0.001 is not.
            up, down = (pl.lit(10.0).pow(each.clip(lower_bound=0)) for each in (power, -power))
            scaled = pl.col(column) * up / down / (1 + of_power.cast(pl.Int8))
            names_its_unit = batch[column].str.contains(r"(?i)h\s*$")
            converted.append(pl.when(names_its_unit).then(column).otherwise(scaled.round(9)).alias(column))
        return batch.with_columns(self._readings(batch[column]) for column in columns).with_columns(converted)

    def _readings(self, texts: pl.Series) -> pl.Series:
        plain = texts
        if self._decimal == ",":
            plain = texts.str.replace(".", "?", literal=True).str.replace(",", ".", literal=True)
        numbers = plain.cast(pl.Float64, strict=False)
        if numbers.null_count() > texts.null_count():
            unusual = texts.filter(numbers.is_null()).drop_nulls().unique()
            unit = "kvarh" if texts.name.endswith("kvarh") else "kwh"
            read = pl.Series([reading(text, unit, self._decimal or ".") for text in unusual], dtype=pl.Float64)
            numbers = numbers.fill_null(texts.replace_strict(unusual, read, default=None, return_dtype=pl.Float64))
        return numbers.fill_nan(None).alias(texts.name)

    def _settle_decimal(self, texts: pl.Series) -> None:
        if self._decimal:
            return
        with_comma = texts.filter(texts.str.contains(",", literal=True)).unique(maintain_order=True)
        marks = {text: cells.decimal_marks(text.strip()) for text in with_comma}
        point = "." in marks.values() or bool(texts.str.contains(_SURELY_POINT).any())
        if self.table.separator == ";" and not point and not marks:
            for text in texts.filter(texts.str.contains(_EITHER_POINT)).head(1):
                raise InputError(
                    f"{self.table.name} has semicolons between its cells, so the point in {cells.quoted(text)} may "
                    "separate thousands. If it does, give --decimal , and if it is a decimal point, give --decimal ."
                )
        if "," in marks.values() and not point and not self._read_points:
            self._decimal = ","
        elif point and "," not in marks.values():
            self._decimal = "."
        elif doubtful := [text for text, found in marks.items() if "," in found]:
            raise InputError(
                f"{self.table.name}: the comma in {cells.quoted(doubtful[0])} may be a decimal mark or a thousands "
                "separator, and the other readings do not settle it. Say which mark is decimal with --decimal."
            )
        self._read_points |= bool(texts.str.contains(".", literal=True).any())


class ChannelRows:
    """Takes rows of `mpan`, `start`, `kwh` and perhaps `channel`, and files each reading under its channel."""

    def __init__(self, name: str, into: Consumption, stated: str | None = None) -> None:
        self._name, self._into, self._stated = name, into, stated
        self._seen: set[str] = set()

    def add(self, rows: pl.DataFrame) -> None:
        if "channel" not in rows.columns:
            self._seen.add(self._stated or "kwh")
            if self._stated is None:
                self._into.note(
                    f"{self._name} does not name its channel, so it was read as kWh in each MPAN's own direction. "
                    "--channel says otherwise."
                )
            rows = rows.select("mpan", "start", pl.col("kwh").alias(self._stated or "import_kwh"))
            self._into.add_half_hours(self._name, rows, undirected=self._stated is None)
            return
        if (unnamed := rows["channel"] == "kwh").any():
            self.add(rows.filter(unnamed).drop("channel"))
            rows = rows.filter(~unnamed)
        self._seen.update(rows["channel"].unique())
        self._into.row_per_channel |= len(self._seen) > 1
        filed = (pl.when(pl.col("channel") == name).then("kwh").alias(name) for name in CHANNELS)
        self._into.add_half_hours(self._name, rows.select("mpan", "start", *filed))
