"""Finds the days on which a row's allocation changes, by deciding it on each day that it could."""

from bisect import bisect_right
from collections.abc import Hashable, Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple

from allocator.allocation.allocator import TRACE, Allocator
from allocator.allocation.batch.rows import DecidedRows
from allocator.allocation.result import CLASS_COLUMNS, Mode
from allocator.allocation.timeline.change_dates import ChangeDates
from allocator.core.facts.allocation import Decided, LookedUp
from allocator.engine.steps import Step
from allocator.portfolio.rows import Row

# So many decisions are held at once, give or take those that published data calls for.
_DECISIONS_AT_A_TIME = 60_000
# A change in any of these starts a period. Messages quote the day, and so change daily.
_HELD = (
    *("_statement", "_schedule", "_correct", "_charged", "_registered_row", "_ldno", "_codes"),
    *(Decided.CORRECT_LLFC, "_candidates", LookedUp.REGISTERED_TARIFF, LookedUp.SCHEDULE_WANTED),
)
_SHOWN = tuple(fact for column, fact in CLASS_COLUMNS.items() if column != "message")


class Stretch(NamedTuple):
    """Days on which a row's facts stay the same."""

    row: Row
    since: date
    until: date


class Start(NamedTuple):
    """A stretch's first day, or one on which its allocation differs from that of the day before."""

    day: date
    # Equal where the results are, whichever rules gave them. None once the supply has ended.
    result: int | None
    # Where the allocation can be had.
    among: DecidedRows
    at: int


class Search:
    """From `first` to `last`. Its results are exact enough to compare across a site's change only if `across_sites`."""

    def __init__(self, allocator: Allocator, first: date, last: date, mode: Mode, across_sites: bool) -> None:
        self._allocator, self._mode, self.dates = allocator, mode, ChangeDates(allocator, first, last)
        self._numbers: dict[Hashable, int] = {}
        reads = (Decided.SUPPLY_ENDED, TRACE, *_HELD, *(_SHOWN if across_sites else ()))
        # Gives a number for all that is held, and a Start's `result`.
        self.step = Step("the period", reads, ("_seen",), self._seen)

    def _seen(self, ended: Any, trace: str, *facts: Any) -> tuple[tuple[int, int | None]]:
        numbers = self._numbers
        held = numbers.setdefault((ended, trace, facts[: len(_HELD)]), len(numbers))
        return ((held, None if ended is True else numbers.setdefault(facts, len(numbers))),)

    def starts(self, stretches: Sequence[Stretch]) -> Iterator[list[list[Start]]]:
        """Those of each stretch, for some stretches at a time."""
        some, size = [], 0
        for number, stretch in enumerate(stretches, 1):
            some.append(_Walk(stretch, self.dates.of(stretch.row.facts)))
            size += len(some[-1].wanted)
            if size >= _DECISIONS_AT_A_TIME or number == len(stretches):
                while waiting := [walk for walk in some if walk.wanted]:
                    self._advance(waiting)
                yield [walk.found for walk in some]
                some, size = [], 0

    def _advance(self, walks: list["_Walk"]) -> None:
        asked = [(walk.row, day) for walk in walks for day in walk.wanted]
        decided = DecidedRows(self._allocator, asked, self._mode)
        answers = zip(range(len(asked)), decided.each(self.step), decided.each(self.dates.step), strict=True)
        for walk in walks:
            walk.advance(decided, answers)


class _Walk:
    """Only the next day is certain, since each decision gives the day of the next. The likely ones are asked too."""

    def __init__(self, stretch: Stretch, likely: Sequence[date]) -> None:
        self.row, self._day, self._until = stretch
        self.found: list[Start] = []
        self._held: int | None = None
        self._ahead: dict[date, Any] = {}
        self.wanted = [self._day, *self._later(likely)]

    def _later(self, days: Sequence[date]) -> Sequence[date]:
        return days[bisect_right(days, self._day) : bisect_right(days, self._until)]

    def advance(self, decided: DecidedRows, answers: Iterator[Any]) -> None:
        """Takes an answer for each day that was wanted."""
        self._ahead.update((day, (decided, *next(answers))) for day in self.wanted)
        while self._day in self._ahead:
            among, at, (held, result), days = self._ahead[self._day]
            if held != self._held:
                self._held = held
                self.found.append(Start(self._day, result, among, at))
            if result is None or not (later := self._later(days)):
                self.wanted = []
                return
            self._day = later[0]
        self.wanted = [day for day in later if day not in self._ahead]
