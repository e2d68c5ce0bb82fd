"""What a bill or an extract gives, and the verdict on it."""

import pytest

from allocator.allocation.statements import Statements
from allocator.engine.files import PackFiles
from allocator.engine.pack import Pack
from tests.allocation.made_up import LV, codes, listed_site, result


def verdict(cells, **options):
    got = result(cells, **options)
    return got["verdict"], got["checked"], got["would_check"]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"llfc": "P82", "profile_class": "00"}, ("unchecked", None, "mic_kva")),
        ({"llfc": "P82", "profile_class": "00", "mic_kva": 120}, ("right", "band", None)),
        ({"llfc": "P82", "profile_class": "00", "mic_kva": 300}, ("review", "band", None)),
        ({"llfc": "P82", "band_basis_kva": 300}, ("wrong", "band", None)),
        ({"llfc": "P82", **LV}, ("right", "kind", None)),
        ({"llfc": "P82", "nfd_received": "2024-01-01"}, ("wrong", "residual", None)),
        ({"llfc": "P82", "profile_class": "03"}, ("wrong", "kind combination", None)),
        ({**LV, "mic_kva": 120}, ("unchecked", None, "llfc")),
        ({"llfc": "P82", "mic_kva": "tbc"}, ("unchecked", None, "correction")),
        ({"llfc": "P82", "mic_kva": 120, "effective_to": "2025-05-31"}, ("unchecked", None, None)),
    ],
)
def test_the_verdict_says_what_was_tested_and_what_would_test_it(cells, expected):
    assert verdict(cells) == expected


def test_a_code_of_unknown_meaning_is_never_right():
    assert verdict({"llfc": "510", "profile_class": "01"}, distributor=15) == ("unchecked", None, "schedule")


def test_allocating_gives_no_verdict():
    assert verdict({"llfc": "P82", "mic_kva": 120}, mode="allocate") == (None, None, None)


def test_the_billing_approach_is_taken_from_the_llfc_and_said_to_be():
    got = result({"llfc": "P82", "profile_class": "00"})
    assert (got["billing"], got["tariff"], got["status"]) == ("site_specific", "LV Site Specific Band 2", "ok")
    assert "not checked: billing approach, direction" in got["message"]


@pytest.mark.parametrize(("on", "distributor", "llfc"), [("2010-06-01", 17, "500"), ("2010-06-01", 17, "910")])
def test_an_old_bill_gets_its_tariff(on, distributor, llfc):
    got = result({"llfc": llfc, "profile_class": "00"}, on=on, distributor=distributor)
    assert (got["tariff"], got["status"]) == (got["registered_tariff"], "ok")


@pytest.mark.parametrize(
    ("cells", "read"),
    [({"migrated": "yes"}, "P82"), ({"market_segment": "A"}, "P82"), ({}, "P81"), ({"llfc": ""}, "P82")],
)
def test_the_tariff_id_is_read_after_migration_or_where_the_llfc_is_blank(cells, read):
    assert result({"llfc": "P81", "duos_tariff_id": "P82"} | cells)["registered_llfc"] == read


def test_a_migrated_rows_old_class_and_profile_are_set_aside():
    stale = {"measurement_class": "A", "profile_class": "01", "market_segment": "Advanced"}
    got = result(stale | {"duos_tariff_id": "P82"})
    assert (got["tariff"], got["status"], got["checked"]) == ("LV Site Specific Band 2", "ok", None)


def test_a_doubtful_reading_is_a_review_and_its_pounds_are_not_an_errors():
    got = result({"measurement_class": "C", "voltage": "HV", "domestic": "yes", "mic_kva": 500, "llfc": "P92"})
    assert (got["verdict"], got["status"], got["yearly_difference_gbp"]) == ("review", "review", None)
    assert got["yearly_review_gbp"] < 0


def test_a_de_energised_site_on_the_wrong_band_costs_nothing():
    got = result({"llfc": "P82", "mic_kva": 300, "band_basis_kva": 300, "energised": "no"})
    assert (got["verdict"], got["yearly_difference_gbp"]) == ("wrong", 0)


@pytest.mark.parametrize(
    ("claim", "residual", "status"),
    [
        ({}, "published_none", "ok"),
        ({"nfd_received": "2025-09-01"}, "published_none", "ok"),
        ({"nfd_received": "2022-01-01", "nfd_ended": "2024-01-01", "mic_kva": 900}, "banded", "error"),
    ],
)
def test_no_band_in_annex_2_needs_no_review_until_a_certificate_ends(claim, residual, status):
    id, site = listed_site(band="0")
    got = result({"mpan": id, "llfc": site.llfc} | claim)
    assert (got["residual"], got["status"]) == (residual, status)


@pytest.mark.parametrize(
    ("cells", "tariff", "found"),
    [
        ({"llfc": "505", "substation": "no", "first_connected": "2001-01-01"}, "LVS HH Metered", "SUBSTATION_KEPT"),
        ({"llfc": "505", "substation": "no", "first_connected": "2010-05-01"}, "LV HH Metered", "TARIFF_WRONG"),
        ({"llfc": "500", "substation": "yes", "first_connected": "2001-01-01"}, "LV HH Metered", "SUBSTATION_KEPT"),
        ({"llfc": "500", "substation": "yes", "substation_requested": "2010-05-01"}, "LVS HH Metered", "TARIFF_WRONG"),
    ],
)
def test_in_2010_an_existing_customer_keeps_its_tariff_until_it_asks(cells, tariff, found):
    assert result(LV | cells, on="2010-06-01")["tariff"] == tariff
    assert codes(LV | cells, on="2010-06-01") & {"SUBSTATION_KEPT", "TARIFF_WRONG"} == {found}


@pytest.mark.parametrize(
    ("rule", "statement", "cited"),
    [
        ("billing.aggregated-class", "shepd-2010", ["SHEPD 2010, 3.1", "SHEPD 2010, 3.3", "SHEPD 2010, 3.5"]),
        ("billing.aggregated-class", "shepd-2025", ["SHEPD 2025, 2.3"]),
        ("billing.aggregated-class", "spd-2017", ["SP Distribution 2017, 2.4"]),
        ("billing.class-b", "shepd-2010", ["SHEPD 2010, 3.9"]),
        ("billing.class-d", "shepd-2010", ["SHEPD 2010, 3.9"]),
        ("methodology.common", "shepd-2010", ["SHEPD 2025, 2.22"]),
        ("domestic.class-f", "spd-2017", ["SP Distribution 2017, Glossary"]),
    ],
)
def test_a_rule_cites_the_paragraphs_of_the_statement_in_force(rule, statement, cited):
    files = PackFiles.shipped()
    statements, sources = Statements(files), Pack(files).job().rules[rule].sources
    assert [each.text for each in statements.citations(sources, statements.all[statement])] == cited
