from decimal import Decimal

import pytest

from allocator.reference.catalogue import Catalogue
from allocator.reference.diff import SECTIONS, ScheduleChange, diff_schedules
from tests.reference.made_up import PACK
from tests.reference.printed import NAMES, mpan, workbook


@pytest.fixture
def changes(read):
    def call(edits):
        book = workbook()
        for place, value in edits.items():
            book.put(place, value)
        return diff_schedules(read(workbook(year=2024)), read(book), Catalogue(PACK))

    return call


def test_new_wording_is_no_change(changes):
    edits = {"Annex 1!A11": "Domestic Aggregated with Residual", "Annex 1!B4": "16.00-19.00", "Annex 1!H11": 0}
    assert changes(edits) == []


def test_a_rate_s_change_is_exact(changes):
    [change] = changes({"Annex 1!G12": 2.3})
    assert change == ScheduleChange("tariffs", NAMES[1], "fixed", Decimal(2), Decimal("2.3"))
    assert (change.difference, change.percent) == (Decimal("0.3"), 15)


def test_codes_that_come_go_move_and_close(changes):
    found = changes({"Annex 1!B11": "102, 200", "Annex 1!B12": "", "Annex 1!B13": "", "Annex 1!K13": 103})
    assert {(change.item, change.field) for change in found} == {
        ("101", "removed"),
        ("102", "tariff"),
        ("103", "status"),
        ("200", "added"),
    }


@pytest.mark.parametrize(
    ("place", "value", "expected"),
    [
        ("Annex 2!D2", "17:00 - 19:00", ("time-bands", "ehv", "super_red")),
        ("Annex 6!G2", 3, ("sites", f"{mpan(22, 1)} import", "band")),
        ("Annex 4!G2", 4, ("ldno", f"LDNO HV: {NAMES[0]}", "fixed")),
        ("Annex 5!B5", 1.09, ("losses", "Low Voltage Network", "Period 1")),
        ("Residual Charging Bands!D2", 90, ("limits", "lv", "band 1")),
        ("TNUoS Mapping!B2", "LV2", ("tnuos", "LV Site Specific Band 1", "band")),
    ],
)
def test_every_section_is_compared(changes, place, value, expected):
    [change] = changes({place: value})
    assert (change.section, change.item, change.field) == expected
    assert change.section in SECTIONS


def test_a_rate_that_cannot_be_read_is_not_shown_as_a_fall_to_nothing(changes):
    [change] = changes({"Annex 1!G12": "TBC"})
    assert (change.field, change.after, change.difference) == ("fixed", "unreadable", None)
