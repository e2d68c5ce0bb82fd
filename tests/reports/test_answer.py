import shutil
from datetime import date
from decimal import Decimal

import polars as pl
import pytest

import allocator
from allocator.engine.files import shipped_folder
from allocator.portfolio import portfolio as reading
from allocator.reports.compliance import defaults, ledger
from tests.allocation.made_up import mpan
from tests.reports.reporting import (
    BILLED_AS_HV,
    CAPACITY,
    EXAMPLE,
    FIXED,
    LV,
    ON,
    ON_DEFAULT,
    RIGHT,
    SHOP,
    WRONG_BAND,
    Page,
    a_year,
    portfolio,
    records,
    workbook,
)

AMOUNT = "Correct minus paid, a year"
FIXED_GAP = FIXED["P91"] - FIXED["P82"]
CAPACITY_GAP = 120 * (CAPACITY["P91"] - CAPACITY["P82"])


def test_the_answer_agrees_with_check_and_every_table_adds_up_to_it(reported):
    made, results = reported(EXAMPLE), allocator.check(EXAMPLE, on=ON)
    summary, amounts = made.summary, results["yearly_difference_gbp"]
    assert summary.right + summary.wrong + summary.review + summary.unchecked == summary.mpans == results.height
    assert summary.errors == (results["status"] == "error").sum()
    assert all(getattr(summary, verdict) == mpans for verdict, mpans in results["verdict"].value_counts().rows())
    assert summary.overcharged_gbp == -amounts.filter(amounts < 0).sum() > 0
    assert summary.undercharged_gbp == amounts.filter(amounts > 0).sum() > 0
    for name in ("Findings", "Distributors", "Suppliers", "Bands", "Who must act"):
        total = sum(row["Overcharged a year"] or 0 for row in made.sheets[name])
        assert total == pytest.approx(float(summary.overcharged_gbp))
    for name in ("Distributors", "Suppliers", "Bands"):
        assert sum(row["MPANs"] for row in made.sheets[name]) == summary.mpans
    assert made.page.text.index(f"{summary.mpans} MPANs: {summary.wrong} wrong, {summary.review} to review") < 250


def test_an_ok_result_is_not_right_unless_a_schedule_proved_it(reported):
    rows = [RIGHT, RIGHT | {"mpan": mpan(22)}, SHOP | LV | {"mic_kva": 120}, RIGHT | {"effective_from": "2030-01-01"}]
    made = reported([*rows, LV, RIGHT | {"mpan": "12"}])
    assert (made.summary.right, made.summary.wrong, made.summary.unchecked) == (1, 0, 5)
    assert [row["Why"] for row in made.sheets["Not checked"]] == [
        "No schedule of charges is held",
        "The file gives no LLFC",
        "Not yet in force",
        "A fact that decides the tariff is blank",
        "The MPAN is not valid",
    ]
    assert [row["MPANs"] for row in made.sheets["Schedules to import"]] == [1]


def test_a_check_that_leans_on_the_llfc_is_called_partial(reported):
    made = reported([{"llfc": "P82", "measurement_class": "C"}, RIGHT | {"transitional": "no"}])
    assert made.summary.right == 2
    assert "the check tested the kind of tariff for 2 and the band for 1" in made.page.text
    assert "For 1 right MPAN, no figure was given to test the band" in made.page.text
    gaps = {row["Why"]: row["MPANs"] for row in made.sheets["Checked in part"]}
    assert (gaps["The band was not tested"], gaps["Taken from the LLFC: domestic use"]) == (1, 1)
    assert "Checked in part: 1 of 2 right MPANs" in made.page.text
    assert [row["MPAN"] for row in made.sheets["Right, with gaps"]] == [mpan(17, 1)]
    assert any("related" in row["Why"] or "substation" in row["Why"] for row in made.sheets["Taken as usual"])


def test_a_top_line_alone_is_unchecked_and_the_report_opens_with_what_to_supply(reported):
    made = reported([{"mpan": f"00845P82{mpan(17, n)}"} for n in range(3)] + [RIGHT | {"mpan": 9}])
    assert (made.summary.right, made.summary.unchecked, made.summary.errors) == (1, 3, 0)
    assert [(each.name, each.mpans) for each in made.summary.to_supply] == [("mic_kva", 3)]
    for text in (made.page.text, made.front):
        assert "For 3 unchecked MPANs, give the agreed capacity (column mic_kva)." in text[:400]
    assert {row["Why"] for row in made.sheets["Not checked"]} == {"The file gives no agreed capacity"}


