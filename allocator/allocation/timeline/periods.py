"""Splits an MPAN's dated rows into the periods over which one allocation holds. `batches` does so for a portfolio."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import groupby, pairwise
from typing import NamedTuple

from allocator.allocation.allocator import Allocator
from allocator.allocation.batch.rows import DecidedRows, decide_each
from allocator.allocation.result import Allocation, Mode
from allocator.allocation.timeline.causes import Turn, causes
from allocator.allocation.timeline.search import Search, Start, Stretch
from allocator.core.errors import InputError
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.portfolio.batch import Batch
from allocator.portfolio.rows import Row
from allocator.portfolio.site_totals import start_of, with_site_totals

_DAY = timedelta(days=1)


@dataclass(frozen=True)
class Period:
    first: date
    last: date
    allocation: Allocation
    # Why it differs from the period before, in words and as codes; empty for the first.
    causes: tuple[str, ...]
    cause_codes: tuple[str, ...] = ()

    @property
    def after_supply(self) -> bool:
        return bool(self.allocation.known(Decided.SUPPLY_ENDED))


class _Opening(NamedTuple):
    allocation: Allocation
    # The row as it stood the day before, and whether another of the MPAN's own has taken its place.
    earlier: Row
    new_row: bool


def own_rows(batch: Batch) -> Iterator[list[Row]]:
    """Each MPAN's rows, from `Portfolio.history`. A row with no valid MPAN is a history of its own."""
    for _, own in groupby(batch.records(), key=lambda row: -row.number if row.key is None else row.key):
        yield list(own)


def histories(batch: Batch) -> Iterator[list[Row]]:
    """The same, with the totals of each site. The batch must hold all the MPANs of its sites."""
    rows = own_rows(batch)
    spanning = Input.SITE_ID in batch.rows.columns or (batch.banding and batch.banding.has_history(batch.rows.columns))
    return iter(with_site_totals(list(rows))) if spanning else rows


def periods(allocator: Allocator, rows: Sequence[Row], first: date, last: date, mode: Mode = "check") -> list[Period]:
    """Days before the first row are left out. A row whose date cannot be read leaves every day undecided."""
    return periods_of_each(allocator, [rows], first, last, mode)[0]


def periods_of_each(
    allocator: Allocator,
    histories: Sequence[Sequence[Row]],
    first: date,
    last: date,
    mode: Mode = "check",
    *,
    explained: bool = True,
) -> list[list[Period]]:
    """The same for many MPANs, which are decided together.

    Unless `explained`, no period has causes, and an allocation's facts can only be read.
    """
    if last < first:
        raise InputError(f"The period ends on {last}, before it starts on {first}.")
    by_mpan = [list(_stretches(rows, first, last)) for rows in histories]
    every = [each for own in by_mpan for each in own]
    search = Search(allocator, first, last, mode, across_sites=not all(new_row for _, new_row in every))
    found = _allocated(search.starts([each for each, _ in every]), explained)
    openings = [_openings(own, found) for own in by_mpan]
    renewed = [each.allocation for own in openings for each in own[1:] if explained and each.new_row]
    day_before = decide_each(allocator, [(each.row, each.on - _DAY) for each in renewed], mode)
    eves = dict(zip(renewed, day_before, strict=True))
    return [list(_periods(allocator, own, eves if explained else None, last)) for own in openings]


def _stretches(rows: Sequence[Row], first: date, last: date) -> Iterator[tuple[Stretch, bool]]:
    """Each with whether it begins a row. If not, only the site has changed, and the one before runs into its day."""
    usable = [row for row in rows if row.undated][:1] or rows
    # Of two rows for one day, the faulty one speaks for it.
    begun = {start_of(row): row for row in sorted(usable, key=lambda row: row.facts[LookedUp.ROW_STATE] != "ok")}
    for start, row, stop in _spans(begun, first, date.max):
        dated = {day: replace(row, facts={**row.facts, **facts}) for day, facts in row.rounds.items()}
        for since, then, following in _spans({date.min: row} | dated, start, stop):
            if since <= last:
                yield Stretch(then, since, min(following, stop - _DAY, last)), since == start


def _spans(starts: Mapping[date, Row], first: date, stop: date) -> Iterator[tuple[date, Row, date]]:
    """Each row that is in force between those days, with its own first day and the day after its last."""
    for start, following in pairwise([*sorted(starts), date.max]):
        if max(start, first) < min(following, stop):
            yield max(start, first), starts[start], min(following, stop)


def _allocated(found: Iterator[list[list[Start]]], in_full: bool) -> Iterator[list[tuple[Start, Allocation]]]:
    for some in found:
        wanted: dict[DecidedRows, list[int]] = defaultdict(list)
        for start in (start for own in some for start in own):
            wanted[start.among].append(start.at)
        made = {among: iter(among.allocations(at, in_full)) for among, at in wanted.items()}
        yield from ([(start, next(made[start.among])) for start in own] for own in some)


def _openings(own: list[tuple[Stretch, bool]], found: Iterator[list[tuple[Start, Allocation]]]) -> list[_Opening]:
    """A change to the site starts a period only if the result changes."""
    opened: dict[date, _Opening] = {}
    result, earlier = None, None
    for stretch, new_row in own:
        for start, allocation in next(found):
            if start.day > stretch.since:
                opened[start.day] = _Opening(allocation, stretch.row, False)
            elif new_row or start.result != result or start.day in opened:
                opened[start.day] = _Opening(allocation, earlier or stretch.row, new_row)
            result = start.result
        earlier = stretch.row
    return list(opened.values())


def _periods(
    allocator: Allocator, own: list[_Opening], eves: dict[Allocation, Allocation] | None, last: date
) -> Iterator[Period]:
    for at, (after, earlier, new_row) in enumerate(own):
        why = {}
        if at and eves is not None:
            before = own[at - 1].allocation
            turn = Turn(before.facts, eves.get(after, before).facts, after.facts, earlier.facts, after.row.facts)
            why = causes(allocator, turn, new_row)
        until = own[at + 1].allocation.on - _DAY if at + 1 < len(own) else last
        yield Period(after.on, until, after, tuple(why), tuple(dict.fromkeys(why.values())))
