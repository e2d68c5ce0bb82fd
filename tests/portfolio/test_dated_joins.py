import random
from datetime import date, timedelta

import polars as pl
import pytest

import allocator
from allocator.portfolio import portfolio
from tests.allocation.made_up import HV, mpan

A, B = mpan(number=1), mpan(number=2)
SITE = {"mpan": A, **HV, "mic_kva": "900"}
LAPSED = {"mpan": A, "nfd_received": "2022-05-01", "nfd_ended": "2025-05-01", "nfd_reference": "N-1"}
RENEWED = {"mpan": A, "nfd_received": "2025-08-01", "nfd_reference": "N-2"}


@pytest.fixture
def joining(tmp_path):
    def given(*rows):
        pl.DataFrame(rows).write_csv(tmp_path / "register.csv")
        options = allocator.ReadOptions(join=(tmp_path / "register.csv",))
        return {"options": options, "workspace": allocator.Workspace(record=False)}

    return given


def on_day(day, given, *rows):
    return allocator.allocate(pl.DataFrame(rows or [SITE]), on=day, **given).row(0, named=True)


@pytest.mark.parametrize(
    ("day", "residual"),
    [
        ("2025-04-30", "non_final_demand"),
        ("2025-05-01", "banded"),
        ("2025-07-31", "banded"),
        ("2025-08-01", "non_final_demand"),
    ],
)
def test_the_certificate_in_force_counts_whatever_the_order(joining, day, residual):
    found = on_day(day, joining(RENEWED, LAPSED))
    assert (found["residual"], found["status"] == "error") == (residual, False)


def test_a_timeline_follows_the_register(joining):
    found = allocator.timeline(pl.DataFrame([SITE]), "2025-04-01", "2025-12-31", **joining(LAPSED, RENEWED))
    assert [(str(row["from"]), row["residual"]) for row in found.periods.iter_rows(named=True)] == [
        ("2025-04-01", "non_final_demand"),
        ("2025-05-01", "banded"),
        ("2025-08-01", "non_final_demand"),
    ]


def test_a_dispute_follows_the_register(joining):
    case = {"mpan": A, "requested": "2025-11-01", "requester": "supplier", "ground": "non_final_demand"}
    case |= {"incorrect_since": "2025-04-01", "backdating_justification": "Certified.", "explanation": "Certified."}
    found = allocator.investigate(case, portfolio=pl.DataFrame([SITE | {"llfc": "P91"}]), **joining(LAPSED, RENEWED))
    correct = {str(each["from"]): each["correct_tariff"] for each in found.to_dict()["periods"]}
    assert {day: "No Residual" in tariff for day, tariff in correct.items()} == {
        "2025-04-01": True,
        "2025-05-01": False,
        "2025-08-01": True,
    }


def test_the_explanation_gives_the_reference(joining):
    found = allocator.explain(A, pl.DataFrame([SITE]), on="2025-09-01", **joining(LAPSED, RENEWED))
    assert {fact.name: fact.value for fact in found.facts}["nfd_reference"] == "N-2"


def test_renewed_evidence_leaves_no_gap_while_it_waits_for_the_next_month(joining):
    given = joining({"mpan": A, "backup_received": "2025-01-10"}, {"mpan": A, "backup_received": "2025-06-10"})
    assert on_day("2025-06-20", given)["residual"] == on_day("2025-07-01", given)["residual"] == "backup"


def test_a_rejected_renewal_does_not_displace_a_certificate_that_still_runs(joining):
    rejected = RENEWED | {"nfd_rejected": "yes"}
    assert on_day("2025-09-01", joining(LAPSED | {"nfd_ended": None}, rejected))["residual"] == "non_final_demand"
    assert "CLAIM_INVALID" in on_day("2025-09-01", joining(LAPSED, rejected))["findings"]


def test_certificates_and_evidence_take_turns_apart(joining):
    given = joining(LAPSED, {"mpan": A, "backup_received": "2025-04-10"}, {"mpan": B, "backup_received": "2025-04-10"})
    with pytest.warns(allocator.DuosWarning, match="went unused"):
        assert on_day("2025-06-01", given)["residual"] == "backup"


@pytest.mark.parametrize(
    ("other", "finding"),
    [({"nfd_received": "2022-05-01"}, "FACTS_CONFLICT"), ({"nfd_received": "soon"}, "VALUE_INVALID")],
)
def test_a_register_that_cannot_be_put_in_order_marks_the_row(joining, other, finding):
    assert finding in on_day("2025-09-01", joining(LAPSED, RENEWED | other))["findings"]


def test_a_renewal_does_not_date_the_banding_figure(joining):
    found = on_day(
        "2026-06-01", joining(LAPSED, RENEWED | {"nfd_ended": "2025-12-01"}), SITE | {"band_basis_kva": "90"}
    )
    assert (found["band"], found["band_source"]) == (1, "basis")


@pytest.mark.parametrize("through_the_disk", [False, True])
def test_a_dated_file_gives_each_day_the_row_then_in_force(joining, monkeypatch, through_the_disk):
    if through_the_disk:
        monkeypatch.setattr(portfolio, "ONE_BATCH_ROWS", 20)
        monkeypatch.setattr(portfolio, "SEGMENT_ROWS", 40)
    chance, days = random.Random(14), [date(2025, 4, 1) + timedelta(10 * n) for n in range(12)]
    own, joined = [], []
    for core in (mpan(number=n) for n in range(20)):
        for day in [None, *chance.sample(days, 2)]:
            own.append({"mpan": core, "effective_from": day, "mic_kva": chance.randrange(1, 500)})
        for day in chance.sample(days, 3):
            last = chance.choice([None, day + timedelta(chance.choice([9, 14, 40]))])
            joined.append({"mpan": core, "effective_from": day, "effective_to": last, "mec_kva": chance.randrange(99)})
    given = joining(*joined)
    opened = portfolio.open_portfolio(pl.DataFrame(own), given["workspace"].allocator().vocabulary, given["options"])

    def in_force(rows, core, day):
        begun = [row for row in rows if row["mpan"] == core and (row["effective_from"] or date.min) <= day]
        last = max(begun, key=lambda row: row["effective_from"] or date.min, default={})
        return last if (last.get("effective_to") or date.max) >= day else {}

    for day in (days[0] - timedelta(1), days[3], days[7] + timedelta(5), days[-1] + timedelta(60)):
        rows = [row for batch in opened.states(day) for row in batch.rows.iter_rows(named=True)]
        assert len(rows) == 20
        for row in rows:
            expected = in_force(own, row["mpan"], day)["mic_kva"], in_force(joined, row["mpan"], day).get("mec_kva")
            assert (row["mic_kva"], row["mec_kva"], row["row.state"]) == (*expected, "ok")
