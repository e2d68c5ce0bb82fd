"""The short cuts that `claims` takes change no figure."""

import random
from datetime import date

import pytest

from allocator import check, claims, investigate, start_case
from allocator.disputes import pricing
from tests.disputes.made_up import M, frame, shipped
from tests.portfolio.samples import mpan

pytestmark = pytest.mark.filterwarnings("ignore::allocator.DuosWarning")

ON = date(2026, 6, 1)
KINDS = [
    {"measurement_class": "C", "voltage": "LV", "llfc": "P83"},
    {"measurement_class": "C", "voltage": "LV", "llfc": "P91"},
    {"measurement_class": "C", "voltage": "LV", "llfc": "P84", "band_basis_kva": 100},
    {"measurement_class": "C", "voltage": "HV", "llfc": "P90"},
    {"measurement_class": "A", "voltage": "LV", "profile_class": "03", "llfc": "P81"},
    {"measurement_class": "C", "voltage": "LV", "llfc": "P82", "nfd_received": "2025-05-20"},
]


def portfolio(seed):
    """Few kinds of row, so that MPANs with figures of their own fall in one class."""
    chance, rows = random.Random(seed), []
    for number in range(90):
        row = chance.choice(KINDS) | {"mpan": mpan(number), "effective_from": chance.choice(["", "2025-08-17"])}
        row |= {"mic_kva": chance.choice([90, 100, 140, 141, 0, ""]), "annual_kwh": chance.choice([9000, 9500, ""])}
        rows.append(row | ({chance.choice(["site_id", "connection_id"]): "X"} if chance.random() < 0.08 else {}))
        if chance.random() < 0.2:
            later = chance.choice([{"supplier": "BRVO"}, {"mic_kva": 300}, {"mic_kva": 85}, {"energised": "no"}])
            rows.append(rows[-1] | later | {"effective_from": "2026-01-10"})
    return frame(rows)


def test_each_claim_is_the_single_dispute_billed_whole(monkeypatch):
    rows = portfolio(1)
    found = claims(rows, on=ON, workspace=shipped())
    assert found["duos_gbp"].n_unique() > 15
    monkeypatch.setattr(pricing, "is_steady", lambda _: False)
    for claim in found.sample(12, seed=1).to_dicts():
        case = start_case(rows, claim["mpan"], on=ON, workspace=shipped()).fields
        assert case["ground"] == claim["ground"]
        if claim["ground"]:
            alone = investigate(case | {"backdating_justification": "It was."}, portfolio=rows, workspace=shipped())
            said = alone.to_dict()
            assert (str(claim["backdate_from"]), claim["route"]) == (str(said["backdate_from"]), said["route"])
            assert float(claim["duos_gbp"] or 0) == said["total_gbp"]
            assert claim["duos_gbp"] is None or claim["status"] == said["total_status"]


def test_a_dispute_bands_on_the_history_as_check_does():
    row = {"mpan": M, "measurement_class": "C", "voltage": "LV", "llfc": "P91"}
    rows = frame(
        [row | {"effective_from": "2015-01-01", "mic_kva": 60}, row | {"effective_from": "2025-02-01", "mic_kva": 300}]
    )
    day = date(2025, 12, 1)
    (checked,) = check(rows, on=day, workspace=shipped()).to_dicts()
    case = start_case(rows, M, on=day, workspace=shipped()).fields | {"backdating_justification": "It was."}
    periods = investigate(case, portfolio=rows, workspace=shipped()).to_dict()["periods"]
    assert (checked["band_source"], checked["tariff"]) == ("history", periods[-1]["correct_tariff"])
