from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import polars as pl
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from allocator.consumption import model
from allocator.consumption.files import read_consumption
from allocator.consumption.model import UNREADABLE, ReadingOptions
from allocator.core.errors import InputError
from allocator.files.options import ReadOptions

MPAN = "1700000001978"
UK = ZoneInfo("Europe/London")
HALF_HOUR = timedelta(minutes=30)
SUMMER, WINTER, AUTUMN, SPRING = date(2025, 6, 2), date(2025, 12, 1), date(2025, 10, 26), date(2026, 3, 29)
DAYS = pytest.mark.parametrize("day", [SUMMER, WINTER, AUTUMN, SPRING])


def starts(day, zone=UK):
    first, end = (datetime(d.year, d.month, d.day, tzinfo=zone).astimezone(UTC) for d in (day, day + timedelta(1)))
    return [first + n * HALF_HOUR for n in range((end - first) // HALF_HOUR)]


def numbered(day, zone=UK):
    return {start: n + 0.5 for n, start in enumerate(starts(day, zone))}


def readings(consumption, channel="import_kwh", exporters=()):
    rows = pl.concat(consumption.half_hours(pl.Enum([MPAN]), exporters)).drop_nulls(channel)
    assert rows["start"].is_unique().all() and not rows["mpan"].null_count()
    return dict(zip(rows["start"].cast(pl.Datetime("us", "UTC")), rows[channel], strict=True))


@pytest.fixture
def read(tmp_path):
    def read(*lines, file=None, **options):
        path = tmp_path / "hh.csv"
        path.write_text("\n".join(lines) + "\n")
        return read_consumption(path, ReadingOptions(**options), file)

    return read


def long(day, header, stamp):
    return [f"mpan,{header},import_kwh", *(f"{MPAN},{stamp(at)},{kwh}" for at, kwh in numbered(day).items())]


def wall(moment):
    return moment.astimezone(UK).replace(tzinfo=None)


@DAYS
@pytest.mark.parametrize(
    ("header", "stamp", "options"),
    [
        ("start_utc", lambda at: f"{at:%Y-%m-%dT%H:%M:%SZ}", {}),
        ("Start (UTC)", lambda at: f"{at:%d/%m/%Y %H:%M}", {}),
        ("start_utc", lambda at: f"{at:%d %b %Y %I:%M:%S %p}", {}),
        ("start_utc", lambda at: f"{at:%Y%m%d%H%M}", {}),
        ("start_utc", lambda at: f"{at.timestamp() / 86400 + 25569:.6f}", {}),
        ("start", lambda at: int(at.timestamp()), {}),
        ("start", lambda at: at.astimezone(UK).isoformat(), {}),
        ("start", lambda at: at.astimezone(ZoneInfo("America/St_Johns")).isoformat(), {}),
        ("start", lambda at: f"{at.astimezone(UK):%d/%m/%Y %H:%M %Z}", {}),
        ("start", wall, {"clock": "local"}),
        ("end_utc", lambda at: at + HALF_HOUR, {}),
        ("start_utc", lambda at: at + HALF_HOUR, {"stamp": "end"}),
        ("timestamp", lambda at: wall(at + HALF_HOUR), {"clock": "local", "stamp": "end"}),
        ("timestamp", lambda at: wall(at) + HALF_HOUR, {"clock": "local", "stamp": "end"}),
        ("date,time", lambda at: f"{wall(at):%d/%m/%Y,%H:%M}", {"clock": "local", "stamp": "start"}),
        ("settlement_date,period", lambda at: f"{wall(at).date()},{starts(wall(at).date()).index(at) + 1}", {}),
    ],
)
def test_each_way_of_giving_the_time_finds_the_same_half_hours(read, day, header, stamp, options):
    consumption = read(*long(day, header, stamp), **options)
    assert readings(consumption) == numbered(day)
    assert consumption.unread_rows == 0


@pytest.mark.parametrize(
    ("header", "options", "asked"),
    [("start", {}, "--clock"), ("timestamp", {"clock": "utc"}, "--stamp"), ("timestamp", {}, "--clock.*--stamp")],
)
def test_bare_times_are_not_guessed(read, header, options, asked):
    with pytest.raises(InputError, match=asked):
        read(*long(WINTER, header, wall), **options)


def test_an_end_stamp_of_24_00_is_the_last_half_hour_of_its_day(read):
    found = read("mpan,date,end time,import_kwh", f"{MPAN},2025-06-02,24:00,3", clock="local")
    assert readings(found) == {starts(SUMMER)[-1]: 3}


def test_rows_that_cannot_be_placed_are_listed(read):
    found = read(
        "mpan,settlement_date,period,import_kwh",
        f"{MPAN},2026-03-29,46,1",
        f"{MPAN},2026-03-29,47,1",
        f"{MPAN},,3,1",
        "1.7E+12,2026-03-29,1,1",
    )
    assert len(readings(found)) == 1
    told = " ".join(found.unread["message"])
    assert "row 3: 2026-03-29 has 46 settlement periods" in told
    assert "row 4: the date or period is blank" in told
    assert "row 5: the MPAN '1.7E+12' has lost digits" in told


def test_a_time_that_the_clocks_skipped_is_listed(read):
    found = read("mpan,start,import_kwh", f"{MPAN},2026-03-29 01:30,1", clock="local")
    assert "skipped 2026-03-29 01:30" in found.unread["message"][0]


def test_an_unreadable_time_stops_the_reading(read):
    with pytest.raises(InputError, match=r"row 2, 'start_utc': '06/13/2025 00:00' has the month first"):
        read("mpan,start_utc,import_kwh", f"{MPAN},06/13/2025 00:00,1")


@pytest.mark.parametrize(
    ("header", "typed", "expected"),
    [
        ("import_kwh", ["1,5", "1.234,5", "2"], [1.5, 1234.5, 2]),
        ("import_kwh", ["1.5", "1,234.5", " 2 kWh"], [1.5, 1234.5, 2]),
        ("Import (MWh)", ["0.0015", "2", "1"], [1.5, 2000, 1000]),
        ("import_kwh", ["ERR", "#N/A", "(3)"], [UNREADABLE, UNREADABLE, -3]),
    ],
)
def test_numbers(read, header, typed, expected):
    rows = (f"{MPAN};{at};{text}" for at, text in zip(starts(WINTER), typed, strict=False))
    assert list(readings(read(f"mpan;start_utc;{header}", *rows)).values()) == expected


def test_a_comma_that_could_be_either_is_asked_about(read):
    lines = "mpan;start_utc;import_kwh", f"{MPAN};2025-12-01 00:00;1,234"
    with pytest.raises(InputError, match="--decimal"):
        read(*lines)
    assert list(readings(read(*lines, file=ReadOptions(decimal=","))).values()) == [1.234]


def test_kilowatts_are_not_taken_for_kilowatt_hours(read):
    found = read("mpan,start_utc,Import (kW)", f"{MPAN},2025-12-01 00:00,1")
    assert list(readings(found).values()) == [0.5]
    assert "mean power" in found.notes[0]


def test_a_row_for_each_channel(read):
    at = starts(WINTER)[0]
    found = read("mpan,start_utc,channel,value", f"{MPAN},{at},AI,4", f"{MPAN},{at},RE,1")
    assert (readings(found), readings(found, "export_kvarh"), found.row_per_channel) == ({at: 4}, {at: 1}, True)


def test_unlabelled_kwh_runs_in_the_mpans_own_direction(read):
    at = starts(WINTER)[0]
    found = read("mpan,start_utc,kWh", f"{MPAN},{at},4")
    assert readings(found) == readings(found, "export_kwh", [MPAN]) == {at: 4}
    assert not readings(found, "import_kwh", [MPAN])


@pytest.mark.parametrize("zone", ["UTC", "Europe/London", None])
@pytest.mark.parametrize("number", [pl.Float64, pl.Float32, pl.Decimal(10, 3), pl.String])
@pytest.mark.parametrize("mpan", [MPAN, int(MPAN), f"00845P82{MPAN}"])
def test_parquet(tmp_path, zone, number, mpan):
    expected = {at: round(kwh + 0.1, 1) for at, kwh in numbered(AUTUMN).items()}
    at = pl.col("start_utc").dt.cast_time_unit("ns")
    pl.DataFrame({"mpan": mpan, "start_utc": list(expected), "import_kwh": list(expected.values())}).with_columns(
        at.dt.convert_time_zone(zone) if zone else at.dt.replace_time_zone(None), pl.col("import_kwh").cast(number)
    ).write_parquet(tmp_path / "hh.parquet")
    assert readings(read_consumption(tmp_path / "hh.parquet")) == expected


def test_a_workbook_with_real_dates(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "hh.xlsx", {"default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["MPAN", "Start UTC", "Import kWh"])
        for row, (at, kwh) in enumerate(numbered(SUMMER).items(), 1):
            sheet.write_row(row, 0, [int(MPAN), at.replace(tzinfo=None), kwh])
    assert readings(read_consumption(tmp_path / "hh.xlsx")) == numbered(SUMMER)


def test_a_large_file_waits_on_disk(read, monkeypatch):
    monkeypatch.setattr(model, "ROWS_IN_MEMORY", 10)
    found = read(*long(SUMMER, "start_utc", str))
    assert readings(found) == readings(found) == numbered(SUMMER)


def daily(day, headers, zone=UK, date_header="date"):
    values = [*map(str, numbered(day, zone).values()), "", "", "", ""][: len(headers)]
    return [",".join(["mpan", date_header, *headers]), ",".join([MPAN, str(day), *values])]


NUMBERS = [str(n) for n in range(1, 51)]
TIMES = [f"{minute // 60:02}:{minute % 60:02}" for minute in range(0, 1441, 30)]


@DAYS
@pytest.mark.parametrize("prefix", ["", "HH", "Period "])
def test_a_row_a_day(read, day, prefix):
    assert readings(read(*daily(day, [prefix + n for n in NUMBERS]))) == numbered(day)


@pytest.mark.parametrize("headers", [NUMBERS[:48], TIMES[:48], TIMES[1:]])
def test_48_columns_need_their_clock_only_where_it_matters(read, headers):
    assert readings(read(*daily(WINTER, headers))) == numbered(WINTER)
    assert readings(read(*daily(SUMMER, headers, UTC), clock="utc")) == numbered(SUMMER, UTC)
    assert readings(read(*daily(SUMMER, headers, date_header="Settlement date"))) == numbered(SUMMER)
    with pytest.raises(InputError, match="--clock"):
        read(*daily(SUMMER, headers))


def test_readings_beyond_a_short_day_set_the_row_aside(read):
    found = read(*daily(SPRING, NUMBERS[:48], UTC), clock="local")
    assert "has 46 half hours, and the row has readings beyond them" in found.unread["message"][0]


def test_a_column_that_may_name_the_channel_is_not_ignored(read):
    header, row = daily(WINTER, NUMBERS)
    assert readings(read(f"{header},Type", f"{row},RI"), "import_kvarh") == numbered(WINTER)
    found = read(f"{header},Type", f"{row},RI", file=ReadOptions(columns={"channel": "Type"}))
    assert readings(found, "import_kvarh") == numbered(WINTER)


def flow(day, zone=UK):
    lines = ["ZHV|0000000001|D0036001|C|DCAA|R|HYDE|20251201000000||||OPER|"]
    for quantity in ("AI", "RI"):
        lines += [f"101|{MPAN}|{quantity}|AAAA|", f"102|{day:%Y%m%d}|"]
        lines += [f"103|A|{kwh}|" for kwh in numbered(day, zone).values()]
    return [*lines, f"ZPT|0000000001|{len(lines) - 1}||2|20251201000000|"]


@DAYS
@pytest.mark.parametrize(("clock", "zone"), [("utc", UTC), ("local", UK)])
def test_d0036(read, day, clock, zone):
    found = read(*flow(day, zone), clock=clock)
    assert readings(found) == readings(found, "import_kvarh") == numbered(day, zone)


def test_d0036_needs_its_clock_unless_the_days_show_it(read):
    assert readings(read(*flow(WINTER))) == numbered(WINTER)
    assert readings(read(*flow(AUTUMN))) == numbered(AUTUMN)
    with pytest.raises(InputError, match="--clock"):
        read(*flow(SUMMER))


def test_a_d0036_day_of_the_wrong_length_is_not_billed(read):
    found = read(*flow(AUTUMN), clock="utc")
    assert not any(batch.height for batch in found.half_hours(pl.Enum([MPAN])))
    assert "line 3: 2025-10-26 has 50 readings of import_kwh, where that day has 48" in found.unread["message"][0]


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("ZPT", "", "cut short"),
        ("D0036", "D0275", "only D0036"),
        ("|AI|", "|XX|", "line 2"),
        ("1201|", "1301|", "line 3"),
    ],
)
def test_a_broken_d0036_is_refused(read, old, new, told):
    with pytest.raises(InputError, match=told):
        read(*(line.replace(old, new) for line in flow(WINTER) if new or old not in line))


@settings(max_examples=250)
@given(
    edits=st.lists(
        st.tuples(
            st.one_of(st.integers(0, 130), st.integers(0, 1400)),
            st.integers(0, 14),
            st.one_of(
                st.binary(max_size=4), st.sampled_from([b"|", b"\n", b"\n103|E|1|", b"\n102|99991231|\n", b"9" * 400])
            ),
        ),
        min_size=1,
        max_size=3,
    )
)
def test_a_damaged_d0036_gives_whole_days_or_a_clear_error(tmp_path_factory, edits):
    data = "\n".join(flow(WINTER)).encode()
    for at, cut, put in edits:
        data = data[:at] + put + data[at + cut :]
    path = tmp_path_factory.getbasetemp() / "fuzzed.txt"
    path.write_bytes(data)
    try:
        found = read_consumption(path, ReadingOptions(clock="utc"))
    except InputError as error:
        assert "fuzzed.txt" in str(error)
    else:
        assert sum(batch.height for batch in found.half_hours(pl.Enum([MPAN]))) % 48 == 0


JUNE = date(2025, 6, 1), date(2025, 6, 30)


@pytest.mark.parametrize(
    ("lines", "dates", "bands"),
    [
        (["mpan,month,red,amber", f"{MPAN},2025-06,1,2.5"], JUNE, ("red", "amber")),
        (["MPAN,From,To,Red kWh,Amber kWh,Total", f"{MPAN},01/06/2025,30/06/2025,1,2.5,3.5"], JUNE, ("red", "amber")),
        (["mpan,month,band,kwh", f"{MPAN},Jun 2025,Red,1", f"{MPAN},Jun-25,AMBER,2.5"], JUNE, ("red", "amber")),
        (["mpan,register,kwh", f"{MPAN},1,1", f"{MPAN},night,2.5"], (None, None), ("unit_1", "unit_2")),
        (["mpan,month,Day,Night", f"{MPAN},202506,1,2.5"], JUNE, ("unit_1", "unit_2")),
    ],
)
def test_totals(read, lines, dates, bands):
    found = read(*lines).totals.sort("kwh").drop("export")
    assert found.rows() == [(MPAN, *dates, band, kwh) for band, kwh in zip(bands, (1, 2.5), strict=True)]


def test_readings_with_no_time_are_refused(read):
    with pytest.raises(InputError, match="does not say when"):
        read("mpan,when,import_kwh", f"{MPAN},2025-06-01 00:00,1")


@pytest.mark.parametrize("order", ["mpan", "start_utc"])
@pytest.mark.parametrize("kind", [pl.String, pl.Int64, pl.Categorical])
def test_each_mpans_typed_rows_are_counted_in_any_order(order, kind):
    times = pl.datetime_range(pl.datetime(2025, 6, 1), pl.datetime(2025, 6, 11), "30m", time_zone="UTC", eager=True)
    counts = {MPAN: 481, "1700000000005": 300}
    meters = (pl.select(mpan=pl.lit(mpan), start_utc=times[:rows], import_kwh=1.0) for mpan, rows in counts.items())
    assert read_consumption(pl.concat(meters).sort(order).cast({"mpan": kind})).half_hour_rows == counts
