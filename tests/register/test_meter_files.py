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
