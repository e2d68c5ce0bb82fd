"""Totals that leave energy out, or give it twice, never make a bill that looks complete without a word."""

import polars as pl
import pytest

from allocator import InputError, ReadOptions
from allocator.api.aggregated import aggregated_charges
from allocator.files.saved import SavedReading
from tests.pricing.sites import mpan

SINGLE = {"mpan": mpan(18, 1), "measurement_class": "A", "profile_class": "01", "domestic": "yes", "llfc": "100"}
THREE = {"mpan": mpan(17, 1), "measurement_class": "G", "voltage": "LV", "domestic": "no", "llfc": "P62"}
JUNE_2017, JUNE = ("2017-06-01", "2017-06-30"), ("2025-06-01", "2025-06-30")


def wide(row, **kwh):
    return pl.DataFrame([{"mpan": row["mpan"]} | {f"{band}_kwh": each for band, each in kwh.items()}])


def long(row, **kwh):
    return pl.DataFrame({"mpan": row["mpan"], "band": list(kwh), "kwh": list(kwh.values())})


@pytest.mark.parametrize("form", [wide, long])
@pytest.mark.parametrize(
    ("kwh", "billed", "codes"),
    [
        ({"unit_1": 100, "unit_2": 50, "total": 151}, "150", set()),
        ({"unit_1": 100, "total": 150}, "100", {"READING_CONFLICT"}),
        ({"unit_1": None, "total": 150}, "150", set()),
        ({"unit_1": 60, "red": 10, "amber": 20, "green": 30}, "60", {"READING_CONFLICT"}),
        ({"unit_1": 0, "red": 10, "amber": 20, "green": 40}, "70", set()),
        ({"unit_1": 60, "red": 0, "amber": 0, "green": None}, "60", set()),
        ({"red": 10, "amber": 20, "green": None}, "30", {"READING_GAP"}),
    ],
)
def test_a_single_rate(bill, form, kwh, billed, codes):
    found = bill([SINGLE], form(SINGLE, **kwh), *JUNE_2017)
    assert (found.of("unit_1", "quantity"), found.codes) == ([billed], codes)
    assert found.status == ("incomplete" if codes else "complete")


@pytest.mark.parametrize("form", [wide, long])
@pytest.mark.parametrize(("total", "status"), [(60, "complete"), (600, "incomplete")])
def test_a_total_is_held_against_its_bands(bill, form, total, status):
    found = bill([THREE], form(THREE, red=10, amber=20, green=30, total=total))
    assert (found.status, found.of("green", "quantity")) == (status, ["30"])
    assert ("are 600, but the bands add up to 60" in found.told("READING_CONFLICT")) == (total == 600)


def test_a_total_in_pounds_is_not_energy(bill):
    totals = wide(THREE, red=10, amber=20, green=30).with_columns(pl.lit(9.5).alias("Total (£)"))
    assert bill([THREE], totals).status == "complete"


@pytest.mark.parametrize("band", ["purple", "unit_3"])
def test_energy_in_an_unknown_band_is_named_and_the_advice_works(duos, tmp_path, band):
    pl.DataFrame([SINGLE]).write_csv(portfolio := tmp_path / "p.csv")
    wide(SINGLE, unit_1=100, **{band: 500}).write_csv(totals := tmp_path / "t.csv")
    command = ("charges", portfolio, "--consumption", totals, "--from", JUNE_2017[0], "--to", JUNE_2017[1])
    for mapping, kwh, warned in ((None, "100", True), ("ignore", "100", False), ("unit_2_kwh", "600", False)):
        ran = duos(*command, "--format", "csv", *(["--column", f"{mapping}={band}_kwh"] if mapping else []))
        assert (ran.rows[-1]["quantity"], f"'{band}_kwh' holds energy" in ran.err) == (kwh, warned)
        assert (ran.status, ran.rows[-1]["status"]) == ((1, "incomplete") if warned else (0, "complete"))


@pytest.mark.parametrize(
    ("kwh", "status"),
    [
        ({"purple": 0}, "complete"),
        ({"purple": None}, "complete"),
        ({"purple": 0.5}, "incomplete"),
        ({"purple": 500, "total": None}, "incomplete"),
        ({"last_year": 500, "total": 100}, "complete"),
    ],
)
def test_an_unknown_column_leaves_the_bill_complete_only_if_no_energy_is_lost(bill, kwh, status):
    found = bill([SINGLE], wide(SINGLE, unit_1=100, **kwh), *JUNE_2017)
    assert (found.status, found.of("unit_1", "quantity")) == (status, ["100"])


BANDS = {"Red Units": 10, "Amber Units": 20, "Green Units": 30}


@pytest.mark.parametrize(
    ("header", "cell", "status"),
    [
        *(
            (each, "5", "incomplete")
            for each in ("Evening", "Off-peak", "Weekend Consumption", "Eve Units", "Peak kWh")
        ),
        *((each, "60", "complete") for each in ("Total Consumption", "Annual kWh", "Energy (kWh)", "Days", "Cost")),
        ("kgCO2e per kWh", "0.2", "complete"),
        ("Date of usage", "01/06/2025", "complete"),
    ],
)
def test_a_site_and_an_llfc_agree_on_what_may_be_a_band(bill, shipped, header, cell, status):
    assert bill([THREE], pl.DataFrame([{"mpan": THREE["mpan"], **BANDS, header: cell}])).status == status
    row = {"distributor": "17", "llfc": "P62", "mpans": "1", **BANDS, header: cell}
    assert aggregated_charges(pl.DataFrame([row]), *JUNE, workspace=shipped).status == status


