import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from fastapi.testclient import TestClient

import allocator
from allocator.api.register.saving import save_claims
from allocator.disputes.register.model import Claim
from allocator.web.server import create_app
from tests.allocation.made_up import mpan
from tests.reports.reporting import WRONG_BAND, portfolio

pytestmark = pytest.mark.filterwarnings("ignore::allocator.DuosWarning")

CASE = {
    "mpan": mpan(17, 1),
    "requested": "2025-07-01",
    "requester": "customer",
    "ground": "band",
    "explanation": "It was banded on 120 kVA.",
    "incorrect_since": "2025-04-01",
    "backdating_justification": "The agreement has always said so.",
    "evidence": ["Connection agreement"],
    "correction": {"band_basis_kva": 120},
}
ROW = WRONG_BAND | {"effective_from": "2025-04-01", "supplier": "AAAA"}
# 91 days of the difference between two fixed charges in SHEPD's 2025 statement, give or take each month's rounding.
CLAIMED = pytest.approx(Decimal(91) * (Decimal("2.1691") - Decimal("1.5219")), abs=Decimal("0.03"))


@pytest.fixture
def register(tmp_path):
    register = allocator.CaseRegister()
    register.save(CASE, portfolio=portfolio(tmp_path / "sites.csv", [ROW, ROW]))
    (tmp_path / "sites.csv").unlink()
    return register


def made_up(number, pounds, priced="complete"):
    return Claim(CASE | {"mpan": mpan(17, number)}, pounds and Decimal(pounds), priced, decision_months=3)


def test_a_case_goes_from_draft_to_refund_and_each_change_is_in_the_trail(register, duos):
    assert register.get("c1").claimed_gbp == CLAIMED
    register.mark("C-0001", "sent", on="2025-08-31")
    assert register.cases(on="2025-11-30", overdue=True) == []
    assert [(each.due, each.days_overdue) for each in register.cases(on="2025-12-01")] == [(date(2025, 11, 30), 1)]
    register.mark(CASE["mpan"], "agreed", on="2025-12-05", amount="£50")
    register.mark("C-0001", "paid", on="2025-12-20", amount=20)
    case = register.mark("C-0001", "paid", on="2025-12-21", amount="10.50")
    assert (case.state, case.days_overdue, case.recovered_gbp, case.outstanding_gbp) == ("paid", None, 30.5, 19.5)
    assert register.cases(on="2025-12-01")[0].state == "sent"
    assert "agreed £50.00, recovered £30.50" in duos("cases", "list").err
    recorded = duos("audit", "list", "--kind", "case", "--mpan", CASE["mpan"], "--format", "csv").rows
    assert [row["decision_id"] for row in reversed(recorded)] == [each.record_id for each in case.history]
    assert duos("audit", "show", case.history[-1].record_id).status == duos("audit", "verify").status == 0


def test_it_reopens_and_amends_without_its_portfolio(register, duos, tmp_path):
    claimed = register.get("C-0001").claimed_gbp
    assert duos("cases", "reopen", "C-0001", "--out", tmp_path / "again.yaml").status == 0
    assert mpan(17, 2) not in (tmp_path / "again-portfolio.csv").read_text()
    assert json.loads(duos("dispute", tmp_path / "again.yaml", "--format", "json").out)["total_gbp"] == float(-claimed)
    assert duos("cases", "reopen", "C-0001", "--out", tmp_path / "again.yaml").status == 2
    register.mark("C-0001", "sent", on="2025-07-01")
    ran = duos("cases", "amend", "C-0001", "--set", "incorrect_since=2025-06-01", "--format", "csv")
    assert (ran.rows[0]["claimed_gbp"], ran.rows[0]["state"], "Tell the other" in ran.err) == ("19.41", "sent", True)
    assert register.amend("C-0001", tmp_path / "again.yaml").claimed_gbp == claimed


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        ("C-0002 sent", "holds no case"),
        ("C-0001 C-0002 rejected", "holds no case"),
        ("C-0001 sent", "cannot be sent"),
        ("C-0001 lost", "lost"),
        ("C-0001 paid", "Give the amount"),
        ("C-0001 paid --amount 1.005", "pounds and pence"),
        ("C-0001 paid --amount=-58.90", "counts as positive"),
        ("C-0001 rejected --amount 5", "Only agreed and paid"),
        ("C-0001 rejected --on 2025-06-30", "it was sent on"),
        ("C-0001 rejected --on 2199-01-01", "still to come"),
    ],
)
def test_a_mark_that_cannot_be_so_changes_nothing(duos, arguments, says):
    save_claims(allocator.Workspace(), [made_up(1, "58.90")])
    before = allocator.CaseRegister().mark("C-0001", "sent", on="2025-07-01")
    ran = duos("cases", "mark", *arguments.split())
    assert (ran.status, says in ran.err, allocator.CaseRegister().get("C-0001")) == (2, True, before), ran.err


