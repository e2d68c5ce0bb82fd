"""Every wrong or doubtful MPAN as a dispute: the case that `--start` would draft, priced by the same code."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from allocator.allocation.allocator import Allocator
from allocator.allocation.records.rerun import unpriced
from allocator.core.errors import InputError
from allocator.disputes.case import Case
from allocator.disputes.inputs import metered
from allocator.disputes.investigation import Investigation
from allocator.disputes.likeness import Histories
from allocator.disputes.model import Worth
from allocator.disputes.pricing import Given
from allocator.disputes.sides import Side, check_dated, correct_side, decide_together, sides
from allocator.disputes.starting import draft, first_ground, search_from
from allocator.disputes.units import UNITS

_JUSTIFIED = "Our records show no day in the period claimed on which the allocation was right."
_NO_GROUND = "Its findings are about the record, and give no ground for changing a charge."
_CLASSES_AT_A_TIME = 2500
_DAYS_AT_A_TIME = 20_000


@dataclass(frozen=True)
class Assessed:
    """One answer for a class of MPANs. `case` is that of the first of them."""

    case: Case | None = None
    worth: Worth | None = None
    # Why there is no case.
    reason: str | None = None


class Assessor:
    """`details` are the fields that every case shares, such as who asks."""

    def __init__(
        self,
        allocator: Allocator,
        histories: Histories,
        on: date,
        details: Mapping[str, Any],
        given: Given,
    ) -> None:
        self._allocator, self._histories, self._on, self._details = allocator, histories, on, details
        self._given = given
        self.metered = metered(given.consumption, histories.mpans) if given.consumption else set()

    def assess(self, progress: Callable[[int, int], None] | None = None) -> Iterator[tuple[list[str], Assessed]]:
        classes = self._histories.classes(self._allocator, search_from(self._on), self._on, self.metered)
        classes, groundless = self._by_ground(classes)
        yield groundless, Assessed(reason=_NO_GROUND)
        # One distributor's classes share most of their look-ups.
        classes.sort()
        for start in range(0, len(classes), _CLASSES_AT_A_TIME):
            yield from self._some(classes[start : start + _CLASSES_AT_A_TIME])
            if progress:
                progress(min(start + _CLASSES_AT_A_TIME, len(classes)), len(classes))

    def investigation(self, mpan: str) -> Investigation | None:
        """Of this MPAN itself, for its documents."""
        histories = self._histories.of(mpan)
        case = self._drafted(Side(self._allocator, histories, mpan)).case
        return self._investigated(case, sides(self._allocator, histories, case)) if case else None

    def _by_ground(self, classes: list[list[str]]) -> tuple[list[list[str]], list[str]]:
        """The classes whose past must be searched, and the MPANs that the day itself shows to have no ground."""
        allocator, searched, groundless = unpriced(self._allocator), [], []
        for start in range(0, len(classes), _DAYS_AT_A_TIME):
            some = classes[start : start + _DAYS_AT_A_TIME]
            today = [Side(allocator, self._histories.of(first), first) for first, *_ in some]
            decide_together(allocator, today, self._on, self._on)
            for mpans, side in zip(some, today, strict=True):
                found = (
                    [] if side.neighbours or any(row.undated for row in side.rows) else side.periods(self._on, self._on)
                )
                if (
                    found
                    and not found[0].after_supply
                    and not first_ground(allocator, found[0].allocation, self._on)[1]
                ):
                    groundless += mpans
                else:
                    searched.append(mpans)
        return searched, groundless

    def _some(self, classes: Sequence[list[str]]) -> Iterator[tuple[list[str], Assessed]]:
        allocator, span = unpriced(self._allocator), (search_from(self._on), self._on)
        histories = [self._histories.of(first) for first, *_ in classes]
        registered = [Side(allocator, rows, mpans[0]) for rows, mpans in zip(histories, classes, strict=True)]
        decide_together(allocator, registered, *span)
        drafts = list(map(self._drafted, registered))
        corrected = {
            at: correct_side(allocator, histories[at], each.case)
            for at, each in enumerate(drafts)
            if each.case and each.case.correction
        }
        decide_together(allocator, list(corrected.values()), *span)
        for at, (mpans, drafted) in enumerate(zip(classes, drafts, strict=True)):
            if drafted.case is None:
                yield mpans, drafted
            else:
                yield from self._priced(mpans, drafted.case, (registered[at], corrected.get(at, registered[at])))

    def _priced(self, mpans: list[str], case: Case, both: tuple[Side, Side]) -> Iterator[tuple[list[str], Assessed]]:
        """The capacity cancels out unless its rate differs. If it does, the class is billed once for each capacity."""
        worth = self._investigated(case, both).worth()
        by_capacity: dict[Hashable, list[str]] = defaultdict(list)
        matters = _capacity_matters(worth)
        for mpan in mpans:
            by_capacity[matters and self._histories.capacities(mpan)].append(mpan)
        first, *others = by_capacity.values()
        yield first, Assessed(case, worth)
        for alike in others:
            (rows,) = self._histories.of(alike[0])
            resized = both[0].with_capacities(rows), both[1].with_capacities(rows)
            yield alike, Assessed(case, self._investigated(case, resized).worth())

    def _investigated(self, case: Case, both: tuple[Side, Side]) -> Investigation:
        given = self._given if case.mpan in self.metered else self._given._replace(consumption=None)
        return Investigation(self._allocator, case, both, given)

    def _drafted(self, side: Side) -> Assessed:
        try:
            check_dated(side)
            fields = draft(self._allocator, side, self._on).fields
        except InputError as error:
            return Assessed(reason=str(error))
        if not fields["ground"]:
            return Assessed(reason=_NO_GROUND)
        return Assessed(replace(Case(**fields, backdating_justification=_JUSTIFIED), **self._details))


def _capacity_matters(worth: Worth) -> bool:
    parts = (part for period in (worth.in_time.periods if worth.in_time else ()) for part in period.components)
    return any(
        part.component in ("capacity", UNITS) and part.registered_working != part.correct_working for part in parts
    )