def test_the_pack_says_what_a_finding_is_called_and_what_it_means(reported, tmp_path):
    codes = shutil.copytree(shipped_folder(), tmp_path / "pack") / "findings.yaml"
    text = codes.read_text(encoding="utf-8").replace("Wrong residual band", "Banding query, verdict: review")
    codes.write_text(text, "utf-8")
    made = reported([WRONG_BAND], workspace=allocator.Workspace(rules=tmp_path / "pack"))
    assert (made.summary.wrong, made.summary.review) == (0, 1)
    assert made.sheets["Findings"][0]["Finding"] == "Banding query"


def test_the_users_own_columns_follow_each_action_whatever_they_are_called(duos, tmp_path):
    file = portfolio(tmp_path / "p.csv", [WRONG_BAND | {"Site name": "<b>Mill</b>", "action": "=1+1"}])
    outs = [each for suffix in ("csv", "html", "xlsx") for each in ("--out", tmp_path / f"r.{suffix}")]
    assert duos("report", file, "--on", ON, "--keep", "Site name", "--keep", "action", *outs).status == 1
    (action,) = pl.read_csv(tmp_path / "r.csv").to_dicts()
    assert (action["Site name"], action["kept.action"], action["checked"]) == ("<b>Mill</b>", "'=1+1", "kind band")
    assert "<b>Mill</b>" in Page(tmp_path / "r.html").text
    assert records(workbook(tmp_path / "r.xlsx")["Actions"])[0]["Site name"] == "<b>Mill</b>"


def test_wrong_mpans_with_no_price_are_counted_and_the_total_says_so(reported):
    made = reported([WRONG_BAND, RIGHT | {"llfc": "ZZ9"}, BILLED_AS_HV | {"mic_kva": ""}])
    assert (made.summary.wrong, made.summary.unpriced) == (3, 2)
    assert made.summary.overcharged_gbp == a_year(FIXED["P83"] - FIXED["P82"])
    for text in (made.page.text, made.front):
        assert "leaves out what could not be priced for 2 wrong MPANs" in text
        assert "Every wrong MPAN was priced" not in text


def test_a_default_that_is_also_the_right_tariff_costs_nothing(reported):
    made = reported([{"measurement_class": "A", "profile_class": "01", "domestic": "yes", "llfc": "R51"}])
    assert (made.summary.wrong, made.summary.unpriced, made.sheets["Actions"][0][AMOUNT]) == (1, 0, 0)


def test_actions_come_most_money_first_and_name_who_acts(reported):
    made = reported([LV, WRONG_BAND, RIGHT, ON_DEFAULT, BILLED_AS_HV])
    assert [(row["MPAN"], row["Who must act"].split(",")[0]) for row in made.sheets["Actions"]] == [
        (mpan(17, 5), "distributor"),
        (mpan(17, 2), "distributor"),
        (mpan(17, 4), "supplier"),
        (mpan(17, 1), "portfolio holder"),
    ]


@pytest.mark.parametrize(
    ("changes", "fixed_charges", "capacities"),
    [
        ([{}, {}, {}], 3, 1),
        ([{"mic_kva": ""}, {}], 2, 1),
        ([{}, {"connection_id": "B"}, {"connection_id": ""}], 3, 3),
        ([{}, RIGHT], 1, 1),
        # The first MPAN carries the capacity, and pays the right rate for it.
        ([RIGHT, {}], 1, 0),
    ],
)
def test_a_connections_capacity_is_counted_once(reported, changes, fixed_charges, capacities):
    made = reported([BILLED_AS_HV | {"connection_id": "A"} | each for each in changes])
    expected = a_year(fixed_charges * FIXED_GAP + capacities * CAPACITY_GAP)
    assert made.summary.overcharged_gbp == pytest.approx(expected, abs=Decimal("0.02"))
    assert made.summary.unpriced == 0


def test_so_is_its_fixed_charge_where_the_statement_has_only_one(reported, tmp_path):
    statement = shutil.copytree(shipped_folder(), tmp_path / "pack") / "statements/shepd-2025.yaml"
    option = "one_fixed_charge_for_a_connection"
    statement.write_text(statement.read_text(encoding="utf-8").replace(f"{option}: no", f"{option}: yes"), "utf-8")
    rows = [BILLED_AS_HV | {"connection_id": "A", "supplier": each} for each in ("ALFA", "ALFA", "BRVO")]
    made = reported(rows, workspace=allocator.Workspace(rules=tmp_path / "pack"))
    assert made.summary.overcharged_gbp == a_year(FIXED_GAP + CAPACITY_GAP) + a_year(FIXED_GAP)


