import json
import shutil
import tomllib
from pathlib import Path

import polars as pl
import pytest

from allocator import Workspace, investigate
from allocator.allocation.records.judgements import is_judgement, replay_judgement, show_judgement
from allocator.allocation.records.recording import recorded_allocator
from tests.disputes.made_up import flat, frame, worked

ROOT = Path(__file__).parents[2]
CASE, REGISTERED = ROOT / "examples/dispute/case.yaml", ROOT / "examples/dispute/registered.csv"
YEAR = ("--from", "2025-04-01", "--to", "2026-03-31")


def test_the_acceptance_cases_hold(shared):
    workspace = Workspace(record=False)
    for case in tomllib.loads((shared / "cases/disputes.toml").read_text())["case"]:
        request, readings = case["request"], None
        if "flat" in case:
            readings = flat(case["from"], case["to"], case["flat"]["import_kwh"]).with_columns(
                mpan=pl.lit(request["mpan"])
            )
        found = investigate(
            request, portfolio=frame(case["portfolio"]), consumption=readings, workspace=workspace
        ).to_dict()
        found["missing"] = " ".join(sorted(found["missing"]))
        found["suppliers"] = " ".join(each["supplier"] for each in found["suppliers"])
        assert {name: str(found[name]) for name in case["expect"]} == {k: str(v) for k, v in case["expect"].items()}


def test_every_form_of_output_agrees(duos, tmp_path):
    ran = duos(
        "dispute", CASE, "--format", "json", "--out", tmp_path / "case.html", "--letter", tmp_path / "letter.html"
    )
    found = json.loads(ran.out)
    amount = f"£{-found['total_gbp']:,.2f}"
    assert (ran.status, found["total_is_partial"]) == (0, True)
    assert "partial" in ran.err
    assert all(amount in (tmp_path / name).read_text() for name in ("case.html", "letter.html"))
    assert found["periods"][-1]["correct_decision_id"] in (tmp_path / "case.html").read_text()
    table = duos("dispute", CASE, "--why", "--out", tmp_path / "case.json")
    assert amount in table.out
    assert "limit.scotland" in table.out
    assert json.loads((tmp_path / "case.json").read_text())["total_gbp"] == found["total_gbp"]
    rows = duos("dispute", CASE, "--format", "csv").rows
    assert [float(row["difference_gbp"] or 0) for row in rows] == [
        each["difference_gbp"] or 0 for each in found["periods"]
    ]


@pytest.mark.parametrize(
    "options",
    [
        ("--out", "case.pdf"),
        ("--letter", "letter.txt"),
        ("--out", "a.html", "--letter", "none/b.html"),
        ("--out", "registered.csv"),
        ("--start", "1"),
    ],
)
def test_a_job_that_cannot_finish_writes_and_records_nothing(duos, tmp_path, monkeypatch, options):
    folder = shutil.copytree(CASE.parent, tmp_path / "case")
    monkeypatch.chdir(folder)
    assert duos("dispute", "case.yaml", *options).status == 2
    assert {file.name: file.read_bytes() for file in folder.iterdir()} == {
        f.name: f.read_bytes() for f in CASE.parent.iterdir()
    }
    assert Workspace().trail.runs() == []


@pytest.mark.parametrize(
    ("mpan", "ground"),
    [
        ("1799011029479", "band"),
        ("1799011187858", "voltage"),
        ("1799011267040", "lv_substation"),
        ("1799011425424", "non_final_demand"),
        ("1799010633524", "metering_data"),
    ],
)
def test_a_case_starts_from_a_finding_and_runs_as_written(duos, tmp_path, mpan, ground):
    start = ("dispute", tmp_path / "new.yaml", "--start", mpan, "--file", ROOT / "examples/portfolio.csv")
    assert duos(*start, "--on", "2025-06-01").status == 0
    found = json.loads(duos("dispute", tmp_path / "new.yaml", "--format", "json").out)
    # The rows have no dates, so only a certificate shows when the error began. The first schedule held does not.
    since = "2025-02-10" if ground == "non_final_demand" else None
    assert (found["case"]["ground"], found["case"]["incorrect_since"]) == (ground, since)
    assert (found["missing"], found["not_backdated"]["total_gbp"] != 0) == (["backdating_justification"], True)
    assert "already exists" in duos(*start).err


