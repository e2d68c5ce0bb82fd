"""Searching the rule book and the trail, and evidence, as the page asks for them."""

import io
import zipfile
from base64 import b64decode

import pytest

import allocator
from allocator.api.rules import rule_book, search_book
from allocator.api.workspace import Workspace
from allocator.evidence.bundle import PAGE
from tests.portfolio.samples import mpan
from tests.web.serving import ON, finished, large_portfolio, row


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    return rule_book(workspace=Workspace(tmp_path_factory.mktemp("home")))


def test_every_source_that_a_rule_prints_finds_that_rule(book):
    rules = [rule for job in book["jobs"] for decision in job["decisions"] for rule in decision["rules"]]
    by_source = {source: rule["id"] for rule in rules for source in rule["sources"]}
    assert [source for source, id in by_source.items() if id not in search_book(book, source).rules] == []


def test_a_citation_is_read_in_its_own_statements_numbering(book):
    (esp,) = (each for each in book["statements"] if each["id"] == "esp-2025")
    own = next(each["paragraph"] for each in esp["paragraphs"] if "tariff.lv-sub" in each["rules"])
    found = search_book(book, f"(ESP 2025, {own}; our reading)")
    assert ("tariff.lv-sub" in found.rules, found.paragraphs) == (True, [("esp-2025", own)])
    assert "tariff.lv-sub" not in search_book(book, "SHEPD 2025, 2.2").rules
    assert search_book(book, "SHEPD 2025, 2.1").paragraphs == [("shepd-2025", "2.1")]


@pytest.mark.parametrize("day", ["2026-04-01", "1 April 2026", "on 1 Apr 2026", "01/04/2026", "April 2026"])
def test_a_day_finds_the_limits_and_statements_in_force(book, day):
    found = search_book(book, f"band limits {day}")
    assert [start for name, start in found.parameters if name == "lv_band_1_limit"] == ["2026-04-01"]
    assert set(search_book(book, day).statements) == {"esp-2026", "energy-assets-2026"}


def test_words_and_figures_find_parameters(book):
    assert ("hv_band_3_limit", "2022-04-01") in search_book(book, "Band Limits").parameters
    assert ("threshold_power_factor", "2010-04-01") in search_book(book, "0.95").parameters


def test_a_rejected_mpan_is_found_as_it_was_typed_alone_or_in_a_file(client):
    client.post("/api/explain", json={"mpan": "17 9901 0791 904", "on": ON})
    file = large_portfolio(3000) + b"17990-oops,P82,C,LV,120\n1799010791904,P82,C,LV,120\n"
    finished(client, client.post("/api/portfolios", files={"file": ("a.csv", file)}, data={"on": ON}))

    def found(**query):
        return [each["typed"] for each in client.get("/api/audit/decisions", params=query).json()]

    assert found(typed="1799010791904") == ["1799010791904", "17 9901 0791 904"]
    assert found(typed="OOPS") == ["17990-oops"]
    assert found(limit=3) == ["1799010791904", "17990-oops", None]


def test_evidence_is_exported_and_a_bundle_that_was_changed_fails_its_check(client):
    client.post("/api/check", json={"on": ON, "rows": [row(5)]})
    exported = client.post("/api/audit/exports", json={"mpans": [mpan(5)]}).json()
    assert exported["file"] == f"evidence-{mpan(5)}.zip"

    def checked(content, **fields):
        sent = client.post("/api/audit/bundles", files={"file": ("sent.zip", content)}, data=fields)
        return finished(client, sent)["outcome"]

    good = checked(bundle := b64decode(exported["base64"]), head=exported["head"])
    assert (good["ok"], good["replay"]["same"], good["listed"][0]["mpan"]) == (True, 1, mpan(5))
    with zipfile.ZipFile(io.BytesIO(bundle)) as old, zipfile.ZipFile(changed := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"P82", b"P83"))
    bad = checked(changed.getvalue())
    assert (bad["ok"], bad["replay"]) == (False, None)
    assert bad["problems"][0]["message"].startswith("sent.zip has been changed")


def test_a_what_if_is_recorded_and_exported_as_one_and_is_never_the_latest_decision(client, workspace):
    asked = {"mpan": mpan(6), "on": ON, "facts": {name: cell for name, cell in row().items() if name != "mpan"}}
    real, tried = (client.post("/api/explain", json=asked | more).json() for more in ({}, {"supposed": {"mic_kva": 9}}))
    assert (real["result"]["indicative_band"], tried["result"]["indicative_band"]) == (2, 1)
    shown = client.get(f"/api/audit/decisions/{tried['result']['decision_id']}").json()
    assert shown["run"]["kind"] == "what-if"
    assert shown["explanation"]["notes"][0].startswith("This is a what-if, which only tries the agreed capacity.")
    assert allocator.explain(mpan(6), workspace=workspace).result["decision_id"] == real["result"]["decision_id"]
    exported = client.post("/api/audit/exports", json={"mpans": [mpan(6)]}).json()
    with zipfile.ZipFile(io.BytesIO(b64decode(exported["base64"]))) as bundle:
        assert b"Tried as a what-if" in bundle.read(PAGE)
