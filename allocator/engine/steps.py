"""A step derives facts from facts. Decisions, counts and look-ups all become steps."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache, partial
from typing import Any

from allocator.engine.counts import COUNTS
from allocator.engine.decider import Decider
from allocator.engine.model import Job, Needs, Outcome, SameAs
from allocator.engine.vocabulary import Count, Fact, Undecided

Facts = dict[str, Any]


@dataclass(eq=False, slots=True)
class Step:
    """`derive` is a pure function from the values of `reads` to a tuple of the values of `writes`.

    Names that start with an underscore hold working values that rules cannot see.
    """

    name: str
    reads: tuple[str, ...]
    writes: tuple[str, ...]
    derive: Callable[..., tuple[Any, ...]]
    # Unless this flag is yes, the step is skipped and writes blanks.
    only_if: str | None = None
    # For some facts, a key under which values are alike to this step, so that a batch has fewer cases.
    alike: Mapping[str, Callable[[Any], Hashable]] = field(default_factory=dict)
    depends_on: tuple[str, ...] = field(init=False)

    def __post_init__(self) -> None:
        self.depends_on = (*self.reads, self.only_if) if self.only_if else self.reads

    def apply(self, facts: Facts) -> None:
        writes = self.writes
        if self.only_if and facts.get(self.only_if) is not True:
            for name in writes:
                facts[name] = None
        elif len(writes) == 1:
            (facts[writes[0]],) = self.derive(*map(facts.get, self.reads))
        else:
            facts.update(zip(writes, self.derive(*map(facts.get, self.reads)), strict=True))


def ruling_name(decision: str) -> str:
    """Where a decision's Ruling is kept among the facts."""
    return f"rule.{decision}"


@lru_cache(maxsize=16)
def vocabulary_steps(job: Job) -> list[Step]:
    """The counts and comparisons that the vocabulary declares."""
    steps = []
    for fact in job.vocabulary.values():
        if count := fact.count:
            steps.append(Step(fact.name, (count.since, count.until), (fact.name,), partial(_count, fact, count)))
        elif fact.same:
            steps.append(Step(fact.name, fact.same, (fact.name,), _compare))
    return steps


def _count(fact: Fact, count: Count, since: Any, until: Any) -> tuple[Any]:
    if isinstance(since, date) and isinstance(until, date):
        return (float(COUNTS[count.unit](since, until)),)
    if fact.blank == "none" and None in (since, until):
        return (None,)
    ends = {count.since: since, count.until: until}
    return (_undecided([name for name, end in ends.items() if not isinstance(end, date)], ends),)


def _compare(one: Any, other: Any) -> tuple[Any]:
    if one is None or other is None:
        return (None,)
    return (next((side for side in (one, other) if isinstance(side, Undecided)), one == other),)


def decision_steps(decider: Decider) -> list[Step]:
    decision, tested = decider.decision, decider.facts
    # Values that are copied to the outcome play no part in the class, so they are filled in by a step of their own.
    writes = (f"_outcomes.{decision.name}",) if decision.copies else decision.decides
    unknowns = {name: Undecided((name,)) for name in decision.copies if decider.vocabulary[name].blank == "unknown"}

    def decide(on: date, *values: Any) -> tuple[Any, ...]:
        span = decider.span(on)
        ruling = span.rule(span.classify(values))
        outcomes: tuple[Any, ...] = ruling.outcomes
        if Needs in map(type, outcomes):
            given = dict(zip(tested, values, strict=True))
            outcomes = tuple(_undecided(each.facts, given) if isinstance(each, Needs) else each for each in outcomes)
        return (ruling, outcomes) if decision.copies else (ruling, *outcomes)

    def copy(outcomes: tuple[Outcome, ...], *values: Any) -> tuple[Any, ...]:
        sources = dict(zip(decision.copies, values, strict=True))
        sources.update((name, blank) for name, blank in unknowns.items() if sources[name] is None)
        return tuple([sources[each.fact] if isinstance(each, SameAs) else each for each in outcomes])

    alike = {name: _same_tests(decider, name) for name in tested if not decider.vocabulary[name].ordered}
    if "on" not in tested:
        alike["on"] = lambda on: id(decider.span(on))
    steps = [Step(decision.file, ("on", *tested), (ruling_name(decision.name), *writes), decide, alike=alike)]
    if decision.copies:
        steps.append(Step(decision.file, (*writes, *decision.copies), decision.decides, copy))
    return steps


def _same_tests(decider: Decider, name: str) -> Callable[[Any], Hashable]:
    position = decider.facts.index(name)
    # Only numbers and dates have dated limits, so any day will do.
    return lambda value: value if isinstance(value, Undecided) else decider.span(date.max).testers[position][value]


def _undecided(names: Any, facts: Facts) -> Undecided:
    """Traces undecided facts back to the blanks behind them."""
    roots = (facts[name].needs if isinstance(facts.get(name), Undecided) else (name,) for name in names)
    return Undecided(tuple(dict.fromkeys(root for group in roots for root in group)))
