"""Works back from a box of decided facts to the given facts of one case that lands in it."""

from bisect import bisect_left
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta
from functools import cache
from typing import Any

from allocator.core.errors import PackError
from allocator.engine.counts import COUNTS
from allocator.engine.model import Decision, Needs, Outcome, SameAs
from allocator.engine.parameters import Parameter
from allocator.engine.proof.regions import Box, Space, meet, narrowed, without
from allocator.engine.steps import Facts
from allocator.engine.vocabulary import Fact, Undecided

# The search only illustrates a fault that is already proved, so it may give up.
MAX_STEPS = 2_000
_CENTURY = range(-36_600, 36_600)
_COST = {"input": 1, "counted": 1, "decided": 2, "looked_up": 4}


class Witnesses:
    def __init__(self, space: Space, fixed: Box) -> None:
        self._space, self._fixed, self._vocabulary = space, fixed, space.vocabulary
        comparisons = {name: fact for name, fact in space.vocabulary.items() if fact.same}
        derivers: dict[str, Decision | Fact] = {**comparisons, **space.program.by_result}
        # Each comes before all those whose results it tests or copies.
        self._backwards = [derivers[name] for name in reversed(space.program.written) if name in derivers]
        self._ways = cache(self._ways_of)
        self._steps = 0

    def find(self, goal: Box) -> Facts | None:
        """Given facts that, run through the job, put every fact of the goal in its box. Blanks are left out."""
        self._steps = 0
        start = meet(self._fixed, goal)
        for box in self._search(start, 0) if start is not None else ():
            given = self._given(box)
            if self._lands(given, goal):
                return self._fewest({name: value for name, value in given.items() if value is not None}, goal)
        return None

    def _fewest(self, given: Facts, goal: Box) -> Facts:
        for name in [name for name in given if name != "on" and name not in self._fixed]:
            fewer = {other: value for other, value in given.items() if other != name}
            given = fewer if self._lands(fewer, goal) else given
        return given

    def pick(self, name: str, values: frozenset[Any]) -> Any:
        """The plainest value: a blank, else the first that is not below zero."""
        ordered = [value for value in self._space.values[name] if value in values] or sorted(values, key=str)
        return None if None in values else min(ordered, key=lambda value: isinstance(value, float) and value < 0)

    def _search(self, box: Box, position: int) -> Iterator[Box]:
        self._steps += 1
        still_open = (next(self._causes(later, box), None) is not None for later in self._backwards[position:])
        if position == len(self._backwards):
            yield box
        elif self._steps < MAX_STEPS and all(still_open):
            for cause in self._causes(self._backwards[position], box):
                yield from self._search(cause, position + 1)

    def _causes(self, deriver: Decision | Fact, box: Box) -> Iterator[Box]:
        """`box`, narrowed in each way that makes a decision or comparison give what the box asks of it."""
        names = deriver.decides if isinstance(deriver, Decision) else (deriver.name,)
        if not any(name in box for name in names):
            yield box
            return
        for way, outcomes in self._ways(deriver):
            cause = meet(box, way)
            for name, outcome in zip(names, outcomes, strict=True):
                if cause is not None and name in box:
                    cause = self._giving(cause, name, outcome)
            if cause is not None:
                yield cause

    def _giving(self, box: Box, name: str, outcome: Outcome) -> Box | None:
        space = self._space
        if isinstance(outcome, SameAs):
            blank = [None] * (self._vocabulary[outcome.fact].blank == "none")
            return meet(box, {outcome.fact: space.alike(name, box[name], [*space.values[outcome.fact], *blank])})
        value = outcome.value(space.on) if isinstance(outcome, Parameter) else outcome
        return box if not isinstance(value, Needs) and space.alike(name, box[name], [value]) else None

    def _ways_of(self, decision: Decision | Fact) -> list[tuple[Box, tuple[Outcome, ...]]]:
        if isinstance(decision, Fact):
            return self._comparisons(decision)
        space = self._space
        whole, gate = space.whole(decision, self._fixed), space.box(decision.applies_when)
        inside = meet(whole, gate)
        ways: list[tuple[Box, tuple[Outcome, ...]]] = []
        for rule in decision.rules:
            outcomes = (True,) * len(decision.decides) if decision.collects else rule.outcomes
            ways += [(box, outcomes) for box in space.wins(decision, [rule], inside)]
        if decision.collects:
            clear = without(inside, [space.box(rule.tests) for rule in decision.rules])
            ways += [(box, (False,)) for box, _ in zip(clear, range(50), strict=False)]
        ways = sorted(((narrowed(box, whole), outcomes) for box, outcomes in ways), key=lambda way: self._cost(way[0]))
        return ways + [(narrowed(box, whole), (None,) * len(decision.decides)) for box in without(whole, [gate])]

    def _comparisons(self, fact: Fact) -> list[tuple[Box, tuple[Outcome, ...]]]:
        one, other = fact.same or ("", "")
        others, blank = frozenset(self._space.values[other]), frozenset([None])
        ways: list[tuple[Box, tuple[Outcome, ...]]] = [({other: blank}, (None,)), ({one: blank}, (None,))]
        for value in (frozenset([value]) for value in self._space.values[one]):
            ways += [({one: value, other: others & value}, (True,)), ({one: value, other: others - value}, (False,))]
        return ways

    def _cost(self, box: Box) -> int:
        return sum(_COST[self._vocabulary[name].origin] for name, values in box.items() if None not in values)

    def _given(self, box: Box) -> Facts:
        facts = {name: self._vocabulary[name] for name in box}
        given = {
            name: self.pick(name, box[name])
            for name, fact in facts.items()
            if fact.origin in ("input", "looked_up") and not fact.same
        }
        given["on"] = self._space.on
        counts = [(fact.count, self.pick(name, box[name])) for name, fact in facts.items() if fact.count]
        for count, wanted in sorted(counts, key=lambda pair: (pair[0].until != "on", pair[0].unit == "days")):
            if wanted is not None:
                _set_dates(given, count.unit, count.since, count.until, wanted)
        return given

    def _lands(self, given: Facts, goal: Box) -> bool:
        facts = dict(given)
        failed: set[str] = set()
        for step in self._space.program.steps:
            with suppress(PackError):
                if failed.isdisjoint(step.reads):
                    step.apply(facts)
                    continue
            failed.update(step.writes)
        reached = {name: facts.get(name) for name in goal}
        return failed.isdisjoint(goal) and all(
            not isinstance(value, Undecided) and self._space.alike(name, goal[name], [value])
            for name, value in reached.items()
        )


def _set_dates(given: Facts, unit: str, since: str, until: str, wanted: float) -> None:
    """Fills in whichever end of a count is still blank."""
    count, on = COUNTS[unit], given["on"]
    if unit == "day_of_year_from_april":
        given[since] = date(on.year - 1, 3, 31) + timedelta(wanted)
    elif given.get(since) and not given.get(until):
        days = bisect_left(_CENTURY, wanted, key=lambda days: count(given[since], given[since] + timedelta(days)))
        given[until] = given[since] + timedelta(_CENTURY.start + days)
    elif not given.get(since):
        end = given[until] = given.get(until) or on
        days = bisect_left(_CENTURY, wanted, key=lambda days: count(end - timedelta(days), end))
        given[since] = end - timedelta(_CENTURY.start + days)
