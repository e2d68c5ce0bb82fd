"""Runs the examples that each decision file carries."""

from collections.abc import Iterator
from dataclasses import dataclass

from allocator.core.errors import PackError
from allocator.engine.decider import Decider, Ruling
from allocator.engine.model import Decision, Example, Job, Needs
from allocator.engine.steps import Facts, decision_steps, ruling_name, vocabulary_steps
from allocator.engine.vocabulary import Undecided, show


@dataclass(frozen=True)
class Trial:
    decision: Decision
    example: Example
    # What the decision saw, counts included, and what it decided.
    facts: Facts
    ruling: Ruling | None
    faults: tuple[str, ...]


def run_examples(job: Job, decision: Decision) -> Iterator[Trial]:
    """An example gives the facts that this decision reads. Whatever it does not expect must come out blank."""
    steps = decision_steps(Decider(decision, job.vocabulary))
    derived, read = vocabulary_steps(job), {*decision.tests, *decision.copies}
    for step in reversed(derived):
        read.update(step.reads if step.writes[0] in read else ())
    derived = [step for step in derived if step.writes[0] in read]
    for example in decision.examples:
        facts: Facts = {**example.given, "on": example.on}
        for step in derived:
            if step.writes[0] not in example.given:
                step.apply(facts)
        try:
            for step in steps:
                step.apply(facts)
            ruling = facts[ruling_name(decision.name)]
            faults = _faults(decision, example, facts, ruling)
        except PackError as fault:
            ruling, faults = None, [str(fault)]
        yield Trial(decision, example, facts, ruling, tuple(faults))


def _faults(decision: Decision, example: Example, facts: Facts, ruling: Ruling) -> list[str]:
    if decision.collects:
        if {rule.id for rule in ruling.rules} == set(example.raises):
            return []
        return [f"raised {str(ruling) or 'nothing'}, expected {' '.join(example.raises) or 'nothing'}"]
    faults = []
    for name in decision.decides:
        got, wanted = facts[name], example.expect.get(name)
        undecided = isinstance(wanted, Needs)
        if not (isinstance(got, Undecided) if undecided else got == wanted):
            faults.append(f"{name} is {show(got)}, expected {'undecided' if undecided else show(wanted)}")
    return faults
