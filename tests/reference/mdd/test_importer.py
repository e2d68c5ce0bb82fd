from datetime import date

import pytest

from allocator.core.errors import InputError
from allocator.reference.library import Library
from allocator.reference.mdd.tables import recognise
from allocator.reference.store.adding import Store
from tests.reference.made_up import ON, PACK, library_with, table

ROWS = table("llfcs", "SWEB,2A,Café,C,01/04/2021,31/03/2030", "SWEB,1E1,Other,A,01/04/2021,").decode()


@pytest.mark.parametrize(
    "content",
    [
        ROWS.encode(),
        ROWS.encode("utf-8-sig"),
        (ROWS + "   \n").encode(),
        ROWS.encode("cp1252"),
        ROWS.replace(",", "\t").encode("utf-16"),
        ROWS.replace(",", ";").replace("\n", "\r\n").encode() + b";;;;;\r\n\r\n",
        ROWS.replace("\n", "\r").replace("01/04/2021", "1/4/2021").replace("31/03/2030", "2030-03-31").encode(),
        ROWS.replace("Settlement Date", "date").replace("Class ID", "class Id").encode(),
        "\n".join(",".join(line.split(",")[::-1]) for line in ROWS.splitlines()).encode(),
    ],
)
def test_a_table_is_read_by_its_headers_however_it_was_saved(home, content):
    assert recognise(content) == "Line_Loss_Factor_Class"
    outcome = Store(home).add_mdd("folder/anything_400.csv", content)
    assert (outcome.state, outcome.version, outcome.rows) == ("added", 400, 2)
    mdd = Library.open(PACK, home).mdd("22")
    record = mdd.llfc("02A", ON)
    assert (record.description, record.direction, record.effective_to) == ("Café", "export", date(2030, 3, 31))
    assert record.place == "anything_400.csv, line 2"
    assert mdd.standing("1E1", ON) == "live"


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("SWEB,1.00E+01,x,A,01/04/2021,", "line 3, column 'Line Loss Factor Class ID': '1.00E\\+01' is not an LLFC"),
        ("SWEB,2,x,A,04/13/2021,", "line 3, column 'Effective From .*'04/13/2021' is not a date"),
        ("SWEB,2,x,A,,", "line 3, column 'Effective From"),
        ("SWEB,2,x,A,01/0", "line 3: 5 cells under 6 headers"),
        ("SWEB,2," + "x" * 200_000, "line 3: "),
    ],
    ids=["spreadsheet", "month first", "no date", "cut short", "huge cell"],
)
def test_a_bad_row_refuses_the_whole_table(home, row, message):
    with pytest.raises(InputError, match=message):
        Store(home).add_mdd("t.csv", table("llfcs", "SWEB,1,x,A,01/04/2021,", row))
    assert not Library.open(PACK, home).mdd("22").has_llfcs


@pytest.mark.parametrize("content", [b"", b"mpan,llfc\n1,2\n", b"\x00\xff\x81" * 9])
def test_another_file_is_not_mdd(home, content):
    assert recognise(content) is None
    with pytest.raises(InputError, match="not an MDD table"):
        Store(home).add_mdd("t.csv", content)


def test_an_unused_or_empty_table_is_skipped(home):
    assert Store(home).add_mdd("g.csv", b"Gsp Group ID,GSP Group Name\n_A,East\n").state == "skipped"
    assert Store(home).add_mdd("t_400.csv", table("llfcs")).state == "skipped"


def test_every_published_table_is_recognised(shared):
    files = list(shared.glob("published/mdd-*/*.csv"))
    assert files
    for path in files:
        with path.open("rb") as file:
            assert recognise(file.readline()) == path.stem.removesuffix("_SAMPLE").rsplit("_", 1)[0]


def test_a_reused_code_has_a_life_for_each_meaning(home):
    mdd = library_with(home, llfcs=["SWEB,13,New,C,01/04/2018,", "SWEB,13,Old,A,01/04/2010,19/08/2015"]).mdd("22")
    days = [date(2010, 3, 31), date(2015, 8, 19), date(2015, 8, 20), date(2018, 4, 1)]
    assert [mdd.standing("013", day) for day in days] == ["not_yet", "live", "ended", "live"]
    assert [mdd.llfc("013", day).description for day in days[1::2]] == ["Old", "New"]
    assert mdd.change_dates("013", None, None)[:3] == [date(2010, 4, 1), date(2015, 8, 20), date(2018, 4, 1)]
