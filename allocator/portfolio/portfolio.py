"""A portfolio file, and any files joined to it, as batches of MPANs."""

import hashlib
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import cached_property, partial
from itertools import chain
from pathlib import Path

import polars as pl

from allocator.core import cells
from allocator.core.errors import InputError, suggestion
from allocator.core.facts.allocation import Input
from allocator.core.limits import MAX_PORTFOLIO_ROWS
from allocator.core.mpans import TOP_LINE_FACTS
from allocator.engine.vocabulary import Fact, Vocabulary
from allocator.files.options import ReadOptions, options_for
from allocator.files.tables.grids import listed, warn
from allocator.files.tables.headers import squash
from allocator.files.tables.mapping import SharedMapping, for_file
from allocator.files.tables.stacking import FurtherColumns
from allocator.files.tables.table import Table, open_table
from allocator.portfolio import extracts, fields, histories, neighbourhoods, sites
from allocator.portfolio.banding.rounds import Round
from allocator.portfolio.banding.supplying import BandGroups, Banding
from allocator.portfolio.batch import Batch
from allocator.portfolio.joins import Join, RowWarning
from allocator.portfolio.kept import keep_columns, kept_in
from allocator.portfolio.regrouping import Regrouped
from allocator.portfolio.rows import Row
from allocator.portfolio.segments.reader import TYPED_MPAN, Reader
from allocator.portfolio.segments.schema import SegmentSchema

# A portfolio of up to ONE_BATCH_ROWS is held whole. A larger one goes through the disk, SEGMENT_ROWS at a time.
ONE_BATCH_ROWS = 1_100_000
SEGMENT_ROWS = 400_000
# Those sizes are for up to this many columns, and shrink for more.
_USUAL_COLUMNS = 30
_SOURCE = "row.source"
_MOST_REOPENINGS = 10
_FROM_THE_MPAN = (*TOP_LINE_FACTS, Input.DUOS_TARIFF_ID, Input.DISTRIBUTOR, Input.MPAN)


def open_portfolio(
    source: Path | pl.DataFrame, vocabulary: Vocabulary, options: ReadOptions | None = None
) -> "Portfolio":
    """Reads the headers, and raises InputError if the file cannot be used. The rows are read on demand."""
    return Portfolio(source, fields.input_facts(vocabulary), options or ReadOptions())


def _open_tables(
    source: Path | pl.DataFrame, facts: Mapping[str, Fact], options: ReadOptions, further: Sequence[Sequence[str]]
) -> list[Table]:
    columns = {name: fact.headers for name, fact in facts.items()}
    # --sheet speaks of the portfolio; a joined workbook's sheet is found by its headers.
    joined = replace(options, sheet=options.other_sheet, decimal=None)
    opened = partial(open_table, identifiers=fields.IDENTIFIERS, other_units=True, expected=extracts.is_expected)
    files = [(source, options), *((path, joined) for path in options.join)]
    tables = [opened(file, columns, own, further=more) for (file, own), more in zip(files, further, strict=True)]
    if not isinstance(options.columns, SharedMapping):
        _check_mapping(tables, options, columns)
    for table in tables:
        # Only a text file's count is a guess.
        if (rows := table.estimated_rows) > MAX_PORTFOLIO_ROWS and not table.separator:
            raise InputError(f"{table.name} has {rows:,} rows, and the limit is {MAX_PORTFOLIO_ROWS:,}.")
    return tables


def _check_mapping(tables: list[Table], options: ReadOptions, names: Collection[str]) -> None:
    headers = [header for table in tables for header in (*table.headers.values(), *table.unmatched)]
    for name, header in (pair for table in tables for pair in for_file(options.columns, table.name).items()):
        present = squash(header) in map(squash, headers)
        # Any other mapping may be meant for another of the command's files.
        if name not in names and present:
            raise InputError(f"--column: {cells.quoted(name)} is not a portfolio column.{suggestion(name, names)}")
        if name in names and header and not present:
            advice = suggestion(header, headers)
            raise InputError(f"--column: {tables[0].name} has no column {cells.quoted(header)}.{advice}")


