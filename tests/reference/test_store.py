import json
import os
import subprocess
import sys
from datetime import date
from pathlib import Path

import pytest

from allocator.core.errors import DuosError
from allocator.reference.library import Library
from allocator.reference.schedule import SECTIONS
from allocator.reference.store.adding import Store
from tests.reference.made_up import ON, PACK, schedule, table

ROOT = Path(__file__).parents[2]
LLFC = "SWEB,1,{},A,01/04/2021,"


def fixed_charge(home):
    return str(Library.open(PACK, home).schedule("22", "_L", ON).tariffs[0].rates["fixed"].pence)


def description(home):
    return Library.open(PACK, home).mdd("22").llfc("001", ON).description


def add_llfcs(home, name, text, **options):
    return Store(home).add_mdd(name, table("llfcs", LLFC.format(text)), **options).state


def assert_same(one, other):
    assert one.edition == other.edition
    for section in SECTIONS:
        assert getattr(one, section) == getattr(other, section)


def python(code, *arguments):
    imports = "import os, sys; from pathlib import Path; from tests.reference.made_up import *\n"
    return subprocess.Popen([sys.executable, "-c", imports + code, *map(str, arguments)], cwd=ROOT)


def test_every_section_comes_back_exactly(home):
    assert Store(home).add_schedule(schedule(), "a").state == "added"
    assert_same(Library.open(PACK, home).schedule("22", "_L", ON), schedule())
    assert fixed_charge(home) == "1.50"


def test_a_store_of_format_1_still_opens_whole():
    home = Path(__file__).parent / "store-format-1"
    library = Library.open(PACK, home)
    assert_same(library.schedule("22", "_L", ON), schedule())
    assert [revision.in_use for revision in Store(home).revisions()] == [False, True]
    assert library.mdd("22").llfc("L01", ON).description == "LV Site Specific Band 1"
    assert library.mdd("22").combination("03", "801", "0393", "L01", ON).state == "preserved"
    assert library.distributor_name("61") == "Made Up Networks"


def test_repeating_an_import_changes_nothing(home):
    Store(home).add_schedule(schedule(), "a")
    add_llfcs(home, "llfcs_400.csv", "one")
    library = Library.open(PACK, home)
    assert Store(home).add_schedule(schedule(source="renamed.xlsx"), "a").state == "unchanged"
    assert add_llfcs(home, "llfcs_400.csv", "one") == add_llfcs(home, "renamed.csv", "one") == "unchanged"
    assert library.refreshed() is library


def test_a_revision_supersedes_and_only_restoring_undoes_it(home):
    store = Store(home)
    store.add_schedule(schedule("1"), "a")
    assert store.add_schedule(schedule("2"), "b").state == "supersedes"
    assert store.add_schedule(schedule("1"), "a").state == "older"
    assert fixed_charge(home) == "2"
    assert [(each.file_sha256, each.in_use) for each in store.revisions()] == [("a", False), ("b", True)]
    assert store.add_schedule(schedule("1"), "a", restore=True).state == "supersedes"
    assert [(each.file_sha256, each.in_use) for each in store.revisions()] == [("a", True), ("b", False)]


