"""Splits an MPAN's dated rows into the periods over which one allocation holds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import groupby
from typing import TYPE_CHECKING, Any

from allocator.allocation.allocator import TRACE, Allocator
from allocator.allocation.result import Allocation, Mode
from allocator.allocation.timeline.causes import causes
from allocator.allocation.timeline.change_dates import ChangeDates
from allocator.core.errors import InputError
from allocator.portfolio.rows import Row
from allocator.portfolio.site_totals import start_of, undated, with_site_totals

if TYPE_CHECKING:
    from allocator.portfolio.batch import Batch

_DAY = timedelta(days=1)
# A change in any of these starts a period. Messages quote the day, and so change daily.
_HELD = (
    *("_statement", "_schedule", "_correct", "_charged", "_registered_row", "_ldno", "_codes"),
    *("correct_llfc", "_candidates", "registered.tariff", "schedule.wanted", "supply_ended", TRACE),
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
        return bool(self.allocation.known("supply_ended"))


def own_rows(batch: "Batch") -> Iterator[list[Row]]:
    """Each MPAN's rows, from `Portfolio.history`. A row with no valid MPAN is a history of its own."""
    rows = (batch.record(index) for index in range(batch.height))
    for _, own in groupby(rows, key=lambda row: -row.number if row.key is None else row.key):
        yield list(own)


def histories(batch: "Batch") -> Iterator[list[Row]]:
    """The same, with the totals of each site. The batch must hold all the MPANs of its sites."""
    rows = own_rows(batch)
    return iter(with_site_totals(list(rows))) if "site_id" in batch.rows.columns else rows


def periods(allocator: Allocator, rows: Sequence[Row], first: date, last: date, mode: Mode = "check") -> list[Period]:
    """Days before the first row are left out. A row whose date cannot be read leaves every day undecided."""
    if last < first:
        raise InputError(f"The period ends on {last}, before it starts on {first}.")
    usable = [row for row in rows if undated(row)][:1] or rows
    # Of two rows for one day, the faulty one speaks for it.
    starts = {start_of(row): row for row in sorted(usable, key=lambda row: row.facts["row.state"] != "ok")}
    days = sorted(starts)
    found: list[Period] = []
    for start, following in zip(days, [*days[1:], date.max], strict=False):
        since, until = max(start, first), min(following - _DAY, last)
        if since <= until:
            _extend(found, allocator, starts[start], since, until, mode)
    return found


def _extend(found: list[Period], allocator: Allocator, row: Row, since: date, until: date, mode: Mode) -> None:
    changes = ChangeDates(allocator, until)
    day: date | None = since
    while day:
        allocation = allocator.decide(row, day, mode)
        before = found[-1].allocation if found else None
        if before is None:
            found.append(Period(day, until, allocation, ()))
        elif before.row is not row or _held(before) != _held(allocation):
            why = causes(allocator, before, allocation)
            found[-1] = replace(found[-1], last=day - _DAY)
            found.append(Period(day, until, allocation, tuple(why), tuple(dict.fromkeys(why.values()))))
        day = None if found[-1].after_supply else next(iter(changes.after(allocation)), None)


def _held(allocation: Allocation) -> list[Any]:
    return [allocation.facts.get(name) for name in _HELD]
