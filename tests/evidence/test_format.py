"""What an earlier release recorded and exported must verify, show and replay."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from audit import FORMAT
from tests.evidence.portfolios import checked, document

FIXTURES = sorted((Path(__file__).parent / "fixtures").iterdir())


@pytest.fixture(params=FIXTURES, ids=lambda folder: folder.name)
def stored(request):
    return request.param


@pytest.fixture
def head(home, stored):
    shutil.copytree(stored / "audit", home / "audit")
    return (stored / "head.txt").read_text().strip()


def format_of(home):
    with closing(sqlite3.connect(home / "audit/trail.sqlite")) as connection:
        return connection.execute("PRAGMA user_version").fetchone()[0]


def test_a_stored_home_verifies_and_takes_this_format_only_when_added_to(duos, home, stored, head):
    assert document(duos, "verify", "--head", head)["head"] == head
    assert f"format-{format_of(home)}" == stored.name
    checked(duos)
    assert format_of(home) == FORMAT
    assert document(duos, "verify", "--head", head)["runs"] == 8


@pytest.mark.parametrize("kind", ["explain", "allocate", "check", "timeline", "charges", "dispute"])
def test_each_kind_of_run_shows_and_replays(duos, head, kind):
    (run,) = document(duos, "list", "--runs", "--kind", kind)
    replayed = document(duos, "replay", run["run"])
    assert replayed["same"] == run["decisions"] > 0
    shown = document(duos, "show", f"{run['run']}-{run['decisions']}")
    assert (bool(shown["steps"]), shown["warnings"]) == (True, [])


def test_a_stored_bundle_opens(duos, stored, head):
    bundle = ["--bundle", stored / "evidence.zip"]
    assert document(duos, "replay", *bundle)["same"] == document(duos, "verify", *bundle, "--head", head)["decisions"]
    first = document(duos, "list", *bundle)[-1]["decision_id"]
    assert "made-up.xlsx" in duos("audit", "show", first, *bundle).out
    for key in stored.glob("*.pub"):
        assert document(duos, "verify", *bundle, "--signer", key)["signer_checked"]
