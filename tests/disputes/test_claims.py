import json
import random
import re
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from itertools import groupby

import polars as pl
import pytest

from allocator import DuosWarning, check, investigate, start_case
from allocator.api.claims import claims
from allocator.core.days import today
from allocator.reports.wording import day
from tests.disputes.made_up import CASE, ROW, M, frame, result, shipped, worked
from tests.portfolio.samples import mpan

ON = date(2026, 1, 1)
# SHEPD's LLFCs for Bands 1 to 4, and the upper limits of those bands.
CODES = {"LV": ("P81", "P82", "P83", "P84"), "HV": ("P91", "P92", "P93", "P94")}
LIMITS = {"LV": (0, 80, 150, 231, 900), "HV": (0, 422, 1000, 1800, 5000)}
BAND = {"measurement_class": "C", "voltage": "LV", "mic_kva": 140, "band_basis_kva": 140, "llfc": "P83"}
DATED = BAND | {"mpan": M, "effective_from": "2025-04-01"}


def found(rows, on=ON, **more):
    return claims(frame(rows), on=on, workspace=shipped(), **more).to_dicts()


def single(portfolio, core, on=ON, **more):
    case = start_case(portfolio, core, on=on, workspace=shipped()).fields | {"backdating_justification": "It was."}
    return investigate(case, portfolio=portfolio, workspace=shipped(), **more).to_dict()


def by_hand(llfc, kva, first):
    """Each month's fixed and capacity charges, from the printed rates and nothing else of the product's."""
    tariffs = shipped().library().schedule("17", "_P", ON).tariffs
    rates = next(each.rates for each in tariffs if llfc in each.open_llfcs)
    days = (first + timedelta(n) for n in range((ON - first).days))
    months = [len(list(month)) for _, month in groupby(days, lambda each: each.month)]
    daily = (rates["fixed"].pence, rates["capacity"].pence * kva)
    return sum((pence * n / 100).quantize(Decimal("0.01"), ROUND_HALF_UP) for n in months for pence in daily)


def test_seeded_errors_become_claims_that_equal_single_disputes_and_a_sum_by_hand():
    chance, rows, wanted = random.Random(15), [], {}
    seeded = set(chance.sample(range(3000), 40))
    for number in range(3000):
        voltage, band = chance.choice(["LV", "LV", "HV"]), chance.randrange(4)
        kva = chance.randint(LIMITS[voltage][band] + 1, LIMITS[voltage][band + 1])
        since = chance.choice([date(2025, 4, 1), date(2025, 4, 1), date(2025, 8, 17)])
        right = llfc = CODES[voltage][band]
        if number in seeded:
            # Few codes, so that several MPANs fall in one class, with capacities of their own.
            llfc = chance.choice([code for code in ("P81", "P92") if code != right])
            wanted[mpan(number + 1)] = (since, by_hand(right, kva, since) - by_hand(llfc, kva, since))
        facts = {"voltage": voltage, "mic_kva": kva, "band_basis_kva": kva, "llfc": llfc, "effective_from": since}
        rows.append(BAND | facts | {"mpan": mpan(number + 1)})
    listed = found(rows)
    assert {row["mpan"]: (row["backdate_from"], row["duos_gbp"]) for row in listed} == wanted
    assert {row["ground"] for row in listed} == {"band", "voltage"}
    sizes = [abs(row["duos_gbp"]) for row in listed]
    assert (len(sizes), sizes) == (40, sorted(sizes, reverse=True))
    own = frame([row for row in rows if row["mpan"] in wanted])
    for row in listed:
        case = CASE | {"mpan": row["mpan"], "requested": ON, "ground": row["ground"], "correction": {}}
        case["incorrect_since"] = wanted[row["mpan"]][0]
        alone = investigate(case, portfolio=own, workspace=shipped()).to_dict()
        assert (float(row["duos_gbp"]), float(row["tnuos_gbp"]), row["status"], row["route"]) == tuple(
            alone[name] for name in ("total_gbp", "tnuos_gbp", "total_status", "route")
        )


def test_a_claim_shows_the_transmission_residual_beside_it():
    (row,) = found([DATED, DATED | {"mpan": mpan(8), "llfc": "P82"}])
    assert (row["status"], row["tnuos_gbp"]) == ("complete", Decimal("-1023.76"))
    assert row["duos_gbp"] == by_hand("P82", 140, date(2025, 4, 1)) - by_hand("P83", 140, date(2025, 4, 1))
    assert found([DATED | {"llfc": "P82"}]) == []


