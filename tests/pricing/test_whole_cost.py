"""The expected pounds are worked out here from the published rates."""

import json
from datetime import date
from decimal import Decimal

import polars as pl
import pytest

from allocator.allocation.cost_totals import CostTotals
from allocator.allocation.residuals import transmission_change
from allocator.allocation.whole_cost import COLUMNS
from allocator.api.allocate import check
from allocator.api.explain import explain
from allocator.api.rows import decide_rows
from allocator.core.money import to_the_penny
from allocator.files.options import ReadOptions
from allocator.reference.importing.transmission import read_final_rates
from tests.pricing import oracle
from tests.pricing.sites import LV, A, B, flat, mpan

ON = date(2025, 6, 1)
TOO_HIGH = LV | {"llfc": "P83", "band_basis_kva": 140}
NESO = "Publication,Year_FY,Published_Date,TDR_Band,TDR Tariff\n"


def frame(rows):
    names = dict.fromkeys(name for row in rows for name in row)
    return pl.DataFrame({name: [str(row.get(name, "")) for row in rows] for name in names})


@pytest.fixture
def checked(shipped):
    def call(*rows, on=ON, consumption=()):
        options = ReadOptions(consumption=tuple(consumption))
        return check(frame(rows), on=on, options=options, workspace=shipped).to_dicts()

    return call


@pytest.fixture(scope="module")
def tariffs(shipped):
    return {row.name: row for row in shipped.library().schedule("17", "_P", ON).tariffs}


@pytest.fixture(scope="module")
def on_hv(tariffs):
    """A row at LV on an HV code, and the pence a kWh that putting it right would add."""
    hv, lv = tariffs["HV Site Specific Band 2"], tariffs["LV Site Specific Band 2"]
    pence = {band: lv.rates[band].pence - hv.rates[band].pence for band in ("red", "amber", "green")}
    return TOO_HIGH | {"llfc": hv.open_llfcs[0]}, pence


@pytest.fixture(scope="module")
def ehv(shipped):
    """A banded row of Annex 2 with several MPANs."""
    sites = shipped.library().schedule("17", "_P", ON).sites
    return next(site for site in sites if site.band not in (None, "0") and sum(len(id) == 13 for id in site.ids) > 1)


def test_a_band_too_high_costs_more_in_transmission_than_in_duos(checked):
    (row,) = checked(TOO_HIGH)
    assert [str(row[name]) for name in COLUMNS[:4]] == ["-236.23", "None", "0.00", "-1358.81"]
    assert (row["yearly_estimated"], row["yearly_note"]) == (None, None)


def test_a_change_is_priced_at_each_years_rate_and_only_from_april_2023(shipped):
    def change(first, last, before="LV3"):
        return transmission_change(shipped.library(), before, "LV2", first, last)

    in_2023, in_2024 = Decimal("6.087156") - Decimal("9.906854"), Decimal("5.323905") - Decimal("8.488176")
    assert change(date(2022, 4, 1), date(2024, 4, 10)) == 366 * in_2023 + 10 * in_2024
    assert change(date(2022, 4, 1), date(2023, 3, 31)) == 0
    assert change(date(2027, 3, 1), date(2027, 4, 1)) is None
    assert change(ON, ON, None) is None and change(ON, ON, "Unmetered") is None


def test_a_site_counts_once_in_a_file_in_rows_and_in_an_explanation(checked, shipped):
    rows = [TOO_HIGH | {"mpan": each, "site_id": "s"} for each in (A, B)] + [TOO_HIGH | {"mpan": mpan(17)}]
    expected = [Decimal("-1358.81"), 0, Decimal("-1358.81")]
    assert [row["yearly_tnuos_gbp"] for row in checked(*rows)] == expected
    assert [row["yearly_tnuos_gbp"] for row in decide_rows(shipped, rows, ON, "check").results] == expected
    explained = (explain(row["mpan"], frame(rows), on=ON, workspace=shipped) for row in rows)
    assert [each.result["yearly_tnuos_gbp"] for each in explained] == expected


def test_an_ehv_site_without_printed_residuals_is_not_priced_as_nothing(checked, shipped, ehv):
    rows = [{"mpan": id, "llfc": ehv.llfc, "mic_kva": 900, "nfd_received": "2025-01-01"} for id in ehv.ids[:2]]
    first, second = checked(*rows)
    rate = transmission_change(shipped.library(), "none", f"EHV{ehv.band}", ON, ON)
    assert (first["yearly_difference_gbp"], first["yearly_tnuos_gbp"]) == (None, -to_the_penny(365 * rate))
    assert "not priced" in first["yearly_note"] and second["yearly_tnuos_gbp"] == 0
    assert decide_rows(shipped, rows, ON, "check").results[1]["yearly_tnuos_gbp"] == 0


