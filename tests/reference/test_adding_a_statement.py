"""The manual's made-up statement, added to a copy of the pack as the manual says."""

import re
import shutil
from pathlib import Path

import pytest

from allocator.engine.files import shipped_folder
from tests.reference.printed import mpan

MANUAL = (Path(__file__).parents[2] / "docs" / "adding-a-statement.md").read_text(encoding="utf-8")
MPAN = mpan(61, 1)
ON = ("--on", "2026-06-01")


@pytest.fixture
def rules(tmp_path):
    folder = shutil.copytree(shipped_folder(), tmp_path / "my-rules")
    statement, distributor = re.findall(r"^```yaml\n(.*?)^```", MANUAL, re.DOTALL | re.MULTILINE)[:2]
    (folder / "statements/example-2026.yaml").write_text(statement)
    with (folder / "distributors.yaml").open("a") as file:
        file.write(distributor)
    figures = folder / "schedules/example-2026"
    figures.mkdir()
    for name, text in re.findall(r"^### (\w+\.\w+)\n.*?^```\w+\n(.*?)^```", MANUAL, re.DOTALL | re.MULTILINE):
        (figures / name).write_text(text)
    return ("--rules", folder)


@pytest.fixture
def portfolio(tmp_path):
    path = tmp_path / "portfolio.csv"
    path.write_text(
        "mpan,gsp_group,measurement_class,voltage,mic_kva,profile_class,related,llfc\n"
        f"{MPAN},_C,C,LV,60,00,,\n{mpan(61, 2)},_C,A,LV,,01,yes,016\n"
    )
    return path


def test_its_figures_and_options_decide(duos, rules, portfolio):
    def checked(*options):
        return duos("check", portfolio, *ON, "--format", "csv", *options).rows

    assert "MPAN_INVALID" in checked()[0]["findings"]
    site, invalid = checked(*rules)
    assert (site["tariff"], site["llfc"]) == ("LV Site Specific Band 1", "P81")
    assert "COMBINATION_INVALID" in invalid["findings"]
    assert invalid["charged_tariff"] != "Domestic Aggregated or CT with Residual"

    statement = rules[1] / "statements/example-2026.yaml"
    statement.write_text(statement.read_text().replace("  charges:", "    default_tariff: domestic\n  charges:"))
    assert checked(*rules)[1]["charged_tariff"] == "Domestic Aggregated or CT with Residual"


def test_an_explanation_cites_it_and_says_where_its_figures_are(duos, rules, portfolio):
    explanation = " ".join(duos("explain", MPAN, "--full", "--file", portfolio, *ON, *rules).out.split())
    assert "Example Networks 2026, Schedule A" in explanation
    assert "schedules/example-2026/tariffs.csv:3" in explanation


def test_its_schedule_passes_lint(duos, rules):
    ran = duos("schedules", "lint", "--distributor", "61", "--format", "csv", *rules)
    assert (ran.status, ran.rows) == (0, [])
