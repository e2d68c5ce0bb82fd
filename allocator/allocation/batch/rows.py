"""Decides many rows in columns, and gives each its own facts in full, where a batch keeps only its profiles'."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import Any, cast

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.result import Allocation, Mode, mode_facts
from allocator.core.facts.allocation import LookedUp
from allocator.engine.columns import Column, FactTable
from allocator.engine.steps import Facts, Step
from allocator.portfolio.rows import Row

# Below this, the fixed cost of working in columns is not repaid.
_FEWEST_IN_COLUMNS = 60


def decide_each(allocator: Allocator, asked: Sequence[tuple[Row, date]], mode: Mode) -> list[Allocation]:
    """The same as `Allocator.decide` of each row on its day."""
    return DecidedRows(allocator, asked, mode).allocations(range(len(asked)))


class _Decoded(dict[str, list[Any]]):
    """Each fact of a table's rows, once it has been asked for."""

    def __init__(self, table: FactTable) -> None:
        self.table = table

    def __missing__(self, name: str) -> list[Any]:
        return self.setdefault(name, self.table[name].each(self.table.height))


class _RowFacts(Mapping[str, Any]):
    def __init__(self, decoded: _Decoded, at: int) -> None:
        self._decoded, self._at = decoded, at

    def get(self, name: str, default: object = None) -> Any:
        return self._decoded[name][self._at]

    __getitem__ = get

    def __iter__(self) -> Iterator[str]:
        return iter(self._decoded.table.columns)

    def __len__(self) -> int:
        return len(self._decoded.table.columns)


def glances(table: FactTable) -> list[Facts]:
    """Each row's facts, to be read and never changed. Only those that are read are taken from the table."""
    decoded = _Decoded(table)
    return [cast(Facts, _RowFacts(decoded, at)) for at in range(table.height)]


class DecidedRows:
    """An allocation has hundreds of facts, so they are gathered only for the rows that are wanted."""

    def __init__(self, allocator: Allocator, asked: Sequence[tuple[Row, date]], mode: Mode) -> None:
        self._asked, self._mode, self._written = asked, mode, allocator.program.written
        self._table: FactTable | None = None
        if len(asked) < _FEWEST_IN_COLUMNS:
            self._few = [allocator.decide(row, day, mode) for row, day in asked]
            return
        given = {id(row): row.facts for row, _ in asked}
        numbers = {key: number for number, key in enumerate(given)}
        whose = pl.Series([numbers[id(row)] for row, _ in asked], dtype=pl.UInt32)
        names = set[str]().union(*given.values())
        columns = {name: Column.of([each.get(name) for each in given.values()], whose) for name in names}
        columns |= {name: Column([value]) for name, value in mode_facts(mode, date.min).items()}
        columns[LookedUp.ON] = Column.of((day for _, day in asked), pl.Series(range(len(asked)), dtype=pl.UInt32))
        self._table = FactTable(columns, len(asked))
        for step in allocator.program.steps:
            self._table.apply(step)

    def each(self, step: Step) -> list[Any]:
        """What a further step, which writes one value, gives for each row."""
        if self._table is None:
            return [step.derive(*map(each.facts.get, step.reads))[0] for each in self._few]
        self._table.apply(step)
        return self._table[step.writes[0]].each(len(self._asked))

    def allocations(self, at: Sequence[int], in_full: bool = True) -> list[Allocation]:
        """Unless `in_full`, their facts are only `glances`."""
        if self._table is None:
            return [self._few[position] for position in at]
        positions = pl.Series(at, dtype=pl.UInt32)
        if not in_full:
            seen = zip(at, glances(self._table.take(positions)), strict=True)
            return [Allocation(*self._asked[position], self._mode, facts) for position, facts in seen]
        written = {name: self._table[name] for name in self._written}
        alike = {name: column.values[0] for name, column in written.items()}
        varying = {name: column.at(positions) for name, column in written.items() if not column.constant}
        found, mode = [], self._mode
        for row, day in map(self._asked.__getitem__, at):
            given = row.facts | mode_facts(mode, day)
            found.append(Allocation(row, day, mode, alike | {name: given[name] for name in given if name not in alike}))
        for allocation, values in zip(found, zip(*varying.values(), strict=True), strict=False):
            allocation.facts.update(zip(varying, values, strict=True))
        return found
