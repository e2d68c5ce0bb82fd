"""Portfolios saved as each kind of input, and read again."""

import csv
import json
from datetime import date

import polars as pl
import xlsxwriter

from allocator.engine.files import PackFiles
from allocator.engine.pack import Pack
from allocator.files.options import ReadOptions
from allocator.portfolio.portfolio import open_portfolio
from allocator.portfolio.rows import read_row
from tests.mpans import with_check_digit

VOCABULARY = Pack(PackFiles.shipped()).job().vocabulary
ON = date(2025, 6, 1)
FILES = ["csv", "xlsx", "parquet", "json"]
TABLES = [*FILES, "frame"]
KINDS = [*TABLES, "row"]


def mpan(number, distributor=17):
    return with_check_digit(f"{distributor}{number:010}")


A, B, C = mpan(101), mpan(102), mpan(103)


def workbook(path, **sheets):
    """Each sheet is a list of rows. Numbers, dates and booleans are saved as such."""
    options = {"strings_to_formulas": False, "default_date_format": "dd/mm/yyyy", "in_memory": True}
    with xlsxwriter.Workbook(path, options) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return path


def saved(folder, kind, rows, name="portfolio"):
    """`rows` are dictionaries, which may leave blanks out."""
    header = list(dict.fromkeys(key for row in rows for key in row))
    grid = [header, *([row.get(key) for key in header] for row in rows)]
    path = folder / f"{name}.{kind}"
    if kind == "csv":
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(grid)
    elif kind == "xlsx":
        workbook(path, Sheet1=grid)
    elif kind == "json":
        path.write_text(json.dumps(rows, default=str))
    else:
        frame = pl.DataFrame(grid[1:], schema=header, orient="row", infer_schema_length=None)
        if kind == "frame":
            return frame
        frame.write_parquet(path)
    return path


def records(*batches):
    return [batch.record(index) for batch in batches for index in range(batch.height)]


def read(source, on=ON, **options):
    """The states in force, and the warnings as one text."""
    portfolio = open_portfolio(source, VOCABULARY, ReadOptions(**options))
    return records(*portfolio.states(on)), "\n".join(portfolio.warnings)


def read_one(folder, kind, cells):
    if kind == "row":
        return read_row(cells, VOCABULARY, ON)
    [row], _ = read(saved(folder, kind, [cells]))
    return row


def facts(rows, *names):
    return [tuple(row.facts.get(name) for name in names) for row in rows]
