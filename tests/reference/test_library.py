from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest

from allocator.core.errors import DuosError
from allocator.reference.library import Library
from allocator.reference.store.adding import Store
from tests.reference.made_up import ON, PACK, library_with, schedule


def holding(home, *schedules):
    for number, each in enumerate(schedules):
        Store(home).add_schedule(each, str(number))
    return Library.open(PACK, home)


def test_with_nothing_imported_the_pack_answers_and_nothing_is_written(home):
    for library in Library.open(PACK, home), Library.open(PACK, None):
        assert not library.schedule("17", "_P", ON).edition.imported
        assert len(library.schedules("20", ON)) == 11
        assert library.schedules("22", ON) == library.versions == ()
        assert not library.mdd("22").has_llfcs
        assert library.mdd("00").standing("001", ON) == "unlisted"
        assert library.refreshed() is library
    assert not home.exists()


def test_a_schedule_never_serves_another_year_or_group(home):
    library = holding(home, schedule())
    days = [date(2025, 3, 31), date(2025, 4, 1), date(2026, 3, 31), date(2026, 4, 1)]
    assert [library.schedule("22", "_L", day) is not None for day in days] == [False, True, True, False]
    assert library.schedule("22", "_K", ON) is None


@pytest.mark.parametrize(("status", "imported"), [("Final", True), ("Draft", False)])
def test_an_import_outranks_the_pack_unless_it_is_a_draft(home, status, imported):
    library = holding(home, schedule(distributor="17", group="_P", status=status))
    assert [each.edition.imported for each in library.schedules("17", ON)] == [imported]
    assert len(library.editions()) == len(Library.open(PACK, None).editions())


def test_a_mid_year_schedule_takes_over_from_its_first_day(home):
    library = holding(home, schedule(month=10, source="october"), schedule(source="april"))
    assert library.schedule("22", "_L", date(2025, 9, 30)).edition.source == "april"
    assert library.schedule("22", "_L", date(2025, 10, 1)).edition.source == "october"
    assert library.change_dates("22") == [date(2025, 4, 1), date(2025, 10, 1), date(2025, 11, 3), date(2026, 4, 1)]


def test_a_view_does_not_change_until_refreshed(home):
    before = holding(home, schedule("1"))
    Store(home).add_schedule(schedule("2"), "later")
    after = before.refreshed()
    assert [each.schedule("22", "_L", ON).tariffs[0].rates["fixed"].pence for each in (before, after)] == [1, 2]
    assert after.refreshed() is after


def test_threads_share_one_schedule(home):
    library = holding(home, schedule())
    with ThreadPoolExecutor(8) as pool:
        assert len(set(pool.map(lambda _: library.schedule("22", "_L", ON), range(64)))) == 1


def test_mdd_names_a_distributor_that_the_pack_does_not_know(home):
    roles = ["MADE,R,Made Up Networks,61,01/04/2021,", "SWEB,R,Other,22,01/04/1996,", "SUPP,X,Supplier,,01/04/1996,"]
    library = library_with(home, roles=roles, llfcs=["MADE,1,Dom,A,01/04/2021,"])
    assert library.distributor_name("61") == "Made Up Networks"
    assert "South West" in library.distributor_name("22")
    assert library.distributor_name("62") is None
    assert library.mdd("61").standing("001", ON) == "live"


def test_a_snapshot_holds_only_what_bears_and_answers_the_same(home):
    holding(home, schedule(), schedule("2", year=2026), schedule("3", distributor="12", group="_C"))
    library = library_with(home, llfcs=["SWEB,1,Dom,A,01/04/2021,", "LOND,1,Dom UR,A,01/04/2021,"])
    snapshot = library.snapshot(["22"], ON, ON)
    assert snapshot is library.snapshot({"22"}, ON, ON)
    assert snapshot.versions == (
        "Distributor 22: 1 imported schedule, 2025/26",
        "MDD version 400: Line_Loss_Factor_Class",
    )
    blobs = {digest: read() for digest, read in snapshot.blobs.items()}
    assert len(blobs) == 2

    elsewhere = Library.from_snapshot(PACK, snapshot.manifest, blobs.__getitem__)
    assert elsewhere.schedule("22", "_L", ON).tariffs == library.schedule("22", "_L", ON).tariffs
    assert elsewhere.mdd("22").llfc("001", ON) == library.mdd("22").llfc("001", ON)
    assert elsewhere.schedule("17", "_P", ON).edition == library.schedule("17", "_P", ON).edition
    assert elsewhere.snapshot(["22"], ON, ON).digest == snapshot.digest


def test_a_snapshots_digest_follows_the_data_that_bears(home):
    first = holding(home, schedule()).snapshot(["22"], ON, ON).digest
    Store(home).add_schedule(schedule(year=2026), "another year")
    assert Library.open(PACK, home).snapshot(["22"], ON, ON).digest == first
    Store(home).add_schedule(schedule("9"), "revised")
    assert Library.open(PACK, home).snapshot(["22"], ON, ON).digest != first


def test_an_altered_blob_in_a_snapshot_is_refused(home):
    manifest = holding(home, schedule()).snapshot(["22"], ON, ON).manifest
    with pytest.raises(DuosError, match="altered"):
        _ = Library.from_snapshot(PACK, manifest, lambda _: b"other").schedule("22", "_L", ON).tariffs