def test_saving_again_amends_a_draft_and_leaves_what_was_sent():
    workspace, register = allocator.Workspace(), allocator.CaseRegister()
    save_claims(workspace, [made_up(1, 10), made_up(2, 20), made_up(3, 30)])
    register.mark("C-0001", "sent", on="2025-07-01")
    saved = save_claims(workspace, [made_up(1, 11), made_up(2, 21), made_up(3, 30), made_up(4, 40)])
    assert [(each.what, each.case.claimed_gbp) for each in saved] == [
        ("left", 10), ("amended", 21), ("unchanged", 30), ("saved", 40),
    ]  # fmt: skip
    assert register.undo("C-0001").state == "draft"


def test_totals_keep_drafts_back_charges_and_the_unpriced_apart(duos):
    claims = [made_up(1, 100), made_up(2, 40, "estimate"), made_up(3, -7), made_up(4, None, "unpriced"), made_up(5, 9)]
    save_claims(allocator.Workspace(), claims)
    duos("cases", "mark", "C1", "C2", "C3", "C4", "sent", "--on", "2025-07-01")
    totals, ran = allocator.CaseRegister().totals(), duos("cases", "list")
    assert (totals.claimed_gbp, totals.back_charges_gbp, totals.unpriced, totals.drafted_gbp) == (140, 7, 1, 9)
    assert ("£140.00 (£100.00 of it exact)" in ran.err, "not priced" in ran.out) == (True, True)


def test_writers_at_once_lose_nothing():
    workspace = allocator.Workspace()
    with ThreadPoolExecutor(4) as pool:
        saved = list(pool.map(lambda number: save_claims(workspace, [made_up(number, number)])[0], range(1, 13)))
    held = {each.case_id: each.claimed_gbp for each in allocator.CaseRegister().cases()}
    assert held == {each.case.case_id: number for number, each in enumerate(saved, 1)}
    assert len(held) == 12


def test_the_service_shares_the_register(register):
    with TestClient(create_app(allocator.Workspace()), "http://localhost") as client:
        other = {"case": CASE | {"mpan": mpan(17, 2)}, "rows": [ROW | {"mpan": mpan(17, 2)}]}
        assert client.post("/api/cases", json=other).json()["case_id"] == "C-0002"
        assert client.post("/api/cases/C-0001/mark", json={"mark": "sent", "on": "2025-07-01"}).status_code == 200
        assert client.post("/api/cases/C-0002/amend", json={"case": other["case"] | {"reference": "R"}}).is_success
        late = client.get("/api/cases", params={"overdue": True, "on": "2025-10-02"}).json()
        assert client.get("/api/cases/C-0009").status_code == 404
    assert ([each["case_id"] for each in late["cases"]], late["totals"]["overdue"]) == (["C-0001"], 1)
    assert (register.get("C-0002").claimed_gbp, register.get("C-0002").reference) == (CLAIMED, "R")


def test_format_1_is_read_whole_and_can_be_added_to(home, duos):
    shutil.copytree(Path(__file__).parent / "fixtures/format-1", home)
    register = allocator.CaseRegister()
    paid, sent = register.get("C-0001"), register.get("C-0002")
    assert [each.event for each in paid.history] == ["saved", "amended", "sent", "rejected", "undone", "agreed", "paid"]
    assert (paid.claimed_gbp, paid.agreed_gbp, paid.recovered_gbp) == (Decimal("58.90"), 50, 20)
    assert (sent.claimed_gbp, sent.due, paid.history[-2].note) == (None, date(2025, 10, 1), "Their reference is 4471")
    assert register.amend("C-0001", {"reference": "R"}).claimed_gbp == CLAIMED
    assert duos("audit", "verify").status == 0


def test_a_newer_format_is_refused(duos):
    with allocator.Workspace().trail.run("case", {"register_format": 2}) as run:
        run.commit()
    assert "Upgrade" in duos("cases", "list").err
