"""--keep: the user's own columns, carried into the results."""

from datetime import date

import polars as pl
import pytest

import allocator
from allocator.allocation.result import RESULT_COLUMNS
from allocator.api.workspace import Workspace
from allocator.core.errors import InputError
from allocator.files.options import ReadOptions
from allocator.files.tables.table import open_table
from allocator.portfolio import portfolio
from tests.portfolio.samples import TABLES, A, B, mpan, read, saved

SITE = {"mpan": A, "measurement_class": "C", "voltage": "LV", "mic_kva": "120", "llfc": "P82"}


@pytest.mark.parametrize("kind", TABLES)
def test_kept_cells_are_as_typed_and_a_row_for_each_meter_lists_them(tmp_path, kind):
    rows = [{"mpan": A, "Ref": "007", "msn": "K1"}, {"mpan": B}, {"mpan": A, "Ref": "007", "msn": "K2"}]
    found, warnings = read(saved(tmp_path, kind, rows), keep=("MSN", "ref", "Ref"))
    assert [row.kept for row in found] == [{"msn": "K1; K2", "Ref": "007"}, {"msn": None, "Ref": None}]
    assert warnings == ""


@pytest.mark.parametrize("regrouped", [False, True])
def test_they_follow_their_rows_through_joins_histories_and_the_disk(tmp_path, monkeypatch, regrouped):
    if regrouped:
        monkeypatch.setattr(portfolio, "ONE_BATCH_ROWS", 10)
        monkeypatch.setattr(portfolio, "SEGMENT_ROWS", 5)
        monkeypatch.setattr("allocator.files.delimited.separators.BLOCK_BYTES", 128)
    mpans = [mpan(number) for number in range(1, 21)]
    rows = [{"mpan": m, "effective_from": f"{y}-01-01", "Name": f"{m} {y}"} for y in (2020, 2024, 2030) for m in mpans]
    other = saved(tmp_path, "csv", [{"mpan": m, "Ref": f"{m}{x}"} for x in "ab" for m in mpans[:0:-1]], "other")
    found, _ = read(saved(tmp_path, "csv", rows), join=(other,), keep=("Ref", "Name"))
    expected = [{"Ref": None if m == mpans[0] else f"{m}a; {m}b", "Name": f"{m} 2024"} for m in mpans]
    assert [row.kept for row in found] == expected


@pytest.mark.parametrize(
    ("header", "told"),
    [
        ("Site nmae", "has no column 'Site nmae'.*Site name"),
        ("llfc", "results have a column 'llfc'"),
        (" ", "header"),
        ("*", "Rename"),
    ],
)
def test_a_header_that_is_missing_or_clashes_is_refused(tmp_path, header, told):
    file = saved(tmp_path, "csv", [SITE | {"Site name": "Shop", "*": "x"}])
    with pytest.raises(InputError, match=told):
        allocator.check(file, options=ReadOptions(keep=(header,)))


def test_python_gives_them_last_and_the_trail_never_has_them(tmp_path, home):
    file = saved(tmp_path, "csv", [SITE | {"Site name": "Quayside"}])
    results = allocator.check(file, on=date(2025, 6, 1), options=ReadOptions(keep=("site name", "mic_kva")))
    assert results.columns == [*RESULT_COLUMNS, "Site name", "mic_kva"]
    assert results.row(0)[-2:] == ("Quayside", "120")
    [(_, decision)] = Workspace(home).trail.decisions(results["decision_id"][0].rpartition("-")[0])
    assert decision["llfc"] == "P82"
    assert "Quayside" not in repr(decision)


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "parquet", "json"])
@pytest.mark.parametrize(
    "command", [("timeline", "--from", "2025-06-01", "--to", "2025-06-30"), ("check", "--on", "2025-06-01")]
)
def test_every_format_holds_them_as_text(duos, tmp_path, command, suffix):
    own = {"=Name": '=SUM(1,"2")', "Ref, old": "0012", "Größe": "a\nb"}
    file, out = saved(tmp_path, "json", [SITE | own]), tmp_path / f"out.{suffix}"
    keep = [word for header in own for word in ("--keep", header)]
    assert duos(command[0], file, *command[1:], *keep, "--out", out, "--no-audit").status == 0
    back = pl.concat(open_table(out, {"mpan": ()}).batches(unmatched=True))
    assert back.row(0)[-3:] == tuple(own.values())
    if suffix == "csv":
        assert ",'=Name," in out.read_text()
        assert ",\"'=SUM(" in out.read_text()
