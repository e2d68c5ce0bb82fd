"""The short form of an explanation."""

import json
import random
import re
from dataclasses import replace
from datetime import date

import pytest

import allocator
from allocator.allocation.allocator import Allocator
from allocator.allocation.explanation import Explanation, explain_allocation
from tests.allocation.made_up import LV, SHOP, allocator_for, decide, mpan

ON = "2025-06-01"
BILL = {"profile_class": "00", "llfc": "P82"}


def explained(cells, what_if=False, **options):
    return explain_allocation(allocator_for(), decide(cells, **options), "abcdefghijkl-1", what_if=what_if)


def said(explanation, topic):
    return " ".join(line.text for line in explanation.brief.lines if line.topic == topic)


def assert_fits_a_screen(explanation):
    lines = str(explanation).splitlines()
    assert len(lines) <= 30
    assert max(map(len, lines)) < 80


def test_a_wrong_band_has_its_answer_money_reason_paragraph_and_next_step():
    explanation = explained(LV | {"llfc": "P83", "mic_kva": 140, "band_basis_kva": 140})
    assert explanation.brief.title == f"Wrong: {mpan()} on 1 June 2025"
    assert said(explanation, "Should be") == "LV Site Specific Band 2 (LLFC P82)"
    assert said(explanation, "Money").startswith("Overcharged by £236.23 a year")
    reasons = {line.source: line.text for line in explanation.brief.lines if line.topic == "Why"}
    assert reasons["2.32"].endswith("140 kVA is above 80 and at most 150.")
    assert said(explanation, "Next").startswith("Ask the distributor to correct the band.")


def test_a_bill_alone_is_unchecked_unpriced_and_says_what_to_type():
    explanation = explained(BILL)
    assert explanation.brief.verdict == "unchecked"
    unpriced, _, residual = said(explanation, "Money").partition(" The site's transmission residual")
    assert unpriced == "Not priced without the agreed capacity." and residual.endswith("is £2,383.13 a year.")
    assert said(explanation, "Assumed").startswith("From LLFC P82: site-specific; import; low voltage")
    assert [line.command for line in explanation.brief.lines if line.topic == "Next"] == ["--set mic_kva=..."]


def test_what_had_nothing_to_go_by_is_said_only_where_it_could_matter():
    assert "not metered at the substation" in said(explained(LV | {"mic_kva": 100}, what_if=True), "Assumed")
    assert "substation" not in said(explained(SHOP | {"llfc": "R52"}, what_if=True), "Assumed")


def test_a_right_verdict_says_what_it_did_not_test():
    explanation = explained(SHOP | {"llfc": "R52"})
    assert explanation.brief.verdict == "right"
    assert said(explanation, "Checked").endswith("but not the band.")


def test_a_doubtful_difference_is_not_put_as_a_fact():
    explanation = explained(
        {"llfc": "P91", "measurement_class": "C", "voltage": "HV", "domestic": "yes", "mic_kva": 100}
    )
    assert explanation.brief.verdict == "review"
    assert said(explanation, "Money").startswith("If our reading is right, overcharged")
    assert "unit rates differ" in said(explanation, "Money")


def test_paragraphs_of_a_statement_that_only_stands_in_are_said_to_be():
    assert "is not held" in said(explained(LV | {"mic_kva": 100}, distributor=22), "Why")


def test_a_result_without_a_verdict_is_never_called_right():
    result = explained(SHOP | {"llfc": "R52"}).result | {"verdict": None, "checked": None}
    brief = Explanation(mpan(), date(2025, 6, 1), result, notes=("A note.",)).brief
    assert (brief.verdict, brief.title.split(":")[0]) == (None, "Decided")
    assert "A note." in str(brief)


def test_any_row_fits_a_screen_and_shows_no_internal_name():
    choices = {
        "llfc": ["P82", "P80", "R52", "100", "ZZZ", "595", "909"],
        "measurement_class": "ABCDFG",
        "profile_class": ["00", "01", "03"],
        "voltage": ["LV", "HV", "EHV"],
        "direction": ["import", "export"],
        "mic_kva": [50, 5000],
        "band_basis_kva": [120],
        "domestic": ["yes", "no"],
        "related": ["yes"],
        "nfd_received": ["2009-01-01"],
        "boundary": ["LV"],
        "private_network": ["shared"],
    }
    internal = {name for name, fact in allocator_for().vocabulary.items() if fact.origin != "input"}
    pick = random.Random(11)
    for _ in range(150):
        cells = {name: pick.choice(values) for name, values in choices.items() if pick.random() < 0.5}
        on, distributor = pick.choice([(ON, 17), (ON, 17), (ON, 22), ("2010-09-01", 17), ("2017-09-01", 18)])
        explanation = explained(cells, on=on, distributor=distributor)
        assert_fits_a_screen(explanation)
        assert not internal & set(re.findall(r"[a-z]+(?:[_.][a-z]+)+", str(explanation))), cells


def test_long_text_is_cut_and_findings_that_are_left_out_are_counted():
    explanation = explained({"mpan": "9\x1b[31m\n" * 200})
    found = explanation.findings[0]
    crowded = replace(explanation, findings=tuple(replace(found, problem=f"{n} {'x' * 900}") for n in range(20)))
    assert_fits_a_screen(crowded)
    assert "\x1b" not in str(crowded)
    shown = sum(line.topic == "Found" for line in crowded.brief.lines)
    assert f"{20 - shown} more findings" in said(crowded, "More")


def test_a_pack_without_labels_borrows_the_shipped_ones():
    bare = Allocator(allocator_for().pack, allocator_for().library)
    bare.vocabulary = {name: replace(fact, label=name, labels={}) for name, fact in bare.vocabulary.items()}
    assert bare.labelled["mic_kva"].label == "agreed capacity"


def test_the_terminal_and_json_have_the_same_lines_and_full_has_the_rest(duos):
    asked = ("explain", "00", "845", "P82", mpan(), "--set", "mic_kva=400", "--on", ON, "--no-audit")
    short, whole = duos(*asked).out, json.loads(duos(*asked, "--format", "json").out)
    assert len(short.splitlines()) == len(whole["brief"]["lines"]) + 1
    assert all(line["text"].removesuffix(".") in short for line in whole["brief"]["lines"])
    full = duos(*asked, "--full").out
    assert all(step["question"] in full for step in whole["steps"])
    assert "Published figures" in full
    assert not re.search(r"offer\.|implied\.|settled_by|site_specific", full)


@pytest.mark.parametrize("typed", ["03 801 R51 {}", "03801R51{}"])
def test_a_typed_top_line_is_decided_afresh(typed):
    workspace = allocator.Workspace()
    first, second = (allocator.explain(typed.format(mpan()), on=ON, workspace=workspace) for _ in range(2))
    assert first.result["decision_id"] != second.result["decision_id"]
    latest = allocator.explain(mpan(), workspace=workspace)
    assert latest.result["decision_id"] == second.result["decision_id"]
    assert "changed" not in said(latest, "Note")
