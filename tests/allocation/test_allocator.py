"""Whole decisions on the shipped figures. Each rule on its own is covered by the examples in its file."""

from concurrent.futures import ThreadPoolExecutor
from datetime import date
from decimal import Decimal

import pytest

from tests.allocation.made_up import HV, LV, SHOP, allocator_for, codes, decide, listed_site, mpan, result


def test_a_right_registration_is_kept_with_nothing_to_say():
    stated = {"direction": "import", "domestic": "no", "substation": "no", "transitional": "no"}
    got = result(LV | stated | {"mic_kva": 120, "llfc": "P82"})
    assert (got["status"], got["llfc_status"], got["findings"], got["tnuos_band"]) == ("ok", "kept", None, "LV2")
    assert got["yearly_difference_gbp"] is None


def test_allocate_gives_the_right_llfc_without_judging_the_registered_one():
    cells = LV | {"mic_kva": 200, "llfc": "P91"}
    assert result(cells, mode="allocate")["llfc"] == "P83"
    assert "TARIFF_WRONG" in codes(cells) - codes(cells, mode="allocate")


def test_a_wrong_band_is_priced_on_its_fixed_charge_for_the_days_of_the_year():
    got = result(LV | {"band_basis_kva": 140, "llfc": "P83"})
    assert got["yearly_difference_gbp"] == round((Decimal("152.19") - Decimal("216.91")) * 365 / 100, 2)


def test_a_change_of_capacity_rate_is_not_priced_without_the_capacity():
    assert result(LV | {"band_basis_kva": 200, "llfc": "P91"})["yearly_difference_gbp"] is None
    assert result(LV | {"band_basis_kva": 200, "mic_kva": 200, "llfc": "P91"})["yearly_difference_gbp"] < 0


def test_a_band_in_review_shows_what_the_other_would_cost():
    got = result(LV | {"mic_kva": 200, "llfc": "P82"})
    assert (got["yearly_difference_gbp"], got["yearly_review_gbp"]) == (None, Decimal("236.23"))


def test_the_registered_tariff_is_given_where_nothing_else_can_be():
    for cells in ({"llfc": "P82", "connection_type": "H", "voltage": "LV"}, {"llfc": "P82", "mic_kva": "tbc"}):
        got = result(cells)
        assert (got["status"], got["tariff"], got["registered_tariff"]) == ("error", None, "LV Site Specific Band 2")


def test_a_missing_fact_is_named_and_leaves_no_band_source():
    got = result(LV)
    assert "without the agreed capacity. Give mic_kva." in got["message"]
    assert (got["billing"], got["residual"], got["band_source"]) == ("site_specific", "banded", None)


def test_a_bad_cell_is_named_with_its_row_and_value():
    assert "Row 1: mic_kva 'tbc'" in result(LV | {"mic_kva": "tbc"})["message"]


def test_braces_in_a_cell_stay_text():
    assert "'{tariff}{row.problem}'" in result(LV | {"mic_kva": "{tariff}{row.problem}"})["message"]


def test_an_embedded_networks_llfc_gives_its_group():
    assert result(LV | {"mic_kva": 120, "llfc": "A07"}, distributor=20)["gsp_group"] == "_A"
    assert result(LV | {"mic_kva": 120}, distributor=20)["gsp_group"] == "_H"


def test_an_idno_with_no_schedule_needs_no_group():
    got = result(LV | {"mic_kva": 120}, distributor=32)
    assert (got["tariff"], got["gsp_group"], got["findings"]) == (
        "LV Site Specific Band 2",
        None,
        "NO_SCHEDULE LLFC_NOT_GIVEN",
    )


def test_an_unknown_distributor_is_an_invalid_mpan():
    assert codes(LV, distributor=99) == {"MPAN_INVALID"}


@pytest.mark.parametrize(("on", "distributor"), [("2017-03-31", 17), ("2010-09-01", 18)])
def test_no_other_statement_stands_in_before_april_2017(on, distributor):
    assert codes(LV | {"mic_kva": 120}, on=on, distributor=distributor) == {"NO_RULES"}


def test_a_listed_site_needs_only_its_mpan():
    id, site = listed_site(band="2")
    got = result({"mpan": id})
    assert (got["tariff"], got["band"], got["band_source"], got["llfc"]) == (
        "Designated EHV",
        2,
        "published",
        site.llfc,
    )


def test_a_listed_site_on_another_sites_llfc_is_wrong():
    (id, site), (_, other) = listed_site(band="2"), listed_site(band="1")
    got = result({"mpan": id, "llfc": other.llfc})
    assert ("TARIFF_WRONG" in got["findings"], got["llfc"]) == (True, site.llfc)


def test_an_unlisted_site_does_not_take_the_band_of_anothers_llfc():
    _, other = listed_site(band="2")
    got = result({"measurement_class": "C", "voltage": "EHV", "mic_kva": 100, "llfc": other.llfc})
    assert (got["band"], got["band_source"], got["llfc"]) == (1, "indicative", None)
    assert "EHV_NOT_LISTED" in got["findings"]


def test_a_cva_site_is_found_by_its_msid():
    id, _ = listed_site(direction="import", digits=4)
    got = result({"msid": id})
    assert (got["mpan"], got["distributor"], got["methodology"]) == (id, "17", "EDCM")
    assert codes({"msid": "0001"}) == {"FACT_MISSING"}


def test_a_2010_ehv_site_is_known_by_its_llfc():
    got = result({"measurement_class": "C", "llfc": "700"}, on="2010-09-01")
    assert (got["tariff"], got["llfc_status"], got["status"]) == ("Designated EHV", "kept", "ok")


