"""Bands from a site's history."""

import random
import shutil
from datetime import UTC, date, datetime, timedelta
from statistics import mean

import polars as pl
import pytest

import allocator
from allocator import ReadOptions, Workspace
from allocator.engine.files import shipped_folder
from tests.allocation.made_up import mpan

ON, WINDOW = date(2026, 12, 1), ReadOptions(window_to="2023-12-31")
A, B = mpan(17, 1), mpan(17, 2)
LV = {"mpan": A, "measurement_class": "C", "voltage": "LV"}
SHOP = {"mpan": A, "measurement_class": "G"}
MONTHS = [date(year, month, 1) for year in range(2021, 2027) for month in range(1, 13)]
EVERY_END = [month for month in MONTHS if date(2023, 4, 1) <= month < date(2026, 4, 1)]


def frame(*rows):
    return pl.DataFrame(list(rows), infer_schema_length=None)


def history(*changes, **facts):
    return frame(*(LV | facts | {"effective_from": day, "mic_kva": kva} for day, kva in changes))


def banded(rows, options=None, on=ON):
    return allocator.bands(rows, on=on, options=options, workspace=Workspace(record=False)).sites


def saved(tmp_path, rows, **options):
    (rows if isinstance(rows, pl.DataFrame) else frame(*rows)).write_csv(tmp_path / "history.csv")
    return ReadOptions(consumption=tmp_path / "history.csv", **options)


def window(end):
    return MONTHS[MONTHS.index(end) - 23 : MONTHS.index(end) + 1]


def made_up_sites(chance):
    """Each site's MPANs, each as its dated rows. Every site has a figure throughout 2022."""
    sites, number = [], 0
    for site in range(80):
        sites.append([])
        for member in range(size := chance.choice([1, 1, 2, 3])):
            days = sorted({chance.choice(MONTHS[24:68]) + timedelta(chance.choice([0, 0, 1, 27])) for _ in range(3)})
            days = (
                days[: chance.randint(1, 3)] if member else [chance.choice(MONTHS[:13]), *days[: chance.randint(0, 3)]]
            )
            own = LV | {"mpan": mpan(17, number := number + 1), "site_id": f"S{site}" if size > 1 else None}
            rows = [own | {"effective_from": day, "mic_kva": chance.randint(100, 2500) / 10} for day in days]
            if days[0] > MONTHS[23] and chance.random() < 0.3:
                rows[-1]["effective_to"] = days[-1] + timedelta(chance.randint(0, 400))
            if len(rows) > 2 and chance.random() < 0.3:
                rows[1]["mic_kva"] = None
            sites[-1].append(rows)
    return sites


def capacity_on(site, day):
    latest = [begun[-1] for rows in site if (begun := [row for row in rows if row["effective_from"] <= day])]
    figures = [row["mic_kva"] for row in latest if row.get("effective_to", day) >= day]
    return sum(figures) if figures and None not in figures else None


@pytest.mark.parametrize("end", [date(2023, 12, 1), date(2025, 2, 1), None])
def test_mean_capacities_equal_a_month_by_month_calculation(end):
    chance = random.Random(str(end))
    sites = made_up_sites(chance)
    rows = [row for site in sites for own in site for row in own]
    chance.shuffle(rows)
    found = banded(frame(*rows), ReadOptions(window_to=end)).rows_by_key("mpan", named=True, unique=True)
    compared = 0
    for site in sites:
        windows = [
            [kva for day in window(each) if (kva := capacity_on(site, day))] for each in ([end] if end else EVERY_END)
        ]
        if all(windows):
            got, means = found[site[0][0]["mpan"]], [round(mean(each), 6) for each in windows]
            assert (got["basis_low"], got["basis_high"]) == pytest.approx((min(means), max(means)))
            assert got["months"] == min(map(len, windows))
            bands = sorted({1 + sum(kva > limit for limit in (90, 150, 250)) for kva in means})
            assert (got["possible_bands"] or str(got["band"])) == " ".join(map(str, bands))
            compared += 1
    assert compared > 60


