"""Lint and the examples' coverage, on small packs."""

from dataclasses import replace
from datetime import date
from itertools import combinations, product
from random import Random

import pytest

from allocator.core.errors import PackError
from allocator.engine.program import Program
from allocator.engine.proof import regions
from allocator.engine.proof.coverage import try_examples
from allocator.engine.proof.lint import prove
from allocator.engine.proof.survey import Setting
from tests.engine import plain
from tests.engine.packs import ALWAYS, FACTS, PARAMETERS, SIZE, decision_text, job_of, random_job

PRICED = FACTS + "  price: {type: number, means: Its price.}\n"


def only_fault(job, settings=ALWAYS):
    (fault,) = prove(job, settings).faults
    return fault


def assert_the_engine_fails(job, fault):
    given = {name: job.vocabulary[name].read(text) for name, text in fault.facts.items() if name != "statement"}
    with pytest.raises(PackError, match="no rule applies" if fault.code == "gap" else "all apply"):
        Program(job).run(given)


def test_a_sound_pack_counts_its_regions():
    proof = prove(job_of(), ALWAYS)
    # Light, heavy and blank, before and after the limit changes.
    assert (proof.faults, proof.spans, proof.regions) == ((), 2, 6)


def test_a_gap_one_value_wide():
    job = job_of(SIZE.replace("at_most", "below"))
    faults = prove(job, ALWAYS).faults
    assert [(fault.code, fault.facts["weight"]) for fault in faults] == [("gap", "10"), ("gap", "12")]
    assert faults[0].problem == "no rule sets size when weight is 10 kg"
    assert_the_engine_fails(job, faults[1])


def test_a_gap_that_opens_only_when_a_parameter_changes():
    fault = only_fault(job_of(SIZE.replace("at_most: heavy", "at_most: 10")))
    assert fault.problem == "no rule sets size when weight is above 10 kg and at most 12 kg"
    assert fault.facts["on"] == "2025-01-01"


def test_whole_numbers_leave_no_gap_between_neighbours_but_a_blank_does():
    size = SIZE.replace("weight: {at_most: heavy}", "parts: {at_most: 1}")
    fault = only_fault(job_of(size.replace("weight: {above: heavy}", "parts: {at_least: 2}")))
    assert fault.problem == "no rule sets size when parts is blank"


def test_a_gap_of_one_day():
    size = SIZE.replace("weight: {at_most: heavy}", "on: {below: 2023-05-05}")
    fault = only_fault(job_of(size.replace("weight: {above: heavy}", "on: {above: 2023-05-05}")))
    assert (fault.code, fault.facts["on"]) == ("gap", "2023-05-05")


def test_an_overlap_names_both_rules():
    job = job_of(SIZE.replace("above", "at_least"))
    fault = only_fault(job)
    assert (fault.code, fault.place) == ("overlap", "decisions/size.yaml:9")
    assert [line.split()[:2] for line in fault.details[:2]] == [
        ["decisions/size.yaml:4", "size.small"],
        ["decisions/size.yaml:9", "size.large"],
    ]
    assert "overrides: size.small" in fault.fix
    assert_the_engine_fails(job, fault)


def test_a_gap_under_one_statement_only():
    job = job_of(SIZE.replace("{weight: {above", "{statement.strict: blank, weight: {above"))
    strict = Setting("The strict book", {"statement.strict": True}, date(2021, 1, 1), date(2021, 12, 31))
    assert prove(job, ALWAYS).faults == ()
    fault = only_fault(job, [*ALWAYS, strict])
    assert (fault.facts["statement"], fault.details[-1]) == ("The strict book", "under The strict book")


def test_an_option_that_is_a_number_is_tested_as_stated():
    facts = FACTS.replace("strict: {type: flag", "strict: {type: number")
    job = job_of(SIZE.replace("{weight: {above", "{statement.strict: {below: 5}, weight: {above"), facts)
    assert prove(job, [replace(ALWAYS[0], facts={"statement.strict": 0.95})]).faults == ()
    gaps = prove(job, [replace(ALWAYS[0], facts={"statement.strict": 7.5})]).faults
    assert {fault.code for fault in gaps} == {"gap"}


def test_a_fault_in_a_later_decision_is_shown_by_the_facts_that_lead_there():
    rules = {
        "a": {"when": {"size": {"not": "large"}}, "then": {"price": "1"}},
        "b": {"when": {"size": "large", "age": {"at_most": "30"}}, "then": {"price": "2"}},
    }
    job = job_of(facts=PRICED, price=decision_text(rules, "price", applies_when={"age": "given"}))
    fault = only_fault(job)
    assert set(fault.facts) == {"on", "statement", "weight", "sent"}
    assert_the_engine_fails(job, fault)


@pytest.mark.parametrize(
    ("rules", "gate", "reason"),
    [
        ({"a": {"when": {"size": "small"}}, "b": {"overrides": "a"}}, {}, "b overrides it"),
        ({"b": {}, "a": {"when": {"weight": {"above": "5", "below": "5"}}, "overrides": "b"}}, {}, "it is never so"),
        ({"b": {}, "a": {"when": {"size": "red"}, "overrides": "b"}}, {}, "no earlier decision gives"),
        (
            {"b": {}, "a": {"when": {"urgent": "no"}, "overrides": "b"}},
            {"urgent": "yes"},
            "it is never so|applies_when",
        ),
    ],
)
def test_an_unreachable_rule(rules, gate, reason):
    rules = {id: rule | {"then": {"price": "1"}} for id, rule in rules.items()}
    fault = only_fault(job_of(facts=PRICED, price=decision_text(rules, "price", applies_when=gate)))
    assert fault.problem.startswith("a can never win")
    assert any(words in fault.problem for words in reason.split("|"))


