"""A site pays one transmission residual, and one fixed charge for a row of Annex 2, however many MPANs it has.

Of a site's MPANs that would move, the first carries them. Each of the others says so in a fact of its row.
"""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from typing import Any

import polars as pl

from allocator.allocation.batch.deciding import DecidedBatch
from allocator.allocation.costs import MOVES, Move
from allocator.allocation.result import Allocation
from allocator.allocation.timeline.batches import PeriodBatch
from allocator.allocation.timeline.periods import Period
from allocator.allocation.whole_cost import FOLLOWS
from allocator.core.facts.allocation import Input

_DAY = timedelta(1)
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
        found = ((fact, at, [self._follows(fact, site) for site in sites]) for fact, at, sites in _moving(decided))
        return _columns(found, decided.batch.height)


def _moving(decided: DecidedBatch) -> Iterator[tuple[str, pl.Series, Iterator[Hashable]]]:
    """For each fact, the rows that may move a whole site, and their sites."""
    batch = decided.batch
    given = [name for name in SITE_IDS if name in batch.rows.columns]
    named = batch.rows.select(pl.any_horizontal(pl.col(given).is_not_null())).to_series() if given else False
    for fact, move in zip(FOLLOWS, MOVES, strict=True):
        listed = decided.profiles.where(move, lambda each: bool(each and each.site_row))
        if given or listed.any():
            whole = decided.profiles.where(move, lambda each: bool(each and each.for_the_site))
            at = (listed.gather(decided.ids) | (whole.gather(decided.ids) & named)).arg_true()
            ids = (batch.rows[name].gather(at).to_list() if name in given else [None] * len(at) for name in SITE_IDS)
            yield fact, at, map(_site, decided.fact(move).at(at), decided.fact(Input.DISTRIBUTOR).at(at), *ids)


def _columns(found: Iterable[tuple[str, pl.Series, list[bool | None]]], height: int) -> list[pl.Series]:
    return [
        pl.Series(fact, [None], pl.Boolean).new_from_index(0, height).scatter(at, pl.Series(follows, dtype=pl.Boolean))
        for fact, at, follows in found
        if any(follows)
    ]


def _gaps(spans: list[tuple[date, date]], first: date, last: date) -> Iterator[tuple[date, date]]:
    """The runs of these days that none of the spans, which are in order, covers."""
    for since, until in spans:
        if first < since and first <= last:
            yield first, min(since - _DAY, last)
        first = max(first, until + _DAY)
    if first <= last:
        yield first, last


class SitesOverTime:
    """The same for each MPAN's periods, as things stand on the first day of each."""

    def __init__(self) -> None:
        self._carried: dict[Hashable, list[tuple[date, date]]] = {}

    def _follows(self, fact: str, site: Hashable, first: date, last: date) -> bool | None:
        earlier = self._carried.setdefault((fact, site), []) if site else []
        if any(since <= first <= until for since, until in earlier):
            return True
        earlier.append((first, last))
        return None

    def handovers(self, periods: PeriodBatch) -> pl.DataFrame:
        """Each `period` with each `day` on which it starts or stops following. Ask nothing else of this object."""
        found = []
        for fact, at, sites in _moving(periods.decided):
            for period, site, (first, last) in zip(at, sites, periods.frame["first", "last"][at].rows(), strict=True):
                carried = self._carried.setdefault((fact, site), []) if site else []
                own = list(_gaps(sorted(carried), first, last))
                found += [(period, day) for gap in own for day in (gap[0], gap[1] + _DAY) if first < day <= last]
                carried += own
        return pl.DataFrame(found, {"period": pl.UInt32, "day": pl.Date}, orient="row")

    def counted(self, period: Period) -> Period:
        sites = _sites(period.allocation)
        facts = {fact: True for fact, site in sites if self._follows(fact, site, period.first, period.last)}
        return replace(period, allocation=period.allocation.with_share(facts)) if facts else period

    def in_batch(self, periods: PeriodBatch) -> list[pl.Series]:
        first, last = periods.frame["first"], periods.frame["last"]
        found = (
            (fact, at, list(map(partial(self._follows, fact), sites, first.gather(at), last.gather(at))))
            for fact, at, sites in _moving(periods.decided)
        )
        return _columns(found, periods.frame.height)
