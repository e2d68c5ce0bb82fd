"""A table of meter data, which may be for one meter, and may give its units in a title, a second row or a footer."""

import re
from contextlib import suppress
from functools import cached_property
from pathlib import Path

import polars as pl

from allocator.consumption.columns import COLUMNS, IDENTIFIERS, TIME_COLUMNS
from allocator.consumption.measures import measure_of
from allocator.core.cells import quoted
from allocator.core.errors import InputError
from allocator.core.mpans import parse_mpan
from allocator.files.options import ReadOptions
from allocator.files.tables import grids
from allocator.files.tables.grids import FAULT, ROW
from allocator.files.tables.headers import Matched, squash
from allocator.files.tables.mapping import for_file, ignored
from allocator.files.tables.table import Table, open_table

_VALUES_KEPT = 200
_NOTES_KEPT = 20


def open_meter_table(source: Path | pl.DataFrame, options: ReadOptions) -> "MeterTable":
    table = open_table(source, COLUMNS, options, identifiers=IDENTIFIERS, make=MeterTable)
    assert isinstance(table, MeterTable)
    table.settle_columns(for_file(options.columns, table.name))
    return table


def is_mpan(text: str) -> bool:
    with suppress(ValueError):
        return bool(parse_mpan(text.strip()))
    return False


class MeterTable(Table):
    def settle_columns(self, mapping: dict[str, str]) -> None:
        # By header. These two are known once the rows have been read.
        self.units_below: dict[str, str] = {}
        self.footers: list[str] = []
        self.left_out = {name for name, header in mapping.items() if not header}
        meaningless = ignored(mapping)
        for name in [name for name, header in self.headers.items() if squash(header) in meaningless]:
            self.release(name)
        self.ignored = [header for header in self.unmatched if squash(self.typed(header)) in meaningless]
        self.unmatched = [header for header in self.unmatched if header not in self.ignored]
        for end in ("start", "end"):
            # Start date is the day of Start time, or else the time itself.
            if f"{end}_date" in self.headers:
                split = {end, f"{end}_utc", "timestamp", "timestamp_utc", "period"} & self.headers.keys()
                self.adopt("date" if split else end, self.release(f"{end}_date"))

    def adopt(self, name: str, header: str) -> bool:
        """Read an unmatched column under one of our names, if that is free."""
        if name in self.headers or name in self.left_out:
            return False
        self.headers[name] = self.typed(header)
        self._positions[name] = self._others.pop(header)
        self.unmatched.remove(header)
        self.was_used(self.headers[name])
        if name in IDENTIFIERS:
            self._identifiers = [str(self._positions[name])]
        return True

    def release(self, name: str) -> str:
        """Stop reading a column under our name for it. Returns its name among the unmatched."""
        header = self.headers.pop(name)
        while header in COLUMNS or header in self._others:
            header += " "
        self._others[header] = self._positions.pop(name)
        self.unmatched.append(header)
        return header

    def typed(self, column: str) -> str:
        """The header as the file has it."""
        return self.headers.get(column) or (self._grid.header[self._others[column]] or "").strip()

    @property
    def titles(self) -> list[str]:
        return [*self._grid.titles, *filter(None, [self.sheet])]

    @property
    def names_mpans(self) -> bool:
        return not self.headers.keys().isdisjoint(IDENTIFIERS)

    @cached_property
    def first_rows(self) -> pl.DataFrame:
        """By position, so that it outlasts any renaming."""
        first = next(self.batches(unmatched=True), pl.DataFrame()).head(2_000)
        places = self._positions | self._others
        return first.select(pl.col(name).alias(str(at)) for name, at in places.items() if name in first.columns)

    def sample(self, column: str) -> list[str]:
        at = str((self._positions | self._others)[column])
        return self.first_rows[at].drop_nulls().unique(maintain_order=True).to_list() if self.first_rows.height else []

    def distinct(self, columns: list[str]) -> dict[str, list[str]]:
        """Each column's values, from the whole file: all of them, if they are few."""
        found: dict[str, dict[str, None]] = {column: {} for column in columns}
        for batch in self.batches(unmatched=True) if columns else ():
            for column, seen in found.items():
                if len(seen) < _VALUES_KEPT:
                    seen |= dict.fromkeys(batch[column].drop_nulls().unique(maintain_order=True).head(_VALUES_KEPT))
        return {column: [text for text in seen if text.strip()] for column, seen in found.items()}

    def _identify(self, needed: list[str]) -> list[str]:
        """With no MPAN, it is the time that tells a row of data from a total or a note."""
        present = [name for name in needed if name in self.headers]
        return present or [name for name in TIME_COLUMNS if name in self.headers][:1] or list(self.headers)[:1]

    def _lacks(self, column: str) -> InputError:
        return InputError(
            f"{self.name} has no column that is known. Its headers are {grids.listed(self._grid.header) or 'blank'}. "
            "Map them, as with --column start_utc=HEADER --column import_kwh=HEADER --column mpan=HEADER. "
            "For a file of one meter, give --meter MPAN in place of the last."
        )

    def _powers(self, matched: Matched) -> dict[str, int]:
        return {}

    def _without_units_row(self, block: pl.DataFrame) -> pl.DataFrame:
        first = block.drop(ROW, FAULT, strict=False).row(0, named=True) if len(block) else {}
        filled = {int(at): cell.strip() for at, cell in first.items() if cell and cell.strip()}
        units = {at: cell for at, cell in filled.items() if measure_of(cell).firm}
        if not units or any(re.search(r"\d", cell) for at, cell in filled.items() if at not in units):
            return block
        self.units_below |= {str(at): cell for at, cell in units.items()}
        grids.warn(self.warnings, f"{self.name}: row {block[ROW][0]} was read as the columns' units.")
        return block.slice(1)

    def unit_below(self, column: str) -> str:
        """What a row of units says of the column."""
        at = str((self._positions | self._others)[column])
        return self.units_below.get(at, "") if self.first_rows.height else ""

    def _data_rows(self, block: pl.DataFrame, doubtful: pl.DataFrame) -> pl.DataFrame:
        block = super()._data_rows(block, doubtful)
        if not doubtful.height:
            return block
        cells = [pl.col(str(at)).str.strip_chars().replace("", None) for at in range(len(self._grid.header))]
        filled = pl.sum_horizontal(cell.is_not_null() for cell in cells)
        words = pl.sum_horizontal(cell.str.contains(r"^[^\d]*\pL") for cell in cells)
        # A label and its value, such as "Generated on, 17/12/2025", cannot be data where data has an MPAN too.
        labelled = (filled == 2) & cells[0].str.contains(r"^[^\d]*\pL") & self.names_mpans & (len(cells) > 2)
        notes = doubtful.filter(pl.col(ROW).is_in(block[ROW].implode()), (words == filled) | labelled)
        for row, text in notes.select(ROW, pl.concat_str(cells, separator=" ", ignore_nulls=True)).iter_rows():
            if text not in self.footers and len(self.footers) < _NOTES_KEPT:
                self.footers.append(text)
                grids.warn(self.warnings, f"{self.name}: skipped row {row} ({quoted(text)}) as a note.")
        return block.filter(~pl.col(ROW).is_in(notes[ROW].implode()))
