"""Exports pasted one below another. The rows under each further header are put in the order of the first."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import polars as pl

from allocator.core.cells import quoted
from allocator.core.errors import InputError
from allocator.files.delimited.body import CUT_SHORT
from allocator.files.tables import grids
from allocator.files.tables.grids import FAULT, ROW, Grid
from allocator.files.tables.headers import Cells, Matcher, column_power, squash

# For each column of the first header, where it is under another.
Order = tuple[int | None, ...]


class FurtherColumns(InputError):
    """A later header has columns that the first lacks. The file can be opened again with room for them."""

    def __init__(self, where: str, headers: list[str]) -> None:
        super().__init__(
            f"{where} is another header, with columns that the first lacks: {grids.listed(headers) or 'blank ones'}. "
            "Put the export that has every column first, or save each export as a file of its own."
        )
        self.headers = headers


def with_columns(grid: Grid, headers: Sequence[str], name: str) -> Grid:
    """The grid with these columns after its own."""
    header = [*grid.header, *headers]
    grids.check_width(len(header), name)

    def blocks() -> Iterator[pl.DataFrame]:
        for block in grid.blocks():
            lacking = (at for at in map(str, range(len(header))) if at not in block.columns)
            yield block.with_columns(pl.lit(None, pl.String).alias(at) for at in lacking)

    return replace(grid, header=header, blocks=blocks, added=len(headers)) if headers else grid


def _bare(header: Cells) -> list[str]:
    return [(cell or "").strip() for cell in header]


class Stack:
    """One pass through a table's blocks."""

    def __init__(self, name: str, grid: Grid, matcher: Matcher, identifiers: Sequence[str], every_column: bool) -> None:
        """With `every_column`, the caller also reads the columns that the matcher does not know."""
        self._name, self._grid, self._matcher = name, grid, matcher
        self._identifiers, self._every_column = identifiers, every_column
        self._first = matcher.match(grid.header, name)
        self._as_it_is = tuple(range(len(grid.header)))
        self._width = len(grid.header) - grid.added
        self._order: Order = (*range(self._width), *[None] * grid.added)
        self._seen: dict[Cells, Order | None] = {tuple(grid.header): self._as_it_is}
        self._warned = False

    def in_order(self, block: pl.DataFrame, doubtful: pl.DataFrame) -> pl.DataFrame:
        """`doubtful` has the block's rows that may be headers. A mere repeat of the first header is left in."""
        parts = []
        for found in self._naming_an_identifier(doubtful).iter_rows(named=True):
            row, header = found[ROW], tuple(found[str(at)] for at in self._as_it_is)
            header = tuple(self._grid.overlong.get(row, header))
            if header not in self._seen:
                self._seen[header] = self._order_under(header, row)
            order = self._seen[header]
            if order is None or (order == self._order and _bare(header) == _bare(self._grid.header)):
                continue
            above = block[ROW].search_sorted(row)
            parts.append(self._moved(block[:above]))
            block = block[above + 1 :]
            self._begin(order, header, row)
        return pl.concat([*parts, self._moved(block)], how="diagonal") if parts else self._moved(block)

    def _naming_an_identifier(self, rows: pl.DataFrame) -> pl.DataFrame:
        if not rows.height:
            return rows
        starts = "|".join(map(re.escape, self._matcher.spellings(self._identifiers)))
        squashed = pl.exclude(ROW, FAULT).str.to_lowercase().str.replace_all(r"[\W_]", "")
        overlong = pl.col(ROW).is_in(list(self._grid.overlong))
        return rows.filter(pl.any_horizontal(squashed.str.contains(f"^(?:{starts})")) | overlong)

    def _begin(self, order: Order, header: Cells, row: int) -> None:
        self._order = order
        self._width = max(at for at, cell in enumerate(header, 1) if not grids.is_blank([cell]))
        warnings = self._grid.warnings
        # Its rows are not short, but under a narrower header.
        warnings[:] = [each for each in warnings if not each.startswith(f"{self._name}: row {row} has ")]
        if not self._warned:
            self._warned = True
            grids.warn(warnings, f"{self._name}: row {row} is another header, so the rows below it were read by it.")

    def _order_under(self, header: Cells, row: int) -> Order | None:
        """None if the row is not a header after all."""
        named = self._matcher.names_in(header)
        if named.isdisjoint(self._identifiers) or len(named) < min(2, len(self._first.positions)):
            return None
        where = f"{self._name}, row {row}"
        matched = self._matcher.match(header, where)
        for warning in matched.warnings:
            grids.warn(self._grid.warnings, warning)
        moves: dict[int, int] = {}
        for name, at in matched.positions.items():
            text = header[at] or ""
            if name not in self._first.positions:
                continue
            powers = {column_power(name, text, each.units.get(name), where) for each in (matched, self._first)}
            if len(powers) > 1:
                raise InputError(f"{where} is another header, with {quoted(text)} in another unit. Convert it.")
            moves[self._first.positions[name]] = at
        free = {at: squash(cell or "") for at, cell in enumerate(header) if at not in moves.values()}
        for first, cell in enumerate(self._grid.header):
            key = squash(cell or "")
            same = next((at for at, other in free.items() if other == key), None)
            if first not in self._first.positions.values() and same is not None:
                moves[first] = same
                del free[same]
        read = set(matched.positions.values())
        wanted = any(key and (self._every_column or at in read) for at, key in free.items())
        if wanted or len(header) > len(self._as_it_is):
            raise FurtherColumns(where, [header[at] or "" for at in free])
        return tuple(map(moves.get, self._as_it_is))

    def _moved(self, block: pl.DataFrame) -> pl.DataFrame:
        if self._order == self._as_it_is:
            return block
        fault = pl.col(FAULT) if FAULT in block.columns else pl.lit(None, pl.String)
        beyond = [pl.col(str(at)).is_not_null() for at in self._as_it_is[self._width :]]
        if beyond and self._grid.separator:
            whole = (fault == CUT_SHORT) & pl.col(str(self._width - 1)).is_not_null()
            long = pl.lit("it has more cells than the header above it, so its values may be in the wrong columns.")
            fault = pl.when(pl.any_horizontal(beyond)).then(long).when(~whole.fill_null(False)).then(fault)
        cells = (pl.lit(None, pl.String) if at is None else pl.col(str(at)) for at in self._order)
        return block.select(ROW, *(cell.alias(str(at)) for at, cell in enumerate(cells)), fault.alias(FAULT))
