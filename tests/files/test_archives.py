import io
import re
import zipfile

import pytest
import xlsxwriter

from allocator import InputError
from allocator.core.limits import ArchiveLimits
from allocator.files import archives
from allocator.files.tables.table import open_table
from allocator.files.xlsx import prescan
from allocator.reference.workbooks.sheet import Workbook

SMALL = ArchiveLimits(members=10, total_bytes=100_000, member_bytes=60_000, ratio=5, ratio_from_bytes=20_000)
SHEET = "xl/worksheets/sheet1.xml"


def zipped(members, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream


@pytest.mark.parametrize(
    ("stream", "cause"),
    [
        (zipped(dict.fromkeys("abcdefghijk", "")), "the limit is 10"),
        (zipped(dict.fromkeys("ab", bytes(55_000)), zipfile.ZIP_STORED), "more than 100,000 bytes"),
        (zipped({"a": bytes(70_000)}, zipfile.ZIP_STORED), "'a', which expands to more than 60,000"),
        (zipped({"a": bytes(30_000)}), "'a', which .* 5 times"),
        (zipped(dict.fromkeys("ab", bytes(15_000))), "It expands to 30,000 bytes"),
        (zipped({"a": "x"}, zipfile.ZIP_BZIP2), "unusual method"),
        (io.BytesIO(b"PK\x03\x04" + bytes(100_000)), "damaged"),
    ],
)
def test_each_limit_is_held(stream, cause):
    with pytest.raises(InputError, match=cause):
        archives.open_archive(stream, archives.Allowance(SMALL))


def test_a_vast_list_of_members_is_refused_before_it_is_parsed(monkeypatch):
    stream = zipped(dict.fromkeys(map(str, range(3_000)), ""))
    monkeypatch.setattr(zipfile, "ZipInfo", None)
    with pytest.raises(archives.LimitError):
        archives.list_archive(stream, SMALL)


def workbook(edit):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet("S")
        sheet.write_row(0, 0, ["a", "b"])
        sheet.write(1, 0, "1")
        sheet.write_formula(1, 1, "=1/0", None, "#DIV/0!")
        sheet.write(2, 0, "2")
        sheet.write_formula(2, 1, "=1+1", None, 7)
    with zipfile.ZipFile(stream) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    return zipped(parts | {SHEET: edit(parts[SHEET].replace(b"<v>7</v>", b""))}).getvalue()


def as_table(content, folder):
    (folder / "t.xlsx").write_bytes(content)
    return next(open_table(folder / "t.xlsx", {"a": (), "b": ()}).batches())["b"].to_list()


def as_schedule(content, _):
    return [row[1] for row in Workbook("t.xlsx", content).sheet("S").rows[1:]]


def without_addresses(xml):
    return re.sub(rb' r="[A-Z]+[0-9]+"', b"", xml)


SPELLINGS = {
    "usual": lambda xml: xml,
    "prefixed": lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
    "rows numbered": without_addresses,
    "nothing numbered": lambda xml: re.sub(rb' r="\w+"', b"", xml),
}


@pytest.mark.parametrize("read", [as_table, as_schedule])
@pytest.mark.parametrize("chunk", [7, 4_000_000])
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_cell_with_no_value_is_never_a_blank(tmp_path, monkeypatch, read, chunk, spelling):
    monkeypatch.setattr(prescan, "_CHUNK_BYTES", chunk)
    assert read(workbook(SPELLINGS[spelling]), tmp_path) == ["#DIV/0!", "#UNCALCULATED"]


@pytest.mark.parametrize("read", [as_table, as_schedule])
def test_a_vast_sheet_is_refused_though_its_cells_have_no_addresses(tmp_path, read):
    far = b'<row r="900000">' + b"<c/>" * 99 + b"<c><v>1</v></c></row></sheetData>"
    with pytest.raises(InputError, match="reaches row 900,000 and column 100,"):
        read(workbook(lambda xml: without_addresses(xml).replace(b"</sheetData>", far)), tmp_path)
