"""The routes beside check and allocate. The jobs behind them have their own tests."""

import base64
import json
import sqlite3
from contextlib import closing

import pytest

from tests.portfolio.samples import mpan
from tests.web.serving import EXAMPLE, ON, held_files, row

CHARGES = EXAMPLE.parent / "charges"
JUNE = {"from": "2025-06-01", "to": "2025-06-30"}
CASE = {
    "mpan": mpan(1),
    "requested": "2025-07-01",
    "requester": "customer",
    "ground": "voltage",
    "explanation": "Metered at 400 V.",
    "incorrect_since": "2025-06-01",
    "backdating_justification": "Always was.",
    "correction": {"voltage": "LV"},
}
DISPUTE = {"case": CASE, "rows": [row(voltage="HV", llfc="P91", supplier="AAAA")]}


def post(client, route, body, **more):
    response = client.post(f"/api/{route}", json=body, **more)
    assert response.status_code == 200, response.text
    return response.json()


def as_file(name, content):
    return {"name": name, "base64": base64.b64encode(content).decode()}


def test_an_explanation_splits_the_mpan_and_asks_only_what_matters(client):
    found = post(client, "explain", {"mpan": "S 00 845 P82 17 9901 0791 903", "on": ON})
    assert [part["value"] for part in found["parts"]] == ["00", "845", "P82", "17", "9901079190", "3"]
    assert found["parts"][2]["meaning"] == "LV Site Specific Band 2"
    asked = [(each["fact"], each["why"]) for each in found["questions"] if each["why"] in ("needed", "checks")]
    assert (found["result"]["verdict"], asked) == ("unchecked", [("mic_kva", "checks")])
    facts = {"measurement_class": "C", "mic_kva": 120}
    found = post(client, "explain", {"mpan": "00845P821799010791903", "on": ON, "facts": facts})
    assert found["yearly_gbp"] == round(365 * (152.19 + 120 * 13.51) / 100, 2)
    assert all(rule["source"] for step in found["steps"] for rule in step["rules"])


def test_an_explanation_never_borrows_the_facts_of_an_earlier_decision(client):
    post(client, "check", {"rows": [row()], "on": ON})
    assert post(client, "explain", {"mpan": mpan(1), "on": ON})["result"]["tariff"] is None


def test_a_timeline_has_a_period_for_each_state(client):
    rows = [row(), row(effective_from="2025-06-10", llfc="P91")]
    periods = post(client, "timeline", JUNE | {"rows": rows})["periods"]
    assert [(each["from"], each["to"], each["status"]) for each in periods] == [
        ("2025-06-01", "2025-06-09", "ok"),
        ("2025-06-10", "2025-06-30", "error"),
    ]


def test_charges_are_the_command_lines_and_leave_no_file(client, duos, home):
    hours = CHARGES / "half-hours.csv"
    span = ("--from", JUNE["from"], "--to", JUNE["to"])
    printed = duos("charges", CHARGES / "portfolio.csv", "--consumption", hours, *span, "--format", "csv").rows
    given = row(mpan="1700000001978", domestic="no")
    bill = post(client, "charges", JUNE | {"rows": [given], "consumption_file": as_file("hh.csv", hours.read_bytes())})
    expected = {each["component"]: float(each["amount_gbp"]) for each in printed if each["mpan"] == given["mpan"]}
    assert {line["component"]: line["amount_gbp"] for line in bill["lines"]} == expected
    assert "red" in expected
    assert held_files(home) == []


def test_a_dispute_is_the_command_lines(client, duos, tmp_path):
    (tmp_path / "rows.json").write_text(json.dumps(DISPUTE["rows"]))
    (tmp_path / "case.json").write_text(json.dumps(CASE | {"portfolio": "rows.json"}))
    printed = json.loads(duos("dispute", tmp_path / "case.json", "--format", "json").out)
    found = post(client, "dispute", DISPUTE | {"documents": True})
    assert set(found) == {*printed, "documents"}
    same = ("route", "admissible", "backdate_from", "decision_due", "total_gbp", "suppliers", "steps", "summary")
    assert [found[name] for name in same] == [printed[name] for name in same]
    assert set(found["periods"][0]) == set(printed["periods"][0])
    assert found["total_gbp"] < 0
    assert mpan(1) in found["documents"]["case_file"]
    assert client.get(f"/api/audit/decisions/{found['decision_id']}").json()["judgement"]["steps"]


