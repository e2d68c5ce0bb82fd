import json

import pytest

from allocator.api.importing import import_data
from allocator.api.workspace import Workspace
from tests.reference.made_up import table
from tests.reference.printed import imported, workbook


@pytest.fixture
def good(tmp_path):
    return workbook().save(tmp_path / "in/good.xlsx")


def test_results_go_to_standard_output_and_progress_and_warnings_to_standard_error(duos, tmp_path, good):
    workbook(year=2024).put("Annex 1!B12", 101).save(tmp_path / "in/slip.xlsx")
    (tmp_path / "in/llfcs_400.csv").write_bytes(table("llfcs", "SWEB,101,Domestic,A,01/04/2021,"))
    ran = duos("import", tmp_path / "in", "--format", "csv")
    assert ran.status == 0
    assert [(row["state"], row["distributor"], row["table"], row["warnings"]) for row in ran.rows] == [
        ("added", "", "Line_Loss_Factor_Class", "0"),
        ("added", "22", "", "0"),
        ("added", "22", "", "1"),
    ]
    assert "[2/3] good.xlsx" in ran.err
    assert "Warning: slip.xlsx, Annex 1!B12: LLFC 101 is on both" in ran.err
    assert ran.err.endswith("3 added. 1 warning.\n")


def test_the_table_and_json(duos, good):
    assert "22 _L 2025-04-01" in duos("import", good).out
    [row] = json.loads(duos("import", good, "--format", "json").out)
    assert (row["state"], row["effective_from"]) == ("unchanged", "2025-04-01")


def test_a_refusal_among_good_files_is_status_1(duos, tmp_path, good, home):
    (tmp_path / "in/bad.xlsx").write_bytes(b"not a workbook")
    ran = duos("import", tmp_path / "in")
    assert (ran.status, len(imported(home))) == (1, 1)
    assert f"Refused: {tmp_path}/in/bad.xlsx" in ran.err


@pytest.mark.parametrize(
    ("arguments", "why"),
    [
        (["in/good.xlsx", "in/typo.xlsx"], "no such file or folder as in/typo.xlsx"),
        (["letters/a.pdf"], "neither a schedule"),
        (["letters"], "no schedule of charges workbook"),
        (["in/good.xlsx", "--out", "list.txt"], "must end in"),
        (["in/good.xlsx", "--out", "in/good.xlsx"], "good.xlsx"),
        (["in/good.xlsx", "--gsp-group", "Z"], "not a GSP group"),
    ],
)
def test_status_2_changes_nothing(duos, tmp_path, monkeypatch, good, home, arguments, why):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "letters").mkdir()
    (tmp_path / "letters/a.pdf").write_bytes(b"%PDF-1.7")
    ran = duos("import", *arguments)
    assert (ran.status, ran.out) == (2, "")
    assert why in ran.err
    assert not (home / "reference").exists()


def test_the_options_name_a_distributor_that_the_content_does_not(duos, tmp_path):
    path = workbook("Made Up Networks", distributor="61").save(tmp_path / "a.xlsx")
    assert duos("import", path).status == 2
    assert duos("import", path, "--distributor", "61", "--gsp-group", "_A").status == 0
    assert duos("schedules", "show", "--distributor", "61", "--on", "2025-06-01").status == 0


def test_a_workspace_sees_what_python_imports(tmp_path, good):
    workspace = Workspace(home=tmp_path / "other")
    assert workspace.library().all_schedules("22") == []
    result = import_data(str(good), workspace=workspace)
    assert (result.files["state"].to_list(), result.warnings.height) == (["added"], 0)
    assert len(workspace.library().all_schedules("22")) == 1


def test_everything_published_imports_in_one_command(workbooks_import):
    ran, home = workbooks_import
    read = [row for row in ran.rows if not row["file"].endswith(".pdf")]
    assert ran.status == 0
    assert {row["state"] for row in read} == {"added"}
    assert len(read) == len(imported(home)) > 250
    # The collection files each download under its year and distributor, which the importer does not look at.
    assert all(f"/{row['effective_from'][:4]}/{row['distributor']}/" in row["file"] for row in read)
    assert {len(schedule.tariffs) for schedule in imported(home)} == {32}
    assert "IPNL 2025-2026.xlsx, Overview!F4: The status is 'Draft'" in ran.err
    assert "2026 V.0.1 for publishing.xlsx, Annex 1 LV, HV and UMS charges!B39: LLFC 581 is on both" in ran.err