def test_a_case_with_no_finding_is_left_for_the_user_to_complete(duos, tmp_path):
    ran = duos("dispute", tmp_path / "new.yaml", "--start", "1799020000012", "--file", REGISTERED, "--on", "2025-06-01")
    assert "nothing to dispute" in ran.err
    assert "'ground' is missing" in duos("dispute", tmp_path / "new.yaml").err


def test_a_timeline_prints_causes_and_fails_on_a_forbidden_history(duos):
    ran = duos("timeline", REGISTERED, *YEAR, "--mpan", "1799020000030")
    assert (ran.status, "certificate received on 2025-05-20" in ran.out, "CAPACITY_REDUCED_EARLY" in ran.out) == (
        1,
        True,
        True,
    )
    clean = duos("timeline", REGISTERED, *YEAR, "--mpan", "1799020000012", "--format", "csv")
    assert (clean.status, [(row["from"], row["supplier"]) for row in clean.rows]) == (
        0,
        [("2025-04-01", "ALFA"), ("2025-08-01", "BRVO")],
    )


def test_recorded_judgements_are_shown_and_replayed(duos):
    dispute = json.loads(duos("dispute", CASE, "--format", "json").out)
    change = duos("timeline", REGISTERED, *YEAR, "--format", "csv").rows[-1]["change_decision_ids"]
    trail = Workspace().trail
    for id, rule in ((change, "history.second-reduction"), (dispute["decision_id"], "limit.scotland")):
        run, record = trail.decision(id)
        allocator = recorded_allocator(trail, run)
        shown = show_judgement(allocator, record)
        assert is_judgement(record)
        assert rule in [each["rule"] for each in shown["steps"] + shown["findings"]]
        assert replay_judgement(allocator, record) == {}
        assert duos("audit", "replay", run.id).status == 0
    assert (shown["steps"], shown["periods"]) == (dispute["steps"], dispute["periods"])
    assert replay_judgement(allocator, record | {"given.ground": "metering_data"})["route"] == (
        "distributor",
        "supplier",
    )


HOSTILE = '<script>alert(1)</script><img src=x onerror="alert(1)">{{ 7*7 }}\u202e'


@pytest.mark.parametrize(
    "changes",
    [
        {"incorrect_since": "2016-03-01"},
        {"requested": "2030-06-01"},
        {"backdating_justification": None, "requester": "third_party"},
        {"ground": "lv_substation"},
        {"ground": "metering_data", "incorrect_since": None},
        {"requested": "2010-11-14", "incorrect_since": "2010-04-01"},
        {"requested": "2020-11-14", "incorrect_since": "2019-04-01"},
    ],
)
def test_both_documents_are_written_for_every_kind_of_outcome_and_keep_text_as_text(changes):
    words = dict.fromkeys(("explanation", "customer", "site", "reference", "requester_name", "evidence"), HOSTILE)
    found = worked([{"supplier": HOSTILE}], **words | changes)
    for page in (found.case_file(), found.request_letter()):
        assert "&lt;script&gt;" in page
        # None is also the answer to some questions, in bold.
        rest = page.replace("<b>None</b>", "").replace("None of it", "")
        assert not any(text in rest for text in ("<script", "<img", "\u202e", "None", "49<"))


def test_the_documents_fit_a_screen_and_a_page(duos, tmp_path):
    from playwright.sync_api import sync_playwright

    duos("dispute", CASE, "--out", tmp_path / "case.html", "--letter", tmp_path / "letter.html")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        for name in ("case.html", "letter.html"):
            page.goto((tmp_path / name).as_uri())
            for media, width in (("screen", 1280), ("screen", 390), ("print", 688)):
                page.emulate_media(media=media)
                page.set_viewport_size({"width": width, "height": 900})
                assert page.evaluate("document.documentElement.scrollWidth") <= width, (name, width)
