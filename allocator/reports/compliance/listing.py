"""A list of MPANs in order, which may be far too long to hold."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import polars as pl

from allocator.allocation.findings.tally import REVIEW, UNCHECKED, WRONG
from allocator.reports.compliance.ledger import AT_STAKE, DIFFERENCE, NUMBER

_ROWS_AT_A_TIME = 100_000
_PLACE = "place"


def collected(rows: pl.LazyFrame) -> pl.DataFrame:
    return rows.collect(engine="streaming")


def place_in(column: str, order: Sequence[str]) -> pl.Expr:
    places = {value: place for place, value in enumerate(order)}
    return pl.col(column).replace_strict(places, default=len(places), return_dtype=pl.UInt8)


BY_MONEY = (-pl.coalesce(DIFFERENCE, AT_STAKE).abs().fill_null(0), place_in("verdict", (WRONG, REVIEW, UNCHECKED)))


class MpanList:
    """Only the sort keys are held whole. Ties keep the file's order."""

    def __init__(self, rows: pl.LazyFrame, columns: Sequence[str], order: Sequence[pl.Expr] = BY_MONEY) -> None:
        self.rows, self.columns = rows, tuple(columns)
        self._keys = {f"key {at}": key for at, key in enumerate(order)}

    @cached_property
    def height(self) -> int:
        return int(collected(self.rows.select(pl.len())).item())

    def first(self, most: int) -> pl.DataFrame:
        return pl.concat(self.frames(most))

    def frames(self, most: int | None = None) -> Iterator[pl.DataFrame]:
        """At least one."""
        keys, by = self.rows.select(NUMBER, **self._keys), [*self._keys, NUMBER]
        chosen = collected(keys if most is None else keys.bottom_k(most, by=by))
        numbers = chosen.sort(by).select(NUMBER).with_row_index(_PLACE)
        del chosen
        for start in range(0, max(numbers.height, 1), _ROWS_AT_A_TIME):
            wanted = numbers.slice(start, _ROWS_AT_A_TIME)
            rows = collected(self.rows.filter(pl.col(NUMBER).is_in(wanted[NUMBER].implode())))
            yield rows.join(wanted, on=NUMBER).sort(_PLACE).select(self.columns)
