"""Cases, claims and bills on kept files, held to the answers that Python gives."""

import csv
import io
import zipfile
from pathlib import Path

import pytest

import allocator
from tests.disputes.made_up import ROW, M, frame
from tests.portfolio.samples import mpan
from tests.web.serving import EXAMPLE, finished, kept_check, kept_file

pytestmark = pytest.mark.filterwarnings("ignore::allocator.DuosWarning")

EXAMPLES = EXAMPLE.parent
ON = "2026-01-01"
CASE = {
    "mpan": "1799020000012",
    "requested": ON,
    "requester": "customer",
    "ground": "voltage",
    "explanation": "Metered at 400 V.",
    "incorrect_since": "2025-04-01",
    "backdating_justification": "It always was.",
    "correction": {"voltage": "LV"},
}
JUNE = {"from": "2025-06-01", "to": "2025-06-30"}


def kept(client, path, kind, content=None, **said):
    return kept_file(client, content or Path(path).read_bytes(), Path(path).name, [kind])["file"] | said


def outcome(client, path, **request):
    job = finished(client, client.post(f"/api/{path}", json=request))
    assert job["state"] == "done", job["error"]
    return job["outcome"] | {"at": f"/api/{path}/{job['id']}/download"}


@pytest.fixture
def request_on_files(client):
    """Its consumption can be read only with what the user said of it."""
    readings = (EXAMPLES / "dispute/consumption.csv").read_bytes().replace(b"red_kwh", b"Dear")
    portfolio = kept(client, EXAMPLES / "dispute/registered.csv", "portfolio")
    return {
        "case": CASE,
        "files": [portfolio, kept(client, "used.csv", "consumption", readings, columns={"Dear": "red_kwh"})],
    }


def test_a_saved_case_keeps_its_consumption_and_how_it_was_read(client, workspace, request_on_files):
    files = {"portfolio": EXAMPLES / "dispute/registered.csv", "consumption": EXAMPLES / "dispute/consumption.csv"}
    total = allocator.investigate(CASE, workspace=workspace, **files).to_dict()["total_gbp"]
    assert client.post("/api/cases", json=request_on_files).json()["claimed_gbp"] == -total
    for each in request_on_files["files"]:
        assert client.delete(f"/api/files/{each['id']}").status_code == 204
    form = client.get("/api/cases/C-0001/form").json()
    again = {name: form[name] for name in ("case", "rows", "files")}
    assert client.post("/api/dispute", json=again).json()["total_gbp"] == total
    assert allocator.CaseRegister(workspace).reopen("C-0001").to_dict()["total_gbp"] == total
    assert client.post("/api/cases/C-0001/amend", json={"case": CASE}).json()["claimed_gbp"] == -total
    assert client.post("/api/cases/C-0001/amend", json={"case": CASE, "files": []}).json()["claimed_gbp"] != -total


def test_a_dispute_opens_from_the_trail_whether_or_not_it_was_saved(client, request_on_files):
    unsaved = client.post("/api/dispute", json=request_on_files).json()["decision_id"]
    saved = client.post("/api/cases", json=request_on_files).json()
    form = client.get(f"/api/cases/{unsaved}/form").json()
    assert (form["saved"], form["case"]["explanation"], len(form["rows"])) == (None, CASE["explanation"], 2)
    assert "used.csv, which is not held" in form["warnings"][0]
    for id in (saved["decision_id"], saved["history"][0]["record_id"]):
        assert client.get(f"/api/cases/{id}/form").json()["saved"]["case_id"] == "C-0001"
    check = client.post("/api/check", json={"rows": [{"mpan": CASE["mpan"]}]}).json()["results"][0]["decision_id"]
    assert client.get(f"/api/cases/{check}/form").status_code == 404


def test_a_doubtful_band_is_drafted_as_a_what_if(client):
    row = {"mpan": CASE["mpan"], "llfc": "P84", "measurement_class": "C", "voltage": "LV", "mic_kva": 120}
    draft = client.post("/api/dispute/draft", json={"mpan": CASE["mpan"], "on": ON, "rows": [row]}).json()
    assert (draft["fields"]["what_if"], draft["placed"]["correction"]) == (True, {"band_basis_kva": 120})


