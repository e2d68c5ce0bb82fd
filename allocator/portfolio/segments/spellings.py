"""Columns held as codes, so that Python reads each distinct spelling once."""

from collections.abc import Iterable
from functools import partial

import polars as pl

from allocator.core.errors import InputError
from allocator.core.limits import MAX_SPELLINGS
from allocator.engine.vocabulary import Fact, Value, show
from allocator.portfolio import fields


class Spellings:
    """One column's codes, which hold for every batch of a portfolio and of the files joined to it."""

    def __init__(self, fact: Fact) -> None:
        self.fact = fact
        self.typed: list[str | None] = [None]
        self.values: list[Value | None] = [None]
        self.complaints: list[str | None] = [None]
        self.blanks = [True]
        self._implied: dict[Value, int] = {}
        # Polars numbers the spellings as it meets them, and forgets them unless a series of the type is kept.
        self._categories = pl.Categories.random()
        self.dtype = pl.Categorical(self._categories)
        self._keepsake = pl.Series([], dtype=self.dtype)
        self._code_of_category: list[int] = []

    def codes(self, column: pl.Series, where: str) -> pl.Series:
        """The codes of a column that has been cast to `dtype`."""
        met = self._categories.to_series()
        if len(met) > MAX_SPELLINGS:
            raise InputError(
                f"{where}: the {self.fact.name} column has over {MAX_SPELLINGS:,} different values, so it must hold "
                f"something else. Rename it, or leave it out with --column {self.fact.name}="
            )
        for typed in met[len(self._code_of_category) :]:
            value, complaint = fields.attempt(partial(fields.read_cell, self.fact), typed)
            self._code_of_category.append(self._add(typed, value, complaint))
        numbers = column.to_physical()
        if self._implied:
            return pl.Series(column.name, self._code_of_category, pl.UInt32).gather(numbers).fill_null(0)
        return (numbers + 1).fill_null(0)

    def implied(self, values: Iterable[Value | None]) -> pl.Series:
        """Codes for values that nobody typed in this column."""
        codes = []
        for value in values:
            if value is not None and value not in self._implied:
                self._implied[value] = self._add(None, value, None)
            codes.append(0 if value is None else self._implied[value])
        return pl.Series(codes, dtype=pl.UInt32)

    def meaning(self, codes: pl.Expr) -> pl.Expr:
        """A number that is the same for every spelling of one value, and null where there is no value."""
        first: dict[Value, int] = {}
        same = [None if value is None else first.setdefault(value, code) for code, value in enumerate(self.values)]
        return look_up(pl.Series(same, dtype=pl.UInt32), codes)

    def text(self, codes: pl.Expr) -> pl.Expr:
        return look_up(pl.Series([None if v is None else show(v) for v in self.values], dtype=pl.String), codes)

    def complaint(self, codes: pl.Expr) -> pl.Expr:
        return look_up(pl.Series(self.complaints, dtype=pl.String), codes)

    def _add(self, typed: str | None, value: Value | None, complaint: str | None) -> int:
        self.typed.append(typed)
        self.values.append(value)
        self.complaints.append(complaint)
        self.blanks.append(value is None and complaint is None)
        return len(self.typed) - 1


def look_up(table: pl.Series, codes: pl.Expr) -> pl.Expr:
    return pl.lit(table).gather(codes)
