"""One cell, as people and programs write it, in every kind of input."""

from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal

import polars as pl
import pytest

from allocator.core.errors import InputError
from allocator.portfolio.portfolio import open_portfolio
from allocator.portfolio.rows import read_row
from tests.portfolio.samples import KINDS, ON, TABLES, VOCABULARY, A, B, facts, read, read_one, saved

DAY = date(2025, 4, 3)
READABLE = [
    ("mpan", A, [A, int(A), float(A), f" {A}\xa0", "17 0000 0001 018", "17-0000-0001-018", f"'{A}", f'="{A}"']),
    ("mpan", A, [f"{A}.00", "1,700,000,001,018", "1.700000001018E+12", f"\u202d{A}\u202c", f"S 01 801 100 {A}"]),
    ("primary_mpan", B, [B, int(B), f"02811100{B}"]),
    ("llfc", "001", ["001", "1", 1, 1.0, "01", "1.0", "'001"]),
    ("llfc", "N16", ["N16", "n16", " N16 "]),
    ("llfc", "1E1", ["1E1", "1e1"]),
    ("profile_class", "00", ["00", "0", 0]),
    ("ssc", "0393", ["393", 393]),
    ("gsp_group", "_P", ["_P", "p", "_p"]),
    ("voltage", "HV", ["hv", "High Voltage"]),
    ("direction", "export", ["EXPORT", "E"]),
    ("boundary", "0000", ["0000", 0]),
    ("supplier", "BGAS", ["bgas"]),
    ("site_id", "№ 5 ㎡", [" № 5 ㎡"]),
    ("domestic", True, ["yes", "Y", "TRUE", "t", "1", True, 1, 1.0]),
    ("domestic", False, ["No", "n", "False", "0", False, 0]),
    ("mic_kva", 1200, ["1200", 1200, "1,200", "1 200", "1\xa0200", "1,200 kVA", "1200KVA", "1.2 MVA", "1.2E+03"]),
    ("mic_kva", 80.5, ["80.5", 80.5, "80,5", Decimal("80.50")]),
    ("annual_kwh", 1234567.5, ["1,234,567.5", "1.234.567,5", "1'234'567.5", "1234.5675 MWh"]),
    ("nfd_received", DAY, ["2025-04-03", "03/04/2025", "3/4/25", "03.04.2025", "3-Apr-25", "3rd April 2025", DAY]),
    ("nfd_received", DAY, ["April 3, 2025", "20250403", 45750, "45750.5", "03/04/2025 00:00", datetime(2025, 4, 3, 9)]),
    ("nfd_received", DAY, ["2025-04-02T23:00:00Z"]),
    ("mic_kva", None, [None, "", " ", "N/A", "NULL", "-"]),
    ("llfc", None, ["n/a"]),
]
UNREADABLE = [
    ("mpan", "lost digits", ["2.2E+12", "1.70000E+12", "1,7E+12"]),
    ("mpan", "15 digits", [f"{A}00", int(f"{A}00")]),
    ("mpan", "check digit", [A[:-1] + "9", 1700000000000]),
    ("mpan", "12 characters", [A[:-1]]),
    ("mpan", "not an MPAN", ["17OOOOOOO1018", "unknown"]),
    ("llfc", "perhaps 1E1", ["1.00E+01"]),
    ("llfc", "not an LLFC", ["1000", "1.5", "-1"]),
    ("voltage", "not one of LV, HV, EHV", ["MV"]),
    ("domestic", "not yes or no", ["maybe", 2]),
    ("mic_kva", "not a number", ["lots", "1,2,3", "80-150", "inf", "50%"]),
    ("mic_kva", "not a number of kVA", ["100 kW"]),
    ("mic_kva", "negative", [-5]),
    ("mic_kva", "spreadsheet error", ["#REF!", "#N/A", "#####"]),
    ("residences", "whole", [1.5]),
    ("nfd_received", "not a day", ["31/02/2025"]),
    ("nfd_received", "month first", ["04/13/2025"]),
    ("nfd_received", "not a date", ["April 2025", 2025]),
    ("site_id", "lost digits", ["1.23457E+15"]),
    ("site_id", "longer than 1,000", ["x" * 1001]),
]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("column", "value", "spellings"), READABLE)
def test_every_spelling_gives_the_value(tmp_path, kind, column, value, spellings):
    for typed in spellings:
        row = read_one(tmp_path, kind, {"mpan": A, column: typed})
        assert facts([row], "row.state", column) == [("ok", value)], typed


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("column", "cause", "spellings"), UNREADABLE)
def test_an_unreadable_cell_is_named_with_its_row_and_cause(tmp_path, kind, column, cause, spellings):
    for typed in spellings:
        row = read_one(tmp_path, kind, {"mpan": A, "gsp_group": "_P", column: typed})
        assert row.facts["row.state"] == ("mpan_invalid" if column == "mpan" else "value_invalid"), typed
        assert row.facts["row.problem"].startswith(f"Row {row.number}: {column} '{str(typed)[:50]}")
        assert cause in row.facts["row.problem"]
        assert row.facts.get(column) == (str(typed) if column == "mpan" else None)