@pytest.mark.parametrize(
    ("worse", "better"),
    [
        ({"status": "Draft", "source": "v9.xlsx"}, {"source": "v1.xlsx"}),
        ({"source": "Charges 2025 v1.9.xlsx"}, {"source": "Charges 2025 V1.10.xlsx"}),
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_the_final_or_later_numbered_revision_wins_in_either_order(home, worse, better, order):
    for fixed, options in [("1", worse), ("2", better)][::order]:
        Store(home).add_schedule(schedule(fixed, **options), fixed)
    assert fixed_charge(home) == "2"
    assert len(Store(home).revisions()) == 2


def test_a_better_reading_of_the_same_file_replaces_the_first(home):
    Store(home).add_schedule(schedule("1"), "a")
    assert Store(home).add_schedule(schedule("2"), "a").state == "supersedes"
    assert fixed_charge(home) == "2"
    assert len(Store(home).revisions()) == 1


@pytest.mark.parametrize(
    ("worse", "better"), [("t_399.csv", "t_400 (1).csv"), ("t_401_SAMPLE.csv", "t_400.csv"), ("t_99.csv", "t v100.csv")]
)
@pytest.mark.parametrize("order", [1, -1])
def test_an_older_table_or_an_extract_never_displaces(home, worse, better, order):
    for name in [worse, better][::order]:
        add_llfcs(home, name, name)
    assert description(home) == better
    add_llfcs(home, worse, worse, restore=True)
    assert description(home) == worse


def test_tables_of_no_version_go_by_their_latest_row(home):
    Store(home).add_mdd("new.csv", table("llfcs", "SWEB,1,new,A,01/04/2024,"))
    assert add_llfcs(home, "old.csv", "old") == "older"
    assert description(home) == "new"


def test_a_new_version_with_the_same_rows_is_recorded(home):
    add_llfcs(home, "t_400.csv", "one")
    assert add_llfcs(home, "t_401.csv", "one") == "supersedes"
    assert Library.open(PACK, home).versions == ("MDD version 401: Line_Loss_Factor_Class",)


def test_a_batch_appears_all_at_once_or_not_at_all(home):
    store = Store(home)
    with pytest.raises(KeyboardInterrupt), store.batch():
        store.add_schedule(schedule(year=2023), "a")
        raise KeyboardInterrupt
    with store.batch():
        store.add_schedule(schedule(year=2024), "b")
        store.add_schedule(schedule(year=2025), "c")
        assert Store(home).revisions() == []
    assert [each.file_sha256 for each in store.revisions()] == ["b", "c"]


def test_processes_importing_at_once_lose_nothing(home):
    code = """
for year in range(2000, 2015):
    Store(Path(sys.argv[1])).add_schedule(schedule(group=sys.argv[2], year=year), str(year))
"""
    writers = [python(code, home, group) for group in ("_A", "_B", "_C")]
    assert [writer.wait() for writer in writers] == [0, 0, 0]
    assert len(Store(home).revisions()) == 45
    assert all(each.tariffs for each in Library.open(PACK, home).schedules("22", date(2010, 6, 1)))


@pytest.mark.parametrize("syncs", [1, 2, 3])
def test_an_import_that_dies_leaves_the_store_as_it_was(home, syncs):
    Store(home).add_schedule(schedule("1"), "a")
    code = """
left = iter(range(int(sys.argv[2]) - 1, -1, -1))
os.fsync = lambda _: next(left) or os._exit(9)
Store(Path(sys.argv[1])).add_schedule(schedule("2"), "b")
"""
    assert python(code, home, syncs).wait() == 9
    assert fixed_charge(home) == "1"
    assert Store(home).add_schedule(schedule("2"), "b").state == "supersedes"


def test_a_full_disk_is_named_and_changes_nothing(home, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    Store(home).add_schedule(schedule("1"), "a")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(DuosError, match="No space left"):
        Store(home).add_schedule(schedule("2"), "b")
    assert fixed_charge(home) == "1"


def test_a_home_that_is_a_file_is_named(home):
    home.write_text("")
    with pytest.raises(DuosError, match="Cannot write to"):
        Store(home).add_schedule(schedule(), "a")


@pytest.mark.parametrize(
    ("index", "message"),
    [(json.dumps({"format": 2}), "newer duos"), ('{"format": 1, "mdd": [7]}', "damaged"), ("[", "damaged")],
)
def test_a_newer_or_damaged_index_is_refused_and_left_alone(home, index, message):
    path = home / "reference" / "index.json"
    path.parent.mkdir(parents=True)
    path.write_text(index)
    with pytest.raises(DuosError, match=message):
        Library.open(PACK, home)
    with pytest.raises(DuosError, match=message):
        Store(home).add_schedule(schedule(), "a")
    assert path.read_text() == index


def test_a_damaged_blob_is_named_and_importing_again_repairs_it(home):
    Store(home).add_schedule(schedule(), "a")
    next((home / "reference" / "blobs").iterdir()).write_bytes(b"scribble")
    with pytest.raises(DuosError, match="missing or damaged"):
        fixed_charge(home)
    Store(home).add_schedule(schedule(), "a")
    assert fixed_charge(home) == "1.50"


def test_reading_does_not_import_polars():
    code = """
library = Library.open(PACK, Path("tests/reference/store-format-1"))
assert library.schedule("22", "_L", ON).tariffs and library.schedule("17", "_P", ON).tariffs
assert library.mdd("22").llfc("L01", ON).tariff
assert "polars" not in sys.modules
"""
    assert python(code).wait() == 0
