"""Portfolio rows, read and typed, as the rest of the program takes them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import polars as pl

from allocator.engine.vocabulary import Value
from allocator.portfolio.fields import STATES
from allocator.portfolio.rows import Row

if TYPE_CHECKING:
    from allocator.portfolio.banding.supplying import Banding

STATE = pl.Enum(STATES)


@dataclass(frozen=True)
class Coded:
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

    def record(self, index: int) -> Row:
        cells = {name: value for name, value in self.rows.row(index, named=True).items() if value not in (None, "")}
        number = cells.pop("row")
        cells.pop("key", None)
        typed = {name.removeprefix("typed."): cells.pop(name) for name in list(cells) if name.startswith("typed.")}
        for name, coded in self.coded.items():
            code = coded.codes[index]
            if coded.typed[code] is not None:
                typed[name] = coded.typed[code]
            if coded.values[code] is not None:
                cells[name] = coded.values[code]
        kept = self.kept.row(index, named=True) if self.kept.width else {}
        undated = self.undated is not None and bool(self.undated[index])
        return Row(number, typed, cells, kept=kept, undated=undated, banding=self.banding)
