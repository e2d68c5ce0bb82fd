"""Results as an XLSX workbook, in which text is always text."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from traceback import walk_tb
from typing import IO, Any
from zipfile import ZipFile

import polars as pl
from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from allocator.files.xlsx.sheets import continuation

SHEET = "Results"
# Excel's limits.
SHEET_ROWS = 1_048_576
CELL_CHARACTERS = 32_767
_EXACT_NUMBERS = 10**15

HEADER_STYLE = {"bold": True, "bg_color": "#DDE5EE", "bottom": 1}


def write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    """XlsxWriter takes text between <r> and </r> for its own markup, and would not escape it."""
    if text.startswith("<r>") and text.endswith("</r>"):
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *([style] if style else []))
    else:
        sheet.write_string(row, column, text, style)


def close_workbook(book: Workbook) -> None:
    try:
        book.close()
    except FileCreateError as error:
        # XlsxWriter leaves its archive open, which would print a traceback of its own when it was collected.
        for frame, _ in walk_tb(error.args[0].__traceback__):
            for archive in [each for each in frame.f_locals.values() if isinstance(each, ZipFile)]:
                with suppress(OSError, ValueError):
                    archive.close()
        raise OSError(*error.args[0].args) from None


class WorkbookWriter:
    def __init__(self, file: IO[bytes], scratch: Path) -> None:
        options = {"constant_memory": True, "tmpdir": str(scratch), "use_zip64": True, "remove_timezone": True}
        self._book = Workbook(file, options)
        self._sheet: Any = None
        self._row = self._shortened = 0

    def write(self, frame: pl.DataFrame) -> None:
        if self._sheet is None:
            self._start_sheet(frame)
        writers = [self._cell_writer(column) for column in frame]
        for values in frame.iter_rows():
            if self._row == SHEET_ROWS:
                self._start_sheet(frame)
            for column, value in enumerate(values):
                if value is not None and value != "":
                    writers[column](column, value)
            self._row += 1

    def finish(self) -> list[str]:
        sheets = len(self._book.worksheets())
        close_workbook(self._book)
        notes = []
        if sheets > 1:
            notes.append(f"A sheet holds {SHEET_ROWS - 1:,} rows, so the results run over {sheets} sheets.")
        if self._shortened:
            notes.append(f"Excel holds {CELL_CHARACTERS:,} characters in a cell; {self._shortened:,} had to be cut.")
        return notes

    def abandon(self) -> None:
        """Close the files in which the rows were waiting."""
        for sheet in self._book.worksheets():
            with suppress(OSError):
                sheet.row_data_fh.close()

    def _start_sheet(self, frame: pl.DataFrame) -> None:
        number = len(self._book.worksheets()) + 1
        self._sheet = self._book.add_worksheet(SHEET if number == 1 else continuation(SHEET, number))
        style = self._book.add_format(HEADER_STYLE)
        for at, column in enumerate(frame.head(200)):
            longest = max((len(str(value)) for value in column if value is not None), default=0)
            self._sheet.set_column(at, at, min(70, max(longest, len(column.name) + 2) + 2))
            write_text(self._sheet, 0, at, column.name, style)
        self._sheet.freeze_panes(1, 1)
        self._sheet.autofilter(0, 0, SHEET_ROWS - 1, max(frame.width - 1, 0))
        self._sheet.ignore_errors({"number_stored_as_text": f"A1:XFD{SHEET_ROWS}"})
        self._row = 1

    def _cell_writer(self, column: pl.Series) -> Callable[[int, Any], None]:
        dtype = column.dtype
        style = self._book.add_format({"num_format": _number_format(dtype)})

        def text(at: int, value: Any) -> None:
            shown = str(value)
            self._shortened += len(shown) > CELL_CHARACTERS
            write_text(self._sheet, self._row, at, shown[:CELL_CHARACTERS], style)

        def number(at: int, value: Any) -> None:
            if abs(value) < _EXACT_NUMBERS:
                self._sheet.write_number(self._row, at, value, style)
            else:
                text(at, value)

        if dtype == pl.Boolean:
            return lambda at, value: self._sheet.write_boolean(self._row, at, value)
        if dtype in (pl.Date, pl.Datetime):
            return lambda at, value: self._sheet.write_datetime(self._row, at, value, style)
        return number if dtype.is_numeric() else text


def _number_format(dtype: pl.DataType) -> str:
    if isinstance(dtype, pl.Decimal):
        return f"0.{'0' * dtype.scale}".rstrip(".")
    if dtype in (pl.Date, pl.Datetime):
        return "yyyy-mm-dd" if dtype == pl.Date else "yyyy-mm-dd hh:mm"
    return "0" if dtype.is_integer() else "General" if dtype.is_float() else "@"
