"""A portfolio's periods in columns are those that each MPAN has on its own, and those that a check gives."""

import random
from datetime import date, timedelta

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from allocator import Workspace, check, timeline
from allocator.allocation.timeline import batches
from allocator.allocation.timeline.periods import histories, periods_of_each
from allocator.allocation.whole_cost import COLUMNS
from allocator.api.audit import replay, show_decision
from allocator.api.common import open_source
from allocator.pricing.shares import shared_batches, shared_periods
from tests.disputes.made_up import frame, shipped
from tests.portfolio.samples import mpan

pytestmark = pytest.mark.filterwarnings("ignore::allocator.DuosWarning")

FIRST, LAST = date(2025, 2, 1), date(2026, 6, 30)
DAYS = ["2021-01-01", "2024-06-01", "2025-02-01", "2025-04-01", "2025-05-20", "2025-09-01", "2026-04-01", "2026-05-05"]
RARELY = [""] * 40
CELLS = {
    "measurement_class": ["C"] * 6 + ["G", "A"],
    "voltage": ["LV", "LV", "HV"],
    "llfc": ["P81", "P84", "P91", "P90", "R51", ""],
    "mic_kva": ["60", "60", "79.9", "0.1", "100", "300", "900", ""] * 4 + ["lots"],
    "annual_kwh": ["3000", "20000", ""],
    "band_basis_kva": ["", "", "", "200", "70"],
    "direction": ["import"] * 9 + ["export"],
    "supplier": ["ALFA", "BRVO"],
    "energised": [*RARELY, "no"],
    **{name: [*RARELY, *DAYS] for name in ("effective_to", "nfd_received", "backup_received", "capacity_changed")},
    **{name: [*RARELY, *RARELY, *DAYS] for name in ("nfd_ended", "first_connected")},
}
# The findings of a history bear on these.
WEIGHED = {"status", "findings", "message", "owner", "verdict", "would_check"}


