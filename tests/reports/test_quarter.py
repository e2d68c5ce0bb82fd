"""The whole cost, the period, the cut to one party, last time's pounds and the register."""

import shutil
from datetime import date
from decimal import Decimal

import pytest

import allocator
from allocator.api.register.saving import save_claims
from allocator.disputes.register.model import Claim
from tests.allocation.made_up import mpan
from tests.reports.reporting import BILLED_AS_HV, FIXED, ON, RIGHT, WRONG_BAND, Page, a_year, portfolio, workbook

GAP = FIXED["P83"] - FIXED["P82"]
# LV Band 3 less LV Band 2, from NESO's final rates for 2025/26.
TRANSMISSION = Decimal("1358.81")
QUARTER = {"first": "2025-04-01", "on": "2025-06-30"}


def history(number, **states):
    return [row | {"mpan": number, "effective_from": f"2025-{day[1:3]}-{day[3:]}"} for day, row in states.items()]


def test_the_transmission_residual_is_beside_duos_and_estimates_are_told_from_the_exact(reported):
    made = reported([WRONG_BAND])
    assert (made.summary.costs["duos"].overcharged_gbp, made.summary.costs["tnuos"].exact_gbp) == (
        a_year(GAP),
        TRANSMISSION,
    )
    assert f"DUoS is overcharged by £{a_year(GAP)} a year, all of it exact" in made.page.text
    rows = [WRONG_BAND, BILLED_AS_HV | {"annual_kwh": 300_000}]
    costs, units = reported(rows).summary.costs, reported(rows).sheets["Actions"][0]["Unit charges, a year"]
    assert float(costs["units"].estimated_gbp) == abs(units) > 0
    assert (costs["duos"].exact_gbp, costs["units"].exact_gbp) == (a_year(GAP), 0)


def test_bands_that_differ_only_in_unit_rates_are_not_shown_as_costing_nothing(reported, home_with_imports):
    row = {"mpan": "2099001003855", "gsp_group": "_H", "llfc": "H86", "measurement_class": "C", "voltage": "LV"}
    made = reported([row | {"mic_kva": 400, "band_basis_kva": 400}], on="2026-12-01")
    assert (made.summary.costs["duos"].overcharged_gbp, made.sheets["Suppliers"][0]["DUoS overcharged a year"]) == (
        None,
        "",
    )
    for text in (made.page.text, made.front):
        assert "DUoS could not be priced in full for 1 wrong MPAN" in text
        assert "Every wrong MPAN was priced" not in text


def test_a_period_has_the_errors_that_came_and_went_with_the_cost_of_their_days(reported):
    rows = [
        *history(1, d0401=RIGHT, d0510=WRONG_BAND, d0520=RIGHT),
        *history(2, d0401=WRONG_BAND, d0501=WRONG_BAND | {"supplier": "B"}),
        WRONG_BAND | {"mpan": 3},
        *history(4, d0401=WRONG_BAND | {"effective_to": "2025-04-05"}),
        *history(5, d0401=RIGHT),
    ]
    made = reported(rows, **QUARTER)
    columns = ("From", "Days", "Began", "Ended", "Estimated")
    assert {row["MPAN"]: tuple(map(row.get, columns)) for row in made.sheets["Period"]} == {
        mpan(17, 1): (date(2025, 5, 10), 10, "arose in the period", "fixed", ""),
        mpan(17, 2): (date(2025, 4, 1), 91, "open at its start", "still open", ""),
        mpan(17, 3): (date(2025, 4, 1), 91, "not dated", "still open", "yes"),
        mpan(17, 4): (date(2025, 4, 1), 5, "open at its start", "left the portfolio", ""),
    }
    costs, penny = made.summary.period_costs, Decimal("0.02")
    assert costs["duos"].overcharged_gbp == pytest.approx(GAP * 197 / 100, abs=penny)
    assert costs["duos"].estimated_gbp == pytest.approx(GAP * 91 / 100, abs=penny)
    assert costs["tnuos"].overcharged_gbp == pytest.approx(TRANSMISSION * 197 / 365, abs=penny)
    assert (made.summary.wrong, "Of the new ones, 1 was fixed within the period" in made.page.text) == (2, True)
    assert reported(rows, on="2025-06-30", compare="last").summary.changes["still open"] == 2


