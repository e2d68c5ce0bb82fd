"""A connection's pounds are the same whichever way they are asked for."""

import random
import shutil
from decimal import Decimal

import polars as pl
import pytest

import allocator
from allocator.allocation.records.comparing import compare
from allocator.engine.files import shipped_folder
from allocator.portfolio import portfolio as reading
from tests.allocation.made_up import mpan

ON, YEAR = "2025-06-01", ("2025-04-01", "2026-03-31")
DIFFERENCE = "yearly_difference_gbp"
# LV Bands 1 to 3, LV Sub, HV and aggregated, some of which the facts below make right.
LLFCS = ["P81", "P82", "P82", "P82", "P83", "P91", "P87", "P62"]
# A bill rounds each of two charges in each of twelve months, on both sides.
ROUNDING = Decimal("0.25")


def portfolio(seed, connections=25):
    chance, rows = random.Random(seed), []
    for number in range(connections):
        kva, size = str(chance.choice([60, 120, 120, 200.5])), chance.randint(1, 4)
        gives = chance.randrange(size)
        rows += [
            {
                "connection_id": f"C{number}",
                "llfc": chance.choice(LLFCS),
                "measurement_class": chance.choice("CCCCG"),
                "voltage": "LV",
                "substation": chance.choice(["no", "no", "no", "yes"]),
                "domestic": "no",
                "transitional": "no",
                "direction": "import",
                "mic_kva": kva if at == gives or chance.random() < 0.5 else "",
                "band_basis_kva": kva,
                "band_basis_kwh": "9000",
                "supplier": chance.choice(["ALFA", "ALFA", "BRVO"]),
                "energised": "no" if at != gives and chance.random() < 0.1 else "yes",
            }
            for at in range(size)
        ]
    chance.shuffle(rows)
    return pl.DataFrame([{"mpan": mpan(17, number), **row} for number, row in enumerate(rows)])


@pytest.fixture(scope="module", params=["a fixed charge for each MPAN", "one for a connection"])
def workspace(request, tmp_path_factory):
    folder, pack = tmp_path_factory.mktemp("one-answer"), None
    if request.param == "one for a connection":
        pack = shutil.copytree(shipped_folder(), folder / "pack")
        statement, option = pack / "statements/shepd-2025.yaml", "one_fixed_charge_for_a_connection"
        statement.write_text(statement.read_text("utf-8").replace(f"{option}: no", f"{option}: yes"), "utf-8")
    return allocator.Workspace(folder / "home", rules=pack)


def by_connection(rows, amounts, column):
    found = amounts.join(rows.select("mpan", "connection_id"), on="mpan")
    return dict(found.group_by("connection_id").agg(pl.col(column).sum()).rows())


@pytest.mark.parametrize("seed", range(2))
def test_check_report_and_a_year_of_charges_agree(workspace, tmp_path, seed):
    rows = portfolio(seed)
    checked = allocator.check(rows, on=ON, workspace=workspace)
    assert checked.filter(verdict="wrong")[DIFFERENCE].null_count() == 0
    correct, paid = (
        allocator.compute_charges(rows, None, *YEAR, as_registered=registered, workspace=workspace)
        for registered in (False, True)
    )
    assert correct.status == paid.status == "complete"
    correct, paid = (by_connection(rows, each.lines, "amount_gbp") for each in (correct, paid))
    yearly = by_connection(rows, checked, DIFFERENCE)
    assert sum(map(bool, yearly.values())) > 15
    assert yearly == pytest.approx({id: correct[id] - paid[id] for id in correct}, abs=4 * ROUNDING)

    summary = allocator.report(rows, tmp_path / "actions.parquet", on=ON, workspace=workspace)
    assert summary.undercharged_gbp - summary.overcharged_gbp == checked[DIFFERENCE].sum()
    listed = pl.read_parquet(tmp_path / "actions.parquet").filter(verdict="wrong").select("mpan", DIFFERENCE)
    assert dict(listed.rows()) == dict(checked.filter(verdict="wrong").select("mpan", DIFFERENCE).rows())