@pytest.mark.parametrize("seed", range(2))
def test_mean_consumption_equals_a_month_by_month_calculation(seed, tmp_path):
    chance = random.Random(seed)
    sites = {f"S{site}": [mpan(17, site * 3 + each) for each in range(chance.choice([1, 2]))] for site in range(60)}
    rows = [SHOP | {"mpan": each, "site_id": site, "annual_kwh": 700} for site in sites for each in sites[site]]
    kwh = {
        (row["mpan"], month): chance.randint(0, 3000)
        for row in rows
        for month in MONTHS[chance.randint(0, 28) : 40]
        if chance.random() < 0.95
    }
    table = [{"mpan": each, "month": f"{month:%Y-%m}", "kwh": value} for (each, month), value in kwh.items()]
    found = banded(frame(*rows), saved(tmp_path, table, window_to="2023-12-31"))
    for got in found.iter_rows(named=True):
        months = [[kwh.get((each, month)) for each in sites[got["site_id"]]] for month in window(date(2023, 12, 1))]
        totals = [sum(month) for month in months if None not in month]
        wanted = (12 * mean(totals), len(totals)) if len(totals) >= 12 else (700 * len(months[0]), 0)
        assert (got["basis"], got["months"]) == pytest.approx(wanted)
    assert set(found["basis_from"]) == {"mean", "current"}


def test_half_hours_and_quarterly_bills_give_the_same_year(tmp_path):
    starts = pl.datetime_range(
        datetime(2023, 1, 1, tzinfo=UTC), datetime(2023, 12, 31, 23, 30, tzinfo=UTC), "30m", eager=True
    )
    half_hours = pl.select(mpan=pl.lit(A), start_utc=starts.dt.strftime("%FT%TZ"), import_kwh=0.5)
    quarters = zip(MONTHS[24:36:3], MONTHS[27:39:3], strict=True)
    bills = [
        {"mpan": A, "from": first, "to": stop - timedelta(1), "kwh": 24 * (stop - first).days}
        for first, stop in quarters
    ]
    for readings in (pl.concat([half_hours, half_hours.head(99)]), bills):
        found = banded(frame(SHOP), saved(tmp_path, readings, window_to="2023-12-31"))
        assert found.select("basis", "months", "band").row(0) == (8760, 12, 2)


def test_a_monthly_table_of_capacities_may_stand_beside_the_portfolio_or_be_it(tmp_path):
    table = [{"mpan": A, "month": f"{day:%b %Y}", "MIC": 200 if day.year < 2023 else 100} for day in MONTHS[12:36]]
    beside = banded(frame(LV | {"mic_kva": 10}), saved(tmp_path, table, window_to="2023-12-31"))
    for found in (beside, banded(frame(*(LV | row for row in table)), WINDOW)):
        assert found.select("basis", "months", "band").row(0) == (150, 24, 2)
    with pytest.raises(allocator.InputError, match="two capacities for January 2022"):
        banded(frame(LV), saved(tmp_path, [*table, table[0] | {"MIC": 1}]))


def test_a_band_that_no_window_gives_is_not_possible():
    found = banded(history(("2019-01-01", 10), ("2026-03-01", 9000)))
    assert found.select("band", "possible_bands").row(0) == (None, "1 4")
    assert "BAND_WINDOW_UNKNOWN" in found["findings"][0]


def test_a_band_holds_until_a_round_or_a_change_of_voltage_in_every_command():
    rows = history(("2024-04-01", 85), ("2025-09-01", 200), ("2026-09-01", 600), ("2026-11-01", 1200))
    rows = rows.with_columns(voltage=pl.Series(["LV", "LV", "HV", "HV"]))
    periods = allocator.timeline(rows, "2025-04-01", ON, options=WINDOW).periods
    assert periods["band"].to_list() == [2, 2, 1, 2, 2]
    for period in periods.iter_rows(named=True):
        options = WINDOW if period["from"].year > 2025 else None
        alone = allocator.check(rows, on=period["from"], options=options).row(0, named=True)
        assert all(alone[name] == period[name] for name in ("band", "band_source", "findings"))