def test_a_period_without_errors_says_what_could_not_be_checked(reported):
    made = reported([RIGHT | {"llfc": ""}], first="2025-05-01")
    assert "no error was found in what was checked. As many as 1 MPAN could not be checked, on 1 May" in made.front


@pytest.mark.parametrize("cut", [("--supplier", "alfa"), ("--distributor", "17")])
def test_a_cut_has_nothing_of_anyone_elses_in_any_output(duos, tmp_path, cut):
    theirs = {"supplier": "ZULU", "Site": "Zulu works", "effective_from": "2025-05-01"}
    others = [mpan(22, 7), mpan(22, 8), mpan(22, 9)]
    rows = [
        WRONG_BAND | {"supplier": "ALFA", "Site": "Mill"},
        RIGHT | {"supplier": "ALFA", "mic_kva": others[0] + "x", "band_basis_kva": others[1] + " too"},
        *(WRONG_BAND | theirs | {"mpan": each, "mic_kva": "zulu"} for each in others),
    ]
    file = portfolio(tmp_path / "alfa-and-zulu.csv", [row | {"Zulu notes": "x"} for row in rows])
    duos("check", file, "--on", ON)
    fields = [{"mpan": each, "ground": "band", "requested": "2025-05-01"} for each in (mpan(17, 1), others[0])]
    claims = [
        Claim(each, Decimal(77), "complete", supplier=who) for each, who in zip(fields, ("ALFA", "ZULU"), strict=True)
    ]
    save_claims(allocator.Workspace(), claims)
    duos("cases", "mark", "C1", "C2", "sent", "--on", "2025-05-01")
    file = portfolio(file, [row | {"Zulu notes": "x"} for row in rows[:-1]])
    outs = [each for suffix in ("csv", "html", "xlsx", "json") for each in ("--out", tmp_path / f"r.{suffix}")]
    ran = duos("report", file, "--from", "2025-04-01", "--to", ON, "--compare", "last", "--keep", "Site", *cut, *outs)
    texts = [(tmp_path / f"r.{suffix}").read_text("utf-8") for suffix in ("csv", "html", "json")]
    for text in (*texts, str(workbook(tmp_path / "r.xlsx"))):
        assert mpan(17, 1) in text, ran.err
        assert [word for word in (*others, "zulu", "(22)", "c-0002") if word in text.lower()] == []
    assert "Claimed £77.00" in Page(tmp_path / "r.html").text


def test_a_cut_to_nobody_is_refused(duos, tmp_path):
    ran = duos("report", portfolio(tmp_path / "p.csv", [RIGHT]), "--supplier", "ALFA", "--out", tmp_path / "r.html")
    assert (ran.status, "no MPAN of supplier ALFA" in ran.err, allocator.Workspace().trail.runs()) == (2, True, [])


@pytest.mark.parametrize("way", ["last", "workbook"])
def test_last_times_pounds_are_in_the_headline(reported, tmp_path, way):
    before = reported([WRONG_BAND, WRONG_BAND, BILLED_AS_HV | {"annual_kwh": 9000}]).summary
    earlier = shutil.copy(tmp_path / "r.xlsx", tmp_path / "q1.xlsx") if way == "workbook" else way
    made = reported([RIGHT, WRONG_BAND], compare=earlier)
    assert made.summary.earlier_costs == before.costs
    assert f"Last time DUoS was overcharged by £{before.costs['duos'].overcharged_gbp:,}" in made.page.text[:1500]
    assert f"The errors now fixed were £{a_year(GAP)} a year" in made.front


def test_the_register_is_reported_as_it_stood_and_only_for_the_files_mpans(reported):
    fields = [{"mpan": mpan(17, n), "ground": "band", "requested": "2025-04-01"} for n in (1, 99)]
    save_claims(allocator.Workspace(), [Claim(each, Decimal(50), "estimate", decision_months=3) for each in fields])
    allocator.CaseRegister().mark("C1", "sent", on="2025-04-01")
    allocator.CaseRegister().mark("C1", "paid", on="2025-08-01", amount=50)
    made = reported([WRONG_BAND], on="2025-07-03")
    assert [(row["Case"], row["Days overdue"], row["Recovered"]) for row in made.sheets["Cases"]] == [("C-0001", 2, "")]
    assert "also holds 1 case for MPANs that are not in this file" in made.page.text
    assert reported([WRONG_BAND], on="2025-08-01").summary.cases.recovered_gbp == 50
