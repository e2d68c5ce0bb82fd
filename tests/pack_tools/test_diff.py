"""`duos rules diff`: who moves, by which rule, and for how much."""

from decimal import Decimal
from random import Random

import polars as pl
import pytest

import allocator
from allocator.portfolio import portfolio as portfolios
from tests.mpans import with_check_digit

APRIL = {"old_on": "2026-03-31", "on": "2026-04-01"}
LV = {"measurement_class": "C", "voltage": "LV"}


def mpan(n, distributor="17"):
    return with_check_digit(f"{distributor}99{n:08}")


def frame(*rows):
    return pl.DataFrame([{"mpan": mpan(n), **row} for n, row in enumerate(rows)], infer_schema_length=None)


def only_move(rows, pack=None, **days):
    workspace = allocator.Workspace(rules=pack and pack.folder)
    (move,) = allocator.diff_rules(rows, workspace=workspace, **days or {"on": "2025-06-01"}).moves.to_dicts()
    return move


def rates(duos, tariff):
    rows = duos("schedules", "show", "--distributor", "17", "--on", "2025-06-01", "--format", "csv").rows
    row = next(row for row in rows if row["tariff"] == tariff)
    return Decimal(row["fixed"]), Decimal(row["capacity"] or 0)


def test_the_april_2026_limits(duos):
    move = only_move(frame(*({**LV, "band_basis_kva": kva} for kva in (80, 85, 91))), **APRIL)
    assert (move["mpan"], move["rule"], move["rule_before"]) == (mpan(1), "basis.lv-1", "basis.lv-2")
    assert move["because"] == "lv_band_1_limit goes from 80 to 90"
    pence = rates(duos, move["tariff_after"])[0] - rates(duos, move["tariff_before"])[0]
    assert (move["rates_year"], move["yearly_change_gbp"]) == ("2025/26", round(pence * 365 / 100, 2))


def test_an_edited_rule_is_blamed_rather_than_those_that_follow_from_it(duos, pack):
    pack.edit("decisions/supply/substation.yaml", "then: {supply.substation: no}", "then: {supply.substation: yes}")
    move = only_move(frame({**LV, "mic_kva": 100}, {**LV, "mic_kva": 100, "substation": "no"}), pack)
    assert (move["rule"], move["because"]) == ("substation.not", "substation.not is edited")
    (fixed, capacity), (old_fixed, old_capacity) = (rates(duos, move[f"tariff_{side}"]) for side in ("after", "before"))
    assert capacity != old_capacity
    assert move["yearly_change_gbp"] == round((fixed - old_fixed + 100 * (capacity - old_capacity)) * 365 / 100, 2)
    assert only_move(frame({**LV, "band_basis_kva": 100}), pack)["yearly_change_gbp"] is None


def test_a_rule_that_stops_applying_is_blamed_rather_than_its_fallback(pack):
    pack.edit("decisions/residual.yaml", "given, backup: in_force}", "hv, backup: in_force}")
    move = only_move(frame({**LV, "mic_kva": 100, "backup_received": "2025-01-01"}), pack)
    assert (move["rule"], move["rule_after"]) == ("residual.backup", "residual.banded")


def test_a_statements_option(pack):
    pack.edit("statements/shepd-2025.yaml", "    default_tariff: domestic  # 2.12\n", "")
    row = {"measurement_class": "A", "profile_class": "03", "llfc": "100", "annual_kwh": 30000}
    assert only_move(frame(row), pack)["because"] == "statement.default_tariff goes from domestic to blank"


def test_a_finding_that_changes_between_packs(pack):
    pack.edit("parameters.yaml", "{value: 5, source: shepd-2025#10.7", "{value: 1, source: shepd-2025#10.7")
    move = only_move(frame({**LV, "nfd_received": "2023-01-01"}), pack)
    assert (move["rule"], move["changed"]) == ("review.old-certificate", "findings")
    assert "CERTIFICATE_OLD" in move["findings_after"]


def test_moves_that_are_no_rules_doing_say_so():
    days = {"old_on": "2025-06-01", "on": "2025-09-01"}
    assert only_move(frame({**LV, "mic_kva": 9, "nfd_received": "2025-07-01"}), **days)["because"] == "time passes"
    later = {"mpan": mpan(0), "voltage": "HV", "effective_from": "2025-07-01"}
    history = frame({**LV, "mic_kva": 9}, {**LV, **later, "mic_kva": 9})
    assert only_move(history, **days)["because"] == "another row is in force"


