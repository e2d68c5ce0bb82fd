"""Spans with their quantities in, lines of a bill out."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from itertools import groupby
from operator import attrgetter

from allocator.allocation.capacity import charged_capacity
from allocator.core.facts.allocation import Input
from allocator.core.money import EXACT
from allocator.pricing.billing.arithmetic import amount, figure, month_end
from allocator.pricing.billing.units import BandTables
from allocator.pricing.metering.layout import REACTIVE_PLACES, READING_PLACES
from allocator.pricing.model import COMPONENTS, BillingProblem, Breach, Choices, Line, Span, worst
from allocator.pricing.questions import ChargeRules

_ONE = Decimal(1)
_KWH, _KVARH = (EXACT.scaleb(1, -places) for places in (READING_PLACES, REACTIVE_PLACES))
_ROOT_PLACES = 30
_ORDER = {component: position for position, component in enumerate(COMPONENTS)}


def months_of(spans: list[Span]) -> list[list[Span]]:
    return [list(month) for _, month in groupby(spans, attrgetter("mpan", "first.year", "first.month"))]


class Pricer:
    def __init__(self, tables: BandTables, rules: ChargeRules, choices: Choices, with_usage: bool) -> None:
        self._tables, self._rules, self._choices, self._with_usage = tables, rules, choices, with_usage
        self._breaches: dict[Span, tuple[Breach | None, str]] = {}
        self.problems: list[BillingProblem] = []

    def price(self, spans: list[Span]) -> list[Line]:
        """The spans come by MPAN and then by date."""
        if self._with_usage:
            self._find_breaches(spans)
        lines: list[Line] = []
        for month in months_of(spans):
            found = [line for span in month for line in self._lines(span)]
            lines += found if len(month) == 1 else self._joined(found)
        return lines

    def has_nothing_to_say(self, span: Span, breach: Breach | None) -> bool:
        """Whether its lines come with no problem, and its capacity is charged as agreed."""
        if span.adjustments or span.exempt_capacity is not None or span.terms.has_doubtful_rates:
            return False
        if span.capacity is None:
            return "capacity" not in span.terms.rates
        part_month = (span.opens and span.first.day > 1) or (span.closes and span.last < month_end(span.last))
        return not (breach and part_month)

    def _find_breaches(self, spans: list[Span]) -> None:
        """The month's greatest excess stands for every span of that month, whatever changes within it."""
        months: dict[object, list[Span]] = defaultdict(list)
        for span in spans:
            if span.terms.charges_for("exceeded_capacity") and not span.summed_into:
                months[span.mpan, span.terms.export, span.first.year, span.first.month].append(span)
        for month in months.values():
            greatest, status = None, "complete"
            for span in month:
                if (own := self.breach(span)) and (not greatest or own.excess > greatest.excess):
                    greatest = own
                known = "incomplete" if span.capacity is None else span.capacity_status
                status = worst(status, span.power_status, known)
            for span in month:
                self._breaches[span] = greatest, status

    def breach(self, span: Span) -> Breach | None:
        if span.peak is None or span.capacity is None or span.peak.is_within(span.capacity):
            return None
        return Breach(span.peak.kva(_ROOT_PLACES), span.capacity, self._tables.clock.moment(span.peak.slot))

    def _lines(self, span: Span) -> Iterator[Line]:
        rates, days, charges_for = span.terms.rates, span.days, span.terms.charges_for
        if span.pays_fixed and "fixed" in rates:
            yield self._line(span, "fixed", _ONE, days, "complete")
        if span.pays_capacity and "capacity" in rates and (span.capacity is not None or charges_for("capacity")):
            yield self._capacity(span)
        if not self._with_usage:
            return
        if span in self._breaches:
            yield from self._exceeded(span, *self._breaches[span])
        units = span.terms.units
        for position, energy in enumerate(span.energy):
            if (component := units.components[position]) not in rates:
                continue
            if energy or (
                position in self._tables.occurring(units, span.first, span.last)
                and (energy is not None or charges_for(component))
            ):
                kwh = None if energy is None else EXACT.multiply(energy, _KWH)
                yield self._line(span, component, kwh, None, span.energy_status)
        if charges_for("reactive") and not span.summed_into and (span.reactive != 0 or span.power_status != "complete"):
            kvarh = None if span.reactive is None else EXACT.multiply(span.reactive, _KVARH)
            yield self._line(span, "reactive", kvarh, None, span.power_status)

    def _capacity(self, span: Span) -> Line:
        capacity = charged_capacity(span.capacity, span.adjustments, span.exempt_capacity)
        if span.capacity is None:
            fact = Input.MEC_KVA if span.terms.export else Input.MIC_KVA
            message = f"The capacity and exceeded capacity charges depend on {fact}, which is blank."
            self.problems.append(self._rules.problem(span, "FACT_MISSING", message))
        elif capacity is None:
            message = "The capacity charge is not known, because interruptible_kva is more than mic_kva."
            self.problems.append(self._rules.problem(span, "FACTS_CONFLICT", message))
        elif span.adjustments:
            words = (
                f"less {figure(-kva)} interruptible" if kva < 0 else f"plus {figure(kva)} standby"
                for kva in span.adjustments
            )
            message = f"The capacity charged is {figure(span.capacity)} kVA agreed, {' and '.join(words)}."
            self.problems.append(span.problem("CAPACITY_ADJUSTED", "note", message))
        return self._line(span, "capacity", capacity, span.days, span.capacity_status)

    def _exceeded(self, span: Span, breach: Breach | None, status: str) -> Iterator[Line]:
        if breach is None:
            if span.reactive is None or span.capacity is None:
                yield self._line(span, "exceeded_capacity", None, span.days, status)
            return
        first, last = span.first, span.last
        if span.terms.method.whole_month and self._choices.beyond_period:
            first = max(first.replace(day=1), span.live[0]) if span.opens else first
            last = min(month_end(last), span.live[1]) if span.closes else last
        if (first, last) != (span.first, span.last):
            message = "A breach of capacity is charged for the whole month, of which only a part is billed here."
            self.problems.append(self._rules.problem(span, "WHOLE_MONTH_CHARGED", message))
        line = self._line(span, "exceeded_capacity", breach.excess, (last - first).days + 1, status)
        yield Line(
            span, line.component, first, last, line.quantity, line.days, line.rate, line.amount, line.status, breach
        )

    def _line(self, span: Span, component: str, quantity: Decimal | None, days: int | None, status: str) -> Line:
        terms = span.terms
        rate = terms.rates[component]
        if rate.doubt:
            self.problems.append(self._rules.problem(span, "RATE_IN_DOUBT", f"{rate.place}, {component}: {rate.doubt}"))
            status = worst(status, self.problems[-1].effect)
        if quantity is None:
            return Line(span, component, span.first, span.last, None, days, rate, None, "incomplete")
        if terms.status != "complete":
            status = worst(status, terms.status)
        pounds = amount(quantity, days, rate, span.first)
        return Line(span, component, span.first, span.last, quantity, days, rate, pounds, status)

    def _joined(self, lines: list[Line]) -> list[Line]:
        """One line for each tariff and component of an MPAN's month, as far as the figures allow."""
        joined: list[Line] = []
        for line in sorted(lines, key=lambda line: _ORDER[line.component]):
            if joined and line.span.first not in self._choices.cuts and _continues(joined[-1], line):
                joined[-1] = _sum(joined[-1], line)
            else:
                joined.append(line)
        starts: dict[object, date] = {}
        for line in lines:
            starts.setdefault(_heading(line), line.span.first)
        return sorted(joined, key=lambda line: starts[_heading(line)])


def _heading(line: Line) -> object:
    return line.span.terms.tariff, line.span.llfc, line.span.supplier


def _continues(before: Line, line: Line) -> bool:
    return (
        (before.component, before.last + timedelta(1)) == (line.component, line.first)
        and _heading(before) == _heading(line)
        and (before.rate.pence, before.rate.per) == (line.rate.pence, line.rate.per)
        and None not in (before.quantity, line.quantity)
        and (line.days is None or before.quantity == line.quantity)
    )


def _sum(before: Line, line: Line) -> Line:
    assert before.quantity is not None and line.quantity is not None
    days = None if line.days is None else (before.days or 0) + line.days
    quantity = EXACT.add(before.quantity, line.quantity) if days is None else line.quantity
    pounds = amount(quantity, days, line.rate, line.first)
    status = worst(before.status, line.status)
    return before._replace(last=line.last, quantity=quantity, days=days, amount=pounds, status=status)