def test_a_site_pays_the_transmission_residual_once():
    site = [DATED | {"mpan": mpan(n), "site_id": "s", "mic_kva": 70} for n in (1, 2)]
    listed = found(site)
    assert [row["tnuos_gbp"] for row in listed] == [Decimal("-1023.76"), None]
    assert [float(row["duos_gbp"]) for row in listed] == [single(frame(site), r["mpan"])["total_gbp"] for r in listed]


def test_mpans_that_share_a_connection_are_priced_beside_others_with_several_rows():
    shared = [DATED | {"mpan": mpan(n), "connection_id": "c"} for n in (1, 2)]
    rows = [DATED, DATED | {"effective_from": "2025-09-01"}, *shared]
    listed = {row["mpan"]: float(row["duos_gbp"]) for row in found(rows)}
    assert listed == {core: single(frame(rows), core)["total_gbp"] for core in (M, mpan(1), mpan(2))}


def test_what_a_month_of_delay_loses_is_ranked():
    rows = [DATED | {"mpan": mpan(1), "effective_from": "2025-09-01"}, DATED | {"mpan": mpan(2), "llfc": "P81"}]
    later = [row | {"effective_from": "2026-04-01"} for row in rows]
    listed = {row["mpan"]: row for row in found(rows + later, on=date(2030, 4, 1))}
    for core, row in listed.items():
        delay = single(frame(rows + later), core, on=date(2030, 4, 1))["delay"][0]
        assert float(row["expiring_gbp"]) == (delay["difference_gbp"] if delay["months"] == 1 else 0)
    assert [listed[mpan(n)]["expiring_rank"] for n in (1, 2)] == [None, 1]
    assert listed[mpan(2)]["expiring_days"] == 30


def test_a_doubt_is_a_what_if_and_comes_last_and_goes_in_no_letter(duos, tmp_path):
    doubt = DATED | {"mpan": mpan(9), "band_basis_kva": "", "llfc": "P84"}
    frame([doubt, DATED]).write_csv(tmp_path / "a.csv")
    (tmp_path / "us.yaml").write_text("requester: supplier\nrequester_name: Alfa <b>\nevidence: [The agreements]\n")
    asked = ("claims", tmp_path / "a.csv", "--on", ON, "--cases", tmp_path / "out", "--details", tmp_path / "us.yaml")
    ran = duos(*asked, "--format", "csv", "--save")
    assert [(row["mpan"], row["status"]) for row in ran.rows] == [(M, "complete"), (mpan(9), "estimate")]
    (letter,) = (path.read_text() for path in (tmp_path / "out").glob("letter*"))
    assert (ran.status, M in letter, mpan(9) in letter, "not ready" in letter) == (1, True, False, False)
    assert ("Alfa &lt;b&gt;" in letter, day(today()) in letter, "1,023" in letter) == (True, True, False)
    assert not re.search(r"[a-z]_[a-z]", letter.partition("<body>")[2])
    for row, complete in zip(ran.rows, (True, False), strict=True):
        again = json.loads(duos("dispute", tmp_path / f"out/{row['mpan']}.yaml", "--format", "json").out)
        assert (again["total_gbp"], again["complete"]) == (float(row["duos_gbp"]), complete)
    assert [row["mpan"] for row in duos("cases", "list", "--format", "csv").rows] == [M]
    assert "not an empty folder" in duos(*asked).err


def test_consumption_prices_the_units_of_the_mpans_that_it_has():
    rows = [DATED | {"mpan": mpan(n), "llfc": "P91"} for n in (1, 2)]
    used = pl.DataFrame({"mpan": [mpan(1)], "red_kwh": [9000], "amber_kwh": [9000], "green_kwh": [9000]})
    with pytest.warns(DuosWarning, match=f"no rows for {mpan(2)}"):
        listed = {row["mpan"]: float(row["duos_gbp"]) for row in found(rows, consumption=used)}
    assert listed[mpan(1)] == single(frame(rows), mpan(1), consumption=used)["total_gbp"] != listed[mpan(2)]


def test_a_doubt_does_not_reach_into_a_round_whose_band_was_borne_out():
    first = DATED | {"band_basis_kva": "", "mic_kva": 200}
    (row,) = found([first, first | {"effective_from": "2025-07-01", "mic_kva": 70}], on=date(2026, 12, 1))
    assert (row["what_if"], row["backdate_from"]) == (True, date(2026, 4, 1))