@pytest.mark.parametrize("aggregated", [False, True])
def test_all_the_advice_for_several_unknown_bands_can_be_followed_at_once(duos, tmp_path, aggregated):
    pl.DataFrame([THREE]).write_csv(portfolio := tmp_path / "p.csv")
    whose = {"distributor": "17", "llfc": "P62", "mpans": 1} if aggregated else {"mpan": THREE["mpan"]}
    figures = {"Peak kWh": 10, "Amber kWh": 20, "Green kWh": 30, "Solar kWh": 5, "Spare kWh": 6}
    pl.DataFrame([whose | figures]).write_csv(totals := tmp_path / "t.csv")
    files = ("--aggregated", totals) if aggregated else (portfolio, "--consumption", totals)
    command = ("charges", *files, "--from", JUNE[0], "--to", JUNE[1], "--format", "csv")
    advice, first = ("red_kwh=Peak kWh", "ignore=Solar kWh", "ignore=Spare kWh"), duos(*command)
    assert (first.status, [each for each in advice if f'--column "{each}"' not in first.err]) == (1, [])
    ran = duos(*command, *(word for each in advice for word in ("--column", each)))
    assert (ran.status, [row["quantity"] for row in ran.rows[1:]]) == (0, ["10", "20", "30"]), ran.err


def test_a_column_that_is_ignored_now_adds_to_those_of_a_saved_reading():
    saved = SavedReading(kind="consumption", headers=[], columns={"ignore": "Solar kWh", "red_kwh": "Peak"})
    given = ReadOptions(columns={"ignore": "Spare kWh", "red_kwh": "Top"})
    assert sorted(saved.under(given).columns.values()) == ["Solar kWh", "Spare kWh", "Top"]


def test_a_band_with_no_figure_is_named(bill):
    found = bill([SINGLE], long(SINGLE, day=100, night=None), *JUNE_2017)
    assert "name a band and give no kWh" in " ".join(found.charges.warnings)


@pytest.mark.parametrize("beside", [{"unit": "MWh"}, {"channel": "RI"}, {"multiplier": "10"}])
def test_aggregated_totals_are_refused_if_a_column_says_that_they_are_not_kwh(shipped, beside):
    row = {"distributor": "17", "llfc": "100", "mpans": "1"}
    with pytest.raises(InputError, match="may not be what their headers say"):
        aggregated_charges(pl.DataFrame([row | {"red_kwh": "1"} | beside]), *JUNE, workspace=shipped)
    lines = aggregated_charges(pl.DataFrame([row | {"red_mwh": "1", "unit": "MWh"}]), *JUNE, workspace=shipped).lines
    assert lines.filter(component="red")["quantity"].item() == 1000


def test_aggregated_registers_and_time_bands_are_not_added_together(shipped):
    row = {"distributor": "18", "llfc": "100", "mpans": "1", "unit_1_kwh": "60", "red_kwh": "10", "green_kwh": "50"}
    found = aggregated_charges(pl.DataFrame([row]), *JUNE_2017, workspace=shipped)
    assert (found.lines.filter(component="unit_1")["quantity"].item(), found.status) == (60, "incomplete")


def test_an_invoices_column_that_was_read_is_not_said_to_be_unread(bill):
    invoice = pl.DataFrame([{"mpan": THREE["mpan"], "month": "2025-06", "Red charge": "1.00"}])
    found = bill([THREE], wide(THREE, red=10, amber=20, green=30), invoice=invoice).charges
    assert found.differences.filter(component="red")["invoiced_gbp"].item() == 1
    assert [warning for warning in found.warnings if "Red charge" in warning] == []


def test_a_register_is_not_hidden_by_a_zero(bill):
    times = pl.datetime_range(pl.datetime(2025, 6, 1), pl.datetime(2025, 6, 2), "30m", time_zone="UTC", eager=True)
    readings = [0 if number == 20 else 5000 + 10 * number for number in range(len(times))]
    with pytest.raises(InputError, match="cumulative register"):
        bill([THREE], pl.DataFrame({"mpan": THREE["mpan"], "start_utc": times, "import_kwh": readings}))


def test_the_advice_for_a_file_with_no_known_header_works(duos, tmp_path):
    (file := tmp_path / "odd.csv").write_text("When,Leccy\n2025-06-01 23:00,10\n2025-06-01 23:30,9\n")
    assert "--column start_utc=HEADER --column import_kwh=HEADER" in duos("inspect", file, "--as", "consumption").err
    mapped = ("--column", "start_utc=When", "--column", "import_kwh=Leccy", "--meter", THREE["mpan"])
    assert "adding up to 19.000" in duos("inspect", file, "--as", "consumption", *mapped).out
