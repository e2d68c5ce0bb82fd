"""A job's decisions and look-ups, put in the order in which they need one another."""

from collections.abc import Collection, Iterable, Mapping
from copy import copy
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter
from typing import Any

from allocator.core.errors import PackError
from allocator.engine.conditions import edges
from allocator.engine.decider import Decider, Ruling
from allocator.engine.model import Job
from allocator.engine.steps import Facts, Step, decision_steps, ruling_name, vocabulary_steps


class Program:
    def __init__(self, job: Job, look_ups: Iterable[Step] = ()) -> None:
        self.job = job
        self.deciders = _deciders(job)
        decided = [step for decider in self.deciders.values() for step in decision_steps(decider)]
        self.steps = _in_order([*vocabulary_steps(job), *look_ups, *decided])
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


@lru_cache(maxsize=8)
def _deciders(job: Job) -> Mapping[str, Decider]:
    """A decider learns each class once, so every program of a job shares them."""
    return {name: Decider(decision, job.vocabulary) for name, decision in job.decisions.items()}


def _in_order(steps: list[Step]) -> list[Step]:
    writer = {name: step for step in steps for name in step.writes}
    needs = {step: [writer[name] for name in step.depends_on if name in writer] for step in steps}
    try:
        return list(TopologicalSorter(needs).static_order())
    except CycleError as cycle:
        circle = " -> ".join(dict.fromkeys(step.name for step in cycle.args[1]))
        raise PackError(f"These depend on one another in a circle: {circle}.") from None
