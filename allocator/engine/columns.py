"""Runs steps on a batch: each step is derived once for each distinct case, and the result joined back."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any

import polars as pl

from allocator.engine.steps import Step

# Up to this many possible keys, a look-up table is quicker than hashing.
_TABLE_SIZE = 1 << 21
_KEY_LIMIT = 1 << 63
_MOST_REMEMBERED = 100_000
# Up to this many rows, Python finds a step's cases sooner than Polars can start a query.
_FEW_ROWS = 64

Codes = pl.Series | Callable[[], pl.Series]
Remembered = dict[tuple[Any, ...], tuple[Any, ...]]


def _codes(numbers: Sequence[int]) -> pl.Series:
    return pl.Series(numbers, dtype=pl.UInt32)


def _zeros(length: int) -> pl.Series:
    """pl.zeros runs a query, which costs far more."""
    return _codes([0]).new_from_index(0, length)


class Column:
    """A dictionary-encoded column. Row i holds `values[codes[i]]`; codes are worked out only if asked for."""

    def __init__(self, values: list[Any], codes: Codes | None = None) -> None:
        self.values = values
        self._codes = codes

    @classmethod
    def of(cls, values: Iterable[Any], codes: Codes) -> "Column":
        """From a value for each code, merging those that are equal."""
        distinct: dict[Any, int] = {}
        merged = [distinct.setdefault(value, len(distinct)) for value in values]
        if len(distinct) == len(merged):
            return cls(list(distinct), codes)
        return cls(list(distinct), lambda: _codes(merged).gather(codes() if callable(codes) else codes))

    @classmethod
    def encode(cls, series: pl.Series) -> "Column":
        if series.null_count() == len(series):
            return BLANK
        distinct = series.unique()
        codes = pl.int_range(len(distinct), dtype=pl.UInt32, eager=True)
        return cls(distinct.to_list(), series.replace_strict(distinct, codes, return_dtype=pl.UInt32))

    @property
    def constant(self) -> bool:
        return len(self.values) == 1

    @property
    def codes(self) -> pl.Series:
        if callable(self._codes):
            self._codes = self._codes()
        assert self._codes is not None, "a constant column has no codes"
        return self._codes

    def map(self, convert: Callable[[Any], Hashable]) -> "Column":
        converted = map(convert, self.values)
        return Column(list(converted)) if self.constant else Column.of(converted, lambda: self.codes)

    def take(self, rows: pl.Series) -> "Column":
        return self if self.constant else Column(self.values, lambda: self.codes.gather(rows))

    def at(self, rows: pl.Series) -> list[Any]:
        if self.constant:
            return self.values * len(rows)
        return list(map(self.values.__getitem__, self.codes.gather(rows).to_list()))

    def each(self, height: int) -> list[Any]:
        return self.values * height if self.constant else list(map(self.values.__getitem__, self.codes.to_list()))

    def series(self, height: int, dtype: pl.DataType | type[pl.DataType]) -> pl.Series:
        values = pl.Series(self.values, dtype=dtype)
        return values.new_from_index(0, height) if self.constant else values.gather(self.codes)


BLANK = Column([None])


def cases(columns: Iterable[Column], height: int, mask: pl.Series | None = None) -> tuple[pl.Series, pl.Series]:
    """Numbers the distinct combinations of these columns: each row's case, and the first row of each case.

    Rows outside `mask` share one case.
    """
    parts: dict[str, pl.Series] = {}
    key, size = pl.lit(0, pl.UInt64), 1
    for column in columns:
        if column.constant:
            continue
        if size * len(column.values) >= _KEY_LIMIT:
            # A full key is renumbered, never hashed, so two cases cannot collide.
            ids, firsts = _number(pl.DataFrame(parts).select(key).to_series(), size)
            parts, key, size = {"ids": ids}, pl.col("ids").cast(pl.UInt64), len(firsts)
        name = str(len(parts))
        parts[name] = column.codes
        key = key + pl.col(name).cast(pl.UInt64) * pl.lit(size, pl.UInt64)
        size *= len(column.values)
    if mask is not None:
        parts["mask"] = mask
        key, size = (key + 1) * pl.col("mask").cast(pl.UInt64), size + 1
    if not parts:
        return _zeros(height), _codes([0])
    return _number(pl.DataFrame(parts).select(key).to_series(), size)


def _number(key: pl.Series, size: int) -> tuple[pl.Series, pl.Series]:
    firsts = key.arg_unique()
    distinct, numbers = key.gather(firsts), pl.int_range(len(firsts), dtype=pl.UInt32, eager=True)
    if size > _TABLE_SIZE:
        return key.replace_strict(distinct, numbers, return_dtype=pl.UInt32), firsts
    return _zeros(size).scatter(distinct, numbers).gather(key), firsts


class FactTable:
    """Facts by name. An absent one is blank in every row."""

    def __init__(self, columns: Mapping[str, Column], height: int) -> None:
        self.columns, self.height = dict(columns), height

    def __getitem__(self, name: str) -> Column:
        return self.columns.get(name, BLANK)

    def take(self, rows: pl.Series) -> "FactTable":
        return FactTable({name: column.take(rows) for name, column in self.columns.items()}, len(rows))

    def followed_by(self, other: "FactTable") -> "FactTable":
        def both(own: Column, more: Column) -> Column:
            if own.constant and more.constant and own.values == more.values:
                return own

            def codes() -> pl.Series:
                first = _zeros(self.height) if own.constant else own.codes
                return pl.concat([first, (_zeros(other.height) if more.constant else more.codes) + len(own.values)])

            return Column.of([*own.values, *more.values], codes)

        names = self.columns | other.columns
        return FactTable({name: both(self[name], other[name]) for name in names}, self.height + other.height)

    def where(self, name: str, test: Callable[[Any], bool]) -> pl.Series:
        return self[name].map(test).series(self.height, pl.Boolean)

    def distinct(self) -> tuple["FactTable", pl.Series]:
        """The distinct rows, and each row's position among them."""
        ids, firsts = cases(self.columns.values(), self.height)
        return self.take(firsts), ids

    def apply(self, step: Step, remembered: Remembered | None = None) -> None:
        """`remembered` holds what this step gave for earlier tables, and gains what it gives now."""
        wanted = self[step.only_if].map(lambda value: value is True) if step.only_if else Column([True])
        if wanted.constant and not wanted.values[0]:
            self.columns.update(dict.fromkeys(step.writes, BLANK))
            return
        ids, runs = self._cases(step, wanted)
        blanks, derive = (None,) * len(step.writes), step.derive
        if remembered is None:
            results = [derive(*values) if run else blanks for values, run in runs]
        else:
            if len(remembered) > _MOST_REMEMBERED:
                remembered.clear()
            recall, keep = remembered.get, remembered.setdefault
            results = [recall(values) or keep(values, derive(*values)) if run else blanks for values, run in runs]
        for name, values in zip(step.writes, zip(*results, strict=True), strict=True):
            self.columns[name] = Column.of(values, ids)

    def _cases(self, step: Step, wanted: Column) -> tuple[Codes, Iterable[tuple[tuple[Any, ...], bool]]]:
        """Each row's case; and for each case, the step's arguments and whether to run it."""
        read = [self[name] for name in step.reads]
        varying = [column for column in read if not column.constant]
        if wanted.constant and len(varying) == 1 and len(varying[0].values) < self.height:
            # That column's own codes will do, which saves a pass over the rows.
            size = len(varying[0].values)
            arguments = zip(*(each.values * size if each.constant else each.values for each in read), strict=True)
            return lambda: varying[0].codes, zip(arguments, [True] * size, strict=True)
        if self.height <= _FEW_ROWS and varying:
            seen: dict[tuple[tuple[Any, ...], bool], int] = {}
            rows = zip(*(column.each(self.height) for column in read), strict=True)
            found = [seen.setdefault(case, len(seen)) for case in zip(rows, wanted.each(self.height), strict=True)]
            return _codes(found), seen
        mask = None if wanted.constant else wanted.series(self.height, pl.Boolean)
        keys = (self[name].map(step.alike[name]) if name in step.alike else self[name] for name in step.reads)
        ids, firsts = cases(keys, self.height, mask)
        arguments = zip(*(column.at(firsts) for column in read), strict=True)
        return ids, zip(arguments, wanted.at(firsts), strict=True)
