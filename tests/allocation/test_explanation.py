import json
import shutil
from decimal import Decimal

import polars as pl
import pytest

import allocator
from allocator.engine.files import shipped_folder
from tests.allocation.made_up import LV, SHOP, decide, mpan

ON = "2025-06-01"


def explained(cells, on=ON, distributor=17, **options):
    return allocator.explain(mpan(distributor), facts=cells, on=on, **options)


def step(explanation, decision):
    return next(each for each in explanation.steps if each.decision == decision)


def test_a_rule_is_shown_with_its_paragraph_the_actual_values_and_its_near_misses():
    band = step(explained(LV | {"mic_kva": 120}), "band-indicative")
    assert "SHEPD 2025, 2.32" in band.rules[0].source
    assert any(reason.endswith("120 kVA is above 80 and at most 150") for reason in band.rules[0].because)
    assert [rule.id for rule in band.near_misses] == ["indicative.lv-3", "indicative.lv-1"]


@pytest.mark.parametrize(
    ("cells", "decision", "answer"),
    [
        ({}, "billing", "Site-specific, metered, class C: half-hourly, current transformer"),
        ({"band_basis_kva": 120}, "band", "Band 2, from the figure that the site was banded on"),
        ({}, "llfc", "P82, the only one that fits"),
        ({}, "group", "_P (North Scotland)"),
        ({}, "non-final-demand", "No"),
        ({"nfd_received": "2025-01-01"}, "residual", "None, as Non-Final Demand"),
    ],
)
def test_a_step_answers_its_question_in_words(cells, decision, answer):
    assert step(explained(LV | {"mic_kva": 120} | cells), decision).answer == answer


@pytest.mark.parametrize("cells", [{}, {"llfc": "P82", "measurement_class": "C"}, LV | {"mic_kva": "lots"}])
def test_typed_facts_get_no_raw_answers_and_no_talk_of_a_file(cells):
    explanation = explained(cells)
    assert not [each.answer for each in explanation.steps if " = " in each.answer]
    assert explanation.findings
    assert "file" not in explanation.result["message"]


def test_paragraphs_are_those_of_the_statement_in_force():
    explanation = explained(SHOP | {"llfc": "114"}, on="2017-09-01", distributor=18)
    assert explanation.statement.in_force
    assert step(explanation, "default-tariff").rules[0].source == "SP Distribution 2017, 2.14"


def test_a_statement_that_only_stands_in_is_said_to():
    assert not explained(LV, distributor=22).statement.in_force


def test_a_statement_that_contradicts_itself_is_said_to_where_that_matters():
    assert "We follow the numbered" in explained(SHOP | {"llfc": "100"}, on="2010-09-01").statement.notes[0]
    assert explained(SHOP, on="2010-09-01").statement.notes == ()


def test_every_nearest_change_has_the_result_that_it_claims():
    cells = LV | {"mic_kva": 85}
    changes = explained(cells).changes
    assert {"mic_kva at most 80 kVA", "mic_kva above 150 and at most 231 kVA", "from 2026-04-01, with these facts"} <= {
        change.change for change in changes
    }
    for change in changes:
        then = decide(cells, on=change.value) if change.fact == "on" else decide(cells | {change.fact: change.value})
        assert then.result["tariff"] in (change.tariff, None)
        assert then.result["llfc"] == change.llfc
    lower = next(change for change in changes if change.change == "mic_kva at most 80 kVA")
    assert lower.yearly_difference_gbp == round((Decimal("108.77") - Decimal("152.19")) * 365 / 100, 2)


def test_a_bill_alone_settles_a_profiled_mpan_and_says_what_was_assumed():
    explanation = allocator.explain(f"S 03 801 R52 {mpan()}", on=ON)
    assert (explanation.result["band"], explanation.result["llfc_status"]) == (2, "kept")
    origins = {fact.name: fact.origin for fact in explanation.facts}
    assert origins["profile_class"] == "the MPAN itself"
    assert origins["direction"].startswith("assumed from LLFC R52")


