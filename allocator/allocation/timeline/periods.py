"""Splits an MPAN's dated rows into the periods over which one allocation holds."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import groupby, pairwise

from allocator.allocation.allocator import TRACE, Allocator
from allocator.allocation.batch.rows import decide_each
from allocator.allocation.result import Allocation, Mode
from allocator.allocation.timeline.causes import causes
from allocator.allocation.timeline.change_dates import ChangeDates
from allocator.core.errors import InputError
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.portfolio.batch import Batch
from allocator.portfolio.rows import Row
from allocator.portfolio.site_totals import start_of, with_site_totals

_DAY = timedelta(days=1)
# A batch has a high fixed cost, so one with room to spare also takes the days that are likely to be asked next.
_DECISIONS_AT_A_TIME = 15_000
# A change in any of these starts a period. Messages quote the day, and so change daily.
_HELD = (
    *("_statement", "_schedule", "_correct", "_charged", "_registered_row", "_ldno", "_codes"),
    *(Decided.CORRECT_LLFC, "_candidates", LookedUp.REGISTERED_TARIFF),
    *(LookedUp.SCHEDULE_WANTED, Decided.SUPPLY_ENDED, TRACE),
)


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


def own_rows(batch: Batch) -> Iterator[list[Row]]:
    """Each MPAN's rows, from `Portfolio.history`. A row with no valid MPAN is a history of its own."""
    rows = map(batch.record, range(batch.height))
    for _, own in groupby(rows, key=lambda row: -row.number if row.key is None else row.key):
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
    """The same for many MPANs, which advance together in steps. Unless `explained`, no period has causes."""
    if last < first:
        raise InputError(f"The period ends on {last}, before it starts on {first}.")
    by_mpan = [list(_stretches(allocator, rows, first, last)) for rows in histories]
    waiting = [stretch for own in by_mpan for stretch in own]
    while waiting:
        ahead = max(1, _DECISIONS_AT_A_TIME // len(waiting))
        days = [stretch.next_days(ahead) for stretch in waiting]
        asked = [(stretch.row, day) for stretch, own in zip(waiting, days, strict=True) for day in own]
        found = iter(decide_each(allocator, asked, mode))
        for stretch, own in zip(waiting, days, strict=True):
            stretch.advance({day: next(found) for day in own})
        waiting = [stretch for stretch in waiting if stretch.days]
    if not explained:
        return [_joined(allocator, own, None, last) for own in by_mpan]
    later = [stretch for own in by_mpan for stretch in own[1:]]
    day_before = decide_each(allocator, [(each.row, each.since - _DAY) for each in later], mode)
    eves = dict(zip(later, day_before, strict=True))
    return [_joined(allocator, own, eves, last) for own in by_mpan]


class _Stretch:
    """The days for which one row is in force, and each allocation in them that differs from the one before."""

    def __init__(self, allocator: Allocator, row: Row, since: date, until: date) -> None:
        self.row, self.since, self._changes = row, since, ChangeDates(allocator, until)
        self.allocations: list[Allocation] = []
        # Still to decide. Only the first is certain, since each decision gives the day of the next.
        self.days = [since]
        self._ahead: dict[date, Allocation] = {}

    def advance(self, decided: dict[date, Allocation]) -> None:
        self._ahead |= decided
        while self.days and (allocation := self._ahead.pop(self.days[0], None)):
            if not self.allocations or _held(self.allocations[-1]) != _held(allocation):
                self.allocations.append(allocation)
            self.days = [] if allocation.known(Decided.SUPPLY_ENDED) else self._changes.after(allocation)

    def next_days(self, most: int) -> list[date]:
        return [day for day in self.days[:most] if day not in self._ahead]


def _stretches(allocator: Allocator, rows: Sequence[Row], first: date, last: date) -> Iterator[_Stretch]:
    usable = [row for row in rows if row.undated][:1] or rows
    # Of two rows for one day, the faulty one speaks for it.
    starts = {start_of(row): row for row in sorted(usable, key=lambda row: row.facts[LookedUp.ROW_STATE] != "ok")}
    for start, row, stop in _spans(starts, date.min, date.max):
        by_round = {day: replace(row, facts={**row.facts, **facts}) for day, facts in row.rounds.items()}
        for since, banded, following in _spans({date.min: row} | by_round, max(start, first), stop):
            if since <= last:
                yield _Stretch(allocator, banded, since, min(following - _DAY, last))


def _spans(starts: Mapping[date, Row], first: date, stop: date) -> Iterator[tuple[date, Row, date]]:
    """Each row that is in force between those days, with its own first day and the day after its last."""
    for start, following in pairwise([*sorted(starts), date.max]):
        if max(start, first) < min(following, stop):
            yield max(start, first), starts[start], min(following, stop)


def _joined(
    allocator: Allocator, own: list[_Stretch], eves: dict[_Stretch, Allocation] | None, last: date
) -> list[Period]:
    found: list[Period] = []
    for stretch in own:
        for allocation in stretch.allocations:
            why = {}
            if found and eves is not None:
                eve = eves.get(stretch) if allocation.on == stretch.since else None
                why = causes(allocator, found[-1].allocation, allocation, eve)
            if found:
                found[-1] = replace(found[-1], last=allocation.on - _DAY)
            found.append(Period(allocation.on, last, allocation, tuple(why), tuple(dict.fromkeys(why.values()))))
    return found


def _held(allocation: Allocation) -> list[object]:
    return [allocation.facts.get(name) for name in _HELD]
