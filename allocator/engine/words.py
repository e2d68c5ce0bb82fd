"""Conditions and outcomes in plain words."""

from collections.abc import Iterable
from datetime import date

from allocator.engine.conditions import Limit, OneOf, Test
from allocator.engine.model import Decision, Needs, Outcome, Rule, SameAs
from allocator.engine.parameters import Parameter
from allocator.engine.vocabulary import Fact, Vocabulary, show
from allocator.words import listed

_OF_DATES = {"above": "after", "at_least": "on or after", "at_most": "on or before", "below": "before"}


def comparison(word: str, fact: Fact) -> str:
    return _OF_DATES[word] if fact.type == "date" else word.replace("_", " ")


def condition(test: Test, vocabulary: Vocabulary, on: date | None = None) -> str:
    """With a day, each parameter is followed by its value then."""
    fact = vocabulary[test.fact]
    if not isinstance(test, OneOf):
        limits = (f"{comparison(word, fact)} {_limit(limit, fact, on)}" for word, limit in test.limits)
        return f"{fact.name} is {' and '.join(limits)}"
    if test.negated and test.values == (None,):
        return f"{fact.name} is given"
    return f"{fact.name} is {'not ' * test.negated}{listed(map(fact.show, test.values))}"


def conditions(tests: Iterable[Test], vocabulary: Vocabulary, on: date | None = None) -> str:
    return "; ".join(condition(test, vocabulary, on) for test in tests) or "always"


def results(rule: Rule, decision: Decision, vocabulary: Vocabulary, on: date | None = None) -> list[str]:
    """What follows when a rule wins."""
    if rule.finding:
        return [f"{rule.finding.code} ({rule.finding.level})"]
    if isinstance(rule.outcomes[0], Needs):
        return [f"undecided without {listed(rule.outcomes[0].facts, 'and')}"]
    pairs = list(zip(decision.decides, rule.outcomes, strict=True))
    given = [(name, outcome) for name, outcome in pairs if outcome is not None] or pairs
    return [f"{name} is {_outcome(outcome, vocabulary[name], on)}" for name, outcome in given]


def _outcome(outcome: Outcome, fact: Fact, on: date | None) -> str:
    if isinstance(outcome, SameAs):
        return f"the same as {outcome.fact}"
    return _limit(outcome, fact, on) if isinstance(outcome, Parameter) else fact.show(outcome)


def _limit(limit: Limit, fact: Fact, on: date | None) -> str:
    if not isinstance(limit, Parameter):
        return fact.show(limit)
    if on is None:
        return limit.name
    value = limit.value(on)
    return f"{limit.name} ({'no value' if value is None else fact.show(value) if fact.unit else show(value)})"
