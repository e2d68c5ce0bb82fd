"""Decides one question, once for each class of facts.

A class is the outcome of every test that the decision's rules make. Where a fact is unknown, each region of its
values is tried, so a blank leaves a fact undecided only if it could change it.
"""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache, cached_property
from math import prod
from operator import getitem
from typing import Any

from allocator.core.errors import PackError
from allocator.engine.conditions import Test, lacking, samples
from allocator.engine.matching import Matcher, engine
from allocator.engine.model import Decision, Needs, Outcome, Rule
from allocator.engine.parameters import Parameter
from allocator.engine.vocabulary import Undecided, Vocabulary, show

UNKNOWN = -1
# With more regions than this to try, the answer is "undecided" without trying, so that no pack can run for ever.
MAX_REGIONS = 20_000

# For each fact, a bit for each of its tests that passed, or UNKNOWN.
Class = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Ruling:
    """What a class gets. Several rules mean findings, or that a blank left open which one won."""

    rules: tuple[Rule, ...]
    outcomes: tuple[Outcome, ...]

    def __str__(self) -> str:
        return " ".join(rule.id for rule in self.rules)


class Decider:
    """Safe under threads: its caches only ever gain entries that any thread would compute alike."""

    def __init__(self, decision: Decision, vocabulary: Vocabulary) -> None:
        self.decision, self.vocabulary = decision, vocabulary
        self.facts = tuple(decision.tests)
        self.bits = {test: bit for bit, test in enumerate(t for tests in decision.tests.values() for t in tests)}
        self.gate = sum({1 << self.bits[test] for test in decision.applies_when})
        self._engine = engine()
        # The days on which a parameter of this decision takes a new value.
        self.changes = sorted({entry.start for parameter in decision.parameters for entry in parameter.values})
        self._spans: dict[int, DatedDecider] = {}
        # Classes that get the same share one object, so a batch tells rulings apart without looking inside them.
        self.ruling = cache(Ruling)

    @cached_property
    def ruleset(self) -> Matcher:
        """Made on first use, since most questions never arise in a run."""
        return self._engine.ruleset([[self.bits[test] for test in rule.tests] for rule in self.decision.rules])

    def span(self, on: date) -> "DatedDecider":
        position = bisect_right(self.changes, on)
        if position not in self._spans:
            self._spans[position] = DatedDecider(self, on)
        return self._spans[position]


class DatedDecider:
    """A decision over days on which none of its parameters changes."""

    def __init__(self, decider: Decider, on: date) -> None:
        self._decider, self._decision, self._on = decider, decider.decision, on
        self.testers = [_Tester(decider, fact, on) for fact in decider.facts]
        self.rule = cache(self._decide)
        self._position = {fact: position for position, fact in enumerate(decider.facts)}

    def classify(self, values: Sequence[object]) -> Class:
        return tuple(map(getitem, self.testers, values))

    def _unknown(self, tests: Sequence[Test], key: Class) -> list[int]:
        return [position for test in tests if key[position := self._position[test.fact]] == UNKNOWN]

    def _decide(self, key: Class) -> Ruling:
        decision = self._decision
        passed = 0
        for tester, bits in zip(self.testers, key, strict=True):
            passed |= tester.every_bit if bits == UNKNOWN else bits
        if self._decider.gate & ~passed:
            return self._decider.ruling((), (None,) * len(decision.decides))
        possible = [decision.rules[position] for position in self._decider.ruleset.matches(passed)]
        certain = [rule for rule in possible if UNKNOWN not in key or not self._unknown(rule.tests, key)]
        beaten = {id for rule in certain for id in decision.beats[rule.id]}
        standing = [rule for rule in possible if rule.id not in beaten]
        open_gate = self._unknown(decision.applies_when, key)
        if decision.collects:
            found = [] if open_gate else [rule for rule in standing if rule in certain and not self._lacking(rule)]
            return self._decider.ruling(tuple(found), (bool(found),) * len(decision.decides))
        unknown = open_gate + [position for rule in standing for position in self._unknown(rule.tests, key)]
        return self._split(key, list(dict.fromkeys(unknown))) if unknown else self._winner(standing, key)

    def _lacking(self, rule: Rule) -> list[str]:
        return lacking((*self._decision.applies_when, *rule.tests), self._on)

    def _needing(self, facts: tuple[str, ...]) -> Ruling:
        return self._decider.ruling((), (Needs(facts),) * len(self._decision.decides))

    def _winner(self, standing: list[Rule], key: Class) -> Ruling:
        if missing := [name for rule in standing for name in self._lacking(rule)]:
            return self._needing(tuple(dict.fromkeys(missing)))
        if len(standing) == 1:
            return self._decider.ruling(
                (standing[0],), tuple(_dated(outcome, self._on) for outcome in standing[0].outcomes)
            )
        tested = zip(self._decider.facts, self.testers, key, strict=True)
        facts = (f"{name} is {show(tester.regions.get(bits))}" for name, tester, bits in tested if bits != UNKNOWN)
        rules = " and ".join(f"{rule.id} ({rule.place})" for rule in standing)
        problem = f"{rules} all apply" if standing else "no rule applies"
        raise PackError(f"{self._decision.file}: {problem} when {', '.join(facts)}. Run 'duos rules lint' on the pack.")

    def _split(self, key: Class, unknown: list[int]) -> Ruling:
        names = self._decider.facts
        if prod(len(self.testers[position].regions) for position in unknown) > MAX_REGIONS:
            return self._needing(tuple(names[position] for position in unknown))
        first = unknown[0]
        branches = [self.rule((*key[:first], bits, *key[first + 1 :])) for bits in self.testers[first].regions]
        by_decided_fact = zip(*(branch.outcomes for branch in branches), strict=True)
        outcomes = tuple(_agreed(options, names[first]) for options in by_decided_fact)
        rules = {rule for branch in branches for rule in branch.rules}
        return self._decider.ruling(tuple(rule for rule in self._decision.rules if rule in rules), outcomes)


class _Tester(dict[object, int]):
    """From a value of one fact to the bits of the tests that it passes."""

    def __init__(self, decider: Decider, name: str, on: date) -> None:
        self._fact, self._on = decider.vocabulary[name], on
        self._tests = [(1 << decider.bits[test], test) for test in decider.decision.tests[name]]
        self.every_bit = sum(bit for bit, _ in self._tests)
        if decider.decision.blank_is_unknown(name, decider.vocabulary):
            self[None] = UNKNOWN

    @cached_property
    def regions(self) -> dict[int, Any]:
        """A value from each region that an unknown value might lie in."""
        values = samples(self._fact, [test for _, test in self._tests], self._on)
        return {self[value]: value for value in reversed([*values, *[None] * (self._fact.blank == "none")])}

    def __missing__(self, value: object) -> int:
        passed = (bit for bit, test in self._tests if test.passes(value, self._on))
        bits = UNKNOWN if isinstance(value, Undecided) else sum(passed)
        # Numbers and dates are without end, and a service runs for months.
        if len(self) < 10_000:
            self[value] = bits
        return bits


def _dated(outcome: Outcome, on: date) -> Outcome:
    if not isinstance(outcome, Parameter):
        return outcome
    value = outcome.value(on)
    return Needs((outcome.name,)) if value is None else value


def _agreed(options: Sequence[Outcome], fact: str) -> Outcome:
    """The outcome that every region of a fact gives, else what it would take to choose."""
    if all(option == options[0] for option in options):
        return options[0]
    further = (name for option in options if isinstance(option, Needs) for name in option.facts)
    return Needs(tuple(dict.fromkeys((fact, *further))))