class Portfolio:
    def __init__(self, source: Path | pl.DataFrame, facts: Mapping[str, Fact], options: ReadOptions) -> None:
        self._source, self._facts, self.options = source, facts, options
        # For each file, the columns that only its later headers have.
        self._further: list[list[str]] = [[] for _ in (source, *options.join)]
        self._reading = 0
        self.banding: Banding | None = None
        self._open()

    def band_on_history(self, rounds: Sequence[Round], groups: BandGroups) -> None:
        """From now on, rows carry the figures that their sites' histories give."""
        self.banding = Banding(rounds, groups, self.options, self._joined, lambda: self._layout)

    def _open(self) -> None:
        options = self.options
        tables = _open_tables(self._source, self._facts, options, self._further)
        layout = SegmentSchema(self._facts, keep_columns(options.keep, tables))
        for table in (table for table in tables if table.unused):
            table.warnings.append(f"{table.name}: these columns were not used: {listed(table.unused, 12)}.")
        self._tables, self._layout = tables, layout
        self._readers = [
            Reader(table, layout.facts, layout.spellings, options_for(options, source))
            for table, source in zip(tables, (self._source, *options.join), strict=True)
        ]
        self.name = " + ".join(table.name for table in tables)
        self.estimated_rows = tables[0].estimated_rows
        # The portfolio columns that the files have.
        self.columns = [name for name in layout.facts if any(name in table.headers for table in tables)]
        # The headers of the user's own columns that each batch carries.
        self.kept = list(layout.kept)
        self._warnings: list[str] = []

    @property
    def warnings(self) -> list[str]:
        """Complete once the rows have been read."""
        of_history = self.banding.warnings if self.banding else ()
        return [*(warning for table in self._tables for warning in table.warnings), *self._warnings, *of_history]

    @property
    def month_header(self) -> str | None:
        """In a monthly table of capacities, the column that could be read as effective_from."""
        table = self._tables[0]
        monthly = Input.MIC_KVA in table.headers and Input.EFFECTIVE_FROM not in table.headers
        return next((header for header in table.unmatched if monthly and squash(header) == fields.MONTH), None)

    @cached_property
    def sha256(self) -> str:
        """The file's hash; with joined files, the hash of their hashes, one to a line."""
        hashes = [table.sha256 for table in self._tables]
        return hashes[0] if len(hashes) == 1 else hashlib.sha256("\n".join(hashes).encode()).hexdigest()

    @cached_property
    def history_sources(self) -> dict[str, str]:
        """What else the banding figures came from, for the record of a run."""
        details = {"window_to": str(self.options.window_to)} if self.options.window_to else {}
        for number, path in enumerate(self.options.consumption, 1):
            details[f"history_{number}"] = path.name
            # A pipe cannot be read again.
            if path.is_file():
                with path.open("rb") as file:
                    details[f"history_{number}_sha256"] = hashlib.file_digest(file, "sha256").hexdigest()
        return details

    def states(self, on: date) -> Iterator[Batch]:
        """Each MPAN's state in force and every unreadable row, in order of first appearance. At least one batch."""
        frames = self._in_force(on)
        if isinstance(self._groups, Regrouped) and Input.SITE_ID in self.columns:
            shares = self.estimated_rows // self._scaled(2 * SEGMENT_ROWS) + 1
            frames = sites.across_frames(lambda: self._in_force(on), self._layout, shares)
        elif Input.SITE_ID in self.columns:
            frames = (sites.with_site_facts(frame, self._layout) for frame in frames)
        if self.banding and self.banding.needs_every_frame(self.columns):
            frames = self.banding.added_to(frames, on)
        yield from (self._layout.batch(frame, on) for frame in frames)

    def sharing(self, column: str, rows: Sequence[Row], on: date) -> list[Row]:
        """These rows in place of the file's own, among the states with the same site or connection as any of them."""
        ids, given = [row.facts[column] for row in rows if column in row.facts], {row.number: row for row in rows}
        if not ids or column not in self.columns:
            return list(rows)
        wanted = pl.arg_where(pl.col(column).is_in(ids) | pl.col("row").is_in(list(given)))
        found = (batch.record(at) for batch in self.states(on) for at in batch.rows.select(wanted).to_series())
        return [given.get(row.number, row) for row in found]

    def history(self, mpans: Collection[str] | None = None) -> Batch:
        """Every distinct row of these MPANs or MSIDs, or of all, by first appearance and then effective_from."""
        wanted = pl.lit(True) if mpans is None else _one_of(mpans)
        frames = [histories.history(frame.filter(wanted), self._layout) for frame in self._joined()]
        return replace(self._layout.batch(self._layout.stacked(frames), None), banding=self.banding)

    def histories(self, rows: int) -> Iterator[Batch]:
        """The same for all, in batches of about so many rows that hold whole sites and connections. At least one."""
        # Reading the files may change the layout.
        _ = self._groups
        frames = (histories.history(frame, self._layout) for frame in self._joined())
        for frame in neighbourhoods.in_frames(frames, self._layout, self._scaled(rows) or 1):
            yield replace(self._layout.batch(frame, None), banding=self.banding)

    def check_holds_on(self, day: date) -> None:
        """Once the rows have been read, warn if an extract is being asked about a day before its codes began."""
        for reader in self._readers:
            if reader.newest_code and reader.newest_code[0] > day:
                since, row, header = reader.newest_code
                warn(
                    self._warnings,
                    f"{reader.table.name}: {cells.quoted(header)} is as late as {since} (row {row}), so some codes "
                    f"were not yet registered on {day}. They were used all the same. "
                    "Give the earlier states as rows with effective_from.",
                )

    def _in_force(self, on: date) -> Iterator[pl.DataFrame]:
        passed_over = RowWarning()
        for frame in self._joined():
            current, conflicting = histories.states(frame, self._layout, on)
            passed_over.add(conflicting)
            if self.banding and not self.banding.needs_every_frame(self.columns):
                current = self.banding.added_from(frame, current, on)
            yield current
        self.check_holds_on(on)
        if passed_over.count:
            warn(self._warnings, f"{self._tables[0].name}: facts conflict on {passed_over}, not in force on {on}.")

    def _joined(self) -> Iterator[pl.DataFrame]:
        groups = self._groups
        joins = [Join(table.name, self._layout) for table in self._tables[1:]]
        for number, group in enumerate(groups):
            frame, *others = self._by_source(group) if joins else [group]
            for join, other in zip(joins, others, strict=True):
                frame = join.apply(frame, other)
            if frame.height or not number:
                yield frame
        for warning in chain.from_iterable(join.warnings(self._tables[0].name) for join in joins):
            warn(self._warnings, warning)

    def _by_source(self, group: pl.DataFrame) -> list[pl.DataFrame]:
        frames = []
        for number, table in enumerate(self._tables):
            foreign = set(self.columns) - {*table.headers, *_FROM_THE_MPAN}
            foreign |= set(kept_in(group)) - set(table.carried)
            own = group.select(name for name in group.columns if name.removeprefix("typed.") not in foreign)
            own = own.filter(pl.col(_SOURCE) == number).drop(_SOURCE)
            frames.append(self._layout.stacked([own, self._layout.empty(table.headers)]))
        return frames

    @cached_property
    def _groups(self) -> Iterable[pl.DataFrame]:
        """Frames that each hold all the rows of their MPANs, from every file. The files are read once,
        unless a later header brings further columns.
        """
        for _ in range(_MOST_REOPENINGS):
            try:
                return self._grouped()
            except FurtherColumns as found:
                self._further[self._reading] += found.headers
                self._open()
        return self._grouped()

    def _grouped(self) -> Iterable[pl.DataFrame]:
        estimate = sum(table.estimated_rows for table in self._tables)
        whole, part = self._scaled(ONE_BATCH_ROWS), self._scaled(SEGMENT_ROWS)
        segments = self._segments(whole if estimate <= whole else part)
        held: list[pl.DataFrame] = []
        for segment in segments:
            held.append(segment)
            if sum(map(len, held)) > whole or estimate > 2 * whole:
                del segment
                every = chain((held.pop(0) for _ in range(len(held))), segments)
                return Regrouped(every, self._layout, self._tables[0].name, estimate, part)
        return [self._layout.stacked(held or [self._layout.empty(self.columns).with_columns(pl.lit(0).alias(_SOURCE))])]

    def _segments(self, rows: int) -> Iterator[pl.DataFrame]:
        for number, reader in enumerate(self._readers):
            empty, self._reading = True, number
            for segment in reader.segments(rows):
                empty = False
                yield segment.with_columns(pl.lit(number, pl.UInt16).alias(_SOURCE)) if self._readers[1:] else segment
            if empty:
                warn(self._warnings, f"{reader.table.name} has a header but no rows.")

    def _scaled(self, rows: int) -> int:
        return rows * _USUAL_COLUMNS // max(len(self.columns) + len(self.kept), _USUAL_COLUMNS)


def _one_of(mpans: Collection[str]) -> pl.Expr:
    keys = []
    for mpan in mpans:
        with suppress(ValueError):
            keys.append(int(fields.read_mpan(mpan)))
    as_typed = pl.col("key").is_null() & pl.col(TYPED_MPAN).is_in(pl.Series(list(mpans), dtype=pl.String).implode())
    return pl.col("key").is_in(pl.Series(keys, dtype=pl.UInt64).implode()) | as_typed
