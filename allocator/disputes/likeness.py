"""Sorts MPANs into classes whose disputes come to the same, so that each class is priced once."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable
from datetime import date
from functools import cache

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.timeline.batches import lasting
from allocator.allocation.timeline.histories import mpan_of, with_neighbours
from allocator.core.facts.allocation import Input
from allocator.engine.columns import cases
from allocator.portfolio.neighbourhoods import SHARED
from allocator.portfolio.portfolio import Portfolio
from allocator.portfolio.rows import Row
from allocator.portfolio.segments.reader import optional

# The figures that a charge is multiplied by.
_CAPACITIES = (Input.MIC_KVA, Input.MEC_KVA, Input.ANNUAL_KWH)


def first_held(portfolio: Portfolio) -> Callable[[tuple[str, ...]], str | None]:
    return cache(lambda mpans: next(iter(portfolio.history(mpans).rows[Input.MPAN]), None))


class Histories:
    """The rows of some of a portfolio's MPANs, each with its neighbours on demand."""

    def __init__(self, portfolio: Portfolio, mpans: Collection[str]) -> None:
        self.mpans, every = mpans, portfolio.history()
        mpan, wanted = pl.col(Input.MPAN), pl.col(Input.MPAN).is_in(pl.Series(list(mpans), dtype=pl.String).implode())
        ids = [name for name in SHARED if name in every.rows.columns]
        shares = pl.any_horizontal(False, *(pl.col(id).is_not_null() & (mpan.n_unique().over(id) > 1) for id in ids))
        self.sharing = set(every.rows.filter(wanted & shares)[Input.MPAN])
        self._batch = every.take(every.rows.select(pl.arg_where(wanted)).to_series())
        self._at: dict[str, list[int]] = defaultdict(list)
        for position, each in enumerate(self._batch.rows[Input.MPAN]):
            self._at[each].append(position)
        self._near = with_neighbours(portfolio, self.sharing) if self.sharing else []
        self._near_at = {mpan_of(rows): position for position, rows in enumerate(self._near)}
        self._members: dict[tuple[str, object], set[int]] = defaultdict(set)
        for position, rows in enumerate(self._near):
            for key in ((id, row.facts[id]) for row in rows for id in SHARED if id in row.facts):
                self._members[key].add(position)
        figures = self._batch.rows.select(Input.MPAN, *(name for name in _CAPACITIES if name in every.rows.columns))
        self._capacities = figures.rows()

    def of(self, mpan: str) -> list[list[Row]]:
        """What `with_neighbours` gives for this MPAN alone."""
        if mpan not in self.sharing:
            return [[self._batch.record(position) for position in self._at[mpan]]]
        found = {self._near_at[mpan]}
        for id in SHARED:
            keys = {(id, row.facts[id]) for at in found for row in self._near[at] if id in row.facts}
            found = found.union(*(self._members[key] for key in keys))
        return [self._near[at] for at in sorted(found)]

    def capacities(self, mpan: str) -> Hashable:
        return tuple(self._capacities[position][1:] for position in self._at[mpan])

    def classes(
        self, allocator: Allocator, first: date, last: date, apart: Collection[str], left_out: Collection[str]
    ) -> list[list[str]]:
        """MPANs whose rows have the same dates, and facts that no rule tells apart on any of the days."""
        rows = self._batch.rows
        if not rows.height:
            return []
        alike, _ = cases(lasting(allocator, self._batch, first, last), rows.height)
        exact = [pl.col(name) for name, kind in rows.schema.items() if kind == pl.Date]
        # No capacity, no charge: such an MPAN cannot show whether the rate matters to the others.
        exact += [pl.col(name) < 1 for name in _CAPACITIES if name in rows.columns]
        # The rules also test a site's totals and a history's means, which these classes know nothing of.
        summed = optional(rows, Input.SITE_ID).is_not_null() | pl.col(Input.MPAN).is_duplicated()
        figures = (name for name, kind in rows.schema.items() if kind.is_float())
        exact += [pl.when(summed).then(name).alias(f"exact {name}") for name in figures]
        keys, alone = rows.select(*exact, alike.alias("class")).rows(), {*apart, *self.sharing, *self._with_months()}
        found: dict[Hashable, list[str]] = defaultdict(list)
        for mpan, positions in self._at.items():
            if mpan not in left_out:
                found[mpan if mpan in alone else tuple(keys[position] for position in positions)].append(mpan)
        return list(found.values())

    def _with_months(self) -> pl.Series:
        """The MPANs that are banded on monthly figures from another file."""
        rows, banding = self._batch.rows, self._batch.banding
        keys = (
            pl.concat([banding.monthly.capacities["key"], banding.monthly.kwh["key"]]) if banding else rows["key"][:0]
        )
        return rows.filter(pl.col("key").is_in(keys.implode()))[Input.MPAN]
