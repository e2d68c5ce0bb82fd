"""The days on which one row's allocation could differ from the day before's."""

from bisect import bisect_left
from collections.abc import Iterator
from datetime import date, timedelta
from functools import lru_cache

from allocator.allocation.allocator import Allocator
from allocator.allocation.result import Allocation
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.engine.counts import COUNTS
from allocator.engine.vocabulary import Fact
from allocator.reference.catalogue import TariffId


class ChangeDates:
    """For one row, up to `until`."""

    def __init__(self, allocator: Allocator, until: date) -> None:
        self._allocator, self._until = allocator, until
        self._own: set[date] = set()

    def after(self, allocation: Allocation) -> list[date]:
        """Which published data matters depends on the allocation, so ask again on the first of these days."""
        self._own = self._own or set(self._of_row(allocation))
        days = {*self._own, *self._published(allocation)}
        return sorted(day for day in days if allocation.on < day <= self._until)

    def _of_row(self, allocation: Allocation) -> Iterator[date]:
        yield from _pack_dates(self._allocator)
        yield from (date(year, 4, 1) for year in range(allocation.on.year, self._until.year + 1))
        for fact, edges in _counts(self._allocator):
            yield from _crossings(fact, edges, allocation, self._until)

    def _published(self, allocation: Allocation) -> Iterator[date]:
        library, given = self._allocator.library, allocation.known
        network = given(LookedUp.NETWORK_ID)
        if network is None and given(Input.MSID):
            # Any distributor might come to list it.
            for distributor in {edition.distributor for edition in library.editions()}:
                yield from _schedule_dates(self._allocator, distributor)
        if network is None:
            return
        yield from _schedule_dates(self._allocator, network)
        if given(Input.BOUNDARY) and (host := library.distributors.host(given(Decided.GROUP))):
            yield from _schedule_dates(self._allocator, host)
        for llfc in (given(Decided.REGISTERED_LLFC), *self._offered(allocation)):
            yield from _mdd_dates(self._allocator, network, llfc, given(Input.MTC), given(Input.SSC))

    def _offered(self, allocation: Allocation) -> list[str]:
        """The LLFCs among which one is being chosen."""
        schedule, kind = allocation.schedule, allocation.known(Decided.KIND)
        if not (schedule and kind and allocation.known(Decided.NEEDS_LLFC)):
            return []
        rows = self._allocator.sources.index(schedule).rows(TariffId(kind, allocation.known(Decided.TARIFF_BAND)))
        return [code for row in rows for code in row.open_llfcs]


@lru_cache(maxsize=4)
def _pack_dates(allocator: Allocator) -> set[date]:
    program = allocator.program
    days = {entry.start for parameter in program.job.parameters.values() for entry in parameter.values}
    days.update(day for edge in program.edges(LookedUp.ON) for day in (edge, edge + timedelta(days=1)))
    return days | allocator.statements.change_dates()


@lru_cache(maxsize=64)
def _schedule_dates(allocator: Allocator, distributor: str) -> list[date]:
    return allocator.library.change_dates(distributor)


@lru_cache(maxsize=1024)
def _mdd_dates(allocator: Allocator, network: str, llfc: str | None, mtc: str | None, ssc: str | None) -> list[date]:
    return allocator.library.mdd(network).change_dates(llfc, mtc, ssc)


@lru_cache(maxsize=4)
def _counts(allocator: Allocator) -> list[tuple[Fact, list[float]]]:
    running = (fact for fact in allocator.vocabulary.values() if fact.count and fact.count.until == LookedUp.ON)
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
