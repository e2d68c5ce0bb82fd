"""However the shipped pack is broken, lint or the examples notice, unless no answer changes."""

from dataclasses import replace
from random import Random

import pytest

from allocator.allocation.statements import Statements
from allocator.engine.examples import run_examples
from allocator.engine.files import PackFiles
from allocator.engine.pack import Pack
from allocator.engine.proof.lint import prove
from allocator.rulebook.settings import settings_of
from tests.rules import mutants

PACK = Pack(PackFiles.shipped())
BREAKS = [
    mutants.drop_a_rule,
    mutants.move_a_limit,
    mutants.move_a_parameter,
    mutants.flip_a_comparison,
    mutants.swap_an_outcome,
]


def caught(job, decisions, parameters, settings):
    broken = replace(
        job,
        decisions={**job.decisions, **{decision.name: decision for decision in decisions}},
        parameters={**job.parameters, **parameters},
    )
    for decision in decisions:
        if any(trial.faults for trial in run_examples(broken, decision)):
            return True
    return bool(prove(broken, settings).faults)


@pytest.mark.parametrize("way", BREAKS, ids=lambda way: way.__name__)
def test_every_break_that_changes_an_answer_is_caught(way):
    tried, missed = 0, []
    for job in map(PACK.job, PACK.job_names):
        settings = settings_of(job, Statements(PACK.files))
        if caught(job, list(job.decisions.values()), {}, settings):
            pytest.fail(f"the unbroken {job.name} rules must pass")
        for name, decisions, parameters in way(job, Random(way.__name__)):
            tried += 1
            if not caught(job, decisions, parameters, settings):
                changes = (mutants.changed_answer(job, job.decisions[each.name], each) for each in decisions)
                missed += [f"{name} changes the answer for {facts}" for facts in changes if facts]
    assert tried > 30
    assert not missed, "\n".join(missed)


def test_a_break_that_no_example_meets_would_be_seen_to_change_an_answer():
    job = PACK.job()
    name, (broken, *_), _ = next(mutants.move_a_parameter(job, Random(0)))
    assert name.startswith("no_mic_band_1_limit")
    assert 3571 in mutants.changed_answer(job, job.decisions[broken.name], broken).values()
    assert mutants.changed_answer(job, broken, broken) is None
