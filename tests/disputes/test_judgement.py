"""Route, admissibility and backdating, under each statement."""

import shutil
from pathlib import Path

import pytest

from allocator import Workspace
from tests.disputes.made_up import codes, result
from tests.portfolio.samples import mpan

SPD = {"mpan": mpan(7, 18), "requested": "2017-11-14", "incorrect_since": "2010-01-01", "requester": "supplier"}
ENERGY_ASSETS = {"mpan": mpan(7, 32), "requested": "2026-06-01", "incorrect_since": "2010-01-01"}
LV_SUB = {"ground": "lv_substation", "correction": {"substation": "yes"}}
LV_ROW = {"voltage": "LV", "llfc": "P82"}


def sources(found):
    return {step["decision"]: step["source"] for step in found["steps"]}


@pytest.mark.parametrize(
    ("changes", "wanted"),
    [
        ({}, {"route": "distributor", "admissible": True, "missing": [], "backdate_from": "2025-04-01"}),
        ({"ground": "metering_data", "requester": "third_party"}, {"route": "supplier", "admissible": True}),
        ({"ground": "band"}, {"route": "distributor", "escalation": "schedule_32"}),
        ({"explanation": " "}, {"admissible": False, "missing": ["explanation"]}),
        ({"requester": "third_party", "letter_of_authority": True}, {"missing": ["supplier_acknowledged"]}),
        ({"incorrect_since": None}, {"missing": ["incorrect_since"], "backdate_from": "2025-11-14"}),
        ({"incorrect_since": None, "backdating_justification": None}, {"missing": [], "backdating": "not_sought"}),
        ({"incorrect_since": "2025-11-14"}, {"periods": [], "total_status": "none"}),
        ({"requested": "2025-11-30"}, {"decision_due": "2026-02-28"}),
        ({"requested": "2027-11-30"}, {"decision_due": "2028-02-29"}),
        ({"requested": "2028-02-29", "incorrect_since": "2020-01-01"}, {"backdate_from": "2023-02-28"}),
        ({"incorrect_since": "2020-11-14"}, {"out_of_time": None, "in_time_until": "2025-11-14"}),
        ({"incorrect_since": "2020-11-13"}, {"backdate_from": "2020-11-14", "in_time_until": None}),
        ({"incorrect_since": "2023-02-28"}, {"in_time_until": "2028-02-29"}),
    ],
)
def test_a_request_to_shepd(changes, wanted):
    found = result(**changes)
    assert {name: found[name] for name in wanted} == wanted


def test_without_a_justification_it_goes_forward_and_shows_what_is_forgone():
    found = result(backdating_justification=None)
    assert (found["admissible"], found["missing"]) == (True, ["backdating_justification"])
    assert (found["backdate_from"], found["periods"], found["total_gbp"]) == ("2025-11-14", [], 0)
    assert found["not_backdated"]["total_gbp"] == result()["total_gbp"] != 0


@pytest.mark.parametrize(
    ("ground", "correction", "since", "wanted"),
    [
        ("non_final_demand", {"nfd_received": "2025-05-20"}, "2016-03-01", "2025-05-20"),
        ("non_final_demand", {"nfd_received": "2025-05-20"}, "2025-07-01", "2025-07-01"),
        ("non_final_demand", {"nfd_received": "2025-05-20"}, None, "2025-05-20"),
        ("non_final_demand", {"nfd_received": "2019-05-20"}, "2016-03-01", "2022-04-01"),
        ("non_final_demand", {}, "2016-03-01", "2025-11-14"),
        ("backup", {"backup_received": "2025-05-01"}, "2016-03-01", "2025-06-01"),
        ("backup", {"backup_received": "2025-11-03"}, "2016-03-01", "2025-12-01"),
    ],
)
def test_no_residual_never_goes_back_before_the_site_qualified(ground, correction, since, wanted):
    found = result(ground=ground, correction=correction, incorrect_since=since)
    assert found["backdate_from"] == wanted
    assert found["missing"] == ([] if correction else ["correction"])


