"""Decides many rows in columns, and gives each its own facts in full, where a batch keeps only its profiles'."""

from collections.abc import Sequence
from datetime import date

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.result import Allocation, Mode, mode_facts
from allocator.engine.columns import Column, FactTable
from allocator.portfolio.rows import Row

# Below this, the fixed cost of working in columns is not repaid.
_FEWEST_IN_COLUMNS = 20


def decide_each(allocator: Allocator, asked: Sequence[tuple[Row, date]], mode: Mode) -> list[Allocation]:
    """The same as `Allocator.decide` of each row on its day."""
    if len(asked) < _FEWEST_IN_COLUMNS:
        return [allocator.decide(row, day, mode) for row, day in asked]
    given, steps = [row.facts | mode_facts(mode, day) for row, day in asked], allocator.program.steps
    every = pl.int_range(len(given), dtype=pl.UInt32, eager=True)
    columns = {name: Column.of([each.get(name) for each in given], every) for name in set().union(*given)}
    table = FactTable(columns, len(given))
    for step in steps:
        table.apply(step)
    written = {name: table[name] for step in steps for name in step.writes}
    alike = {name: column.values[0] for name, column in written.items()}
    varying = {name: column.each(len(given)) for name, column in written.items() if not column.constant}
    found = [alike | {name: value for name, value in each.items() if name not in alike} for each in given]
    for facts, values in zip(found, zip(*varying.values(), strict=True), strict=False):
        facts.update(zip(varying, values, strict=True))
    return [Allocation(row, day, mode, facts) for (row, day), facts in zip(asked, found, strict=True)]