def test_an_undated_row_is_assumed_and_never_dated_from_the_first_schedule():
    (row,) = found([BAND | {"mpan": M}])
    assert (row["backdate_from"], row["status"], "assumed" in row["note"]) == (date(2022, 4, 1), "partial", True)
    undated = result([BAND | {"effective_from": ""}], ground="band", correction={})
    assert (undated["total_status"], "assumed" in undated["periods"][0]["reason"]) == ("estimate", True)
    older = start_case(frame([DATED | {"effective_from": "2023-02-01"}]), M, on=ON, workspace=shipped())
    assert older.fields["incorrect_since"] == date(2023, 2, 1)


@pytest.mark.parametrize(
    ("changes", "outstanding"),
    [
        ({}, []),
        ({"evidence": None}, ["evidence"]),
        ({"correction": {}}, ["change"]),
        ({"backdating_justification": None}, ["backdating_justification"]),
        ({"consumption": pl.DataFrame({"mpan": [mpan(99)], "month": ["2025-06"], "red_kwh": [1]})}, ["inputs"]),
        ({"consumption": pl.DataFrame({"mpan": [M], "month": ["2025-06"], "kwh": [900]})}, ["inputs"]),
        ({"rows": [{}, {"effective_from": "2025-09-01", "mic_kva": "lots"}]}, ["inputs"]),
    ],
)
def test_a_request_is_complete_only_if_nothing_is_outstanding(changes, outstanding):
    dispute = worked(**{"evidence": ["The agreement"]} | changes)
    answer = dispute.to_dict()
    assert (answer["admissible"], answer["complete"], answer["outstanding"]) == (True, not outstanding, outstanding)
    assert ("not ready" in dispute.request_letter()) == bool(outstanding)


def test_a_wrong_capacity_is_for_the_distributor():
    answer = result([DATED | {"llfc": "P82"}], ground="capacity", correction={"mic_kva": 100}, requested=ON)
    wanted = by_hand("P82", 100, date(2025, 4, 1)) - by_hand("P82", 140, date(2025, 4, 1))
    assert (answer["route"], answer["total_gbp"]) == ("distributor", float(wanted))


@pytest.mark.parametrize(
    ("line", "ground", "billed"),
    [
        ({"component": "fixed", "llfc": "P83", "amount_gbp": 99}, "band", ("P83", 140)),
        ({"component": "capacity", "quantity": 200, "amount_gbp": 999}, "capacity", ("P82", 200)),
    ],
)
def test_an_invoice_starts_a_case(line, ground, billed):
    portfolio, invoice = frame([ROW | DATED | {"llfc": "P82"}]), frame([line | {"mpan": M, "month": "2025-06"}])
    case = start_case(portfolio, M, on=ON, invoice=invoice, workspace=shipped()).fields
    answer = investigate(case | {"backdating_justification": "It was."}, portfolio=portfolio, workspace=shipped())
    wanted = by_hand("P82", 140, date(2025, 6, 1)) - by_hand(*billed, date(2025, 6, 1))
    assert (case["ground"], answer.to_dict()["total_gbp"]) == (ground, float(wanted))


SHOP = {"measurement_class": "A", "profile_class": 3, "domestic": "no", "llfc": "100", "effective_from": "2025-04-01"}


def test_unit_charges_are_estimated_from_each_years_consumption_as_check_does():
    rows = [SHOP | {"mpan": mpan(number), "annual_kwh": kwh} for number, kwh in enumerate((3000, 3100, ""), 1)]
    rows[2]["band_basis_kwh"] = 3000
    year_end, portfolio = date(2026, 4, 1), frame(rows)
    checked = check(portfolio, on=ON, workspace=shipped()).to_dicts()
    listed = {row["mpan"]: row for row in found(rows, year_end)}
    for row in checked[:2]:
        alone = single(portfolio, row["mpan"], year_end)
        (units,) = (part for part in alone["periods"][0]["components"] if part["component"] == "units")
        assert units["difference_gbp"] == pytest.approx(float(row["yearly_units_gbp"]), abs=0.011)
        assert units["difference_gbp"]
        assert (float(listed[row["mpan"]]["duos_gbp"]), alone["total_status"]) == (alone["total_gbp"], "estimate")
        assert "spread evenly" in listed[row["mpan"]]["note"]
    assert listed[mpan(3)]["status"] == "partial"
