"""A frame whose rows share most of their columns, held without repeating them."""

from dataclasses import dataclass

import polars as pl


@dataclass(frozen=True, eq=False)
class SharedRows:
    """Row i is row i of `before`, row `ids[i]` of `classes`, then row i of `after`."""

    before: pl.DataFrame
    classes: pl.DataFrame
    ids: pl.Series
    after: pl.DataFrame

    @property
    def height(self) -> int:
        return len(self.ids)

    def frame(self) -> pl.DataFrame:
        return self.before.hstack(self.classes[self.ids]).hstack(self.after)
