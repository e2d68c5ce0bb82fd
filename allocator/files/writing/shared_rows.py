"""A frame whose rows share most of their columns, held without repeating them."""

from dataclasses import dataclass, replace

import polars as pl


@dataclass(frozen=True, eq=False)
class SharedRows:
    """Row i is row i of `own` and row `ids[i]` of `classes`, with their columns in the order of `columns`."""

    own: pl.DataFrame
    classes: pl.DataFrame
    ids: pl.Series
    columns: tuple[str, ...]

    @property
    def height(self) -> int:
        return len(self.ids)

    def frame(self) -> pl.DataFrame:
        return self.own.hstack(self.classes[self.ids]).select(self.columns)

    def hstack(self, more: list[pl.Series]) -> "SharedRows":
        return replace(self, own=self.own.hstack(more), columns=(*self.columns, *(column.name for column in more)))
