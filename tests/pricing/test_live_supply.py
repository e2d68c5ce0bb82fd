"""Nothing is charged after the last day of supply, or while a site is de-energised."""

from datetime import date
from decimal import Decimal

import polars as pl
import pytest

from allocator.api.case_starts import start_case
from allocator.api.dispute import investigate
from allocator.api.timeline import timeline
from tests.pricing.sites import LV, A, B, flat

ENDED = LV | {"effective_to": "2025-06-10"}
OFF_FOR_TEN_DAYS = [
    LV | {"effective_from": day, "energised": status}
    for day, status in (("2025-01-01", "E"), ("2025-06-11", "D"), ("2025-06-21", "E"))
]


def test_the_last_day_of_supply_is_the_last_charged(bill):
    billed = bill([ENDED], None)
    assert billed.of("fixed", "from", "to", "days") == ["06-01 06-10 10"]
    assert (billed.status, billed.codes) == ("complete", {"SUPPLY_ENDED"})


def test_the_year_9999_is_no_end(bill):
    assert bill([LV | {"effective_to": "9999-12-31", "site_id": "S"}], None).of("fixed", "days") == ["30"]


def test_de_energised_days_are_left_out(bill):
    billed = bill(OFF_FOR_TEN_DAYS, None)
    assert billed.of("capacity", "from", "to") == ["06-01 06-10", "06-21 06-30"]
    assert (billed.status, billed.codes) == ("complete", {"DE_ENERGISED"})


def test_a_de_energised_site_needs_no_schedule_and_exits_0(duos, tmp_path):
    pl.DataFrame([LV | {"energised": "D"}]).write_csv(tmp_path / "a.csv")
    ran = duos("charges", tmp_path / "a.csv", "--from", "2023-06-01", "--to", "2023-06-30", "--standing-only")
    assert ran.status == 0
    assert "Not charged" in ran.err
    assert "£0.00" in ran.err


@pytest.mark.parametrize(
    ("year", "migrated", "kwh", "status"),
    [
        (2026, "yes", 1, "complete"),
        (2027, "yes", 1, "incomplete"),
        (2027, "no", 1, "complete"),
        (2027, "yes", 0, "complete"),
    ],
)
def test_energy_at_a_de_energised_site_may_be_charged_from_april_2027(bill, year, migrated, kwh, status):
    day = f"{year}-04-01"
    billed = bill([LV | {"energised": "D", "migrated": migrated}], {A: flat((kwh, 0, 0, 0), day, day)}, day, day)
    assert (billed.status, billed.lines, "ENERGY_NOT_CHARGED" in billed.codes) == (status, [], bool(kwh))


@pytest.mark.parametrize("last", ["2025-06-05", "2025-06-10", "2025-06-30"])
def test_a_breach_of_capacity_is_not_charged_past_the_end(bill, last):
    billed = bill([ENDED], {A: flat((100, 0, 0, 0), last="2025-06-10")}, last=last)
    assert billed.of("exceeded_capacity", "from", "to") == ["06-01 06-10"]


def test_a_total_with_no_dates_is_all_for_the_days_of_supply(bill):
    totals = pl.DataFrame({"mpan": [A], "red_kwh": [30], "amber_kwh": [60], "green_kwh": [90]})
    assert bill([ENDED], totals).of("green", "quantity") == ["90"]


@pytest.mark.parametrize(("last", "cause"), [("2025-06-30", "not_due"), ("2025-06-15", "incomplete")])
def test_an_invoice_for_a_de_energised_month_is_not_due(bill, last, cause):
    invoice = pl.DataFrame({"mpan": [A], "month": ["2025-06"], "component": ["fixed"], "amount_gbp": ["18.00"]})
    [found] = bill([LV | {"energised": "D"}], None, last=last, invoice=invoice).charges.differences.to_dicts()
    assert found["cause"] == cause
    assert "de-energised" in found["detail"]


def test_the_next_mpan_of_a_connection_takes_over_its_capacity(bill):
    billed = bill([ENDED | {"connection_id": "X"}, LV | {"mpan": B, "connection_id": "X"}], None)
    assert billed.of("capacity", "mpan", "days") == [f"{A} 10", f"{B} 20"]


def test_a_timeline_stops_with_the_supply_and_so_does_its_share_of_the_site(shipped):
    rows = pl.DataFrame([ENDED | {"site_id": "S"}, LV | {"mpan": B, "site_id": "S", "effective_to": None}])
    found = timeline(rows, "2025-06-01", "2025-06-30", workspace=shipped)
    days = [(A, date(2025, 6, 10), 4), (B, date(2025, 6, 10), 4), (B, date(2025, 6, 30), 2)]
    assert found.periods.select("mpan", "to", "indicative_band").rows() == days
    assert found.warnings == [f"No periods after the last day of supply: {A} (2025-06-10)."]


def test_a_timeline_names_energisation(shipped):
    found = timeline(pl.DataFrame(OFF_FOR_TEN_DAYS), "2025-06-01", "2025-06-30", workspace=shipped)
    assert found.periods["cause"].to_list() == [None, "the site was de-energised", "the site was energised"]


def test_a_customer_who_has_left_is_refunded_for_the_days_of_supply(shipped):
    row = LV | {"llfc": "P84", "band_basis_kva": 120, "effective_from": "2025-06-01"}
    case = {
        "mpan": A,
        "requester": "customer",
        "ground": "band",
        "explanation": "Band 2",
        "incorrect_since": "2025-06-01",
    }
    case |= {"backdating_justification": "It was always 120 kVA."}
    left = pl.DataFrame([row | {"effective_to": "2025-06-10"}])
    late = investigate(case, portfolio=left, on="2025-09-01", workspace=shipped)
    at_once = investigate(case, portfolio=pl.DataFrame([row]), on="2025-06-11", workspace=shipped)
    refund = at_once.periods["difference_gbp"][0]
    assert refund < 0
    assert late.periods.select("status", "difference_gbp").rows() == [("complete", refund), ("complete", Decimal(0))]
    assert start_case(left, A, on="2025-09-01", workspace=shipped).fields["ground"] == "band"
