"""The one way in for every tabular file: CSV, XLSX, Parquet, JSON or a frame, as blocks of text under our names."""

import hashlib
import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from pathlib import Path

import polars as pl

from allocator.core.cells import complaint, quoted, unit_power
from allocator.core.errors import InputError
from allocator.files.delimited.separators import delimited_grid
from allocator.files.options import ReadOptions, options_for
from allocator.files.sources import SourceFile
from allocator.files.tables import grids
from allocator.files.tables.grids import FAULT, ROW, Grid
from allocator.files.tables.headers import UNIT, Columns, Expected, Matched, Matcher, column_power, squash
from allocator.files.tables.mapping import for_file, note_found
from allocator.files.tables.stacking import Stack, with_columns
from allocator.files.tables.structured import frame_grid, json_grid

_TOTAL = r"(?i)^(?:(?:grand |sub[ -]?)?totals?(?: \(?\d+ \w+\)?|:.*| ?\d*)|sum:?|\(?\d+ rows?(?: \w+)?\)?\.?)$"
_RULE = r"^(?:```\w*|[-=_+ ]{3,}|[-–—])$"
_UNIT_CELL = re.compile(rf"[(\[]?({UNIT}|[^\W\d]{{1,6}}|[%£-]|\w+/[\w/]+)[)\]]?", re.IGNORECASE)
_PADDING = " \t\n\x00\x1a\xa0\ufeff"


def open_table(
    source: Path | pl.DataFrame,
    columns: Columns,
    options: ReadOptions | None = None,
    *,
    identifiers: Sequence[str] = (),
    other_units: bool = False,
    expected: Expected | None = None,
    further: Sequence[str] = (),
    make: "type[Table] | None" = None,
) -> "Table":
    """Find the table in a file and match its headers to `columns` (our name -> other headers for it).

    The file must have one of the `identifiers`, if any are given: columns whose values start with a digit.
    A column such as `import_kwh` whose header names another unit is refused, unless the caller takes `other_units`
    and applies `Table.powers`. `further` has the headers that reading the file has raised as FurtherColumns.
    """
    options = options_for(options or ReadOptions(), source)
    file = source if isinstance(source, pl.DataFrame) else SourceFile(Path(source))
    called = "the frame" if isinstance(file, pl.DataFrame) else file.name
    matcher = Matcher(columns, for_file(options.columns, called), expected)
    if isinstance(file, pl.DataFrame):
        grid = frame_grid(file.lazy(), "The frame", options)
    else:
        grid = with_columns(_grid(file, matcher, options, identifiers, len(further)), further, called)
    note_found(options.columns, called, columns, grid.header)
    table = (make or Table)(called, file, grid, matcher, columns, identifiers)
    if isinstance(file, SourceFile):
        file.start_hashing()
    for name, power in table.powers.items():
        if power and not other_units:
            raise InputError(f"{table.name}: {quoted(table.headers[name])} is in another unit than {name}. Convert it.")
    return table


def header_of(path: Path, columns: Columns, options: ReadOptions) -> list[str]:
    """The headers of the table that `open_table` would find."""
    return [cell.strip() for cell in grid_of(path, columns, options).header if cell and cell.strip()]


def grid_of(path: Path, columns: Columns, options: ReadOptions) -> Grid:
    """The same table's cells, even if its headers cannot be used."""
    file, options = SourceFile(path), options_for(options, path)
    return _grid(file, Matcher(columns, for_file(options.columns, file.name)), options, (), 0)


def _grid(file: SourceFile, matcher: Matcher, options: ReadOptions, identifiers: Sequence[str], more: int) -> Grid:
    if file.kind == "xlsx":
        from allocator.files.xlsx.sheets import workbook_grid

        return workbook_grid(file.path, file.name, matcher, options, identifiers)
    if file.kind == "parquet":
        return frame_grid(pl.scan_parquet(file.path.resolve(), glob=False), file.name, options)
    if file.kind == "json":
        return json_grid(file.path, file.name, options)
    return delimited_grid(file.path, file.name, matcher, options.encoding, more)


