"""Each structure of tariff, and each statement's own way."""

import shutil
from datetime import date

import polars as pl
import pytest

from allocator.api.workspace import Workspace
from allocator.engine.files import shipped_folder
from tests.pricing.sites import LV, A, B, flat, mpan

EHV_IMPORT, EHV_EXPORT = "1717121416604", "1700052708460"
WINTER = {"first": "2025-12-01", "last": "2025-12-31"}
JUNE_2010 = {"first": "2010-06-01", "last": "2010-06-30"}
JUNE_2017 = {"first": "2017-06-01", "last": "2017-06-30"}
DOMESTIC = {"mpan": A, "measurement_class": "F"}
TWO_RATE = {"mpan": mpan(18), "measurement_class": "A", "profile_class": "02", "llfc": "114"}
GENERATOR = {"mpan": EHV_EXPORT, "mec_kva": 1000, "first_connected": "2003-05-01"}
EMBEDDED = {"mpan": mpan(32), "measurement_class": "C", "voltage": "LV", "mic_kva": 120, "gsp_group": "_P"}


def totals(*rows, mpan=A):
    return pl.DataFrame([(mpan, *row) for row in rows], ["mpan", "from", "to", "band", "kwh"], orient="row")


def june(band, kwh):
    return "2025-06-01", "2025-06-30", band, kwh


def edited(tmp_path, name, old, new):
    path = shutil.copytree(shipped_folder(), tmp_path / "pack") / name
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))
    return Workspace(tmp_path, tmp_path / "pack", record=False)


def test_unmetered_supplies_have_black_in_winter_only(bill):
    lamps = {"mpan": A, "measurement_class": "D"}
    assert bill([lamps], {A: flat()}).components() == {"yellow", "green"}
    assert bill([lamps], {A: flat(**WINTER)}, **WINTER).of("black", "quantity", "rate") == ["1380 27.011"]


def test_2010_unmetered_supplies_have_red_and_amber(bill):
    billed = bill([{"mpan": A, "measurement_class": "D"}], {A: flat(**JUNE_2010)}, **JUNE_2010)
    assert billed.components() == {"red", "amber", "green"}


def test_a_related_mpan_pays_no_fixed_charge(bill):
    row = {"mpan": A, "profile_class": "02", "related": "yes", "llfc": "016"}
    assert bill([row], {A: flat()}).components() == {"red", "amber", "green"}


def test_an_ehv_site_has_its_own_rates_and_super_red_in_season(bill):
    row = {"mpan": EHV_IMPORT, "mic_kva": 1000}
    billed = bill([row], {EHV_IMPORT: flat((600, 0, 0, 0), **WINTER)}, **WINTER)
    assert {line["component"]: str(line["amount_gbp"]) for line in billed.lines} == {
        "fixed": "275.11",
        "capacity": "399.90",
        "exceeded_capacity": "79.98",
        "super_red": "1199.77",
    }
    assert bill([row], {EHV_IMPORT: flat()}).components() == {"fixed", "capacity"}


def test_two_mpans_of_one_ehv_site_pay_one_fixed_charge(bill, shipped):
    sites = shipped.library().schedule("17", "_P", date(2025, 6, 1)).sites
    one, two = next(site.ids[:2] for site in sites if len(site.ids) > 1 and len(site.ids[0]) == 13)
    billed = bill([{"mpan": each, "mic_kva": 100, "mec_kva": 100} for each in (one, two)], None)
    assert billed.of("fixed", "mpan") == [one] and one in billed.told("SITE_FIXED_ONCE")
    assert "connection_id" in billed.told("SITE_SHARED")


def test_2010_ehv_generation_pays_monthly_for_its_mec_unless_exempt(bill):
    row = {"mpan": A, "measurement_class": "C", "voltage": "EHV", "direction": "export", "mec_kva": 1000}
    assert bill([row], None, **JUNE_2010).of("capacity", "amount_gbp") == ["288"]
    assert bill([row | {"first_connected": "1999-01-01"}], None, **JUNE_2010).lines == []


def test_christmas_is_left_out_where_the_time_bands_say_so(bill, tmp_path):
    label = "Monday to Friday (Including Bank Holidays) November to February Inclusive"
    new = "Monday to Friday Nov to Feb (excluding 22nd Dec to 4th Jan inclusive)\n        super_red"
    workspace = edited(tmp_path, "schedules/shepd-2025/schedule.yaml", f"{label}\n        super_red", new)
    billed = bill([{"mpan": EHV_IMPORT, "mic_kva": 100}], {EHV_IMPORT: flat(**WINTER)}, **WINTER, workspace=workspace)
    assert billed.of("super_red", "quantity") == [str(15 * 6 * 10)]


