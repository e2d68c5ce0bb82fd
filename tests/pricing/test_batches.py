"""A portfolio billed in pieces and by pattern, against the same accounts billed one by one from full allocations."""

from collections import Counter
from datetime import date, timedelta
from random import Random

import polars as pl
import pytest

from allocator.allocation.timeline.periods import histories, periods_of_each
from allocator.api.charges import compute_charges
from allocator.api.common import open_source
from allocator.consumption.files import read_consumption
from allocator.pricing.billing import frames
from allocator.pricing.billing.biller import Biller
from allocator.pricing.model import Account, Choices, sum_of
from tests.pricing import oracle
from tests.pricing.sites import flat, mpan

KINDS = [
    {"measurement_class": "A", "profile_class": "01", "domestic": "yes", "llfc": "100"},
    {"measurement_class": "A", "profile_class": "02", "domestic": "yes"},
    {"measurement_class": "A", "profile_class": "03", "domestic": "no", "annual_kwh": 9000},
    {"measurement_class": "B", "profile_class": "08"},
    {"measurement_class": "C", "voltage": "LV", "domestic": "no", "mic_kva": 120, "llfc": "P82"},
    {"measurement_class": "C", "voltage": "HV", "direction": "export", "mec_kva": 900},
    {"llfc": "P82"},
]
ODD_KWH = [0, 0, 0, 0.000001, 1.0000005, 2.5e-7, 1 / 3, 500, -4, 4e7, 1e13, "many"]


def some_day(random, first, last):
    return first + timedelta(random.randint(-5, (last - first).days + 5))


def rows_of(random, core, first, last):
    row = {"mpan": core, "supplier": random.choice(["AAAA", "BBBB", None])} | random.choice(KINDS)
    if "mic_kva" in row:
        row["mic_kva"] = random.choice([81, 99.5, 120, 133.3333333, 149.125, None])
    day = some_day(random, first, last)
    changes = [
        *({"supplier": "CCCC"}, {"energised": "no"}, {"mic_kva": 90}, {"mic_kva": 140}, {"llfc": "P83"}),
        *({"effective_to": day}, {"connection_id": f"C{random.randrange(3)}"}, {"connection_id": core}),
        *({"standby_kva": 10}, {"exempt_mec_kva": 500}, {"mic_kva": "lots"}, {"effective_from": day}),
    ]
    rows = [row | random.choice(changes) if random.random() < 0.3 else row]
    while random.random() < 0.3:
        rows.append(row | random.choice(changes[:8]) | {"effective_from": some_day(random, first, last)})
    return rows


def totals_of(random, core, first, last):
    middle = first + timedelta(random.choice([3, 20]))
    spans = [(first, last)], [(first, middle), (middle + timedelta(1), last + timedelta(9))], [(middle, last)]
    spans = random.choice([*spans, *spans, [(first, middle), (middle, last)], [(first, last)] * 2, []])
    bands = [("red", "amber", "green")] * 4 + [("black", "yellow", "green"), ("total",), ("unit_1", "unit_2", "total")]
    bands, odd = random.choice(bands), random.random() < 0.3
    for since, until in spans:
        parts = 0
        for band in bands:
            kwh = random.choice(ODD_KWH) if odd and random.random() < 0.5 else random.randrange(10**7) / 1000
            kwh = parts if band == "total" and parts and int(core) % 2 else kwh
            parts += 0 if odd else kwh
            yield {"mpan": core, "from": since, "to": until, "band": band, "kwh": kwh}


def as_text(rows):
    names = dict.fromkeys(name for row in rows for name in row)
    return pl.DataFrame({name: [str("" if row.get(name) is None else row[name]) for row in rows] for name in names})


def made_up(random, distributor, first, last):
    cores = [mpan(distributor, number) for number in range(1, 121)]
    portfolio = as_text([row for core in [*cores[5:], "17000"] for row in rows_of(random, core, first, last)])
    dated = [row for core in cores[:-20] for row in totals_of(random, core, first, last)]
    dated = [row | {"status": "E" if random.random() < 0.03 else "A"} for row in dated]
    dated[-1]["to"] = first - timedelta(400)
    undated = [{"mpan": core, "band": "red", "kwh": random.choice([0, 70.5])} for core in cores[-24:-4]]
    return portfolio, [as_text(dated), as_text(undated)], cores


def one_by_one(workspace, portfolio, consumption, first, last, choices):
    allocator = workspace.allocator()
    rows = list(histories(open_source(portfolio, allocator, None).history()))
    accounts = map(Account, periods_of_each(allocator, rows, first, last, explained=False), rows)
    return Biller(allocator).bill(accounts, first, last, consumption and read_consumption(consumption), choices)


