"""A row-by-row evaluator that shares nothing with the engine but the loaded rules.

It has no classes, bits or caches. For each unknown it tries a value on, beside and between all the limits.
"""

from datetime import date, timedelta
from itertools import pairwise, product
from operator import ge, gt, le, lt

from allocator.engine.conditions import OneOf
from allocator.engine.model import Needs, SameAs
from allocator.engine.parameters import Parameter
from allocator.engine.vocabulary import Undecided

UNDECIDED = "<undecided>"


class NotOneWinner(Exception):
    pass


def value_on(limit, on):
    if not isinstance(limit, Parameter):
        return limit
    started = [entry.value for entry in limit.values if entry.start <= on]
    return started[-1] if started else None


COMPARE = {"above": gt, "at_least": ge, "at_most": le, "below": lt}


def holds(test, value, on):
    if isinstance(test, OneOf):
        return value not in test.values if test.negated else value in test.values
    if value is None:
        return False
    for word, limit in test.limits:
        if (edge := value_on(limit, on)) is not None and not COMPARE[word](value, edge):
            return False
    return True


def lacks_a_value(tests, on):
    return any(value_on(limit, on) is None for test in tests for _, limit in getattr(test, "limits", ()))


def all_tests(decision):
    return [*decision.applies_when, *(test for rule in decision.rules for test in rule.tests)]


def telling_values(fact, tests, on):
    """Not blank."""
    if fact.type in ("flag", "choice"):
        return list(fact.values) or [False, True]
    named = set()
    for test in (test for test in tests if test.fact == fact.name):
        named.update(test.values if isinstance(test, OneOf) else (value_on(limit, on) for _, limit in test.limits))
    named = sorted(named - {None})
    if fact.type == "text":
        return [*named, "something else"]
    if fact.type == "date":
        return sorted({day + timedelta(step) for day in named or [date(2025, 1, 1)] for step in (-1, 0, 1)})
    near = {0.0, *(edge + step for edge in named for step in (-1, 0, 1)), *((a + b) / 2 for a, b in pairwise(named))}
    near = {float(int(number)) for number in near} if fact.whole else near
    return sorted(number for number in near if number >= 0 or fact.signed)


def blank_is_unknown(fact, tests):
    return fact.blank == "unknown" and not any(t.fact == fact.name and None in getattr(t, "values", ()) for t in tests)


def unknowns(job, decision, row):
    """Each unknown fact, with the values that it might have."""
    tests, found = all_tests(decision), {}
    for fact in (job.vocabulary[name] for name in dict.fromkeys(test.fact for test in tests)):
        value = row.get(fact.name)
        if isinstance(value, Undecided) or (value is None and blank_is_unknown(fact, tests)):
            found[fact.name] = telling_values(fact, tests, row["on"]) + [None] * (fact.blank == "none")
    return found


def overridden(decision, rules):
    ids = {id for rule in rules for id in rule.overrides}
    direct = [rule for rule in decision.rules if rule.id in ids] if ids else []
    return {*direct, *(overridden(decision, direct) if direct else ())}


def applies(tests, row):
    # A loop, since this is called millions of times and `all` takes twice as long.
    for test in tests:  # noqa: SIM110
        if not holds(test, row.get(test.fact), row["on"]):
            return False
    return True


def standing(decision, row):
    """For a row with no unknowns. None where the question does not arise."""
    if not applies(decision.applies_when, row):
        return None
    matched = [rule for rule in decision.rules if applies(rule.tests, row)]
    beaten = overridden(decision, matched)
    return [rule for rule in matched if rule not in beaten]


def _outcomes(decision, row):
    rules = standing(decision, row)
    if rules is None:
        return [None] * len(decision.decides)
    if any(lacks_a_value((*decision.applies_when, *rule.tests), row["on"]) for rule in rules):
        return [UNDECIDED] * len(decision.decides)
    if len(rules) != 1:
        raise NotOneWinner(rules)
    return [
        UNDECIDED if isinstance(each, Needs) or (each is not None and value is None) else value
        for each in rules[0].outcomes
        for value in [value_on(each, row["on"])]
    ]


def decide(job, decision, row):
    """Each decided fact: the value that every way of filling in the unknowns gives, else UNDECIDED."""
    open_facts = unknowns(job, decision, row)
    filled = (row | dict(zip(open_facts, values, strict=True)) for values in product(*open_facts.values()))
    decided = {}
    for name, options in zip(
        decision.decides, zip(*(_outcomes(decision, each) for each in filled), strict=True), strict=True
    ):
        value = options[0] if len(set(options)) == 1 else UNDECIDED
        if isinstance(value, SameAs):
            unknown = row.get(value.fact) is None and job.vocabulary[value.fact].blank == "unknown"
            value = UNDECIDED if unknown else plain(row.get(value.fact))
        decided[name] = value
    return decided


def findings(job, decision, row):
    """A finding is raised only on facts that are known."""
    open_facts = unknowns(job, decision, row)

    def certain(tests):
        return not any(test.fact in open_facts for test in tests) and applies(tests, row)

    matched = [rule for rule in decision.rules if certain(decision.applies_when) and certain(rule.tests)]
    beaten = overridden(decision, matched)
    dated = (rule for rule in matched if not lacks_a_value((*decision.applies_when, *rule.tests), row["on"]))
    return [rule.id for rule in dated if rule not in beaten]


def plain(value):
    return UNDECIDED if isinstance(value, Undecided) else value
