"""Conditions and outcomes in plain words."""

from collections.abc import Iterable
from datetime import date

from allocator.core.words import listed
from allocator.engine.conditions import Limit, OneOf, Test
from allocator.engine.model import Decision, Needs, Outcome, Rule, SameAs
from allocator.engine.parameters import Parameter
from allocator.engine.vocabulary import Fact, Vocabulary, show

_OF_DATES = {"above": "after", "at_least": "on or after", "at_most": "on or before", "below": "before"}


def comparison(word: str, fact: Fact) -> str:
    return _OF_DATES[word] if fact.type == "date" else word.replace("_", " ")


def stated(fact: Fact, value: object, briefly: bool = False) -> str:
    """A fact and its value by their labels. `briefly`, a value that has a label goes without its fact's."""
    if value is None:
        return f"{fact.label}: {'none' if fact.blank == 'none' else 'not known'}"
    words = fact.in_words(value)
    # "class C: half-hourly" and "low voltage" already say what they are values of.
    names_itself = fact.label.split()[-1] in words.split() or (":" in words and words[0].isalpha())
    if show(value) in fact.labels and (briefly or fact.type == "flag" or names_itself):
        return words
    return f"{fact.label}: {words}"


def condition_in_words(test: Test, vocabulary: Vocabulary, on: date | None = None) -> str:
    """By labels, for a reader. `condition` is by names, for whoever edits the pack."""
    fact = vocabulary[test.fact]
    if not isinstance(test, OneOf):
        limits = (f"{comparison(word, fact)} {_limit(limit, fact, on, True)}" for word, limit in test.limits)
        return f"{fact.label}: {' and '.join(limits)}"
    if test.negated and test.values == (None,):
        return f"{fact.label}: given"
    if not test.negated and len(test.values) == 1:
        return stated(fact, test.values[0])
    values = [fact.in_words(value) for value in test.values]
    # Labels may have commas of their own.
    words = "; or ".join(values) if any("," in each for each in values) else listed(values)
    return f"{fact.label}: {'anything but ' * test.negated}{words}"


def results_in_words(rule: Rule, decision: Decision, vocabulary: Vocabulary, on: date | None = None) -> list[str]:
    if rule.finding:
        return results(rule, decision, vocabulary, on)
    if isinstance(rule.outcomes[0], Needs):
        labels = (vocabulary[name].label for name in rule.outcomes[0].facts)
        return [f"undecided without the {listed(labels, 'and')}"]

    def words(fact: Fact, outcome: Outcome) -> str:
        if isinstance(outcome, SameAs):
            return f"{fact.label}: the same as the {vocabulary[outcome.fact].label}"
        if isinstance(outcome, Parameter):
            return f"{fact.label}: {_limit(outcome, fact, on, True)}"
        return stated(fact, outcome)

    return [words(vocabulary[name], outcome) for name, outcome in _given(rule, decision)]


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
    return [f"{name} is {_outcome(outcome, vocabulary[name], on)}" for name, outcome in _given(rule, decision)]


def _given(rule: Rule, decision: Decision) -> list[tuple[str, Outcome]]:
    pairs = list(zip(decision.decides, rule.outcomes, strict=True))
    return [(name, outcome) for name, outcome in pairs if outcome is not None] or pairs


def _outcome(outcome: Outcome, fact: Fact, on: date | None) -> str:
    if isinstance(outcome, SameAs):
        return f"the same as {outcome.fact}"
    return _limit(outcome, fact, on) if isinstance(outcome, Parameter) else fact.show(outcome)


def _limit(limit: Limit, fact: Fact, on: date | None, in_words: bool = False) -> str:
    if not isinstance(limit, Parameter):
        return fact.in_words(limit) if in_words else fact.show(limit)
    if on is None:
        return limit.name
    value = limit.value(on)
    return f"{limit.name} ({'no value' if value is None else fact.show(value) if fact.unit else show(value)})"
