"""A job's decisions and look-ups, put in the order in which they need one another."""

from collections.abc import Collection, Iterable, Mapping
from copy import copy
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter
from typing import Any

from allocator.core.errors import PackError
from allocator.engine.conditions import edges
from allocator.engine.decider import Decider, Ruling
from allocator.engine.matching import engine
from allocator.engine.model import Job
from allocator.engine.steps import Facts, Step, decision_steps, ruling_name, vocabulary_steps


class Program:
    def __init__(self, job: Job, look_ups: Iterable[Step] = ()) -> None:
        self.job = job
        self.deciders, decided = _deciders(job, engine().name)
        steps = [*vocabulary_steps(job), *look_ups, *decided]
        self.steps = [
            steps[at] for at in _in_order(tuple([(each.name, each.depends_on, each.writes) for each in steps]))
        ]
        self.written = [name for step in self.steps for name in step.writes]
        # By each decision's last step, so that it follows those whose results it copies as well as those it tests.
        self.by_result = {(each.decides or [ruling_name(each.name)])[0]: each for each in job.decisions.values()}
        self.order = [self.by_result[name].name for name in self.written if name in self.by_result]

    def run(self, given: Mapping[str, Any], pinned: Mapping[str, Any] | None = None) -> Facts:
        """Every fact that follows from these, which must include `on`. An absent fact is blank.

        `pinned` facts keep their values, whatever the steps that write them give.
        """
        facts = dict(given)
        for step in self.steps:
            step.apply(facts)
            if pinned:
                facts.update({name: pinned[name] for name in step.writes if name in pinned})
        return facts

    def run_again(self, facts: Facts, changes: Mapping[str, Any]) -> Facts:
        """What `run` would have given for `facts` with these changes. Only the steps that they reach are run."""
        facts, stale = {**facts, **changes}, set(changes)
        for step in self.steps:
            if not (stale.isdisjoint(step.depends_on) and stale.isdisjoint(step.writes)):
                before = list(map(facts.get, step.writes))
                step.apply(facts)
                stale.update(name for name, old in zip(step.writes, before, strict=True) if facts[name] != old)
        return facts

    def without(self, written: Collection[str]) -> "Program":
        """Lacks the steps that write these, whose facts must then be given, and all that need their working values."""
        lesser, lost = copy(self), set[str]()
        lesser.steps = []
        for step in self.steps:
            if any(name in written for name in step.writes) or lost.intersection(step.depends_on):
                lost.update(name for name in step.writes if name not in self.job.vocabulary)
            else:
                lesser.steps.append(step)
        return lesser

    def rulings(self, facts: Facts) -> dict[str, Ruling]:
        return {name: facts[ruling_name(name)] for name in self.order}

    def edges(self, fact: str) -> list[Any]:
        """The values of a number or date at which any rule's answer can change, also by way of copies of it."""
        return edges(self.job.tests_of(fact))


@lru_cache(maxsize=16)
def _deciders(job: Job, _engine: str) -> tuple[Mapping[str, Decider], list[Step]]:
    """A decider learns each class once, so every program of a job shares them, and their steps."""
    deciders = {name: Decider(decision, job.vocabulary) for name, decision in job.decisions.items()}
    return deciders, [step for decider in deciders.values() for step in decision_steps(decider)]


@lru_cache(maxsize=16)
def _in_order(steps: tuple[tuple[str, tuple[str, ...], tuple[str, ...]], ...]) -> list[int]:
    """Their positions, given each step's name, what it depends on and what it writes."""
    writer = {name: at for at, (_, _, writes) in enumerate(steps) for name in writes}
    needs = {at: [writer[name] for name in reads if name in writer] for at, (_, reads, _) in enumerate(steps)}
    try:
        return list(TopologicalSorter(needs).static_order())
    except CycleError as cycle:
        circle = " -> ".join(dict.fromkeys(steps[at][0] for at in cycle.args[1]))
        raise PackError(f"These depend on one another in a circle: {circle}.") from None