def test_a_half_hourly_bill_alone_gets_a_tariff_and_says_what_would_check_it():
    explanation = allocator.explain(f"00 845 P82 {mpan()}", on=ON)
    assert explanation.result["tariff"] == "LV Site Specific Band 2"
    assert ("billing", "site_specific") in {(fact.name, fact.value) for fact in explanation.facts}
    assert (explanation.questions[0].fact, explanation.questions[0].why) == ("mic_kva", "checks")


def test_facts_are_typed_over_the_portfolios_row(tmp_path):
    file = tmp_path / "sites.csv"
    file.write_text(f"MPAN;Measurement class;Voltage;MIC (MVA);LLF\n{mpan()};C;LV;0,12;P82\n")
    assert allocator.explain(mpan(), file, on=ON).result["indicative_band"] == 2
    changed = allocator.explain(mpan(), file, {"voltage": "HV", "llfc": ""}, on=ON)
    assert (changed.result["tariff"], changed.result["registered_llfc"]) == ("HV Site Specific Band 1", None)
    origins = {fact.name: fact.origin for fact in changed.facts}
    assert (origins["voltage"], origins["mic_kva"]) == ("as given", "row 2 of sites.csv")


def test_a_bad_cell_can_be_typed_over():
    frame = pl.DataFrame([LV | {"mpan": mpan(), "mic_kva": "tbc"}])
    assert allocator.explain(mpan(), frame, {"mic_kva": 120}, on=ON).result["band"] == 2
    assert "VALUE_INVALID" in allocator.explain(mpan(), frame, {"voltage": "HV"}, on=ON).result["findings"]


def test_a_changed_capacity_moves_its_sites_total():
    frame = pl.DataFrame([LV | {"mpan": mpan(17, n), "mic_kva": 60, "site_id": "S"} for n in (1, 2)])
    assert [allocator.explain(mpan(), frame, facts, on=ON).result["band"] for facts in ({}, {"mic_kva": 100})] == [2, 3]


def test_a_misspelt_column_or_an_absent_mpan_is_refused():
    with pytest.raises(allocator.InputError, match="mic_kva"):
        explained({"mic_kvaa": 1})
    with pytest.raises(allocator.InputError, match="has no row for"):
        allocator.explain(mpan(17, 2), pl.DataFrame({"mpan": [mpan()]}))


def test_the_latest_decision_is_explained_with_the_rules_of_its_time(tmp_path):
    rules = shutil.copytree(shipped_folder(), tmp_path / "rules")
    limits = rules / "parameters.yaml"
    limits.write_text(limits.read_text().replace("value: 80,", "value: 130,"))
    first = explained(LV | {"mic_kva": 120}, workspace=allocator.Workspace(rules=rules))
    shutil.rmtree(rules)
    latest = allocator.explain(mpan())
    assert (latest.result, latest.steps) == (first.result, first.steps)
    assert latest.result["band"] == 1
    assert "The rules have changed since this was recorded, and now give another result" in latest.notes[0]
    assert "Band 2" in latest.notes[0]


def test_a_recorded_decision_says_that_data_was_imported_since(home, imported_home):
    explained(LV | {"mic_kva": 120}, distributor=22)
    shutil.copytree(imported_home / "reference", home / "reference")
    assert "The imported data have changed" in allocator.explain(mpan(22), on=ON).notes[0]


def test_a_recorded_decision_is_not_given_for_another_day_or_top_line():
    explained(SHOP | {"llfc": "R51"})
    assert allocator.explain(f"03801R52{mpan()}", on=ON).result["band"] == 2
    assert allocator.explain(mpan(), on="2025-07-01").on.isoformat() == "2025-07-01"


def test_imported_figures_show_their_file_sheet_and_cell(home_with_imports):
    workspace = allocator.Workspace(home_with_imports)
    figure = explained(LV | {"mic_kva": 120}, distributor=22, workspace=workspace).figures[0].figures[0]
    assert ".xlsx" in figure.place
    assert "Annex 1" in figure.place


def test_an_explanation_is_plain_data():
    assert json.loads(json.dumps(explained(LV).to_dict(), default=str))["result"]["status"] == "error"