def portfolio(seed, mpans=60):
    """Histories with sites, connections, repeats and faults, in no order."""
    chance, rows = random.Random(seed), []
    ids = {
        name: [""] * mpans + [f"{name[0]}{n}" for n in range(mpans // 8)] * 6 for name in ("site_id", "connection_id")
    }
    cells = CELLS | ids
    for number in range(mpans):
        row = {"mpan": mpan(number) if chance.random() > 0.03 else f"bad{number}"}
        row |= {name: chance.choice(values) for name, values in cells.items()}
        for _ in range(chance.choice([1, 1, 2, 3, 4])):
            row = row | {name: chance.choice(cells[name]) for name in chance.sample(list(cells), 3)}
            rows.append(row | {"effective_from": chance.choice([*DAYS, "", "", ""] * 5 + ["soon", "2030-01-01"])})
    chance.shuffle(rows)
    return frame(rows)


@pytest.mark.parametrize("seed", range(3))
def test_a_timeline_has_the_periods_of_each_mpan_taken_on_its_own(seed, monkeypatch):
    # Handovers need all of a site at once, and are held against a check instead.
    monkeypatch.setattr("allocator.api.timeline.with_handovers", shared_batches)
    rows, allocator = portfolio(seed), shipped().allocator()
    each = list(histories(open_source(rows, allocator, None).history()))
    alone = shared_periods(allocator, periods_of_each(allocator, each, FIRST, LAST))
    wanted = [period for own in alone for period in own if not period.after_supply]
    found = timeline(rows, FIRST, LAST, workspace=shipped()).periods
    assert {"site", "fact", "certificate", "charging_year"} <= set(" ".join(found["cause_codes"].drop_nulls()).split())
    for row, period in zip(found.to_dicts(), wanted, strict=True):
        result = period.allocation.result | {"from": period.first, "to": period.last}
        result |= {"cause": "; ".join(period.causes) or None, "cause_codes": " ".join(period.cause_codes) or None}
        same = result.keys() - WEIGHED if row["findings"] != result["findings"] else result.keys()
        assert {name: row[name] for name in same} == {name: result[name] for name in same}
        assert set((result["findings"] or "").split()) <= set((row["findings"] or "").split())


@pytest.mark.parametrize("seed", [3, 5])
def test_it_has_what_a_check_gives_on_any_day(seed):
    rows = portfolio(seed, 120).filter(pl.col("effective_from") != "soon", pl.col("mic_kva") != "lots")
    rows = rows.filter(~pl.col("mpan").str.starts_with("bad"))
    rows = rows.unique(["mpan", "effective_from"], keep="first", maintain_order=True)
    found = timeline(rows, FIRST, LAST, workspace=shipped()).periods
    assert found["cause"].str.contains("that they share").any()
    names = ["mpan", "tariff", "band", "indicative_band", "llfc", *COLUMNS]
    for day in (date(2025, 5, 20), date(2025, 12, 25), date(2026, 5, 5)):
        held = found.filter(pl.lit(day).is_between("from", "to"))
        checked = check(rows, on=day, workspace=shipped()).join(held, on="mpan", how="semi")
        assert held.height > 60
        assert_frame_equal(held.select(names), checked.select(names), check_row_order=False)


def test_a_sites_residual_is_counted_once_on_every_day_as_its_mpans_come_and_go():
    site = {"site_id": "S", "measurement_class": "C", "voltage": "LV", "band_basis_kva": 60, "llfc": "P83"}
    rows = [site | {"mpan": mpan(1), "effective_from": "2025-06-01", "effective_to": "2025-08-31"}]
    rows += [site | {"mpan": mpan(n), "effective_from": "2025-04-01"} for n in (2, 3)]
    found = timeline(frame(rows), "2025-04-01", "2026-03-31", workspace=shipped()).periods
    carrying = found.filter(pl.col("yearly_tnuos_gbp") != 0).sort("from").select("mpan", pl.col("from").dt.month())
    assert (carrying.rows(), found.height) == ([(mpan(2), 4), (mpan(1), 6), (mpan(2), 9)], 5)


def test_every_period_is_recorded_on_its_own_day_and_replays(tmp_path):
    workspace = Workspace(tmp_path)
    found = timeline(portfolio(6, 100), FIRST, LAST, workspace=workspace)
    for period in found.periods.gather_every(90).to_dicts():
        shown = show_decision(period["decision_id"], workspace=workspace)
        assert (shown.record["on"], shown.record.get("tariff"), shown.warnings) == (
            period["from"],
            period["tariff"],
            (),
        )
        assert shown.explanation.result["mpan"] == period["mpan"]
    changes = found.periods["change_decision_ids"].str.split(" ").explode().count()
    replayed = replay(found.run_id, workspace=workspace)
    assert (replayed.decisions, replayed.differences) == (found.periods.height + changes, [])


def test_small_batches_keep_sites_and_connections_whole(monkeypatch):
    rows = portfolio(4, 40)
    whole = timeline(rows, FIRST, LAST, workspace=shipped())
    monkeypatch.setattr(batches, "PERIODS_AT_A_TIME", 120)
    allocator = shipped().allocator()
    assert len(list(open_source(rows, allocator, None).histories(20))) > 1
    in_parts = timeline(rows, FIRST, LAST, workspace=shipped())
    assert_frame_equal(in_parts.periods, whole.periods, check_row_order=False)


def test_another_mpans_change_starts_a_period_only_if_the_result_changes():
    site = {"site_id": "S", "measurement_class": "C", "voltage": "LV", "mic_kva": 2}
    rows = [site | {"mpan": mpan(n), "effective_from": date(2025, 4, 1) + timedelta(n)} for n in range(100)]
    found = timeline(frame(rows), "2025-04-01", "2026-03-31", workspace=shipped()).periods
    assert found.height < 3 * len(rows)
    results = found.drop("from", "to", "cause", "cause_codes").rows()
    assert len(set(results)) == len(results)
    causes = found.filter(mpan=mpan(5))["cause"].to_list()
    assert "capacity changed from 80 kVA to 82 kVA" in causes[1]


@pytest.mark.parametrize("rows", [[], [{"mpan": mpan(1), "effective_from": "2030-01-01", "site_id": "S"}]])
def test_a_portfolio_may_have_no_periods(rows):
    found = timeline(
        frame(rows) if rows else pl.DataFrame(schema={"mpan": pl.String}), FIRST, LAST, workspace=shipped()
    )
    assert (found.periods.height, found.periods.schema["from"], len(found.warnings)) == (0, pl.Date, 1)
