import base64

from tests.portfolio.samples import mpan
from tests.web.serving import EXAMPLE, ON, kept_file

REGISTER = EXAMPLE.parent / "distributor" / "register.csv"
DOMESTIC = "17,Domestic Aggregated or CT with Residual"


def sent(client, content, **more):
    file = {
        "name": "policy.xlsx" if content[:2] == b"PK" else "policy.csv",
        "base64": base64.b64encode(content).decode(),
    }
    return client.post("/api/policy", json={"file": file, "on": ON, **more}).json()


def given(client):
    row = {"mpan": mpan(1), "measurement_class": "A", "profile_class": "02", "prepayment": "no"}
    return client.post("/api/allocate", json={"on": ON, "rows": [row]}).json()["results"][0]["llfc"]


def test_a_policy_is_drafted_from_a_register_checked_kept_and_removed(client):
    files = [kept_file(client, REGISTER.read_bytes())["file"]]
    draft = client.post("/api/policy/draft", json={"files": files, "on": ON}).json()
    assert [row[0] for row in draft["exceptions"]["rows"]] == ["1799000050170"]
    workbook = base64.b64decode(draft["table"]["workbook"])
    assert not sent(client, workbook)["failed"]
    assert (client.get("/api/policy").json()["kept"], given(client)) == (False, None)
    sent(client, workbook, keep=True)
    kept = client.get("/api/policy", params={"on": ON}).json()
    assert (kept["table"]["total"], kept["check"]["failed"], given(client)) == (draft["table"]["total"], False, "101")
    assert client.delete("/api/policy").status_code == 204
    assert (client.get("/api/policy").json()["kept"], given(client)) == (False, None)


def test_a_policy_with_an_error_is_not_kept(client):
    found = sent(client, f"distributor,tariff,llfc\n{DOMESTIC},P82\n".encode(), keep=True)
    assert (found["failed"], found["problems"][0]["row"]) == (True, 2)
    assert not client.get("/api/policy").json()["kept"]


def test_a_kept_policy_that_cannot_be_read_can_still_be_removed(client, home):
    (home / "llfc-policy.csv").write_text("nothing\n", "utf-8")
    assert "llfc-policy.csv" in client.get("/api/policy").json()["problem"]
    assert client.delete("/api/policy").status_code == 204
