"""A publisher's mistake is a warning that names its cell, and what it touches cannot be priced in silence."""

import pytest

from tests.reference.printed import Formula, mpan, workbook

MISTAKES = {
    "overlap": ("Annex 1!B4", "15:00 to 19:00", "time_bands", "Annex 1!C4", "overlaps red"),
    "gap": ("Annex 1!B4", "16:00 to 18:00", "time_bands", "Annex 1!B4", "no band covers 18:00-19:00"),
    "months unfilled": ("Annex 1!F4", "Weekdays [month] to [month]", "time_bands", "Annex 1!F4", "unfilled"),
    "times unfilled": ("Annex 2!D2", "[Start] - [End]", "time_bands", "Annex 2!D2", "unfilled"),
    "off the half hour": ("Annex 1!B4", "16:10 to 19:00", "time_bands", "Annex 1!B4", "half hours"),
    "not clock time": ("Annex 1!B6", "All times are GMT", "time_bands", "Annex 1!A6", "clock time"),
    "code twice": ("Annex 1!B12", "101", "code_on_two_tariffs", "Annex 1!B12", "(B11)"),
    "open and closed": ("Annex 1!K12", "101", "code_open_and_closed", "Annex 1!K12", "taken as open"),
    "code to come": ("Annex 1!B12", "102, TBC", "code_list", "Annex 1!B12", "'TBC'"),
    "rate to come": ("Annex 1!G12", "TBC", "rate", "Annex 1!G12", "not a rate"),
    "broken formula": ("Annex 1!G12", Formula("#REF!"), "rate", "Annex 1!G12", "#REF!"),
    "credit as charge": ("Annex 1!D35", 9.5, "rate", "Annex 1!D35", "credit"),
    "unknown tariff": ("Annex 1!A12", "Domestic Special", "tariff_unknown", "Annex 1!A12", "left out"),
    "preserved rate": ("Annex 3!G2", 99, "preserved_rate", "Annex 3!G2", "99 here"),
    "profile classes": ("Annex 1!C11", "1, 9", "profile_classes", "Annex 1!C11", "not checked"),
    "draft": ("Overview!E4", "Draft", "draft", "Overview!E4", "not final"),
    "stale limits": ("Residual Charging Bands!D2", 90, "band_limits", "Residual Charging Bands!D2", "80, 150, 231"),
    "stale title": ("Annex 1!A1", "SWEB - Effective from 1 April 2024", "identity", "Annex 1!A1", "2024-04-01"),
    "MPAN to come": ("Annex 2!B6", "New Import 43", "placeholder", "Annex 2!B6", "New Import 43"),
    "site's code to come": ("Annex 2!A6", "TBC", "placeholder", "Annex 2!A6", "without a code"),
    "MPAN cut short": ("Annex 2!B6", "220000000001", "mpan", "Annex 2!B6", "not 13 digits"),
    "another's MPAN": ("Annex 2!B6", mpan(14, 1), "mpan", "Annex 2!B6", "distributor 22"),
    "MPAN twice": ("Annex 2!D6", mpan(22, 1), "mpan_repeated", "Annex 2!D6", "at B6"),
    "no such band": ("Annex 2!F6", 7, "band", "Annex 2!F6", "unstated"),
    "no such date": ("Annex 6!A2", "On energisation", "date", "Annex 6!A2", "not a date"),
    "loss factor": ("Annex 5!B5", 108.1, "loss_factor", "Annex 5!B5", "108.1"),
}


@pytest.mark.parametrize(("place", "value", "kind", "named", "words"), MISTAKES.values(), ids=MISTAKES)
def test_a_mistake_is_a_warning_that_names_the_cell(take, place, value, kind, named, words):
    outcome = take(workbook().put(place, value))
    assert outcome.state == "added"
    [warning] = [each for each in outcome.warnings if each.kind == kind]
    assert warning.place == f"charges.xlsx, {named}"
    assert words in warning.problem


def test_a_rate_that_cannot_be_read_is_not_taken_for_no_charge(read):
    first, second = read(workbook().put("Annex 1!G12", "TBC")).tariffs[:2]
    assert first.unreadable is None
    assert "Annex 1!G12" in second.unreadable


def test_every_rate_of_a_draft_is_doubted(read):
    schedule = read(workbook(status="Draft"))
    rows = (*schedule.tariffs, *schedule.sites, *schedule.ldno_tariffs)
    assert all("Overview!E4" in rate.doubt for row in rows for rate in row.rates.values())


def test_only_the_faulty_table_of_time_bands_is_marked(read):
    tables = read(workbook().put("Annex 1!B4", "15:00 to 19:00")).time_bands
    assert [name for name, table in tables.items() if table.faults] == ["metered"]


def test_a_missing_table_of_time_bands_is_a_fault(read):
    book = workbook()
    del book["Annex 1"][2:7]
    assert all(read(book).time_bands[name].faults for name in ("metered", "unmetered"))


def test_a_site_without_rates_is_not_free(read):
    book = workbook()
    del book["Annex 2"][5][10:]
    assert "no export rates" in read(book).sites[1].unreadable


def test_a_missing_band_of_a_tariff_is_named(take):
    book = workbook()
    name = book["Annex 1"].pop(19)[0]
    [warning] = take(book).warnings
    assert (warning.kind, warning.problem) == ("tariff_missing", f"No row for: {name}.")


def test_an_embedded_network_s_super_red_times_are_held_against_its_black_band(read):
    book = workbook("ESP Electricity _L", distributor="25").put("Annex 2!D2", "11:00 - 14:00")
    assert "11:00-14:00" in read(book).time_bands["ehv"].faults[0]


@pytest.mark.parametrize(
    ("place", "value", "why"),
    [
        ("Annex 1!G10", "Fixed charge £/MPAN/month", "G10 is headed"),
        ("Annex 1!G10", "Something else", "column for: fixed"),
        ("Annex 1!K10", "Green unit charge", "more than one column"),
        ("Annex 1!A12", "Domestic Aggregated with Residual", "twice"),
        ("Overview!D4", "Soon", "Overview!D4"),
        ("Overview!C4", "2024/25", "Overview!C4"),
        ("Overview!D4", "1 April 2016", "before April 2017"),
    ],
)
def test_a_workbook_that_cannot_be_read_with_confidence_is_refused_whole(take, home, place, value, why):
    outcome = take(workbook().put(place, value))
    assert outcome.state == "refused"
    assert why in outcome.detail
    assert not home.exists()
