"""Every wrong or doubtful MPAN as a dispute: the case that `--start` would draft, priced by the same code."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.batch.deciding import DecidedBatch
from allocator.allocation.batch.rows import glances
from allocator.allocation.records.rerun import unpriced
from allocator.allocation.result import Allocation
from allocator.core.errors import InputError
from allocator.core.facts.allocation import Decided, LookedUp
from allocator.disputes.case import Case
from allocator.disputes.inputs import metered
from allocator.disputes.investigation import Investigation
from allocator.disputes.likeness import Histories
from allocator.disputes.model import Worth
from allocator.disputes.pricing import Given
from allocator.disputes.sides import Side, check_dated, corrected_histories, decide_together, sides
from allocator.disputes.starting import draft, first_ground, search_from
from allocator.disputes.units import UNITS
from allocator.portfolio.rows import Row
from allocator.portfolio.site_totals import with_site_totals

JUSTIFIED = "Our records show no day in the period claimed on which the allocation was right."
_NO_GROUND = "Its findings are about the record, and give no ground for changing a charge."
_CLASSES_AT_A_TIME = 8000


@dataclass(frozen=True)
class Assessed:
    """One answer for a class of MPANs. `case` is that of the first of them."""

    case: Case | None = None
    worth: Worth | None = None
    # Why there is no case.
    reason: str | None = None


NO_CASE = Assessed(reason=_NO_GROUND)


def groundless(allocator: Allocator, decided: DecidedBatch, among: pl.Series) -> pl.Series:
    """Which of these rows are shown by the check itself to have no case, so that their past need not be searched."""
    found, asked = [], decided.ids.filter(among).unique()
    for at, facts in zip(asked, glances(decided.profiles.take(asked)), strict=True):
        now = Allocation(Row(0, {}, {}), decided.on, decided.mode, facts)
        live = now.known(LookedUp.ROW_STATE) == "ok" and not now.known(Decided.SUPPLY_ENDED)
        if live and not first_ground(allocator, now, decided.on)[1]:
            found.append(at)
    # An MPAN has further results only for rows that cannot be read, which may speak for it.
    return (
        among & decided.ids.is_in(pl.Series(found, dtype=pl.UInt32).implode()) & decided.batch.rows["key"].is_unique()
    )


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

    def assess(
        self, no_ground: list[str], progress: Callable[[int, int], None] | None = None
    ) -> Iterator[tuple[list[str], Assessed]]:
        """`no_ground` are the MPANs that were found `groundless`."""
        yield no_ground, NO_CASE
        classes = self._histories.classes(
            self._allocator, search_from(self._on), self._on, self.metered, set(no_ground)
        )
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

    def _some(self, classes: Sequence[list[str]]) -> Iterator[tuple[list[str], Assessed]]:
        histories = {first: self._histories.of(first) for first, *_ in classes}
        registered = self._decided(histories, corrected=False)
        drafts = {mpan: self._drafted(side) for mpan, side in registered.items()}
        changed = (each.case for each in drafts.values() if each.case and each.case.correction)
        amended = {case.mpan: corrected_histories(self._allocator, histories[case.mpan], case) for case in changed}
        correct = registered | self._decided(amended, corrected=True)
        for mpans, (first, drafted) in zip(classes, drafts.items(), strict=True):
            if drafted.case is None:
                yield mpans, drafted
            else:
                yield from self._priced(mpans, drafted.case, (registered[first], correct[first]))

    def _decided(self, histories: dict[str, list[list[Row]]], corrected: bool) -> dict[str, Side]:
        """A side for each MPAN. Sites are added up together, unless each has a correction of its own."""
        allocator = unpriced(self._allocator)
        together = {mpan: own for mpan, own in histories.items() if len(own) == 1 or not corrected}
        distinct = {id(rows): rows for own in together.values() for rows in own}
        totalled = dict(zip(distinct, with_site_totals(list(distinct.values())), strict=True))
        found = {
            mpan: Side(allocator, own, mpan, [totalled[id(rows)] for rows in own] if mpan in together else None)
            for mpan, own in histories.items()
        }
        decide_together(allocator, list(found.values()), search_from(self._on), self._on)
        return found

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
            return NO_CASE
        return Assessed(replace(Case(**fields, backdating_justification=JUSTIFIED), **self._details))


def _capacity_matters(worth: Worth) -> bool:
    parts = (part for period in (worth.in_time.periods if worth.in_time else ()) for part in period.components)
    return any(
        part.component in ("capacity", UNITS) and part.registered_working != part.correct_working for part in parts
    )
