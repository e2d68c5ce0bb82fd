"""A distributor's workbook. Its sheets are all held in memory, so its limits are tighter than a portfolio's."""

from allocator.core.errors import InputError
from allocator.core.limits import MIB, SCHEDULE_WORKBOOK
from allocator.files.xlsx.book import XlsxBook
from allocator.reference.workbooks.sheet import Worksheet

_MAX_SHEET_CELLS = 1_000_000
_MAX_WORKBOOK_CELLS = 4_000_000
_MAX_SHEETS = 300
_MAX_TEXT_BYTES = 512 * MIB


class Workbook(XlsxBook):
    def __init__(self, file: str, content: bytes) -> None:
        super().__init__(content, "It", SCHEDULE_WORKBOOK, _MAX_SHEET_CELLS)
        if len(self.names) > _MAX_SHEETS:
            raise InputError(f"It has more than {_MAX_SHEETS} sheets.")
        self.file = file
        self._cells = 0

    def sheet(self, name: str) -> Worksheet:
        survey = self.survey(name)
        self._cells += survey.rows * survey.columns
        if self._cells > _MAX_WORKBOOK_CELLS:
            raise InputError(f"Its sheets span more than {_MAX_WORKBOOK_CELLS:,} cells. Clear any stray cells.")
        if survey.most_text > _MAX_TEXT_BYTES:
            raise InputError(f"Sheet '{name}' may hold more than {_MAX_TEXT_BYTES // MIB} MiB of text.")
        with self.damage_reported():
            sheet = Worksheet(self.file, name, self.load(name).to_python(skip_empty_area=False))
        for row, shown in survey.shown.items():
            for column, text in shown.items():
                sheet.put(row, column, text)
        return sheet
