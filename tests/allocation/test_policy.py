import csv
import io
import random
import shutil

import polars as pl
import pytest

import allocator
from allocator.engine.files import shipped_folder
from tests.allocation.made_up import SHOP, mpan

ON, HOME = "2025-06-01", "Domestic Aggregated or CT with Residual"
BY_CLASS = ({"profile_class": "01", "llfc": "100"}, {"profile_class": "02", "llfc": "101"})
WITH_EXCEPTION = ({"llfc": "100"}, {"prepayment": "yes", "llfc": "126"})


@pytest.fixture
def policy(tmp_path):
    def saved(*rows):
        path = tmp_path / "policy.csv"
        pl.DataFrame([{"distributor": "17", "tariff": HOME} | row for row in rows]).write_csv(path)
        return path

    return saved


def checked(path, cells, on=ON, distributor=17, home=None):
    frame = pl.DataFrame([{"mpan": mpan(distributor)} | cells])
    options, workspace = allocator.ReadOptions(llfc_policy=path), allocator.Workspace(home, record=False)
    return allocator.check(frame, on=on, options=options, workspace=workspace).row(0, named=True)


@pytest.mark.parametrize(
    ("rows", "cells", "llfc"),
    [
        (BY_CLASS, {"profile_class": "02"}, "101"),
        (WITH_EXCEPTION, {"profile_class": "01", "prepayment": "yes"}, "126"),
        (WITH_EXCEPTION, {"profile_class": "01", "prepayment": "no"}, "100"),
        ([{"profile_class": "1, 2", "llfc": "15"}], {"profile_class": "02"}, "015"),
        ([{"measurement_class": "A", "voltage": "LV", "llfc": "100"}], {"profile_class": "01"}, "100"),
        ([{"phases": "1", "llfc": "100"}, {"phases": "3", "llfc": "100"}], {"profile_class": "01"}, "100"),
        (
            [{"annual_kwh": "<=5000", "llfc": "100"}, {"annual_kwh": ">5000", "llfc": "101"}],
            {"profile_class": "01", "annual_kwh": "5000"},
            "100",
        ),
    ],
)
def test_the_policy_gives_the_code(policy, rows, cells, llfc):
    found = checked(policy(*rows), cells)
    assert (found["llfc"], found["llfc_status"], found["status"]) == (llfc, "unique", "ok")


def test_a_blank_that_the_policy_tests_is_asked_for(policy):
    found = checked(policy(*WITH_EXCEPTION), {"profile_class": "01"})
    assert (found["llfc"], found["llfc_candidates"]) == (None, "100 126")
    assert "Give prepayment" in found["message"]


def test_a_gap_is_not_filled_by_guessing(policy):
    found = checked(policy(BY_CLASS[0]), {"profile_class": "02"})
    assert found["llfc"] is None
    assert "POLICY_GAP" in found["findings"]


@pytest.mark.parametrize(("llfc", "fault"), [("P91", "belongs to another tariff"), ("ZZZ", "is not in the schedule")])
def test_a_code_that_the_schedule_does_not_allow_is_not_given(policy, llfc, fault):
    with pytest.warns(allocator.DuosWarning, match=f"row 2 .LLFC {llfc} {fault}"):
        found = checked(policy({"llfc": llfc}), {"profile_class": "01"})
    assert found["llfc"] is None
    assert "POLICY_INVALID" in found["findings"]


