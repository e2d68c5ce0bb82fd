"""Facts from a further file, added to the portfolio's rows by MPAN."""

from dataclasses import dataclass

import polars as pl

from allocator.core.facts.allocation import Input
from allocator.files.tables.grids import ROW
from allocator.portfolio.dated_joins import TURN, in_turns, with_turns
from allocator.portfolio.extracts import LEGACY
from allocator.portfolio.histories import differences, with_differences
from allocator.portfolio.kept import kept_in, with_merged_cells
from allocator.portfolio.segments import migration
from allocator.portfolio.segments.columns import with_clauses
from allocator.portfolio.segments.reader import CONFLICT, MPAN_FAULT, TYPED_MPAN, VALUE_FAULT
from allocator.portfolio.segments.schema import SegmentSchema

_THEIRS = ".joined"


@dataclass
class RowWarning:
    """Rows that deserve a warning between them."""

    count: int = 0
    first: int | None = None

    def add(self, rows: pl.Series) -> None:
        if len(rows):
            self.count += len(rows)
            self.first = min(rows.sort()[0], self.first or 2**32)

    def __str__(self) -> str:
        return f"row {self.first}" + (f" and {self.count - 1:,} more" if self.count > 1 else "")


class Join:
    """One pass of one joined file."""

    def __init__(self, name: str, layout: SegmentSchema) -> None:
        self._name, self._layout = name, layout
        self._invalid, self._unused, self._unmatched = RowWarning(), RowWarning(), RowWarning()

    def apply(self, frame: pl.DataFrame, other: pl.DataFrame) -> pl.DataFrame:
        """`other` has every row of the joined file for the frame's MPANs."""
        self._invalid.add(other.filter(pl.col("key").is_null())[ROW])
        other = other.drop_nulls("key").drop(TYPED_MPAN, MPAN_FAULT, strict=False)
        self._unused.add(other.select("key", ROW).join(frame.select("key"), on="key", how="anti")[ROW])
        self._unmatched.add(frame.select("key", ROW).drop_nulls().join(other, on="key", how="anti")[ROW].unique())
        for part in in_turns(other, self._layout):
            if TURN in part.columns:
                frame = with_turns(frame, part, self._layout, dated=Input.EFFECTIVE_FROM in other.columns)
            frame = self._with_part(frame, part).drop(TURN, strict=False)
        return frame

    def _with_part(self, frame: pl.DataFrame, other: pl.DataFrame) -> pl.DataFrame:
        keys = ["key", TURN] if TURN in other.columns else ["key"]
        other = self._one_row_each(other, keys)
        unshared = (*keys, *kept_in(other))
        theirs = other.rename({column: column + _THEIRS for column in other.columns if column not in unshared})
        both = frame.join(theirs, on=keys, how="left", maintain_order="left")
        place = pl.lit(f"In {self._name}, row ") + pl.col(ROW + _THEIRS).cast(pl.String) + ": "
        for fault in (VALUE_FAULT, CONFLICT):
            both = with_clauses(both, fault, [place + pl.col(fault + _THEIRS)] if fault in other.columns else [])
        # The two files may show migration between them, and then their stale columns cannot conflict.
        for name in sorted(self._layout.names(other), key=lambda name: name in (*LEGACY, Input.LLFC)):
            both = self._merged(both, name, place)
        return self._layout.with_empty_codes(both.select(c for c in both.columns if not c.endswith(_THEIRS)))

    def warnings(self, portfolio: str) -> list[str]:
        found = {
            f"{self._name}: {self._invalid} could not be joined, for want of a valid MPAN.": self._invalid,
            f"{self._name}: {self._unused} went unused, the MPAN not being in {portfolio}.": self._unused,
            f"{portfolio}: {self._unmatched} found no row for the MPAN in {self._name}.": self._unmatched,
        }
        return [warning for warning, tally in found.items() if tally.count]

    def _one_row_each(self, other: pl.DataFrame, keys: list[str]) -> pl.DataFrame:
        if other.n_unique(keys) == other.height:
            return other
        # A row at fault leads, so that its fault is reported.
        faults = [pl.col(fault).is_null() for fault in (VALUE_FAULT, CONFLICT) if fault in other.columns]
        other = other.sort(*faults, ROW)
        pairs = other.select(keys).with_row_index("at").with_columns(leader=pl.col("at").min().over(keys))
        found = differences(other, pairs.filter(pl.col("at") != pl.col("leader")), self._layout)
        marked = with_differences(other, found, self._layout, "this MPAN is also on {}, with another {}.")
        return with_merged_cells(marked, pairs).filter(pairs["at"] == pairs["leader"])

    def _merged(self, both: pl.DataFrame, name: str, place: pl.Expr) -> pl.DataFrame:
        coded = name in self._layout.spellings
        columns = [name] if coded else [name, f"typed.{name}"]
        if name not in both.columns:
            return both.rename({column + _THEIRS: column for column in columns})
        ours, theirs = self._layout.meaning(name), self._layout.meaning(name, name + _THEIRS)
        stale = migration.stale(both, self._layout.spellings).get(name, pl.lit(False))
        differs = both.select((ours != theirs) & ~stale).to_series()
        taken = ours.is_null() & theirs.is_not_null()
        both = both.with_columns(pl.when(taken).then(c + _THEIRS).otherwise(c).alias(c) for c in columns)
        if not differs.any():
            return both
        shown = [self._shown(name, column) for column in (name + _THEIRS, name)]
        clause = place + pl.format(f"{name} is {{}}, against {{}} here.", *shown)
        both = with_clauses(both, CONFLICT, [pl.when(differs).then(clause)])
        return both.with_columns(self._layout.blanked(name, pl.lit(differs)))

    def _shown(self, name: str, column: str) -> pl.Expr:
        if name in self._layout.spellings:
            return self._layout.spellings[name].text(pl.col(column))
        text = pl.col(column).cast(pl.String)
        return text.str.strip_suffix(".0") if self._layout.facts[name].type == "number" else text
