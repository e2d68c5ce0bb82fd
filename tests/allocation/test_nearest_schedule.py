"""What a registered LLFC means when the schedule in force is not held, or lacks it."""

from datetime import date

import pytest

from allocator.reference.library import Library
from allocator.reference.store.adding import Store
from tests.allocation.made_up import LV, codes, listed_site, mpan, result
from tests.reference.made_up import PACK, library_with, schedule

BAND_2 = LV | {"band_basis_kva": 120, "mic_kva": 120}


def held(home, *years):
    for year in years:
        Store(home).add_schedule(schedule(year=year), f"{year}" * 16)
    return Library.open(PACK, home)


def test_another_year_proves_a_band_wrong_but_gives_no_rates_and_no_new_code():
    found = result(BAND_2 | {"llfc": "P83"}, on="2026-12-01")
    assert (found["registered_tariff"], found["registered_source"]) == ("LV Site Specific Band 3", "nearest_schedule")
    assert (found["verdict"], found["llfc"], found["yearly_difference_gbp"]) == ("wrong", None, None)
    assert "the schedule for 2025/26" in found["message"]


def test_a_right_code_is_kept():
    found = result(BAND_2 | {"llfc": "P82"}, on="2023-06-01")
    assert (found["verdict"], found["llfc"], found["llfc_status"]) == ("right", "P82", "kept")


@pytest.mark.parametrize(("llfc", "on"), [("P82", "2022-03-31"), ("500", "2019-06-01"), ("ZZZ", "2026-12-01")])
def test_nothing_is_said_across_a_change_of_structure_from_far_off_or_of_a_code_not_printed(llfc, on):
    found = result(BAND_2 | {"llfc": llfc}, on=on)
    assert (found["registered_source"], found["verdict"]) == (None, "unchecked")


def test_an_ehv_sites_code_is_not_called_another_sites():
    id, site = listed_site(band="2")
    found = result({"mpan": id, "llfc": site.llfc, "mic_kva": 6000}, on="2026-12-01")
    assert (found["registered_tariff"], found["verdict"]) == ("Designated EHV", "review")
    assert "TARIFF_WRONG" not in found["findings"]


def test_the_code_gives_an_embedded_networks_group():
    code = Library.open(PACK, None).schedule("20", "_C", date(2025, 6, 1)).tariffs[0].open_llfcs[0]
    found = result({"llfc": code}, on="2026-12-01", distributor=20)
    assert (found["gsp_group"], found["registered_source"]) == ("_C", "nearest_schedule")


def test_a_code_that_closed_later_is_not_closed_before(home):
    held(home, 2025)
    closed = {on: codes(LV | {"llfc": "099"}, on=on, distributor=22, home=home) for on in ("2024-06-01", "2026-06-01")}
    assert ["LLFC_CLOSED" in found for found in closed.values()] == [False, True]


def test_a_code_that_was_issued_again_has_lost_its_meaning(home):
    held(home, 2023)
    library_with(home, llfcs=["SWEB,L01,Old,A,01/04/2017,30/06/2024", "SWEB,L01,New,A,01/04/2025,"])
    sources = [result({"llfc": "L01"}, on=on, distributor=22, home=home) for on in ("2024-06-01", "2025-06-01")]
    assert [each["registered_source"] for each in sources] == ["nearest_schedule", None]


def test_the_neighbours_are_recorded_and_no_other_year(home):
    library, on = held(home, 2022, 2023, 2026, 2027), date(2025, 6, 1)
    snapshot = library.snapshot(["22"], on, on)
    again = Library.from_snapshot(PACK, snapshot.manifest, lambda digest: snapshot.blobs[digest]())
    for each in (library, again):
        assert [found.edition.effective_from.year for found in each.neighbours("22", on)["_L"]] == [2026, 2023]
    assert len(again.all_schedules("22")) == 2


def test_a_decision_on_an_imported_neighbour_replays(duos, home, tmp_path):
    held(home, 2025)
    (tmp_path / "a.csv").write_text(f"mpan,measurement_class,voltage,band_basis_kva,llfc\n{mpan(22)},C,LV,120,L01\n")
    (row,) = duos("check", tmp_path / "a.csv", "--on", "2026-06-01", "--format", "csv").rows
    assert (row["registered_source"], row["verdict"]) == ("nearest_schedule", "wrong")
    replayed = duos("audit", "replay", row["decision_id"])
    assert replayed.status == 0
    assert "look" not in (replayed.out + replayed.err).lower()


@pytest.mark.parametrize(
    ("row", "code", "kept"),
    [
        ("LV SS Band 2,A,01/05/2025,", "LLFC_NOT_IN_SCHEDULE", True),
        ("Trial,A,01/05/2025,", "LLFC_NOT_IN_SCHEDULE", False),
        ("LV SS Band 2,A,01/07/2025,", "LLFC_UNKNOWN", False),
        ("DO NOT USE,A,01/05/2025,", "LLFC_UNKNOWN", False),
        ("EN_N_LV_HH : HV : B2,A,01/05/2025,", "LLFC_UNKNOWN", False),
    ],
)
def test_a_code_that_the_schedule_lacks_is_an_error_unless_mdd_has_it_in_use_there(home, row, code, kept):
    library_with(home, llfcs=[f"HYDE,Z99,{row}"])
    found = result(BAND_2 | {"llfc": "Z99", "gsp_group": "_P"}, home=home)
    assert {"LLFC_NOT_IN_SCHEDULE", "LLFC_UNKNOWN"} & set(found["findings"].split()) == {code}
    assert (found["llfc"] == "Z99", found["verdict"]) == (kept, "wrong" if code == "LLFC_UNKNOWN" else "review")