def test_energy_in_a_gap_in_the_time_bands_is_not_priced(bill, tmp_path):
    start = "rows:\n      - when: Monday to Friday (Including Bank Holidays) All Year\n        red: 16:00 - "
    new = f"doubt: Printed so.\n    {start}18:30"
    workspace = edited(tmp_path, "schedules/shepd-2025/schedule.yaml", f"{start}19:00", new)
    billed = bill([LV], {A: flat()}, workspace=workspace)
    assert billed.status == "incomplete" and "210 kWh" in billed.told("TIME_BANDS_FAULTY")


def test_2010_ehv_charges_are_monthly(bill):
    row = {"mpan": A, "measurement_class": "C", "voltage": "EHV", "llfc": "700", "mic_kva": 1000}
    billed = bill([row], {A: flat((550, 0, 0, 0), **JUNE_2010)}, **JUNE_2010)
    assert (billed.of("fixed", "amount_gbp"), billed.of("capacity", "amount_gbp")) == (["29.89"], ["980"])
    assert billed.of("exceeded_capacity", "amount_gbp", "rate_per", "status") == ["98 month estimate"]
    assert billed.of("unit_2", "quantity") == [str(14 * 30 * 550)]
    assert bill([row], None, "2010-06-01", "2010-06-15").of("capacity", "amount_gbp") == ["490"]


def test_an_exempt_generator_pays_only_for_added_capacity(bill):
    readings = {EHV_EXPORT: flat((0, 100, 0, 0))}
    exempt = bill([GENERATOR], readings)
    assert (exempt.lines, exempt.status) == ([], "complete") and "2.68" in exempt.told("CHARGES_LIMITED")
    grown = bill([GENERATOR | {"exempt_mec_kva": 600}], readings)
    assert (grown.of("capacity", "quantity"), grown.components()) == (["400"], {"capacity"})
    assert bill([GENERATOR | {"generation_opt_in": "2025-06-21"}], readings).of("fixed", "days") == ["10"]


def test_an_exemption_that_cannot_be_decided_is_not_billed(bill):
    billed = bill([{"mpan": EHV_EXPORT, "mec_kva": 1000, "pre_2005_terms": "yes"}], None)
    assert billed.lines == [] and "first_connected" in billed.told("FACT_MISSING")


def test_an_mpan_inside_a_private_network_is_not_charged_under_gross_settlement(bill):
    inside = {"private_network": "difference", "private_network_role": "embedded", "gross_data": "yes"}
    billed = bill([LV | inside], {B: flat()})
    assert (billed.lines, billed.status) == ([], "complete")


def test_an_unreadable_row_is_not_priced(bill, shipped):
    sites = shipped.library().schedule("18", "_N", date(2017, 6, 1)).sites
    site = next(site for site in sites if site.unreadable and len(site.ids[0]) == 13)
    billed = bill([{"mpan": site.ids[0], "mic_kva": 100}], None, **JUNE_2017)
    assert (billed.lines, billed.codes) == ([], {"RATES_UNREADABLE"})


def test_an_undecided_mpan_is_listed_and_the_rest_are_billed(bill):
    billed = bill([{"mpan": B, "measurement_class": "C", "voltage": "LV"}, {"mpan": "12"}, LV], None)
    assert {line["mpan"] for line in billed.lines} == {A}
    assert [(each["mpan"], each["code"]) for each in billed.problems] == [(B, "FACT_MISSING"), ("12", "MPAN_INVALID")]


def test_a_blank_mic_is_not_zero(bill):
    billed = bill([LV | {"mic_kva": ""}], {A: flat()})
    assert billed.of("capacity", "amount_gbp") == billed.of("exceeded_capacity", "amount_gbp") == ["None"]
    assert billed.status == "incomplete"


def test_as_registered_bills_the_llfcs_tariff(bill):
    row = LV | {"llfc": "P91"}
    assert bill([row], None).of("fixed", "llfc", "rate") == ["P82 152.19"]
    assert bill([row], None, as_registered=True).of("fixed", "llfc", "rate") == ["P91 765.48"]
    assert bill([row | {"llfc": ""}], None, as_registered=True).codes == {"NO_LLFC"}
    assert bill([row | {"llfc": "ZZZ"}], None, as_registered=True).codes == {"LLFC_UNKNOWN"}


def test_the_hosts_rates_are_used_only_when_asked_for(bill):
    assert "--host-rates" in bill([EMBEDDED], None).told("NO_SCHEDULE")
    billed = bill([EMBEDDED], None, host_rates=True)
    assert (billed.of("fixed", "rate", "status"), billed.status) == (["152.19 estimate"], "estimate")


