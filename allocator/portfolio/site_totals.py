"""Gives each MPAN's dated rows their site's banding figures and totals, from each day on which they change."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from allocator.core.facts.allocation import Input
from allocator.portfolio.rows import Row
from allocator.portfolio.site_members import known_totals, member

# A row is repeated, with this day, where a joined file changes its facts.
SINCE = "site.since"

# The days on which a site's totals change, with the new totals.
_Changes = list[tuple[date, dict[str, Any]]]


def start_of(row: Row) -> date:
    start = row.facts.get(SINCE, row.facts.get(Input.EFFECTIVE_FROM))
    return start if isinstance(start, date) else date.min


def with_site_totals(histories: Sequence[list[Row]]) -> list[list[Row]]:
    from allocator.portfolio.sites import over_time

    if histories and (banding := histories[0][0].banding):
        histories = banding.with_rounds(histories)
    spells = []
    for rows in histories:
        first_of_each_day = {start_of(row): row for row in reversed(rows) if not row.undated}
        for start, row in first_of_each_day.items():
            if brings := member(row.facts):
                spells.append((str(row.facts[Input.SITE_ID]), brings, start, _stop_of(row, rows)))
    sites: dict[object, _Changes] = defaultdict(list)
    for site, day, *figures in over_time(spells).iter_rows() if spells else ():
        totals = known_totals(figures)
        if not sites[site] or sites[site][-1][1] != totals:
            sites[site].append((day, totals))
    return [[_with_totals(row, rows, sites[row.facts.get(Input.SITE_ID)]) for row in rows] for rows in histories]


def _stop_of(row: Row, rows: list[Row]) -> date:
    """The day of the MPAN's next row, or the day after the last of its supply."""
    start, end = start_of(row), row.facts.get(Input.EFFECTIVE_TO)
    stop = end + timedelta(1) if isinstance(end, date) and end < date.max else date.max
    return min([stop, *(day for day in map(start_of, rows) if day > start)])


def _with_totals(row: Row, rows: list[Row], changes: _Changes) -> Row:
    start = start_of(row)
    if row.undated or not member(row.facts) or (stop := _stop_of(row, rows)) <= start:
        return row
    after = bisect_right(changes, start, key=lambda change: change[0])
    totals = {date.min: changes[after - 1][1] if after else {}} | {
        day: now for day, now in changes[after:] if day < stop
    }
    dated: dict[date, dict[str, Any]] = {}
    banded: Mapping[str, Any] = {}
    now = totals[date.min]
    for day in sorted({*totals, *row.rounds}):
        now, banded = totals.get(day, now), row.rounds.get(day, banded)
        dated[day] = {**now, **banded}
    return replace(row, rounds=dated)
