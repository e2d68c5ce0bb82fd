"""Allocates many like rows one after another, running only the steps that the differences between them reach."""

from collections import defaultdict
from datetime import date
from heapq import heapify, heappop, heappush

from allocator.allocation.allocator import Allocator
from allocator.allocation.result import Allocation, Mode, mode_facts
from allocator.engine.steps import Facts
from allocator.portfolio.rows import Row

DAYS_KEPT = 256


class Successive(Allocator):
    """Steps are pure, so this decides exactly as the allocator that it is made from. It is for one thread."""

    def __init__(self, allocator: Allocator) -> None:
        vars(self).update(vars(allocator))
        # By day: what was last given, and all that followed.
        self._latest: dict[date, tuple[Facts, Facts]] = {}
        self._readers: dict[str, list[int]] = defaultdict(list)
        for position, step in enumerate(self.program.steps):
            for name in step.depends_on:
                self._readers[name].append(position)
        self._written = {name for step in self.program.steps for name in step.writes}

    def decide(self, row: Row, on: date, mode: Mode = "check") -> Allocation:
        given: Facts = row.facts | mode_facts(mode, on)
        known = on in self._latest and self._written.isdisjoint(given)
        facts = self._rerun(*self._latest[on], given) if known else self.program.run(given)
        if len(self._latest) >= DAYS_KEPT:
            self._latest.clear()
        self._latest[on] = given, facts
        return Allocation(row, on, mode, facts)

    def _rerun(self, earlier: Facts, followed: Facts, given: Facts) -> Facts:
        facts = followed | given
        for name in earlier.keys() - given.keys() - self._written:
            del facts[name]
        changed = (name for name in earlier.keys() | given.keys() if earlier.get(name) != given.get(name))
        queued = {position for name in changed for position in self._readers.get(name, ())}
        waiting = list(queued)
        heapify(waiting)
        while waiting:
            step = self.program.steps[heappop(waiting)]
            step.apply(facts)
            for name in step.writes:
                if facts[name] is not followed[name] and facts[name] != followed[name]:
                    for position in self._readers.get(name, ()):
                        if position not in queued:
                            queued.add(position)
                            heappush(waiting, position)
        return facts
