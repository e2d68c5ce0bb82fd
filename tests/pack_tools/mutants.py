"""Every small way of breaking a job, and an independent judge of whether a break changes any answer."""

from dataclasses import replace
from datetime import date, timedelta
from itertools import product

from allocator.engine.conditions import OneOf, Within
from allocator.engine.model import Needs, SameAs
from allocator.engine.parameters import Parameter
from tests.engine import plain

FLIPS = {
    "above": ("at_least", "at_most"),
    "at_least": ("above", "below"),
    "at_most": ("below", "above"),
    "below": ("at_most", "at_least"),
}


def _moved(value):
    step = timedelta(1) if isinstance(value, date) else 1
    return value - step, value + step


def _with_rule(decision, rule, **changes):
    return replace(decision, rules=tuple(replace(each, **changes) if each is rule else each for each in decision.rules))


def _with_each_test(job, changed):
    for decision in job.decisions.values():
        for rule in decision.rules:
            for test in rule.tests:
                for other in changed(test):
                    tests = tuple(other if each is test else each for each in rule.tests)
                    yield f"{rule.id}: {other}", [_with_rule(decision, rule, tests=tests)], {}


def _with_limit(test, position, limit):
    return Within(test.fact, (*test.limits[:position], limit, *test.limits[position + 1 :]))


def drop_a_rule(job, random):
    """Whatever overrode the rule inherits what it overrode, so that the pack still loads."""
    for decision in job.decisions.values():
        for rule in decision.rules:
            kept = [
                replace(each, overrides=(*(id for id in each.overrides if id != rule.id), *rule.overrides))
                if rule.id in each.overrides
                else each
                for each in decision.rules
                if each is not rule
            ]
            if kept:
                yield rule.id, [replace(decision, rules=tuple(kept))], {}


def move_a_limit(job, random):
    def changed(test):
        for position, (word, limit) in enumerate(getattr(test, "limits", ())):
            if not isinstance(limit, Parameter):
                yield from (_with_limit(test, position, (word, moved)) for moved in _moved(limit))
        if isinstance(test, OneOf) and job.vocabulary[test.fact].ordered:
            for value in (value for value in test.values if value is not None):
                for moved in _moved(value):
                    yield replace(test, values=tuple(moved if each == value else each for each in test.values))

    return _with_each_test(job, changed)


def flip_a_comparison(job, random):
    def changed(test):
        for position, (word, limit) in enumerate(getattr(test, "limits", ())):
            yield from (_with_limit(test, position, (flipped, limit)) for flipped in FLIPS[word])
        if isinstance(test, OneOf):
            yield replace(test, negated=not test.negated)

    return _with_each_test(job, changed)


def swap_an_outcome(job, random):
    for decision in (decision for decision in job.decisions.values() if not decision.collects):
        for rule, position in product(decision.rules, range(len(decision.decides))):
            others = dict.fromkeys(each.outcomes[position] for each in decision.rules)
            others = [each for each in others if _answer(each) != _answer(rule.outcomes[position])]
            for outcome in others if len(others) <= 8 else random.sample(others, 2):
                outcomes = (*rule.outcomes[:position], outcome, *rule.outcomes[position + 1 :])
                yield f"{rule.id}: {outcome}", [_with_rule(decision, rule, outcomes=outcomes)], {}


def move_a_parameter(job, random):
    """Its value by one, or the day that it changes."""
    for old in job.parameters.values():
        users = [decision for decision in job.decisions.values() if old in decision.parameters]
        for entry in (entry for entry in old.values if users and entry.value is not None):
            changes = [{"value": moved} for moved in _moved(entry.value)]
            changes += [{"start": moved} for moved in _moved(entry.start) if entry is not old.values[0]]
            for change in changes:
                new = replace(old, values=tuple(e._replace(**change) if e is entry else e for e in old.values))
                yield f"{old.name} {entry.start}: {change}", [_using(each, old, new) for each in users], {old.name: new}


def _using(decision, old, new):
    def tests(written):
        return tuple(
            Within(test.fact, tuple((word, new if limit is old else limit) for word, limit in test.limits))
            if isinstance(test, Within)
            else test
            for test in written
        )

    rules = (
        replace(rule, tests=tests(rule.tests), outcomes=tuple(new if each is old else each for each in rule.outcomes))
        for rule in decision.rules
    )
    return replace(decision, applies_when=tests(decision.applies_when), rules=tuple(rules))


def _answer(outcome):
    return plain.UNDECIDED if isinstance(outcome, Needs) else outcome


def _answers(job, decision, row):
    rules = plain.standing(decision, row) or []
    if decision.collects:
        return {rule.id for rule in rules}
    return [[_resolved(job, outcome, row) for outcome in rule.outcomes] for rule in rules]


def _resolved(job, outcome, row):
    if not isinstance(outcome, SameAs):
        return _answer(plain.value_on(outcome, row["on"]))
    if outcome.fact not in row:
        # Dates with no days between them are one answer.
        counts = [job.vocabulary[name].count for name, value in row.items() if value == 0]
        pairs = [{count.since, count.until} for count in counts if count and count.unit == "days"]
        same = {outcome.fact}
        for pair in pairs * len(pairs):
            same |= pair if pair & same else set()
        return row["on"] if "on" in same else SameAs(min(same))
    unknown = row[outcome.fact] is None and job.vocabulary[outcome.fact].blank == "unknown"
    return plain.UNDECIDED if unknown else row[outcome.fact]


def changed_answer(job, before, after):
    """Facts that the two versions of a decision answer differently, or None. It tries all that could."""
    tests = plain.all_tests(before) + plain.all_tests(after)
    parameters = (*before.parameters, *after.parameters)
    days = {date(2025, 6, 1), *(entry.start for parameter in parameters for entry in parameter.values)}
    days.update(day for on in list(days) for day in plain.telling_values(job.vocabulary["on"], tests, on))
    gates = _gates(before, after)
    for on in sorted(days):
        names = [name for name in {**before.tests, **after.tests} if name != "on"]
        for values in product(
            *(_regions(job.vocabulary[name], tests, on, gates, before.copies + after.copies) for name in names)
        ):
            row = dict(zip(names, values, strict=True), on=on)
            if _answers(job, before, row) != _answers(job, after, row):
                return row
    return None


def _gates(before, after):
    """For each version, the tests that facts must pass to meet the change: a lone changed rule's own among them."""
    gone, new = set(before.rules) - set(after.rules), set(after.rules) - set(before.rules)
    if len(gone) == len(new) == 1 and before.applies_when == after.applies_when:
        (one,), (other,) = gone, new
        if one.overrides == other.overrides:
            return [(*before.applies_when, *rule.tests) for rule in (one, other)]
    return [before.applies_when, after.applies_when]


def _regions(fact, tests, on, gates, copies):
    """One value for each way that the tests can go, leaving out those that pass neither gate."""
    values = plain.telling_values(fact, tests, on) + [None] * (not plain.blank_is_unknown(fact, tests))
    own = [test for test in tests if test.fact == fact.name]
    gates = [[test for test in gate if test.fact == fact.name] for gate in gates]
    asked = (v for v in values if any(all(plain.holds(test, v, on) for test in gate) for gate in gates))
    if fact.name in copies:
        return list(asked)
    return list({tuple(plain.holds(test, value, on) for test in own): value for value in asked}.values())
