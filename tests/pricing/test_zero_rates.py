"""Workbooks hold 0 where others are blank, and neither asks for a quantity."""

from collections import Counter, defaultdict
from datetime import timedelta

import polars as pl

from allocator.api.charges import compute_charges
from allocator.api.workspace import Workspace
from tests.pricing.sites import mpan

BANDS = ("red", "amber", "green")


def test_one_mpan_of_every_imported_tariff_gets_a_complete_bill(imported_home):
    """Each has only what its rates above zero call for: a capacity and half hours, or else totals."""
    workspace = Workspace(imported_home, record=False)
    by_day = defaultdict(list)
    for schedule in workspace.library().all_schedules():
        # An LLFC that the publisher gives to two tariffs cannot choose between them.
        uses = Counter(code for tariff in schedule.tariffs for code in {*tariff.open_llfcs, *tariff.closed_llfcs})
        for tariff in schedule.tariffs if schedule.edition.imported else ():
            codes = [code for code in (*tariff.open_llfcs, *tariff.closed_llfcs) if uses[code] == 1]
            if codes:
                by_day[schedule.edition.effective_from + timedelta(75)].append((schedule.edition, tariff, codes[0]))
    assert sum(map(len, by_day.values())) > 2000
    for day, tariffs in by_day.items():
        rows, half_hours, totals = [], [], []
        for number, (edition, tariff, llfc) in enumerate(tariffs, 1):
            core, due = mpan(edition.distributor, number), {name for name, rate in tariff.rates.items() if rate.pence}
            kva = "100" if due & {"capacity", "exceeded"} else None
            rows.append({"mpan": core, "gsp_group": edition.gsp_group, "llfc": llfc, "mic_kva": kva, "mec_kva": kva})
            if due & {"exceeded", "reactive"}:
                half_hours += [(core, day, period, 1, 1, 0, 0) for period in range(1, 49)]
            else:
                bands = ("black", "yellow", "green") if "nmetered" in tariff.name or "UMS" in tariff.name else BANDS
                totals += [(core, band, 1) for band in bands]
        consumption = [
            pl.DataFrame(half_hours, ["mpan", "settlement_date", "period", "AI", "AE", "RI", "RE"], orient="row"),
            pl.DataFrame(totals, ["mpan", "band", "kwh"], orient="row"),
        ]
        portfolio = pl.DataFrame(rows, infer_schema_length=None)
        bill = compute_charges(portfolio, consumption, day, day, as_registered=True, workspace=workspace)
        faults = bill.problems.filter(pl.col("effect").is_in(["incomplete", "unbilled"]))
        assert faults.select("mpan", "code", "message").rows() == []
        assert "incomplete" not in bill.lines["status"]
        assert bill.lines["mpan"].n_unique() + (bill.problems["code"] == "NO_CHARGES").sum() >= len(tariffs)
