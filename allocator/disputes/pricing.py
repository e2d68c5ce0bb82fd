"""Bills both sides of a dispute, and takes the difference period by period."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Literal, NamedTuple

from allocator.allocation.allocator import Allocator
from allocator.allocation.result import Allocation
from allocator.allocation.timeline.histories import mpan_of
from allocator.allocation.timeline.periods import Period
from allocator.consumption.model import Consumption
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.core.money import NO_POUNDS, exact
from allocator.disputes.differences import Bills, billed, difference
from allocator.disputes.model import DisputedPeriod
from allocator.disputes.residuals import disputes_published_band, with_ehv_residual, with_transmission
from allocator.disputes.sides import Side
from allocator.disputes.standing import StandingBills, is_steady
from allocator.portfolio.site_totals import start_of
from allocator.pricing.billing.spans import pieces
from allocator.pricing.model import Account, Bill, Choices
from allocator.reference.model import EhvSite

_NO_RULES = (
    "No rules are held for this distributor on these days. "
    "Add its charging statement and schedule for each of those years to the rule pack."
)
_Basis = Literal["registered", "correct"]
# One side's bills for some days of a period.
_Bills = Callable[[Period, date, date], Bills]


class OtherRates(NamedTuple):
    """Whose rates may stand in for a schedule that is not held. The fields are keywords of `investigate`."""

    host_rates: bool = False
    estimate_rates: bool = False

    @classmethod
    def among(cls, choices: Mapping[str, object]) -> "OtherRates":
        return cls(*(bool(choices.get(name)) for name in cls._fields))


class Priced(NamedTuple):
    period: DisputedPeriod
    # Registered and correct. There are none for the days before the MPAN's first row.
    allocations: tuple[Allocation, ...]
    # The distributor whose schedule gave the rates.
    priced_by: str | None = None


class Given(NamedTuple):
    """What a dispute is priced with, besides its two sides."""

    consumption: Consumption | None
    others: OtherRates
    # Of some MPANs, the one that comes first in the portfolio.
    first_held: Callable[[tuple[str, ...]], str | None]
    standing: StandingBills


class DisputePricer:
    def __init__(self, allocator: Allocator, registered: Side, correct: Side, given: Given) -> None:
        self._consumption, self._others, self._first_held, self._standing = given
        self._sides: dict[_Basis, Side] = {"registered": registered, "correct": correct}
        self._mpan, self._library, self._follows = mpan_of(registered.rows), allocator.library, correct.follows

    def price(self, first: date, last: date, cuts: Collection[date] = ()) -> list[Priced]:
        if last < first:
            return []
        accounts = {basis: side.accounts(first, last) for basis, side in self._sides.items()}
        was, now = (side.own(accounts[basis]) for basis, side in self._sides.items())
        starts = sorted({*cuts, *(period.first for period in (*was, *now))})
        bills = [self._bills(basis, own, was[0].first, last, starts) for basis, own in accounts.items() if was]
        days = pieces(first, last, starts)
        return [self._piece(start, end, _in_force(was, start), _in_force(now, start), bills) for start, end in days]

    def _bills(self, basis: _Basis, accounts: list[Account], first: date, last: date, cuts: list[date]) -> _Bills:
        side, choices = self._sides[basis], Choices(basis, beyond_period=False, **self._others._asdict())

        def bill(consumption: Consumption | None) -> Bill:
            return self._standing.biller.bill(accounts, first, last, consumption, replace(choices, cuts=cuts))

        standing = bill(None) if side.neighbours or not is_steady(side.rows) else None
        whole = bill(self._consumption) if self._consumption else None

        def of(period: Period, start: date, end: date) -> Bills:
            metered = billed(whole, self._mpan, start, end) if whole else None
            if standing:
                return billed(standing, self._mpan, start, end), metered
            return self._standing.of(period, side.rows[0], start, end, choices), metered

        return of

    def _piece(self, first: date, last: date, was: Period | None, now: Period | None, bills: list[_Bills]) -> Priced:
        if was is None or now is None:
            reason = "The portfolio has no row for these days. Add the MPAN's earlier state."
            return Priced(DisputedPeriod(first, last, "unpriced", reason), ())
        old, new = was.allocation.known, now.allocation.known
        causes = [cause for period in (was, now) if period.first == first for cause in period.causes]
        registered, correct = bills[0](was, first, last), bills[1](now, first, last)
        schedule = next((line.span.terms.schedule for line in correct[0].lines), now.allocation.schedule)
        if self._consumption:
            amounts = difference(first, last, registered, correct, self._annual_kwh(first))
        else:
            amounts = self._standing.difference(first, last, registered[0], correct[0], self._annual_kwh(first))
        follows = self._follows or self._follows_on_row(now.allocation)
        charged = amounts.difference_gbp is not None and not registered[0].uncharged
        if charged and disputes_published_band(now.allocation):
            amounts = with_ehv_residual(amounts, now.allocation, follows)
        if registered[0].uncharged:
            amounts = replace(amounts, tnuos_gbp=NO_POUNDS)
        elif not follows:
            amounts = with_transmission(self._library, amounts, was.allocation, now.allocation)
        period = replace(
            amounts,
            supplier=new(Input.SUPPLIER),
            registered_llfc=old(Decided.REGISTERED_LLFC),
            registered_tariff=old(LookedUp.REGISTERED_TARIFF),
            correct_llfc=new(Decided.CORRECT_LLFC),
            correct_tariff=new(LookedUp.TARIFF),
            rates=schedule.edition.source if schedule else None,
            cause="; ".join(dict.fromkeys(causes)) or None,
        )
        return Priced(period, (was.allocation, now.allocation), schedule.edition.distributor if schedule else None)

    def _annual_kwh(self, day: date) -> Decimal | None:
        """From the side's own rows, since its allocations may be those of a like MPAN."""
        row = max((row for row in self._sides["correct"].rows if start_of(row) <= day), key=start_of)
        return exact(row.facts.get(Input.ANNUAL_KWH))

    def _follows_on_row(self, allocation: Allocation) -> bool:
        """A row of Annex 2 is one site, however many MPANs it lists."""
        row = allocation.correct
        return (
            isinstance(row, EhvSite)
            and self._mpan in row.ids
            and len(row.ids) > 1
            and self._first_held(row.ids) != self._mpan
        )


def _in_force(periods: list[Period], day: date) -> Period | None:
    return next((period for period in periods if period.first <= day <= period.last), None)


def joined(priced: Sequence[Priced]) -> list[Priced]:
    """Adjoining years for which no rules are held are listed as one period."""
    kept: list[Priced] = []
    for each in priced:
        alike = kept and _no_rules(kept[-1]) and _no_rules(each) and not each.period.tnuos_gbp
        if (
            alike
            and kept[-1].allocations[0].row is each.allocations[0].row
            and kept[-1].period.tnuos_gbp == each.period.tnuos_gbp
        ):
            kept[-1] = kept[-1]._replace(period=replace(kept[-1].period, last=each.period.last))
        else:
            kept.append(each)
    return [each._replace(period=replace(each.period, reason=_NO_RULES)) if _no_rules(each) else each for each in kept]


def _no_rules(priced: Priced) -> bool:
    return bool(priced.allocations) and any(each.code == "NO_RULES" for each in priced.allocations[0].findings)
