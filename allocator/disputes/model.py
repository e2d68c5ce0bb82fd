"""What an investigation finds, as plain data. Each difference is correct minus registered: a refund is negative."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from allocator.allocation.judging import JudgedAnswer, Notice
from allocator.core.money import NO_POUNDS
from allocator.core.words import counted, listed
from allocator.disputes.case import Case

_KEYS = {"first": "from", "last": "to"}


@dataclass(frozen=True)
class Component:
    """One kind of charge over a period. Each side's working is its quantity and rate."""

    component: str
    registered_working: str | None
    registered_gbp: Decimal
    correct_working: str | None
    correct_gbp: Decimal
    difference_gbp: Decimal


@dataclass(frozen=True)
class DisputedPeriod:
    first: date
    last: date
    # complete, estimate, partial or unpriced; `reason` says why it is not complete, or why nothing is due.
    status: str
    reason: str | None = None
    supplier: str | None = None
    registered_llfc: str | None = None
    registered_tariff: str | None = None
    correct_llfc: str | None = None
    correct_tariff: str | None = None
    registered_gbp: Decimal | None = None
    correct_gbp: Decimal | None = None
    difference_gbp: Decimal | None = None
    # Only the fixed and capacity charges are in the amounts.
    standing_only: bool = False
    components: tuple[Component, ...] = ()
    rates: str | None = None
    cause: str | None = None
    registered_decision_id: str | None = None
    correct_decision_id: str | None = None
    # The same difference in the transmission residual, which is never part of a DUoS sum.
    tnuos_gbp: Decimal | None = None

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1


@dataclass(frozen=True)
class Sum:
    """Of the periods that could be priced."""

    first: date
    last: date
    total_gbp: Decimal
    status: str
    unpriced_days: int
    periods: tuple[DisputedPeriod, ...]
    # None unless it is known for every period.
    tnuos_gbp: Decimal | None = None


def sum_of(periods: Iterable[DisputedPeriod]) -> Sum | None:
    if not (periods := tuple(periods)):
        return None
    statuses = {period.status for period in periods}
    if statuses == {"unpriced"}:
        status = "unpriced"
    elif statuses & {"unpriced", "partial"}:
        status = "partial"
    else:
        status = "estimate" if "estimate" in statuses else "complete"
    total = sum((period.difference_gbp or NO_POUNDS for period in periods), NO_POUNDS)
    unpriced = sum(period.days for period in periods if period.difference_gbp is None)
    known = [period.tnuos_gbp for period in periods if period.tnuos_gbp is not None]
    tnuos = sum(known, NO_POUNDS) if len(known) == len(periods) else None
    return Sum(periods[0].first, periods[-1].last, total, status, unpriced, periods, tnuos)


def left_out(periods: Sequence[DisputedPeriod]) -> str:
    """What a partial sum does not cover. It is empty if the sum covers everything."""
    partial = [period for period in periods if period.status == "partial"]
    standing = [period for period in partial if period.standing_only]
    lacking = {
        "nothing is priced for": sum(period.days for period in periods if period.difference_gbp is None),
        "only fixed and capacity charges are priced for": sum(period.days for period in standing),
        "some charges that depend on readings are left out for": sum(p.days for p in partial if not p.standing_only),
    }
    gaps = [f"{lack} {counted(days, 'day')}" for lack, days in lacking.items() if days]
    units = " Unit charges could change the amount, and even who owes it." * bool(standing)
    return f"{listed(gaps, 'and')}.{units}" if gaps else ""


@dataclass(frozen=True)
class SupplierSum:
    supplier: str | None
    refund_gbp: Decimal
    charge_gbp: Decimal
    total_gbp: Decimal
    status: str


@dataclass(frozen=True)
class Delay:
    """The days that a request made so many months later would lose, beyond those lost a month sooner."""

    months: int
    requested: date
    first: date
    last: date
    difference_gbp: Decimal | None
    status: str


