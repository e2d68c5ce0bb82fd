"""Portfolio rows, read and typed, as the rest of the program takes them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import repeat
from typing import TYPE_CHECKING, Any, NamedTuple

import polars as pl

from allocator.engine.vocabulary import Value
from allocator.portfolio.fields import STATES
from allocator.portfolio.rows import Row

if TYPE_CHECKING:
    from allocator.portfolio.banding.supplying import Banding

STATE = pl.Enum(STATES)


class Coded(NamedTuple):
    """A column held as one code for each spelling. Code 0 is the empty cell; some codes may be unused.

    A value with no spelling came from elsewhere in the row, such as a full MPAN's top line.
    """

    codes: pl.Series
    typed: list[str | None]
    values: list[Value | None]


@dataclass(frozen=True)
class Batch:
    """`rows` has row, key, mpan, row.state and row.problem, then each number, date or many-valued column beside
    its `typed.` twin, then any facts that span rows: row.history_unreadable and those of the site.
    """

    rows: pl.DataFrame
    coded: dict[str, Coded]
    # The user's own columns that were asked for, under their headers.
    kept: pl.DataFrame = field(default_factory=pl.DataFrame)
    # The rows whose dates cannot be read, if any cannot.
    undated: pl.Series | None = None
    # Passed on to the rows of a history.
    banding: "Banding | None" = None

    @property
    def height(self) -> int:
        return self.rows.height

    def take(self, indices: pl.Series | Sequence[int]) -> "Batch":
        at = pl.Series(indices, dtype=pl.UInt32)
        coded = {name: Coded(old.codes.gather(at), old.typed, old.values) for name, old in self.coded.items()}
        undated = None if self.undated is None else self.undated.gather(at)
        kept = self.kept[at] if self.kept.width else self.kept
        return replace(self, rows=self.rows[at], coded=coded, kept=kept, undated=undated)

    def is_value(self, name: str, value: Value) -> pl.Expr:
        """Whether a coded column reads so."""
        if (coded := self.coded.get(name)) is None:
            return pl.lit(False)
        return pl.lit(pl.Series([each == value for each in coded.values]).gather(coded.codes))

    def record(self, index: int) -> Row:
        return self._row(
            self.rows.row(index, named=True),
            [coded.codes[index] for coded in self.coded.values()],
            self.kept.row(index, named=True) if self.kept.width else {},
            self.undated is not None and self.undated[index],
        )

    def records(self) -> Iterator[Row]:
        codes = zip(*(coded.codes.to_list() for coded in self.coded.values()), strict=True)
        return map(
            self._row,
            self.rows.iter_rows(named=True),
            codes if self.coded else repeat(()),
            self.kept.iter_rows(named=True) if self.kept.width else repeat({}),
            repeat(False) if self.undated is None else self.undated,
        )

    def _row(self, given: dict[str, Any], codes: Sequence[int], kept: dict[str, Any], undated: bool | None) -> Row:
        cells = {name: value for name, value in given.items() if value is not None and value != ""}
        number = cells.pop("row")
        cells.pop("key", None)
        typed = {name.removeprefix("typed."): cells.pop(name) for name in list(cells) if name.startswith("typed.")}
        for (name, coded), code in zip(self.coded.items(), codes, strict=True):
            if coded.typed[code] is not None:
                typed[name] = coded.typed[code]
            if coded.values[code] is not None:
                cells[name] = coded.values[code]
        return Row(number, typed, cells, kept=kept, undated=bool(undated), banding=self.banding)
