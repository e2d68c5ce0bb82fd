"""Decides a portfolio, and gives each row what pricing it needs from other rows and from a consumption file."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.batch.deciding import DecidedBatch, Memory, decide_batch
from allocator.allocation.batch.rows import decide_each
from allocator.allocation.costs import MOVES, Move
from allocator.allocation.result import Allocation, Mode
from allocator.allocation.whole_cost import USED_FACTS
from allocator.core.background import ahead
from allocator.core.facts.allocation import Input
from allocator.engine.steps import Facts
from allocator.portfolio.portfolio import ONE_BATCH_ROWS, Portfolio
from allocator.portfolio.rows import Row
from allocator.pricing.shares import shared_states
from allocator.pricing.sites import SITE_IDS, Sites

if TYPE_CHECKING:
    from allocator.pricing.usage import Usage


def _needs_energy(move: Move | None) -> bool:
    return bool(move and move.needs_energy)


class Costing:
    """For one pass over one portfolio. No rule reads the facts that it adds, so nothing is decided twice."""

    def __init__(self, allocator: Allocator, portfolio: Portfolio, on: date, mode: Mode = "check") -> None:
        self._allocator, self._portfolio, self._on, self._mode = allocator, portfolio, on, mode
        self._sites = Sites()

    def batches(self) -> Iterator[DecidedBatch]:
        memory: Memory | None = {} if self._portfolio.estimated_rows > ONE_BATCH_ROWS else None
        states = shared_states(self._allocator, self._portfolio, self._on, self._mode)
        with closing(states if memory is None else ahead(states)) as batches:
            for batch in batches:
                decided = decide_batch(self._allocator, batch, self._on, self._mode, memory)
                if batch.height and (added := [*self._sites.in_batch(decided), *self._used_in(decided)]):
                    decided = replace(decided, batch=replace(batch, rows=batch.rows.hstack(added)))
                yield decided

    def one(self, allocation: Allocation) -> Allocation:
        """An allocation of one of the portfolio's rows, which may have been changed."""
        moves = [move for move in map(allocation.facts.get, MOVES) if move]
        if any(move.for_the_site for move in moves):
            allocation = self._sites.among([*self._before(allocation), allocation])[-1]
        if self._portfolio.options.consumption and any(map(_needs_energy, moves)):
            allocation = allocation.with_share(self._usage.facts([allocation])[0])
        return allocation

    def _before(self, allocation: Allocation) -> list[Allocation]:
        """The earlier rows that may be of its site."""
        ids = {name: allocation.known(name) for name in SITE_IDS if allocation.known(name)}
        listed = [id for id in getattr(allocation.correct, "ids", ()) if id != allocation.known(Input.MPAN)]
        rows: list[Row] = []
        for batch in self._portfolio.states(self._on) if ids or listed else ():
            alike = [pl.col(name) == id for name, id in ids.items() if name in batch.rows.columns]
            near = pl.any_horizontal(pl.col(Input.MPAN).is_in(listed), *alike) & (pl.col("row") < allocation.row.number)
            rows += map(batch.record, batch.rows.select(near).to_series().arg_true())
        return decide_each(self._allocator, [(row, self._on) for row in rows], self._mode)

    @cached_property
    def _usage(self) -> "Usage":
        from allocator.consumption.files import read_consumption
        from allocator.pricing.usage import Usage

        # Banding has read the files already, and has set aside any table of capacities.
        banding, files = self._portfolio.banding, self._portfolio.options.consumption
        return Usage(self._allocator, banding.monthly.readings if banding else read_consumption(files), self._on)

    def _used_in(self, decided: DecidedBatch) -> list[pl.Series]:
        if not self._portfolio.options.consumption:
            return []
        error, doubt = (decided.profiles.where(fact, _needs_energy) for fact in MOVES)
        if not len(at := (error | doubt).gather(decided.ids).arg_true()):
            return []
        asked = [(decided.batch.record(index), self._on) for index in at]
        found: list[Facts] = self._usage.facts(decide_each(self._allocator, asked, self._mode))
        numbers = pl.Series([None], dtype=pl.UInt32).new_from_index(0, decided.batch.height).scatter(at, range(len(at)))
        return [pl.Series(name, [each.get(name) for each in found], pl.String).gather(numbers) for name in USED_FACTS]
