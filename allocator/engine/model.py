"""Rules and decisions, as loaded and checked."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import product
from typing import Literal, NamedTuple

from allocator.engine.conditions import OneOf, Test, Within
from allocator.engine.parameters import Basis, Parameter, Parameters
from allocator.engine.vocabulary import Value, Vocabulary

Level = Literal["error", "review", "info"]
LEVELS: tuple[Level, ...] = ("error", "review", "info")
# {voltage} quotes a value as a file would hold it, and {voltage in words} quotes its label.
QUOTED_FACT = re.compile(r"\{([^{}]*?)( in words)?\}")


@dataclass(frozen=True)
class SameAs:
    """An outcome that is the value of another fact."""

    fact: str


@dataclass(frozen=True)
class Needs:
    """No outcome, for want of these facts."""

    facts: tuple[str, ...]


Outcome = Value | SameAs | Parameter | Needs | None


@dataclass(frozen=True)
class Finding:
    code: str
    level: Level
    owner: str
    # These two may quote facts in {braces}.
    problem: str
    remedy: str
    quotes: tuple[str, ...]
    # The columns that the remedy tells the reader to give.
    asks: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Rule:
    id: str
    says: str
    sources: tuple[str, ...]
    basis: Basis
    tests: tuple[Test, ...]
    # One for each fact that the decision decides.
    outcomes: tuple[Outcome, ...]
    finding: Finding | None
    overrides: tuple[str, ...]
    place: str


class Example(NamedTuple):
    name: str
    on: date
    given: Mapping[str, Value | None]
    # By decided fact; "undecided" is written Needs(()).
    expect: Mapping[str, Outcome]
    # For a findings file: the ids of the rules that fire.
    raises: tuple[str, ...]
    place: str


@dataclass(frozen=True, eq=False)
class Decision:
    """One question. Exactly one rule wins, unless it `collects`: then every rule that is not overridden does."""

    name: str
    question: str
    decides: tuple[str, ...]
    collects: bool
    # Outside these the question does not arise, and what it decides is blank.
    applies_when: tuple[Test, ...]
    rules: tuple[Rule, ...]
    examples: tuple[Example, ...]
    file: str

    @cached_property
    def tests(self) -> dict[str, list[Test]]:
        """The distinct tests of each fact."""
        by_fact: dict[str, list[Test]] = {}
        for test in dict.fromkeys((*self.applies_when, *(test for rule in self.rules for test in rule.tests))):
            by_fact.setdefault(test.fact, []).append(test)
        return by_fact

    @cached_property
    def copies(self) -> tuple[str, ...]:
        outcomes = (outcome for rule in self.rules for outcome in rule.outcomes)
        return tuple(dict.fromkeys(outcome.fact for outcome in outcomes if isinstance(outcome, SameAs)))

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        limits = (test for tests in self.tests.values() for test in tests if isinstance(test, Within))
        used = [parameter for test in limits for parameter in test.parameters]
        used += [outcome for rule in self.rules for outcome in rule.outcomes if isinstance(outcome, Parameter)]
        return tuple(dict.fromkeys(used))

    @cached_property
    def beats(self) -> dict[str, frozenset[str]]:
        """For each rule, those that it overrides, directly or through others."""
        closed = {rule.id: frozenset(rule.overrides) for rule in self.rules}
        for middle, id in product(closed, repeat=2):
            if middle in closed[id]:
                closed[id] |= closed[middle]
        return closed

    def blank_is_unknown(self, fact: str, vocabulary: Vocabulary) -> bool:
        """A decision that tests a fact for `blank` or `given` has taken charge of its blanks."""
        in_charge = any(isinstance(test, OneOf) and None in test.values for test in self.tests[fact])
        return vocabulary[fact].blank == "unknown" and not in_charge


@dataclass(frozen=True, eq=False)
class Job:
    """The decisions of one job (allocation, charges, disputes), with the facts and parameters they use."""

    name: str
    vocabulary: Vocabulary
    parameters: Parameters
    decisions: Mapping[str, Decision]

    @cached_property
    def rules(self) -> dict[str, Rule]:
        return {rule.id: rule for decision in self.decisions.values() for rule in decision.rules}

    def tests_of(self, fact: str) -> list[Test]:
        """Those of the fact itself, and of every decided fact that may be a copy of it."""
        copies = sorted(self._copies.get(fact, ()))
        return [*self._tests.get(fact, ()), *(test for target in copies for test in self.tests_of(target))]

    @cached_property
    def _tests(self) -> dict[str, list[Test]]:
        found: dict[str, list[Test]] = {}
        for decision in self.decisions.values():
            for fact, tests in decision.tests.items():
                found.setdefault(fact, []).extend(tests)
        return found

    @cached_property
    def _copies(self) -> dict[str, set[str]]:
        found: dict[str, set[str]] = {}
        for decision in self.decisions.values():
            for rule in decision.rules if decision.copies else ():
                for target, outcome in zip(decision.decides, rule.outcomes, strict=True):
                    if isinstance(outcome, SameAs):
                        found.setdefault(outcome.fact, set()).add(target)
        return found
