"""Every open Annex 1 LLFC of every published workbook: an MPAN with its tariff's facts, registered on it, is kept."""

from datetime import date
from itertools import pairwise

import polars as pl
import pytest

from allocator.allocation.batch.deciding import decide_batch
from allocator.api.workspace import Workspace
from allocator.portfolio.portfolio import open_portfolio
from tests.reference.printed import mpan

# No code gives an error. These are kept with LLFC_WITHDRAWN, for review. By distributor, charging year and LLFC.
_ENDED = "Annex 1 lists it as open for LV Sub Generation Aggregated, but MDD ended it on 31 March 2025."
_BARRED = "Annex 1 lists it as open for Unmetered Supplies, but MDD marks it DO NOT USE from 22 June 2026."
EXCEPTIONS = {
    **{("27", 2025, f"{group}PF"): _ENDED for group in "ABCDEFGHJKLMNP"},
    ("27", 2026, "DPF"): _ENDED,
    ("27", 2027, "DPF"): _ENDED,
    **{("12", 2026, code): _BARRED for code in ("420", "421", "422", "423")},
}

# Inside each band under both sets of limits.
KWH, LV_KVA, HV_KVA = (1_000, 8_000, 20_000, 50_000), (50, 120, 200, 400), (200, 800, 1_500, 3_000)


def facts_of(tariff):
    """Read from the printed name, without the rule pack's catalogue."""
    name = tariff.name.lower()
    aggregated, domestic, export = "aggregated" in name, name.startswith("domestic"), "generation" in name
    profile_class = next((each for each in tariff.profile_classes if each != "00"), "00")
    if "unmetered" in name:
        measurement_class = "D" if profile_class == "00" else "B"
    elif aggregated:
        measurement_class = "A" if profile_class != "00" else "F" if domestic else "G"
    else:
        measurement_class, profile_class = "C", "00"
    facts = {
        "measurement_class": measurement_class,
        "profile_class": profile_class,
        "direction": "export" if export else "import",
        "voltage": "HV" if name.startswith("hv") else "LV",
        "substation": "yes" if name.startswith("lv sub") else "no",
        "domestic": "yes" if domestic else "no",
        "related": "yes" if "related" in name else "no",
        "no_reactive_charge": "yes" if "no rp" in name else "no",
        "transitional": "no",
    }
    if "no residual" in name:
        facts["nfd_received"] = "2021-06-01"
    if "band" in name:
        figures = KWH if aggregated else HV_KVA if name.startswith("hv") else LV_KVA
        facts["band_basis_kwh" if aggregated else "band_basis_kva"] = str(figures[int(name[-1]) - 1])
    return facts


def open_codes(allocator, year):
    return [
        (schedule.edition, tariff, code)
        for schedule in allocator.library.all_schedules()
        if schedule.edition.imported and schedule.edition.effective_from.year == year
        for tariff in schedule.tariffs
        for code in tariff.open_llfcs
    ]


def check(allocator, year, registered):
    rows = [
        {"mpan": mpan(edition.distributor, number), "gsp_group": edition.gsp_group, "llfc": code, **facts_of(tariff)}
        for number, (edition, tariff, code) in enumerate(registered, 1)
    ]
    on = date(year, 10, 1)
    [batch] = open_portfolio(pl.DataFrame(rows, infer_schema_length=None), allocator.vocabulary).states(on)
    return decide_batch(allocator, batch, on).results().to_dicts()


@pytest.fixture(scope="module")
def allocator(imported_home):
    return Workspace(imported_home, record=False).allocator()


@pytest.mark.parametrize("year", range(2022, 2028))
def test_every_open_code_is_kept_with_no_error(allocator, year):
    printed = open_codes(allocator, year)
    assert len(printed) > 1_000
    withdrawn = set()
    for (edition, tariff, code), result in zip(printed, check(allocator, year, printed), strict=True):
        outcome = result["status"] != "error", result["llfc_status"], result["llfc"], result["tariff"]
        assert outcome == (True, "kept", code, tariff.name), f"{tariff.place}: {result['message']}"
        if "LLFC_WITHDRAWN" in (result["findings"] or ""):
            withdrawn.add((edition.distributor, year, code))
    assert withdrawn == {key for key in EXCEPTIONS if key[1] == year}


def test_no_code_is_kept_for_the_next_tariff_s_facts(allocator):
    """So the round trip does not pass by keeping whatever is registered."""
    swapped = [
        (edition, other, code)
        for (edition, own, code), (same, other, _) in pairwise(open_codes(allocator, 2026))
        if edition == same and code not in other.open_llfcs and "No Residual" not in own.name
    ]
    assert len(swapped) > 500
    assert {result["llfc_status"] for result in check(allocator, 2026, swapped)}.isdisjoint({"kept"})
