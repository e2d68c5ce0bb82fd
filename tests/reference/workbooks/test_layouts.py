"""A workbook is read by what its cells mean, wherever they are and however they are worded."""

import zipfile
from datetime import date
from decimal import Decimal

import pytest

from allocator.reference.importing.imports import import_paths
from allocator.reference.model import Rate
from tests.reference.made_up import PACK, bands_at
from tests.reference.printed import NAMES, Book, imported, meaning, mpan, workbook

REARRANGEMENTS = {
    "moved": lambda book: book.shifted(7, 2),
    "spread": Book.spread,
    "renamed": Book.renamed,
    "capitals": Book.shouted,
    "text": Book.as_text,
    "reordered": Book.tariffs_reordered,
}


def test_every_annex_is_read_and_every_figure_knows_its_cell(read):
    schedule = read(workbook())
    assert schedule.warnings == ()
    assert (schedule.edition.effective_from, schedule.edition.effective_to) == (date(2025, 4, 1), date(2026, 3, 31))
    assert [tariff.name for tariff in schedule.tariffs] == NAMES
    domestic = schedule.tariffs[0]
    assert (domestic.open_llfcs, domestic.closed_llfcs) == (("101",), ("900",))
    assert domestic.rates["amber"] == Rate(Decimal("1.25"), "charges.xlsx, Annex 1!E11")
    assert "capacity" not in domestic.rates
    assert [(site.direction, site.llfc, site.band, site.effective_from) for site in schedule.sites] == [
        ("import", "701", "2", None),
        ("export", "702", None, None),
        ("import", "701", "0", date(2025, 10, 1)),
        ("export", "702", None, date(2025, 10, 1)),
    ]
    assert schedule.sites[0].ids == (mpan(22, 1),)
    assert schedule.sites[2].rates["fixed"] == Rate(Decimal("20.5"), "charges.xlsx, Annex 6!I2")
    [ldno] = schedule.ldno_tariffs
    assert (ldno.boundary, ldno.rates["fixed"]) == ("HV", Rate(Decimal("3.25"), "charges.xlsx, Annex 4!G2"))
    assert schedule.losses[0].factors == {"Period 1": Decimal("1.081"), "Period 2": Decimal("1.062")}
    assert schedule.band_limits["lv"][2] == (231, "charges.xlsx, Residual Charging Bands!D4")
    assert schedule.tnuos_bands == {"LV Site Specific Band 1": "LV1"}
    at_five = {name: bands_at(table, date(2025, 12, 1), 34) for name, table in schedule.time_bands.items()}
    assert at_five == {"metered": {"red"}, "unmetered": {"black"}, "ehv": {"super_red"}, "losses": {"Period 1"}}


@pytest.mark.parametrize("rearrange", REARRANGEMENTS.values(), ids=REARRANGEMENTS)
def test_a_rearranged_workbook_means_the_same(read, rearrange):
    expected = meaning(read(workbook()))
    schedule = read(rearrange(workbook()))
    assert schedule.warnings == ()
    assert meaning(schedule) == expected


def test_a_figure_that_moves_takes_its_cell_with_it(read):
    assert read(workbook().shifted(7, 2)).tariffs[0].rates["amber"].place == "charges.xlsx, Annex 1!G18"


@pytest.mark.parametrize("folder", ["2026/22", "2022/14", "2024/12", "2026/18", "2027/20", "2027/27", "2022/25"])
def test_a_published_workbook_means_the_same_however_it_is_rearranged(shared, read, folder):
    [path] = (shared / "published/workbooks" / folder).iterdir()
    content = path.read_bytes()
    if path.suffix == ".zip":
        with zipfile.ZipFile(path) as archive:
            content = archive.read(sorted(name for name in archive.namelist() if name.endswith(".xlsx"))[3])
    book = Book({name: rows for name, rows in Book.read(content).items() if "Nodal" not in name})
    expected = read(book)
    for changed in (book.tariffs_reordered().shifted(3, 1).renamed(), book.as_text().shouted().spread()):
        schedule = read(changed)
        assert meaning(schedule) == meaning(expected)
        assert sorted(each.kind for each in schedule.warnings) == sorted(each.kind for each in expected.warnings)


