import json
from functools import partial

import polars as pl
import pytest

from allocator.reference.listings import SECTIONS
from tests.reference.made_up import library_with
from tests.reference.printed import NAMES, workbook

SOUTH_WEST = ("--distributor", "22", "--gsp-group", "_L", "--on", "2025-06-01")


@pytest.fixture
def schedules(duos):
    return partial(duos, "schedules")


@pytest.fixture
def as_csv(duos):
    return lambda *arguments: duos("schedules", *arguments, "--format", "csv")


def test_show_gives_a_row_for_each_tariff_and_code(as_csv, take):
    take(workbook().put("Annex 1!B12", "").put("Annex 1!D13", 24.123456))
    lines = as_csv("show", *SOUTH_WEST).out.splitlines()
    assert lines[:5] == [
        "tariff,llfc,status,red,amber,green,fixed,capacity,exceeded,reactive",
        f"{NAMES[0]},101,open,9.5,1.25,0.125,1,,,",
        f"{NAMES[0]},900,closed,9.5,1.25,0.125,1,,,",
        f"{NAMES[1]},,open,9.5,1.25,0.125,2,,,",
        f"{NAMES[2]},103,open,24.123456,1.25,0.125,3,,,",
    ]
    assert lines[-1] == f"{NAMES[31]},132,open,-9.5,-1.25,-0.125,32,3.5,4.5,0.25"


def test_show_needs_no_import_and_takes_a_name(as_csv):
    first = as_csv("show", "--distributor", "shepd", "--on", "2025-06-01").rows[0]
    assert (first["llfc"], first["red"]) == ("015", "11.552")


def test_rates_are_numbers_and_codes_text_in_json_and_files(schedules, take, tmp_path):
    take(workbook())
    first = json.loads(schedules("show", *SOUTH_WEST, "--format", "json").out)[0]
    assert (first["llfc"], first["green"], first["capacity"]) == ("101", 0.125, None)
    schedules("show", *SOUTH_WEST, "--out", tmp_path / "rates.parquet")
    assert pl.read_parquet(tmp_path / "rates.parquet").row(0, named=True) == first


@pytest.mark.parametrize("section", SECTIONS)
def test_every_section_shows_in_every_format(schedules, as_csv, take, section):
    take(workbook())
    arguments = ("show", *SOUTH_WEST, "--section", section, "--sources")
    rows = as_csv(*arguments).rows
    assert len(rows) == len(json.loads(schedules(*arguments, "--format", "json").out)) > 0
    assert next(iter(rows[0].values())).split()[0] in schedules(*arguments).out
    assert section == "tnuos" or all(row["source"].startswith("charges.xlsx, ") for row in rows)


def test_each_figure_has_its_cell(as_csv, take):
    take(workbook())
    row = as_csv("show", *SOUTH_WEST, "--section", "figures").rows[1]
    assert (row["component"], row["pence"], row["source"]) == ("amber", "1.25", "charges.xlsx, Annex 1!E11")


def test_a_charge_by_the_month_is_not_shown_as_one_by_the_day(as_csv):
    row = as_csv("show", "--distributor", "17", "--on", "2010-06-01", "--section", "sites").rows[0]
    assert row["capacity_a_month"]
    assert not row["capacity"]


def test_a_figure_in_doubt_comes_with_a_warning(as_csv, take):
    take(workbook().put("Annex 1!G12", "TBC"))
    assert "Warning: charges.xlsx, Annex 1!G12: 'TBC' is not a rate." in as_csv("show", *SOUTH_WEST).err


def test_a_publisher_s_text_stays_text(schedules, as_csv, take):
    take(workbook().put("Annex 2!E6", "=1+1 [bold]"))
    arguments = ("show", *SOUTH_WEST, "--section", "sites")
    export = as_csv(*arguments).rows[1]
    assert (export["site"], export["super_red"]) == ("'=1+1 [bold]", "-0.5")
    assert "=1+1 [bold]" in schedules(*arguments).out