def test_a_move_for_want_of_a_schedule_is_flagged_and_not_priced(released_pack):
    band_2 = allocator.allocate(frame({**LV, "mic_kva": 100}), on="2026-03-31").row(0, named=True)
    llfc = band_2["llfc"] or band_2["llfc_candidates"][:3]
    rows = frame({**LV, "mic_kva": 200, "llfc": llfc})
    # The shipped pack reads the code from the nearest schedule, which the released one does not.
    assert allocator.diff_rules(rows, **APRIL).moves.is_empty()
    found = allocator.diff_rules(rows, workspace=allocator.Workspace(rules=released_pack), **APRIL)
    assert found.groups.select("because", "priced").rows() == [("no schedule is held for 2026/27", 0)]
    assert "may not move at all" in found.warnings[-1]


@pytest.mark.parametrize("in_batches", [False, True])
def test_the_movers_are_those_that_two_allocations_disagree_on(monkeypatch, in_batches):
    if in_batches:
        monkeypatch.setattr(portfolios, "ONE_BATCH_ROWS", 100)
        monkeypatch.setattr(portfolios, "SEGMENT_ROWS", 100)
    random = Random(4)
    rows = frame(
        *(
            {"mpan": mpan(n, random.choice(["17", "22"])), "measurement_class": random.choice("CG")}
            | {"voltage": random.choice(["LV", "HV"]), "annual_kwh": random.randrange(30_000)}
            | {random.choice(["mic_kva", "band_basis_kva"]): random.choice([80, 81, 90, 91, 240, 450, 1100, 1900])}
            for n in range(400)
        )
    )
    before, after = (allocator.check(rows, on=day).select("mpan", "tariff") for day in APRIL.values())
    expected = before.join(after, on="mpan").filter(pl.col("tariff") != pl.col("tariff_right"))
    found = allocator.diff_rules(rows, **APRIL)
    assert expected.height > 50
    assert sorted(found.moves.select("mpan", "tariff_before", "tariff_after").rows()) == sorted(expected.rows())
    assert found.moves["rule"].rle().struct.field("len").to_list() == found.groups["mpans"].to_list()
    assert (found.moves["yearly_change_gbp"].is_null() == found.moves["mpan"].str.starts_with("22")).all()
    assert found.groups["yearly_change_gbp"].sum() == found.moves["yearly_change_gbp"].sum()


def test_the_command_reports_what_it_left_out_and_records_nothing(duos, home, tmp_path):
    frame({**LV, "mic_kva": "85"}, {**LV, "mic_kva": "lots"}).write_csv(file := tmp_path / "sites.csv")
    days = ("--from", "2026-03-31", "--to", "2026-04-01")
    ran = duos("rules", "diff", file, *days)
    assert ran.status == 0
    assert "indicative.lv-1, as lv_band_1_limit goes from 80 to 90: 1 MPAN, -£" in ran.out
    assert "were not compared: 1" in ran.err
    assert [row["band_after"] for row in duos("rules", "diff", file, *days, "--format", "csv").rows] == ["1"]
    assert duos("rules", "diff", file, *days, "--out", tmp_path / "moves.xlsx").status == 0
    assert duos("rules", "diff", file, *days, "--out", file).status == 2
    assert not (home / "audit").exists()


@pytest.mark.parametrize("rows", ["", f"{mpan(0)},A,01\n"])
def test_nobody_moves(duos, pack, tmp_path, rows):
    (file := tmp_path / "sites.csv").write_text(f"mpan,measurement_class,profile_class\n{rows}")
    ran = duos("rules", "diff", file, "--rules", pack, "--format", "csv")
    assert (ran.status, ran.rows) == (0, [])
    assert "The two packs are the same" in ran.err


def test_there_must_be_two_things_to_compare(duos, tmp_path):
    assert "Nothing to compare" in duos("rules", "diff", tmp_path / "sites.csv").err
    assert (
        "Both days" in duos("rules", "diff", tmp_path / "sites.csv", "--from", "2026-04-01", "--to", "2026-04-01").err
    )


def test_an_mpan_gains_no_capacity_charge_of_its_connection_on_a_day_without_a_schedule():
    supply = {**LV, "band_basis_kva": 85, "mic_kva": 85, "supplier": "ABCD"}
    alone = only_move(frame(supply), **APRIL)["yearly_change_gbp"]
    shared = allocator.diff_rules(frame(*[{**supply, "connection_id": "C1"}] * 2), **APRIL).moves
    # Under this statement each MPAN pays its own fixed charge.
    assert alone and shared["yearly_change_gbp"].to_list() == [alone, alone]
