import shutil

import pytest

import allocator
from tests.allocation.made_up import mpan
from tests.reports.reporting import LV, ON, RIGHT, WRONG_BAND, portfolio

SITE = {"mpan": "0123", "msid": "0123", "distributor": "17"}
BEFORE = [WRONG_BAND, WRONG_BAND, RIGHT, WRONG_BAND, WRONG_BAND, {"mpan": "=1+1"}, SITE]
AFTER = [RIGHT, LV, WRONG_BAND, RIGHT | {"llfc": ""}, WRONG_BAND | {"mpan": 9}, {"mpan": "=1+1"}, SITE]
CHANGES = {
    mpan(17, 1): "fixed",
    mpan(17, 2): "still open",
    mpan(17, 3): "new",
    mpan(17, 4): "no longer checked",
    mpan(17, 5): "gone",
    mpan(17, 9): "new",
    "=1+1": "still open",
    "0123": "still open",
}


def changes(made):
    return {row["MPAN"]: row["Since the earlier run"] for row in made.sheets["Changes"]}


@pytest.mark.parametrize("way", ["last", "id", "csv", "xlsx", "parquet", "json"])
def test_every_way_of_naming_the_earlier_run_gives_the_same_changes(duos, reported, tmp_path, way):
    results = tmp_path / f"results.{'csv' if way in ('last', 'id') else way}"
    ran = duos("check", portfolio(tmp_path / "before.csv", BEFORE), "--on", ON, "--out", results)
    duos("allocate", tmp_path / "before.csv", "--on", ON)
    made = reported(AFTER, compare={"last": "last", "id": ran.err.split()[-1].rstrip(".")}.get(way, str(results)))
    assert changes(made) == CHANGES
    assert "2 new, 1 fixed, 3 still open, 1 no longer checked, 1 gone" in made.page.text


def test_an_earlier_reports_workbook_will_do(reported, tmp_path):
    reported(BEFORE)
    assert changes(reported(AFTER, compare=shutil.copy(tmp_path / "r.xlsx", tmp_path / "q1.xlsx"))) == CHANGES


def test_an_mpan_with_an_unreadable_row_is_not_fixed(reported):
    reported([WRONG_BAND])
    made = reported([RIGHT, RIGHT | {"mpan": 1, "effective_from": "2030-01-01", "mic_kva": "lots"}], compare="last")
    assert list(changes(made).values()) == ["still open"]


def test_a_comparison_with_a_later_day_is_flagged(reported):
    reported([RIGHT], on="2025-09-01")
    assert "is for a later day, 1 September 2025" in reported([RIGHT], compare="last").page.text


@pytest.mark.parametrize(
    ("earlier", "complaint"),
    [
        ("last", "no earlier check or report"),
        ("k7mq2xw9bd4t", "no run or file"),
        ("absent.csv", "absent.csv"),
        ("mpan,llfc\n1799000000012,P82\n", "no status or findings column"),
        (f"mpan,status,findings\n{mpan()},live,\n", "row 2: status 'live'"),
        ("mpan,status,findings\n1.799E+12,error,BAND_WRONG\n", "A spreadsheet may have changed it"),
    ],
)
def test_nothing_is_written_or_recorded_without_a_usable_earlier_run(duos, tmp_path, earlier, complaint):
    if "\n" in earlier:
        (tmp_path / "earlier.csv").write_text(earlier)
        earlier = tmp_path / "earlier.csv"
    ran = duos("report", portfolio(tmp_path / "p.csv", [RIGHT]), "--out", tmp_path / "r.html", "--compare", earlier)
    assert ran.status == 2
    assert complaint in ran.err
    assert not [*tmp_path.glob("r.html"), *tmp_path.glob(".duos-*"), *allocator.Workspace().trail.runs()]


def test_a_run_that_checked_nothing_is_refused(duos, reported, tmp_path):
    run = duos("allocate", portfolio(tmp_path / "p.csv", [WRONG_BAND]), "--on", ON).err.split()[-1].rstrip(".")
    with pytest.raises(allocator.InputError, match="made by allocate"):
        reported([WRONG_BAND], compare=run)
