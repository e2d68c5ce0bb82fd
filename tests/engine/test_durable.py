"""The adapter: threads, timers and memory."""

import gc
import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from random import Random

import pytest

from allocator.engine import durable
from allocator.engine.durable import Ruleset
from allocator.engine.program import Program
from tests.engine.packs import job_of

pytestmark = pytest.mark.usefixtures("durable_rules")


@pytest.fixture
def eager_switching():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    yield
    sys.setswitchinterval(interval)


def random_rules(random):
    return [random.sample(range(12), random.randint(0, 3)) for _ in range(30)]


def wrong_answers(ruleset, rules, random, count):
    def expected(passed):
        return [n for n, tests in enumerate(rules) if all(passed >> test & 1 for test in tests)]

    return sum(ruleset.matches(passed) != expected(passed) for passed in random.choices(range(1 << 12), k=count))


def test_one_ruleset_under_many_threads(eager_switching):
    rules = random_rules(Random(0))
    ruleset = Ruleset(rules)
    with ThreadPoolExecutor(6) as pool:
        assert sum(pool.map(lambda seed: wrong_answers(ruleset, rules, Random(seed), 300), range(6))) == 0


def test_rulesets_made_and_dropped_under_many_threads(eager_switching):
    def use(seed):
        rules = random_rules(Random(seed))
        return wrong_answers(Ruleset(rules), rules, Random(seed), 10)

    with ThreadPoolExecutor(4) as pool:
        assert sum(pool.map(use, range(60))) == 0


def test_one_program_under_many_threads(eager_switching):
    program = Program(job_of())
    rows = [{"on": date(year, 6, 1), "weight": weight / 2} for year in (2024, 2025) for weight in range(50)] * 5
    with ThreadPoolExecutor(6) as pool:
        sizes = [facts["size"] for facts in pool.map(program.run, rows)]
    assert sizes == ["large" if row["weight"] > (10, 12)[row["on"].year - 2024] else "small" for row in rows]


def test_no_thread_is_started():
    before = set(threading.enumerate())
    assert Program(job_of()).run({"on": date(2025, 6, 1), "weight": 1.0})["size"] == "small"
    assert set(threading.enumerate()) <= before
    assert "durable.engine" not in sys.modules


def test_an_interrupted_match_does_not_spoil_the_next(monkeypatch):
    ruleset = Ruleset([[0], [0, 1]])
    assert ruleset.matches(0b11) == [0, 1]

    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(durable._engine(), "retract_fact", interrupt)
        ruleset.matches(0b11)
    assert ruleset.matches(0b11) == [0, 1]


@pytest.mark.parametrize("passed", [0, 1])
def test_a_dropped_ruleset_is_freed(monkeypatch, passed):
    gc.collect()
    engine, freed = durable._engine(), []
    delete = engine.delete_ruleset
    monkeypatch.setattr(engine, "delete_ruleset", lambda handle: (delete(handle), freed.append(handle)))
    Ruleset([[0]]).matches(passed)
    assert len(freed) == 1


def test_dropping_a_ruleset_that_never_matched_does_not_crash():
    script = "from allocator.engine.durable import Ruleset\nfor n in range(50): assert Ruleset([[0]]).matches(0) == []"
    # glibc then fills fresh memory with rubbish, so that a pointer which was never set cannot happen to be null.
    assert subprocess.run([sys.executable, "-c", script], env=os.environ | {"MALLOC_PERTURB_": "85"}).returncode == 0
