"""CSV and its relatives: which separator a file has, and where its header is."""

import re
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

from allocator.core.errors import InputError
from allocator.core.limits import MAX_COLUMNS, MAX_TITLE_ROWS
from allocator.files.delimited.body import Body, Record, records_of
from allocator.files.delimited.decoding import text_blocks
from allocator.files.tables import grids
from allocator.files.tables.grids import Grid
from allocator.files.tables.headers import Matcher

BLOCK_BYTES = 4_000_000
_SEPARATORS = ",;\t|"
_SAMPLE_BYTES = 256_000


def delimited_grid(path: Path, name: str, matcher: Matcher, encoding: str | None, more: int = 0) -> Grid:
    """`more` is how many columns a later header adds, for which the rows are given room."""
    warnings: list[str] = []
    sample = b""
    for block in text_blocks(path, name, encoding, _SAMPLE_BYTES, warnings):
        sample += block
        if len(sample) >= _SAMPLE_BYTES:
            break
    lines = sample.decode().split("\n")
    declared = re.fullmatch(r'"?sep=([\t -~])"?\s*', lines[0], re.IGNORECASE)
    tried = []
    for separator in declared[1] if declared and declared[1] != '"' else _SEPARATORS:
        records = islice(records_of(lines, 1, separator), bool(declared), None)
        top = list(islice((r for r in records if not grids.is_blank(r.cells)), MAX_TITLE_ROWS + 1))
        tried.append((*grids.likeliest_header([(r.line, r.cells) for r in top], matcher), separator, top))
    score, index, separator, top = max(tried, key=lambda attempt: attempt[0])
    if not top:
        raise InputError(f"{name} is empty.")
    if not score[0] and re.search(rb"[\x00-\x08]", sample[:1000]):
        raise InputError(f"{name} is not a CSV, XLSX, Parquet or JSON file.")
    header = top[index]
    grids.check_width(len(header.cells), name)
    width = _width(header.cells, top[index + 1 :])
    warnings += grids.title_warnings([(r.line, r.cells) for r in top[:index]], name)
    body = Body(name, separator, width + more, warnings, warned_of_short_rows=bool(more))
    skipped = header.line + header.lines - 1
    return Grid(
        header=(header.cells + [""] * width)[:width],
        blocks=lambda: body.read(text_blocks(path, name, encoding, BLOCK_BYTES, warnings), skipped),
        estimated_rows=max(0, round(sample.count(b"\n") * path.stat().st_size / len(sample)) - skipped),
        separator=separator,
        warnings=warnings,
        overlong=body.overlong,
        titles=grids.title_texts([(r.line, r.cells) for r in top[:index]]),
    )


def _width(header: list[str], below: Sequence[Record]) -> int:
    """How many cells a row has. Some programs end every row, or only the header, with a separator."""
    named = max(position for position, cell in enumerate(header, 1) if not grids.is_blank([cell]))
    lengths = {len(record.cells) for record in below}
    if len(lengths) != 1 or any(not grids.is_blank(record.cells[named:]) for record in below):
        return len(header)
    length = lengths.pop()
    # One long row alone may be a value split in two.
    return length if named <= length <= (MAX_COLUMNS if len(below) > 1 else len(header)) else len(header)
