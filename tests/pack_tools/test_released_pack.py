"""A copy of the first release's rule pack keeps working."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
ON = ["--on", "2025-06-01"]


@pytest.fixture
def released(released_pack):
    return ["--rules", released_pack]


@pytest.mark.parametrize("command", ["lint", "test"])
def test_it_passes_lint_and_its_examples(duos, released, command):
    ran = duos("rules", command, *released)
    assert (ran.status, ran.out) == (0, "")


def test_it_borrows_the_verdicts(duos, released):
    old, new = (
        duos("check", ROOT / "examples/portfolio.csv", *ON, "--format", "csv", *pack) for pack in (released, [])
    )
    kept = ("mpan", "tariff", "llfc", "verdict", "checked", "yearly_difference_gbp")
    assert [[row[name] for name in kept] for row in old.rows] == [[row[name] for name in kept] for row in new.rows]
    assert {row["verdict"] for row in old.rows} == {"wrong", "review", "right", "unchecked"}


def test_the_other_jobs_give_the_same_money(duos, released, tmp_path):
    bill = ["charges", ROOT / "examples/charges/portfolio.csv", "--from", "2025-10-01", "--to", "2025-10-31"]
    old, new = (duos(*bill, "--standing-only", "--format", "csv", *pack).rows for pack in (released, []))
    assert [row["amount_gbp"] for row in old] == [row["amount_gbp"] for row in new] != []
    case = ["dispute", ROOT / "examples/dispute/case.yaml", "--format", "csv"]
    old, new = (duos(*case, *pack).rows for pack in (released, []))
    # The released pack has no rules before April 2022, so it divides those years into other periods.
    old, new = ([row["difference_gbp"] for row in rows if row["difference_gbp"]] for rows in (old, new))
    assert old == new != []
    assert duos("report", ROOT / "examples/portfolio.csv", *ON, "--out", tmp_path / "a.html", *released).status == 1
