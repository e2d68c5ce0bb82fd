"""A bundle of many MPANs, and its page."""

import hashlib
import json
import zipfile

import pytest

from tests.allocation.made_up import mpan
from tests.evidence.portfolios import document
from tests.reports.reporting import ON, RIGHT, SHOP, WRONG_BAND, Page, portfolio


@pytest.fixture
def exported(duos, tmp_path):
    related = SHOP | {"related": "yes", "primary_mpan": mpan(17, 3), "supplier": "<script>x</script>"}
    duos("check", portfolio(tmp_path / "acme.csv", [WRONG_BAND, related, RIGHT]), "--on", ON)
    wanted = portfolio(tmp_path / "wanted.csv", [{}, {}, {"mpan": 8}, {"mpan": "nonsense"}])
    ran = duos("audit", "export", "--file", wanted, "--out", tmp_path / "e.zip", "--format", "json")
    with zipfile.ZipFile(tmp_path / "e.zip") as archive:
        return ran, {name: archive.read(name) for name in archive.namelist()}


def test_many_mpans_verify_and_replay_and_those_left_out_are_named(duos, exported, tmp_path):
    ran, bundle = exported[0], ("--bundle", tmp_path / "e.zip")
    assert (json.loads(ran.out)["left_out"], "without a valid MPAN" in ran.err) == ([mpan(17, 8)], True)
    assert "for 2 MPANs" in duos("audit", "verify", *bundle, "--head", json.loads(ran.out)["head"]).out
    assert document(duos, "replay", *bundle)["same"] == 2
    assert [row["kind"] for row in document(duos, "list", "--mpan", mpan(17, 2))] == ["export", "check"]


def test_the_page_gives_the_reasons_and_nothing_of_others_and_can_be_checked_by_hand(exported, tmp_path):
    ran, members = exported
    (tmp_path / "index.html").write_bytes(members["index.html"])
    page = Page(tmp_path / "index.html")
    assert [
        words for words in ("LV Site Specific Band 2", "£236.23 a year overcharged", "216.91") if words not in page.text
    ] == []
    assert [words for words in (mpan(17, 3), "acme") if words in page.text] == []
    assert "script" not in page.tags
    digests = {name: hashlib.sha256(content).hexdigest() for name, content in members.items()}
    assert digests["export-record.json"] == json.loads(ran.out)["head"]
    assert digests["evidence.json"] == json.loads(members["export-record.json"])["details"]["bundle_hash"]
    assert digests["index.html"] == json.loads(members["evidence.json"])["page"]


def test_an_edited_page_fails_verification(duos, exported, tmp_path):
    with zipfile.ZipFile(tmp_path / "edited.zip", "w") as archive:
        for name, content in exported[1].items():
            archive.writestr(name, content.replace(b"236.23", b"936.23") if name == "index.html" else content)
    ran = duos("audit", "verify", "--bundle", tmp_path / "edited.zip")
    assert (ran.status, "index.html is not what was exported" in ran.out) == (1, True)