def test_the_ldno_tariff_follows_the_boundary_and_has_its_own_default():
    assert result(LV | {"mic_kva": 120, "boundary": "LV"})["ldno_tariff"] == "LDNO LV: LV Site Specific Band 2"
    invalid = result(SHOP | {"annual_kwh": 1, "llfc": "100", "boundary": "LV"})
    assert invalid["ldno_tariff"].startswith("LDNO HV: Domestic Aggregated")
    assert "LDNO_NOT_PUBLISHED" in codes(HV | {"mic_kva": 120, "boundary": "LV"})


def test_an_idno_is_given_its_hosts_ldno_tariff():
    allocation = decide(LV | {"mic_kva": 120, "boundary": "HV", "gsp_group": "_P"}, distributor=32)
    assert "shepd-2025" in allocation.ldno.place


def test_loss_factors_are_given_where_printed():
    assert result(LV | {"mic_kva": 120, "llfc": "A07"}, distributor=20)["loss_factors"]
    assert result(LV | {"mic_kva": 120, "llfc": "P82"})["loss_factors"] is None


def test_off_peak_terms_are_closed_only_where_the_statement_in_force_says_so():
    related = {"measurement_class": "A", "profile_class": "02", "related": "yes", "primary_mpan": mpan(17, 2)}
    assert "OFF_PEAK_CLOSED" in codes(related, mode="registration")
    assert "OFF_PEAK_CLOSED" not in codes(related) | codes(related, mode="registration", distributor=22)


@pytest.mark.parametrize(
    ("distributor", "group", "on", "name", "in_force"),
    [
        (17, "_P", "2025-06-01", "SHEPD 2025", True),
        (17, "_P", "2023-06-01", "SHEPD 2025", False),
        (18, "_N", "2025-06-01", "SHEPD 2025", False),
        (22, "_L", "2026-06-01", "SEPD embedded 2025", False),
        (20, "_H", "2025-06-01", "SEPD embedded 2025", False),
        (32, "_P", "2026-06-01", "Energy Assets 2026", True),
    ],
)
def test_the_statement_in_force_is_cited_else_the_nearest(distributor, group, on, name, in_force):
    allocation = decide(LV | {"gsp_group": group}, on=on, distributor=distributor)
    assert (allocation.statement.name, allocation.known("statement.own")) == (name, in_force)


def test_mdd_says_what_an_llfc_stands_for_where_no_schedule_is_held(imported_home):
    records = allocator_for(imported_home).library.mdd("32").llfcs(date(2026, 6, 1))
    code = next(each.code for each in records if each.tariff and each.tariff.kind == "hv" and each.tariff.band == "2")
    options = {"on": "2026-06-01", "distributor": 32, "home": imported_home}
    assert result(HV | {"llfc": code}, **options)["tariff"] == "HV Site Specific Band 2"
    assert "TARIFF_REVIEW" in codes(LV | {"mic_kva": 100, "llfc": code}, **options)


def test_an_ambiguous_llfc_names_the_question_that_settles_it(imported_home):
    cells, options = LV | {"mic_kva": 120, "gsp_group": "_A"}, {"distributor": 20, "home": imported_home}
    assert "tell them apart is the boundary with the host network. Give boundary" in result(cells, **options)["message"]
    assert [result(cells | {"boundary": at}, **options)["llfc_status"] for at in ("HV", "LV")] == ["unique", "conflict"]


def test_facts_with_no_tariff_are_a_conflict_and_nothing_is_missing():
    assert codes({"measurement_class": "G", "voltage": "HV", "direction": "export"}, mode="allocate") == {
        "FACTS_CONFLICT"
    }


def test_only_columns_are_named_as_missing():
    got = result({"profile_class": "00", "voltage": "HV"})
    assert (
        "without the measurement class, and may also need the domestic use. Give measurement_class, domestic."
        in got["message"]
    )


def test_a_cva_or_ehv_site_needs_no_measurement_class():
    cva = {"msid": "0001", "distributor": "17", "voltage": "HV", "mic_kva": 900}
    assert result(cva)["tariff"] == "HV Site Specific Band 2"
    assert result(cva, on="2010-09-01")["tariff"] == "HV HH Metered"
    assert codes({"voltage": "EHV", "mic_kva": 9000}, mode="allocate") == {"EHV_NOT_LISTED"}


def test_nothing_is_assumed_of_a_listed_site_on_its_own_llfc():
    id, site = listed_site(band="2")
    assert codes({"mpan": id, "llfc": site.llfc}) == set()


def test_an_llfc_that_the_profile_class_would_make_invalid_is_not_given_silently():
    export = {"measurement_class": "A", "direction": "export"}
    assert "PROFILE_NOT_ALLOWED" in codes(export | {"profile_class": "01"})
    assert result(export | {"profile_class": "08"})["status"] == "ok"


def test_an_mtc_and_ssc_that_mdd_rules_out_are_invalid_with_no_llfc(imported_home):
    cells = {"measurement_class": "A", "profile_class": "01", "mtc": "801"}
    assert "COMBINATION_INVALID" in codes(cells | {"ssc": "0151"}, home=imported_home)
    assert "COMBINATION_NOT_CHECKED" in codes(cells | {"ssc": "0393"}, home=imported_home)


def test_threads_get_the_answers_that_one_thread_does():
    rows = [LV | {"mic_kva": kva, "llfc": llfc} for kva in range(0, 400, 7) for llfc in ("P80", "P82", "P91", "ZZZ")]
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(result, rows)) == list(map(result, rows))
