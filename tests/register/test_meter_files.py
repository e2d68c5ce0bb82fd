"""A saved case reads a download for one meter as it was told to, and goes on doing so."""

import shutil
from pathlib import Path

import polars as pl
import pytest

EXAMPLE = Path(__file__).parents[2] / "examples/dispute"
SITE = "1799020000012"


@pytest.fixture
def claimed(duos, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(EXAMPLE, tmp_path / "case"))
    pl.read_csv("consumption.csv").drop("mpan").rename(lambda name: name.removesuffix("_kwh")).with_columns(
        pl.exclude("month") * 1000
    ).write_csv("consumption.csv")

    def run(*arguments):
        ran = duos("cases", *arguments, "--format", "csv")
        assert ran.status == 0, ran.err
        return ran.rows[0]["claimed_gbp"]

    return run


def test_what_was_said_outlasts_an_amendment_that_says_more(claimed):
    expected = claimed("save", EXAMPLE / "case.yaml")
    assert claimed("save", "case.yaml", "--new", "--meter", SITE, "--unit", "Wh") == expected
    assert claimed("amend", "C-0002", "--meter", SITE) == expected
    assert claimed("amend", "C-0002", "--clock", "utc") == expected
    assert claimed("amend", "C-0002", "--unit", "kWh") != expected


def test_a_saved_reading_serves(claimed, duos):
    said = ("--meter", SITE, "--unit", "Wh")
    assert duos("inspect", "consumption.csv", "--as", "consumption", *said, "--save", "ours").status == 0
    ours = claimed("save", "case.yaml", "--reading", "ours", "--meter", SITE)
    assert ours == claimed("amend", "C-0001") == claimed("save", EXAMPLE / "case.yaml", "--new")


@pytest.fixture
def awkward(claimed):
    """The options without which the file, rewritten, would be read as another period or lose its red."""
    month = pl.col("month").str.to_date("%Y-%m")
    days = {"from": month, "to": month.dt.offset_by("11d")}
    readings = pl.read_csv("consumption.csv").with_columns(**days).drop("month").rename({"red": "Top"})
    readings.write_csv("consumption.csv", date_format="%m/%d/%Y")
    return "--meter", SITE, "--unit", "Wh", "--dates", "month-first", "--column", "red_kwh=Top"


def disputed(duos, case):
    ran = duos("dispute", case, "--save")
    assert ran.status == 0, ran.err
    return duos("cases", "list", "--format", "csv").rows[-1]["claimed_gbp"]


def test_an_amendment_and_the_reopened_file_give_the_same_sum(claimed, awkward, duos):
    expected = claimed("save", "case.yaml", *awkward)
    assert expected != claimed("save", "case.yaml", "--new", *awkward[:-2])
    assert claimed("amend", "C-0001", "--set", "reference=Another") == expected
    assert duos("cases", "reopen", "C-0001", "--out", "again.yaml").status == 0
    assert disputed(duos, "again.yaml") == claimed("amend", "C-0002") == expected


def test_the_files_of_claims_say_how_their_readings_were_read(claimed, awkward, duos):
    portfolio = pl.read_csv("registered.csv", infer_schema=False).with_columns(voltage=pl.lit("LV"))
    portfolio.write_csv("registered.csv")
    command = ("claims", "registered.csv", "--consumption", "consumption.csv", "--on", "2026-01-01", *awkward)
    assert duos(*command, "--cases", "claims", "--save").status in (0, 1)
    assert duos("cases", "reopen", "1799020000030", "--out", "unmetered.yaml").status == 0
    assert "read_as" not in Path("unmetered.yaml").read_text()
    assert claimed("amend", SITE) == claimed("save", f"claims/{SITE}.yaml", "--new") != ""


def test_what_was_said_of_one_file_is_not_applied_to_its_replacement(claimed, duos):
    expected = claimed("save", "case.yaml", "--meter", SITE, "--unit", "Wh")
    shutil.copy(EXAMPLE / "consumption.csv", "in kWh.csv")
    ran = duos("cases", "amend", "C-0001", "--consumption", "in kWh.csv", "--format", "csv")
    assert (ran.rows[0]["claimed_gbp"], "is not applied to another file" in ran.err) == (expected, True)


def test_a_case_file_may_say_how_to_read_a_file_whatever_the_case_of_its_name(claimed):
    with Path("case.yaml").open("a") as case:
        case.write(f"read_as:\n  Consumption.CSV: {{unit: Wh, mpan: {SITE}, rising: no}}\n")
    assert claimed("save", "case.yaml") == claimed("save", EXAMPLE / "case.yaml", "--new")


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("MWh", "holds entries such as"),
        ("{other.csv: {unit: MWh}}", "other.csv is not the name of one"),
        ("{consumption.csv: {unti: MWh}}", "consumption.csv, unti"),
        ("{consumption.csv: {rising: perhaps}}", "rising"),
        ("{consumption.csv: {unit: therms}}", "The unit is one of"),
        ("{consumption.csv: {columns: {red: purple}}}", "cannot be read as 'purple'"),
    ],
)
def test_a_mistake_in_how_to_read_a_file_is_named(claimed, duos, typed, words):
    with Path("case.yaml").open("a") as case:
        case.write(f"read_as: {typed}\n")
    ran = duos("dispute", "case.yaml")
    assert (ran.status, words in ran.err) == (2, True), ran.err
