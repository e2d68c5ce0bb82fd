"""Withdrawing and restoring imports, and asking before a workbook is overruled."""

import io
import json
import shutil
from pathlib import Path

import pytest

import allocator
from allocator.api.imports import list_imports, restore_imports, withdraw_imports
from allocator.reference.library import Library
from allocator.reference.store.adding import Store
from tests.portfolio.samples import mpan
from tests.reference.made_up import ON, PACK
from tests.reference.printed import workbook
from tests.reference.test_store import add_llfcs, description

WEST_MIDLANDS = "National Grid Electricity Distribution (West Midlands) plc"


def states():
    return {(row["source"], row["holds"][:2]): row["state"] for row in list_imports().rows}


def id_of(source):
    return next(row["id"] for row in list_imports().rows if row["source"] == source)


def source_in_use(home, distributor="14", group="_E"):
    held = Library.open(PACK, home).schedule(distributor, group, ON)
    return held and held.edition.source


@pytest.fixture
def misfiled(tmp_path):
    """South West's workbook has been filed as West Midlands, over that distributor's own."""
    allocator.import_data(workbook(WEST_MIDLANDS, distributor="14").save(tmp_path / "midlands.xlsx"))
    allocator.import_data(workbook().save(tmp_path / "south.xlsx"), distributor="14", gsp_group="_E")


def test_a_misfiled_workbook_is_withdrawn_and_what_was_decided_on_it_still_replays(misfiled, duos, home):
    explained = allocator.explain(mpan(1, "14"), facts={"measurement_class": "C", "voltage": "LV", "mic_kva": 9}, on=ON)
    assert "south.xlsx" in str(explained.figures)

    ran = duos("schedules", "withdraw", id_of("south.xlsx"), "--format", "csv")
    assert {row["source"]: row["state"] for row in ran.rows} == {"south.xlsx": "withdrawn", "midlands.xlsx": "in use"}
    assert source_in_use(home) == "midlands.xlsx"
    assert duos("audit", "replay", explained.result["decision_id"]).status == 0
    # The first release reads only this list, and so does not use the withdrawn file either.
    index = json.loads((home / "reference/index.json").read_text())
    assert (index["format"], [each["edition"]["source"] for each in index["schedules"]]) == (1, ["midlands.xlsx"])

    assert duos("schedules", "restore", id_of("south.xlsx")).status == 0
    assert source_in_use(home) == "south.xlsx"
    restore_imports([id_of("midlands.xlsx")])
    assert states() == {("midlands.xlsx", "14"): "in use", ("south.xlsx", "14"): "superseded"}


def test_an_unknown_id_changes_nothing(misfiled, duos, home):
    ran = duos("schedules", "withdraw", id_of("south.xlsx"), "nonesuch")
    assert (ran.status, source_in_use(home)) == (2, "south.xlsx")
    assert "No import has the id 'nonesuch'" in ran.err


def test_a_revision_that_only_the_withdrawn_one_kept_out_takes_over(home):
    for version in (1, 3, 2):
        add_llfcs(home, f"Line_Loss_Factor_Class_37{version}.csv", f"Version {version}")
    withdraw_imports([id_of("Line_Loss_Factor_Class_373.csv")])
    assert description(home) == "Version 2"


def test_an_update_leaves_a_withdrawn_file_out_but_importing_it_brings_it_back(home, tmp_path):
    (folder := tmp_path / "collection/workbooks/2025/22").mkdir(parents=True)
    file = workbook().save(folder / "south.xlsx")
    allocator.update_data(source=tmp_path / "collection")
    withdraw_imports([id_of("south.xlsx")])
    assert "withdrawn" in allocator.update_data(source=tmp_path / "collection").files["detail"][0]
    assert source_in_use(home, "22", "_L") is None
    allocator.import_data(file)
    assert states() == {("south.xlsx", "22"): "in use"}


def test_everything_in_a_store_of_format_1_and_the_residual_can_be_withdrawn_and_restored(home, shared):
    shutil.copytree(Path(__file__).parent / "store-format-1", home)
    allocator.import_data(shared / "published/tnuos")
    before, used = Store(home).index(), [row["id"] for row in list_imports().rows if row["state"] == "in use"]
    withdraw_imports(row["id"] for row in list_imports().rows)
    assert Store(home).index().entries() == []
    restore_imports(used)
    after = Store(home).index()
    for part in ("schedules_in_use", "tables_in_use", "transmission_in_use"):
        assert getattr(after, part)() == getattr(before, part)() != {}


@pytest.mark.parametrize(("answer", "status", "held"), [("n", 2, {}), ("y", 0, {("south.xlsx", "14"): "in use"})])
def test_a_terminal_is_asked_before_a_workbook_is_overruled(duos, tmp_path, monkeypatch, answer, status, held):
    monkeypatch.setattr("allocator.cli.importing._can_ask", lambda: True)
    monkeypatch.setattr("sys.stdin", io.StringIO(f"{answer}\n"))
    ran = duos("import", workbook().save(tmp_path / "south.xlsx"), "--distributor", "14", "--format", "csv")
    assert "which is distributor 22, but you gave 14." in ran.err
    assert (ran.status, states()) == (status, held)
