"""The tables of time bands above Annexes 1, 2 and 5."""

import re
from dataclasses import replace
from functools import lru_cache

from allocator.reference.model import TimeBands
from allocator.reference.time_bands.table import Row, read_time_bands
from allocator.reference.workbooks.sheet import Worksheet, garbled

BANDS = {
    "metered": {"red", "amber", "green"},
    "unmetered": {"black", "yellow", "green"},
    "ehv": {"super_red"},
}
_USUAL_HEADINGS = {f"{band.replace('_', ' ')} time band": band for bands in BANDS.values() for band in bands}
_HEADING = re.compile(r"(red|amber|green|black|yellow|super.?red)(?: time)?(?: (?:band|period)s?)?")
_ANOTHER_TABLE = re.compile(r"llfc|mpans|^time (?:band|period)|^tariff name|unit charge")
# No real table comes near this, and finding overlaps takes the square of it.
_MOST_ROWS = 40


def read_band_tables(sheet: Worksheet) -> dict[str, TimeBands]:
    """Whichever of the metered, unmetered and ehv tables the sheet prints."""
    tables = {}
    for row, headings in enumerate(sheet.headings):
        left = 0
        for columns in _split({column: band for column, words in headings.items() if (band := _band(words))}):
            names = [name for name, bands in BANDS.items() if columns.keys() <= bands]
            if len(names) == 1 and names[0] not in tables:
                tables[names[0]] = _read(sheet, row, row + 1, left, columns, complete=names[0] != "ehv")
            left = max(columns.values()) + 1
    return tables


def read_loss_periods(sheet: Worksheet) -> TimeBands | None:
    for row, left in sheet.find(r"time periods?$"):
        if columns := period_columns(sheet, row):
            # The periods' descriptions, such as "Winter Peak", may take a row of their own.
            first = row + 1 if sheet.text(row + 1, left) else row + 2
            table = _read(sheet, row, first, left, columns, complete=True)
            return table if table.windows else None
    return None


def period_columns(sheet: Worksheet, row: int) -> dict[str, int]:
    matches = {column: re.match(r"period ([0-9])\b", words) for column, words in sheet.headings[row].items()}
    return {f"Period {match[1]}": column for column, match in matches.items() if match}


@lru_cache(maxsize=4096)
def _band(words: str) -> str | None:
    if match := _HEADING.fullmatch(words):
        return "super_red" if match[1].startswith("super") else match[1]
    return garbled(words, _USUAL_HEADINGS)


def _split(bands: dict[int, str]) -> list[dict[str, int]]:
    """Tables stand side by side."""
    tables: list[dict[str, int]] = []
    for column, band in bands.items():
        if not tables or band in tables[-1] or not any({band, *tables[-1]} <= known for known in BANDS.values()):
            tables.append({})
        tables[-1][band] = column
    return tables


def _read(sheet: Worksheet, header: int, first: int, left: int, columns: dict[str, int], complete: bool) -> TimeBands:
    """The days are named somewhere between `left` and the first band."""
    label_columns = range(left, min(columns.values()))
    place = sheet.place(header, min(columns.values()))
    rows: list[Row] = []
    faults = []
    label = ""
    blank_rows = 0
    for row in range(first, min(first + _MOST_ROWS, len(sheet.rows))):
        labels = [column for column in label_columns if sheet.text(row, column)]
        times = {band: sheet.text(row, column) for band, column in columns.items()}
        printed = " ".join(sheet.text(row, column) for column in labels)
        note = " ".join(sheet.text(row, column) for column in range(left, max(columns.values()) + 1))
        if re.match(r"(?i)notes?\b", printed) or "times are" in note.lower():
            if re.search(r"\b(?:GMT|UTC)\b", note) and "clock" not in note.lower():
                faults.append(f"{sheet.place(row, labels[0] if labels else left)}: the times are not in UK clock time")
            break
        blank_rows = 0 if printed or any(times.values()) else blank_rows + 1
        if blank_rows > 1 or any(
            _band(words) or _ANOTHER_TABLE.search(words) for words in sheet.headings[row].values()
        ):
            break
        # A label merged down over several rows is held by the first.
        label = printed or label
        for band, column in columns.items():
            culprit = labels[0] if labels and "[" in label else column
            rows.append((label, {band: times[band]}, sheet.place(row, culprit)))
    table = read_time_bands(rows, place, complete)
    return replace(table, faults=(*table.faults, *faults))
