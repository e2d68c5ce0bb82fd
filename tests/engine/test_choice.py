"""Which engine decides, and how a user can tell."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from allocator import __version__
from allocator.engine import durable

BILLS = Path(__file__).parents[2] / "examples/bills.csv"


@pytest.fixture
def failing_import(monkeypatch):
    def fail_with(error):
        def refuse(_):
            raise error

        monkeypatch.setattr(durable, "import_module", refuse)
        monkeypatch.setattr(durable, "_engine", durable._engine.__wrapped__)
        monkeypatch.setattr(durable, "fault", durable.fault.__wrapped__)
        monkeypatch.delenv("DUOS_ENGINE", raising=False)

    return fail_with


def test_durable_rules_is_used_if_it_loads(duos, durable_rules, monkeypatch):
    monkeypatch.delenv("DUOS_ENGINE")
    assert duos("--version").out.splitlines() == [__version__, "Rule engine: durable-rules"]


@pytest.mark.parametrize(
    ("error", "why"),
    [
        (ModuleNotFoundError("durable_rules_engine"), "is not installed"),
        (ImportError("undefined symbol: PyEval_CallObject"), "does not load (undefined symbol: PyEval_CallObject)"),
    ],
)
def test_without_it_the_built_in_matcher_is_used_unless_it_was_asked_for(duos, failing_import, monkeypatch, error, why):
    failing_import(error)
    said = duos("--version").out
    assert "Rule engine: built-in, because durable-rules" in said and why in said
    monkeypatch.setenv("DUOS_ENGINE", "durable-rules")
    refused = duos("check", BILLS)
    assert (refused.status, why in refused.err, "pip install" in refused.err) == (2, True, True)


@pytest.mark.parametrize(("system", "variable"), [("win32", "CL"), ("darwin", "CPPFLAGS")])
def test_the_advice_names_the_flag_in_no_shells_syntax(monkeypatch, system, variable):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", system)
        patch.setattr(sys, "version_info", (3, 14))
        advice = durable.how_to_build()
    assert f"set the environment variable {variable} to {durable.BUILD_FLAG} and run: python -m pip" in advice


def test_an_engine_that_does_not_exist_is_refused(duos, monkeypatch):
    monkeypatch.setenv("DUOS_ENGINE", "drools")
    refused = duos("check", BILLS)
    assert (refused.status, "DUOS_ENGINE is 'drools'" in refused.err) == (2, True)


def run_with(engine, *arguments):
    command = [sys.executable, "-m", "allocator", *map(str, arguments)]
    return subprocess.run(command, env=os.environ | {"DUOS_ENGINE": engine}, capture_output=True, text=True)


@pytest.mark.parametrize(("first", "then"), [("built-in", "durable-rules"), ("durable-rules", "built-in")])
def test_a_run_names_its_engine_and_replays_on_the_other(duos, durable_rules, first, then):
    checked = run_with(first, "check", BILLS, "--on", "2025-06-01", "--format", "json")
    decision = json.loads(checked.stdout)[0]["decision_id"]
    assert json.loads(duos("audit", "show", decision, "--format", "json").out)["run"]["details"]["engine"] == first
    assert first in duos("audit", "show", decision).out
    replayed = run_with(then, "audit", "replay", decision.partition("-")[0])
    assert replayed.returncode == 0, replayed.stdout + replayed.stderr
