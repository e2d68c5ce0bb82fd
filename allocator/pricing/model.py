"""What goes into a bill and what comes out."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal, localcontext
from functools import cache, cached_property
from typing import Literal, NamedTuple

from allocator.allocation.timeline.periods import Period
from allocator.allocation.units import Units as Units
from allocator.core.money import EXACT, NO_POUNDS
from allocator.portfolio.rows import Row
from allocator.pricing.metering.tally import Peak
from allocator.reference.model import Rate
from allocator.reference.schedule import Schedule

# From best to worst. A note leaves a bill complete.
EFFECTS = ("note", "complete", "estimate", "incomplete", "unbilled")
POWER_COMPONENTS = ("capacity", "exceeded_capacity", "reactive")
COMPONENTS = (
    *("fixed", "capacity", "exceeded_capacity", "red", "amber", "black", "yellow", "green"),
    *("super_red", "unit_1", "unit_2", "reactive"),
)

# A statement's options, as facts.
Options = tuple[tuple[str, object], ...]


@cache
def worst(*statuses: str) -> str:
    return max(("complete", *statuses), key=EFFECTS.index)


class Account(NamedTuple):
    """One MPAN's allocations over the days billed."""

    periods: Sequence[Period]
    # All of its rows, which show a reduction of capacity made before those days.
    rows: Sequence[Row] = ()
    # One for each period.
    decision_ids: Sequence[str | None] = ()


@dataclass(frozen=True)
class Choices:
    basis: Literal["charged", "correct", "registered"] = "charged"
    host_rates: bool = False
    # Price what an embedded network pays its host, from Annex 4.
    ldno: bool = False
    # Days on which a new line must start.
    cuts: Collection[date] = ()
    # A charge for a whole month may reach outside the days billed.
    beyond_period: bool = True
    # As `host_rates`, and failing the host any other network in the same GSP group and year.
    estimate_rates: bool = False


class BillingProblem(NamedTuple):
    mpan: str | None
    first: date
    last: date
    code: str
    effect: str
    message: str
    decision_id: str | None = None


class Remark(NamedTuple):
    """A problem that has no MPAN or days yet."""

    code: str
    effect: str
    message: str


class Method(NamedTuple):
    """A statement's way with readings. The ratios are scaled kVArh for each kWh."""

    free_ratio: int
    assumed_ratio: int
    power_factor: Decimal
    zero_when_both: bool
    reading_limit: int
    whole_month: bool


@dataclass(frozen=True)
class Terms:
    """What an allocation is charged."""

    tariff: str
    # By component: only those that are due.
    rates: Mapping[str, Rate]
    units: Units
    export: bool
    method: Method
    options: Options
    schedule: Schedule
    # An estimate where the rates are not the distributor's own.
    status: str
    remarks: tuple[Remark, ...]
    # Only capacity above the exempt figure is charged.
    added_capacity_only: bool
    # The place of an EHV site's row, where it lists several MPANs.
    shared_row: str | None
    # The options on which statements differ, each with the other distributor's statement that it was taken from.
    unsettled: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def _charged(self) -> frozenset[str]:
        return frozenset(component for component, rate in self.rates.items() if rate.pence)

    @cached_property
    def has_doubtful_rates(self) -> bool:
        return any(rate.doubt for rate in self.rates.values())

    def charges_for(self, component: str) -> bool:
        """A rate of zero needs no quantity."""
        return component in self._charged


class Share(NamedTuple):
    """A span's part of a total."""

    # Of the units' components.
    position: int
    kwh: float
    # How many of the total's days come before the span, how many to its end, and how many there are.
    days: tuple[int, int, int]