@pytest.mark.parametrize(
    ("arguments", "why"),
    [
        ("show --distributor 22 --on 2026-04-01", "Years held: 2025/26."),
        ("show --distributor 20 --on 2025-06-01", "Groups held for that day: _A, _B"),
        ("show --distributor 25 --on 2025-06-01", "--gsp-group"),
        ("show --distributor 22 --section site", "Did you mean 'sites'?"),
        ("show --distributor Nobody", "not a known distributor"),
        ("diff --distributor 22 --to 2025", "--year 2024"),
        ("lint --distributor 23", "nothing to check"),
    ],
)
def test_no_other_schedule_stands_in(schedules, take, arguments, why):
    for book in (workbook(), workbook("ESPE _A", distributor="25"), workbook("ESPE _B", distributor="25")):
        take(book)
    ran = schedules(*arguments.split())
    assert (ran.status, ran.out) == (2, "")
    assert why in ran.err


def test_list_gives_what_is_in_use_and_on_request_every_revision(as_csv, take, home):
    take(workbook(), name="first.xlsx")
    take(workbook().put("Annex 1!G12", 50), name="second.xlsx")
    library_with(home, llfcs=["SWEB,101,Domestic,A,01/04/2021,"])
    assert {row["origin"] for row in as_csv("list").rows} == {"imported", "rule pack"}
    assert [row["distributor"] for row in as_csv("list", "--on", "2017-06-01").rows] == ["18"]
    assert [row["source"] for row in as_csv("list", "--distributor", "22").rows] == ["second.xlsx"]
    revisions = as_csv("list", "--distributor", "22", "--revisions").rows
    assert {row["source"]: row["in_use"] for row in revisions} == {"second.xlsx": "true", "first.xlsx": "false"}
    assert [(row["version"], row["rows"]) for row in as_csv("list", "--mdd").rows] == [("400", "1")]


def test_lint_fails_on_errors_only(as_csv, take):
    assert as_csv("lint").status == 0
    take(workbook(year=2024).put("Annex 1!K12", 101))
    assert as_csv("lint", "--distributor", "22").status == 0
    take(workbook().put("Annex 1!B12", 101))
    ran = as_csv("lint", "--distributor", "22")
    assert ran.status == 1
    assert [(row["level"], row["effective_from"]) for row in ran.rows] == [
        ("error", "2025-04-01"),
        ("warning", "2024-04-01"),
    ]
    assert "2 schedules: 1 error, 1 warning. Not checked against MDD" in ran.err


@pytest.mark.parametrize(
    "span", ["--from 2024 --to 2025", "--from 2024/25 --to 2025-26", "--from 2024-04-01 --to 01/06/2025", "--on 2025"]
)
def test_diff_takes_years_or_days(as_csv, take, span):
    take(workbook(year=2024))
    take(workbook().put("Annex 1!G12", 1.5).put("Annex 1!B13", "103, 200"))
    ran = as_csv("diff", "--distributor", "22", *span.split())
    assert ran.out.splitlines()[1] == f"tariffs,{NAMES[1]},fixed,2,1.5,-0.5,-25.0"
    assert (ran.status, len(ran.rows)) == (0, 2)
    assert [row["item"] for row in as_csv("diff", "--distributor", "22", *span.split(), "--section", "llfcs").rows] == [
        "200"
    ]


def test_lint_finds_the_known_mistakes_in_what_is_published(as_csv, imported_home):
    ran = as_csv("lint", "--home", imported_home)
    found = {(row["distributor"], row["gsp_group"], row["effective_from"][:4], row["kind"]) for row in ran.rows}
    assert ran.status == 1
    assert found >= {
        ("22", "_L", "2026", "code_on_two_tariffs"),
        ("12", "_C", "2023", "code_open_and_closed"),
        ("24", "_B", "2025", "draft"),
        ("25", "_D", "2022", "time_bands"),
        ("27", "_D", "2027", "host_super_red"),
        ("27", "_A", "2025", "mdd_ended"),
        ("18", "_N", "2025", "mpan_repeated"),
        ("14", "_E", "2022", "no_rates"),
    }
    assert "host_rate" not in {kind for *_, kind in found}
