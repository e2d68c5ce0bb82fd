"""Runs steps on a batch: each step is derived once for each distinct case, and the result joined back."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from itertools import chain, count, repeat
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from allocator.engine.steps import Step

_KEY_LIMIT = 1 << 63
# Odd, so that multiplying by it scatters keys and never makes two of them equal.
_SCATTER = np.uint64(0x9E3779B97F4A7C15)
_MOST_REMEMBERED = 100_000
# Python encodes so many values in less time than Polars takes to start a query.
_FEW_ROWS = 1_000

# Codes are worked on in NumPy, since each small operation in Polars would start a query.
Numbers = NDArray[np.uint32]
Codes = pl.Series | Numbers | Callable[[], Numbers]
Remembered = dict[tuple[Any, ...], tuple[Any, ...]]


def _numbers(codes: Codes) -> Numbers:
    if isinstance(codes, pl.Series):
        assert not codes.null_count(), "every row has a code"
        return codes.to_numpy()
    return codes() if callable(codes) else codes


class Column:
    """A dictionary-encoded column. Row i holds `values[codes[i]]`; codes are worked out only if asked for."""

    def __init__(self, values: list[Any], codes: Codes | None = None, merged: Numbers | None = None) -> None:
        """`merged` turns the given codes into the column's own, so that many columns can share one set."""
        self.values = values
        self._codes, self._merged = codes, merged

    @classmethod
    def of(cls, values: Iterable[Any], codes: Codes) -> "Column":
        """From a value for each code, merging those that are equal."""
        first: dict[Any, int] = {}
        firsts = list(map(first.setdefault, values, count()))
        if len(first) == len(firsts):
            return cls(list(first), codes)
        if len(first) == 1:
            return cls(list(first), codes, np.zeros(len(firsts), np.uint32))
        numbers = dict(zip(first.values(), count()))
        return cls(list(first), codes, np.fromiter(map(numbers.__getitem__, firsts), np.uint32, len(firsts)))

    @classmethod
    def of_groups(cls, ids: pl.Series, groups: int) -> "Column":
        """It only tells rows apart, and has no values to read."""
        return cls([None] * groups, ids)

    @classmethod
    def encode(cls, series: pl.Series) -> "Column":
        if len(series) <= _FEW_ROWS:
            return cls.of(series.to_list() or [None], np.arange(len(series), dtype=np.uint32))
        if series.has_nulls():
            return cls.around_blanks(series, cls.encode)
        if series.dtype == pl.Boolean and series.any() and not series.all():
            return cls([False, True], series.cast(pl.UInt32))
        distinct = series.unique()
        codes = pl.int_range(len(distinct), dtype=pl.UInt32, eager=True)
        return cls(distinct.to_list(), series.replace_strict(distinct, codes, return_dtype=pl.UInt32))

    @classmethod
    def around_blanks(cls, series: pl.Series, encode: Callable[[pl.Series], "Column"]) -> "Column":
        """`encode` is given only the filled cells, which are often few."""
        if series.null_count() == len(series):
            return BLANK
        filled = encode(series.drop_nulls())
        if not series.has_nulls():
            return filled
        codes = np.full(len(series), len(filled.values), np.uint32)
        codes[series.is_not_null().arg_true().to_numpy()] = filled.numbers()
        return cls([*filled.values, None], codes)

    @property
    def constant(self) -> bool:
        return len(self.values) == 1

    def _given(self) -> Numbers:
        assert self._codes is not None, "a constant column has no codes"
        self._codes = numbers = _numbers(self._codes)
        return numbers

    def numbers(self) -> Numbers:
        return self._given() if self._merged is None else self._merged.take(self._given())

    @property
    def codes(self) -> pl.Series:
        return pl.Series(self.numbers())

    def map(self, convert: Callable[[Any], Hashable]) -> "Column":
        if self.constant:
            return Column([convert(self.values[0])])
        mapped = Column.of(map(convert, self.values), self._given)
        if self._merged is not None:
            mapped._merged = self._merged if mapped._merged is None else mapped._merged.take(self._merged)
        return mapped

    def take(self, rows: pl.Series | Numbers) -> "Column":
        return self if self.constant else Column(self.values, lambda: self._given().take(_numbers(rows)), self._merged)

    def at(self, rows: pl.Series | Numbers) -> list[Any]:
        return self.take(rows).each(len(rows))

    def each(self, height: int) -> list[Any]:
        return self.values * height if self.constant else list(map(self.values.__getitem__, self.numbers().tolist()))

    def series(self, height: int, dtype: pl.DataType | type[pl.DataType]) -> pl.Series:
        values = pl.Series(self.values, dtype=dtype)
        return values.new_from_index(0, height) if self.constant else values[self.codes]

    def counts(self, height: int) -> list[int]:
        """How many rows hold each value."""
        return [height] if self.constant else np.bincount(self.numbers(), minlength=len(self.values)).tolist()

    def sums(self, weights: pl.Series) -> list[int]:
        """The same, where each row stands for so many."""
        if self.constant:
            return [int(weights.sum())]
        return list(map(int, np.bincount(self.numbers(), weights.to_numpy(), len(self.values)).tolist()))


BLANK = Column([None])


def cases(columns: Iterable[Column], height: int) -> tuple[pl.Series, pl.Series]:
    """Numbers the distinct combinations of these columns: each row's case, and the first row of each case."""
    ids, firsts = _cases(columns, height)
    return pl.Series(ids), pl.Series(firsts)


