"""A CSV file that is small enough to read whole, and is wanted without Polars: a pack's table or one of MDD's."""

import csv
import io
from collections.abc import Callable, Iterator


def decode(content: bytes, errors: str = "strict") -> str:
    if content[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return content.decode("utf-16", "replace")
    try:
        return content.decode("utf-8-sig", errors)
    except UnicodeDecodeError:
        # What Excel's plain "CSV" is on Windows.
        return content.decode("cp1252", "replace")


def filled_rows(
    text: str, fault: Callable[[int, csv.Error], Exception], separator: str = ",", strict: bool = False
) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not blank, with the line on which it starts."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=strict)
    line = 1
    try:
        for cells in reader:
            if any(map(str.strip, cells)) and cells != ["\x1a"]:
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise fault(line, error) from None
