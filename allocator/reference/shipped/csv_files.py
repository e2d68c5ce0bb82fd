"""A rule pack's CSV tables, read as text with the line of each row."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal

from allocator.core.errors import InputError, PackError, suggestion
from allocator.engine.placed import placed
from allocator.files.delimited.whole import decode, filled_rows

# Thousands separators need a decimal point after them, or 1,234 could be a decimal comma.
_DIGITS = r"(?:[0-9]{1,12}|[1-9][0-9]{0,2}(?:,[0-9]{3}){1,3}(?=\.))(?:\.[0-9]{1,12})?"
_FIGURE = re.compile(rf"(?P<minus>[-−])?(?P<plain>{_DIGITS})|\((?P<bracketed>{_DIGITS})\)")


@dataclass(frozen=True)
class CsvRow:
    file: str
    line: int
    # By column. A blank cell, or one with only a dash, is absent.
    cells: Mapping[str, str]

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def fault(self, problem: str) -> PackError:
        return PackError(placed(f"{self.file}:{self.line}", problem))

    def required(self, column: str) -> str:
        if column not in self.cells:
            raise self.fault(f"{column} is blank.")
        return self.cells[column]

    def choice(self, column: str, choices: Collection[str]) -> str:
        if (text := self.required(column)) not in choices:
            raise self.fault(f"{column} is {text[:60]!r}, but must be one of {', '.join(choices)}.")
        return text

    def figure(self, column: str) -> Decimal:
        """A number as statements print it: 4.610, -0.575, (0.882) or 96,223.43."""
        if not (match := _FIGURE.fullmatch(self[column])):
            raise self.fault(f"{column} is {self[column][:60]!r}, which is not a figure such as 4.610 or -0.575.")
        size = Decimal((match["plain"] or match["bracketed"]).replace(",", ""))
        return -size if match["minus"] or match["bracketed"] else size

    def codes(self, column: str, parse: Callable[[str], tuple[str, ...]]) -> tuple[str, ...]:
        try:
            return parse(self[column]) if column in self.cells else ()
        except InputError as error:
            raise self.fault(f"{column}: {error}. In a spreadsheet, format this column as text.") from None


def read_rows(file: str, content: bytes, columns: Collection[str]) -> Iterator[CsvRow]:
    """The rows under a header, which may name any of `columns` in any order."""

    def fault(line: int, problem: str) -> PackError:
        return CsvRow(file, line, {}).fault(problem)

    rows = filled_rows(decode(content), lambda line, error: fault(line, f"not valid CSV: {error}."), strict=True)
    records = ((line, [" ".join(cell.split()) for cell in cells]) for line, cells in rows)
    line, names = next(records, (1, []))
    header = [name.lower() for name in names]
    if not header:
        raise fault(1, "the file is empty. Its first row must name the columns.")
    for name in filter(None, header):
        if name not in columns:
            hint = suggestion(name, columns) or f" The columns, separated by commas, are: {', '.join(columns)}."
            raise fault(line, f"unknown column {name[:60]!r}.{hint}")
        if header.count(name) > 1:
            raise fault(line, f"the column '{name}' is given twice.")
    for line, cells in records:
        if len(cells) != len(header):
            advice = "A cell that holds a comma needs double quotes around it."
            raise fault(line, f"the row has {len(cells)} cells and the header has {len(header)}. {advice}")
        filled = {name: cell for name, cell in zip(header, cells, strict=True) if cell and cell != "-"}
        if "" in filled:
            raise fault(line, f"{filled[''][:60]!r} is in a column with no name.")
        yield CsvRow(file, line, filled)
