import csv
import json
import tomllib
from collections import defaultdict
from datetime import date
from decimal import Decimal
from pathlib import Path

import polars as pl
import pytest

from allocator.allocation.batch.rows import decide_each
from allocator.api.workspace import Workspace
from allocator.engine.examples import run_examples
from allocator.portfolio.rows import read_row
from audit import Trail
from tests.pricing import oracle
from tests.pricing.sites import LV, A, flat, mpan

EXAMPLES = Path(__file__).parents[2] / "examples" / "charges"
JUNE = ("--from", "2025-06-01", "--to", "2025-06-30")
HALF_HOURS = ("charges", EXAMPLES / "portfolio.csv", "--consumption", EXAMPLES / "half-hours.csv", *JUNE)
EXAMPLE = (*HALF_HOURS, "--consumption", EXAMPLES / "totals.csv")


def test_the_terminal_shows_arithmetic_and_the_half_hour_of_the_maximum(duos):
    ran = duos(*EXAMPLE)
    assert ran.status == 0 and "£1,399.86" in ran.err
    assert "120 kVA × 30 days × 13.51p = £486.36" in ran.out
    assert "126.994331 kVA taken against 120 in the half hour from 2025-06-17 14:00 BST" in ran.out


def test_every_line_names_the_recorded_decision_behind_it(duos, home):
    rows = duos(*EXAMPLE, "--format", "csv").rows
    assert list(rows[0])[:11] == [
        "mpan",
        "month",
        "tariff",
        "llfc",
        "component",
        "quantity",
        "unit",
        "days",
        "rate",
        "amount_gbp",
        "decision_id",
    ]
    assert "4.610" in {row["rate"] for row in rows}
    trail = Trail(home / "audit")
    for row in rows:
        decision = trail.decision(row["decision_id"])[1]
        assert (str(decision["key"]), decision["charged_tariff"]) == (row["mpan"], row["tariff"])


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "parquet", "json"])
def test_a_saved_bill_reads_back_as_an_invoice_that_agrees(duos, tmp_path, suffix):
    assert duos(*EXAMPLE, "--out", tmp_path / f"bill.{suffix}").status == 0
    ran = duos(*EXAMPLE, "--invoice", tmp_path / f"bill.{suffix}")
    assert ran.status == 0 and "agrees to the penny" in ran.err


def test_the_example_invoice(duos):
    ran = duos(*EXAMPLE, "--as-registered", "--invoice", EXAMPLES / "invoice.csv", "--format", "json")
    assert (ran.status, [row["cause"] for row in json.loads(ran.out)]) == (1, ["band", "days"])
    assert "Likely cause: band" in duos(*EXAMPLE, "--invoice", EXAMPLES / "invoice.csv").out


def test_an_incomplete_bill_is_still_written_and_exits_1(duos, tmp_path):
    ran = duos(*HALF_HOURS, "--format", "csv", "--problems", tmp_path / "problems.csv")
    assert ran.status == 1 and len(ran.rows) == 11 and "incomplete" in ran.err
    (problem,) = csv.DictReader((tmp_path / "problems.csv").read_text().splitlines())
    assert (problem["mpan"], problem["code"]) == ("1700000002020", "READING_GAP")


@pytest.mark.parametrize(
    "more", [("--from", "2025-07-01"), ("--consumption", "absent.csv"), ("--standing-only",), ("--to", "2100-01-01")]
)
def test_a_job_that_cannot_run_writes_and_records_nothing(duos, tmp_path, home, more):
    ran = duos(*EXAMPLE, "--out", tmp_path / "bill.csv", *more)
    assert (ran.status, ran.out) == (2, "")
    assert not (tmp_path / "bill.csv").exists() and not (home / "audit").exists()


def test_users_text_stays_text(duos, tmp_path):
    pl.DataFrame([LV | {"supplier": "=1+1\x1b[2J"}]).write_parquet(tmp_path / "p.parquet")
    command = ("charges", tmp_path / "p.parquet", "--standing-only", *JUNE)
    assert "\x1b" not in duos(*command).out
    assert duos(*command, "--format", "csv").rows[0]["supplier"].startswith("'=")


def test_each_rule_wins_in_an_example_that_holds(shipped):
    job = shipped.pack.job("charges")
    trials = [trial for decision in job.decisions.values() for trial in run_examples(job, decision)]
    assert [(trial.example.name, trial.faults) for trial in trials if trial.faults] == []
    assert {rule.id for trial in trials for rule in trial.ruling.rules} == set(job.rules)


def test_rows_decided_together_have_the_facts_that_they_have_alone(shared, shipped):
    allocator, names = shipped.allocator(), ("allocation-2025", "allocation-before-bands")
    cases = [case for name in names for case in tomllib.loads((shared / "cases" / f"{name}.toml").read_text())["case"]]
    asked = [(read_row(case["facts"], allocator.vocabulary, case["on"]), case["on"]) for case in cases]
    assert len(asked) > 50
    for together, (row, day) in zip(decide_each(allocator, asked, "check"), asked, strict=True):
        assert together.facts == allocator.decide(row, day).facts


def test_the_acceptance_cases(shared, bill, home_with_imports):
    workspace = Workspace(home_with_imports, record=False)
    for case in tomllib.loads((shared / "cases" / "charges.toml").read_text())["case"]:
        if "flat" in case:
            usual = dict.fromkeys(oracle.CHANNELS, 0) | case["flat"]
            but = {stamp[:-1]: tuple((usual | own).values()) for stamp, own in case.get("except", {}).items()}
            readings = {
                case["portfolio"][0]["mpan"]: flat(tuple(usual.values()), str(case["from"]), str(case["to"]), but)
            }
        else:
            readings = shared / "cases" / case["consumption"]
        totals = defaultdict(Decimal)
        for line in bill(case["portfolio"], readings, case["from"], case["to"], workspace=workspace).lines:
            totals[line["component"]] += line["amount_gbp"]
        assert {name: float(total) for name, total in totals.items() if total} == case["expect"], case["name"]


def test_a_new_charging_year_brings_its_own_rates(bill, home_with_imports):
    workspace, row = Workspace(home_with_imports, record=False), LV | {"mpan": mpan(22), "llfc": "L02"}
    billed = bill([row], None, "2026-03-30", "2026-04-02", workspace=workspace)
    assert billed.of("fixed", "from", "days") == ["03-30 2", "04-01 2"]
    assert len(set(billed.of("capacity", "rate"))) == 2


def test_a_frame_and_a_file_give_the_same_bill(bill, tmp_path):
    oracle.frame({A: flat()}).write_parquet(tmp_path / "hh.parquet")
    assert bill([LV], tmp_path / "hh.parquet", date(2025, 6, 1)).lines == bill([LV], {A: flat()}).lines