@pytest.mark.parametrize(
    ("seed", "distributor", "first", "last", "form", "basis"),
    [
        (1, 17, date(2025, 6, 1), date(2025, 7, 31), "totals", "charged"),
        (2, 17, date(2025, 5, 31), date(2025, 7, 6), "half hours too", "charged"),
        (3, 17, date(2026, 3, 10), date(2026, 4, 20), "totals", "registered"),
        (4, 17, date(2010, 11, 1), date(2010, 12, 15), "totals", "charged"),
        (5, 18, date(2017, 6, 3), date(2017, 7, 2), "totals", "charged"),
        (6, 17, date(2025, 6, 10), date(2025, 8, 9), "none", "charged"),
    ],
)
def test_a_portfolio_is_billed_as_its_accounts_are(shipped, monkeypatch, seed, distributor, first, last, form, basis):
    portfolio, consumption, cores = made_up(Random(seed), distributor, first, last)
    if form == "half hours too":
        consumption.append(oracle.frame(dict.fromkeys(cores[::25], flat((40, 0, 30, 0), "2025-06-01", "2025-06-09"))))
    consumption = None if form == "none" else consumption
    expected = one_by_one(shipped, portfolio, consumption, first, last, Choices(basis))
    if seed % 2 == 0:
        monkeypatch.setattr("allocator.pricing.batch.accounts.MONTHS_AT_A_TIME", 120)
        monkeypatch.setattr("allocator.pricing.batch.patterns.MOST_LINES_KEPT", 250)
        for module in (
            "pricing.batch.accounts",
            "pricing.batch.billing",
            "pricing.billing.ledger",
            "consumption.model",
        ):
            monkeypatch.setattr(f"allocator.{module}.BYTES_IN_MEMORY", 0)
    found = compute_charges(portfolio, consumption, first, last, as_registered=basis == "registered", workspace=shipped)
    assert len(expected.lines) > 40
    assert pl.concat(found._ledger.lines()).rows() == frames.lines_as_text(expected.lines).rows()
    assert Counter(found.problems.rows()) == Counter(map(tuple, expected.problems))
    assert found.total_gbp == sum_of(expected.lines)


@pytest.mark.parametrize(
    ("first", "last"),
    [("2025-05-30", "2025-06-30"), ("2025-06-01", "2025-06-30"), ("2010-06-01", "2010-06-30")],
)
def test_months_of_half_hours_are_billed_as_if_each_were_priced(shipped, first, last):
    random, days = Random(first), (date.fromisoformat(first), date.fromisoformat(last))
    rows, readings, times = [], [], oracle.frame({"": flat(first=first, last=last)}).select("start_utc")
    for core in (mpan(17, number) for number in range(1, 61)):
        own = {"mic_kva": random.choice([81, 100.25, 150, 150, None]), "supplier": random.choice("AB")}
        own |= {"connection_id": random.choice([None] * 8 + ["C"]), "standby_kva": random.choice([None] * 9 + [5])}
        rows.append(random.choice([KINDS[0], KINDS[5], *[KINDS[4]] * 4]) | own | {"mpan": core})
        scales = {name: random.choice([0, 10, 50]) for name in ("import_kwh", "export_kwh", "import_kvarh")}
        values = {name: [round(random.random() * scale, 3) for _ in times.rows()] for name, scale in scales.items()}
        readings.append(times.hstack(pl.DataFrame(values)).with_columns(mpan=pl.lit(core)).slice(random.random() < 0.2))
    portfolio, consumption = as_text(rows), [pl.concat(readings)]
    expected = one_by_one(shipped, portfolio, consumption, *days, Choices())
    found = compute_charges(portfolio, consumption, first, last, workspace=shipped)
    assert any(line.breach for line in expected.lines)
    assert pl.concat(found._ledger.lines()).rows() == frames.lines_as_text(expected.lines).rows()
    assert Counter(found.problems.rows()) == Counter(map(tuple, expected.problems))


def test_the_mpans_of_an_ehv_site_are_billed_together_from_pieces_far_apart(shipped, bill, monkeypatch):
    monkeypatch.setattr("allocator.pricing.batch.accounts.MONTHS_AT_A_TIME", 2)
    sites = shipped.library().schedule("17", "_P", date(2025, 6, 1)).sites
    site = next(each for each in sites if len(each.ids) > 1 and len(each.ids[0]) == 13 and "fixed" in each.rates)
    ours = [{"mpan": id, "mic_kva": 1000, "mec_kva": 1000} for id in site.ids[:2]]
    rows = [ours[0], *(KINDS[0] | {"mpan": mpan(17, number)} for number in range(1, 5)), ours[1]]
    found = bill(rows, None)
    assert found.of("fixed", "mpan") == [row["mpan"] for row in rows[:-1]]
    assert found.told("SITE_FIXED_ONCE").startswith(ours[1]["mpan"])


def test_mpans_that_differ_only_in_their_figures_are_judged_once(bill, monkeypatch):
    judged, part = [], Biller.part

    def counting(biller, accounts, *rest):
        judged.extend(accounts := list(accounts))
        return part(biller, accounts, *rest)

    monkeypatch.setattr(Biller, "part", counting)
    rows = [KINDS[4] | {"mpan": mpan(17, n), "mic_kva": 81 + n, "supplier": f"S{n}"} for n in range(1, 51)]
    totals = [{"mpan": row["mpan"], "red_kwh": 500 * n, "amber_kwh": 0, "green_kwh": 1} for n, row in enumerate(rows)]
    found = bill(rows, as_text(totals))
    assert len(judged) == 1
    # 500 kWh at 7.901p is £39.505, and the half goes up.
    assert found.of("red", "quantity", "amount_gbp", "supplier")[:2] == ["0 0 S1", "500 39.51 S2"]
    assert found.of("capacity", "quantity", "amount_gbp")[-1] == "131 530.94"
