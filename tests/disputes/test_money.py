from collections import defaultdict
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal

import polars as pl
import pytest
from python_calamine import CalamineWorkbook

from allocator import Workspace
from tests.disputes.made_up import LONDON, M, flat, half_hours, result, shipped
from tests.portfolio.samples import mpan

JUNE = {"requested": "2025-07-01", "incorrect_since": "2025-06-01"}
COMPONENTS = ("red", "amber", "green", "fixed", "capacity", "exceeded", "reactive")
SOUTH_WEST, SWITCH = mpan(7, 22), date(2024, 8, 19)


def printed_rates(shared, year, tariff):
    (path,) = (shared / f"published/workbooks/{year}/22").iterdir()
    rows = CalamineWorkbook.from_path(path).get_sheet_by_name("Annex 1 LV, HV and UMS charges").to_python()
    (row,) = (row for row in rows if row[0] == tariff)
    return dict(zip(COMPONENTS, (Decimal(repr(cell)) for cell in row[3:10]), strict=True))


def south_west_band(local):
    hour = local.hour + local.minute / 60
    if local.weekday() >= 5:
        return "amber" if 16.5 <= hour < 19.5 else "green"
    return "red" if 17 <= hour < 19 else "amber" if 7.5 <= hour < 21.5 else "green"


def reading(moment):
    """kWh and kVArh. One half hour takes 150 kVA, against a MIC of 120."""
    if moment.isoformat().startswith("2023-12-05T09:00"):
        return 60, 45
    return 8 + (moment.hour * 7 + moment.day) % 23, 3 + moment.day % 8


def by_hand(shared, tariff, first, last):
    """Pounds for each charging year and supplier, from the workbook's cells and nothing of ours."""
    months, days, peaks = defaultdict(lambda: defaultdict(Decimal)), defaultdict(set), defaultdict(Decimal)
    for moment in half_hours(first, last):
        local, (kwh, kvarh) = moment.astimezone(LONDON), reading(moment)
        key = local.year - (local.month < 4), "ALFA" if local.date() < SWITCH else "BRVO", local.month
        months[key][south_west_band(local)] += kwh
        months[key]["reactive"] += max(kvarh - Decimal("0.33") * kwh, 0)
        peaks[key] = max(peaks[key], 2 * Decimal(kwh**2 + kvarh**2).sqrt() - 120)
        days[key].add(local.day)
    rates = {year: printed_rates(shared, year, tariff) for year in {key[0] for key in months}}
    pounds = defaultdict(Decimal)
    for key, quantities in months.items():
        count = len(days[key])
        for name, quantity in {
            **quantities,
            "fixed": count,
            "capacity": 120 * count,
            "exceeded": peaks[key] * count,
        }.items():
            pounds[key[:2]] += (quantity * rates[key[0]][name]).quantize(Decimal(1), ROUND_HALF_UP) / 100
    return pounds


def south_west(workspace, first, last, **changes):
    moments = half_hours(first, last)
    kwh, kvarh = zip(*map(reading, moments), strict=True)
    consumption = pl.DataFrame({"start_utc": moments, "import_kwh": kwh, "import_kvarh": kvarh})
    rows = [{"llfc": "510"}, {"llfc": "510", "effective_from": SWITCH, "supplier": "BRVO"}]
    case = {"mpan": SOUTH_WEST, "requested": last + timedelta(1), "incorrect_since": first} | changes
    return rows, consumption.with_columns(mpan=pl.lit(SOUTH_WEST), export_kvarh=0), workspace, case


def test_four_charging_years_and_two_suppliers_agree_with_a_calculation_by_hand(shared, imported_home):
    first, last = date(2022, 9, 12), date(2026, 2, 9)
    *arguments, case = south_west(Workspace(imported_home, record=False), first, last)
    found = result(*arguments, **case)
    was, now = (by_hand(shared, name, first, last) for name in ("HV Site Specific Band 1", "LV Site Specific Band 2"))
    assert list(was) == [(2022, "ALFA"), (2023, "ALFA"), (2024, "ALFA"), (2024, "BRVO"), (2025, "BRVO")]
    names = ("supplier", "registered_gbp", "correct_gbp", "difference_gbp", "status")
    assert [[period[name] for name in names] for period in found["periods"]] == [
        [key[1], float(was[key]), float(now[key]), float(now[key] - was[key]), "complete"] for key in was
    ]
    assert found["total_gbp"] == float(sum(now.values()) - sum(was.values()))
    assert found["refund_gbp"] < 0 < found["charge_gbp"]
    assert {each["supplier"]: each["total_gbp"] for each in found["suppliers"]} == {
        name: float(sum(now[key] - was[key] for key in was if key[1] == name)) for name in ("ALFA", "BRVO")
    }
    assert "exceeded_capacity" in [part["component"] for part in found["periods"][1]["components"]]


def test_what_the_limit_cut_off_and_each_month_of_delay_are_priced():
    found = result(requested="2030-06-01", ground="band", correction={"llfc": "P90"})
    daily = result(requested="2025-04-02", ground="band", correction={"llfc": "P90"})["total_gbp"]
    cut = found["out_of_time"]
    assert (cut["from"], cut["to"], found["backdate_from"]) == ("2025-04-01", "2025-05-31", "2025-06-01")
    assert cut["total_gbp"] == pytest.approx(61 * daily, abs=0.62)
    june, july = found["delay"][:2]
    assert (june["from"], june["to"], july["to"]) == ("2025-06-01", "2025-06-30", "2025-07-31")
    assert june["difference_gbp"] == result(ground="band", correction={"llfc": "P90"}, **JUNE)["total_gbp"] < 0
    assert [each["difference_gbp"] is None for each in found["delay"]] == [False] * 10 + [True] * 2


