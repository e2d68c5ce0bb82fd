"""A distributor's workbook: its sheets' cells, where each one is, and the search for headings among them."""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property, lru_cache
from itertools import compress
from typing import Any

from allocator.core.errors import InputError
from allocator.core.limits import MIB, SCHEDULE_WORKBOOK
from allocator.files.xlsx.addresses import address
from allocator.files.xlsx.book import XlsxBook
from allocator.reference.schedule import Caution

# A heading is short. Longer text is a note, which may mention anything.
_LONGEST_HEADING = 160
_MAX_SHEET_CELLS = 1_000_000
_MAX_WORKBOOK_CELLS = 4_000_000
_MAX_SHEETS = 300
_MAX_TEXT_BYTES = 512 * MIB


class Worksheet:
    """Rows and columns count from zero. A cell outside the sheet, or in a column that it lacks, is blank."""

    def __init__(self, file: str, name: str, rows: list[list[Any]]) -> None:
        self.name = name
        self.rows = rows
        self.title_place = f"{file}, {name.strip()}"
        self._headings: dict[int, dict[int, str]] = {}

    def value(self, row: int, column: int | None) -> Any:
        if column is None or row >= len(self.rows) or column >= len(self.rows[row]):
            return ""
        return self.rows[row][column]

    def text(self, row: int, column: int | None) -> str:
        value = self.value(row, column)
        return _repeated_text(value) if type(value) is not str or len(value) < _LONGEST_HEADING else as_text(value)

    def put(self, row: int, column: int, text: str) -> None:
        self.rows += [[] for _ in range(row + 1 - len(self.rows))]
        if row >= 0 and column >= 0:
            self.rows[row] += [""] * (column + 1 - len(self.rows[row]))
            self.rows[row][column] = text

    def place(self, row: int, column: int) -> str:
        return f"{self.title_place}!{address(row, column)}"

    def caution(self, kind: str, row: int, column: int, problem: str) -> Caution:
        return Caution(kind, self.place(row, column), problem)

    @cached_property
    def headings(self) -> list[dict[int, str]]:
        """For each row, its short texts in lower case, by column."""
        return [self._headings_in(row) for row in range(len(self.rows))]

    def _headings_in(self, row: int) -> dict[int, str]:
        if (found := self._headings.get(row)) is None:
            found = self._headings[row] = {
                column: words
                for column, value in compress(enumerate(self.rows[row]), self.rows[row])
                if type(value) is str and len(value) < 2 * _LONGEST_HEADING and (words := _heading(value))
            }
        return found

    def find(self, pattern: str) -> Iterator[tuple[int, int]]:
        """Each cell whose heading matches from its start. Rows are read only as far as they are wanted."""
        match = re.compile(pattern).match
        for row in range(len(self.rows)):
            for column, words in self._headings_in(row).items():
                if match(words):
                    yield row, column


def as_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return " ".join(str(value).replace("_x000D_", " ").replace("\u200b", "").split())


_repeated_text = lru_cache(maxsize=8192, typed=True)(as_text)


@lru_cache(maxsize=8192)
def _heading(text: str) -> str:
    words = as_text(text).lower()
    return words if len(words) <= _LONGEST_HEADING else ""


def garbled(words: str, meanings: Mapping[str, str]) -> str | None:
    """The meaning of the one phrase that `words` would be but for a few letters.

    Publishers make one group's workbook from another's by replacing a letter throughout: "RFd TimF Band".
    """
    near = sorted(
        (sum(ours != theirs for ours, theirs in zip(words, phrase, strict=True)), meaning)
        for phrase, meaning in meanings.items()
        if len(phrase) == len(words)
    )
    if not near or near[0][0] > len(words) // 5 or (len(near) > 1 and near[0][0] == near[1][0]):
        return None
    return near[0][1]


class Workbook(XlsxBook):
    """Its sheets are all held in memory, so its limits are tighter than a portfolio's."""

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