@pytest.mark.parametrize("kind", KINDS)
def test_a_full_mpan_fills_blanks_and_must_agree_with_the_columns(tmp_path, kind):
    names = ("profile_class", "mtc", "ssc", "llfc", "distributor")
    old, new = (read_one(tmp_path, kind, {"mpan": top + A}) for top in ("01801100", "00 0393 n16 "))
    assert facts([old, new], *names) == [("01", "801", None, "100", "17"), ("00", None, "0393", "N16", "17")]
    clash = read_one(tmp_path, kind, {"mpan": "01801100" + A, "llfc": "101"})
    assert clash.facts["row.state"] == "conflicting"
    assert "llfc is 101, but the MPAN gives 100" in clash.facts["row.problem"]


@pytest.mark.parametrize("kind", KINDS)
def test_a_full_mpan_taken_for_a_number_is_refused(tmp_path, kind):
    assert read_one(tmp_path, kind, {"mpan": float("01801100" + A)}).facts["row.state"] == "mpan_invalid"


@pytest.mark.parametrize("kind", KINDS)
def test_an_msid_stands_in_for_the_mpan(tmp_path, kind):
    assert facts([read_one(tmp_path, kind, {"msid": 833})], "mpan", "row.state") == [("0833", "ok")]


def test_a_narrow_float_does_not_pass_for_an_mpan():
    [row], _ = read(pl.DataFrame({"mpan": pl.Series([int(A)], dtype=pl.Float32)}))
    assert "lost digits" in row.facts["row.problem"]


@pytest.mark.parametrize("kind", TABLES)
def test_a_decimal_comma_puts_thousands_in_doubt_until_the_mark_is_given(tmp_path, kind):
    source = saved(tmp_path, kind, [{"mpan": A, "mic_kva": "1,200"}, {"mpan": B, "mic_kva": "80,5"}])
    rows, _ = read(source)
    assert facts(rows, "mic_kva") == [(None,), (80.5,)]
    assert "--decimal" in rows[0].facts["row.problem"]
    assert facts(read(source, decimal=",")[0], "mic_kva") == [(1.2,), (80.5,)]
    assert facts(read(source, decimal=".")[0], "mic_kva") == [(1200,), (None,)]


@pytest.mark.parametrize("kind", TABLES)
@pytest.mark.parametrize(
    ("other", "value", "warned"), [("80", 2.9, True), ("80.5", 2.9, False), ("1.000.000", None, False)]
)
def test_a_point_that_may_separate_thousands_is_never_passed_in_silence(tmp_path, kind, other, value, warned):
    rows, warnings = read(saved(tmp_path, kind, [{"mpan": A, "annual_kwh": "2.900"}, {"mpan": B, "mic_kva": other}]))
    assert rows[0].facts.get("annual_kwh") == value
    assert ("'2.900' was read as a decimal point" in warnings) == warned


@pytest.mark.parametrize("kind", ["xlsx", "parquet", "json", "frame"])
def test_the_decimal_mark_does_not_change_a_number_saved_as_a_number(tmp_path, kind):
    source = saved(tmp_path, kind, [{"mpan": A, "mic_kva": 1.234, "annual_kwh": "1.234"}])
    assert facts(read(source, decimal=",")[0], "mic_kva", "annual_kwh") == [(1.234, 1234)]


@pytest.mark.parametrize("kind", TABLES)
def test_month_first_dates_must_be_declared(tmp_path, kind):
    rows = [{"mpan": A, "nfd_received": "04/03/2025"}, {"mpan": B, "nfd_received": "04/13/2025"}]
    source = saved(tmp_path, kind, rows)
    with pytest.raises(InputError, match="--dates month-first"):
        read(source)
    assert facts(read(source, dates="month-first")[0], "nfd_received") == [(DAY,), (date(2025, 4, 13),)]


@pytest.mark.parametrize("kind", TABLES)
def test_a_word_taken_for_a_blank_is_reported(tmp_path, kind):
    _, warnings = read(saved(tmp_path, kind, [{"mpan": A, "mic_kva": "n/a", "llfc": "NULL"}]))
    assert "'n/a' in mic_kva was read as a blank" in warnings
    assert "'NULL' in llfc was read as a blank" in warnings


def test_a_number_marked_signed_may_be_negative(tmp_path):
    vocabulary = {**VOCABULARY, "mic_kva": replace(VOCABULARY["mic_kva"], signed=True)}
    cells = {"mpan": A, "mic_kva": "-5"}
    (batch,) = open_portfolio(saved(tmp_path, "csv", [cells]), vocabulary).states(ON)
    assert batch.record(0).facts["mic_kva"] == read_row(cells, vocabulary, ON).facts["mic_kva"] == -5
    assert read_row(cells, VOCABULARY, ON).facts["row.state"] == "value_invalid"
