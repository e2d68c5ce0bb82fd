"""The class path, by row and by column, gives what a plain evaluator does."""

from datetime import date, timedelta
from math import prod
from random import Random

import polars as pl
import pytest

from allocator.engine.columns import Column, FactTable, cases
from allocator.engine.decider import Decider, Ruling
from allocator.engine.files import PackFiles
from allocator.engine.pack import Pack
from allocator.engine.program import Program
from allocator.engine.steps import Step, decision_steps, ruling_name
from allocator.engine.vocabulary import Undecided
from tests.engine import plain
from tests.engine.packs import random_job

SHIPPED = Pack(PackFiles.shipped())
MOST_FILLINGS = 150


def random_row(random, job, decision):
    """Leans towards one rule's conditions, as most rows drawn evenly would not even pass applies_when."""
    changes = [entry.start for parameter in decision.parameters for entry in parameter.values]
    on = random.choice([date(2025, 6, 1), *changes]) - timedelta(random.randint(0, 1))
    tests = plain.all_tests(decision)
    if "on" in decision.tests and random.random() < 0.5:
        on = random.choice(plain.telling_values(job.vocabulary["on"], tests, on))
    aim = [*decision.applies_when, *random.choice(decision.rules).tests]
    row = {"on": on}
    for name in (name for name in (*decision.tests, *decision.copies) if name != "on"):
        values = plain.telling_values(job.vocabulary[name], tests, on)
        fitting = [v for v in (*values, None) if all(plain.holds(t, v, on) for t in aim if t.fact == name)]
        row[name] = random.choice(
            random.choices([fitting or values, values, [None], [Undecided(("x",))]], [14, 3, 2, 1])[0]
        )
    while (
        not decision.collects
        and prod(map(len, (unknown := plain.unknowns(job, decision, row)).values())) > MOST_FILLINGS
    ):
        name = random.choice(sorted(unknown))
        row[name] = random.choice([value for value in unknown[name] if value is not None])
    return row


def by_row(steps, rows):
    decided = [dict(row) for row in rows]
    for facts in decided:
        for step in steps:
            step.apply(facts)
    return decided


def by_column(steps, rows, memories=None):
    positions = pl.int_range(len(rows), dtype=pl.UInt32, eager=True)
    names = {name for row in rows for name in row}
    table = FactTable({name: Column.of([row.get(name) for row in rows], positions) for name in names}, len(rows))
    for step in steps:
        table.apply(step, None if memories is None else memories.setdefault(step, {}))
    values = {name: column.at(positions) for name, column in table.columns.items()}
    return [{name: column[n] for name, column in values.items()} for n in range(len(rows))]


def by_value(rows):
    """Two deciders never share a ruling."""
    return [{name: vars(fact) if isinstance(fact, Ruling) else fact for name, fact in row.items()} for row in rows]


def assert_all_agree(job, decision, rows):
    one_by_one = by_row(decision_steps(Decider(decision, job.vocabulary)), rows)
    steps, memories = decision_steps(Decider(decision, job.vocabulary)), {}
    assert by_value(by_column(steps, rows)) == by_value(one_by_one)
    batches = (by_column(steps, rows[start : start + 50], memories) for start in range(0, len(rows), 50))
    assert by_value(facts for batch in batches for facts in batch) == by_value(one_by_one)
    for row, facts in zip(rows, one_by_one, strict=True):
        raised = [rule.id for rule in facts[ruling_name(decision.name)].rules]
        if decision.collects:
            assert raised == plain.findings(job, decision, row), row
        else:
            assert {name: plain.plain(facts[name]) for name in decision.decides} == plain.decide(job, decision, row), (
                row
            )
    return one_by_one


@pytest.mark.parametrize("job_name", SHIPPED.job_names)
def test_each_shipped_decision(job_name):
    job, won = SHIPPED.job(job_name), set()
    for name, decision in job.decisions.items():
        random = Random(name)
        rows = [random_row(random, job, decision) for _ in range(40 + 15 * len(decision.rules))]
        won.update(rule for facts in assert_all_agree(job, decision, rows) for rule in facts[ruling_name(name)].rules)
    assert len(won) > 0.9 * len(job.rules), "the rows should reach nearly every rule"


@pytest.mark.parametrize("findings", [False, True])
@pytest.mark.parametrize("seed", range(40))
def test_generated_decisions(seed, findings):
    random = Random(seed)
    job = random_job(random, sound=not findings, findings=findings)
    decision = job.decisions["odd" if findings else "size"]
    assert_all_agree(job, decision, [random_row(random, job, decision) for _ in range(80)])


@pytest.mark.parametrize("job_name", SHIPPED.job_names)
def test_a_whole_job_by_column_equals_it_by_row(job_name):
    job, random = SHIPPED.job(job_name), Random(1)
    # A job's examples hold facts that get far; mixing them reaches many decisions at once.
    examples = [example for decision in job.decisions.values() for example in decision.examples]
    rows = []
    for _ in range(200):
        chosen = random.sample(examples, min(12, len(examples)))
        given = {name: value for example in chosen for name, value in example.given.items()} | {"on": chosen[0].on}
        rows.append({name: given.get(name) for name, fact in job.vocabulary.items() if fact.origin != "decided"})
    steps = Program(job).steps

    def outcome(run, some):
        return [{name: value for name, value in facts.items() if name[0] != "_"} for facts in run(steps, some)]

    assert outcome(by_column, rows) == outcome(by_row, rows)


def test_a_step_is_skipped_unless_its_flag_is_yes():
    step = Step("double", ("n",), ("twice",), lambda n: (n * 2,), only_if="wanted")
    rows = [{"n": n, "wanted": wanted} for n in (1, 2) for wanted in (True, False, None, Undecided(("x",)))]
    assert by_column([step], rows) == by_row([step], rows)
    assert [facts["twice"] for facts in by_column([step], rows)] == [2, None, None, None, 4, None, None, None]


@pytest.mark.parametrize("width", [1, 3, 30])
def test_cases_are_told_apart_however_wide_the_key(width):
    random = Random(width)
    rows = [tuple(random.randrange(40) for _ in range(width)) for _ in range(150)]
    rows += [(*row[:-1], 41) for row in rows[:50]] + [(41, *row[1:]) for row in rows[:50]] + rows[:50]
    assert (41**width > 2**64) == (width == 30)
    encoded = [Column.encode(pl.Series(values)) for values in zip(*rows, strict=True)]
    ids, firsts = cases(encoded, len(rows))
    assert len(firsts) == len(set(rows))
    assert [rows[firsts[id]] for id in ids] == rows


def test_many_cases_are_numbered_in_order_of_their_first_rows():
    random = Random(0)
    values = [random.randrange(20_000) for _ in range(30_000)]
    ids, firsts = cases([Column.encode(pl.Series(values))], len(values))
    numbers = {value: number for number, value in enumerate(dict.fromkeys(values))}
    assert ids.to_list() == [numbers[value] for value in values]
    assert firsts.to_list() == ids.arg_unique().sort().to_list()
