"""Pounds a year between two allocations: the fixed and capacity charges, at the rates of the day's charging year.

Where MPANs share a connection, `pricing.shares` has first said on each row which of the charges it carries.
"""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from allocator.allocation.capacity import adjustments, charged_capacity
from allocator.allocation.costs import STANDING, cost_steps
from allocator.allocation.look_ups.sources import Sources
from allocator.allocation.tariff_index import Priced
from allocator.core.days import charging_year
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.core.facts.costs import CostFact
from allocator.core.money import EXACT, PENNY, exact, to_the_penny
from allocator.engine.steps import Step
from allocator.engine.vocabulary import Undecided
from allocator.reference.catalogue import TariffId
from allocator.reference.model import EhvSite, Tariff
from allocator.reference.schedule import Schedule

INCLUDES = "fixed and capacity charges only, at that year's rates, without VAT"
# The result columns that are in pounds.
YEARLY_COLUMNS = (
    *("yearly_difference_gbp", "yearly_review_gbp"),
    *("yearly_units_gbp", "yearly_tnuos_gbp", "yearly_review_units_gbp", "yearly_review_tnuos_gbp"),
)
# For an error and for a doubt, the facts of a row that say what it carries before the change and after it.
SHARES = {"_difference": ("share.paid", "share.corrected"), "_review_difference": ("share.now", "share.reviewed")}
SHARE_NOW, SHARE_KVA = "share.now", "share.kva"
SHARE_FACTS = (SHARE_KVA, *(name for sides in SHARES.values() for name in sides))
# Their values, by whether the row carries a fixed charge and the capacity charge. A row that shares nothing has none.
CARRIED = {(True, True): "both", (True, False): "fixed", (False, True): "capacity", (False, False): "neither"}

_ZERO = Decimal(0)


class Yearly(NamedTuple):
    """In pence."""

    fixed: Decimal = _ZERO
    per_kva: Decimal = _ZERO
    tariff: str | None = None
    # Those that the tariff has rates for.
    components: tuple[str, ...] = ()

    def carried(self, share: str | None) -> "Yearly":
        if share in (None, "both"):
            return self
        return Yearly(self.fixed * (share == "fixed"), self.per_kva * (share == "capacity"))

    def due(self, counted: object) -> "Yearly":
        """`counted` is the fact `charges_counted`."""
        if counted == "added_capacity":
            components = tuple(name for name in self.components if "capacity" in name)
            return self._replace(fixed=_ZERO, components=components)
        return Yearly(tariff=self.tariff) if counted in ("units", "nothing") else self


class TariffChange(NamedTuple):
    """From one tariff to another. An MPAN that stays where it is has one too, since it may carry a shared charge."""

    before: Yearly
    after: Yearly
    moves: bool = True
    # `before` is the tariff of the registered LLFC.
    from_registered: bool = False

    def due(self, counted: object) -> "TariffChange":
        return self._replace(before=self.before.due(counted), after=self.after.due(counted))

    def pounds(
        self, kva: Decimal | float | None, before: str | None = None, after: str | None = None
    ) -> Decimal | None:
        """`before` and `after` are what the MPAN carries."""
        if not self.moves and before == after:
            return None
        old, new = self.before.carried(before), self.after.carried(after)
        return pounds(Yearly(new.fixed - old.fixed, new.per_kva - old.per_kva), kva)


def yearly_rates(row: Tariff | EhvSite | None, on: date) -> Yearly | None:
    """None where there are no rates, or none that can be trusted."""
    if row is None or row.unreadable or not row.rates:
        return None
    rates = [row.rates.get(component) for component in ("fixed", "capacity")]
    if any(rate and rate.doubt for rate in rates):
        return None
    first, last = charging_year(on)
    spans = {"day": (last - first).days + 1, "month": 12}
    fixed, per_kva = (rate.pence * spans[rate.per] if rate else _ZERO for rate in rates)
    return Yearly(fixed, per_kva, row.name, tuple(name.replace("exceeded", "exceeded_capacity") for name in row.rates))


def change(old: Tariff | EhvSite | None, new: Tariff | EhvSite | None, on: date) -> TariffChange | None:
    before, after = yearly_rates(old, on), yearly_rates(new, on)
    return TariffChange(before, after) if before and after else None


def pounds(rates: Yearly | None, kva: Decimal | float | None) -> Decimal | None:
    if rates is None or (rates.per_kva and kva is None):
        return None
    capacity = kva if isinstance(kva, Decimal) else exact(kva)
    return to_the_penny(EXACT.multiply(EXACT.fma(rates.per_kva, capacity or _ZERO, rates.fixed), PENNY))


def capacity_fact(direction: object) -> str:
    return Input.MEC_KVA if direction == "export" else Input.MIC_KVA


def capacity_of(facts: Mapping[str, Any]) -> Decimal | None:
    """The kVA that an MPAN is priced on: its connection's, if it shares one."""
    shares = any(map(facts.get, SHARE_FACTS))
    agreed = facts.get(SHARE_KVA if shares else capacity_fact(facts.get(Decided.SUPPLY_DIRECTION)))
    exempt = facts.get(Input.EXEMPT_MEC_KVA) if facts.get(CostFact.CHARGES_COUNTED) == "added_capacity" else None
    return charged_capacity(exact(agreed), adjustments(facts, facts), exact(exempt))


def yearly_pounds(facts: Mapping[str, Any], fact: str) -> Decimal | None:
    """Of one of the working values of SHARES."""
    found: TariffChange | None = facts.get(fact)
    before, after = map(facts.get, SHARES[fact])
    return found.pounds(capacity_of(facts), before, after) if found and (found.moves or before != after) else None


def _counted(
    error: TariffChange | None, doubt: TariffChange | None, standing: Any, counted: Any
) -> tuple[TariffChange | None, ...]:
    if standing == "nil":
        return tuple(each and TariffChange(Yearly(), Yearly(), each.moves) for each in (error, doubt))
    if isinstance(counted, Undecided):
        return None, None
    if counted:
        error, doubt = (each and each.due(counted) for each in (error, doubt))
    if standing == "doubtful" and error and error.moves:
        return error._replace(after=error.before, moves=False), error
    return error, doubt


def yearly_steps(sources: Sources) -> list[Step]:
    @lru_cache(maxsize=16_384)
    def rates(priced: Priced | None, on: date) -> Yearly | None:
        return yearly_rates(priced.row, on) if priced else None

    def between(old: Priced | None, new: Priced | None, on: date, from_registered: bool = False) -> TariffChange | None:
        before, after = rates(old, on), rates(new, on)
        return TariffChange(before, after, old is not new, from_registered) if before and after else None

    def error(
        correct: Priced | None, charged: Priced | None, registered: Priced | None, default: Any, on: date
    ) -> tuple[TariffChange | None]:
        return (between(charged if default is True else registered, correct, on, True),)

    def doubt(correct: Priced | None, held: Schedule, on: date, band: Any) -> tuple[Any]:
        indicated = correct
        if correct and correct.id and band and correct.id.band != band:
            indicated = sources.index(held).priced(TariffId(correct.id.kind, band))
        return (between(correct, indicated, on) or between(correct, correct, on),)

    paying = ("_correct", "_charged", "_registered_row", Decided.ON_DEFAULT, LookedUp.ON)
    banding = ("_correct", "_schedule", LookedUp.ON, "_doubted_band")
    return [
        Step("the rates", paying, ("_error",), error),
        Step("the rates", banding, ("_doubt",), doubt),
        Step("the rates", ("_error", "_doubt", *STANDING), tuple(SHARES), _counted),
        *cost_steps(sources),
    ]