def test_a_claim_starts_to_lose_days_only_when_the_limit_reaches_it():
    found = result(requested="2030-01-15", incorrect_since="2025-04-01")
    assert found["in_time_until"] == "2030-04-01"
    assert [found["delay"][0][name] for name in ("months", "from", "to")] == [3, "2025-04-01", "2025-04-14"]


def test_each_unpriced_period_says_what_it_needs_and_the_total_is_partial():
    found = result([{"effective_from": "2021-01-01"}], incorrect_since="2016-03-01")
    reasons = [period["reason"] for period in found["periods"] if period["difference_gbp"] is None]
    wanted = ["no row", "2020/21", "2021/22", "2022/23", "2023/24", "2024/25"]
    assert all(words in reason for words, reason in zip(wanted, reasons, strict=True))
    assert (found["total_status"], found["total_gbp"]) == ("partial", found["periods"][-1]["difference_gbp"])
    edges = [(date.fromisoformat(each["from"]), date.fromisoformat(each["to"])) for each in found["periods"]]
    assert [last + timedelta(1) for _, last in edges] == [first for first, _ in edges[1:]] + [date(2025, 11, 14)]


def test_without_consumption_only_fixed_and_capacity_charges_are_priced():
    (period,) = result(**JUNE)["periods"]
    assert [part["component"] for part in period["components"]] == ["fixed", "capacity"]
    assert (period["status"], period["components"][1]["correct_working"]) == ("partial", "120 kVA × 30 days × 13.51p")
    assert "no consumption" in period["reason"]


def test_between_bands_the_consumption_makes_no_difference():
    band = {"ground": "band", "correction": {"band_basis_kva": 900}, **JUNE}
    alone, whole = result(**band), result(consumption=flat(date(2025, 6, 1), date(2025, 6, 30)), **band)
    assert alone["total_status"] == whole["total_status"] == "complete"
    assert alone["total_gbp"] == whole["total_gbp"] > 0
    assert "Fixed and capacity charges only" in alone["periods"][0]["reason"]


def test_readings_for_part_of_a_period_are_used_and_the_gap_is_named():
    whole, half = (result(consumption=flat(date(2025, 6, 1), date(2025, 6, last)), **JUNE) for last in (30, 15))
    assert (whole["total_status"], half["total_status"]) == ("complete", "partial")
    assert result(**JUNE)["total_gbp"] < half["total_gbp"] < whole["total_gbp"]
    assert "2025-06-16" in half["periods"][0]["reason"]


def test_energy_that_only_one_tariff_can_price_is_left_out_of_both():
    totals = pl.DataFrame({"mpan": [M] * 3, "band": ["red", "amber", "green"], "kwh": [100.0] * 3})
    rows = [{"measurement_class": "D", "voltage": "LV", "llfc": "P82"}]
    found = result(rows, totals, ground="metering_data", correction={}, **JUNE)
    assert {part["component"] for part in found["periods"][0]["components"]} == {"fixed", "capacity"}
    assert found["total_status"] == "partial"


def test_a_total_with_no_dates_is_counted_once():
    totals = pl.DataFrame({"mpan": [M] * 3, "band": ["red", "amber", "green"], "kwh": [1000.0] * 3})
    found = result(consumption=totals, requested="2030-06-01")
    assert {part["component"] for part in found["out_of_time"]["periods"][0]["components"]} == {"fixed", "capacity"}
    assert any("2025-06-01 to 2030-05-31" in warning for warning in found["warnings"])


def test_a_capacity_that_only_one_tariff_needs_leaves_the_period_unpriced():
    rows = [{"voltage": "LV", "llfc": "P82", "mic_kva": "", "measurement_class": "G", "annual_kwh": 9000}]
    (period,) = result(rows, ground="metering_data", correction={}, **JUNE)["periods"]
    assert period["difference_gbp"] is None
    assert "mic_kva" in period["reason"]


def test_a_site_is_banded_on_all_its_mpans_and_a_shared_connection_is_named():
    site = {"site_id": "S", "connection_id": "C1"}
    rows = [site, site | {"mpan": mpan(8), "connection_id": "C2"}, site | {"mpan": mpan(9)}]
    found = result(rows, **JUNE)
    assert found["periods"][0]["correct_tariff"] == "LV Site Specific Band 4"
    assert any(f"shares its connection with {mpan(9)}," in warning for warning in found["warnings"])


def test_a_correction_that_changes_nothing_is_pointed_out():
    found = result(correction={})
    assert found["total_gbp"] == 0
    assert any("registered tariff is right" in warning for warning in found["warnings"])


@pytest.mark.parametrize("correction", [{"nfd_received": "2025-04-01"}, {"band_basis_kva": 60_000}])
def test_an_ehv_site_is_not_priced_on_the_rates_that_are_in_dispute(correction):
    sites = shipped().library().schedule("17", "_P", date(2025, 6, 1)).sites
    site = next(each for each in sites if each.band == "2" and each.direction == "import" and each.llfc)
    rows = [{"voltage": "EHV", "llfc": site.llfc, "mic_kva": 6000}]
    found = result(rows, mpan=site.ids[0], ground="band", correction=correction)
    assert (found["total_status"], "Ask the distributor" in found["periods"][0]["reason"]) == ("unpriced", True)
    assert not any("is right" in warning for warning in found["warnings"])


def test_an_llfc_that_was_put_right_is_compared_on_a_day_when_it_was_wrong():
    found = result([{}, {"effective_from": "2025-09-01", "llfc": "P82", "voltage": "LV"}])
    assert [period["difference_gbp"] == 0 for period in found["periods"]] == [False, True]
    assert found["allocations"]["registered_llfc"] == "P91"
