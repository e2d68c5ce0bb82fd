from datetime import date
from pathlib import Path

import pytest

from allocator import check, investigate
from allocator.api.case_starts import Known, started
from tests.disputes.made_up import CASE, ROW, M, frame, shipped, worked

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "portfolio.csv"
ON = date(2025, 11, 14)
LV_ON_HV = ROW | {"voltage": "LV"}


def start(rows, on=ON, **known):
    return started(shipped(), frame(rows), M, on, Known(**known), None)


def test_the_facts_that_refute_an_llfc_become_the_correction():
    draft, placed = start([LV_ON_HV])
    assert (draft.fields["ground"], placed.correction) == ("voltage", {"voltage": "LV"})
    assert [(row["llfc"], row["voltage"]) for row in placed.rows] == [("P91", "HV")]


def test_a_fact_that_changed_over_time_stays_in_its_rows():
    _, placed = start([ROW, LV_ON_HV | {"effective_from": "2025-06-01"}])
    assert (placed.correction, [row["voltage"] for row in placed.rows]) == ({}, ["HV", "LV"])


def test_setting_the_facts_apart_changes_no_figure():
    results = check(EXAMPLE, on=ON, workspace=shipped()).filter(verdict="wrong")
    moved = 0
    for mpan in results.drop_nulls("distributor")["mpan"]:
        draft, placed = started(shipped(), EXAMPLE, mpan, ON, Known(), None)
        if placed.correction:
            moved += 1
            case = draft.fields | {"backdating_justification": "It was."}
            whole = investigate(case, portfolio=EXAMPLE, workspace=shipped())
            case["correction"] = placed.correction
            apart = investigate(case, portfolio=frame(placed.rows), workspace=shipped())
            assert apart.periods.drop("cause").equals(whole.periods.drop("cause")), mpan
    assert moved >= 3


def test_the_documents_give_as_registered_what_the_llfc_stands_for():
    found = worked([LV_ON_HV], correction={})
    (voltage,) = (fact for fact in found.to_dict()["allocations"]["facts"] if fact["name"] == "voltage")
    assert (voltage["registered"], voltage["correct"]) == ("HV", "LV")
    assert "do not give the registered tariff" in found.case_file()
    assert "is recorded as high voltage" in found.request_letter()


@pytest.mark.parametrize(
    ("row", "correction", "ground"),
    [
        ({}, {}, None),
        ({}, {"voltage": "LV"}, "voltage"),
        ({}, {"mic_kva": "500"}, "capacity"),
        ({"llfc": "P92", "mic_kva": 500}, {"llfc": "P91"}, "band"),
    ],
)
def test_a_suggestion_uses_the_correction(row, correction, ground):
    draft, _ = start([ROW | row], correction=correction)
    assert (draft.fields["ground"], bool(draft.fields.get("explanation"))) == (ground, bool(ground))


def test_the_request_is_not_dated_on_the_day_of_the_finding():
    put_right = LV_ON_HV | {"effective_from": "2025-08-01", "llfc": "P82"}
    draft, placed = start([LV_ON_HV, put_right], found_on=date(2025, 6, 1))
    assert (draft.fields["requested"], draft.fields["ground"]) == (ON, "voltage")
    assert [row["voltage"] for row in placed.rows] == ["HV", "LV"]


def test_a_supposed_fact_is_not_stated_in_the_letter():
    letter = worked(what_if=True, correction=CASE["correction"]).request_letter()
    assert "We suppose, and have not shown, that the" in letter
