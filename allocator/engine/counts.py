"""The ways of counting time between two dates that a vocabulary may ask for."""

from collections.abc import Callable
from datetime import date

from allocator.core.days import april_year

COUNTS: dict[str, Callable[[date, date], int]] = {
    "days": lambda since, until: (until - since).days,
    # How many firsts of the month, or of April, have come since.
    "calendar_months": lambda since, until: (until.year - since.year) * 12 + until.month - since.month,
    "years_from_april": lambda since, until: april_year(until) - april_year(since),
    "whole_years": lambda since, until: until.year - since.year - ((until.month, until.day) < (since.month, since.day)),
    # 1 for 1 April. The second date plays no part.
    "day_of_year_from_april": lambda since, _: (since - date(max(april_year(since), 1), 4, 1)).days + 1,
}
