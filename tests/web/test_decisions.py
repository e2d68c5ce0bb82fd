import csv
import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from allocator.allocation.result import RESULT_COLUMNS
from allocator.api import audit, rows
from allocator.api.importing import import_data
from tests.portfolio.samples import mpan
from tests.reference.printed import workbook
from tests.web.serving import EXAMPLE, ON, row


def check(client, *given, route="check", key=None, **fields):
    headers = {"Idempotency-Key": key} if key else {}
    response = client.post(f"/api/{route}", json={"on": ON, "rows": given, **fields}, headers=headers)
    assert response.status_code == 200, response.text
    return response.json()["results"]


def without_ids(results):
    return [result | {"decision_id": None} for result in results]


def test_a_check_is_summed_up_by_verdict(client):
    rows = [{"mpan": f"00845P82{mpan(n)}", "mic_kva": kva} for n, kva in enumerate([120, 300, None, None], 1)]
    answer = client.post("/api/check", json={"on": ON, "rows": rows}).json()
    results = [(each["verdict"], each["checked"]) for each in answer["results"]]
    assert results == [("right", "band"), ("review", "band"), ("unchecked", None), ("unchecked", None)]
    (supply,) = answer["summary"].pop("to_supply")
    assert (supply["name"], supply["mpans"]) == ("mic_kva", 2)
    assert answer["summary"] == {"wrong": 0, "review": 1, "right": 1, "unchecked": 2}


def test_a_check_gives_the_result_columns_and_is_in_the_trail(client, workspace):
    (result,) = check(client, row(llfc="P91", domestic=False, mic_kva=200.0))
    assert tuple(result) == RESULT_COLUMNS
    assert (result["status"], result["tariff"], result["llfc"]) == ("error", "LV Site Specific Band 3", "P83")
    assert (result["band"], result["yearly_difference_gbp"]) == (3, -6250.88)
    assert workspace.trail.decision(result["decision_id"])[1]["typed.llfc"] == "P91"
    assert audit.replay(result["decision_id"], workspace=workspace).ok


@pytest.mark.parametrize("command", ["check", "allocate"])
def test_the_example_portfolio_gets_the_command_lines_answers(client, duos, command):
    printed = json.loads(duos(command, EXAMPLE, "--on", ON, "--format", "json").out)
    given = list(csv.DictReader(EXAMPLE.read_text().splitlines()))
    answered = check(client, *given, route=command)
    # Only a file has a header row, which moves the row numbers in messages.
    ignored = {"decision_id": None, "message": None}
    assert [each | ignored for each in answered] == [each | ignored for each in printed]


def test_a_new_registration_cannot_take_a_closed_llfc(client):
    listed = client.get("/api/schedules/17", params={"on": ON}).json()["rows"]
    closed = next(each["llfc"] for each in listed if each["status"] == "closed" and "Domestic Agg" in each["tariff"])
    given = {"mpan": mpan(1), "llfc": closed, "connection_type": "W", "migrated": True}
    (kept,), (new,) = check(client, given), check(client, given, registration=True)
    assert "LLFC_CLOSED" in new["findings"]
    assert (kept["status"] == "error", new["status"]) == (False, "error")


AWKWARD = [
    {},
    {"mpan": "Total"},
    {"mpan": 1.7e12},
    row(1, mpan=int(mpan(1))),
    row(2, mic_kva="lots"),
    row(3, mic_kva="1,200"),
    row(4, mic_kva="85,5"),
    row(5, nfd_received="12/25/2024"),
    row(6, nfd_received="01/02/2025"),
    {"MPAN Core": mpan(7), "LLF": "P92", "MC": "c", "voltage": "HV", "MIC (MVA)": 0.45},
    {"mpan": f"00 845 P82 {mpan(8)}", "measurement_class": "C", "llfc": "P83"},
    {"mpan": f"00 845 P82 {mpan(9)}", "measurement_class": "C", "llfc": "n/a"},
    row(10, effective_from="2030-01-01", supplier="=1+1"),
    {"mpan": "mpan"},
]


