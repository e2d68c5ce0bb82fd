"""Suppliers' and collectors' layouts, and figures that are not what they seem."""

from datetime import UTC
from itertools import pairwise

import polars as pl
import pytest
import xlsxwriter

from allocator.consumption.files import read_consumption
from allocator.consumption.model import ReadingOptions
from allocator.core.errors import InputError
from tests.consumption.test_forms import AUTUMN, HALF_HOUR, MPAN, TIMES, WINTER, flow, numbered, readings, starts

KWH = numbered(WINTER)
DAY = ",".join(map(str, KWH.values()))
HH = ",".join(f"HH{n}" for n in range(1, 49))


@pytest.fixture
def read(tmp_path):
    def read(*lines, **options):
        (path := tmp_path / "hh.csv").write_text("\n".join(lines))
        return read_consumption(path, ReadingOptions(**options))

    return read


def rows(header, row, times=1):
    return [header, *(row.format(m=MPAN, at=at, end=at + HALF_HOUR, kwh=kwh * times) for at, kwh in KWH.items())]


@pytest.mark.parametrize(
    "headers",
    [
        [f"[{time}]" for time in TIMES[1:]],
        [f"{at:%I:%M %p}".lstrip("0") for at in KWH],
        [f"H{time.replace(':', '')}" for time in TIMES[:48]],
        [str(int(time.replace(":", ""))) for time in TIMES[1:]],
        [f"{start} - {end}" for start, end in pairwise(TIMES)],
        [f"{n / 48:.6g}" for n in range(48)],
        [f"interval_{n}" for n in range(48)],
        [f"ID{n}" for n in range(1, 49)],
        [f"Consumption(KWh) HH{n}" for n in range(1, 49)],
        [f"Period {n} ({time})" for n, time in enumerate(TIMES[:48], 1)],
    ],
)
def test_a_run_of_half_hours_is_known_by_its_shape(read, headers):
    found = read(f"MPAN,Date,Total kWh,{','.join(headers)},Daily max", f"{MPAN},{WINTER},1152,{DAY},47.5")
    assert readings(found) == KWH


def test_a_run_for_each_channel_and_a_flag_for_each_half_hour(read):
    header = ",".join(f"kWh {n},Flag {n},kVArh {n}" for n in range(1, 49))
    cells = ",".join(f"{kwh},{'E' if kwh < 2 else 'A'},1" for kwh in KWH.values())
    found = read(f"MPAN,Date,{header}", f"{MPAN},{WINTER},{cells}")
    assert readings(found) == KWH
    assert set(readings(found, "import_kvarh").values()) == {1}
    assert next(found.estimates())["readings"].to_list() == [2]


@pytest.mark.parametrize("place", ["after", "within"])
def test_the_columns_of_the_hour_that_comes_twice(read, place):
    kwh = list(map(str, numbered(AUTUMN).values()))
    headers = [*TIMES[:4], *TIMES[2:48]]
    if place == "after":
        headers, kwh = [*TIMES[:48], "DST 1", "DST 2"], [*kwh[:4], *kwh[6:], *kwh[4:6]]
    assert readings(read(f"MPAN,Date,{','.join(headers)}", f"{MPAN},{AUTUMN},{','.join(kwh)}")) == numbered(AUTUMN)


@pytest.mark.parametrize(
    ("lines", "options"),
    [
        (rows("mpan,start_utc,Consumption (Wh)", "{m},{at},{kwh}", 1000), {}),
        (rows("mpan,start_utc,Active Energy Wh", "{m},{at},{kwh}", 1000), {}),
        (rows("mpan,start_utc,Value,Units", "{m},{at},{kwh},Wh", 1000), {}),
        (rows("mpan,start_utc,Value,X", "{m},{at},{kwh},kW", 2), {}),
        (rows("mpan,start_utc,Demand (kW)", "{m},{at},{kwh}", 2), {}),
        (["Half-hourly data in Wh", *rows("mpan,start_utc,Value", "{m},{at},{kwh}", 1000)], {}),
        (["WH Smithers, supply of 100 kW", *rows("mpan,start_utc,Value", "{m},{at},{kwh}")], {}),
        (rows("mpan,start_utc,Value\n,,(Wh)", "{m},{at},{kwh}", 1000), {}),
        (rows("mpan,start_utc,Value", "{m},{at},{kwh}", 1000), {"unit": "Wh"}),
        (rows("mpan,Site name,start_utc,Value", "{m},Reactive MW Ltd,{at},{kwh}"), {}),
        ([*rows("mpan,start_utc,Value", "{m},{at},{kwh}"), "Generated on,02/12/2025", "End of report"], {}),
        (rows("mpan,start_utc,K Wh", "{m},{at},{kwh}"), {}),
        (rows("Meter Id,start_utc,Value", "{m},{at},{kwh}"), {}),
        (rows("Consumption (kwh), Start, End", "{kwh}, {at}, {end}"), {"mpan": MPAN}),
        ([f"MPAN: {MPAN}", *rows("Start,kWh", "{at},{kwh}")], {}),
        (rows("mpan,Start date,Start time,kWh", "{m},{at:%d/%m/%Y},{at:%H%M},{kwh}"), {"clock": "utc"}),
        (rows("mpan,Date,End time,kWh", "{m},{at:%d/%m/%Y},{end:%H:%M},{kwh}"), {"clock": "utc"}),
        (rows("mpan,Date,Period,kWh", "{m},{at:%d/%m/%Y},{at:%H:%M}-{end:%H:%M},{kwh}"), {"clock": "utc"}),
        (rows("mpan,Read date,kWh", "{m},{end},{kwh}"), {"stamp": "end"}),
        (
            rows("mpan,Year,Month,Day,Hour,Minute,kWh", "{m},{at:%Y,%m,%d,%H,%M},{kwh}"),
            {"clock": "utc", "stamp": "start"},
        ),
        ([f"MPAN,Date,UOM,{HH}", f"{MPAN},{WINTER},kVA,{DAY}", f"{MPAN},{WINTER},kWh,{DAY}"], {}),
        (["#F2", *rows(f"#O {MPAN}\n#S 1", "{end:%d/%m/%Y,%H:%M},{kwh},A")], {}),
    ],
)
def test_each_gives_the_same_kwh(read, lines, options):
    found = read(*lines, **options)
    assert (readings(found), found.unread_rows) == (KWH, 0)


