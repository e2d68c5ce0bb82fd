"""Whole files: separators, encodings, the rows around the data, sheets, and files that are not tables."""

import gzip
import json
import os
import threading
import zipfile

import pytest
import xlsxwriter

from allocator.core.errors import InputError
from allocator.files.delimited import separators
from tests.portfolio.samples import FILES, TABLES, A, B, C, facts, mpan, read, saved, workbook

GRID = [["mpan", "llfc", "site_id"], [A, "100", "Café"], [B, "N16", "Mill"]]
VALUES = [tuple(row) for row in GRID[1:]]


@pytest.fixture
def file(tmp_path):
    def write(content):
        (tmp_path / "portfolio.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "portfolio.csv"

    return write


def values(source, **options):
    return facts(read(source, **options)[0], *GRID[0])


def text(grid=GRID, separator=",", end="\n"):
    return "".join(separator.join(row) + end for row in grid)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_separators_encodings_and_line_ends(file, encoding, end):
    for separator in (",", ";", "\t", "|", ", "):
        assert values(file(text(GRID, separator, end).encode(encoding))) == VALUES


@pytest.mark.parametrize(
    "content",
    [
        text().rstrip(),
        text() + "\x1a",
        "sep=;\n" + text(separator=";"),
        text(end=",\n"),
        text([[f'"{cell}"' for cell in row] for row in GRID]),
        text([[f' "{cell}" ' for cell in row] for row in GRID]),
    ],
)
def test_the_habits_of_exporting_programs(file, content):
    assert values(file(content)) == VALUES


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_title_blank_and_total_rows_are_skipped_and_reported(file, tmp_path, kind):
    grid = [["MPAN report", "", ""], [], GRID[0], GRID[1], ["", "", ""], GRID[0], GRID[2], ["Total", "2"]]
    grid = [["", *row] for row in grid]
    rows, warnings = read(file(text(grid)) if kind == "csv" else workbook(tmp_path / "p.xlsx", Data=grid))
    assert facts(rows, *GRID[0]) == VALUES
    assert [row.number for row in rows] == [4, 7]
    for skipped in ("row 1, above the header", "row 6 ('mpan') as the header again", "row 8 ('Total') as a total"):
        assert skipped in warnings


@pytest.mark.parametrize("kind", TABLES)
def test_a_row_with_facts_but_no_mpan_is_never_dropped(tmp_path, kind):
    rows = [{"mpan": A}, {}, {"supplier": "Total", "voltage": "LV"}, {"llfc": "100"}, {"mpan": "Total"}]
    assert facts(read(saved(tmp_path, kind, rows))[0], "row.state") == [("ok",), ("mpan_invalid",), ("mpan_invalid",)]


@pytest.mark.parametrize(
    ("line", "cause"), [(f"{B},1,200,Mill", "4 cells where the header has 3"), (f'{B},"100,Mill', "quotation mark")]
)
def test_a_row_whose_cells_may_have_moved_is_an_error_and_the_rest_go_on(file, line, cause):
    rows, _ = read(file(f"mpan,mic_kva,site_id\n{A},5,x\n{line}\n{C},7\n"))
    assert facts(rows, "mpan", "mic_kva") == [(A, 5), (B, None), (C, 7)]
    assert cause in rows[1].facts["row.problem"]


def test_short_rows_end_in_blanks_and_get_one_warning(file):
    rows, warnings = read(file("mpan,llfc,site_id\n" + "".join(f"{mpan(n)},100\n\n" for n in range(50))))
    assert facts(rows, "llfc", "site_id", "row.state") == [("100", None, "ok")] * 50
    assert [row.number for row in rows] == list(range(2, 102, 2))
    assert warnings.count("has 2 cells where the header has 3") == 1


def test_a_file_cut_off_in_a_row_says_so(file):
    rows, _ = read(file(text() + f"{C},10"))
    assert "ends in the middle" in rows[2].facts["row.problem"]


def test_cells_with_line_breaks_survive_the_edges_of_blocks(file, monkeypatch):
    monkeypatch.setattr(separators, "BLOCK_BYTES", 700)
    sites = [f'a, "{n}"\nb' if n % 7 == 0 else f"s{n}" for n in range(300)]
    grid = [["mpan", "site_id"], *([mpan(n), '"' + site.replace('"', '""') + '"'] for n, site in enumerate(sites))]
    assert facts(read(file(text(grid, end="\r\n")))[0], "site_id") == [(site,) for site in sites]


@pytest.mark.parametrize(
    ("first", "second", "expected"), [("1.200", "80,5", 1200), ("1,200", "80.5", 1200), ("1.200", "80", None)]
)
def test_semicolons_leave_the_decimal_mark_to_the_evidence(file, first, second, expected):
    rows, _ = read(file(f"mpan;mic_kva\n{A};{first}\n{B};{second}\n"))
    assert rows[0].facts.get("mic_kva") == expected


def test_a_row_of_units_is_checked_and_skipped(file):
    assert facts(read(file(f"mpan,mic\n,kVA\n{A},5\n"))[0], "mic_kva") == [(5,)]
    with pytest.raises(InputError, match="gives MVA as the unit"):
        read(file(f"mpan,mic\n,MVA\n{A},5\n"))


def test_the_sheet_with_the_table_is_found(tmp_path):
    assert values(workbook(tmp_path / "p.xlsx", Notes=[["About"], ["MPAN"], ["means"]], Empty=[], Data=GRID)) == VALUES


def test_two_likely_sheets_need_a_choice(tmp_path):
    path = workbook(tmp_path / "p.xlsx", May=GRID[:2], June=GRID)
    with pytest.raises(InputError, match=r"'May', 'June'\. Choose one with --sheet"):
        read(path)
    with pytest.raises(InputError, match="no sheet 'July'"):
        read(path, sheet="July")
    assert values(path, sheet="june") == VALUES


def test_what_only_a_workbook_can_hide(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "p.xlsx") as book:
        sheet = book.add_worksheet()
        scientific = book.add_format({"num_format": 11})
        sheet.write_row(0, 0, ["mpan", "llfc", "mic_kva", "site_id"])
        sheet.write_column(1, 0, [int(A), int(B), int(C)], scientific)
        sheet.write_number(1, 1, 10, scientific)
        sheet.write_formula(2, 2, "=1/0", None, "#DIV/0!")
        sheet.write_formula(3, 2, "=2*40", None, 80)
        sheet.merge_range(1, 3, 3, 3, "Mill")
    rows, _ = read(tmp_path / "p.xlsx")
    assert facts(rows, "mpan", "mic_kva", "site_id") == [(A, None, "Mill"), (B, None, "Mill"), (C, 80, "Mill")]
    assert "perhaps 1E1" in rows[0].facts["row.problem"]
    assert "'#DIV/0!' is a spreadsheet error" in rows[1].facts["row.problem"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_json_as_a_list_a_wrapped_list_or_lines(file, encoding):
    rows = [dict(zip(GRID[0], row, strict=True)) for row in GRID[1:]]
    for content in (json.dumps(rows), json.dumps({"count": 2, "rows": rows}), "\n".join(map(json.dumps, rows))):
        assert values(file(content.encode(encoding))) == VALUES


@pytest.mark.parametrize("kind", FILES)
def test_a_file_is_known_by_its_content(tmp_path, kind):
    path = saved(tmp_path, kind, [{"mpan": A}]).rename(tmp_path / "extract [1]*.dat")
    assert facts(read(path)[0], "mpan") == [(A,)]


def test_a_pipe_can_be_read(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    threading.Thread(target=(tmp_path / "pipe").write_bytes, args=(text().encode(),), daemon=True).start()
    assert values(tmp_path / "pipe") == VALUES


def test_a_header_alone_gives_no_rows_and_a_warning(file):
    assert read(file("mpan,llfc\n")) == ([], "portfolio.csv has a header but no rows.")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ("\n ,,\n", "is empty"),
        (f"{A},100\n", "Give the file a header row"),
        ("mpna,llfc\n1,2\n", "Is it 'mpna'"),
        (b"%PDF-1.7", "is a PDF"),
        (b"\xd0\xcf\x11\xe0", "old .* or password-protected"),
        (gzip.compress(b"mpan", mtime=0), "is compressed"),
        (bytes(range(256)), "not a CSV"),
        ("<html><table>", "web page"),
        ('[{"mpan": 1', "not valid JSON"),
        ('[{"mpan": 1, "mpan": 2}]', "two different values"),
        ("[[1]]", "not an object"),
        ("mpan\n17".encode("utf-16")[:-1], "not whole utf-16"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused_with_the_cause(file, content, cause):
    with pytest.raises(InputError, match=cause):
        read(file(content))


@pytest.mark.parametrize("kind", ["xlsx", "parquet"])
def test_half_a_file_is_refused(tmp_path, file, kind):
    content = saved(tmp_path, kind, [{"mpan": A}]).read_bytes()
    with pytest.raises(InputError, match="damaged or incomplete"):
        read(file(content[: len(content) // 2]))


def test_other_things_than_files_of_rows_are_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "p.zip", "w") as archive:
        archive.writestr("p.csv", text())
    for name, cause in {"p.zip": "Unpack it", ".": "a folder", "absent.csv": "does not exist"}.items():
        with pytest.raises(InputError, match=cause):
            read(tmp_path / name)