@dataclass(frozen=True)
class Worth:
    """As much of an outcome as a list of claims shows."""

    route: str | None
    backdating: str | None
    backdate_from: date | None
    # The days that are in time, whether or not the change is backdated to them.
    in_time: Sum | None
    next_month: Delay | None
    in_time_until: date | None
    asks_change: bool
    assumptions: tuple[str, ...]


@dataclass(frozen=True)
class Fact:
    name: str
    registered: str | None
    correct: str | None
    # The same as a person reads them.
    label: str = ""
    registered_words: str | None = None
    correct_words: str | None = None


@dataclass(frozen=True)
class SideBySide:
    """Both allocations on one day."""

    on: date
    registered_llfc: str | None
    registered_tariff: str | None
    correct_llfc: str | None
    correct_tariff: str | None
    facts: tuple[Fact, ...]
    registered_steps: tuple[JudgedAnswer, ...]
    correct_steps: tuple[JudgedAnswer, ...]
    registered_decision_id: str | None
    correct_decision_id: str | None
    # Whether the registered facts give the registered tariff. If not, their steps do not explain what was billed.
    registered_facts_fit: bool = True


@dataclass(frozen=True)
class Outcome:
    mpan: str
    requested: date
    route: str | None
    escalation: str | None
    admissible: bool | None
    missing: tuple[str, ...]
    decision_due: date | None
    limit_years: int | float | None
    limit_months: int | None
    backdating: str | None
    backdate_from: date | None
    periods: tuple[DisputedPeriod, ...]
    total_gbp: Decimal
    # As for a period, or "none" where no days are backdated.
    total_status: str
    total_is_partial: bool
    unpriced_days: int
    refund_gbp: Decimal
    charge_gbp: Decimal
    suppliers: tuple[SupplierSum, ...]
    # What backdating would be worth where it is not given, and what the time limit cut off.
    not_backdated: Sum | None
    out_of_time: Sum | None
    # The last day on which a request loses nothing to the time limit, if that is still to come.
    in_time_until: date | None
    delay: tuple[Delay, ...]
    distributor: str | None
    gsp_group: str | None
    nation: str | None
    current_supplier: str | None
    statement: str | None
    # False where another statement stands in for the distributor's own.
    own_statement: bool
    steps: tuple[JudgedAnswer, ...]
    findings: tuple[Notice, ...]
    allocations: SideBySide
    case: Case
    warnings: tuple[str, ...]
    decision_id: str | None = None
    # Whether it can be sent as it is, and if not, what stands in the way.
    complete: bool = False
    outstanding: tuple[str, ...] = ()
    # What the money takes for granted, in words fit for the letter.
    assumptions: tuple[str, ...] = ()
    # The transmission residual over the backdated days. It is beside the claim, and no part of it.
    tnuos_gbp: Decimal | None = None


def reworded(outcome: Outcome, words: Callable[[str], str]) -> Outcome:
    """With each of our own messages put through `words`."""

    def periods(given: Iterable[DisputedPeriod]) -> tuple[DisputedPeriod, ...]:
        return tuple(replace(x, reason=x.reason and words(x.reason), cause=x.cause and words(x.cause)) for x in given)

    def total(given: Sum | None) -> Sum | None:
        return given and replace(given, periods=periods(given.periods))

    return replace(
        outcome,
        periods=periods(outcome.periods),
        not_backdated=total(outcome.not_backdated),
        out_of_time=total(outcome.out_of_time),
        findings=tuple(replace(each, text=words(each.text)) for each in outcome.findings),
        warnings=tuple(map(words, outcome.warnings)),
    )


def plain(value: Any) -> Any:
    """Ready for JSON."""
    if is_dataclass(value):
        return {_KEYS.get(each.name, each.name): plain(getattr(value, each.name)) for each in fields(value)}
    if isinstance(value, dict):
        return {name: plain(each) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    if isinstance(value, Decimal):
        # A float prints any amount of up to fifteen digits exactly.
        return float(value)
    return value.isoformat() if isinstance(value, date) else value