def test_an_ehv_band_is_estimated_from_the_bands_sheet(duos, shared, tmp_path):
    assert duos("import", shared / "published/workbooks/2026/18").status == 0
    (tmp_path / "a.csv").write_text("mpan,llfc,mic_kva,nfd_received\n1800061639481,921,3000,2026-01-01\n")
    (row,) = duos("check", tmp_path / "a.csv", "--on", "2026-12-01", "--format", "csv").rows
    assert (row["yearly_difference_gbp"], row["yearly_estimated"]) == ("-38268.67", "yearly_difference_gbp")


def test_unit_charges_are_blank_without_consumption_and_estimated_from_annual_kwh(checked, on_hv, shipped):
    row, pence = on_hv
    blank, spread = checked(row, row | {"mpan": B, "annual_kwh": 175_200})
    assert blank["yearly_units_gbp"] is None and "annual_kwh" in blank["yearly_note"]
    assert spread["yearly_estimated"] == "yearly_units_gbp" and "spread evenly" in spread["yearly_note"]
    totals = CostTotals()
    totals.add(check(frame([row, row | {"mpan": B, "annual_kwh": 175_200}]), on=ON, workspace=shipped))
    assert totals.charges["yearly_units_gbp"].words.endswith("undercharged (estimated); not priced for 1 wrong MPAN")
    assert min(pence.values()) * 1752 < spread["yearly_units_gbp"] < max(pence.values()) * 1752


def test_a_flat_year_of_half_hours_is_exact_and_equals_the_even_spread(checked, on_hv, tmp_path):
    row, _ = on_hv
    oracle.frame({A: flat(first="2025-04-01", last="2026-03-31")}).write_parquet(tmp_path / "hh.parquet")
    exact, spread = checked(row, row | {"mpan": B, "annual_kwh": 175_200}, consumption=[tmp_path / "hh.parquet"])
    assert (exact["yearly_units_gbp"], exact["yearly_estimated"]) == (spread["yearly_units_gbp"], None)
    assert "no rows for this MPAN" in spread["yearly_note"]


@pytest.mark.parametrize(
    ("days", "scale", "estimated"),
    [("2024-07-01,2025-06-30,", 1, False), ("2025-04-01,2025-06-12,", 5, True), ("", 1, True)],
)
@pytest.mark.filterwarnings("ignore::allocator.DuosWarning")
def test_totals_by_band_are_scaled_to_a_year(checked, on_hv, tmp_path, days, scale, estimated):
    row, pence = on_hv
    dates = "from,to," if days else ""
    (tmp_path / "kwh.csv").write_text(f"mpan,{dates}red_kwh,amber_kwh,green_kwh\n{A},{days}1000,2000,4000\n")
    (found,) = checked(row, consumption=[tmp_path / "kwh.csv"])
    expected = to_the_penny(scale * (10 * pence["red"] + 20 * pence["amber"] + 40 * pence["green"]))
    assert (found["yearly_units_gbp"], bool(found["yearly_estimated"])) == (expected, estimated)


def test_totals_with_no_band_are_spread(checked, on_hv, tmp_path):
    row, _ = on_hv
    (tmp_path / "kwh.csv").write_text(f"mpan,from,to,total_kwh\n{A},2025-04-01,2025-06-12,1000\n")
    measured, stated = checked(row, row | {"mpan": B, "annual_kwh": 5000}, consumption=[tmp_path / "kwh.csv"])
    assert measured["yearly_units_gbp"] == stated["yearly_units_gbp"] > 0


def test_a_correction_that_lowers_one_charge_and_raises_the_total_is_warned_of(checked, on_hv):
    row, _ = on_hv
    small, large = checked(row | {"annual_kwh": 1000}, row | {"mpan": B, "annual_kwh": 50_000_000})
    assert small["yearly_tnuos_gbp"] < 0 and "Warning" not in small["yearly_note"]
    assert large["yearly_note"].startswith("Warning: the change lowers the transmission residual but raises the total")


