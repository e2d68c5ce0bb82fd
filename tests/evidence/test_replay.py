"""Showing, replaying and verifying what the commands recorded."""

import json
import shutil

import pytest

from allocator.allocation.batch.deciding import decide_batch
from allocator.allocation.records.allocations import frames_of, record_of
from allocator.api.allocate import portfolio_run
from allocator.api.workspace import Workspace
from allocator.core.days import read_day
from allocator.evidence.replay import Replayed, replay_entries
from allocator.evidence.sources import TrailEvidence
from allocator.reference.store.adding import Store
from tests.evidence.portfolios import (
    BAND_TWO,
    EXAMPLE,
    ON,
    ROOT,
    alter_database,
    checked,
    document,
    id_of,
    pack_with_another_limit,
    run_of,
    saved,
    varied,
)
from tests.portfolio.samples import mpan
from tests.reference.made_up import schedule
from tests.reference.printed import workbook


def test_show_and_replay_outlast_the_rules_that_decided(duos, tmp_path):
    pack = pack_with_another_limit(tmp_path / "pack")
    id = id_of(checked(duos, EXAMPLE, "--rules", pack), BAND_TWO)
    shutil.rmtree(pack)
    shown = document(duos, "show", id)
    assert (shown["result"]["band"], shown["record"]["typed.mic_kva"], shown["warnings"]) == (1, "85", [])
    assert shown["steps"] and shown["run"]["source"] == "portfolio.csv"
    assert "BAND_WRONG" in duos("audit", "show", id).out
    assert {"field": "band", "value": "1"} in duos("audit", "show", id, "--format", "csv").rows
    assert document(duos, "replay", id)["same"] == 1
    now = document(duos, "replay", id, "--today")
    assert (now["ok"], now["changed_today"]) == (True, 1)
    assert [(d["recorded"], d["replayed"]) for d in now["differences"] if d["field"] == "band"] == [(1, 2)]


def test_replay_outlasts_the_imports(duos, home, tmp_path):
    row = {"mpan": mpan(1, 22), "measurement_class": "C", "voltage": "LV", "mic_kva": "50", "llfc": "L01"}
    Store(home).add_schedule(schedule("1.00"), "a" * 64)
    (result,) = checked(duos, saved(tmp_path / "p.csv", [row]))
    then = document(duos, "show", result["decision_id"])
    assert "Annex 1!G14" in json.dumps(then["figures"])
    shutil.rmtree(home / "reference")
    assert document(duos, "show", result["decision_id"]) == then
    now = document(duos, "replay", result["decision_id"], "--today")
    assert (now["same"], now["changed_today"]) == (1, 1)


@pytest.mark.parametrize("command", [["check"], ["check", "--registration"], ["allocate"]])
def test_a_run_in_columns_replays_as_its_rows_do(duos, tmp_path, command):
    results = duos(*command, saved(tmp_path / "p.csv", varied(400)), "--on", ON, "--format", "csv").rows
    pack = pack_with_another_limit(tmp_path / "pack")
    in_columns = document(duos, "replay", run_of(results), "--today", "--rules", pack)
    assert (in_columns["same"], in_columns["changed_today"] > 0) == (len(results), True)
    workspace, by_row = Workspace(rules=pack), Replayed(1000, changed_today=0)
    evidence = TrailEvidence(workspace.trail)
    replay_entries(evidence, evidence.entries(run_of(results)), workspace.allocator(), by_row)
    unordered = {"differences": None}
    assert json.loads(json.dumps(by_row.to_dict(), default=str)) | unordered == in_columns | unordered
    assert sorted(map(str, in_columns["differences"])) == sorted(
        map(str, json.loads(json.dumps(by_row.differences, default=str)))
    )
    few = duos("audit", "replay", run_of(results), "--today", "--rules", pack, "--limit", 2, "--format", "csv")
    assert (len({row["decision_id"] for row in few.rows}), "first 2" in few.err) == (2, True)


