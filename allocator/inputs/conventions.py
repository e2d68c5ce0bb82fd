"""How a file writes numbers and dates, judged from all its cells, since 1,200 or 01/02/2025 alone does not say."""

import polars as pl

from allocator.errors import InputError
from allocator.inputs import cells
from allocator.inputs.grids import warn

# A mark that cannot be separating thousands: it is not followed by just three digits, or another mark is before it.
_DECIMAL = r"[0-9]{0}(?:[0-9]{{1,2}}|[0-9]{{4,}})(?:[^0-9.,]|$)|(?:^\s*0|[0-9]{{4}}|{1}[0-9]{{3}}){0}[0-9]"
_EITHER = r"^[^0-9]*[1-9][0-9]{0,2}[.,][0-9]{3}[^0-9]*$"


class DecimalMark:
    """Semicolons between cells suggest a country whose decimal mark is the comma."""

    def __init__(self, where: str, separator: str | None) -> None:
        self._where, self._semicolons = where, separator == ";"
        self._comma: str | None = None
        self._point: str | None = None
        self._mark: str | None = None
        self._latest: list[pl.Series] = []
        # A cell that was read by the mark as it then stood, and would be another number by the other.
        self._relied: str | None = None

    def after(self, numbers: list[pl.Series]) -> str | None:
        """The mark for `cells.number`, given these columns and all that came before."""
        if not self._relied and self._mark != cells.EITHER_MARK:
            self._relied = next((text for column in self._latest for text in _matching(column, _EITHER)), None)
        self._latest = numbers
        # Looking for a comma is much quicker than looking for a pattern.
        if not self._comma and any(column.str.contains(",", literal=True).any() for column in numbers):
            self._comma = _showing(numbers, ",", ".")
        if self._semicolons:
            self._point = self._point or _showing(numbers, ".", ",")
            self._mark = cells.EITHER_MARK if bool(self._comma) == bool(self._point) else self._comma and ","
        else:
            self._mark = self._comma and cells.EITHER_MARK
        if self._relied and self._mark == cells.EITHER_MARK:
            raise InputError(
                f"{self._where}: {cells.quoted(self._comma or '')} has a decimal comma, "
                f"so {cells.quoted(self._relied)} could be read either way. Say which mark is decimal with --decimal."
            )
        return self._mark


def _matching(column: pl.Series, pattern: str) -> pl.Series:
    return column.filter(column.str.contains(pattern)).head(100)


def _showing(numbers: list[pl.Series], mark: str, other: str) -> str | None:
    """A cell in which the mark can only be decimal."""
    likely = (text for column in numbers for text in _matching(column, _DECIMAL.format(f"[{mark}]", f"[{other}]")))
    return next((text for text in likely if cells.decimal_marks(text.strip()) == mark), None)


class DateOrder:
    """Dates are read day first, unless the file gives reason to doubt it."""

    def __init__(self) -> None:
        self._examples: dict[frozenset[str], str] = {}

    def note(self, name: str, typed: pl.Series, rows: pl.Series) -> None:
        for text in typed.unique(maintain_order=True).drop_nulls():
            orders = frozenset(cells.date_orders(text.strip()[:40]))
            if orders and orders not in self._examples:
                self._examples[orders] = f"{cells.quoted(text)} ({name}, row {rows[(typed == text).arg_true()[0]]})"

    def check(self, where: str, warnings: list[str]) -> None:
        day_first, month_first, either = (
            self._examples.get(frozenset(orders))
            for orders in (["day-first"], ["month-first"], ["day-first", "month-first"])
        )
        if month_first and either and not day_first:
            raise InputError(
                f"{where}: {month_first} has the month first, so {either} could be read either way. "
                "Say which with --dates day-first or --dates month-first."
            )
        if month_first and either:
            warn(
                warnings, f"{where}: {month_first} has the month first. Others, such as {either}, were read day first."
            )
