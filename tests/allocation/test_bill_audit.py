"""An audit of made-up bills finds every error that a bill can show, and no other."""

from collections import Counter
from datetime import date

import polars as pl
import pytest

import allocator
from tests.allocation.bills import make_bills

DISTRIBUTORS = ("12", "14", "18", "20", "22", "24", "25", "27")
# Each of these accuses the bill of something. A wrong tariff may also make its combination invalid.
FAULTS = {
    *("TARIFF_WRONG", "BAND_WRONG", "RESIDUAL_WRONG", "COMBINATION_INVALID", "LLFC_UNKNOWN", "LLFC_NOT_IN_SCHEDULE"),
    *("BAND_REVIEW", "NO_RESIDUAL_UNEVIDENCED", "EHV_NOT_LISTED", "MPAN_INVALID", "VALUE_INVALID", "FACTS_CONFLICT"),
}


def disagreement(bill, result):
    findings, checked = set((result["findings"] or "").split()), set((result["checked"] or "").split())
    allowed = {bill.finding, *(["COMBINATION_INVALID"] if bill.finding == "TARIFF_WRONG" else [])}
    if result["verdict"] != bill.verdict:
        return f"{result['verdict']}, not {bill.verdict}"
    if bill.finding and bill.finding not in findings:
        return f"no {bill.finding}"
    if unfounded := (findings & FAULTS) - allowed:
        return f"unfounded {' '.join(sorted(unfounded))}"
    # A wrong code may leave no clue to the right band.
    needs_tariff = bill.verdict != "wrong" and bill.finding not in ("MPAN_INVALID", "FACT_MISSING")
    if needs_tariff and ("FACT_MISSING" in findings or not result["tariff"]):
        return "no tariff"
    if bill.checked is not None and checked != bill.checked:
        return f"checked {sorted(checked)}, not {sorted(bill.checked)}"
    return None


@pytest.mark.parametrize("on", [date(2025, 6, 1), date(2026, 12, 1)], ids=["old band limits", "new band limits"])
def test_every_error_that_a_bill_can_show_is_found_and_no_other(imported_home, on):
    workspace = allocator.Workspace(imported_home, record=False)
    bills = list(make_bills(workspace.library(), DISTRIBUTORS, on, seed=on.year))
    assert len(bills) > 2000
    for verdict in ("wrong", "review", "right", "unchecked"):
        assert {bill.core[:2] for bill in bills if bill.verdict == verdict} == set(DISTRIBUTORS)

    supply_numbers = [f"{bill.top_line} {bill.core}" for bill in bills]
    file = pl.DataFrame({"Supply number": supply_numbers, "Agreed capacity": [bill.capacity for bill in bills]})
    results = allocator.check(file, on=on, workspace=workspace).to_dicts()

    counts, examples = Counter(), {}
    for bill, number, result in zip(bills, supply_numbers, results, strict=True):
        if problem := disagreement(bill, result):
            counts[bill.story, problem] += 1
            examples[bill.story, problem] = f"{number}: {result['findings']}"
    assert not counts, "\n".join(f"{n} of {': '.join(key)}. {examples[key]}" for key, n in counts.items())