def test_a_case_is_drafted_from_a_finding_in_a_file(client):
    asked = {"mpan": "1799011187858", "on": ON, "portfolio_file": as_file("p.csv", EXAMPLE.read_bytes())}
    assert post(client, "dispute/draft", asked)["fields"]["ground"] == "voltage"


@pytest.mark.parametrize(
    ("route", "body"),
    [
        ("explain", {"mpan": mpan(1)}),
        ("timeline", JUNE | {"rows": [row()]}),
        ("charges", JUNE | {"rows": [row()]}),
        ("dispute", DISPUTE | {"documents": True}),
    ],
)
def test_every_job_can_be_retried(client, workspace, route, body):
    first, second = (post(client, route, body, headers={"Idempotency-Key": "k"}) for _ in range(2))
    assert first == second
    assert workspace.trail.head().runs == 1


@pytest.mark.parametrize(
    ("route", "body", "field"),
    [
        ("explain", {"mpan": mpan(1), "facts": {"voltag": "LV"}}, "facts"),
        ("timeline", {"from": ON, "to": "2025-01-01", "rows": [row()]}, "to"),
        ("charges", JUNE | {"rows": [row()], "consumption": [{"kwh": 1}]}, "consumption"),
        ("charges", JUNE | {"rows": [row()], "consumption_file": as_file("a.pdf", b"%PDF")}, "consumption_file"),
        ("dispute", DISPUTE | {"case": CASE | {"ground": "unfair"}}, "case.ground"),
        ("dispute", DISPUTE | {"case": CASE | {"correction": {"voltage": "tall"}}}, "case"),
        ("dispute", DISPUTE | {"rows": [row(2)]}, "rows"),
        ("dispute", {"case": CASE}, "rows"),
        # A file on the server cannot be named.
        ("dispute", DISPUTE | {"case": CASE | {"portfolio": str(EXAMPLE)}}, "case.portfolio"),
        ("dispute", DISPUTE | {"consumption": str(CHARGES / "half-hours.csv")}, "consumption"),
        ("charges", JUNE | {"rows": str(EXAMPLE)}, "rows"),
    ],
)
def test_a_refusal_names_the_field_and_no_folder(client, home, route, body, field):
    response = client.post(f"/api/{route}", json=body)
    assert (response.status_code, response.json()["errors"][0]["field"]) == (422, field)
    assert str(home) not in response.text


def test_the_rules_and_schedules_can_be_read(client):
    book = client.get("/api/rules").json()
    ids = {rule["id"] for job in book["jobs"] for decision in job["decisions"] for rule in decision["rules"]}
    assert "tariff.lv" in ids
    assert book["pack"] == client.get("/api/health").json()["rule_pack"]
    assert "17" in {each["distributor"] for each in client.get("/api/schedules").json()["schedules"]}
    rows = client.get("/api/schedules/17", params={"on": ON}).json()["rows"]
    assert next(each for each in rows if each["llfc"] == "P82")["fixed"] == "152.19"


def test_the_trail_can_be_searched_replayed_and_verified(client, home):
    wrong, _ = post(client, "check", {"on": ON, "rows": [row(llfc="P91"), row(2)]})["results"]
    id = wrong["decision_id"]
    for query in ({"mpan": mpan(1)}, {"finding": "TARIFF_WRONG"}, {"status": "error"}):
        assert [each["decision_id"] for each in client.get("/api/audit/decisions", params=query).json()] == [id]
    assert [each["decisions"] for each in client.get("/api/audit/runs").json()] == [2]
    assert client.get(f"/api/audit/decisions/{id}").json()["explanation"]["result"] == wrong
    assert client.get(f"/api/audit/decisions/{id}/replay").json()["ok"]
    assert client.get(f"/api/audit/decisions/{id}0").status_code == 404
    head = client.get("/api/health").json()["head"]
    assert client.get("/api/audit/verify", params={"head": head}).json()["kept_head_at"] == 1
    with closing(sqlite3.connect(home / "audit/trail.sqlite")) as database, database:
        database.execute("UPDATE runs SET kind = 'allocate'")
    assert client.get("/api/audit/verify").json()["ok"] is False