def _cases(columns: Iterable[Column], height: int) -> tuple[Numbers, Numbers]:
    key, size = np.zeros(height, np.uint64), 1
    for codes, kinds in _keys(columns, height):
        if size * kinds >= _KEY_LIMIT:
            # A full key is renumbered, so that two cases cannot collide.
            ids, firsts = _number(key, size)
            key, size = ids.astype(np.uint64), len(firsts)
        key *= np.uint64(kinds)
        np.add(key, codes, out=key, dtype=np.uint64, casting="unsafe")
        size *= kinds
    return _number(key, size) if size != 1 else (np.zeros(height, np.uint32), np.zeros(1, np.uint32))


def _keys(columns: Iterable[Column], height: int) -> Iterator[tuple[Numbers, int]]:
    """Codes that tell rows apart as the columns do, and how many each has. Columns that share codes make one key."""
    sharing: dict[int, list[Column]] = {}
    for column in columns:
        if not column.constant:
            sharing.setdefault(id(column._given()), []).append(column)
    for group in sharing.values():
        merged = [Column(each.values, each._merged) for each in group if each._merged is not None]
        if len(merged) < len(group):
            yield group[0]._given(), max(len(each.values) for each in group)
        elif len(merged) == 1 or height <= _FEW_ROWS:
            yield from ((each.numbers(), len(each.values)) for each in group)
        else:
            ids, firsts = _cases(merged, len(merged[0].numbers()))
            yield ids.take(group[0]._given()), len(firsts)


def _number(key: NDArray[np.uint64], size: int) -> tuple[Numbers, Numbers]:
    """Every key is below `size`. np.unique would sort, and takes several times as long."""
    if size <= len(key):
        table = _first_rows(key, size)
        firsts = np.sort(table[table < len(key)])
        table[key[firsts]] = np.arange(len(firsts), dtype=np.uint32)
        return table.take(key.view(np.int64)), firsts
    first = _first_alike(key)
    firsts = np.flatnonzero(first == np.arange(len(key), dtype=np.uint32)).astype(np.uint32)
    numbers = np.empty(len(key), np.uint32)
    numbers[firsts] = np.arange(len(firsts), dtype=np.uint32)
    return numbers.take(first), firsts


def _first_rows(slots: NDArray[np.uint64], size: int) -> Numbers:
    """For each slot, the first row that is in it. An empty one has the number of rows."""
    table = np.full(size, len(slots), np.uint32)
    np.minimum.at(table, slots.view(np.int64), np.arange(len(slots), dtype=np.uint32))
    return table


def _first_alike(key: NDArray[np.uint64]) -> Numbers:
    """For each row, the first with its key."""
    key, bits = key * _SCATTER, len(key).bit_length() + 1
    slots = key >> np.uint64(64 - bits)
    first: Numbers = _first_rows(slots, 1 << bits).take(slots.view(np.int64))
    if len(displaced := np.flatnonzero(key.take(first) != key)):
        first[displaced] = displaced.take(_first_alike(key.take(displaced)))
    return first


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

            def codes() -> Numbers:
                first = np.zeros(self.height, np.uint32) if own.constant else own.numbers()
                second = np.zeros(other.height, np.uint32) if more.constant else more.numbers()
                return np.concatenate([first, second + np.uint32(len(own.values))])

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
        read = [self[name] for name in step.reads]
        if wanted.constant and all(column.constant for column in read):
            written = step.derive(*[column.values[0] for column in read])
            self.columns.update({name: Column([value]) for name, value in zip(step.writes, written, strict=True)})
            return
        ids, runs = self._runs(step, read, wanted)
        blanks, derive = (None,) * len(step.writes), step.derive
        if remembered is None:
            results = [derive(*values) if run else blanks for values, run in runs]
        else:
            if len(remembered) > _MOST_REMEMBERED:
                remembered.clear()
            recall, keep = remembered.get, remembered.setdefault
            results = [recall(values) or keep(values, derive(*values)) if run else blanks for values, run in runs]
        ids = _numbers(ids) if len(results) > 1 else ids
        for name, values in zip(step.writes, zip(*results, strict=True), strict=True):
            self.columns[name] = Column.of(values, ids)

    def _runs(
        self, step: Step, read: list[Column], wanted: Column
    ) -> tuple[Codes, Iterable[tuple[tuple[Any, ...], bool]]]:
        """Each row's case; and for each case, the step's arguments and whether to run it."""
        varying = [column for column in read if not column.constant]
        if wanted.constant and len(varying) == 1 and len(varying[0].values) < self.height:
            # That column's own codes will do, which saves a pass over the rows.
            size = len(varying[0].values)
            arguments = zip(*(each.values * size if each.constant else each.values for each in read), strict=True)
            return varying[0].numbers, zip(arguments, [True] * size, strict=True)
        keys = [self[name].map(step.alike[name]) if name in step.alike else self[name] for name in step.reads]
        if wanted.constant:
            ids, firsts = _cases(keys, self.height)
            return ids, zip(zip(*(column.at(firsts) for column in read), strict=True), repeat(True))
        # The rows that are skipped share a first case, and only the others are looked at.
        rows = np.flatnonzero(np.array(wanted.values).take(wanted.numbers())).astype(np.uint32)
        if not len(rows):
            return np.zeros(self.height, np.uint32), [((), False)]
        among, firsts = _cases((key.take(rows) for key in keys), len(rows))
        ids, firsts, skips = np.zeros(self.height, np.uint32), rows.take(firsts), len(rows) < self.height
        ids[rows] = among + np.uint32(skips)
        arguments = zip(*(column.at(firsts) for column in read), strict=True)
        return ids, chain([((), False)] * skips, zip(arguments, repeat(True)))