def test_a_bad_row_is_a_result_and_a_batch_answers_as_single_rows_do(client, monkeypatch):
    one_by_one = check(client, *AWKWARD)
    assert [each["findings"] for each in one_by_one[:3]] == ["MPAN_INVALID"] * 3
    assert [each["status"] for each in one_by_one[3:5]] == ["ok", "error"]
    assert "Row 5: mic_kva 'lots'" in one_by_one[4]["message"]
    assert one_by_one[9]["tariff"] == "HV Site Specific Band 2"
    monkeypatch.setattr(rows, "MOST_ONE_BY_ONE", 0)
    assert without_ids(check(client, *AWKWARD)) == without_ids(one_by_one)


def test_rows_of_one_mpan_are_its_history_and_rows_of_one_site_are_banded_together(client):
    history = [row(1, effective_from="2023-04-01", llfc="P81"), row(2), row(1, effective_from="2025-05-01")]
    assert [(each["mpan"], each["registered_llfc"]) for each in check(client, *history)] == [
        (mpan(1), "P82"),
        (mpan(2), "P82"),
    ]
    site = check(client, row(1, site_id="S"), row(2, site_id="S"))
    assert [each["indicative_band"] for each in site] == [4, 4]


def test_a_key_that_is_no_column_is_warned_of(client):
    answer = client.post("/api/check", json={"rows": [row(colour="red")]}).json()
    assert answer["warnings"] == ["'colour' is not a portfolio column, and was not read."]


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({}, "rows"),
        ({"rows": row()}, "rows"),
        ({"rows": [row(), "text"]}, "rows[1]"),
        ({"rows": [row(mic_kva=[1])]}, "rows[0].mic_kva"),
        ({"rows": [row(), row(MIC=5, ASC=6) | {"MPAN": "1"}]}, "rows[1]"),
        ({"rows": [{}] * 10_001}, "rows"),
        ({"rows": [], "on": "June"}, "on"),
        ({"rows": [], "on": 20250601}, "on"),
        ({"rows": [], "on": "9999-12-31"}, "on"),
        ({"rows": [], "registration": "perhaps"}, "registration"),
        ({"rows": [], "rules": "my-pack"}, "rules"),
        ([], "body"),
    ],
)
def test_a_bad_request_names_its_field_and_records_nothing(client, workspace, body, field):
    response = client.post("/api/check", json=body)
    assert response.status_code == 422
    assert [fault["field"] for fault in response.json()["errors"]] == [field]
    assert workspace.trail.head().runs == 0


@pytest.mark.parametrize("count", [1, 300])
def test_a_retry_gets_the_same_answer_and_no_second_record(client, workspace, count):
    given = [{"mpan": "bad"}, *(row(number, llfc="P91") for number in range(count))]
    with ThreadPoolExecutor(4) as pool:
        first, *others = pool.map(lambda _: check(client, *given, key="k"), range(4))
    assert others == [first] * 3
    again = client.post("/api/check", json={"rows": given, "on": ON}, headers={"Idempotency-Key": "k"})
    assert (again.json()["results"], again.headers["Idempotent-Replayed"]) == (first, "true")
    assert workspace.trail.head().runs == 1


def test_a_key_cannot_be_used_for_another_request(client):
    check(client, row(), key="k")
    for route, given in (("check", row(2)), ("allocate", row())):
        response = client.post(f"/api/{route}", json={"on": ON, "rows": [given]}, headers={"Idempotency-Key": "k"})
        assert (response.status_code, response.json()["errors"][0]["field"]) == (409, "Idempotency-Key")


def test_an_import_takes_effect_without_a_restart_but_a_retry_keeps_its_answer(client, tmp_path):
    given = row(mpan=mpan(1, 22), llfc=None)
    explain = {"json": {"mpan": given["mpan"], "on": ON}, "headers": {"Idempotency-Key": "e"}}
    (before,), explained = check(client, given, key="k"), client.post("/api/explain", **explain).json()
    assert before["llfc_status"] == "no_data"
    import_data(workbook().save(tmp_path / "charges.xlsx"))
    assert check(client, given)[0]["llfc_status"] != "no_data"
    assert check(client, given, key="k") == [before]
    assert client.post("/api/explain", **explain).json() == explained


def test_nothing_is_answered_that_could_not_be_recorded(client, home):
    (home / "audit").write_text("in the way")
    response = client.post("/api/check", json={"rows": [row()]})
    assert (response.status_code, client.get("/api/health").status_code) == (503, 503)
    assert "audit trail" in response.json()["detail"]
