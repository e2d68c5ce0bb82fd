"""A site's totals are the same whichever way they are asked for."""

from datetime import date

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from allocator import check, explain, timeline
from allocator.allocation.what_if import changed, rest_of_site
from allocator.api.rows import decide_rows
from allocator.portfolio.portfolio import open_portfolio
from allocator.portfolio.rows import Row, read_row
from tests.disputes.made_up import frame, result, shipped
from tests.portfolio.samples import ON, VOCABULARY, A, B, C, mpan, read

CELLS = {
    "site_id": ["S1", "S1", "S2", ""],
    "connection_id": ["C1", "C2", ""],
    "band_basis_kva": ["", "", "200"],
    "mic_kva": ["60", "100", "79.9", "0.1", "", "lots"],
    "annual_kwh": ["3000", "20000", ""],
    "measurement_class": ["C", "C", "G"],
    "direction": ["import", "", "export"],
    "effective_from": ["", "", "2025-05-01", "2025-07-01"],
    "effective_to": ["", "", "2025-05-31", "2025-06-01"],
}
ROWS = st.lists(
    st.fixed_dictionaries({name: st.sampled_from(cells) for name, cells in CELLS.items()}), min_size=2, max_size=4
).map(lambda rows: [{"mpan": mpan(n), "voltage": "LV", "llfc": "P91", **row} for n, row in enumerate(rows)])
EDITS = st.lists(st.sampled_from([(name, cell) for name in CELLS for cell in CELLS[name]]), min_size=1, max_size=2)
SEEDED = settings(max_examples=30, derandomize=True, deadline=None, database=None, phases=[Phase.generate])
PAIR = [{"mpan": each, "measurement_class": "C", "voltage": "LV", "mic_kva": 100, "site_id": "S1"} for each in (A, B)]


def checked(rows):
    return check(frame(rows), on=ON, workspace=shipped()).to_dicts()


@pytest.mark.filterwarnings("ignore::allocator.DuosWarning")
@SEEDED
@given(ROWS, EDITS.map(dict), st.integers(0, 1))
def test_explain_with_set_is_the_same_edit_made_in_the_file(rows, edit, at):
    asked = explain(rows[at]["mpan"], frame(rows), edit, on=ON, workspace=shipped())
    assert asked.result == checked([*rows[:at], rows[at] | edit, *rows[at + 1 :]])[at]


@pytest.mark.filterwarnings("ignore::allocator.DuosWarning")
@settings(SEEDED, max_examples=15)
@given(ROWS)
def test_a_timeline_gives_what_a_check_gives_on_the_day(rows):
    periods = timeline(frame(rows), "2025-05-30", ON, workspace=shipped()).periods.filter(to=ON).to_dicts()
    on_the_day = {row["mpan"]: row for row in checked(rows)}
    names = ("tariff", "indicative_band", "findings", "verdict", "yearly_difference_gbp")
    for period in periods:
        assert [period[name] for name in names] == [on_the_day[period["mpan"]][name] for name in names], rows


def test_a_shared_connection_is_priced_once_however_it_is_asked():
    rows = [row | {"llfc": "P91", "band_basis_kva": 100, "connection_id": "C1"} for row in PAIR]
    pounds = [row["yearly_difference_gbp"] for row in checked(rows)]
    assert all(pounds) and pounds[0] != pounds[1]
    assert [row["yearly_difference_gbp"] for row in decide_rows(shipped(), rows, ON, "check").results] == pounds
    for row, own in zip(rows, pounds, strict=True):
        assert explain(row["mpan"], frame(rows), on=ON, workspace=shipped()).result["yearly_difference_gbp"] == own
        alone = timeline(frame(rows), ON, ON, mpans=[row["mpan"]], workspace=shipped())
        assert alone.periods["yearly_difference_gbp"].to_list() == [own]


def test_the_nearest_change_of_capacity_allows_for_the_rest_of_the_site():
    changes = explain(A, frame(PAIR), on=ON, workspace=shipped()).changes
    nearest = {each.value: each.tariff for each in changes if each.fact == "mic_kva"}
    assert "Band 2" in nearest["50"]
    for kva, tariff in nearest.items():
        assert checked([PAIR[0] | {"mic_kva": kva}, PAIR[1]])[0]["tariff"] == tariff


def test_a_correction_of_the_site_brings_in_the_mpans_of_that_site():
    found = result([{"site_id": "S2"}, PAIR[1]], correction={"voltage": "LV", "site_id": "S1"})
    assert {period["correct_tariff"] for period in found["periods"]} == {"LV Site Specific Band 3"}


def test_an_invalid_mpan_leaves_its_site_unknown_in_a_request_as_in_a_file():
    rows = [*PAIR, PAIR[0] | {"mpan": "17"}]
    answered = decide_rows(shipped(), rows, ON, "check").results
    assert [row["tariff"] for row in answered] == [row["tariff"] for row in checked(rows)] == [None] * 3


@pytest.mark.parametrize(("connection", "rest", "total"), [({}, 100, 130), ({"connection_id": "C1"}, 0, None)])
def test_a_recorded_row_is_changed_only_as_far_as_its_totals_tell(connection, rest, total):
    row = read(frame([PAIR[0] | connection, PAIR[1]]))[0][0]
    recorded = Row(row.number, row.typed, row.facts)
    assert rest_of_site(recorded, "mic_kva") == rest
    assert changed(recorded, {"mic_kva": 30.0}).facts.get("site.mic_kva") == total


def test_a_row_is_undated_only_if_its_own_date_cannot_be_read():
    rows = [{"mpan": A, "effective_from": "soon"}, {"mpan": C, "effective_from": "n/a", "mic_kva": "effective_from"}]
    batch = open_portfolio(frame(rows), VOCABULARY).history()
    assert [batch.record(at).undated for at in (0, 1)] == [True, False]
    assert [read_row(row, VOCABULARY, date.max).undated for row in rows] == [True, False]


@pytest.mark.parametrize(("agreed", "verdict"), [({"capacity_changed": "2025-01-01"}, "wrong"), ({}, "review")])
def test_a_finding_about_the_history_bears_on_the_verdict(agreed, verdict):
    row = PAIR[0] | {"llfc": "P82", "band_basis_kva": 120}
    rows = [row | {"effective_from": "2025-01-01", "mic_kva": 140} | agreed, row | {"effective_from": "2025-09-01"}]
    periods = timeline(frame(rows), "2025-04-01", "2025-12-31", workspace=shipped()).periods
    assert periods.select("verdict", "owner").rows() == [("right", None), (verdict, "distributor")]
