"""How a file writes numbers and dates, judged from all its cells, since 1,200 or 01/02/2025 alone does not say."""

from collections.abc import Iterator

import polars as pl

from allocator.core import cells
from allocator.core.days import date_orders
from allocator.core.errors import InputError
from allocator.files.tables.grids import warn

# A mark that cannot be separating thousands: it is not followed by just three digits, or another mark is before it.
_DECIMAL = r"[0-9]{0}(?:[0-9]{{1,2}}|[0-9]{{4,}})(?:[^0-9.,]|$)|(?:^\s*0|[0-9]{{4}}|{1}[0-9]{{3}}){0}[0-9]"
# A number that each decimal mark reads differently.
_EITHER = r"^[^0-9]*[1-9][0-9]{{0,2}}{0}[^0-9]*$"
_POINTS_BETWEEN_THOUSANDS = r"^[^0-9]*[1-9][0-9]{0,2}(?:\.[0-9]{3}){2,}[^0-9]*$"


class DecimalMark:
    """The point, unless the file gives reason to doubt it. Semicolons between cells are one such reason."""

    def __init__(self, where: str, separator: str | None) -> None:
        self._where, self._separator = where, separator
        # Cells that show the decimal mark to be the comma, and the point.
        self._comma: str | None = None
        self._point: str | None = None
        self._mark: str | None = None
        self._latest: list[pl.Series] = []
        # Cells that could be read either way: any in an earlier segment, and any with a point.
        self._earlier: str | None = None
        self._pointed: str | None = None

    def after(self, numbers: list[pl.Series]) -> str | None:
        """The mark for `cells.number`, given these columns and all that came before."""
        if self._mark != cells.EITHER_MARK:
            self._earlier = self._earlier or next(_matching(self._latest, _EITHER.format("[.,][0-9]{3}")), None)
        numbers = [column.drop_nulls() for column in numbers]
        commas, points = _holding(numbers, ","), _holding(numbers, ".")
        self._latest = commas + points
        self._point = self._point or _showing(points, ".", ",")
        self._comma = self._comma or _showing(commas, ",", ".")
        if not self._point:
            self._comma = self._comma or next(_matching(points, _POINTS_BETWEEN_THOUSANDS), None)
            # Outside a text file, only a final zero shows that the cell was not saved as a number.
            ending = r"\.[0-9]{3}" if self._separator else r"\.[0-9]{2}0"
            self._pointed = self._pointed or next(_matching(points, _EITHER.format(ending)), None)
        if self._separator == ";" and bool(self._comma) != bool(self._point):
            self._mark = "," if self._comma else None
        elif self._separator == ";" or self._comma:
            self._mark = cells.EITHER_MARK
        if self._earlier and self._mark == cells.EITHER_MARK:
            raise InputError(
                f"{self._where}: {cells.quoted(self._comma or '')} suggests a decimal comma, so "
                f"{cells.quoted(self._earlier)} could be read either way. Say which mark is decimal with --decimal."
            )
        return self._mark

    def check(self, warnings: list[str]) -> None:
        if self._pointed and not self._point and self._mark is None:
            warn(
                warnings,
                f"{self._where}: the point in {cells.quoted(self._pointed)} was read as a decimal point. "
                "If it separates thousands, give --decimal ,",
            )


def _holding(numbers: list[pl.Series], mark: str) -> list[pl.Series]:
    """The cells with this mark. Looking for a character is much quicker than looking for a pattern."""
    return [column.filter(column.str.contains(mark, literal=True)) for column in numbers if len(column)]


def _matching(columns: list[pl.Series], pattern: str) -> Iterator[str]:
    """A few of the cells that match, from the top of a column if possible."""
    for part in (*(column[:1_000] for column in columns), *(column[1_000:] for column in columns)):
        yield from part.filter(part.str.contains(pattern)).head(100) if len(part) else ()


def _showing(numbers: list[pl.Series], mark: str, other: str) -> str | None:
    """A cell in which the mark can only be decimal."""
    likely = _matching(numbers, _DECIMAL.format(f"[{mark}]", f"[{other}]"))
    return next((text for text in likely if cells.decimal_marks(text.strip()) == mark), None)


class DateOrder:
    """Dates are read day first, unless the file gives reason to doubt it."""

    def __init__(self) -> None:
        self._examples: dict[frozenset[str], str] = {}

    def note(self, name: str, typed: pl.Series, rows: pl.Series) -> None:
        for text in typed.drop_nulls().unique(maintain_order=True):
            orders = frozenset(date_orders(text.strip()[:40]))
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
            advice = f"Others, such as {either}, were read day first."
            warn(warnings, f"{where}: {month_first} has the month first. {advice}")
