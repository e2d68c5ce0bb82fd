"""What an earlier release recorded and exported must verify, show and replay."""

import shutil
from pathlib import Path

import pytest

from tests.evidence.portfolios import checked, document

FIXTURE = Path(__file__).parent / "fixtures/format-1"


@pytest.fixture
def head(home):
    shutil.copytree(FIXTURE / "audit", home / "audit")
    return (FIXTURE / "head.txt").read_text().strip()


def test_a_format_1_home_verifies_and_can_be_added_to(duos, head):
    assert document(duos, "verify", "--head", head)["head"] == head
    checked(duos)
    assert document(duos, "verify", "--head", head)["runs"] == 8


@pytest.mark.parametrize("kind", ["explain", "allocate", "check", "timeline", "charges", "dispute"])
def test_each_kind_of_run_shows_and_replays(duos, head, kind):
    (run,) = document(duos, "list", "--runs", "--kind", kind)
    replayed = document(duos, "replay", run["run"])
    assert replayed["same"] == run["decisions"] > 0
    shown = document(duos, "show", f"{run['run']}-{run['decisions']}")
    assert (bool(shown["steps"]), shown["warnings"]) == (True, [])


def test_a_format_1_bundle_opens(duos, head):
    bundle = ["--bundle", FIXTURE / "evidence.zip"]
    assert document(duos, "replay", *bundle)["same"] == document(duos, "verify", *bundle, "--head", head)["decisions"]
    first = document(duos, "list", *bundle)[-1]["decision_id"]
    assert "made-up.xlsx" in duos("audit", "show", first, *bundle).out