def test_ldno_charges_go_by_the_boundary(bill):
    billed = bill([EMBEDDED | {"boundary": "HV"}], None, ldno=True)
    assert billed.of("fixed", "tariff", "rate") == ["LDNO HV: LV Site Specific Band 2 69.73"]
    assert "boundary" in bill([EMBEDDED], None, ldno=True).told("FACT_MISSING")


@pytest.fixture
def energy_assets(bill, tmp_path):
    """Its statement prints no figures, so these bills are on SHEPD's, moved on a year."""
    workspace = edited(tmp_path, "schedules/shepd-2025/schedule.yaml", "from: 2025-04-01", "from: 2026-04-01")
    return lambda rows, readings: bill(rows, readings, "2026-06-01", "2026-06-10", host_rates=True, workspace=workspace)


def test_energy_assets_variations(energy_assets):
    rows = [EMBEDDED | {"mpan": mpan(32, n), "connection_id": "one", "supplier": s} for n, s in enumerate("XXY")]
    readings = {row["mpan"]: flat((25, 0, None, None), "2026-06-01", "2026-06-10") for row in rows}
    billed = energy_assets(rows, readings)
    assert billed.of("fixed", "mpan") == [rows[0]["mpan"], rows[2]["mpan"]]
    assert billed.of("reactive", "quantity") == [str(75 * 480 * (48 - 33) // 100)]
    assert billed.of("exceeded_capacity", "days") == ["10"]


def test_net_settlement_pays_units_only(energy_assets):
    inside = EMBEDDED | {"private_network": "difference", "private_network_role": "embedded", "gross_data": "no"}
    billed = energy_assets([inside], {inside["mpan"]: flat((90, 0, 90, 0), "2026-06-01", "2026-06-10")})
    assert billed.components() == {"red", "amber", "green"}


def test_a_statements_option_is_data(bill, tmp_path):
    workspace = edited(tmp_path, "statements/shepd-2025.yaml", "power_factor: 0.95", "power_factor: 0.8")
    billed = bill([LV], {A: flat((1, 0, None, None))}, workspace=workspace)
    assert billed.of("reactive", "quantity") == ["604.8"]


def test_totals_by_band(bill):
    billed = bill([DOMESTIC], totals(june("red", 30), june("amber", 100), june("green", 170)))
    assert (billed.of("red", "amount_gbp"), billed.status) == (["3.47"], "complete")


@pytest.mark.parametrize(
    ("red", "code", "quantity"),
    [
        ([], "READING_GAP", "None"),
        ([("2025-06-01", "2025-06-20", "red", 30)], "READING_GAP", "30"),
        ([june("red", 30)] * 2, "READING_REPEATED", "30"),
        ([june("red", 30), june("red", 31)], "READING_CONFLICT", "None"),
        ([june("red", -30)], "READING_NEGATIVE", "None"),
        ([june("red", 4294967)], "READING_ABSURD", "None"),
    ],
)
def test_faulty_totals_mark_the_bill(bill, red, code, quantity):
    billed = bill([DOMESTIC], totals(*red, june("amber", 100), june("green", 170)))
    assert (billed.of("red", "quantity"), billed.codes, billed.status) == ([quantity], {code}, "incomplete")


def test_one_total_is_not_split_into_bands(bill):
    billed = bill([DOMESTIC], totals(june("total", 300)))
    assert billed.of("green", "amount_gbp") == ["None"] and "BAND_NOT_PRICED" in billed.codes


def test_registers_are_shared_between_months_by_day_and_marked(bill):
    given = [("2017-06-01", "2017-07-31", band, kwh) for band, kwh in (("unit_1", 610), ("unit_2", 100))]
    billed = bill([TWO_RATE], totals(*given, mpan=TWO_RATE["mpan"]), "2017-06-01", "2017-07-31")
    assert billed.of("unit_1", "quantity", "rate", "status") == ["300 3.072 estimate", "310 3.072 estimate"]
    assert billed.of("unit_2", "quantity") == ["49.180327", "50.819673"]


def test_half_hours_cannot_stand_for_registers_but_can_for_one_rate(bill):
    readings = {TWO_RATE["mpan"]: flat(**JUNE_2017)}
    assert bill([TWO_RATE], readings, **JUNE_2017).codes == {"REGISTERS_NEEDED"}
    one_rate = TWO_RATE | {"profile_class": "01", "llfc": "100"}
    assert bill([one_rate], readings, **JUNE_2017).of("unit_1", "quantity") == ["14400"]


def test_totals_cannot_show_a_breach(bill):
    billed = bill([LV], totals(june("red", 30), june("amber", 100), june("green", 170)))
    assert (billed.of("red", "status"), billed.of("reactive", "amount_gbp")) == (["complete"], ["None"])
    assert billed.codes == {"HALF_HOURS_NEEDED"}
