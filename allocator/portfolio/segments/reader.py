"""One portfolio file's rows, each read on its own, as segments of a size that is easy to hold.

A segment has `row`, `key`, `typed.mpan`, codes for the coded columns, and the others beside their `typed.` twins.
It has each of the fault columns only if one of its rows has that fault.
"""

from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from datetime import date
from itertools import compress

import polars as pl

from allocator.core.background import AtOnce, ahead
from allocator.core.cells import Style, clean, quoted
from allocator.core.days import parse_day
from allocator.core.facts.allocation import Input
from allocator.core.mpans import parse_top_line
from allocator.engine.vocabulary import Fact
from allocator.files.options import ReadOptions
from allocator.files.tables.conventions import DateOrder, DecimalMark
from allocator.files.tables.cores import SMALLEST_CORE
from allocator.files.tables.grids import FAULT, ROW, warn
from allocator.files.tables.headers import squash
from allocator.files.tables.table import Table
from allocator.portfolio import extracts, fields
from allocator.portfolio.fields import IDENTIFIERS
from allocator.portfolio.kept import kept_in
from allocator.portfolio.segments import migration
from allocator.portfolio.segments.columns import Read, only_where, read_column, read_mpans, with_clauses
from allocator.portfolio.segments.spellings import Spellings, look_up

MPAN_FAULT, VALUE_FAULT, CONFLICT = "row.mpan_fault", "row.value_fault", "row.conflict"
# Nobody can tell when the row applies.
UNDATED = "row.undated"
TYPED_MPAN = "typed.mpan"
_ROWS_WORTH_A_THREAD = 5_000


def optional(frame: pl.DataFrame, column: str, dtype: type[pl.DataType] = pl.String) -> pl.Expr:
    return pl.col(column) if column in frame.columns else pl.lit(None, dtype)


