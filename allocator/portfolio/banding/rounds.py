"""The rounds of banding, and the months on which each was or may have been based."""

from datetime import date
from typing import NamedTuple

from allocator.core.errors import PackError
from allocator.engine.parameters import Parameters

# Each of its dated values starts a round.
_ROUNDS = "band_limits_last_changed"


def month_of(day: date) -> int:
    """Months are counted from January of the year 0."""
    return day.year * 12 + day.month - 1


def first_day(month: int) -> date:
    return date(month // 12, month % 12 + 1, 1)


class Round(NamedTuple):
    start: date
    # None where nobody has said, and every window that is possible is tried.
    window_to: date | None
    window_months: int
    # The last month of each window that is tried.
    ends: range
    fewest_consumption_months: int
    # The share of a month that its readings must cover.
    least_coverage: float
    # A banding figure on a row from before this day belongs to an earlier round.
    figures_from: date

    @property
    def months(self) -> range:
        """Those of all its windows."""
        return range(self.ends[0] - self.window_months + 1, self.ends[-1] + 1)


def rounds(parameters: Parameters, window_to: date | None) -> list[Round]:
    """`window_to` is for the first round to begin after it, else the last."""
    entries = parameters[_ROUNDS].values
    starts = [entry.start for entry in entries]
    named = next((start for start in starts if window_to and start > window_to), starts[-1])
    return [_round(parameters, start, window_to if start == named else None) for start in starts]


def _round(parameters: Parameters, start: date, window_to: date | None) -> Round:
    def number(name: str) -> float:
        value = parameters[name].value(start) if name in parameters else None
        if not isinstance(value, float) or value < 1:
            raise PackError(f"parameters.yaml: {name} needs a value of at least 1 on {start}.")
        return value

    def day(name: str) -> date | None:
        value = parameters[name].value(start) if name in parameters else None
        return value if isinstance(value, date) else None

    if window_to := window_to or day("band_window_to"):
        ends = range(month_of(window_to), month_of(window_to) + 1)
    else:
        ends = range(month_of(start) - round(12 * number("band_window_search")), month_of(start))
    months, fewest = round(number("band_window_length")), round(number("band_consumption_months"))
    return Round(start, window_to, months, ends, fewest, number("band_month_coverage") / 100, day(_ROUNDS) or date.min)