def test_a_right_code_against_the_policy_is_kept_with_a_note(policy):
    found = checked(policy(*BY_CLASS), {"profile_class": "02", "llfc": "100"})
    assert (found["llfc"], found["status"]) == ("100", "ok")
    assert "the LLFC policy gives 101 (row 3 of policy.csv)" in found["message"]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([BY_CLASS[0], {"phases": "3", "llfc": "300"}], r"overlap.*row 2 \(100\) and row 3 \(300\)"),
        ([{"llfc": "100"}, {"llfc": "101"}], "overlap"),
        ([{"mic_kva": "<=100", "llfc": "100"}, {"mic_kva": ">=100", "llfc": "101"}], "overlap"),
        ([{"prepaymnt": "yes", "llfc": "126"}], "not a portfolio column.*prepayment"),
        ([{"tariff": "Domestik", "llfc": "100"}], "row 2.*is not a tariff"),
        ([{"phases": "2", "llfc": "100"}], "row 2.*phases"),
        ([{"mpan": mpan(), "llfc": "100"}], "cannot be a condition"),
    ],
)
def test_a_table_that_cannot_be_relied_on_is_refused(policy, rows, message):
    with pytest.raises(allocator.InputError, match=message):
        allocator.check_policy(policy(*rows), on=ON)


def test_the_check_names_wrong_codes_and_gaps(policy):
    found = allocator.check_policy(policy(*BY_CLASS, {"profile_class": "03", "llfc": "P91"}), on=ON)
    assert [each.row for each in found.problems if each.level == "error"] == [4]
    gaps = {each.tariff: each.problem for each in found.problems if each.level == "gap"}
    assert "profile_class is 00, 04, 05, 06, 07 or 08" in gaps[HOME]
    assert "no row chooses" in gaps["Unmetered Supplies"]


def test_a_kept_policy_is_used_cited_and_replayed_after_it_is_gone(policy, duos, tmp_path):
    assert duos("policy", "keep", policy({"llfc": "P91"}), "--on", ON).status == 1
    assert duos("policy", "forget").status == 2
    workspace = allocator.Workspace()
    frame = pl.DataFrame([{"mpan": mpan(), "profile_class": "02"}])
    assert allocator.allocate(frame, on=ON, workspace=workspace)["llfc"][0] is None
    assert duos("policy", "keep", policy(*BY_CLASS), "--on", ON).status == 0
    found = allocator.allocate(frame, on=ON, workspace=workspace).row(0, named=True)
    assert found["llfc"] == "101"
    assert duos("policy", "forget").status == 0
    assert "row 3 of llfc-policy.csv" in duos("explain", mpan()).out
    replayed = duos("audit", "replay", found["decision_id"])
    assert replayed.status == 0
    assert "look" not in replayed.out + replayed.err


def test_a_pack_without_rules_for_a_policy_says_so(policy, tmp_path):
    pack = shutil.copytree(shipped_folder(), tmp_path / "pack")
    facts = pack / "facts/policy.yaml"
    for path in (facts, pack / "decisions/llfc.yaml", pack / "decisions/findings/policy.yaml"):
        path.write_text(path.read_text().replace("policy.llfc", "other.llfc"))
    with pytest.raises(allocator.DuosError, match="no rules for an LLFC policy"):
        allocator.check_policy(policy(*BY_CLASS), workspace=allocator.Workspace(rules=pack))


def made_up(chance, number):
    """An MPAN, and the code that its distributor's unwritten practice gives it."""
    flags = {name: chance.choice(["yes", "no"]) for name in ("prepayment", "load_managed_area")}
    cells = {"mpan": mpan(number=number), "phases": chance.choice("13"), "mtc": chance.choice(["801", "811"]), **flags}
    if number % 2:
        codes = {("01", "no"): "100", ("01", "yes"): "126", ("02", "no"): "101", ("02", "yes"): "121"}
        profile = chance.choice(["01", "02"])
        return cells | {"profile_class": profile}, codes[profile, flags["prepayment"]]
    return cells | SHOP | {"annual_kwh": "9000"}, {"1": "P07", "3": "P62"}[cells["phases"]]