@pytest.mark.parametrize(
    ("lines", "channel"),
    [
        (rows("mpan,start_utc,Value,Kind", "{m},{at},{kwh},REACTIVE_EXP"), "export_kvarh"),
        (rows("mpan,start_utc,Consumption,Description", "{m},{at},{kwh},Reactive Energy Import"), "import_kvarh"),
        (rows("mpan,start_utc,Value (kVArh)", "{m},{at},{kwh}"), "import_kvarh"),
        (rows("mpan,start_utc,Value,Register", "{m},{at},{kwh},LEAD"), "export_kvarh"),
        ([f"MPAN,Date,{HH.replace('HH', 'kVArh ')}", f"{MPAN},{WINTER},{DAY}"], "import_kvarh"),
    ],
)
def test_reactive_readings_are_not_energy(read, lines, channel):
    found = read(*lines)
    assert (readings(found), readings(found, channel)) == ({}, KWH)


def test_a_typed_frame_is_looked_at_as_closely():
    frame = pl.DataFrame({"mpan": MPAN, "start_utc": list(KWH), "import_kwh": list(KWH.values())})
    assert readings(read_consumption(frame.with_columns(kind=pl.lit("Reactive import")))) == {}
    with pytest.raises(InputError, match="only rise"):
        read_consumption(frame.with_columns(pl.col("import_kwh") + 9000))


@pytest.mark.parametrize(
    ("lines", "told"),
    [
        (rows("mpan,start_utc,Import (kVA)", "{m},{at},{kwh}"), "kva"),
        (rows("mpan,start_utc,Value,Unit", "{m},{at},{kwh},m3"), "not energy"),
        (["mpan,month,Energy (kW)", f"{MPAN},2025-12,4"], "power"),
        (["Cumulative readings", *rows("mpan,start_utc,Value", "{m},{at},{kwh}")], "register"),
        ([line.replace("OPER", "TR01") for line in flow(WINTER)], "test data"),
        ([line for number, line in enumerate(flow(WINTER)) if not 0 < number <= 50], "counts 100 lines"),
    ],
)
def test_what_cannot_be_billed_is_refused(read, lines, told):
    with pytest.raises(InputError, match=told):
        read(*lines)


@pytest.mark.parametrize("sheet", ["Data", "kVArh"])
def test_a_workbook_for_one_meter_is_read_with_its_sheets_name(tmp_path, sheet):
    with xlsxwriter.Workbook(path := tmp_path / "hh.xlsx") as book:
        page, clock = book.add_worksheet(sheet), book.add_format({"num_format": "hh:mm"})
        page.write_row(0, 0, ["MPAN", MPAN])
        page.write(2, 0, "Date")
        page.write_row(2, 1, [n / 48 for n in range(1, 49)], clock)
        page.write_row(3, 0, [str(WINTER), *KWH.values()])
    if sheet == "Data":
        assert readings(read_consumption(path)) == KWH
    else:
        with pytest.raises(InputError, match="reactive"):
            read_consumption(path)


def test_only_zeros_that_are_marked_so_are_no_reading(read):
    lines = [f"{MPAN},{at},0,{flag}" for at, flag in zip(starts(WINTER), ["Actual", "Missing", ""], strict=False)]
    assert list(readings(read("mpan,start_utc,kWh,Status", *lines))) == [starts(WINTER)[0], starts(WINTER)[2]]


def test_a_d0036_of_unknown_quantity_and_other_flags(read):
    lines = [line.replace("|AI|", "|UN|").replace("103|A|0.5", "103|C|0.5") for line in flow(WINTER, UTC)]
    assert readings(read(*lines)) == {}
    found = read(*lines, channel="import_kwh")
    assert (readings(found), next(found.estimates())["readings"].sum()) == (KWH, 2)