def test_claims_follow_the_filter_and_replace_no_draft_unasked(client, workspace):
    files = [kept(client, EXAMPLE, "portfolio")]
    checked = kept_check(client, *files, on=ON).rpartition("/")[2]
    asked = {"files": files, "on": ON, "checked": checked, "filter": {"supplier": "BRVO"}}
    every = allocator.claims(EXAMPLE, on=ON, workspace=workspace)
    wanted = every.filter(supplier="BRVO")
    found = outcome(client, "claim-lists", **asked, make="papers")
    assert 0 < wanted.height < every.height
    pounds = [each if each is None else float(each) for each in wanted["duos_gbp"]]
    assert {each["mpan"]: each["duos_gbp"] for each in found["claims"]} == dict(
        zip(wanted["mpan"], pounds, strict=True)
    )
    with zipfile.ZipFile(io.BytesIO(client.get(found["at"], params={"file": "papers"}).content)) as papers:
        text = "".join(papers.read(name).decode() for name in papers.namelist())
    assert wanted["mpan"][0] in text
    assert not [mpan for mpan in set(every["mpan"]) - set(wanted["mpan"]) if mpan in text]

    mine = CASE | {"mpan": wanted["mpan"][0], "ground": wanted["ground"][0], "correction": {}}
    client.post("/api/cases", json={"case": mine, "files": files})
    assert (
        "having a different draft already: C-0001"
        in outcome(client, "claim-lists", **asked, make="register")["notes"][0]
    )
    assert client.get("/api/cases/C-0001").json()["case"]["explanation"] == CASE["explanation"]
    assert (
        "Amended: C-0001" in outcome(client, "claim-lists", **asked, make="register", replace_drafts=True)["notes"][0]
    )


def test_cases_are_marked_together_searched_and_downloaded(client, request_on_files):
    for reference in ("=first", "second"):
        client.post("/api/cases", json=request_on_files | {"case": CASE | {"reference": reference}, "new": True})
    marked = client.post("/api/cases/marks", json={"case_ids": ["C-0001", "C-0002"], "mark": "sent", "on": ON}).json()
    assert [each["next_marks"] for each in marked["cases"]] == [["agreed", "rejected", "paid", "withdrawn"]] * 2
    assert client.get("/api/cases", params={"search": "00 845 P91 17 9902 0000 012"}).json()["totals"]["cases"] == 2
    listed = client.get("/api/cases/download", params={"search": "FIRST"}).content.decode("utf-8-sig")
    assert [(row["case_id"], row["reference"]) for row in csv.DictReader(listed.splitlines())] == [
        ("C-0001", "'=first")
    ]


def test_a_filtered_bill_faults_no_invoice_line_of_another_mpan(client, workspace):
    folder, mpan = EXAMPLES / "charges", "1700000001978"
    kinds = {"portfolio": "portfolio", "half-hours": "consumption", "invoice": "invoice"}
    files = [kept(client, folder / f"{name}.csv", kind) for name, kind in kinds.items()]
    checked = kept_check(client, files[0]).rpartition("/")[2]
    found = outcome(client, "bills", files=files, checked=checked, filter={"search": mpan}, **JUNE)
    whole = allocator.compute_charges(
        folder / "portfolio.csv",
        folder / "half-hours.csv",
        *JUNE.values(),
        invoice=folder / "invoice.csv",
        workspace=workspace,
    )
    assert found["total_gbp"] == float(whole.lines.filter(mpan=mpan)["amount_gbp"].sum())
    assert [(each["mpan"], each["cause"], each["starts_case"]) for each in found["differences"]] == [
        (mpan, "band", True),
        (mpan, "days", False),
    ]
    assert found["peaks"][0]["headroom_kva"] == pytest.approx(-6.994331)
    assert any("other MPANs are left out: 1700000002020" in each for each in found["warnings"])
    assert client.get(found["at"], params={"file": "differences"}).content.startswith(b"PK")


def test_a_shared_connection_is_charged_once_under_a_filter(workspace):
    rows = frame([ROW | {"mpan": each, "connection_id": "C"} for each in (mpan(8), M)])
    bill = allocator.compute_charges(rows, None, *JUNE.values(), only=[M], workspace=workspace)
    assert bill.lines.select("mpan", "component").rows() == [(M, "fixed")]
