"""Runs a job's examples, and finds the rules, limits and dates that they leave untried."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise
from typing import Any

from allocator.engine.conditions import Limit, Test, Within
from allocator.engine.examples import Trial, run_examples
from allocator.engine.model import Decision, Job, Rule
from allocator.engine.parameters import Parameter
from allocator.engine.proof.faults import Fault
from allocator.engine.vocabulary import Fact, Undecided
from allocator.engine.words import comparison

_DAY = timedelta(1)


@dataclass(frozen=True)
class Trials:
    examples: int
    failures: tuple[Fault, ...]
    untried: tuple[Fault, ...]


def try_examples(job: Job) -> Trials:
    failures: list[Fault] = []
    untried: dict[object, Fault] = {}
    for decision in job.decisions.values():
        trials = list(run_examples(job, decision))
        for trial in (trial for trial in trials if trial.faults):
            rules = tuple(f"{r.place}  {r.id}  {r.says}" for r in trial.ruling.rules) if trial.ruling else ()
            problem = f"'{trial.example.name}': {'; '.join(trial.faults)}"
            failures.append(Fault("example", trial.example.place, problem, "Correct the rule or the example.", rules))
        for fault in _Coverage(job, decision, trials).faults():
            untried.setdefault((fault.place, fault.problem), fault)
    count = sum(len(decision.examples) for decision in job.decisions.values())
    if not count:
        problem = f"the {job.name} rules have no examples, so nothing was tested"
        failures.append(Fault("no-examples", "", problem, "Add 'examples' to each decision file."))
    return Trials(count, tuple(failures), tuple(untried.values()))


class _Coverage:
    def __init__(self, job: Job, decision: Decision, trials: list[Trial]) -> None:
        self._vocabulary, self._decision, self._trials = job.vocabulary, decision, trials

    def faults(self) -> Iterator[Fault]:
        decision = self._decision
        for test in decision.applies_when:
            yield from self._limits(test, None, f"{decision.file}:1")
        rulings = [(trial, trial.ruling.rules) for trial in self._trials if trial.ruling]
        for rule in decision.rules:
            won = [trial for trial, rules in rulings if rule in rules and (decision.collects or len(rules) == 1)]
            if not won:
                yield Fault("untried-rule", rule.place, f"no example makes {rule.id} win", "Add one.")
            for test in rule.tests:
                yield from self._limits(test, rule, rule.place)
            for parameter in (outcome for outcome in rule.outcomes if isinstance(outcome, Parameter)):
                yield from _dates(parameter, won, rule.id, rule.place)

    def _hangs_on(self, trial: Trial, test: Test, rule: Rule | None) -> bool:
        """Whether, in this example, nothing but this test stands between the rule and winning."""
        if trial.ruling is None or (rule and any(rule.id in self._decision.beats[r.id] for r in trial.ruling.rules)):
            return False
        others = (each for each in (*self._decision.applies_when, *(rule.tests if rule else ())) if each is not test)
        return all(self._holds(each, trial) for each in others)

    def _holds(self, test: Test, trial: Trial) -> bool:
        value = trial.facts.get(test.fact)
        unknown = value is None and self._decision.blank_is_unknown(test.fact, self._vocabulary)
        return not (unknown or isinstance(value, Undecided)) and test.passes(value, trial.example.on)

    def _limits(self, test: Test, rule: Rule | None, place: str) -> Iterator[Fault]:
        if not isinstance(test, Within):
            return
        fact, name = self._vocabulary[test.fact], rule.id if rule else "applies_when"
        trials = [trial for trial in self._trials if self._hangs_on(trial, test, rule)]
        for word, limit in test.limits:
            if isinstance(limit, Parameter):
                yield from _dates(limit, trials, name, place)
            for edge, first, last in _values(limit):
                seen = [trial.facts.get(fact.name) for trial in trials if first <= trial.example.on <= last]
                for wanted in _missing_sides(fact, word, edge, seen):
                    if fact.name == "on" and not first <= wanted <= last:
                        continue
                    span = f", on a day from {first}{f' to {last}' * (last < date.max)}" * (first > date.min)
                    problem = f"{name} has no example on one side of {comparison(word, fact)} {fact.show(edge)}"
                    fix = f"Add one with {fact.name} at {fact.show(wanted)}{span}, in which its other conditions hold."
                    yield Fault("untried-limit", place, f"{problem} ({fact.show(wanted)})", fix)


def _values(limit: Limit) -> list[tuple[Any, date, date]]:
    """Each value of a limit, with its first and last day."""
    if not isinstance(limit, Parameter):
        return [(limit, date.min, date.max)]
    lasts = [*(entry.start - _DAY for entry in limit.values[1:]), date.max]
    dated = zip(limit.values, lasts, strict=True)
    return [(entry.value, entry.start, last) for entry, last in dated if entry.value is not None]


def _missing_sides(fact: Fact, word: str, edge: Any, seen: list[Any]) -> Iterator[Any]:
    """A limit needs an example exactly on it, and one no more than a unit or a day across it."""
    values = [value for value in seen if isinstance(value, float | date)]
    if edge not in values and not (fact.whole and edge % 1):
        yield edge
    if edge in (date.min, date.max):
        return
    step: Any = _DAY if fact.type == "date" else 1
    across = edge + step if word in ("above", "at_most") else edge - step
    if fact.type == "number" and not fact.signed:
        across = max(across, 0.0)
    low, high = sorted((edge, across))
    if across != edge and not any(low <= value <= high and value != edge for value in values):
        yield across


def _dates(parameter: Parameter, trials: list[Trial], name: str, place: str) -> Iterator[Fault]:
    days = {trial.example.on for trial in trials}
    for before, after in pairwise(parameter.values):
        changes = before.value != after.value and None not in (before.value, after.value)
        for day in (after.start - _DAY, after.start) if changes else ():
            if day not in days:
                problem = f"{name} has no example on {day}, and {parameter.name} changes on {after.start}"
                yield Fault("untried-date", place, problem, f"Add one with 'on: {day}'.")
