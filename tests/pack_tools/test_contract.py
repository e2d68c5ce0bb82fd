"""The facts that the code reads or supplies, against packs that have changed them."""

import re
from dataclasses import replace

import pytest

import allocator
from allocator.allocation.allocator import Allocator
from allocator.allocation.statements import OPTION, UNSETTLED
from allocator.core.facts import declarations
from allocator.core.facts.allocation import Input
from allocator.engine.files import PackFiles
from allocator.engine.pack import Pack
from allocator.pack_tools import contract
from allocator.pack_tools.contract import contract_faults
from allocator.reference.library import Library

SHIPPED = Pack(PackFiles.shipped())


def rename(pack, old, new):
    for path in pack.folder.rglob("*.yaml"):
        path.write_text(re.sub(rf"\b{re.escape(old)}\b", new, path.read_text("utf-8")), "utf-8")


def test_a_name_is_a_plain_string():
    assert type(Input.CONNECTION_ID) is str
    assert Input.CONNECTION_ID == "connection_id"


@pytest.mark.parametrize("job", SHIPPED.job_names)
def test_every_declared_fact_is_held_to_its_name_type_origin_and_values(job, monkeypatch):
    # Finding a fault's line reads the YAML again, and has a test of its own.
    monkeypatch.setattr(contract, "_place", lambda *_: "")
    vocabulary = SHIPPED.job(job).vocabulary
    assert declarations(job)
    assert contract_faults(SHIPPED.files, job, vocabulary) == []
    for name, declared in declarations(job).items():
        fact, rest = vocabulary[name], {key: each for key, each in vocabulary.items() if key != name}
        edits = [
            replace(fact, name="renamed"),
            replace(fact, type="flag" if fact.type == "text" else "text"),
            replace(fact, origin="decided" if fact.origin == "input" else "input"),
            *(replace(fact, values=tuple(set(fact.values) - {value})) for value in declared.values),
        ]
        for edited in edits:
            fault, *_ = contract_faults(SHIPPED.files, job, rest | {edited.name: edited})
            assert (fault.code, f"the fact {name}," in fault.problem) == ("contract", True), edited


def test_the_look_ups_read_and_supply_only_what_is_declared():
    steps = Allocator(SHIPPED, Library.open(SHIPPED.files, None)).look_ups
    names = {name for step in steps for name in (*step.depends_on, *step.writes)}
    # The options and the assumed and tested flags are whichever the pack declares.
    named = {name for name in names if not name.startswith(("_", OPTION, UNSETTLED, "assumed.", "tested."))}
    assert named - declarations("allocation").keys() == set()


def test_renaming_the_connection_fails_lint_and_stops_a_run(duos, pack):
    rename(pack, "connection_id", "connection_ref")
    problem = "duos reads the fact connection_id, which is not declared"
    linted = duos("rules", "lint", "--rules", pack, "--format", "csv")
    assert linted.status == 1
    assert [(row["code"], problem in row["problem"]) for row in linted.rows] == [("contract", True)]
    ran = duos("explain", "1799010079195", "--rules", pack)
    assert (ran.status, problem in ran.err) == (2, True)


def test_a_breach_in_one_job_stops_only_that_job(pack):
    rename(pack, "pays_fixed", "pays_standing")
    checked = allocator.Workspace(rules=pack.folder, record=False).pack
    assert checked.job().decisions
    with pytest.raises(allocator.PackError, match=r"charges/facts.yaml:\d+: duos reads the fact pays_fixed"):
        checked.job("charges")


def test_a_fault_is_placed_in_the_file_that_declares_the_fact(pack):
    place = pack.edit(
        "facts/verdict.yaml", "  found.wrong: {", "  found.odd: {type: flag, means: Odd.}\n  found.wrong: {"
    )
    edited = Pack(PackFiles.from_folder(pack.folder))
    faults = contract_faults(edited.files, "allocation", edited.job().vocabulary)
    assert [(fault.code, fault.place) for fault in faults] == [("unsupplied", place)]


def test_a_finding_code_that_is_misspelt_is_shown_on_both_sides(duos, pack):
    place = pack.edit("findings.yaml", "FACTS_CONFLICT:", "FACTS_CONFLICTS:")
    rows = duos("rules", "lint", "--rules", pack, "--format", "csv").rows
    assert {row["code"] for row in rows} == {"finding-code"}
    assert (rows[-1]["place"], rows[-1]["problem"]) == (place, "no rule raises FACTS_CONFLICTS")
    assert rows[0]["problem"] == "FACTS_CONFLICT is not in findings.yaml. Did you mean 'FACTS_CONFLICTS'?"
