"""Writes tables to a workbook's sheets. Text is never a formula, and amounts are numbers."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from itertools import chain, islice
from math import ceil
from typing import Any, NamedTuple

import polars as pl

from allocator.files.writing.workbook import CELL_CHARACTERS, HEADER_STYLE, SHEET_ROWS, write_text
from allocator.files.xlsx.sheets import continuation
from allocator.reports.compliance.headings import heading
from allocator.reports.wording import count, visible

# Excel can hardly open a list that is longer than this.
MOST_SHEETS = 2
_WIDEST = 60
_SENTENCES = ("action", "remedy", "source")
# Each wrapped row's height is set, and so held in memory: not every spreadsheet fits rows as it opens.
_MOST_WRAPPED = 20_000
_FIRST_EXCEL_DAY = date(1900, 3, 1)


class Sheet(NamedTuple):
    name: str
    about: str
    height: int
    # At least one, with the same columns.
    frames: Iterable[pl.DataFrame]

    @property
    def names(self) -> list[str]:
        parts = min(ceil(self.height / (SHEET_ROWS - 1)), MOST_SHEETS)
        return [self.name, *(continuation(self.name, number) for number in range(2, parts + 1))]

    @property
    def overflow(self) -> str | None:
        if len(self.names) == 1:
            return None
        rows, room = count(self.height, "row"), count(SHEET_ROWS - 1)
        split = f"{self.name} has {rows} and an Excel sheet holds {room}, so it runs on to '{self.names[-1]}'"
        if self.height <= most_rows():
            return f"{split}."
        return (
            f"{split} and stops after row {count(most_rows())}. The totals count every row. "
            "duos report --out FILE.csv lists every action, and duos check every MPAN."
        )


def most_rows() -> int:
    return MOST_SHEETS * (SHEET_ROWS - 1)


class Cells:
    def __init__(self, book: Any) -> None:
        self.book = book
        self.header = book.add_format(HEADER_STYLE | {"text_wrap": True, "valign": "bottom"})
        self._number_header = book.add_format(HEADER_STYLE | {"text_wrap": True, "valign": "bottom", "align": "right"})
        top = {"valign": "top"}
        self._text = book.add_format(top | {"num_format": "@"})
        self._wrapped = book.add_format(top | {"text_wrap": True})
        self._count = book.add_format(top | {"num_format": "#,##0"})
        self._pounds = book.add_format(top | {"num_format": "£#,##0.00_);-£#,##0.00_)"})
        self._day = book.add_format(top | {"num_format": "d mmm yyyy", "align": "left"})

    def write(self, sheet: Any, row: int, column: int, value: Any, style: Any = None) -> None:
        if isinstance(value, str):
            text = value if value.isprintable() else visible(value)
            if len(text) > CELL_CHARACTERS:
                text = f"{text[: CELL_CHARACTERS - 20]}… (cut to fit)"
            # Older Excel shows a long text as #### in a cell that is formatted as text.
            write_text(sheet, row, column, text, style or (self._text if len(text) < 256 else None))
        elif isinstance(value, bool):
            if value:
                sheet.write_string(row, column, "yes", self._text)
        elif isinstance(value, Decimal | int):
            sheet.write_number(row, column, value, self._pounds if isinstance(value, Decimal) else self._count)
        elif isinstance(value, date) and value < _FIRST_EXCEL_DAY:
            sheet.write_string(row, column, value.isoformat())
        elif isinstance(value, date):
            sheet.write_datetime(row, column, value, self._day)

    def fill(self, table: Sheet) -> None:
        frames = iter(table.frames)
        first = next(frames)
        rows = (row for frame in chain([first], frames) for row in frame.iter_rows())
        wrap = table.height <= _MOST_WRAPPED
        wrapped = next((at for at, name in enumerate(first.columns) if wrap and name in _SENTENCES), None)
        for number, name in enumerate(table.names):
            height = min(table.height - number * (SHEET_ROWS - 1), SHEET_ROWS - 1)
            sheet = self._started(name, first, height)
            for row, values in enumerate(islice(rows, height), 1):
                if wrapped is not None:
                    sheet.set_row(row, min(15 * ceil(len(values[wrapped] or " ") / (_WIDEST - 2)) + 3, 400))
                for column, value in enumerate(values):
                    if value is not None:
                        self.write(sheet, row, column, value, self._wrapped if column == wrapped else None)

    def _started(self, name: str, sample: pl.DataFrame, height: int) -> Any:
        sheet = self.book.add_worksheet(name)
        sheet.set_row(0, 32)
        for at, column in enumerate(sample.head(200)):
            title, numeric = heading(column.name), column.dtype.is_numeric()
            longest = max((len(str(value)) for value in column if value is not None), default=0) + 4 * numeric
            least = max(len(title) // 2 + 2, *map(len, title.split())) + 2
            sheet.set_column(at, at, min(_WIDEST, max(longest, least) + 2))
            sheet.write_string(0, at, title, self._number_header if numeric else self.header)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, height, sample.width - 1)
        sheet.ignore_errors({"number_stored_as_text": f"A1:XFD{height + 1}"})
        sheet.repeat_rows(0)
        if "action" in sample.columns:
            # All the columns would be too small to read.
            sheet.print_area(0, 0, height, sample.columns.index("action"))
        sheet.set_landscape()
        on_a4(sheet)
        return sheet


def on_a4(sheet: Any) -> None:
    sheet.set_paper(9)
    sheet.fit_to_pages(1, 0)
    sheet.set_footer("&L&A&RPage &P of &N")
