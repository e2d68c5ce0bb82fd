import csv
from datetime import date, datetime, timedelta
from itertools import product

import pytest

from allocator.reference.library import Library
from allocator.reference.store.adding import Store
from tests.reference.made_up import ON, PACK, library_with, table

TABLES = {
    "llfcs": [f"SWEB,{code},x,A,01/04/2020," for code in (1, 2, 3)] + ["SWEB,4,x,A,01/04/2020,31/03/2024"],
    "mtcs": ["801,01/04/1996,", "500,01/04/1996,", "70,01/04/1996,31/03/2023"],
    "areas": ["SWEB,801,01/04/1996,", "SWEB,500,01/04/2026,"],
    "sscs": ["393,01/04/1996,", "151,01/04/1996,", "99,01/04/1996,31/03/2021"],
    "pairs": ["SWEB,801,393,01/04/1996,"],
    "half_hourly": ["SWEB,845,3,01/04/2020,", "SWEB,846,2,01/04/2020,"],
    "whole": [
        "SWEB,1,801,393,1,F,01/04/2020,",
        "SWEB,3,801,393,2,F,01/04/2020,31/05/2025",
        "SWEB,3,801,393,2,T,01/06/2025,",
        "SWEB,5,801,393,2,F,01/04/2020,31/03/2022",
    ],
}


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    return library_with(tmp_path_factory.mktemp("mdd"), **TABLES)


def check(library, codes, on=ON, distributor="22"):
    return library.mdd(distributor).combination(*(None if code == "-" else code for code in codes.split()), on)


@pytest.mark.parametrize(
    ("codes", "state", "reason"),
    [
        ("01 801 0393 001", "valid", "PC_Combination version 400 lists profile class 01, MTC 801, SSC 0393 with LLFC"),
        ("03 801 0393 002", "preserved", "as preserved from 1 June 2025"),
        ("02 801 0393 001", "invalid", "does not list profile class 02"),
        ("05 801 0393 002", "invalid", "on 31 March 2022"),
        ("01 801 0393 003", "invalid", "does not list"),
        ("01 801 0151 001", "invalid", "Valid_MTC_SSC_Combination version 400 does not list MTC 801 with SSC 0151"),
        ("- 070 - 001", "invalid", "ended MTC 070 on 31 March 2023"),
        ("- 500 - 001", "invalid", "lists MTC 500 for this distributor only from 1 April 2026"),
        ("- - 0099 001", "invalid", "ended SSC 0099"),
        ("- 801 - 004", "invalid", "ended LLFC 004"),
        ("03 - 0393 001", "invalid", "does not list profile class 03, SSC 0393 with LLFC 001"),
        ("01 - 0393 001", "not_checked", "mtc is not given"),
        ("- - - 001", "not_checked", "profile_class, mtc and ssc are not given"),
        ("01 802 0393 001", "not_checked", "nothing for MTC 802"),
        ("01 801 0393 NEW", "not_checked", "too old to know LLFC NEW"),
        ("00 845 - 003", "valid", "Valid_MTC_LLFC_Combination version 400 lists MTC 845 with LLFC 003"),
        ("00 845 - 002", "invalid", "does not list MTC 845 with LLFC 002"),
        ("00 801 - 001", "not_checked", "nothing for MTC 801"),
    ],
)
def test_verdicts(library, codes, state, reason):
    verdict = check(library, codes)
    assert verdict.state == state
    assert reason in verdict.reason


def test_the_preserved_flag_is_dated(library):
    assert check(library, "03 801 0393 002", date(2025, 5, 31)).state == "valid"


def test_a_distributor_with_no_rows_is_not_checked(library):
    verdict = check(library, "02 801 0151 001", distributor="12")
    assert (verdict.state, "nothing for this distributor" in verdict.reason) == ("not_checked", True)


def test_only_the_whole_table_can_say_valid(home):
    library = library_with(home, **{kind: rows for kind, rows in TABLES.items() if kind != "whole"})
    verdict = check(library, "01 801 0393 001")
    assert verdict.state == "not_checked"
    assert "Valid_MTC_LLFC_SSC_PC_Combination has not been imported" in verdict.reason


def test_the_table_without_profile_classes_can_rule_out(home):
    library = library_with(home, triples=["SWEB,801,393,1,01/04/2020,"])
    assert [check(library, f"01 801 {ssc} 001").state for ssc in ("0393", "0151")] == ["not_checked", "invalid"]


def test_an_old_table_cannot_rule_out_what_may_have_come_later(home):
    library_with(home, 300, whole=["SWEB,1,801,393,1,F,01/04/2020,"], pairs=["SWEB,801,393,01/04/2020,"])
    library = library_with(home, llfcs=TABLES["llfcs"], sscs=["777,01/04/2024,"])
    for codes in "01 801 0393 003", "02 801 0393 001", "01 801 0777 001":
        assert check(library, codes).state == "not_checked"
    assert check(library, "02 801 0393 001", date(2020, 4, 1)).state == "invalid"


@pytest.mark.parametrize(("version", "state"), [(399, "valid"), (401, "invalid")])
def test_the_newer_of_two_tables_that_disagree_is_believed(home, version, state):
    library_with(home, whole=TABLES["whole"])
    assert check(library_with(home, version, mtcs=["801,01/04/1996,31/03/2025"]), "01 801 0393 001").state == state


def test_an_extract_is_not_taken_for_the_whole_table(home):
    Store(home).add_mdd("whole_400_SAMPLE.csv", table("whole", *TABLES["whole"]))
    library = library_with(home, llfcs=TABLES["llfcs"])
    states = [check(library, codes).state for codes in ("01 801 0393 001", "01 801 0393 003", "03 - - 001")]
    assert states == ["valid", "not_checked", "not_checked"]


def test_a_verdict_changes_only_on_a_change_date(library):
    mdd = library.mdd("22")
    days = [date(year, month, 1) for year in range(2019, 2028) for month in (4, 6)] + [date(2026, 4, 2)]
    for pc, mtc, ssc, llfc in product(("00", "03", None), ("801", "500", None), ("0393", "0777", None), ("002", "004")):
        changes = mdd.change_dates(llfc, mtc, ssc)
        for day in days:
            states = {mdd.combination(pc, mtc, ssc, llfc, each).state for each in (day - timedelta(days=1), day)}
            assert len(states) == 1 or day in changes


def test_the_published_sample_agrees_with_the_other_published_tables(shared, home):
    (sample,) = shared.glob("published/mdd-other/*SAMPLE.csv")
    for path in (sample, *shared.glob("published/mdd-377/*.csv")):
        Store(home).add_mdd(path.name, path.read_bytes())
    library = Library.open(PACK, home)
    ids = {entry.participant: id for id, entry in library.distributors.distributors.items()}
    for mtc, _, who, _, ssc, _, llfc, _, pc, first, _, flag in list(csv.reader(sample.read_text().splitlines()))[1:]:
        on = datetime.strptime(first, "%d/%m/%Y").date()
        verdict = library.mdd(ids[who]).combination(pc.zfill(2), mtc.zfill(3), ssc, llfc.zfill(3), on)
        assert verdict.state == {"T": "preserved", "F": "valid"}[flag]
    assert check(library, "01 801 0393 100", distributor="20").state == "not_checked"
