"""Bills both sides of a dispute, and takes the difference period by period."""

from bisect import bisect_right
from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import Literal, NamedTuple

from allocator.allocation.allocator import Allocator
from allocator.allocation.result import Allocation
from allocator.allocation.timeline.histories import mpan_of
from allocator.allocation.timeline.periods import Period
from allocator.consumption.model import Consumption
from allocator.core.facts.allocation import Decided
from allocator.disputes.differences import Billed, difference
from allocator.disputes.model import DisputedPeriod
from allocator.disputes.sides import Side
from allocator.pricing.billing.biller import Biller
from allocator.pricing.billing.spans import pieces
from allocator.pricing.billing.uncharged import CODES as UNCHARGED
from allocator.pricing.model import Account, Bill, Choices

_SITE_RATES = (
    "An EHV site's rates are worked out for it alone, and those published are for the band in dispute. "
    "Ask the distributor what they would have been."
)
_NO_RULES = (
    "No rules are held for this distributor on these days. "
    "Add its charging statement and schedule for each of those years to the rule pack."
)


class Priced(NamedTuple):
    period: DisputedPeriod
    # Registered and correct. There are none for the days before the MPAN's first row.
    allocations: tuple[Allocation, ...]


class Pricer:
    def __init__(
        self, allocator: Allocator, registered: Side, correct: Side, consumption: Consumption | None, host_rates: bool
    ) -> None:
        self.biller, self.consumption, self.host_rates = Biller(allocator), consumption, host_rates
        self._registered, self._correct = registered, correct

    def price(self, first: date, last: date, cuts: Collection[date] = ()) -> list[Priced]:
        if last < first:
            return []
        sides = [(side, side.accounts(first, last)) for side in (self._registered, self._correct)]
        own = [each for side, accounts in sides for each in accounts if each.rows is side.rows]
        starts = sorted({*cuts, *(period.first for account in own for period in account.periods)})
        ledgers = (
            _Ledger(self, own[0], sides[0][1], "registered", starts),
            _Ledger(self, own[1], sides[1][1], "correct", starts),
        )
        return [self._piece(start, end, *ledgers) for start, end in pieces(first, last, starts)]

    def _piece(self, first: date, last: date, registered: "_Ledger", correct: "_Ledger") -> Priced:
        was, now = registered.period(first), correct.period(first)
        if was is None or now is None:
            reason = "The portfolio has no row for these days. Add the MPAN's earlier state."
            return Priced(DisputedPeriod(first, last, "unpriced", reason), ())
        old, new = was.allocation.result, now.allocation.result
        causes = [cause for period in (was, now) if period.first == first for cause in period.causes]
        schedule = now.allocation.schedule
        old_bills = registered.billed(first, last)
        amounts = difference(first, last, old_bills, correct.billed(first, last))
        if (
            amounts.difference_gbp is not None
            and not old_bills[0].uncharged
            and disputes_published_band(now.allocation)
        ):
            amounts = DisputedPeriod(first, last, "unpriced", _SITE_RATES)
        period = replace(
            amounts,
            supplier=new["supplier"],
            registered_llfc=old["registered_llfc"],
            registered_tariff=old["registered_tariff"],
            correct_llfc=new["llfc"],
            correct_tariff=new["tariff"],
            rates=schedule.edition.source if schedule else None,
            cause="; ".join(dict.fromkeys(causes)) or None,
        )
        return Priced(period, (was.allocation, now.allocation))


class _Ledger:
    """One side's bills: with the consumption, and of the fixed and capacity charges alone."""

    def __init__(
        self,
        pricer: Pricer,
        own: Account,
        accounts: list[Account],
        basis: Literal["registered", "correct"],
        cuts: Sequence[date],
    ) -> None:
        self._pricer, self._accounts = pricer, accounts
        self._mpan, self._periods = mpan_of(list(own.rows)), own.periods
        self._choices = Choices(basis, pricer.host_rates, cuts=cuts, beyond_period=False)

    def period(self, day: date) -> Period | None:
        position = bisect_right(self._periods, day, key=lambda period: period.first)
        return self._periods[position - 1] if position else None

    def billed(self, first: date, last: date) -> tuple[Billed, Billed | None]:
        mpan, (standing, whole) = self._mpan, self._bills

        def within(bill: Bill) -> Billed:
            lines = [line for line in bill.lines if line.mpan == mpan and first <= line.span.first <= last]
            idle = (each for each in bill.problems if each.code in UNCHARGED and each.mpan == mpan)
            reason = next((each.message for each in idle if each.first <= first and last <= each.last), None)
            return Billed(bill.total(mpan, first, last), lines, reason)

        return within(standing), within(whole) if whole else None

    @cached_property
    def _bills(self) -> tuple[Bill, Bill | None]:
        accounts, consumption = self._accounts, self._pricer.consumption
        first, last, bill = self._periods[0].first, self._periods[-1].last, self._pricer.biller.bill
        standing = bill(accounts, first, last, None, self._choices)
        return standing, bill(accounts, first, last, consumption, self._choices) if consumption else None


def disputes_published_band(allocation: Allocation) -> bool:
    """Whether the facts are at odds with the band that Annex 2 prints, and so with the site's only known rates."""
    at_odds = any(finding.code in ("RESIDUAL_WRONG", "BAND_REVIEW") for finding in allocation.findings)
    return at_odds and allocation.known(Decided.METHODOLOGY) == "EDCM"


def joined(priced: Sequence[Priced]) -> list[Priced]:
    """Adjoining years for which no rules are held are listed as one period."""
    kept: list[Priced] = []
    for each in priced:
        if kept and _no_rules(kept[-1]) and _no_rules(each) and kept[-1].allocations[0].row is each.allocations[0].row:
            kept[-1] = kept[-1]._replace(period=replace(kept[-1].period, last=each.period.last))
        else:
            kept.append(each)
    return [each._replace(period=replace(each.period, reason=_NO_RULES)) if _no_rules(each) else each for each in kept]


def _no_rules(priced: Priced) -> bool:
    return bool(priced.allocations) and any(each.code == "NO_RULES" for each in priced.allocations[0].findings)
