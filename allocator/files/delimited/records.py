"""Lines of a delimited file split into cells by Python's csv module, which copes with what Polars would misread."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from allocator.core.limits import MAX_LINE_BYTES

MOST_LINES_IN_A_ROW = 100
_IDENTIFIER = re.compile(r"[0-9]{2} ?[0-9]{4} ?[0-9]{4} ?[0-9]{3}")
_STRAY_QUOTE = "a quotation mark opens a cell and does not close it, so the columns cannot be told apart."

csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_BYTES))


@dataclass
class Record:
    line: int
    cells: list[str]
    lines: int = 1
    fault: str | None = None


def records_of(lines: Sequence[str], first: int, separator: str) -> Iterator[Record]:
    at = 0
    while at < len(lines):
        record = record_at(lines, at, first, separator)
        at += record.lines
        yield record


def record_at(lines: Sequence[str], at: int, first: int, separator: str) -> Record:
    """The row that starts at this index. `first` is the number of the first line."""
    record = _quoted(lines, at, separator) if '"' in lines[at] else Record(0, lines[at].split(separator))
    record.line = first + at
    return record


def _quoted(lines: Sequence[str], at: int, separator: str) -> Record:
    following = (f"{lines[n]}\n" for n in range(at, min(len(lines), at + MOST_LINES_IN_A_ROW)))
    reader = csv.reader(following, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        cells = next(reader)
    except csv.Error:
        return _loosely_quoted(lines[at], separator)
    # Two stray quotes make one well-formed cell of all the rows between them.
    swallowed = lines[at + 1 : at + reader.line_num]
    inside = "\n".join(cell.partition("\n")[2] for cell in cells)
    if _IDENTIFIER.search(inside) and any(line.count(separator) >= len(cells) - 1 for line in swallowed):
        return _loosely_quoted(lines[at], separator)
    return Record(0, cells, reader.line_num)


def _loosely_quoted(line: str, separator: str) -> Record:
    """One line whose quotes break the rules. Spaces after a closing quote are harmless."""
    gap = re.escape(separator)
    trimmed = re.sub(f'" +(?={gap}|$)', '"', line)
    try:
        return Record(0, next(csv.reader([trimmed], delimiter=separator, skipinitialspace=True, strict=True)))
    except csv.Error:
        return Record(0, [cell.strip('"') for cell in line.split(separator)], fault=_STRAY_QUOTE)
