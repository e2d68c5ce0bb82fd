"""The totals of each site over time. For a single day, inputs/sites.py gives the same."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

from allocator.engine.vocabulary import Value
from allocator.portfolio.rows import Row

# A row is repeated, with this day, wherever another MPAN changes its site's totals.
SINCE = "site.since"


def start_of(row: Row) -> date:
    start = row.facts.get(SINCE, row.facts.get("effective_from"))
    return start if isinstance(start, date) else date.min


def undated(row: Row) -> bool:
    """Whether it has a date that could not be read."""
    unread = "effective_from" in row.typed and "effective_from" not in row.facts
    return unread and "effective_from" in str(row.facts.get("row.problem"))


def with_site_totals(histories: Sequence[list[Row]]) -> list[list[Row]]:
    sharing: dict[Value, list[list[Row]]] = defaultdict(list)
    for rows in histories:
        for site in {row.facts["site_id"] for row in rows if _counts(row)}:
            sharing[site].append([row for row in rows if not undated(row)])
    sites = {site: _Site(site, members) for site, members in sharing.items()}
    return [[each for row in rows for each in _split(row, rows, sites)] for rows in histories]


def _stop_of(row: Row) -> date:
    """The day after the last day of supply."""
    end = row.facts.get("effective_to")
    return end + timedelta(1) if isinstance(end, date) and end < date.max else date.max


def _counts(row: Row) -> bool:
    return "site_id" in row.facts and row.facts.get("direction") != "export" and not undated(row)


def _split(row: Row, rows: list[Row], sites: dict[Value, "_Site"]) -> list[Row]:
    if not _counts(row):
        return [row]
    site, start = sites[row.facts["site_id"]], start_of(row)
    end = min((day for day in map(start_of, rows) if day > start), default=date.max)
    end = min(end, _stop_of(row))
    opening = site.totals[site.days[bisect_right(site.days, start) - 1]]
    later = (totals | {SINCE: day} for day, totals in site.totals.items() if start < day < end)
    return [replace(row, facts=row.facts | totals) for totals in (opening, *later)]


class _Site:
    def __init__(self, id: Value, members: list[list[Row]]) -> None:
        starting: dict[date, dict[int, Row]] = defaultdict(dict)
        for number, rows in enumerate(members):
            for row in rows:
                starting[start_of(row)].setdefault(number, row)
        # Only the days on which the totals change.
        self.totals: dict[date, dict[str, Value]] = {}
        in_force: dict[int, Row] = {}
        before = None
        stops = {_stop_of(row) for rows in members for row in rows} - {date.max}
        for day in sorted({*starting, *stops}):
            in_force |= starting.get(day, {})
            supplied = (row for row in in_force.values() if day < _stop_of(row) and _counts(row))
            totals = _totals([row for row in supplied if row.facts["site_id"] == id])
            if totals != before:
                self.totals[day] = before = totals
        self.days = list(self.totals)


def _totals(rows: list[Row]) -> dict[str, Value]:
    connections: dict[object, set[Value | None]] = defaultdict(set)
    for number, row in enumerate(rows):
        connections[row.facts.get("connection_id", number)].add(_figure(row, "mic_kva"))
    # A connection has one MIC, which any of its MPANs may give. If they give two, it is not known.
    given = [mics - {None} for mics in connections.values()]
    figures = {
        "site.mic_kva": [mics.pop() if len(mics) == 1 else None for mics in given],
        "site.annual_kwh": [_figure(row, "annual_kwh") for row in rows],
    }
    totals: dict[str, Value] = {"site.mpans": float(len(rows))}
    for name, parts in figures.items():
        if len(known := [part for part in parts if isinstance(part, float)]) == len(parts):
            totals[name] = round(sum(known), 6) if len(rows) > 1 else sum(known)
    return totals


def _figure(row: Row, name: str) -> Value | None:
    # A row with an invalid MPAN may repeat another, so its figures cannot be added.
    return None if row.key is None else row.facts.get(name)
