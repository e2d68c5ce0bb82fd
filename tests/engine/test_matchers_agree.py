"""durable-rules and the built-in matcher give the same answers.

A decision's classes multiply with its facts, and the widest has more than 10**18. Those with up to MOST_CLASSES are
tried on every one. The wider are tried around each rule and each pair of rules, and on classes drawn at random.
"""

import os
from datetime import date
from itertools import combinations, product
from math import prod
from random import Random

import pytest

from allocator.engine.decider import Decider
from allocator.engine.durable import MAX_RULES, MAX_TESTS, MAX_TESTS_IN_RULE, Ruleset
from allocator.engine.files import PackFiles
from allocator.engine.matching import BuiltInRuleset
from allocator.engine.pack import Pack
from tests.engine.packs import random_job

pytestmark = pytest.mark.usefixtures("durable_rules")

SHIPPED = Pack(PackFiles.shipped())
MOST_CLASSES = int(os.environ.get("DUOS_MOST_CLASSES", 5_000))


def outcomes_by_fact(decider, on):
    """For each fact, the tests that can pass together. An unknown fact is put to the matcher as passing all."""
    return tuple(tuple(sorted({*tester.regions, tester.every_bit})) for tester in decider.span(on).testers)


def around_the_rules(facts, needs, random):
    def aimed(needed):
        """Passes these tests, and is random in all else."""
        return [random.choice([bits for bits in each if needed & max(each) & ~bits == 0]) for each in facts]

    for needed in needs:
        for base in (aimed(needed) for _ in range(3)):
            for position, each in enumerate(facts):
                yield from ([*base[:position], bits, *base[position + 1 :]] for bits in each)
    yield from (aimed(one | other) for one, other in combinations(needs, 2))
    yield from (aimed(0) for _ in range(MOST_CLASSES // 20))


def assert_agree(job, decision, monkeypatch):
    monkeypatch.setenv("DUOS_ENGINE", "built-in")
    built_in = Decider(decision, job.vocabulary)
    monkeypatch.setenv("DUOS_ENGINE", "durable-rules")
    durable = Decider(decision, job.vocabulary)
    assert (type(built_in.ruleset), type(durable.ruleset)) == (BuiltInRuleset, Ruleset)
    conditions = [rule.tests for rule in decision.rules]
    needs = [sum({1 << durable.bits[test] for test in tests}) for tests in conditions]
    matched = set()
    for facts in {outcomes_by_fact(durable, on) for on in (date(2000, 1, 1), *durable.changes)}:
        few = prod(map(len, facts)) <= MOST_CLASSES
        for passed in map(sum, product(*facts) if few else around_the_rules(facts, needs, Random(decision.name))):
            found = durable.ruleset.matches(passed)
            assert built_in.ruleset.matches(passed) == found, (decision.name, bin(passed))
            matched.update(found)
    assert len(matched) == len(conditions), "every rule should have matched at least once"


@pytest.mark.timeout(900)
@pytest.mark.parametrize("job_name", SHIPPED.job_names)
def test_on_the_classes_of_the_shipped_pack(job_name, monkeypatch):
    job = SHIPPED.job(job_name)
    for decision in job.decisions.values():
        assert_agree(job, decision, monkeypatch)


@pytest.mark.parametrize("findings", [False, True])
def test_on_the_classes_of_random_packs(findings, monkeypatch):
    for seed in range(40):
        job = random_job(Random(seed), sound=not findings, findings=findings)
        assert_agree(job, job.decisions["odd" if findings else "size"], monkeypatch)


@pytest.mark.parametrize("seed", range(10))
def test_on_random_rules_as_large_as_a_pack_may_have(seed):
    random = Random(seed)
    rules = [random.sample(range(MAX_TESTS), random.randint(0, MAX_TESTS_IN_RULE)) for _ in range(MAX_RULES + 1)]
    built_in, durable = BuiltInRuleset(rules), Ruleset(rules)
    for density in (0.5, 0.9, 0.97, 1) * 10:
        passed = sum(1 << test for test in range(MAX_TESTS) if random.random() < density)
        assert built_in.matches(passed) == durable.matches(passed)