@pytest.mark.parametrize("size", [20, 400])
def test_a_recorded_result_that_the_rules_do_not_give_fails(duos, tmp_path, size):
    """As a faulty release might have written it: the chain is whole, and one answer is wrong."""
    workspace, file = Workspace(), saved(tmp_path / "p.csv", varied(size))
    with portfolio_run(workspace, file, read_day(ON), "check") as run:
        (batch,) = run.portfolio.states(run.on)
        run.recording.run.add_batch(*frames_of(run.allocator, decide_batch(run.allocator, batch, run.on)))
        wrong = record_of(run.allocator, run.allocator.decide(batch.record(0), run.on)) | {"tariff": "Free"}
        id, _ = run.recording.note([wrong, {"key": 1, "remark": "no decision"}])
        recorded = run.recording.commit()
    found = document(duos, "replay", recorded.id, status=1)
    assert (found["same"], found["different"], found["not_replayed"]) == (batch.height, 1, 1)
    assert [(d["decision_id"], d["field"], d["recorded"]) for d in found["differences"]] == [(id, "tariff", "Free")]
    assert duos("audit", "replay", id).status == 1
    shown = document(duos, "show", id)
    assert (shown["result"]["tariff"], shown["steps"], "another tariff" in shown["warnings"][0]) == ("Free", [], True)


def test_the_allocations_behind_charges_show_and_replay(duos):
    days = ["--from", "2025-10-01", "--to", "2025-10-31"]
    files = [ROOT / "examples/charges/portfolio.csv", "--consumption", ROOT / "examples/charges/half-hours.csv"]
    lines = duos("charges", *files, *days, "--format", "csv").rows
    assert document(duos, "show", lines[0]["decision_id"])["result"]["charged_tariff"] == lines[0]["tariff"]
    assert document(duos, "replay", run_of(lines))["same"] == len(document(duos, "list", "--kind", "charges")) > 0
    assert "not priced again" in duos("audit", "replay", run_of(lines)).out


def test_verify_names_a_changed_pack_and_nothing_is_shown_from_it(duos):
    results = checked(duos)
    id = results[0]["decision_id"]
    digest = document(duos, "show", id)["run"]["rules"]
    alter_database(Workspace().home, "UPDATE contents SET zipped = 0, data = '{}' WHERE digest = ?", digest)
    for format in ("table", "csv", "json"):
        ran = duos("audit", "verify", "--format", format)
        assert (ran.status, "stored copy of rules" in ran.out, run_of(results) in ran.out) == (1, True, True)
    for job in ("show", "replay"):
        ran = duos("audit", job, id)
        assert (ran.status, ran.out, "has been changed" in ran.err) == (2, "", True)


def test_only_a_kept_head_shows_an_older_copy_put_back(duos, home, tmp_path):
    checked(duos)
    early = document(duos, "verify")["head"]
    shutil.copytree(home, tmp_path / "older")
    checked(duos)
    head = document(duos, "verify")["head"]
    assert head in duos("audit", "verify").out
    assert document(duos, "verify", "--head", early.upper())["kept_head_at"] == 1
    assert document(duos, "verify", "--home", tmp_path / "older")["ok"]
    cut = document(duos, "verify", "--home", tmp_path / "older", "--head", head, status=1)
    assert "cut or rewritten" in cut["problems"][0]["message"]


def test_what_users_typed_stays_text(duos, tmp_path):
    file = saved(tmp_path / "=1+1\x1b[31m.csv", [{"mpan": BAND_TWO, "supplier": "=cmd()\x1b[2J"}])
    id = checked(duos, file)[0]["decision_id"]
    assert "\x1b" not in duos("audit", "show", id).out + duos("audit", "list", "--runs").out
    cells = [row["value"] for row in duos("audit", "show", id, "--format", "csv").rows]
    cells += [row["source"] for row in duos("audit", "list", "--runs", "--format", "csv").rows]
    assert [cell for cell in cells if cell.startswith("=")] == []


def test_a_schedule_that_was_not_recorded_is_not_taken_for_a_change(duos, tmp_path):
    duos("import", *(workbook(year=year).save(tmp_path / f"in/{year}.xlsx") for year in (2025, 2026)))
    row = {"mpan": mpan(7, 22), "profile_class": "01", "llfc": "101"}
    file = saved(tmp_path / "p.csv", [row])
    live = json.loads(duos("explain", row["mpan"], "--file", file, "--on", ON, "--format", "json").out)
    for id in (live["result"]["decision_id"], checked(duos, file)[0]["decision_id"]):
        assert document(duos, "show", id)["changes"] == live["changes"]


def test_results_that_were_handed_out_are_recorded_though_no_more_were_asked_for(tmp_path):
    workspace = Workspace()
    with portfolio_run(workspace, saved(tmp_path / "p.csv", varied(20)), read_day(ON), "check") as run:
        _, results = next(run.batches())
        recorded = run.recording.commit()
    assert [id for id, _ in workspace.trail.decisions(recorded.id)] == results["decision_id"].to_list() != []