def test_batches_make_no_difference(reported, monkeypatch):
    kinds = [BILLED_AS_HV, RIGHT, WRONG_BAND, ON_DEFAULT | {"effective_from": "2025-05-01"}, LV]
    rows = [kinds[at % 5] | {"connection_id": f"C{at % 7}", "supplier": f"S{at % 3}"} for at in range(60)]
    unrecorded = allocator.Workspace(record=False)
    whole = reported(rows, workspace=unrecorded)
    monkeypatch.setattr(reading, "ONE_BATCH_ROWS", 20)
    monkeypatch.setattr(reading, "SEGMENT_ROWS", 20)
    monkeypatch.setattr(ledger, "_ROWS_IN_A_PART", 9)
    monkeypatch.setattr(ledger, "_ROWS_AT_A_TIME", 11)
    assert reported(rows, workspace=unrecorded).sheets == whole.sheets


VALID = SHOP | {"llfc": "R51", "measurement_class": "G", "profile_class": "00"}


@pytest.mark.parametrize(
    ("history", "since", "note"),
    [
        ({"": ON_DEFAULT}, "", "does not show"),
        ({"2025-04-10": VALID, "2025-05-03": ON_DEFAULT}, date(2025, 5, 3), "not on the default tariff the day before"),
        ({"2025-04-10": ON_DEFAULT, "2025-05-03": ON_DEFAULT | {"supplier": "B"}}, date(2025, 4, 10), "no earlier row"),
        ({"2025-04-02": ON_DEFAULT, "2025-04-10": VALID, "2025-05-20": ON_DEFAULT}, date(2025, 5, 20), "It was not"),
        ({"": ON_DEFAULT, "2025-05-03": ON_DEFAULT | {"supplier": "B"}}, date(2025, 5, 3), "has no date"),
        # No schedule is shipped for 2024/25.
        ({"2023-01-01": ON_DEFAULT}, date(2025, 4, 1), "cannot be checked"),
        ({"": ON_DEFAULT, "2025-09-01": VALID}, "", "does not show"),
    ],
)
def test_since_when_the_default_tariff_is_charged(reported, history, since, note):
    (row,) = reported([each | {"mpan": 1, "effective_from": day} for day, each in history.items()]).sheets[
        "Default tariff"
    ]
    assert row["On the default since"] == since
    assert note in row["How sure"]


def test_histories_beyond_the_limit_say_that_they_were_not_traced(reported, monkeypatch):
    monkeypatch.setattr(defaults, "MOST_TRACED", 1)
    rows = [ON_DEFAULT | {"effective_from": "2025-05-01", "annual_kwh": kwh} for kwh in (2000, 90000)]
    first, second = reported(rows).sheets["Default tariff"]
    assert (first["MPAN"], first["On the default since"]) == (mpan(17, 2), date(2025, 5, 1))
    assert second["How sure"].startswith("Not traced")


def test_no_residual_sites_show_their_evidence(reported):
    exempt = LV | {"llfc": "P80", "mic_kva": 120}
    made = reported(
        [
            RIGHT,
            exempt | {"nfd_received": "2024-02-03"},
            exempt,
            exempt | {"backup_received": "2023-01-05", "backup_ended": "2025-01-01"},
            RIGHT | {"backup_received": ON},
        ]
    )
    columns = ("Verdict", "Evidence", "Standing", "Received", "Ended")
    assert [tuple(map(row.get, columns)) for row in made.sheets["No Residual"]] == [
        ("Wrong", "Back-up evidence", "Ended", date(2023, 1, 5), date(2025, 1, 1)),
        ("To review", "No evidence in the file", "", "", ""),
        ("Right", "Non-Final Demand certificate", "In force", date(2024, 2, 3), ""),
        ("Right", "Back-up evidence", "Not yet in force", date(2025, 6, 1), ""),
    ]


@pytest.mark.parametrize("rows", [[], [{"mpan": "nonsense"}], [RIGHT]])
def test_a_file_with_little_in_it_still_gives_a_report(reported, rows):
    assert reported(rows).summary.mpans == len(rows)
    assert reported([RIGHT], compare=reported(rows).summary.run_id).summary.changes["new"] == 0


def test_a_frame_can_be_reported_on(reported):
    assert reported(pl.DataFrame([WRONG_BAND | {"mpan": mpan()}])).summary.wrong == 1
