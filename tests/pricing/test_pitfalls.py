"""The mistakes that people who bill half hours have been bitten by."""

from datetime import timedelta

import polars as pl
import pytest

from allocator.core.errors import InputError
from tests.pricing import oracle
from tests.pricing.sites import HV_EXPORT, LV, A, flat

IDLE = (0, 0, 0, 0)


def test_time_bands_are_uk_clock_time(bill):
    # Red is 16:00 to 19:00, which in June is 15:00 to 18:00 UTC.
    billed = bill([LV], {A: flat(IDLE, but={"2025-06-02T15:00": (7, 0, 0, 0), "2025-06-02T18:00": (5, 0, 0, 0)})})
    assert (billed.of("red", "quantity"), billed.of("amber", "quantity")) == (["7"], ["5"])


@pytest.mark.parametrize(("day", "green"), [("2025-10-26", 34), ("2026-03-29", 30), ("2025-06-01", 32)])
def test_a_clock_change_day_has_its_own_number_of_half_hours_and_is_one_day(bill, day, green):
    billed = bill([LV], {A: flat((1, 0, 0, 0), day, day)}, day, day)
    assert (billed.of("green", "quantity"), billed.of("amber", "quantity")) == ([str(green)], ["16"])
    assert (billed.of("fixed", "days"), billed.status) == (["1"], "complete")


def test_48_readings_do_not_fill_the_long_day(bill):
    day = "2025-10-26"
    billed = bill([LV], {A: dict(list(flat((1, 0, 0, 0), day, day).items())[:48])}, day, day)
    assert "2 half hours from 2025-10-26 23:00 GMT" in billed.told("READING_GAP")


def test_stamps_that_mark_the_end_are_moved_back_and_never_guessed(bill):
    readings = oracle.frame({A: flat(IDLE, but={"2025-06-02T14:30": (7, 0, 0, 0)})})
    ends = readings.with_columns(timestamp=pl.col("start_utc") + timedelta(minutes=30)).drop("start_utc")
    billed = bill([LV], ends, stamp="end")
    assert (billed.of("red", "quantity"), billed.of("amber", "quantity"), billed.status) == (["0"], ["7"], "complete")
    with pytest.raises(InputError, match="--stamp"):
        bill([LV], ends)


def test_an_export_mpan_is_not_billed_on_import_channels(bill):
    billed = bill([HV_EXPORT], {A: flat((200, 0, 90, 0))})
    assert billed.of("red", "amount_gbp") == ["0"]
    assert "reactive" not in billed.components()
    assert "all the energy is in import_kwh" in billed.told("CHANNEL_UNUSED")


def test_an_export_mpan_with_only_an_import_column_is_incomplete(bill):
    billed = bill([HV_EXPORT], oracle.frame({A: flat()}).select("mpan", "start_utc", "import_kwh"))
    assert (billed.status, billed.of("red", "amount_gbp")) == ("incomplete", ["None"])
    assert "No export_kwh reading" in billed.told("READING_GAP")


def test_reactive_power_with_no_active_flow_is_neither_charged_nor_a_breach(bill):
    billed = bill([LV], {A: flat(but={"2025-06-10T12:00": (0, 4, 500, 500)})})
    assert not billed.components() & {"reactive", "exceeded_capacity"}


def test_a_breach_is_the_months_greatest_and_is_charged_for_that_whole_month(bill):
    breaches = {"2025-06-30T22:30": (70, 0, 0, 0), "2025-06-03T10:00": (65, 0, 0, 0)}
    billed = bill([LV], {A: flat(last="2025-07-31", but=breaches)}, last="2025-07-31")
    assert billed.of("exceeded_capacity", "month", "quantity", "days", "amount_gbp") == ["2025-06 20 30 81.06"]
    assert "2025-06-30 23:30 BST" in billed.of("exceeded_capacity", "detail")[0]


def test_a_breach_just_after_midnight_in_summer_belongs_to_the_new_month(bill):
    billed = bill([LV], {A: flat(last="2025-07-31", but={"2025-06-30T23:00": (70, 0, 0, 0)})}, last="2025-07-31")
    assert billed.of("exceeded_capacity", "month", "days") == ["2025-07 31"]


def test_part_of_a_month_still_pays_for_the_whole_months_breach(bill):
    billed = bill([LV], {A: flat(but={"2025-06-12T10:00": (70, 0, 0, 0)})}, "2025-06-10", "2025-06-19")
    assert (billed.of("exceeded_capacity", "days"), billed.of("capacity", "days")) == (["30"], ["10"])
    assert "WHOLE_MONTH_CHARGED" in billed.codes


def test_taking_exactly_the_mic_is_no_breach(bill):
    assert "exceeded_capacity" not in bill([LV], {A: flat((48, 0, 36, 0))}).components()


@pytest.mark.parametrize(
    ("reading", "code"),
    [
        ((4294967.295, 0, 0, 0), "READING_ABSURD"),
        ((99999.9, 0, 0, 0), "READING_ABSURD"),
        ((-10, 0, 0, 0), "READING_NEGATIVE"),
        ((None, 0, 0, 0), "READING_GAP"),
        (None, "READING_GAP"),
    ],
)
def test_a_bad_or_missing_reading_is_reported_with_its_time_and_is_not_energy(bill, reading, code):
    billed = bill([LV], {A: flat(but={"2025-06-02T15:00": reading})})
    assert billed.of("red", "quantity", "status") == ["1250 incomplete"]
    assert "exceeded_capacity" not in billed.components()
    assert billed.status == "incomplete"
    assert A in billed.told(code) and "2025-06-02 16:00 BST (15:00 UTC)" in billed.told(code)


def test_an_error_value_on_a_reactive_channel_is_no_breach(bill):
    billed = bill([LV], {A: flat(but={"2025-06-02T15:00": (10, 0, 4294967.295, 0)})})
    assert (billed.status, billed.of("reactive", "quantity")) == ("incomplete", ["0"])


def test_a_duplicate_is_billed_once_and_marks_the_bill(bill):
    readings = oracle.frame({A: flat()})
    billed = bill([LV], pl.concat([readings, readings]))
    assert (billed.of("red", "quantity"), billed.status, billed.codes) == (["1260"], "incomplete", {"READING_REPEATED"})


def test_an_mpan_with_no_readings_has_blank_amounts_and_not_zeros(bill):
    billed = bill([LV], {"1700000001987": flat()})
    assert {line["component"] for line in billed.lines if line["amount_gbp"] is not None} == {"fixed", "capacity"}
    assert billed.of("red", "status") == billed.of("exceeded_capacity", "status") == ["incomplete"]
    assert billed.codes == {"READING_GAP", "OTHER_MPANS"}


def test_quarter_hours_are_not_taken_for_half_hours(bill):
    readings = oracle.frame({A: flat()})
    billed = bill([LV], pl.concat([readings, readings.with_columns(pl.col("start_utc") + timedelta(minutes=15))]))
    assert (billed.of("red", "status"), billed.codes) == (["incomplete"], {"READING_OFF_HALF_HOUR"})


def test_missing_reactive_data_is_estimated_and_marked(bill):
    billed = bill([LV], {A: flat((100, 0, None, None))})
    # 2 × sqrt(100² + 33²) is 210.608642 kVA.
    assert billed.of("exceeded_capacity", "quantity", "status") == ["90.608642 estimate"]
    assert (billed.of("reactive", "status"), billed.of("red", "status")) == (["estimate"], ["complete"])
    assert billed.status == "estimate" and "0.95" in billed.told("REACTIVE_ESTIMATED")
