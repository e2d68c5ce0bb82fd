"""A site pays one transmission residual, and one fixed charge for a row of Annex 2, however many MPANs it has.

Of a site's MPANs that would move, the first carries them. Each of the others says so in a fact of its row.
"""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import polars as pl

from allocator.allocation.batch.deciding import DecidedBatch
from allocator.allocation.costs import MOVES, Move
from allocator.allocation.result import Allocation
from allocator.allocation.timeline.periods import Period
from allocator.allocation.whole_cost import FOLLOWS
from allocator.core.facts.allocation import Input
from allocator.engine.steps import Facts

# In order of precedence, after the row of Annex 2.
SITE_IDS = (Input.SITE_ID, Input.CONNECTION_ID)


def _site(move: Move | None, network: Any, site_id: Any, connection_id: Any) -> Hashable:
    if not (move and move.for_the_site):
        return None
    if move.site_row:
        return network, move.site_row
    return (network, site_id, None if site_id else connection_id) if site_id or connection_id else None


def _sites(allocation: Allocation) -> Iterator[tuple[str, Hashable]]:
    ids = [allocation.known(name) for name in (Input.DISTRIBUTOR, *SITE_IDS)]
    for fact, move in zip(FOLLOWS, MOVES, strict=True):
        if site := _site(allocation.facts.get(move), *ids):
            yield fact, site


class Sites:
    """Remembers the sites that have been counted, from one batch to the next."""

    def __init__(self) -> None:
        self._counted: set[Hashable] = set()

    def _follows(self, fact: str, site: Hashable) -> bool | None:
        if (fact, site) in self._counted:
            return True
        if site:
            self._counted.add((fact, site))
        return None

    def among(self, allocations: Iterable[Allocation]) -> list[Allocation]:
        return [
            each.with_share({fact: self._follows(fact, site) for fact, site in _sites(each)}) for each in allocations
        ]

    def in_batch(self, decided: DecidedBatch) -> list[pl.Series]:
        """The columns to add to its rows."""
        batch, found = decided.batch, []
        given = [name for name in SITE_IDS if name in batch.rows.columns]
        named = batch.rows.select(pl.any_horizontal(pl.col(given).is_not_null())).to_series() if given else False
        for fact, move in zip(FOLLOWS, MOVES, strict=True):
            listed = decided.profiles.where(move, lambda each: bool(each and each.site_row))
            if not (given or listed.any()):
                continue
            whole = decided.profiles.where(move, lambda each: bool(each and each.for_the_site))
            at = (listed.gather(decided.ids) | (whole.gather(decided.ids) & named)).arg_true()
            ids = (batch.rows[name].gather(at).to_list() if name in given else [None] * len(at) for name in SITE_IDS)
            sites = map(_site, decided.fact(move).at(at), decided.fact(Input.DISTRIBUTOR).at(at), *ids)
            if any(follows := [self._follows(fact, site) for site in sites]):
                blank = pl.Series(fact, [None], pl.Boolean).new_from_index(0, batch.height)
                found.append(blank.scatter(at, pl.Series(follows, dtype=pl.Boolean)))
        return found


def over_time(histories: Sequence[Sequence[Period]]) -> list[list[Period]]:
    """The same for each MPAN's periods, as things stand on the first day of each."""
    carried: dict[Hashable, list[Period]] = {}

    def counted(period: Period) -> Period:
        facts: Facts = {}
        for fact, site in _sites(period.allocation):
            earlier = carried.setdefault((fact, site), [])
            if any(each.first <= period.first <= each.last for each in earlier):
                facts[fact] = True
            else:
                earlier.append(period)
        return replace(period, allocation=period.allocation.with_share(facts)) if facts else period

    return [list(map(counted, periods)) for periods in histories]