@dataclass(slots=True, eq=False)
class Span:
    """Days within one month over which nothing about an MPAN's charges changes."""

    mpan: str
    first: date
    last: date
    terms: Terms
    llfc: str | None
    supplier: str | None
    billing: str | None
    connection: tuple[str, str] | None
    capacity: Decimal | None
    exempt_capacity: Decimal | None
    decision_id: str | None
    # Nothing of this MPAN's is billed or listed before, or after.
    opens: bool = False
    closes: bool = False
    # The days to which a charge for a whole month is confined, because the supply starts or stops.
    live: tuple[date, date] = (date.min, date.max)

    # Interruptible and standby capacity, in kVA. They change what is charged, and not what may be taken.
    adjustments: tuple[Decimal, ...] = ()

    pays_fixed: bool = True
    pays_capacity: bool = True
    capacity_status: str = "complete"
    # The span that this one's readings are summed into, if another.
    summed_into: "Span | None" = None

    # Millionths of a kWh for each of the units' components. None is not known.
    energy: Sequence[int | None] = ()
    energy_status: str = "complete"
    # The totals that the energy came from, if any.
    shares: tuple[Share, ...] = ()
    # None where there are no half hours.
    reactive: int | None = None
    peak: Peak | None = None
    power_status: str = "complete"
    # Its meter shows both import and export.
    flows_both_ways: bool = False

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1

    @property
    def needs_energy(self) -> bool:
        return any(map(self.terms.charges_for, self.terms.units.components))

    @property
    def needs_power(self) -> bool:
        return self.terms.charges_for("reactive") or self.terms.charges_for("exceeded_capacity")

    def problem(self, code: str, effect: str, message: str) -> BillingProblem:
        return BillingProblem(self.mpan, self.first, self.last, code, effect, message, self.decision_id)

    def marked(self, problem: BillingProblem, energy: bool = True) -> BillingProblem:
        """Gives the problem's effect to the charges on its power and, unless told not to, its energy."""
        if energy:
            self.energy_status = worst(self.energy_status, problem.effect)
        carrier = self.summed_into or self
        carrier.power_status = worst(carrier.power_status, problem.effect)
        return problem


class Breach(NamedTuple):
    taken: Decimal
    agreed: Decimal
    at: datetime

    @property
    def excess(self) -> Decimal:
        return EXACT.subtract(self.taken, self.agreed)


class Line(NamedTuple):
    span: Span
    component: str
    first: date
    last: date
    # None, with the amount, where it is not known.
    quantity: Decimal | None
    # None for a charge on energy.
    days: int | None
    rate: Rate
    amount: Decimal | None
    status: str
    breach: Breach | None = None

    @property
    def mpan(self) -> str:
        return self.span.mpan


class Total(NamedTuple):
    pounds: Decimal | None
    status: str
    reasons: tuple[str, ...]


def sum_of(lines: Iterable[Line]) -> Decimal:
    with localcontext(EXACT):
        return sum((line.amount for line in lines if line.amount), NO_POUNDS)


@dataclass(frozen=True)
class Bill:
    lines: list[Line]
    problems: list[BillingProblem]
    spans: Sequence[Span] = ()

    @property
    def status(self) -> str:
        return worst(*{line.status for line in self.lines}, *{problem.effect for problem in self.problems})

    @property
    def distributors(self) -> set[str]:
        """Those whose rates were used."""
        return {span.terms.schedule.edition.distributor for span in self.spans}

    def total(self, mpan: str | None = None, first: date | None = None, last: date | None = None) -> Total:
        """Of the lines whose spans start within these days. It has no pounds if any of the days is unbilled."""
        start, end = first or date.min, last or date.max
        lines = [line for line in self.lines if mpan in (None, line.mpan) and start <= line.span.first <= end]
        own = (problem for problem in self.problems if mpan in (None, problem.mpan))
        problems = [each for each in own if each.first <= end and each.last >= start]
        status = Bill(lines, problems).status
        reasons = dict.fromkeys(problem.message for problem in problems if problem.effect == status)
        return Total(None if status == "unbilled" else sum_of(lines), status, tuple(reasons))
