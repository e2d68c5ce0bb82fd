"""Since when an MPAN has been on the default tariff, as far as its dated rows show."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.result import Mode
from allocator.allocation.timeline.periods import Period, histories, periods
from allocator.core.days import charging_year
from allocator.core.facts.allocation import Decided, Input
from allocator.portfolio.portfolio import Portfolio
from allocator.portfolio.rows import Row

# Each history is decided again, period by period.
MOST_TRACED = 1_000

NOT_SHOWN = "The file does not show it."
NOT_TRACED = f"Not traced: only the {MOST_TRACED:,} with most money are. duos timeline shows it."
_EXACT = "It was not on the default tariff the day before."
_FIRST_ROW = "Or earlier: the file has no earlier row."
_UNDATED = "Or earlier: the row before it has no date."
_UNKNOWN_BEFORE = "Or earlier: the day before cannot be checked."
_DAY = timedelta(days=1)


def traced(allocator: Allocator, portfolio: Portfolio, mpans: Sequence[str], on: date, mode: Mode) -> pl.DataFrame:
    held = histories(portfolio.history(mpans)) if mpans else ()
    found = [(rows[0].facts[Input.MPAN], *since(allocator, rows, on, mode)) for rows in held]
    return pl.DataFrame(found, {"mpan": pl.String, "since": pl.Date, "since_note": pl.String}, orient="row")


def since(allocator: Allocator, rows: Sequence[Row], on: date, mode: Mode) -> tuple[date | None, str]:
    """The first day of the unbroken spell that lasts to `on`, and how sure that is."""
    starts = [day for row in rows if isinstance(day := row.facts.get(Input.EFFECTIVE_FROM), date) and day <= on]
    if not starts:
        return None, NOT_SHOWN
    earliest, first = min(starts), None
    # An undated row holds "always", so it can show only how things stood just before the first dated one.
    for period in _backwards(allocator, rows, earliest - _DAY, on, mode):
        known = period.allocation.known
        if known(Decided.ON_DEFAULT) is not True:
            settled = known(Decided.ON_DEFAULT) is False and known(Decided.COMBINATION) != "not_checked"
            return first, NOT_SHOWN if first is None else _EXACT if settled else _UNKNOWN_BEFORE
        if period.first < earliest:
            return first, _UNDATED
        first = period.first
    return first, _FIRST_ROW


def _backwards(allocator: Allocator, rows: Sequence[Row], first: date, last: date, mode: Mode) -> Iterator[Period]:
    """A year at a time, since most spells are far shorter than their MPAN's history."""
    while last >= first:
        start = max(first, charging_year(last)[0])
        yield from reversed(periods(allocator, rows, start, last, mode))
        last = start - _DAY