def test_a_site_that_stopped_qualifying_owes_the_residual():
    rows = [{"llfc": "P90", "nfd_received": "2023-01-01"}]
    found = result(rows, ground="non_final_demand", correction={"nfd_ended": "2025-09-01"})
    assert [(period["from"], period["difference_gbp"] > 0) for period in found["periods"]] == [
        ("2025-04-01", False),
        ("2025-09-01", True),
    ]


def test_lv_sub_is_backdated_only_where_the_statement_names_it():
    shepd = result([LV_ROW], **LV_SUB)
    assert (shepd["backdating"], shepd["backdate_from"], shepd["periods"]) == ("not_named", "2025-11-14", [])
    assert shepd["not_backdated"]["periods"][0]["correct_tariff"] == "LV Sub Site Specific Band 2"
    named = result([{"voltage": "LV", "gsp_group": "_C", "llfc": ""}], **LV_SUB, **ENERGY_ASSETS)
    assert named["backdate_from"] == "2020-06-01"
    assert sources(named)["backdating"] == "Energy Assets 2026, 2.66"


def test_lv_sub_by_way_of_the_metering_location_is_backdated_with_a_doubt():
    found = result([LV_ROW], **LV_SUB | {"ground": "metering_location"})
    assert found["backdate_from"] == "2025-04-01"
    assert "BACKDATING_IN_DOUBT" in codes(found)


def test_spd_2017_has_its_own_grounds_and_numbers():
    rows = [{"llfc": "501"}]
    voltage = result(rows, **SPD)
    assert (voltage["backdate_from"], voltage["limit_years"]) == ("2012-11-14", 5)
    assert all(source.startswith("SP Distribution 2017") for source in sources(voltage).values())
    assert sources(voltage)["decision-due"] == "SP Distribution 2017, 2.62"
    assert "FEE_POSSIBLE" not in codes(voltage)
    assert result(rows, **SPD | {"requester": "customer"})["missing"] == [
        "letter_of_authority",
        "supplier_acknowledged",
    ]
    band = result(rows, **SPD, ground="band")
    assert (band["admissible"], band["escalation"], band["not_backdated"]) == (False, None, None)
    location = result(rows, **SPD, ground="metering_location")
    assert (location["backdating"], location["limit_years"]) == ("silent", None)


def test_a_silent_statement_is_said_to_be_silent():
    found = result(requested="2010-11-14", incorrect_since="2010-04-01", requester="third_party")
    assert [found[name] for name in ("admissible", "limit_years", "decision_due", "missing")] == [None, None, None, []]
    assert all("silent" in dict(found["summary"])[label] for label in ("Request", "Decision due", "Backdating"))


def test_a_day_with_no_statement_is_not_judged():
    found = result(requested="2016-11-14", incorrect_since="2015-04-01")
    assert (codes(found), found["route"], found["backdate_from"], found["periods"]) == (["NO_RULES"], None, None, [])


def test_the_limit_is_not_guessed_without_the_group():
    found = result([{"llfc": ""}], **ENERGY_ASSETS)
    assert (found["limit_years"], found["backdate_from"], found["total_status"]) == (None, None, "unpriced")
    assert "gsp_group" in found["findings"][0]["text"]


def test_a_pack_can_set_a_shorter_limit(tmp_path):
    pack = shutil.copytree(Path(__file__).parents[2] / "rules", tmp_path / "rules")
    file, line = pack / "disputes/parameters.yaml", "{value: 60, source: shepd-2025#2.65}"
    file.write_text(file.read_text().replace(line, line + "\n    2026-01-01: {value: 14, source: duos}"))
    workspace = Workspace(rules=pack, record=False)
    after = result(workspace=workspace, requested="2026-01-01", incorrect_since="2020-01-01")
    assert (after["backdate_from"], after["limit_months"]) == ("2024-11-01", 14)
    before = result(workspace=workspace, requested="2025-12-01", incorrect_since="2020-01-01")
    assert (before["delay"][0]["from"], before["delay"][0]["to"]) == ("2020-12-01", "2024-10-31")
