"""How a file writes numbers and dates, judged from all its cells, since 1,200 or 01/02/2025 alone does not say."""

from collections.abc import Iterable

import polars as pl

from allocator.errors import InputError
from allocator.inputs import cells
from allocator.inputs.grids import warn

# A mark that cannot be separating thousands: it is not followed by just three digits, or another mark is before it.
_DECIMAL = r"[0-9]{0}(?:[0-9]{{1,2}}|[0-9]{{4,}})(?:[^0-9.,]|$)|(?:^\s*0|[0-9]{{4}}|{1}[0-9]{{3}}){0}[0-9]"


def decimal_mark(columns: Iterable[pl.Series], separator: str | None) -> str | None:
    """The mark for `cells.number`. Semicolons between cells suggest a country whose decimal mark is the comma."""
    numbers = list(columns)

    def shown(mark: str, other: str) -> bool:
        pattern = _DECIMAL.format(f"[{mark}]", f"[{other}]")
        for column in numbers:
            likely = column.filter(column.str.contains(pattern)).head(100)
            if any(cells.decimal_marks(text.strip()) == mark for text in likely):
                return True
        return False

    # Looking for a comma is much quicker than looking for a pattern.
    comma = any(column.str.contains(",", literal=True).any() for column in numbers) and shown(",", ".")
    if separator != ";":
        return cells.EITHER_MARK if comma else None
    if comma == shown(".", ","):
        return cells.EITHER_MARK
    return "," if comma else None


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