def test_a_connection_may_straddle_batches(workspace, monkeypatch):
    rows = portfolio(4)
    whole = allocator.check(rows, on=ON, workspace=workspace).drop("decision_id")
    monkeypatch.setattr(reading, "ONE_BATCH_ROWS", 20)
    monkeypatch.setattr(reading, "SEGMENT_ROWS", 20)
    assert allocator.check(rows, on=ON, workspace=workspace).drop("decision_id").equals(whole)


def pair(first, second):
    return portfolio(0)[[0, 0]].with_columns(
        pl.Series("mpan", [mpan(17, 1), mpan(17, 2)]),
        *(pl.Series(name, [first[name], second[name]]) for name in first),
        measurement_class=pl.lit("C"),
        substation=pl.lit("no"),
        band_basis_kva=pl.lit("120"),
        energised=pl.lit("yes"),
    )


def test_a_charge_that_only_changes_hands_is_not_shown_against_the_right_mpan(workspace):
    rows = pair({"llfc": "P62", "mic_kva": "120"}, {"llfc": "P82", "mic_kva": "120"})
    checked = allocator.check(rows, on=ON, workspace=workspace)
    assert checked["verdict"].to_list() == ["wrong", "right"]
    assert checked[DIFFERENCE].is_null().to_list() == [False, True]


def test_two_capacities_for_one_connection_leave_its_capacity_charge_unpriced(workspace):
    rows = pair({"llfc": "P91", "mic_kva": "120"}, {"llfc": "P91", "mic_kva": "130"})
    assert allocator.check(rows, on=ON, workspace=workspace)[DIFFERENCE].is_null().to_list() == [True, False]


def test_explain_a_dispute_and_the_trail_give_the_same_pounds(workspace):
    rows = pair({"llfc": "P91", "mic_kva": ""}, {"llfc": "P91", "mic_kva": "120"})
    checked = allocator.check(rows, on=ON, workspace=workspace)
    for core, pounds in checked.select("mpan", DIFFERENCE).rows():
        assert allocator.explain(core, rows, on=ON, workspace=workspace).result[DIFFERENCE] == pounds
        case = {"mpan": core, "requested": "2026-04-01", "requester": "customer", "ground": "voltage"}
        case |= {"explanation": "It is LV.", "incorrect_since": YEAR[0], "backdating_justification": "It always was."}
        outcome = allocator.investigate(case, portfolio=rows, workspace=workspace).to_dict()
        assert Decimal(str(outcome["total_gbp"])) == pytest.approx(pounds, abs=ROUNDING)
        recorded = workspace.trail.decision(outcome["periods"][0]["registered_decision_id"])[1]
        assert Decimal(recorded[DIFFERENCE]) == pounds
    for id in checked["decision_id"]:
        assert compare(workspace.allocator(), workspace.trail.decision(id)[1]).tier is None


def test_the_pack_says_what_a_problem_makes_of_a_bill(tmp_path):
    rules = shutil.copytree(shipped_folder(), tmp_path / "pack")
    file = rules / "charges/decisions/problem-effect.yaml"
    file.write_text(file.read_text("utf-8").replace("CAPACITY_DIFFERS, SITE", "SITE"), "utf-8")
    rows = pair({"llfc": "P82", "mic_kva": "120"}, {"llfc": "P82", "mic_kva": "130"})
    for pack, effect in ((None, "estimate"), (rules, "incomplete")):
        bill = allocator.compute_charges(rows, None, ON, ON, workspace=allocator.Workspace(rules=pack, record=False))
        assert bill.problems.select("code", "effect").rows() == [("CAPACITY_DIFFERS", effect)]
        assert bill.lines.filter(component="capacity")["status"].to_list() == [effect]