def test_imported_rates_and_consumption_are_used_and_replay_without_their_files(duos, on_hv, tmp_path):
    row, _ = on_hv
    rates = "Final,2026,01/03/2025,LV2,1\nFinal,2026,01/03/2025,HV2,3\nDraft,2026,01/04/2025,HV2,9\n"
    (tmp_path / "tdr.csv").write_text(NESO + rates)
    assert [duos("import", tmp_path / "tdr.csv", "--format", "csv").rows[0]["state"] for _ in "12"] == [
        "added",
        "unchanged",
    ]
    frame([row | {"mpan": each, "site_id": "s"} for each in (A, B)]).write_csv(tmp_path / "a.csv")
    (used := tmp_path / "kwh.csv").write_text(f"mpan,month,red_kwh,amber_kwh,green_kwh\n{A},2025-04,1,2,4\n")
    rows = duos("check", tmp_path / "a.csv", "--on", ON, "--consumption", used, "--format", "csv").rows
    assert [each["yearly_tnuos_gbp"] for each in rows] == ["-730.00", "0.00"] and rows[0]["yearly_units_gbp"]
    used.unlink()
    (tmp_path / "tdr.csv").write_text(NESO + "Final,2026,02/03/2025,LV2,2\n")
    assert duos("import", tmp_path / "tdr.csv").status == 0
    for id in (rows[0]["decision_id"], rows[1]["decision_id"], rows[0]["decision_id"].partition("-")[0]):
        ran = duos("audit", "replay", id, "--format", "json")
        assert ran.status == 0 and "yearly_" not in json.dumps(json.loads(ran.out)), ran.out


@pytest.mark.parametrize(
    ("rows", "why"),
    [
        ("Final,2026,01/03/2025,LV2,free\n", "Row 2 cannot be read: 'free' is not a rate"),
        ("Final,26,01/03/2025,LV2,1\n", "'26' is not a year"),
        ("Final,2026,01/03/2025,LV2,1\nFinal,2026,01/03/2025,LV2,2\n", "Row 3 gives 'LV2' a second final rate"),
        ("Final,2026\n", "Row 2 is cut short"),
    ],
)
def test_a_faulty_table_is_refused(duos, tmp_path, rows, why):
    (tmp_path / "tdr.csv").write_text(NESO + rows)
    ran = duos("import", tmp_path / "tdr.csv")
    assert ran.status == 2 and why in ran.err


def test_the_packs_rates_are_those_of_nesos_table(shared, shipped):
    years = read_final_rates("table", (shared / "published/tnuos/tnuos_tdr-tariffs.csv").read_bytes())
    assert [year.first.year for year in years] == [2023, 2024, 2025]
    for year in years:
        held = shipped.library().transmission.years[year.first].rates
        assert len(held) == 18 and held.items() <= year.rates.items()


def test_interruptible_and_standby_capacity_change_the_bill_and_the_year_alike(bill, shipped, ehv):
    row = {"mpan": ehv.ids[0], "mic_kva": 1000, "interruptible_kva": 300, "standby_kva": 50}
    assert bill([row], None).of("capacity", "quantity") == ["750"]
    year = to_the_penny((ehv.rates["fixed"].pence + 750 * ehv.rates["capacity"].pence) * Decimal("3.65"))
    assert explain(row["mpan"], frame([row]), on=ON, workspace=shipped).yearly_gbp == year
    assert bill([LV | {"interruptible_kva": 20}], None).of("capacity", "quantity") == ["120"]
    assert "more than mic_kva" in bill([row | {"interruptible_kva": 1001}], None).told("FACTS_CONFLICT")
    history = [
        LV | {"standby_kva": kva, "effective_from": day} for kva, day in ((30, "2025-01-01"), (10, "2025-06-11"))
    ]
    assert bill(history, None).of("capacity", "quantity", "days") == ["150 10", "130 20"]


def test_the_fixed_charge_passes_to_a_sites_next_mpan_when_the_first_ends(bill, ehv):
    one, two = ehv.ids[:2]
    rows = [{"mpan": one, "mic_kva": 100, "effective_to": "2025-06-10"}, {"mpan": two, "mic_kva": 100}]
    assert bill(rows, None).of("fixed", "mpan", "days") == [f"{one} 10", f"{two} 20"]


EMBEDDED = {"private_network": "difference", "private_network_role": "embedded", "gross_data": "yes"}


def test_check_prices_no_standing_charge_that_is_not_billed(checked, bill, shipped):
    (row,) = checked(TOO_HIGH | EMBEDDED)
    assert (row["yearly_difference_gbp"], row["yearly_tnuos_gbp"]) == (0, None)
    assert not bill([TOO_HIGH | EMBEDDED], None).lines
    sites = shipped.library().schedule("17", "_P", ON).sites
    site = next(s for s in sites if s.direction == "export" and len(s.ids[0]) == 13 and s.rates.get("capacity"))
    exempt = {"mpan": site.ids[0], "mec_kva": 900, "pre_2005_terms": "yes", "first_connected": "2004-01-01"}
    for facts in (exempt, exempt | {"exempt_mec_kva": 900}, exempt | {"exempt_mec_kva": 400}):
        billed = bill([facts], None, "2025-04-01", "2026-03-31").lines
        year = explain(facts["mpan"], frame([facts]), on=ON, workspace=shipped).yearly_gbp
        assert abs(year - sum(line["amount_gbp"] for line in billed)) < Decimal("0.07")
    assert year > 0