def test_a_policy_drafted_from_a_register_gives_every_new_connection_of_a_day_one_code(duos, tmp_path):
    chance = random.Random(14)
    register = [cells | {"llfc": llfc} for cells, llfc in (made_up(chance, number) for number in range(400))]
    odd = {register[number]["mpan"] for number in (1, 51, 101)}
    pl.DataFrame([row | {"llfc": "105"} if row["mpan"] in odd else row for row in register]).write_csv(
        tmp_path / "r.csv"
    )
    table, exceptions = tmp_path / "policy.xlsx", tmp_path / "odd.csv"
    assert (
        duos("policy", "draft", tmp_path / "r.csv", "--on", ON, "--out", table, "--exceptions", exceptions).status == 0
    )
    assert set(pl.read_csv(exceptions, infer_schema=False)["mpan"]) == odd
    assert allocator.check_policy(table, on=ON).rows == 4 + 2

    day, expected = zip(*(made_up(chance, number) for number in range(1000, 1040)), strict=True)
    pl.DataFrame(day).write_csv(tmp_path / "day.csv")
    ran = duos("allocate", tmp_path / "day.csv", "--on", ON, "--llfc-policy", table, "--format", "csv")
    found = [(row["llfc"], row["llfc_status"]) for row in csv.DictReader(io.StringIO(ran.out))]
    assert found == [(llfc, "unique") for llfc in expected]


def test_codes_that_no_fact_separates_are_left_to_choose():
    register = [{"mpan": mpan(number=n), "profile_class": "01", "llfc": ("100", "106")[n % 2]} for n in range(10)]
    draft = allocator.draft_policy(pl.DataFrame(register), on=ON)
    assert draft.table.filter(tariff=HOME).select("llfc", "candidates").rows() == [(None, "100 106")]
    assert draft.exceptions.is_empty()


def test_with_no_register_the_draft_offers_each_code_with_its_description(imported_home):
    workspace = allocator.Workspace(imported_home, record=False)
    table = allocator.draft_policy(distributor="22", on="2026-12-01", workspace=workspace).table
    assert table["llfc"].count() == 0
    assert table.filter(candidates="X22").select("voltage", "substation", "ct_metered").row(0) == ("LV", "yes", "yes")
    chosen = table.filter(pl.col("candidates").is_in(["N12", "N22", "X12"])).with_columns(llfc="candidates")
    assert not allocator.check_policy(chosen, on="2026-12-01", workspace=workspace).failed


@pytest.mark.parametrize(
    ("cells", "llfc"),
    [
        ({"measurement_class": "G"}, "N12"),
        ({"measurement_class": "G", "substation": "yes"}, "N22"),
        ({"connection_type": "W", "domestic": "no"}, "N12"),
        ({"connection_type": "L", "domestic": "no", "transitional": "yes"}, "X12"),
        ({"profile_class": "04", "ssc": "0151"}, None),
        ({"connection_type": "W", "domestic": "no", "load_managed_area": "yes"}, None),
        ({"connection_type": "L", "domestic": "yes"}, "D01"),
        # Only the band is wrong, so what the rules merely assume does not take it out of its family.
        ({"measurement_class": "G", "llfc": "N33", "band_basis_kwh": "9000"}, "N32"),
    ],
)
def test_descriptions_narrow_by_settled_facts(imported_home, cells, llfc):
    assert checked(None, cells | {"annual_kwh": "9000"}, "2026-12-01", 22, imported_home)["llfc"] == llfc


def test_the_facts_that_were_taken_are_named(imported_home):
    found = checked(None, {"measurement_class": "G", "annual_kwh": "9000"}, "2026-12-01", 22, imported_home)
    assert "substation = no" in found["message"]


def test_non_ct_is_not_read_as_ct(imported_home):
    cells = {"connection_type": "L", "domestic": "no", "transitional": "yes", "annual_kwh": "900"}
    assert checked(None, cells, "2026-12-01", 22, imported_home)["llfc"] == "X11"


def test_a_row_that_is_too_wide_is_questioned(imported_home, policy):
    found = checked(policy({"llfc": "100"}), {"profile_class": "01", "phases": "3"}, home=imported_home)
    assert (found["llfc"], found["status"]) == ("100", "review")
    assert "LLFC_DESCRIPTION_DIFFERS" in found["findings"]
