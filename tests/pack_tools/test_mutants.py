"""However the shipped pack is broken, lint or the examples notice, unless no answer changes."""

from dataclasses import replace
from random import Random

import pytest

from allocator.allocation.statements import Statements
from allocator.engine.examples import run_examples
from allocator.engine.files import PackFiles
from allocator.engine.pack import Pack
from allocator.engine.proof.lint import prove
from allocator.pack_tools.linting import settings_of
from tests.pack_tools import mutants

PACK = Pack(PackFiles.shipped())
BREAKS = [
    mutants.drop_a_rule,
    mutants.move_a_limit,
    mutants.move_a_parameter,
    mutants.flip_a_comparison,
    mutants.swap_an_outcome,
]


def with_changes(job, decisions, parameters):
    changed = {decision.name: decision for decision in decisions}
    return replace(job, decisions={**job.decisions, **changed}, parameters={**job.parameters, **parameters})


def examples_fail(job, decisions):
    return any(trial.faults for decision in decisions for trial in run_examples(job, decision))


@pytest.fixture(scope="module")
def sound_jobs():
    """Each with its settings."""
    found = [(job, settings_of(job, Statements(PACK.files))) for job in map(PACK.job, PACK.job_names)]
    for job, settings in found:
        if examples_fail(job, job.decisions.values()) or prove(job, settings).faults:
            pytest.fail(f"the unbroken {job.name} rules must pass")
    return found


@pytest.mark.parametrize("way", BREAKS, ids=lambda way: way.__name__)
def test_every_break_that_changes_an_answer_is_caught(way, sound_jobs, monkeypatch):
    # Thousands of rulesets are each asked a few questions. tests/engine holds the two matchers equal.
    monkeypatch.setenv("DUOS_ENGINE", "built-in")
    tried, missed = 0, []
    for job, settings in sound_jobs:
        for name, decisions, parameters in way(job, Random(way.__name__)):
            tried += 1
            broken = with_changes(job, decisions, parameters)
            if examples_fail(broken, decisions):
                continue
            changes = (mutants.changed_answer(job, job.decisions[each.name], each) for each in decisions)
            if (facts := next(filter(None, changes), None)) and not prove(broken, settings).faults:
                missed.append(f"{name} changes the answer for {facts}")
    assert tried > 30
    assert not missed, "\n".join(missed)


def test_a_break_that_no_example_meets_would_be_seen_to_change_an_answer():
    job = PACK.job()
    name, (broken, *_), _ = next(mutants.move_a_parameter(job, Random(0)))
    assert name.startswith("no_mic_band_1_limit")
    assert 3571 in mutants.changed_answer(job, job.decisions[broken.name], broken).values()
    assert mutants.changed_answer(job, broken, broken) is None
