"""A kind of input table, declared once: its columns, their other headers, their parsers, and which are required."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from allocator.core import cells
from allocator.core.cells import Style
from allocator.core.errors import InputError
from allocator.files.options import ReadOptions, options_for
from allocator.files.tables.conventions import DecimalMark
from allocator.files.tables.grids import ROW
from allocator.files.tables.table import Table, open_table


@dataclass(frozen=True)
class InputColumn:
    # The other headers that stand for it.
    headers: Sequence[str] = ()
    # Takes a cleaned cell that is not blank. It raises ValueError as the parsers in `cells` do.
    parse: Callable[[str, Style], Any] = lambda text, _: text
    # The file must have a required column, and every row must fill it unless it `may_be_blank`.
    required: bool = False
    may_be_blank: bool = False
    # Whether its cells are evidence of the file's decimal mark.
    numeric: bool = False


@dataclass(frozen=True)
class TableKind:
    # As a sentence starts: "An invoice".
    called: str
    columns: Mapping[str, InputColumn]
    # These two are as for `open_table`. A parser finds its header's unit in `Style.power`.
    identifiers: Sequence[str] = ()
    other_units: bool = False

    def open(self, source: Path | pl.DataFrame, options: ReadOptions | None = None) -> Table:
        """The table as blocks of text, for a kind that is too large to read row by row."""
        headers = {name: column.headers for name, column in self.columns.items()}
        table = open_table(source, headers, options, identifiers=self.identifiers, other_units=self.other_units)
        required = [name for name, column in self.columns.items() if column.required]
        if lacking := " or ".join(name for name in required if name not in table.headers):
            raise InputError(f"{table.name} has no {lacking} column. {self.called} needs {', '.join(required)}.")
        return table

    def read(self, source: Path | pl.DataFrame, options: ReadOptions) -> tuple[Table, dict[int, dict[str, Any]]]:
        """The table, and each row's values by its number. A blank is None, and an unreadable cell stops the job."""
        table, options = self.open(source, options), options_for(options, source)
        mark = options.decimal or self._usual_mark(table)
        styles = {name: Style(mark, options.dates, table.powers.get(name, 0)) for name in self.columns}
        rows = (row for batch in table.batches() for row in batch.iter_rows(named=True))
        return table, {row[ROW]: {name: self.cell(table, row, name, styles[name]) for name in styles} for row in rows}

    def _usual_mark(self, table: Table) -> str | None:
        judge = DecimalMark(table.name, table.separator)
        numeric = [name for name in table.headers if self.columns[name].numeric]
        mark = judge.after([batch[name] for batch in table.batches() for name in numeric])
        judge.check(table.warnings)
        return mark

    def cell(self, table: Table, row: Mapping[str, Any], name: str, style: Style) -> Any:
        column, typed = self.columns[name], row.get(name) or ""
        try:
            text = cells.clean(typed)
            if text is None and column.required and not column.may_be_blank:
                raise ValueError("is blank")
            return None if text is None else column.parse(text, style)
        except ValueError as reason:
            raise table.unreadable(row[ROW], name, typed, reason) from None
