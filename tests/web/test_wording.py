import ast
import re
from pathlib import Path

import pytest

import allocator
from allocator.api.models.published import plain_words
from allocator.api.workspace import Workspace
from audit.agreement import REMEDY
from tests.web.page.using import JARGON
from tests.web.serving import ON, row

PLAIN = {"Prefer": "wording=plain"}


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return plain_words(Workspace(tmp_path_factory.mktemp("home")))


@pytest.mark.parametrize(
    ("message", "worded"),
    [
        ("Give max_demand_kw.", "Give the maximum demand."),
        ("Correct that row's effective_from.", "Correct that row's first day."),
        ("Give voltage or mic_kva. It is domestic.", "Give the voltage or the agreed capacity. It is domestic."),
        (
            "Run duos update --distributor 22 --year 2025 to download it.",
            "Run the update on the Published data tab to download it.",
        ),
        (
            "mic_kva.csv has no mpan column. Map one with --column mpan=HEADER.",
            "mic_kva.csv has no MPAN column. Map one with the drop-down over the column.",
        ),
        ("Say which with --clock utc or --clock local.", "Say which with the setting “Clock”."),
        ("There are 4 more peaks; --peaks FILE lists them all.", "There are 4 more peaks."),
        ("For 3 MPANs, give the LLFC (column llfc).", "For 3 MPANs, give the LLFC."),
        ("The column 'mic_kva --sheet' was not read.", "The column 'mic_kva --sheet' was not read."),
        (
            REMEDY,
            "Verifying it on the Audit trail tab names what is missing. "
            "Restore a backup, or have whoever runs the service resume the trail.",
        ),
        ("It raises BAND_WRONG.", "It raises “Wrong residual band”."),
    ],
)
def test_a_message_is_reworded_and_what_it_quotes_is_not(plain, message, worded):
    assert plain(message) == worded


def _sentences_in(file):
    """Each text in the source that has several words, with X for whatever is put into it."""
    tree = ast.parse(file.read_text("utf-8"))
    skipped = {id(node.value) for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    skipped |= {id(part) for node in ast.walk(tree) if isinstance(node, ast.JoinedStr) for part in node.values}
    for node in ast.walk(tree):
        if isinstance(node, ast.JoinedStr | ast.Constant) and id(node) not in skipped:
            parts = getattr(node, "values", [node])
            text = "".join(str(part.value) if isinstance(part, ast.Constant) else "x" for part in parts)
            if re.search(r"[a-z]{2} [a-z]+ [a-z]{2}.*\.$", text):
                yield text


def test_no_message_in_the_rule_pack_or_the_source_keeps_a_command_an_option_or_a_name(plain, pack):
    findings = [rule.finding for name in pack.job_names for rule in pack.job(name).rules.values() if rule.finding]
    messages = [re.sub(r"\{.*?\}", "x", f"{each.problem} {each.remedy}") for each in findings]
    files = [each for each in Path(allocator.__file__).parent.rglob("*.py") if each.parent.name != "cli"]
    messages += [text for file in files for text in _sentences_in(file)]
    assert sum(bool(JARGON.search(each)) for each in messages) > 100
    unquoted = (re.sub(r"(?<!\w)'.*?'(?!\w)", "", plain(each)) for each in messages)
    assert [each for each in unquoted if JARGON.search(each)] == []


def test_only_a_caller_that_asks_gets_plain_words_and_the_record_is_the_same(client):
    body = {"on": ON, "rows": [row(llfc="P84")]}
    (usual,), (worded,) = (client.post("/api/check", json=body, headers=h).json()["results"] for h in ({}, PLAIN))
    assert "band_basis_kva" in usual["message"]
    assert "as the capacity that the site was banded on" in worded["message"]
    assert [name for name in usual if usual[name] != worded[name]] == ["message", "decision_id"]
    shown = client.get(f"/api/audit/decisions/{worded['decision_id']}", headers=PLAIN).json()
    assert shown["record"]["message"] == usual["message"]


def test_a_refusal_is_reworded_too(client):
    usual, worded = (client.get("/api/schedules/20", params={"on": ON}, headers=h).json() for h in ({}, PLAIN))
    assert "duos update --distributor 20" in usual["detail"]
    assert worded["detail"].endswith("Run the update on the Published data tab to download it.")
