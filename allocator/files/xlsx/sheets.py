"""The sheet of a workbook that holds the table."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import polars as pl

from allocator.core.cells import as_text
from allocator.core.errors import InputError
from allocator.core.limits import MAX_CELLS, MAX_TITLE_ROWS, WORKBOOK
from allocator.files.options import ReadOptions, sheet_of
from allocator.files.tables import grids
from allocator.files.tables.grids import ROW, Grid, Numbered
from allocator.files.tables.headers import Cells, Matcher
from allocator.files.xlsx.book import XlsxBook


def continuation(sheet: str, number: int) -> str:
    """The name of a sheet that takes the rows for which an earlier one has no room."""
    return f"{sheet} continued {number}"


@dataclass
class _Glance:
    name: str
    top: list[Numbered]
    header_index: int
    columns_named: int
    height: int

    @property
    def header(self) -> Cells:
        return self.top[self.header_index][1]


def workbook_grid(path: Path, name: str, matcher: Matcher, options: ReadOptions, needed: Sequence[str]) -> Grid:
    """The job cannot do without one of the `needed` columns, if any are given."""
    book, wanted = _TableBook(path, name, options.mark), sheet_of(options, name)
    warnings: list[str] = []
    names = [book.named(wanted)] if wanted is not None else [sheet for sheet in book.names if sheet not in book.hidden]
    names = [sheet for sheet in names if not any(sheet in book.continuations(other) for other in names)]
    sheets = [sheet for sheet in (book.glance(sheet, matcher) for sheet in names) if sheet.top]
    if not sheets:
        raise InputError(f"{name} is empty." if wanted is None else f"{name}: the sheet '{wanted}' is empty.")
    sheet = _choose(sheets, matcher, needed, name, warnings)
    warnings += grids.title_warnings(sheet.top[: sheet.header_index], name)
    header_row, width = sheet.top[sheet.header_index][0], len(sheet.header)
    parts = [sheet.name, *book.continuations(sheet.name)]

    def blocks() -> Iterator[pl.DataFrame]:
        before = 0
        for part in parts:
            rows = book.rows(part, header_row)
            header = next((cells for number, cells in rows if number >= header_row), None)
            if header != sheet.header:
                raise InputError(f"{name}: the sheet '{part}' does not have the columns of '{sheet.name}'.")
            while block := list(islice(rows, grids.block_rows(width) // 5)):
                yield grids.frame_of(block, width).with_columns(pl.col(ROW) + before)
            before += sheet.height

    height, titles = (sheet.height - header_row) * len(parts), grids.title_texts(sheet.top[: sheet.header_index])
    return Grid(sheet.header, blocks, height, sheet=sheet.name, warnings=warnings, titles=titles)


def _has_figures(sheet: _Glance, matcher: Matcher) -> bool:
    """Whether any cell below a header that we know starts as an identifier does."""
    named = [at for at, header in enumerate(sheet.header) if matcher.name_of(header)]
    below = (cells[at] or "" for _, cells in sheet.top[sheet.header_index + 1 :] for at in named)
    return any(re.match(r"\W*S? ?[0-9]", cell) for cell in below)


def _choose(sheets: list[_Glance], matcher: Matcher, needed: Sequence[str], name: str, warnings: list[str]) -> _Glance:
    tables = [sheet for sheet in sheets if sheet.columns_named]
    tables = [sheet for sheet in tables if not needed or matcher.names_in(sheet.header).intersection(needed)]
    # A guide to the columns mentions one in each row.
    tables = [sheet for sheet in tables if sheet.columns_named > 1 or _has_figures(sheet, matcher)] or tables
    if not tables:
        return max(sheets, key=lambda sheet: sheet.columns_named)
    filled = [sheet for sheet in tables if len(sheet.top) > sheet.header_index + 1] or tables[:1]
    likely = [sheet for sheet in filled if sheet.columns_named > 1] or filled
    if len(likely) > 1:
        choices = grids.listed(sheet.name for sheet in likely)
        advice = f'Choose one with --sheet "{name}:{likely[0].name}".'
        raise InputError(f"{name} has several sheets that could be meant: {choices}. {advice}")
    if len(filled) > 1:
        warnings.append(f"{name}: only the sheet {grids.listed([likely[0].name])} was read. --sheet chooses another.")
    return likely[0]


def sheet_names(path: Path) -> list[str]:
    return _TableBook(path, path.name, ".").names


class _TableBook(XlsxBook):
    def __init__(self, path: Path, name: str, mark: str) -> None:
        super().__init__(path, name, WORKBOOK, MAX_CELLS, scientific_codes=True)
        self._mark = mark

    def named(self, wanted: str) -> str:
        for sheet in self.names:
            if sheet.strip().casefold() == wanted.strip().casefold():
                return sheet
        raise InputError(f"{self.name} has no sheet '{wanted}'. It has {grids.listed(self.names, 20)}.")

    def continuations(self, sheet: str) -> list[str]:
        found: list[str] = []
        while (following := continuation(sheet, len(found) + 2)) in self.names:
            found.append(following)
        return found

    def glance(self, sheet: str, matcher: Matcher) -> _Glance:
        top = list(islice((row for row in self.rows(sheet) if not grids.is_blank(row[1])), MAX_TITLE_ROWS + 1))
        score, index = grids.likeliest_header(top, matcher)
        return _Glance(sheet, top, index, score[0], self.survey(sheet).rows)

    def rows(self, sheet: str, header_row: int | None = None) -> Iterator[Numbered]:
        """Every row from the first, with a cell for every column from A."""
        with self.damage_reported():
            survey, loaded = self.survey(sheet), self.load(sheet)
            if loaded.start is None or loaded.end is None:
                return
            width = max(survey.columns, loaded.end[1] + 1)
            grids.check_width(width, self.name)
            # A cell merged down several rows gives its value to each.
            starts: dict[int, list[tuple[int, int]]] = {}
            for (row, column), (until, _) in loaded.merged_cell_ranges or ():
                if header_row and row >= header_row:
                    starts.setdefault(row, []).append((column, until))
            running: dict[int, tuple[int, str | None]] = {}
            for index, values in enumerate(loaded.iter_rows()):
                cells: list[str | None] = [None] * (loaded.end[1] + 1 - len(values))
                cells += (as_text(value, self._mark) for value in values)
                cells += [None] * (width - len(cells))
                for column, shown in survey.shown.get(index, {}).items():
                    cells[column] = shown
                running |= {column: (until, cells[column]) for column, until in starts.get(index, ()) if column < width}
                for column, (until, value) in running.items():
                    cells[column] = value if index <= until else cells[column]
                yield index + 1, cells
