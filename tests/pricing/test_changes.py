"""Things that change inside the period, and MPANs that share a connection."""

import pytest

from tests.pricing.sites import LV, A, B, C, flat, mpan

SUMMER = {"first": "2025-06-01", "last": "2025-07-31"}
SHARED = LV | {"connection_id": "north"}


def since(day, row=LV, **facts):
    return row | {"effective_from": day} | facts


def test_a_change_of_tariff_splits_on_its_day(bill):
    billed = bill([LV, since("2025-06-11", voltage="HV", llfc="P91")], {A: flat()})
    assert billed.of("fixed", "llfc", "days", "rate") == ["P82 10 152.19", "P91 20 765.48"]
    assert billed.of("red", "quantity") == ["420", "840"]


def test_a_change_of_supplier_splits_every_line_and_shares_the_months_breach(bill):
    rows = [LV | {"supplier": "AAAA"}, since("2025-06-11", supplier="BBBB")]
    billed = bill(rows, {A: flat(but={"2025-06-20T10:00": (70, 0, 0, 0)})})
    assert billed.of("exceeded_capacity", "supplier", "quantity", "days") == ["AAAA 20 10", "BBBB 20 20"]
    assert billed.of("green", "supplier") == ["AAAA", "BBBB"]


def test_a_higher_mic_counts_at_once_and_splits_only_the_capacity_line(bill):
    breaches = {"2025-06-05T10:00": (65, 0, 0, 0), "2025-06-20T10:00": (72, 0, 0, 0)}
    billed = bill([LV, since("2025-06-11", mic_kva=145)], {A: flat(but=breaches)})
    assert billed.of("capacity", "quantity", "days") == ["120 10", "145 20"]
    assert billed.of("exceeded_capacity", "quantity", "days") == ["10 30"]
    assert (billed.of("fixed", "days"), billed.of("red", "quantity")) == (["30"], ["1260"])


@pytest.mark.parametrize(
    ("rows", "charged"),
    [
        ([since("2025-06-11", mic_kva=100)], ["120 30", "100 31"]),
        ([since("2025-07-01", mic_kva=100)], ["120 30", "100 31"]),
        ([since("2025-07-01", mic_kva=100, capacity_requested="2025-07-01")], ["120 30", "120 31"]),
        ([since("2025-06-11", mic_kva=100, capacity_requested="2025-05-20")], ["120 10", "100 20", "100 31"]),
        ([since("2025-06-11", mic_kva=100), since("2025-06-20", mic_kva=100, phases=3)], ["120 30", "100 31"]),
        ([since("2025-06-11", mic_kva=100), since("2025-06-20")], ["120 30", "120 31"]),
        ([since("2025-06-11", mic_kva=100), since("2025-06-21", mic_kva=130)], ["120 20", "130 10", "130 31"]),
    ],
)
def test_a_lower_mic_counts_from_the_next_billing_period(bill, rows, charged):
    assert bill([LV, *rows], None, **SUMMER).of("capacity", "quantity", "days") == charged


def test_a_reduction_made_before_the_period_still_waits(bill):
    billed = bill([LV, since("2025-06-11", mic_kva=100)], {A: flat((55, 0, 0, 0))}, "2025-06-15")
    assert billed.of("capacity", "quantity") == ["120"]
    assert "exceeded_capacity" not in billed.components()


def test_a_row_that_changes_no_charge_splits_nothing(bill):
    assert bill([LV, since("2025-06-11", phases=3)], {A: flat()}).lines == bill([LV], {A: flat()}).lines


def test_a_certificate_changes_the_tariff_without_a_new_row(bill):
    billed = bill([LV | {"nfd_received": "2025-06-11"}], None)
    assert billed.of("fixed", "rate", "from", "to") == ["152.19 06-01 06-10", "50.02 06-11 06-30"]


def test_no_other_years_rates_are_used(bill):
    billed = bill([LV], None, "2026-03-20", "2026-04-10")
    assert (billed.of("fixed", "days"), billed.status) == (["12"], "incomplete")
    assert "2026/27" in billed.told("NO_SCHEDULE") and "duos import" in billed.told("NO_SCHEDULE")


def test_days_before_the_first_row_are_not_billed(bill):
    billed = bill([since("2025-06-21"), since("2025-08-01", mpan=B)], None)
    assert billed.of("fixed", "mpan", "days") == [f"{A} 10"]
    assert B in " ".join(billed.charges.warnings)


def test_a_connection_is_summed_and_its_first_mpan_carries_the_shared_charges(bill):
    # Alone, each is within the MIC, and the second has chargeable reactive power.
    billed = bill([SHARED, SHARED | {"mpan": B}], {A: flat((48, 0, 0, 0)), B: flat((15, 0, 16, 0))})
    assert billed.of("exceeded_capacity", "mpan", "quantity") == [f"{A} 10"]
    assert (billed.of("capacity", "mpan"), billed.of("fixed", "mpan")) == ([A], [A, B])
    assert "reactive" not in billed.components()


def test_2017_does_not_sum_but_has_one_capacity(bill):
    one, two = mpan(18, 1), mpan(18, 2)
    rows = [SHARED | {"mpan": each, "llfc": "500"} for each in (one, two)]
    june = {"first": "2017-06-01", "last": "2017-06-30"}
    billed = bill(rows, {one: flat((48, 0, 0, 0), **june), two: flat((15, 0, 16, 0), **june)}, **june)
    assert (billed.of("capacity", "mpan"), billed.of("reactive", "mpan")) == ([one], [two])
    assert "exceeded_capacity" not in billed.components()


def test_an_mpan_that_joins_a_connection_is_summed_from_that_day(bill):
    rows = [SHARED, LV | {"mpan": B}, since("2025-06-21", SHARED, mpan=B)]
    billed = bill(rows, {A: flat((40, 0, 0, 0)), B: flat((25, 0, 0, 0))})
    assert billed.of("capacity", "mpan", "days") == [f"{A} 30", f"{B} 20"]
    assert billed.of("exceeded_capacity", "mpan", "quantity", "days") == [f"{A} 10 30"]


def test_a_gap_or_an_undecided_mpan_leaves_the_connections_sums_incomplete(bill):
    readings = {A: flat((10, 0, 9, 0)), B: flat(but={"2025-06-02T10:00": None})}
    gap = bill([SHARED, SHARED | {"mpan": B}], readings)
    undecided = bill([SHARED, {"mpan": C, "connection_id": "north"}], readings)
    for billed in (gap, undecided):
        assert (billed.of("reactive", "status"), billed.of("red", "status", mpan=A)) == (["incomplete"], ["complete"])
    assert C in undecided.told("CONNECTION_INCOMPLETE")


def test_two_mics_for_one_connection_are_reported(bill):
    billed = bill([SHARED, SHARED | {"mpan": B, "mic_kva": 90}], None)
    assert (billed.of("capacity", "quantity", "status"), billed.codes) == (["120 estimate"], {"CAPACITY_DIFFERS"})