@pytest.mark.parametrize(("now", "raised"), [(200, False), (199, True), (600, False)])
def test_only_a_change_of_more_than_half_into_another_band_makes_a_candidate(now, raised):
    facts = LV | {"llfc": "P84", "mic_kva": now, "band_basis_kva": 400}
    in_a_file = allocator.check(frame(facts), on="2025-06-01").row(0, named=True)
    for result in (in_a_file, allocator.explain(A, facts=facts, on="2025-06-01").result):
        assert (result["band"], "REBAND_POSSIBLE" in (result["findings"] or "")) == (4, raised)
        assert ((result["yearly_review_gbp"] or 0) < 0) == raised


def test_a_new_registration_is_held_to_its_first_capacity_and_an_old_site_is_not():
    rows = frame(LV | {"llfc": "P84", "mic_kva": 100})
    assert "BAND_WRONG" in allocator.check(rows, on="2025-06-01", registration=True)["findings"][0]
    assert "BAND_WRONG" not in allocator.check(rows, on="2025-06-01")["findings"][0]


def test_an_estimate_is_due_for_review_after_a_year_of_readings(tmp_path):
    table = [{"mpan": A, "month": f"{month:%Y-%m}", "kwh": 2000} for month in MONTHS[56:68]]
    options, rows = saved(tmp_path, table, window_to="2023-12-31"), frame(SHOP | {"annual_kwh": 3000})
    assert banded(rows, options).select("band", "review_band", "findings").row(0) == (1, 3, "ESTIMATE_REVIEW")
    assert banded(rows, options, on="2026-08-31")["findings"][0] is None


def test_a_pack_can_set_the_window_and_confirm_the_method(tmp_path):
    rules = shutil.copytree(shipped_folder(), tmp_path / "rules")
    for name, old, new in (
        (
            "parameters.yaml",
            "2022-04-01: {value: null, source: dcusa-32",
            "2022-04-01: {value: 2020-12-31, source: dcusa-32",
        ),
        ("decisions/band-confirmed.yaml", "then: {banding_confirmed: no}", "then: {banding_confirmed: yes}"),
    ):
        (rules / name).write_text((rules / name).read_text("utf-8").replace(old, new), "utf-8")
    rows = history(("2015-01-01", 200), ("2020-07-01", 100), llfc="P82")
    shipped = allocator.check(rows, on="2025-06-01", options=ReadOptions(window_to="2020-12-31"))
    assert shipped.select("band", "verdict").row(0) == (2, "review")
    confirmed = allocator.check(rows, on="2025-06-01", workspace=Workspace(rules=rules))
    assert confirmed.select("band", "verdict").row(0) == (3, "wrong")


@pytest.mark.parametrize("on", ["2026-03-01", "2026-12-01"])
def test_the_command_shows_who_moves_and_its_decisions_replay(duos, tmp_path, on):
    rows = pl.concat([history(("2015-01-01", 45), site_id="S"), history(("2015-01-01", 40), site_id="S", mpan=B)])
    rows.write_csv(file := tmp_path / "sites.csv")
    ran = duos("bands", file, "--on", on, "--format", "csv", "--months", tmp_path / "months.csv")
    assert [(row["band_before"], row["band_after"], row["move"]) for row in ran.rows] == [("2", "1", "down")] * 2
    assert [float(row["yearly_move_tnuos_gbp"] or -1) < 0 for row in ran.rows] == [True, False]
    assert set(pl.read_csv(tmp_path / "months.csv")["figure"]) == {85}
    assert "the site's history" in duos("audit", "show", ran.rows[0]["decision_id"]).out
    assert duos("audit", "replay", ran.rows[0]["decision_id"].rpartition("-")[0]).status == 0


def test_rows_that_are_absent_unreadable_or_on_another_tariff_are_shown_as_such(duos, tmp_path):
    (file := tmp_path / "sites.csv").write_text("mpan,effective_from,mic_kva\n")
    assert duos("bands", file).status == 0
    file.write_text(f"mpan,effective_from,mic_kva,profile_class\n{A},2020-01-01,,01\n123,,5,\n{B},soon,5,\n")
    ran = duos("bands", file, "--format", "csv")
    assert [(row["band"], row["status"] == "error") for row in ran.rows] == [("", False), ("", True), ("", True)]
    file.write_text(f"mpan,measurement_class,voltage,mic_kva,llfc\n{A},C,LV,100,P92\n")
    shown = duos("bands", file, "--on", "2025-06-01").out
    assert "HV 2" in shown
    assert "What is wrong" in shown
