import json
import re
import shlex
from pathlib import Path

import pytest

from allocator.portfolio import portfolio as reading
from tests.allocation.made_up import mpan
from tests.reports.reporting import BILLED_AS_HV, RIGHT, WRONG_BAND, portfolio

ROOT = Path(__file__).parents[2]
ON = ("--on", "2025-06-01")
CORE = mpan()
UNTESTED = {"llfc": "P82"}
DOUBTED = {"llfc": "P84", "mic_kva": 120}


def test_the_demo_fits_one_screen_and_is_what_the_manual_shows(duos, monkeypatch):
    monkeypatch.chdir(ROOT)
    (demo,) = re.findall(r"/duos (.*) --home", (ROOT / "Makefile").read_text())
    ran = duos(*shlex.split(demo))
    lines = (ran.out + ran.err).splitlines()
    assert sum(len(line) // 120 + 1 for line in lines) <= 30
    assert "7 MPANs on 2025-06-01: 1 wrong, 1 to review, 3 right, 2 unchecked." in lines
    assert "\n".join(lines[:-1]) in (ROOT / "docs/checking.md").read_text(encoding="utf-8")


def test_the_summary_leads_with_the_verdicts_and_the_two_things_most_lacked(duos, tmp_path):
    rows = [WRONG_BAND, DOUBTED, RIGHT, *[UNTESTED] * 3, *[RIGHT | {"llfc": ""}] * 2, {"mpan": "12"}]
    ran = duos("check", portfolio(tmp_path / "p.csv", rows), *ON, "--format", "csv")
    assert ran.err.strip().splitlines()[:3] == [
        "9 MPANs on 2025-06-01: 1 wrong, 1 to review, 1 right, 6 unchecked.",
        "For 3 unchecked MPANs, give the agreed capacity (column mic_kva).",
        "For 2 unchecked MPANs, give the LLFC (column llfc).",
    ]
    assert "For 1 unchecked" not in ran.err


@pytest.mark.parametrize(
    ("row", "plain", "strict"), [(RIGHT, 0, 0), (UNTESTED, 0, 1), (DOUBTED, 0, 1), (WRONG_BAND, 1, 1)]
)
def test_strict_passes_only_what_is_right(duos, tmp_path, row, plain, strict):
    file = portfolio(tmp_path / "p.csv", [RIGHT, row])
    for command in (("check", file, *ON), ("report", file, *ON, "--out", tmp_path / "actions.csv")):
        assert (duos(*command).status, duos(*command, "--strict").status) == (plain, strict)


def test_strict_does_not_pass_a_file_with_no_mpans(duos, tmp_path):
    file = portfolio(tmp_path / "p.csv", [])
    assert (duos("check", file).status, duos("check", file, "--strict").status) == (0, 1)
    assert duos("report", file, "--strict", "--out", tmp_path / "actions.csv").status == 1


def test_what_like_problems_share_is_said_once(duos, tmp_path):
    out = duos("check", portfolio(tmp_path / "p.csv", [WRONG_BAND] * 4), *ON).out
    assert [out.count(words) for words in ("WRONG (4)", "was banded on is in Band 2", "Next:")] == [1, 1, 1]
    assert out.count("Overcharged by £236.23") == 4


def test_a_common_problem_does_not_crowd_out_a_rare_one_in_any_batch(duos, tmp_path, monkeypatch):
    file = portfolio(
        tmp_path / "p.csv", [BILLED_AS_HV | {"mic_kva": 81 + n} for n in range(60)] + [WRONG_BAND, UNTESTED]
    )
    whole = duos("check", file, *ON).out
    assert all(words in whole for words in ("WRONG (48 of 60 shown)", mpan(17, 61), mpan(17, 62), "and 12 more"))
    assert (mpan(17, 60) in whole, mpan(17, 1) in whole) == (True, False)
    monkeypatch.setattr(reading, "ONE_BATCH_ROWS", 20)
    monkeypatch.setattr(reading, "SEGMENT_ROWS", 20)
    assert duos("check", file, *ON).out == whole


def test_an_llfc_of_unknown_meaning_names_the_schedule_to_import(duos, tmp_path):
    out = duos("check", portfolio(tmp_path / "p.csv", [RIGHT | {"mpan": mpan(22)}]), *ON).out
    assert out.startswith("UNCHECKED (1)  To check, get")
    assert "No schedule is held for" in out


@pytest.mark.parametrize(
    "typed",
    [
        ["00", "845", "P82", CORE],
        [f"S 00 845 p82 {CORE[:2]} {CORE[2:]}"],
        [f"00845P82{CORE}"],
        [f"'00 0393 P82 {CORE}'"],
    ],
)
def test_check_takes_one_supply_number(duos, typed):
    ran = duos("check", *typed, *ON)
    assert (ran.status, "LV Site Specific Band 2" in ran.out, "unchecked" in ran.out.lower()) == (0, True, True)
    assert duos("check", *typed, *ON, "--strict").status == 1


def test_one_mpan_gives_the_row_that_a_file_would(duos, tmp_path):
    alone = duos("check", f"00845P82{CORE}", "--set", "mic_kva=120", *ON, "--strict", "--format", "json")
    file = portfolio(tmp_path / "p.csv", [{"mpan": f"00845P82{CORE}", "mic_kva": 120}])
    (first,), (second,) = json.loads(alone.out), json.loads(duos("check", file, *ON, "--format", "json").out)
    assert (alone.status, first["verdict"], bool(first["decision_id"])) == (0, "right", True)
    assert first | {"decision_id": ""} == second | {"decision_id": ""}
    assert duos("check", CORE, *ON, "--format", "csv").rows[0]["verdict"] == "unchecked"


def test_a_mistyped_mpan_or_file_is_told_what_is_wrong(duos, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ran = duos("check", CORE[:-1])
    assert (ran.status > 0, "12 characters" in ran.out + ran.err) == (True, True)
    for arguments, advice in [
        ([f"{CORE}.csv"], f"{CORE}.csv"),
        (["my", "bills.csv"], "in quotes"),
        (["bills.csv", "--set", "mic_kva=1"], "--set goes with one MPAN"),
        ([CORE, "--join", "more.csv"], "go with a file"),
    ]:
        ran = duos("check", *arguments)
        assert (ran.status, advice in ran.err) == (2, True)
