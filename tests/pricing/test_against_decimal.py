"""Whole bills against the plain calculation in oracle.py, on figures copied from the statements."""

from datetime import date, timedelta
from decimal import ROUND_DOWN, Decimal, localcontext
from itertools import groupby
from random import Random

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.pricing import oracle
from tests.pricing.sites import LV, A, flat, mpan


def shepd_band(local):
    if local.weekday() >= 5:
        return "amber" if 12 <= local.hour < 20 else "green"
    return "red" if 16 <= local.hour < 19 else "amber" if 7 <= local.hour < 21 else "green"


def spd_band(local):
    hour = local.hour + local.minute / 60
    if local.weekday() >= 5:
        return "amber" if 16 <= hour < 20 else "green"
    return "red" if 16.5 <= hour < 19.5 else "amber" if 8 <= hour < 22.5 else "green"


COLUMNS = ("red", "amber", "green", "fixed", "capacity", "reactive")
# The distributor, year, facts, time bands, rates and whether MPANs are summed.
TARIFFS = [
    (17, 2025, {"voltage": "LV", "llfc": "P82"}, shepd_band, "7.901 2.684 0.599 152.19 13.51 0.414", True),
    (17, 2025, {"voltage": "HV", "llfc": "P93"}, shepd_band, "1.721 0.486 0.260 2310.88 19.33 0.094", True),
    (17, 2025, {"voltage": "HV", "llfc": "005"}, shepd_band, "-3.143 -0.826 -0.284 827.42 - 0.313", True),
    (18, 2017, {"voltage": "LV", "llfc": "500"}, spd_band, "11.672 0.935 0.093 26.34 2.41 0.309", False),
]


def expected(meters, first, last, band_of, rates, mic, summed):
    export, found = rates["capacity"] == "-", {}
    every_day = (first + timedelta(n) for n in range((last - first).days + 1))
    for month, days in groupby(every_day, lambda day: f"{day:%Y-%m}"):
        days = list(days)
        whole = ((days[0].replace(day=28) + timedelta(4)).replace(day=1) - timedelta(1)).day
        moments = oracle.half_hours(days[0], days[-1])
        for group in [list(meters)] if summed else [[each] for each in meters]:
            energy, reactive, greatest, _ = oracle.measure(
                [meters[each] for each in group], moments, band_of, export=export, zero_when_both=not summed
            )
            for each, by_band in zip(group, energy, strict=True):
                found |= {(each, month, band): oracle.pounds(kwh, rates[band]) for band, kwh in by_band.items()}
                found[each, month, "fixed"] = oracle.pounds(1, rates["fixed"], len(days))
            found[group[0], month, "reactive"] = oracle.pounds(reactive, rates["reactive"])
            if not export:
                found[group[0], month, "capacity"] = oracle.pounds(mic, rates["capacity"], len(days))
                excess = max(greatest - mic, 0)
                found[group[0], month, "exceeded_capacity"] = oracle.pounds(excess, rates["capacity"], whole)
    return {key: pounds for key, pounds in found.items() if pounds}


@settings(max_examples=60)
@given(
    seed=st.integers(0, 2**32),
    tariff=st.sampled_from(TARIFFS),
    day_of_year=st.sampled_from([0, 27, 88, 205, 208, 264, 272, 330, 356, 358]),
    days=st.integers(0, 6),
    places=st.sampled_from([0, 1, 3, 6]),
    mic=st.decimals(0, 400, places=1),
    blanks=st.booleans(),
)
def test_every_line_agrees_to_the_penny(bill, seed, tariff, day_of_year, days, places, mic, blanks):
    distributor, year, facts, band_of, rates, summed = tariff
    random, first = Random(seed), date(year, 4, 1) + timedelta(day_of_year)
    last = first + timedelta(days)
    moments = oracle.half_hours(first - timedelta(1), last + timedelta(1))
    meters = {mpan(distributor, n): oracle.made_up(random, moments, places=places, blanks=blanks) for n in (1, 2)}
    shared = {"measurement_class": "C", "mic_kva": mic, "connection_id": "one" if summed else ""}
    billed = bill([{"mpan": each} | shared | facts for each in meters], meters, first, last)
    got = {(line["mpan"], line["month"], line["component"]): line["amount_gbp"] for line in billed.lines}
    assert len(got) == len(billed.lines)
    rates = dict(zip(COLUMNS, rates.split(), strict=True))
    assert {key: pounds for key, pounds in got.items() if pounds} == expected(
        meters, first, last, band_of, rates, mic, summed
    )


def test_half_a_penny_goes_away_from_zero_in_charges_and_credits(bill):
    export = LV | {"llfc": "001", "direction": "export"}
    # 500 × 0.599p is 299.5p, and 60 × -0.575p is -34.5p.
    assert bill([LV], {A: flat((0,) * 4, but={"2025-06-02T02:00": (500, 0, 0, 0)})}).of("green", "amount_gbp") == ["3"]
    readings = flat((0,) * 4, but={"2025-06-02T02:00": (0, 60, 0, 0)})
    assert bill([export], {A: readings}).of("green", "amount_gbp") == ["-0.35"]


def test_the_callers_decimal_context_changes_nothing(bill):
    readings = {A: flat((71.123, 0, 33.3, 0))}
    usual = bill([LV], readings)
    with localcontext(prec=3, rounding=ROUND_DOWN):
        narrow = bill([LV], readings)
        total = narrow.charges.total_gbp
    assert narrow.lines == usual.lines
    assert total == sum((line["amount_gbp"] for line in usual.lines), Decimal(0))
