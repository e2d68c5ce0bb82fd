"""The columns that a portfolio's segments share, and what can be done to them without knowing which they are."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date

import polars as pl

from allocator.core.facts.allocation import Input, LookedUp
from allocator.core.facts.banding import HISTORY_FACTS
from allocator.core.mpans import MSID_DIGITS
from allocator.engine.vocabulary import Fact
from allocator.files.tables.cores import SMALLEST_CORE
from allocator.files.tables.grids import ROW
from allocator.portfolio import fields
from allocator.portfolio.batch import STATE, Batch, Coded
from allocator.portfolio.kept import KEPT
from allocator.portfolio.segments.columns import only_where, sentences
from allocator.portfolio.segments.reader import CONFLICT, MPAN_FAULT, TYPED_MPAN, UNDATED, VALUE_FAULT, optional
from allocator.portfolio.segments.spellings import Spellings, look_up
from allocator.portfolio.site_members import SITE_FACTS
from allocator.portfolio.site_totals import SINCE

_TYPES = {"number": pl.Float64, "date": pl.Date}


class SegmentSchema:
    def __init__(self, facts: Mapping[str, Fact], kept: Sequence[str] = ()) -> None:
        self.facts, self.kept = facts, kept
        self.spellings = {name: Spellings(fact) for name, fact in facts.items() if fields.is_coded(fact)}

    def names(self, frame: pl.DataFrame) -> list[str]:
        """The portfolio columns that the frame has."""
        return [name for name in self.facts if name in frame.columns]

    def meaning(self, name: str, column: str = "") -> pl.Expr:
        """Equal where two cells read the same, and null where one has no value."""
        cell = pl.col(column or name)
        return self.spellings[name].meaning(cell) if name in self.spellings else cell

    def blanked(self, name: str, where: pl.Expr) -> list[pl.Expr]:
        if name in self.spellings:
            return [pl.when(where).then(pl.lit(0, pl.UInt32)).otherwise(name).alias(name)]
        return [pl.when(~where.fill_null(False)).then(column).alias(column) for column in (name, f"typed.{name}")]

    def stacked(self, frames: Iterable[pl.DataFrame]) -> pl.DataFrame:
        return self.with_empty_codes(pl.concat(frames, how="diagonal"))

    def with_empty_codes(self, frame: pl.DataFrame) -> pl.DataFrame:
        gaps = [name for name in self.spellings if name in frame.columns and frame[name].has_nulls()]
        return frame.with_columns(pl.col(gaps).fill_null(0)) if gaps else frame

    def empty(self, names: Collection[str]) -> pl.DataFrame:
        schema: dict[str, type[pl.DataType]] = {ROW: pl.UInt32, "key": pl.UInt64, TYPED_MPAN: pl.String}
        for name, fact in self.facts.items():
            if name in self.spellings and name in (*names, Input.DISTRIBUTOR):
                schema[name] = pl.UInt32
            elif name in names and name != Input.MPAN:
                schema |= {name: _TYPES.get(fact.type, pl.String), f"typed.{name}": pl.String}
        return pl.DataFrame(schema=schema)

    def batch(self, frame: pl.DataFrame, on: date | None) -> Batch:
        """With no date, no row is in the future."""
        faults = dict(zip((MPAN_FAULT, VALUE_FAULT, CONFLICT), fields.STATES[1:], strict=False))
        found = [fault for fault in faults if fault in frame.columns]
        states = [pl.when(pl.col(fault).is_not_null()).then(pl.lit(faults[fault], STATE)) for fault in found]
        if on and Input.EFFECTIVE_FROM in frame.columns:
            states.append(pl.when(pl.col(Input.EFFECTIVE_FROM) > on).then(pl.lit("not_yet_effective", STATE)))
        names = self.names(frame)
        spanning = [
            name for name in (LookedUp.ROW_HISTORY_UNREADABLE, *SITE_FACTS, *HISTORY_FACTS) if name in frame.columns
        ]
        rows = frame.select(
            ROW,
            "key",
            self._mpan(frame).alias(Input.MPAN),
            pl.coalesce(*states, pl.lit("ok", STATE)).alias(LookedUp.ROW_STATE),
            self._problem(frame, found).alias(LookedUp.ROW_PROBLEM),
            TYPED_MPAN,
            *(column for name in names if name not in self.spellings for column in (name, f"typed.{name}")),
            *spanning,
            *([SINCE] if on is None and SINCE in frame.columns else []),
        )
        held = {name: self.spellings[name] for name in names if name in self.spellings}
        coded = {name: Coded(frame[name], list(each.typed), list(each.values)) for name, each in held.items()}
        blank = pl.Series([None], dtype=pl.String).new_from_index(0, frame.height) if self.kept else None
        kept = pl.DataFrame({name: frame.get_column(KEPT + name, default=blank) for name in self.kept})
        return Batch(rows, coded, kept, frame.get_column(UNDATED, default=None))

    def _mpan(self, frame: pl.DataFrame) -> pl.Expr:
        key, typed = pl.col("key"), pl.col(TYPED_MPAN)
        as_typed = key.is_null() | ((key >= SMALLEST_CORE) & (typed.str.len_bytes() == 13))
        if not frame["key"].has_nulls() and frame.select(as_typed.fill_null(False).all()).item():
            return typed
        if Input.MSID in frame.columns:
            msids = pl.Series(self.spellings[Input.MSID].typed, dtype=pl.String)
            typed = typed.fill_null(look_up(msids, pl.col(Input.MSID)))
        padded = key.cast(pl.String).str.zfill(MSID_DIGITS)
        cores = only_where(frame.select("key", TYPED_MPAN), ~as_typed.fill_null(False), padded)
        return pl.coalesce(pl.lit(cores), typed, pl.lit(""))

    def _problem(self, frame: pl.DataFrame, faults: list[str]) -> pl.Expr:
        if not faults:
            return optional(frame, LookedUp.ROW_PROBLEM)
        at_fault = pl.any_horizontal(pl.col(faults).is_not_null())
        problem = pl.format(fields.ROW_LABEL + "{}", ROW, sentences(pl.col(faults)))
        return pl.lit(only_where(frame.select(ROW, *faults), at_fault, problem))