def test_a_rule_that_only_another_statement_could_reach_is_a_warning_unless_it_is_the_fallback():
    rules = {id: {"when": {"statement.strict": id}, "then": {"size": "small"}} for id in ("yes", "no", "blank")}
    proof = prove(job_of(decision_text(rules)), [replace(ALWAYS[0], facts={"statement.strict": True})])
    assert proof.faults == ()
    assert [(each.code, each.problem.split()[0]) for each in proof.warnings] == [("unreachable", "no")]


def test_a_parameter_that_starts_too_late():
    fault = only_fault(job_of(), [replace(ALWAYS[0], first=date(2019, 12, 31))])
    assert (fault.code, fault.place, fault.facts["on"]) == ("hole", "parameters.yaml:1", "2019-12-31")


def test_a_parameter_that_stops_for_a_while():
    parameters = PARAMETERS + "    2022-01-01: {value: null, source: book#1}\n"
    assert "no value on 2022-01-01" in only_fault(job_of(parameters=parameters)).problem
    unused = job_of(SIZE.replace("heavy}", "10}"), parameters=parameters)
    assert only_fault(unused).problem == "heavy has no value from 2022-01-01 to 2024-12-31"


def test_a_copy_of_a_value_that_the_fact_cannot_have():
    fault = only_fault(
        job_of(SIZE.replace("size: large", "size: {same_as: colour}"), FACTS.replace("large, red, ", ""))
    )
    assert (fault.code, fault.facts["colour"]) == ("stray-value", "red")


def test_a_decision_too_big_to_prove_is_not_passed(monkeypatch):
    monkeypatch.setattr(regions, "MAX_PIECES", 2)
    assert only_fault(job_of()).code == "too-complex"


@pytest.mark.parametrize("seed", range(60))
def test_the_proof_finds_what_trying_every_combination_does(seed):
    job = random_job(Random(seed), sound=False)
    decision, tests = job.decisions["size"], plain.all_tests(job.decisions["size"])
    gap, overlaps, winners = False, set(), set()
    for on in (date(2020, 1, 1), date(2025, 1, 1)):
        facts = [job.vocabulary[name] for name in decision.tests]
        values = [plain.telling_values(f, tests, on) + [None] * (not plain.blank_is_unknown(f, tests)) for f in facts]
        for row in product(*values):
            rules = plain.standing(decision, dict(zip(decision.tests, row, strict=True), on=on))
            gap |= rules == []
            overlaps.update(combinations([rule.id for rule in rules or ()], 2))
            winners.update(rule.id for rule in rules or ())
    faults = prove(job, ALWAYS).faults
    words = [(fault.code, fault.problem.split()) for fault in faults]
    assert any(code == "gap" for code, _ in words) == gap
    assert {(said[0], said[2]) for code, said in words if code == "overlap"} == overlaps
    assert {said[0] for code, said in words if code == "unreachable"} == set(job.rules) - winners


EXAMPLES = [
    "  - {name: A, on: 2024-12-31, given: {weight: 10}, expect: {size: small}}\n",
    "  - {name: B, on: 2024-12-31, given: {weight: 10.5}, expect: {size: large}}\n",
    "  - {name: C, on: 2025-01-01, given: {weight: 12}, expect: {size: small}}\n",
    "  - {name: D, on: 2025-01-01, given: {weight: 13}, expect: {size: large}}\n",
]


def trials(examples):
    return try_examples(job_of(f"{SIZE}examples:\n{''.join(examples)}"))


def test_examples_on_each_side_of_every_limit_and_date_are_enough():
    tried = trials(EXAMPLES)
    assert (tried.examples, tried.failures, tried.untried) == (4, (), ())


@pytest.mark.parametrize("dropped", range(4))
def test_each_of_them_is_needed(dropped):
    assert {fault.code for fault in trials(EXAMPLES[:dropped] + EXAMPLES[dropped + 1 :]).untried} == {"untried-limit"}


def test_an_example_far_from_a_limit_or_a_date_does_not_count():
    assert {fault.code for fault in trials(e.replace("13", "14") for e in EXAMPLES).untried} == {"untried-limit"}
    assert {fault.code for fault in trials(e.replace("12-31", "12-30") for e in EXAMPLES).untried} == {"untried-date"}


def test_a_rule_that_never_won_is_named():
    assert "no example makes size.large win" in [fault.problem for fault in trials(EXAMPLES[::2]).untried]


def test_a_wrong_example_fails_with_its_line():
    (failure,) = trials([EXAMPLES[0].replace("small", "large")]).failures
    assert (failure.place, failure.problem) == ("decisions/size.yaml:15", "'A': size is small, expected large")


def test_no_examples_is_a_failure():
    assert [fault.code for fault in try_examples(job_of()).failures] == ["no-examples"]
