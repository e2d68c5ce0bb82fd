import csv
import json
import tempfile
from datetime import date
from decimal import Decimal

import polars as pl
import pytest
from python_calamine import CalamineWorkbook

from allocator.core.errors import InputError
from allocator.files.tables.table import open_table
from allocator.files.writing import workbook
from allocator.files.writing.output import open_output

SUFFIXES = ["csv", "xlsx", "parquet", "json"]
AWKWARD = [
    *("=1+1", "+44", "-2", "@SUM(A1)", "\t=1", " =1", "'=1", "''=1", "'plain", "O'Neil", "1E1", "007", "1.7E+12"),
    *(
        'a "b", c',
        "two\nlines",
        "<r><t>&</t></r>",
        "_x0041_",
        "\x1b[31m",
        "é 唤",
        " padded ",
        "https://example.org",
        "{=1}",
    ),
]


def batch(mpan="1700000001018", tariff="LV Band 1"):
    return pl.DataFrame(
        {
            "mpan": [mpan],
            "tariff": pl.Series([tariff], dtype=pl.Enum([tariff])),
            "llfc": pl.Series(["010"], dtype=pl.Categorical),
            "band": pl.Series([2], dtype=pl.UInt8),
            "day": [date(2025, 6, 1)],
            "amount": pl.Series([Decimal("-12.34")], dtype=pl.Decimal(18, 2)),
            "note": pl.Series([None], dtype=pl.String),
        }
    )


def save(path, *frames, user_text=()):
    with open_output(path, None, user_text) as output:
        for frame in frames:
            output.write(frame)
        output.publish()
    return output


def read_back(path, names):
    return pl.concat(open_table(path, dict.fromkeys(names, ())).batches())


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_batches_with_their_own_categories_make_one_file(tmp_path, suffix):
    path = tmp_path / f"out.{suffix.upper()}"
    save(path, batch(), batch().clear(), batch("1700000001027", "HV Band 4"), user_text=["mpan", "amount"])
    assert read_back(path, batch().columns).drop("row").rows() == [
        ("1700000001018", "LV Band 1", "010", "2", "2025-06-01", "-12.34", None),
        ("1700000001027", "HV Band 4", "010", "2", "2025-06-01", "-12.34", None),
    ]


@pytest.mark.parametrize("dtype", [pl.String, pl.Categorical, pl.Enum(AWKWARD)], ids=["text", "categorical", "enum"])
@pytest.mark.parametrize("suffix", SUFFIXES)
def test_any_text_reads_back_unchanged(tmp_path, suffix, dtype):
    frame = pl.DataFrame({"mpan": "1700000001018", "text": pl.Series(AWKWARD, dtype=dtype)})
    save(tmp_path / f"out.{suffix}", frame, user_text=["text"])
    assert read_back(tmp_path / f"out.{suffix}", frame.columns)["text"].to_list() == AWKWARD


def test_no_csv_cell_of_user_text_starts_a_formula(tmp_path):
    save(tmp_path / "out.csv", pl.DataFrame({"text": AWKWARD, "amount": -1.5}), user_text=["text"])
    with (tmp_path / "out.csv").open(newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert not [row for row in rows if row["text"].lstrip().startswith(("=", "+", "-", "@"))]
    assert {row["amount"] for row in rows} == {"-1.5"}


def test_a_workbook_keeps_codes_as_text_and_amounts_as_numbers(tmp_path):
    save(tmp_path / "out.xlsx", batch())
    cells = CalamineWorkbook.from_path(tmp_path / "out.xlsx").get_sheet_by_index(0).to_python()
    assert cells[1] == ["1700000001018", "LV Band 1", "010", 2, date(2025, 6, 1), -12.34, ""]


def test_a_full_sheet_continues_on_another_and_reads_back_as_one(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "SHEET_ROWS", 4)
    frame = pl.DataFrame({"mpan": [str(1000 + n) for n in range(8)], "llfc": "100"})
    output = save(tmp_path / "out.xlsx", frame[:2], frame[2:])
    assert output.notes == ["A sheet holds 3 rows, so the results run over 3 sheets."]
    again = read_back(tmp_path / "out.xlsx", frame.columns)
    assert again.drop("row").equals(frame)
    assert again["row"].is_sorted() and again["row"].is_unique().all()


def test_text_too_long_for_excel_is_cut_with_a_note(tmp_path):
    assert "1 had to be cut" in save(tmp_path / "out.xlsx", pl.DataFrame({"text": ["x" * 40_000]})).notes[0]


@pytest.mark.parametrize("kind", ["csv", "json"])
def test_nothing_is_printed_until_it_is_published(capsys, kind):
    with open_output(None, kind) as output:
        output.write(batch())
        assert capsys.readouterr().out == ""
        output.publish()
    printed = capsys.readouterr().out
    row = json.loads(printed)[0] if kind == "json" else next(csv.DictReader(printed.splitlines()))
    assert row["amount"] == (-12.34 if kind == "json" else "-12.34")


def test_no_rows_are_an_empty_list_or_a_bare_header(tmp_path):
    save(tmp_path / "out.json", batch().clear())
    save(tmp_path / "out.csv", batch().clear())
    assert json.loads((tmp_path / "out.json").read_text()) == []
    assert (tmp_path / "out.csv").read_text() == "mpan,tariff,llfc,band,day,amount,note\n"


@pytest.mark.parametrize("finished", [False, True])
@pytest.mark.parametrize("suffix", SUFFIXES)
def test_an_interruption_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch, suffix, finished):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    path = tmp_path / f"out.{suffix}"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), open_output(path) as output:
        output.write(batch())
        if finished:
            output.finish()
        raise KeyboardInterrupt
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_text() == "old"


def test_replacing_a_file_keeps_its_mode_and_any_link_to_it(tmp_path):
    (tmp_path / "real.csv").touch(0o600)
    (tmp_path / "link.csv").symlink_to("real.csv")
    save(tmp_path / "link.csv", batch())
    assert (tmp_path / "real.csv").read_text().startswith("mpan,")
    assert (tmp_path / "real.csv").stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(
    ("name", "cause"),
    [("out.pdf", "must end in"), ("no/out.csv", "no folder"), ("dir.csv", "a folder"), ("in.csv", "also an input")],
)
def test_a_path_that_will_not_do_is_refused_on_opening(tmp_path, name, cause):
    (tmp_path / "dir.csv").mkdir()
    (tmp_path / "in.csv").touch()
    with pytest.raises(InputError, match=cause):
        open_output(tmp_path / name, inputs=[tmp_path / "in.csv"])