class Table:
    def __init__(
        self,
        name: str,
        source: SourceFile | pl.DataFrame,
        grid: Grid,
        matcher: Matcher,
        columns: Columns,
        identifiers: Sequence[str],
    ) -> None:
        matched = matcher.match(grid.header, name)
        self.name, self._source, self._grid, self._matcher = name, source, grid, matcher
        self.estimated_rows, self.separator, self.sheet = grid.estimated_rows, grid.separator, grid.sheet
        # Reading the rows may add to these.
        self.warnings = grid.warnings
        self.warnings += matched.warnings
        self._positions, self._unread = matched.positions, matched.unread
        # Our name -> the header as typed.
        self.headers = {column: (grid.header[at] or "").strip() for column, at in matched.positions.items()}
        self._others: dict[str, int] = {}
        for at, cell in enumerate(grid.header):
            if (header := (cell or "").strip()) and at not in self._positions.values():
                while header in self._others or header in columns or header in (ROW, FAULT):
                    header += f" ({at + 1})"
                self._others[header] = at
        # The other headers, in the file's order, made distinct.
        self.unmatched = list(self._others)
        needed = list(identifiers or columns)
        present = self._identify(needed)
        if not present:
            raise self._lacks(needed[0])
        self._identified_by = present if identifiers else present[:1]
        self._identifiers = [str(self._positions[column]) for column in self._identified_by]
        # Our name -> the power of ten that turns the file's figures into the unit that our name ends with.
        self.powers = self._powers(matched)
        self._left_out: set[str] = set()
        # Further columns for `batches` to give: a name for each, and its position.
        self.carried: dict[str, int] = {}

    def _identify(self, needed: list[str]) -> list[str]:
        return [column for column in needed if column in self.headers]

    def _powers(self, matched: Matched) -> dict[str, int]:
        return {name: column_power(name, self.headers[name], unit, self.name) for name, unit in matched.units.items()}

    @property
    def unused(self) -> list[str]:
        """The headers that are not read, not carried, and not to be expected either."""
        carried = self.carried.values()
        return [name for name, at in self._others.items() if at not in carried and not self._matcher.expects(name)]

    def find(self, header: str) -> tuple[str, int] | None:
        """A header as the file writes it, and its position. Case and punctuation matter only to tell two apart."""
        own = [((cell or "").strip(), at) for at, cell in enumerate(self._grid.header)]
        found = [each for each in own if each[0] == header.strip()]
        found = found or [each for each in own if squash(header) and squash(each[0]) == squash(header)]
        if len(found) > 1:
            numbers = " and ".join(str(at + 1) for _, at in found[:2])
            raise InputError(f"{self.name}: columns {numbers} are both headed {quoted(header)}. Rename one.")
        return found[0] if found else None

    def carry_others(self, wanted: Callable[[str], bool]) -> list[str]:
        """Carry the unread columns whose headers are wanted, under those headers."""
        found = {header: at for header, at in self._others.items() if wanted(header)}
        self.carried |= found
        return list(found)

    def was_used(self, header: str) -> None:
        """Withdraw any warning that the column was not read."""
        if (warning := self._unread.pop(header, None)) in self.warnings:
            self.warnings.remove(warning)

    def unreadable(self, row: int, label: str, typed: str, reason: object) -> InputError:
        return InputError(f"{self.name}, row {row}, {label}: {complaint(typed, reason)}")

    @cached_property
    def sha256(self) -> str:
        if isinstance(self._source, SourceFile):
            return self._source.start_hashing().result()
        digest = hashlib.sha256(repr(self._grid.header).encode())
        for block in self._grid.blocks():
            digest.update(block.write_csv(include_header=False).encode())
        return digest.hexdigest()

    def batches(self, *, unmatched: bool = False, faults: bool = False) -> Iterator[pl.DataFrame]:
        """Frames of `row` and a String column for each matched header, with cells as typed and empty ones null.

        Blank and total rows are left out. With `unmatched`, the other columns follow under their own headers.
        A row whose cells may be in the wrong columns stops the reading; with `faults` it is kept, and the frame
        that holds it has the reason in a `row.fault` column.
        """
        wanted = self._positions | self.carried | (self._others if unmatched else {})
        stack = Stack(self.name, self._grid, self._matcher, self._identified_by, unmatched)
        selected = [pl.col(ROW), *(pl.col(str(at)).alias(name) for name, at in wanted.items())]
        try:
            for number, whole in enumerate(self._grid.blocks()):
                block = self._without_units_row(whole) if number == 0 else whole
                doubtful = self._without_identifiers(block)
                if (self.separator or self.sheet) and (ordered := stack.in_order(block, doubtful)) is not block:
                    block, doubtful = ordered, self._without_identifiers(ordered)
                block = self._data_rows(block, doubtful)
                faulty = FAULT in block.columns and block[FAULT].is_not_null().any()
                if faulty and not faults:
                    row, fault = block.select(ROW, FAULT).drop_nulls().row(0)
                    raise InputError(f"{self.name}, row {row}: {fault}")
                if block.height:
                    yield block.select(*selected, *([FAULT] if faulty else []))
            if isinstance(self._source, SourceFile):
                self._source.check_unchanged()
        except OSError as error:
            raise InputError(f"{self.name} cannot be read: {error.strerror or error}.") from None

    def _lacks(self, column: str) -> InputError:
        close = [header for header in self.unmatched if self._matcher.resembles(header, {}) == column]
        headers = grids.listed(self._grid.header) or "blank"
        found = f"Is it {quoted(close[0])}?" if close else f"Its headers are {headers}."
        return InputError(
            f"{self.name} has no {column} column. {found} "
            f"Give the file a header row that names one, or map one with --column {column}=HEADER."
        )

    def _without_units_row(self, block: pl.DataFrame) -> pl.DataFrame:
        """Drop a row of units just below the header, having checked that they are the units expected."""
        first = block.drop(ROW).row(0, named=True) if len(block) else {}
        units = {at: _UNIT_CELL.fullmatch(cell.strip()) for at, cell in first.items() if cell and cell.strip()}
        named = {at: found[1] for at, found in units.items() if found and re.fullmatch(UNIT, found[1], re.IGNORECASE)}
        if not named or not all(units.values()):
            return block
        for column, at in self._positions.items():
            if str(at) in named and unit_power(named[str(at)], column.rpartition("_")[2]) != self.powers.get(column, 0):
                raise InputError(
                    f"{self.name}: row {block[ROW][0]} gives {named[str(at)]} as the unit of {column}. "
                    "Convert the figures, or name the unit in the header and remove the row."
                )
        grids.warn(self.warnings, f"{self.name}: skipped row {block[ROW][0]}, which gives units.")
        return block.slice(1)

    def _without_identifiers(self, block: pl.DataFrame) -> pl.DataFrame:
        """Only these rows can be anything but data, so most cost one comparison."""
        starts_with_digit = (pl.col(at).is_between(pl.lit("1"), pl.lit(":")) for at in self._identifiers)
        doubtful = block.filter(~pl.any_horizontal(starts_with_digit).fill_null(False))
        if doubtful.height:
            has_identifier = pl.any_horizontal(pl.col(self._identifiers).str.contains(r"^\W*(?:\d ?){4}[^a-z]*$"))
            doubtful = doubtful.filter(~has_identifier.fill_null(False))
        return doubtful

    def _data_rows(self, block: pl.DataFrame, doubtful: pl.DataFrame) -> pl.DataFrame:
        """Drop those of the doubtful rows that hold no data."""
        if not doubtful.height:
            return block
        cells = [pl.col(str(at)).str.strip_chars(_PADDING).replace("", None) for at in range(len(self._grid.header))]
        first = pl.coalesce(cells)
        repeats_header = pl.all_horizontal(cells[at] == self.headers[name] for name, at in self._positions.items())
        # Total is also a supplier's name, so a row that says anything else in words is data.
        words = pl.sum_horizontal(cell.str.contains(r"^[^\d]*\pL") for cell in cells)
        labelled = doubtful.select(
            ROW,
            first.alias("first"),
            pl.when(pl.all_horizontal(cell.str.contains(_RULE).fill_null(True) for cell in cells))
            .then(pl.lit(""))
            .when(first.str.contains(_TOTAL) & (words <= 1))
            .then(pl.lit("a total"))
            .when(repeats_header)
            .then(pl.lit("the header again"))
            .alias("kind"),
        ).drop_nulls("kind")
        for row, text, kind in labelled.filter(pl.col("kind") != "").unique("kind", keep="first").sort(ROW).rows():
            if kind not in self._left_out:
                self._left_out.add(kind)
                skipped = f"skipped row {row} ({quoted(text)}) as {kind}"
                self.warnings.append(f"{self.name}: {skipped}, and any more like it.")
        return block.filter(~pl.col(ROW).is_in(labelled[ROW].implode()))
