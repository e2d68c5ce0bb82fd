from dataclasses import replace
from datetime import date

import pytest

from allocator.reference.library import Library
from allocator.reference.schedule import Schedule
from allocator.reference.store.adding import Store
from tests.reference.made_up import HEADERS, ON, PACK
from tests.reference.printed import imported, mpan, workbook

SHEET = "SSC unit rate lookup"
SSC_TABLE = f"{HEADERS['sscs']},Standard Settlement Configuration Type\n393,01/04/1996,,I\n482,01/04/1996,,E\n".encode()


def decodes(schedule):
    return {ssc: decode.meaning for ssc, decode in schedule.sscs.items()}


def import_bands(schedule):
    return [site.band for site in schedule.sites if site.direction == "import"]


def as_first_release(schedule, blank_rows=()):
    """It kept no decodes, and no band for a blank."""
    sites = [replace(site, band=None) if site.place.endswith(tuple(blank_rows)) else site for site in schedule.sites]
    changed = {"sscs": None, "sites": sites}
    return Schedule(schedule.edition, lambda name: changed[name] if name in changed else getattr(schedule, name))


def test_each_decode_is_read_with_its_cell(read):
    schedule = read(workbook())
    assert decodes(schedule) == {"0003": "off_peak", "0393": "ordinary", "0428": "unmetered", "0482": "generation"}
    assert schedule.sscs["0003"].place == f"charges.xlsx, {SHEET}!C2"


def test_the_older_sheet_has_a_row_for_each_register(read):
    book = workbook()
    book[SHEET] = [
        ["Standard Settlement Configuration Id", "Time Pattern Regime Id", "Common Decode"],
        *([3, 166, "O"], [23, 1, "O or Unsupported (SWEB)"], [151, 43, 1], [151, 210, 2]),
        *([13, 1, "EMEB or MIDE only"], [344, 1, 1], [344, 2, "O"], [500, 1, ""]),
    ]
    undecoded = dict.fromkeys(("0013", "0344", "0500"))
    assert decodes(read(book)) == {"0003": "off_peak", "0023": "off_peak", "0151": "ordinary", **undecoded}


@pytest.mark.parametrize(("cell", "left"), [("C1", 0), ("A1", 0), ("A2", 3)])
def test_what_cannot_be_read_is_a_warning(read, cell, left):
    schedule = read(workbook().put(f"{SHEET}!{cell}", "TBC"))
    assert [caution.kind for caution in schedule.warnings] == ["ssc"]
    assert len(schedule.sscs) == left


def test_a_workbook_without_the_sheet_need_not_be_imported_again(read, home):
    book = workbook()
    del book[SHEET]
    schedule = read(book)
    assert (schedule.sscs, schedule.warnings) == ({}, ())
    assert Library.open(PACK, home).to_import_again([schedule.edition]) is None


@pytest.mark.parametrize("name", ["charges.xlsx", "charges (1).xlsx"])
def test_importing_again_adds_the_decodes_and_users_are_told_to(read, take, duos, home, name):
    schedule = read(workbook())
    [revision] = Store(home).revisions()
    Store(home).add_schedule(as_first_release(schedule), revision.file_sha256)
    for command in (["list"], ["lint"], ["show", "--section", "sscs"]):
        assert "`duos import` again on charges.xlsx" in duos("schedules", *command, "--distributor=22", "--on", ON).err

    assert take(workbook(), name).detail == "Read again, to add its SSC decodes."
    assert decodes(imported(home)[0]) == decodes(schedule)
    assert "again" not in duos("schedules", "list").err
    assert take(workbook(), name).state == "unchanged"


def test_importing_mdd_again_adds_the_directions(home, monkeypatch):
    from allocator.reference.mdd.tables import SSCS, USED

    with monkeypatch.context() as first_release:
        first_release.setitem(USED, SSCS, USED[SSCS]._replace(optional=()))
        Store(home).add_mdd("sscs_377.csv", SSC_TABLE)
    library = Library.open(PACK, home)
    assert library.ssc_direction("0482") is None
    assert "again on sscs_377.csv" in library.to_import_again([])

    assert [Store(home).add_mdd("sscs_377.csv", SSC_TABLE).state for _ in range(2)] == ["supersedes", "unchanged"]
    library = library.refreshed()
    assert [library.ssc_direction(ssc) for ssc in ("0393", "0482", "0999")] == ["import", "export", None]
    assert library.to_import_again([]) is None


@pytest.mark.parametrize(("printed", "band"), [(0, "0"), ("-", "0"), ("–", "0"), ("", "0"), (3, "3"), ("TBC", None)])
def test_a_zero_a_dash_and_a_blank_are_no_residual(read, printed, band):
    assert import_bands(read(workbook().put("Annex 2!F6", printed)))[0] == band


def test_with_no_band_column_the_band_is_unstated(read):
    assert import_bands(read(workbook().put("Annex 2!F5", "").put("Annex 2!F6", "")))[0] is None


@pytest.mark.parametrize(("annex_2", "amended"), [(2, None), ("-", "0")])
def test_a_silent_amendment_does_not_take_a_band_away(read, annex_2, amended):
    assert import_bands(read(workbook().put("Annex 2!F6", annex_2).put("Annex 6!G2", "")))[1] == amended


def test_the_first_release_s_blank_bands_are_told_from_unreadable_ones(read, home):
    book = workbook()
    for number, band in ((3, ""), (4, "TBC")):
        book["Annex 2"].append([700 + number, mpan("22", number), "", "", "Works", band, 1, 1, 1, 1])
    schedule = read(book)
    Store(home).add_schedule(as_first_release(schedule, ["Annex 2!B7"]), "another file")
    [held] = imported(home)
    assert held.sscs is None
    assert import_bands(held) == import_bands(schedule) == ["2", "0", None, "0"]


def test_every_published_workbook_agrees_with_mdd_on_generation(imported_home):
    library = Library.open(PACK, imported_home)
    for schedule in imported(imported_home):
        generation = {ssc for ssc, meaning in decodes(schedule).items() if meaning == "generation"}
        assert len(generation) == 19
        assert generation == {ssc for ssc in schedule.sscs if library.ssc_direction(ssc) == "export"}


@pytest.mark.parametrize(("year", "none", "unstated"), [(2022, 0, 321), (2025, 207, 0), (2027, 241, 0)])
def test_sepd_s_bands(imported_home, year, none, unstated):
    bands = import_bands(Library.open(PACK, imported_home).schedule("20", "_H", date(year, 6, 1)))
    assert (bands.count("0"), bands.count(None)) == (none, unstated)