@pytest.mark.parametrize(
    ("place", "wording"),
    [
        ("Annex 1!A10", "Tariff"),
        ("Annex 1!A10", ""),
        ("Annex 1!B10", "Open LLFCs / DUoS Tariff IDs"),
        ("Annex 1!B10", "OpFn LLFCs"),
        ("Annex 1!B10", "DUoS Tariff ID"),
        ("Annex 1!C10", "PC(s)"),
        ("Annex 1!D10", "Unit charge 1 (NHH) or red/black charge (HH) p/kWh"),
        ("Annex 1!D10", "Red / Black (p/kWh)"),
        ("Annex 1!G10", "Fixed (p/MPAN/day)"),
        ("Annex 1!H10", "Import capacity charge p/kVA/day"),
        ("Annex 1!I10", "Excess Capacity Charge (p/kVA/day)"),
        ("Annex 1!K10", "Closed LLFCs / DUoS Tariff IDs"),
        ("Annex 1!A11", "Domestic Aggregated with Residual*"),
        ("Annex 1!A11", "Domestic Aggregated or CT with Residual (Note 1)"),
        ("Annex 1!A14", "Non Domestic Aggregated with Residual Band 1"),
        ("Annex 1!B3", "RFd TimF Band"),
        ("Annex 1!A4", "Weekdays"),
        ("Annex 1!B4", "16.00 - 19.00"),
        ("Annex 1!B4", "1600 – 1900"),
        ("Annex 1!D5", "00:00 - 00:00"),
        ("Annex 1!D5", "All day"),
        ("Annex 1!F5", "Monday to Friday (Including Bank Holidays) April to October Inclusive and March"),
        ("Annex 2!A5", "Import LLFC / DUoS Tariff ID"),
        ("Annex 2!B5", "Import MPAN(s) / MSID(s)"),
        ("Annex 2!F6", "Band 2"),
        ("Overview!D4", "1/4/25"),
        ("Overview!D4", date(2025, 4, 1)),
        ("Overview!D4", "1st April 2025"),
    ],
)
def test_other_wording_means_the_same(read, place, wording):
    def figures(schedule):
        tariffs = [(each.open_llfcs, each.closed_llfcs, each.profile_classes, each.rates) for each in schedule.tariffs]
        return tariffs, schedule.sites, meaning(schedule)["time-bands"], schedule.edition, schedule.warnings

    assert figures(read(workbook())) == figures(read(workbook().put(place, wording)))


@pytest.mark.parametrize(
    ("cell", "codes"),
    [
        ("1, 4,632", "001 004 632"),
        (520522863983, "520 522 863 983"),
        ("1-2, 909", "001 002 909"),
        ("310 - 311 inclusive", "310 311"),
        ("H00-H01\nLST", "H00 H01 LST"),
        ("1E1, 2A & 2AH", "1E1 02A 2AH"),
        ("7, 11,\n46, 58 ", "007 011 046 058"),
        ("201*, 202", "201 202"),
        ("n/a", ""),
    ],
)
def test_lists_of_codes(read, cell, codes):
    schedule = read(workbook().put("Annex 1!B11", cell))
    assert (" ".join(schedule.tariffs[0].open_llfcs), schedule.warnings) == (codes, ())


def test_one_workbook_may_hold_several_groups(tmp_path, home):
    book = workbook("Southern Electric Power Distribution plc (Embedded Networks)", distributor="20")
    for group, fixed in (("_A", 7), ("_C", 8)):
        book[f"Annex 1 LV, HV & UMS charges{group}"] = workbook("").put("Annex 1!G12", fixed)["Annex 1"]
    del book["Annex 1"]
    import_paths([book.save(tmp_path / "embedded.xlsx")], PACK, home)
    held = {each.edition.gsp_group: each.tariffs[1].rates["fixed"].pence for each in imported(home)}
    assert held == {"_A": 7, "_C": 8}


def test_annex_1_alone_is_enough(read):
    schedule = read(Book({"Charges": workbook()["Annex 1"]}))
    assert (schedule.edition.distributor, len(schedule.tariffs), schedule.sites) == ("22", 32, ())
