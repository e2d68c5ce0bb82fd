"""A lone MPAN's fixed and capacity charges, billed once for each set of terms, capacity and span of days."""

from collections.abc import Hashable, Sequence
from dataclasses import fields, replace
from datetime import date
from decimal import Decimal
from functools import lru_cache

from allocator.allocation.allocator import Allocator
from allocator.allocation.capacity import ADJUSTMENTS, adjustments
from allocator.allocation.timeline.periods import Period
from allocator.core.facts.allocation import Input
from allocator.disputes.differences import Billed, billed, difference
from allocator.disputes.model import DisputedPeriod
from allocator.portfolio.rows import Row
from allocator.pricing.billing.biller import Biller
from allocator.pricing.billing.spans import pieces
from allocator.pricing.billing.terms import TermsFinder
from allocator.pricing.billing.uncharged import uncharged
from allocator.pricing.model import Account, Choices, Remark, Terms

_FIGURES = (Input.MIC_KVA, Input.MEC_KVA, *(figure for figure, _, _ in ADJUSTMENTS))
_MOST_REMEMBERED = 50_000


def is_steady(rows: Sequence[Row]) -> bool:
    """Whether the capacity never changes, so that no day's charge depends on an earlier day's."""
    return len({tuple(map(row.facts.get, _FIGURES)) for row in rows}) == 1


@lru_cache(maxsize=4)
def _biller(allocator: Allocator) -> Biller:
    return Biller(allocator)


class StandingBills:
    """For one job. What it returns may be shared, and its lines may name another MPAN."""

    def __init__(self, allocator: Allocator) -> None:
        self._allocator, self.biller = allocator, _biller(allocator)
        self._changes = sorted(self.biller.rules.changes)
        self._finders: dict[Choices, TermsFinder] = {}
        # By identity, since a finder keeps all the terms that it gives.
        self._kinds: dict[int, int] = {}
        self._numbers: dict[Hashable, int] = {}
        self._billed: dict[Hashable, Billed] = {}
        self._differences: dict[Hashable, tuple[DisputedPeriod, Billed, Billed]] = {}

    def of(self, period: Period, row: Row, first: date, last: date, choices: Choices) -> Billed:
        """For some of a period's days. `row` has the MPAN's steady capacity."""
        key = (
            first,
            last,
            *(self._charged(period, row, day, choices) for day, _ in pieces(first, last, self._changes)),
        )
        if (found := self._billed.get(key)) is None:
            undated = replace(row, facts={name: row.facts[name] for name in _FIGURES if name in row.facts})
            account = Account([replace(period, first=first, last=last)], [undated])
            bill = self.biller.bill([account], first, last, None, choices)
            found = self._billed[key] = billed(bill, None, first, last)
        return found

    def difference(self, first: date, last: date, was: Billed, now: Billed, kwh: Decimal | None) -> DisputedPeriod:
        """Between two bills with no consumption. A year's consumption counts only where they leave the units out."""
        if len(self._differences) > _MOST_REMEMBERED:
            self._billed.clear()
            self._differences.clear()
        for used in (None, kwh):
            if (key := (id(was), id(now), used)) not in self._differences:
                # The bills are kept with it, so that their identities cannot pass to others.
                self._differences[key] = difference(first, last, (was, None), (now, None), used), was, now
            if (found := self._differences[key][0]).status != "partial":
                break
        return found

    def _charged(self, period: Period, row: Row, day: date, choices: Choices) -> Hashable:
        allocation, rules = period.allocation, self.biller.rules
        if idle := uncharged(self._allocator, rules, allocation, day):
            return idle
        if (finder := self._finders.get(choices)) is None:
            finder = self._finders[choices] = TermsFinder(self._allocator, rules, choices)
        terms = finder.find(allocation, day)
        if isinstance(terms, Remark):
            return terms
        known = allocation.known
        if not ("capacity" in terms.rates or "exceeded_capacity" in terms.rates or known(Input.CONNECTION_ID)):
            return self._kind(terms)
        capacity = row.facts.get(Input.MEC_KVA if terms.export else Input.MIC_KVA)
        return self._kind(terms), capacity, adjustments(allocation.facts, row.facts), known(Input.EXEMPT_MEC_KVA)

    def _kind(self, terms: Terms) -> int:
        """Equal for equal terms, on whichever day and side they were found."""
        if id(terms) not in self._kinds:
            given = (getattr(terms, field.name) for field in fields(terms))
            parts = (tuple(each.items()) if isinstance(each, dict) else each for each in given)
            self._kinds[id(terms)] = self._numbers.setdefault(tuple(parts), len(self._numbers))
        return self._kinds[id(terms)]
