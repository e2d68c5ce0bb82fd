import pytest

from allocator.engine.parameters import read_parameters
from allocator.reference.library import Library
from allocator.reference.lint.schedules import lint_schedules, not_checked
from tests.reference.made_up import PACK, library_with
from tests.reference.printed import imported, workbook

PARAMETERS = read_parameters(PACK.document("parameters.yaml"))
OTHER_CODES = [f"SWEB,{code},,,01/04/2021," for code in (*range(102, 133), 900)]


def problems(home):
    found = lint_schedules(imported(home), Library.open(PACK, home), PARAMETERS)
    return [(each.level, each.caution.kind, each.caution.place) for each in found]


def embedded(group="_L"):
    book = workbook(f"ESP Electricity {group}", distributor="25")
    del book["Annex 3"]
    return book


def test_sound_schedules_have_no_problem(take, home):
    take(workbook())
    take(embedded())
    library_with(home, llfcs=["SWEB,101,Domestic,A,01/04/2021,", *OTHER_CODES])
    assert problems(home) == []


def test_the_mistakes_found_on_import_are_found_again_errors_first(take, home):
    take(workbook().put("Annex 1!K12", 101).put("Annex 1!B14", 103).put("Residual Charging Bands!D2", 90))
    assert problems(home) == [
        ("error", "band_limits", "charges.xlsx, Residual Charging Bands!D2"),
        ("error", "code_on_two_tariffs", "charges.xlsx, Annex 1!B14"),
        ("warning", "code_open_and_closed", "charges.xlsx, Annex 1!K12"),
    ]


@pytest.mark.parametrize(
    ("row", "level", "kind"),
    [
        ("SWEB,999,Domestic,A,01/04/2021,", "warning", "mdd_unlisted"),
        ("SWEB,101,Domestic,A,01/04/2021,30/09/2025", "warning", "mdd_ended"),
        ("SWEB,101,Domestic,A,01/04/2026,", "warning", "mdd_not_yet"),
        ("SWEB,101,DO NOT USE,A,01/04/2021,", "warning", "mdd_do_not_use"),
        ("SWEB,101,Domestic,C,01/04/2021,", "error", "mdd_direction"),
        ("SWEB,101,HV Site Specific Band 2,A,01/04/2021,", "warning", "mdd_description"),
    ],
)
def test_disagreement_with_mdd(take, home, row, level, kind):
    take(workbook())
    library_with(home, llfcs=[row, *OTHER_CODES])
    assert problems(home) == [(level, kind, "charges.xlsx, Annex 1!A11")]


@pytest.mark.parametrize(
    ("changes", "level", "kind", "cell"),
    [
        ({"Annex 1!G12": 2.01}, "error", "host_rate", "Annex 1!G12"),
        ({"Annex 1!G12": ""}, "error", "host_rate", "Annex 1!A12"),
        ({"Annex 1!C5": "00:00 to 24:00", "Annex 1!D5": ""}, "error", "host_time_bands", "Annex 1!B3"),
        ({"Annex 2!D2": "16:00 - 19:30"}, "error", "host_super_red", "Annex 2!D1"),
        ({"Annex 1!K11": 900}, "warning", "host_codes", "Annex 1!A11"),
    ],
)
def test_disagreement_with_the_host(take, home, changes, level, kind, cell):
    book = embedded()
    for place, value in changes.items():
        book.put(place, value)
    take(book, name="esp.xlsx")
    take(workbook())
    assert problems(home) == [(level, kind, f"esp.xlsx, {cell}")]


def test_a_code_has_one_meaning_across_a_distributor_s_groups(take, home):
    take(embedded("_A"), name="a.xlsx")
    take(embedded("_B").put("Annex 1!B11", 102).put("Annex 1!B12", 200), name="b.xlsx")
    assert [place for _, _, place in problems(home)] == ["a.xlsx, Annex 1!A12", "b.xlsx, Annex 1!A11"]


def test_what_could_not_be_checked_is_said(take, home):
    take(embedded())
    against_mdd, against_host = not_checked(imported(home), Library.open(PACK, home))
    assert "MDD" in against_mdd
    assert "host" in against_host
