"""The days on which one row's allocation could differ from the day before's."""

from bisect import bisect_left
from collections.abc import Iterator
from datetime import date, timedelta
from functools import lru_cache

from allocator.allocation.allocator import Allocator
from allocator.allocation.result import Allocation
from allocator.engine.counts import COUNTS
from allocator.engine.vocabulary import Fact


def change_dates(allocator: Allocator, allocation: Allocation, until: date) -> list[date]:
    """After the allocation's own day, up to `until`."""
    since, library, given = allocation.on, allocator.library, allocation.known
    days = {*_pack_dates(allocator), *(date(year, 4, 1) for year in range(since.year, until.year + 1))}
    if network := given("network.id"):
        days.update(library.change_dates(network))
        days.update(library.mdd(network).change_dates(given("llfc"), given("mtc"), given("ssc")))
    if given("boundary") and (host := library.distributors.host(given("group"))):
        days.update(library.change_dates(host))
    for fact, edges in _counts(allocator):
        days.update(_crossings(fact, edges, allocation, until))
    return sorted(day for day in days if since < day <= until)


@lru_cache(maxsize=4)
def _pack_dates(allocator: Allocator) -> set[date]:
    program = allocator.program
    days = {entry.start for parameter in program.job.parameters.values() for entry in parameter.values}
    days.update(day for edge in program.edges("on") for day in (edge, edge + timedelta(days=1)))
    return days | allocator.statements.change_dates()


@lru_cache(maxsize=4)
def _counts(allocator: Allocator) -> list[tuple[Fact, list[float]]]:
    running = (fact for fact in allocator.vocabulary.values() if fact.count and fact.count.until == "on")
    return [(fact, allocator.program.edges(fact.name)) for fact in running]


def _crossings(fact: Fact, edges: list[float], allocation: Allocation, until: date) -> Iterator[date]:
    """The days on which a count, which only ever grows, reaches and passes each limit."""
    assert fact.count
    start, count = allocation.known(fact.count.since), COUNTS[fact.count.unit]
    if start is None:
        return
    days = range(allocation.on.toordinal(), until.toordinal() + 1)
    for target in (target for edge in edges for target in (edge, edge + 0.5)):
        position = bisect_left(days, target, key=lambda day: count(start, date.fromordinal(day)))
        if position < len(days):
            yield date.fromordinal(days[position])
