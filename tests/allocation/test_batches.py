"""A batch, decided once for each profile, must give and record what its rows give one by one."""

import random
import shutil
from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise

import polars as pl
import pytest

import allocator
from allocator.allocation.allocator import TRACE
from allocator.allocation.records.allocations import result_of, row_of
from allocator.api.common import open_source
from allocator.engine.files import shipped_folder
from allocator.pricing.shares import shared_rows
from allocator.pricing.sites import Sites
from tests.allocation.made_up import LV, listed_site, mpan

DAYS = ["2010-09-01", "2017-09-01", "2023-01-15", "2025-06-01", "2026-03-31", "2026-04-01"]
COMMON = ("measurement_class", "profile_class", "voltage", "llfc", "mic_kva", "annual_kwh")


def portfolio(workspace, on, seed, size):
    """Every input column, with blanks, values on and beside each limit, and some that cannot be read."""
    chance, deciding = random.Random(seed), workspace.allocator()
    schedules = [
        each
        for each in deciding.library.all_schedules()
        if each.edition.effective_from <= on <= each.edition.effective_to
    ]
    known = [
        (each.edition.distributor, code)
        for each in schedules
        for row in each.tariffs
        for code in row.open_llfcs + row.closed_llfcs
    ]

    def value(fact):
        if fact.type == "number":
            return max(chance.choice([*deciding.program.edges(fact.name), 7]) + chance.choice([-1, 0, 0, 1]), 0)
        if fact.type == "date":
            return on + timedelta(chance.choice([-9500, -1827, -1826, -40, -31, -1, 0, 1, chance.randint(-3000, 40)]))
        texts = {
            "mtc": ["801"],
            "ssc": ["0393"],
            "primary_mpan": [mpan()],
            "site_id": range(size // 40),
            "llfc": ["ZZZ"],
        }
        return chance.choice(
            fact.values or (["yes", "No"] if fact.type == "flag" else texts.get(fact.name, ["A", "=B"]))
        )

    inputs = [
        fact
        for fact in deciding.vocabulary.values()
        if fact.origin == "input" and fact.name not in ("mpan", "msid", "distributor")
    ]
    rows = []
    for number in range(size):
        distributor, code = (
            chance.choice(known) if known and chance.random() < 0.8 else (chance.choice([17, 18, 32]), None)
        )
        row = {
            fact.name: str(value(fact)) for fact in inputs if chance.random() < (0.7 if fact.name in COMMON else 0.06)
        }
        rows.append(
            row | {"mpan": mpan(distributor, number)} | ({"llfc": code} if code and chance.random() < 0.8 else {})
        )
    rows += [{"mpan": listed_site(band=band)[0]} for band in "12"] + [{"msid": listed_site(digits=4)[0]}]
    rows += [
        {"mpan": "1.7E+12"},
        {"mpan": "", "llfc": "P82"},
        {"mpan": f"00 845 P82 {mpan(17, size)}", "mic_kva": "tbc"},
    ]
    return pl.DataFrame(rows, infer_schema_length=None)


def assert_same_as_row_by_row(workspace, frame, on, registration):
    got = allocator.check(frame, on=on, registration=registration, workspace=workspace)
    deciding = workspace.allocator()
    (batch,) = open_source(frame, deciding, None).states(on)
    mode = "registration" if registration else "check"
    rows = shared_rows(deciding, [batch.record(index) for index in range(batch.height)], on, mode)
    recorded = list(workspace.trail.decisions(got["decision_id"][0].rpartition("-")[0]))
    assert got.height == frame.height == len(recorded)
    each = Sites().among(deciding.decide(row, on, mode) for row in rows)
    for alone, reported, (id, record) in zip(each, got.iter_rows(named=True), recorded, strict=True):
        assert reported == alone.result | {"decision_id": id}
        assert result_of(record) == alone.result
        assert (row_of(record), record["rules"]) == (alone.row, alone.facts[TRACE])


@pytest.mark.parametrize("day", DAYS)
def test_a_batch_gives_and_records_what_each_row_does_alone(day):
    workspace, on = allocator.Workspace(), date.fromisoformat(day)
    assert_same_as_row_by_row(workspace, portfolio(workspace, on, day, 500), on, registration=on.day == 1)


def test_so_it_does_with_every_workbook_and_mdd_imported(home_with_imports):
    workspace, on = allocator.Workspace(home_with_imports), date(2025, 6, 1)
    assert_same_as_row_by_row(workspace, portfolio(workspace, on, 1, 1500), on, registration=False)


def test_a_small_batch_is_recorded_alike():
    workspace, on = allocator.Workspace(), date(2025, 6, 1)
    assert_same_as_row_by_row(workspace, portfolio(workspace, on, 2, 40), on, registration=False)


def test_a_pack_that_quotes_a_number_gets_each_rows_own(tmp_path):
    rules = shutil.copytree(shipped_folder(), tmp_path / "rules")
    file = rules / "decisions/findings/residual.yaml"
    file.write_text(file.read_text().replace("the current figure points", "{figure.kva} at {mpan} points"))
    frame = pl.DataFrame([LV | {"mpan": mpan(17, kva), "llfc": "P82", "mic_kva": kva} for kva in (190, 200)])
    messages = allocator.check(frame, on="2025-06-01", workspace=allocator.Workspace(rules=rules))["message"]
    assert f"190 kVA at {mpan(17, 190)}" in messages[0]
    assert f"200 kVA at {mpan(17, 200)}" in messages[1]


def test_a_portfolio_with_no_rows_gives_the_columns_and_a_warning():
    with pytest.warns(allocator.DuosWarning, match="no rows"):
        empty = allocator.check(pl.DataFrame(schema={"mpan": pl.String}))
    assert empty.is_empty()
    assert empty.schema == allocator.check(pl.DataFrame({"mpan": [mpan()]})).schema


def test_a_row_decided_from_a_like_one_has_every_fact_that_it_has_alone():
    workspace, on = allocator.Workspace(record=False), date(2025, 6, 1)
    deciding, chance = workspace.allocator(), random.Random(0)
    (batch,) = open_source(portfolio(workspace, on, 7, 60), deciding, None).states(on)
    rows = list(batch.records())
    for row, other in pairwise(rows):
        name = chance.choice(sorted(other.facts))
        for like in (other, replace(row, facts={**row.facts, name: other.facts[name]})):
            found = deciding.decide_like(deciding.decide(row, on), like).facts
            wanted = deciding.decide(like, on).facts
            assert found == dict.fromkeys(found) | wanted
