"""The days on which one row's allocation could differ from the day before's."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from functools import cache, lru_cache
from typing import Any

from allocator.allocation.allocator import Allocator
from allocator.allocation.look_ups.sources import known
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.engine.counts import COUNTS
from allocator.engine.steps import Facts, Step
from allocator.reference.catalogue import TariffId
from allocator.reference.schedule import Schedule

_DAY = timedelta(1)
_PUBLISHED = (
    *(LookedUp.NETWORK_ID, Input.MSID, Input.BOUNDARY, Decided.GROUP, Decided.REGISTERED_LLFC, Input.MTC, Input.SSC),
    *("_schedule", Decided.KIND, Decided.NEEDS_LLFC, Decided.TARIFF_BAND),
)
# A unit of time, and each count of it at which a rule's test can change its answer.
_Targets = tuple[str, tuple[float, ...]]


class ChangeDates:
    """Those after `first`, up to `last`."""

    def __init__(self, allocator: Allocator, first: date, last: date) -> None:
        self._allocator, self._first, self._last = allocator, first, last
        self._counts = _counts(allocator)
        years = (date(year, 4, 1) for year in range(first.year, last.year + 1))
        self._always = {day for day in (*_pack_dates(allocator), *years) if first < day <= last}
        # The dates that the rules count from.
        self.counted_from = tuple(self._counts)
        self._published = cache(self._find_published)
        self._merged = cache(lambda *days: tuple(sorted(self._always.union(*days))))
        self.step = Step("the calendar", (*self.counted_from, *_PUBLISHED), ("_days",), self._of)

    def of(self, facts: Facts) -> tuple[date, ...]:
        """In order. Which published data matters depends on the allocation, so ask again on the first of them."""
        return self._of(*map(facts.get, self.step.reads))[0]

    def _of(self, *values: Any) -> tuple[tuple[date, ...]]:
        counted = zip(self.counted_from, values, strict=False)
        own = [self._within(self.crossings(name, start)) for name, start in counted if isinstance(start, date)]
        return (self._merged(self._published(values[len(self.counted_from) :]), *own),)

    def passes_a_limit(self, name: str, start: date | None) -> bool:
        """Whether a count from this date does so on any of the days."""
        return bool(self._within(self.crossings(name, start)))

    def _within(self, days: Iterable[date | None]) -> frozenset[date]:
        return frozenset([day for day in days if day and self._first < day <= self._last])

    def _find_published(self, values: tuple[Any, ...]) -> frozenset[date]:
        return self._within(self._each_published(dict(zip(_PUBLISHED, map(known, values), strict=True))))

    def crossings(self, name: str, start: date | None) -> tuple[date | None, ...]:
        """For each limit on a count from this date, the day on which it is reached, if it is by the last."""
        counts = self._counts[name] if start else ()
        return tuple(day for each in counts for day in _crossings(each, start, self._first, self._last))

    def _each_published(self, given: Facts) -> Iterator[date]:
        library, network = self._allocator.library, given[LookedUp.NETWORK_ID]
        if network is None and given[Input.MSID]:
            # Any distributor might come to list it.
            for distributor in {edition.distributor for edition in library.editions()}:
                yield from _schedule_dates(self._allocator, distributor)
        if network is None:
            return
        yield from _schedule_dates(self._allocator, network)
        if given[Input.BOUNDARY] and (host := library.distributors.host(given[Decided.GROUP])):
            yield from _schedule_dates(self._allocator, host)
        codes = given[Input.MTC], given[Input.SSC]
        yield from _mdd_dates(self._allocator, network, given[Decided.REGISTERED_LLFC], *codes)
        schedule, kind = given["_schedule"], given[Decided.KIND]
        if schedule and kind and given[Decided.NEEDS_LLFC]:
            yield from _offer_dates(
                self._allocator, network, schedule, TariffId(kind, given[Decided.TARIFF_BAND]), codes
            )


@lru_cache(maxsize=8192)
def _offer_dates(
    allocator: Allocator, network: str, schedule: Schedule, tariff: TariffId, codes: tuple[str | None, str | None]
) -> set[date]:
    """Of the LLFCs among which one is being chosen."""
    llfcs = (code for row in allocator.sources.index(schedule).rows(tariff) for code in row.open_llfcs)
    return {day for llfc in llfcs for day in _mdd_dates(allocator, network, llfc, *codes)}


@lru_cache(maxsize=4)
def _pack_dates(allocator: Allocator) -> set[date]:
    program = allocator.program
    days = {entry.start for parameter in program.job.parameters.values() for entry in parameter.values}
    tests = program.job.tests_of(LookedUp.ON)
    near = (day for edge in program.edges(LookedUp.ON) for day in (edge, edge + _DAY))
    days.update(day for day in near if any(test.passes(day, day) != test.passes(day - _DAY, day) for test in tests))
    return days | allocator.statements.change_dates()


@lru_cache(maxsize=64)
def _schedule_dates(allocator: Allocator, distributor: str) -> list[date]:
    return allocator.library.change_dates(distributor)


@lru_cache(maxsize=32_768)
def _mdd_dates(allocator: Allocator, network: str, llfc: str | None, mtc: str | None, ssc: str | None) -> list[date]:
    return allocator.library.mdd(network).change_dates(llfc, mtc, ssc)


@lru_cache(maxsize=4)
def _counts(allocator: Allocator) -> dict[str, list[_Targets]]:
    """The counts that run up to the day, by the date that they start from."""
    found: dict[str, list[_Targets]] = {}
    for fact in allocator.vocabulary.values():
        if fact.count and fact.count.until == LookedUp.ON:
            targets = tuple(target for edge in allocator.program.edges(fact.name) for target in (edge, edge + 0.5))
            found.setdefault(fact.count.since, []).append((fact.count.unit, targets))
    return found


@lru_cache(maxsize=32_768)
def _crossings(targets: _Targets, start: Any, first: date, last: date) -> tuple[date | None, ...]:
    """A count only ever grows."""
    count, days = COUNTS[targets[0]], range(first.toordinal(), last.toordinal() + 1)
    positions = (bisect_left(days, each, key=lambda day: count(start, date.fromordinal(day))) for each in targets[1])
    return tuple(date.fromordinal(days[at]) if at < len(days) else None for at in positions)