class Reader:
    def __init__(
        self, table: Table, facts: Mapping[str, Fact], spellings: Mapping[str, Spellings], options: ReadOptions
    ) -> None:
        self.table, self._spellings, self._options = table, spellings, options
        self._facts = {name: fact for name, fact in facts.items() if name in table.headers and name != Input.MPAN}
        if squash(table.headers.get(Input.EFFECTIVE_FROM, "")) == fields.MONTH:
            self._facts[Input.EFFECTIVE_FROM] = replace(facts[Input.EFFECTIVE_FROM], format=fields.MONTH)
        self._labels = {name: fields.label(name, header) for name, header in table.headers.items()}
        self._coded = [name for name in self._facts if name in spellings]
        self._date_order = DateOrder()
        self._marks = DecimalMark(table.name, table.separator)
        self._decimal = options.decimal
        self._blank_words: dict[str, str] = {}
        # The latest day on which an extract says that a registered code began, with its row and header.
        self.newest_code: tuple[date, int, str] | None = None
        self._code_dates = [] if Input.EFFECTIVE_FROM in table.headers else table.carry_others(extracts.dates_the_code)

    def segments(self, rows: int) -> Iterator[pl.DataFrame]:
        """Segments of about `rows` rows."""
        held: list[pl.DataFrame] = []
        blocks = self.table.batches(faults=True)
        for block in ahead(blocks) if self.table.separator else blocks:
            if sum(map(len, held)) >= rows:
                yield self._read(held)
            held.append(self._encoded(block))
        if held:
            yield self._read(held)
        self._marks.check(self.table.warnings)
        self._date_order.check(self.table.name, self.table.warnings)
        for name, word in self._blank_words.items():
            warn(self.table.warnings, f"{self.table.name}: {quoted(word)} in {name} was read as a blank.")

    def _encoded(self, block: pl.DataFrame) -> pl.DataFrame:
        """Done block by block, so that the text of the coded columns is never all in memory."""
        if FAULT in block.columns:
            block = block.with_columns(pl.when(pl.col(FAULT).is_null()).then(pl.exclude(ROW, FAULT, *IDENTIFIERS)))
        return block.with_columns(pl.col(name).cast(self._spellings[name].dtype) for name in self._coded)

    def _read(self, blocks: list[pl.DataFrame]) -> pl.DataFrame:
        text = pl.concat(blocks, how="diagonal", rechunk=True)
        blocks.clear()
        if not self._options.decimal:
            self._decimal = self._marks.after([text[n] for n, fact in self._facts.items() if fact.type == "number"])
        frame = text.select(ROW, optional(text, Input.MPAN).alias(TYPED_MPAN)).hstack([text[n] for n in kept_in(text)])
        with ThreadPoolExecutor(2) if text.height > _ROWS_WORTH_A_THREAD else AtOnce() as workers:
            mpans = workers.submit(read_mpans, frame[TYPED_MPAN])
            read = {name: workers.submit(self._values, text[name]) for name in self._facts if name not in self._coded}
            self._note_dates(text)
        clauses = [pl.lit(text[FAULT])] if FAULT in text.columns else []
        undated = list(clauses) if Input.EFFECTIVE_FROM in self._facts else []
        complaints: dict[str, pl.Expr] = {}
        for name in self._facts:
            if name in read:
                column = read[name].result()
                frame = frame.hstack([column.values.alias(name), text[name].alias(f"typed.{name}")])
                if column.blank_word:
                    self._blank_words.setdefault(name, column.blank_word)
                if column.complaints is not None:
                    complaints[name] = pl.lit(column.complaints)
            else:
                frame = frame.hstack([self._codes(text[name])])
                if any(self._spellings[name].complaints):
                    complaints[name] = self._spellings[name].complaint(pl.col(name))
        stale = migration.stale(frame, self._spellings)
        for name, complaint in complaints.items():
            clause = pl.lit(f"{self._labels[name]} ") + complaint
            clauses.append(pl.when(~stale[name]).then(clause) if name in stale else clause)
            undated += [complaint] if name == Input.EFFECTIVE_FROM else []
        frame = with_clauses(frame, VALUE_FAULT, clauses)
        if undated:
            frame = frame.with_columns(pl.coalesce(undated).is_not_null().alias(UNDATED))
        return self._identified(frame, *mpans.result())

    def _codes(self, categories: pl.Series) -> pl.Series:
        spellings = self._spellings[categories.name]
        codes = spellings.codes(categories, self.table.name)
        for typed in filter(None, compress(spellings.typed, spellings.blanks)):
            if typed.strip() and not fields.holds_no_code(spellings.fact, typed):
                self._blank_words.setdefault(categories.name, typed)
        return codes

    def _note_dates(self, text: pl.DataFrame) -> None:
        for header in self._code_dates:
            for row, typed in text.select(ROW, header).drop_nulls().unique(header, keep="first").iter_rows():
                with suppress(ValueError):
                    found = parse_day(clean(typed) or "", self._options.dates), row, header
                    self.newest_code = max(found, self.newest_code or found)
        for name, fact in self._facts.items():
            if fact.type == "date" and not self._options.dates:
                self._date_order.note(name, text[name], text[ROW])

    def _values(self, typed: pl.Series) -> Read:
        style = Style(self._decimal, self._options.dates, self.table.powers.get(typed.name, 0))
        return read_column(self._facts[typed.name], typed, style)

    def _identified(self, frame: pl.DataFrame, read: Read, top_lines: pl.Series | None) -> pl.DataFrame:
        """Add the key, and what the MPAN says of the row's other columns."""
        frame = frame.with_columns(read.values.alias("key"))
        if read.values.has_nulls():
            frame = self._without_mpans(frame, read.complaints)
        distributors = self._spellings[Input.DISTRIBUTOR].implied([None] * 10 + [str(n) for n in range(10, 100)])
        prefixes = (read.values // (SMALLEST_CORE // 10)).cast(pl.UInt32)
        frame = self._filled(frame, Input.DISTRIBUTOR, distributors[prefixes])
        if Input.MTC in self._facts:
            frame = self._with_sscs_from_mtcs(frame)
        return self._without_echoed_mtcs(frame) if top_lines is None else self._with_top_lines(frame, top_lines)

    def _with_top_lines(self, frame: pl.DataFrame, top_lines: pl.Series) -> pl.DataFrame:
        distinct = top_lines.drop_nulls().unique(maintain_order=True)
        at = top_lines.cast(pl.Enum(distinct)).to_physical()
        parsed = [parse_top_line(line) for line in distinct]

        def given(part: str, name: str = "") -> pl.Series:
            values = (None if (value := line.get(part)) == extracts.NO_SSC else value for line in parsed)
            return self._spellings[name or part].implied(values).gather(at)

        for name in (Input.PROFILE_CLASS, Input.SSC):
            frame = self._filled(frame, name, given(name))
        frame = self._filled(self._without_echoed_mtcs(frame), Input.MTC, given(Input.MTC))
        codes = given(Input.LLFC)
        if Input.DUOS_TARIFF_ID in self._spellings:
            is_new = pl.Series([Input.SSC in line for line in parsed]).gather(at).fill_null(False)
            is_id = frame.select(migration.top_line_gives_id(frame, self._spellings, is_new)).to_series()
            if is_id.any():
                ids = given(Input.LLFC, Input.DUOS_TARIFF_ID).set(~is_id, 0)
                frame = self._filled(frame, Input.DUOS_TARIFF_ID, ids)
                codes = codes.set(is_id, 0)
        return self._filled(frame, Input.LLFC, codes)

    def _with_sscs_from_mtcs(self, frame: pl.DataFrame) -> pl.DataFrame:
        mtcs = self._spellings[Input.MTC]
        sscs = [None if (ssc := extracts.ssc_in_mtc(typed)) == extracts.NO_SSC else ssc for typed in mtcs.typed]
        if any(sscs):
            implied = self._spellings[Input.SSC].implied(sscs).gather(frame[Input.MTC])
            frame = self._filled(frame, Input.SSC, implied, fields.MTC_COLUMN)
        typed = [text.strip() for text in mtcs.typed if text]
        bare = next(filter(extracts.is_bare_ssc, typed), None)
        zeros_kept = any(text[:1] == "0" and text[1:].isdigit() for text in typed)
        if bare is None or zeros_kept or Input.MTC in self._options.columns:
            return frame
        # With its zero gone, SSC 0393 looks like MTC 393, and would make a sound combination seem invalid.
        doubtful = frame.select(mtcs.meaning(pl.col(Input.MTC)).is_not_null()).to_series()
        if doubtful.any():
            warn(
                self.table.warnings,
                f"{self.table.name}: {quoted(bare)} in {self._labels[Input.MTC]} is an SSC, and the column has lost "
                "its leading zeros. Its shorter codes could be MTCs or SSCs, so they were not used. "
                "Say which they are with --column mtc=HEADER or --column ssc=HEADER.",
            )
        return frame.with_columns(frame[Input.MTC].set(doubtful, 0))

    def _without_echoed_mtcs(self, frame: pl.DataFrame) -> pl.DataFrame:
        """An MTC that is the row's SSC without its leading zero is that SSC."""
        if not {Input.MTC, Input.SSC} <= set(frame.columns):
            return frame
        mtcs, sscs = self._spellings[Input.MTC], self._spellings[Input.SSC]
        first = {value: code for code, value in reversed(list(enumerate(sscs.values)))}
        echoes = pl.Series([first.get(f"0{mtc}") for mtc in mtcs.values], dtype=pl.UInt32)
        if not echoes.count():
            return frame
        echoed = frame.select(look_up(echoes, pl.col(Input.MTC)) == sscs.meaning(pl.col(Input.SSC))).to_series()
        return frame.with_columns(frame[Input.MTC].set(echoed.fill_null(False), 0))

    def _without_mpans(self, frame: pl.DataFrame, complaints: pl.Series | None) -> pl.DataFrame:
        """Key the rows that have an MSID in place of an MPAN, and say what is wrong with the rest."""
        complaint = pl.lit(None, pl.String) if complaints is None else pl.lit(complaints)
        if Input.MSID in frame.columns:
            msid = self._spellings[Input.MSID].text(pl.col(Input.MSID))
            stands_in = pl.when(complaint.is_null() | (pl.col(TYPED_MPAN) == msid)).then(msid.cast(pl.UInt64))
            frame = frame.with_columns(pl.col("key").fill_null(stands_in))
        clause = (pl.lit(f"{self._labels.get(Input.MPAN)} ") + pl.col("complaint")).fill_null(fields.NO_MPAN)
        fault = only_where(frame.select("key", complaint=complaint), pl.col("key").is_null(), clause)
        return frame.with_columns(fault.alias(MPAN_FAULT))

    def _filled(self, frame: pl.DataFrame, name: str, implied: pl.Series, source: str = "the MPAN") -> pl.DataFrame:
        if name not in frame.columns:
            return frame.with_columns(implied.fill_null(0).alias(name))
        spellings, own, given = self._spellings[name], pl.col(name), pl.lit(implied.fill_null(0))
        differs = frame.select(spellings.meaning(own) != spellings.meaning(given)).to_series()
        if differs.any() and name in (stale := migration.stale(frame, self._spellings)):
            differs = frame.select(pl.lit(differs) & ~stale[name]).to_series()
        if differs.any():
            clause = pl.format(fields.disagreement(name, source), spellings.text(own), spellings.text(given))
            frame = with_clauses(frame, CONFLICT, [pl.when(differs).then(clause)])
        blanks = pl.Series(spellings.blanks)
        return frame.with_columns(pl.when(look_up(blanks, own) & (given > 0)).then(given).otherwise(own).alias(name))
