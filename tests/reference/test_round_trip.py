"""Every open Annex 1 LLFC of every published workbook: an MPAN with its tariff's facts, registered on it, is kept."""

from datetime import date

import polars as pl
import pytest

from allocator.allocation.batches import decide_batch
from allocator.allocation.workspace import Workspace
from allocator.inputs.portfolio import open_portfolio
from tests.reference.printed import mpan

# By distributor, GSP group, charging year and LLFC: the findings, and the publisher's mistake behind them.
EXCEPTIONS = {}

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


@pytest.mark.parametrize("year", range(2022, 2028))
def test_every_open_code_is_kept_with_no_error(imported_home, year):
    allocator = Workspace(imported_home, record=False).allocator()
    on = date(year, 10, 1)
    printed = [
        (schedule.edition, tariff, code)
        for schedule in allocator.library.all_schedules()
        if schedule.edition.imported and schedule.edition.effective_from.year == year
        for tariff in schedule.tariffs
        for code in tariff.open_llfcs
    ]
    rows = [
        {"mpan": mpan(edition.distributor, number), "gsp_group": edition.gsp_group, "llfc": code, **facts_of(tariff)}
        for number, (edition, tariff, code) in enumerate(printed, 1)
    ]
    [batch] = open_portfolio(pl.DataFrame(rows, infer_schema_length=None), allocator.vocabulary).states(on)
    results = decide_batch(allocator, batch, on).results().to_dicts()
    assert len(results) > 1_000

    not_kept = {
        (edition.distributor, edition.gsp_group, year, code): f"{result['findings']}: {result['message']}"
        for (edition, tariff, code), result in zip(printed, results, strict=True)
        if result["status"] == "error"
        or (result["llfc_status"], result["llfc"], result["tariff"]) != ("kept", code, tariff.name)
    }
    expected = {key: finding for key, (finding, _) in EXCEPTIONS.items() if key[2] == year}
    assert {key: found for key, found in not_kept.items() if key not in expected} == {}
    assert [key for key, finding in expected.items() if finding not in not_kept.get(key, "")] == []
