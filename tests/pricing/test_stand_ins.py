"""Bills on another network's rates, and under another distributor's statement."""

import pytest

from allocator.api.workspace import Workspace
from allocator.reference.store.adding import Store
from tests.pricing.sites import flat, mpan
from tests.reference.made_up import schedule

SITE = {"mpan": mpan(22), "measurement_class": "C", "voltage": "LV", "mic_kva": 60}


def test_any_network_is_estimated_on_another_in_its_group_only_when_asked(bill):
    assert "--estimate-rates" in bill([SITE], None).told("NO_SCHEDULE")
    assert bill([SITE], None, host_rates=True).lines == []
    billed, own = bill([SITE], None, estimate_rates=True), bill([SITE | {"mpan": mpan(20), "gsp_group": "_L"}], None)
    assert billed.of("fixed", "rate") == own.of("fixed", "rate")
    assert (billed.status, billed.codes, own.status) == ("estimate", {"ESTIMATED_RATES"}, "complete")


def test_no_other_year_gives_an_estimate(bill):
    billed = bill([SITE], None, "2026-06-01", "2026-06-30", estimate_rates=True)
    assert (billed.lines, billed.codes) == ([], {"NO_SCHEDULE"})


def test_where_networks_differ_the_most_published_rates_are_used_and_recorded(bill, home):
    for distributor in ("25", "27"):
        Store(home).add_schedule(schedule("7.00", distributor=distributor), distributor * 32)
    workspace = Workspace(home)
    billed = bill([SITE], None, estimate_rates=True, workspace=workspace)
    assert billed.of("fixed", "rate") == ["7"]
    assert "do not all publish the same" in billed.told("ESTIMATED_RATES")
    (run,) = workspace.trail.runs()
    assert b'"distributor":"25"' in workspace.trail.attachment(workspace.trail.attachments(run)["reference"])


def test_a_second_fixed_charge_at_a_connection_is_an_estimate_under_a_stand_in(bill, home):
    Store(home).add_schedule(schedule(), "a" * 64)
    rows = [SITE | {"mpan": mpan(22, number), "llfc": "L01", "connection_id": "c"} for number in (1, 2)]
    billed = bill(rows, None, workspace=Workspace(home, record=False))
    assert billed.of("fixed", "status") == ["complete", "estimate"]
    assert "SEPD embedded 2025" in billed.told("STAND_IN_OPTION")


@pytest.mark.parametrize(
    ("readings", "last", "subject"),
    [
        ((50, 0, 30, 0), "2025-06-02", "The span"),
        ((10, 1, 30, 0), "2025-06-02", "both imports and exports"),
        ((50, 0, 30, 0), "2025-06-30", None),
    ],
)
def test_a_stand_in_is_named_only_where_its_option_bears_on_the_bill(bill, readings, last, subject):
    row = SITE | {"mpan": mpan(24), "gsp_group": "_P"}
    told = bill([row], {row["mpan"]: flat(readings, last=last)}, last=last, host_rates=True).told("STAND_IN_OPTION")
    assert subject in told if subject else not told
