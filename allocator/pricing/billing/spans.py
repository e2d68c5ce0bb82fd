"""Cuts each MPAN's allocations into spans: at each month, and wherever anything that is charged changes."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal
from functools import cache

from allocator.allocation.allocator import Allocator
from allocator.allocation.capacity import ADJUSTMENTS, adjustments
from allocator.allocation.result import Allocation
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.core.facts.charges import ChargeFact
from allocator.core.money import exact
from allocator.engine.steps import Facts
from allocator.portfolio.rows import Row
from allocator.pricing.billing.arithmetic import month_end
from allocator.pricing.billing.terms import TermsFinder, llfc_fact
from allocator.pricing.billing.uncharged import live_days, uncharged
from allocator.pricing.model import Account, BillingProblem, Choices, Options, Remark, Span, Terms
from allocator.pricing.questions import ChargeRules

_DAY = timedelta(1)


def pieces(first: date, last: date, cuts: Sequence[date]) -> Iterator[tuple[date, date]]:
    """The days from first to last, with a new piece starting on each of the sorted cuts."""
    within = cuts[bisect_right(cuts, first) : bisect_right(cuts, last)]
    return zip([first, *within], [*(day - _DAY for day in within), last], strict=True)


def connection_of(allocation: Allocation) -> tuple[str, str] | None:
    id = allocation.known(Input.CONNECTION_ID)
    return (allocation.known(LookedUp.NETWORK_ID), id) if id else None


class Capacities:
    """The chargeable capacity over time. A reduction counts later than the row that makes it."""

    def __init__(self, rows: Sequence[Row], fact: str, last: date, rules: ChargeRules, options: Options) -> None:
        """`fact` is mic_kva or mec_kva."""
        self.changes: list[date] = []
        self._values: list[Decimal | None] = []
        starts = [start if isinstance(start := row.facts.get(Input.EFFECTIVE_FROM), date) else date.min for row in rows]
        order = sorted(range(len(rows)), key=starts.__getitem__)
        # Interruptible and standby capacity count from their row's own day.
        adjusted = any(name in row.facts for row in rows for name, _, _ in ADJUSTMENTS)
        self.adjusted_rows = {starts[number]: rows[number].facts for number in order} if adjusted else {}
        # A row that repeats the figure before it leaves a waiting reduction with its first dates.
        stated, change = None, Facts()
        for position, number in enumerate(order):
            row, day = rows[number], starts[number]
            end = max(starts[order[position + 1]], date.min + _DAY) - _DAY if position + 1 < len(order) else last
            value, charged = exact(row.facts.get(fact)), self._values[-1] if self._values else None
            if value != stated:
                stated = value
                eve = day - _DAY if day > date.min else None
                requested = row.facts.get(Input.CAPACITY_REQUESTED)
                change = {ChargeFact.CHANGE_REQUESTED: requested, ChargeFact.CHANGE_EVE: eve}
            if value is not None and charged is not None and value != charged:
                facts = {**change, ChargeFact.CHANGE_LOWER: value < charged}
                while day <= min(end, last) and not rules.need(ChargeFact.CHANGE_COUNTS, day, options, facts):
                    day = month_end(day) + _DAY
            if day <= end and (value != charged or not self.changes):
                self.changes.append(day)
                self._values.append(value)

    def on(self, day: date) -> Decimal | None:
        position = bisect_right(self.changes, day)
        return self._values[position - 1] if position else None

    def adjustments(self, allocation: Allocation, day: date) -> tuple[Decimal, ...]:
        started = [facts for start, facts in self.adjusted_rows.items() if start <= day]
        return adjustments(allocation.facts, started[-1]) if started else ()


class SpanMaker:
    def __init__(self, allocator: Allocator, rules: ChargeRules, choices: Choices, first: date, last: date) -> None:
        self._finder = TermsFinder(allocator, rules, choices)
        self._allocator, self._rules, self._choices, self._last = allocator, rules, choices, last
        self._parameter_changes = sorted(rules.changes)
        self._forced = set(choices.cuts)
        while (first := month_end(first) + _DAY) <= last:
            self._forced.add(first)
        self._cuts = cuts = sorted(self._forced)
        self._usual_pieces = cache(lambda first, last: list(pieces(first, last, cuts)))
        self.problems: list[BillingProblem] = []
        # The unbilled days of MPANs that share a connection, with the direction if it is known.
        self.absent: list[tuple[tuple[str, str], str | None, BillingProblem]] = []
        # The days for which nothing is due, with what any energy on them makes of the bill.
        self.idle: list[tuple[BillingProblem, str]] = []

    def cut(self, account: Account) -> list[Span]:
        spans: list[Span] = []
        rows = account.rows or [period.allocation.row for period in account.periods]
        capacities: dict[bool, Capacities] = {}
        for number, period in enumerate(account.periods):
            allocation = period.allocation
            id = account.decision_ids[number] if account.decision_ids else None
            mpan = str(allocation.facts.get(Input.MPAN) or "")
            for first, last in pieces(period.first, period.last, self._parameter_changes):
                if idle := uncharged(self._allocator, self._rules, allocation, first):
                    self.problems.append(BillingProblem(mpan, first, last, *idle.remark, id))
                    self.idle.append((self.problems[-1], idle.use_effect))
                    continue
                terms = self._finder.find(allocation, first)
                remarks = [terms] if isinstance(terms, Remark) else terms.remarks
                self.problems += [BillingProblem(mpan, first, last, *remark, id) for remark in remarks]
                if isinstance(terms, Remark):
                    if connection := connection_of(allocation):
                        self.absent.append((connection, allocation.known(Decided.SUPPLY_DIRECTION), self.problems[-1]))
                    continue
                if terms.export not in capacities:
                    fact = Input.MEC_KVA if terms.export else Input.MIC_KVA
                    capacities[terms.export] = Capacities(rows, fact, self._last, self._rules, terms.options)
                for span in self._spans(mpan, allocation, terms, id, first, last, capacities[terms.export]):
                    if spans and span.first not in self._forced and _continues(spans[-1], span):
                        spans[-1].last = span.last
                    else:
                        spans.append(span)
        if spans:
            spans[0].opens = spans[0].first == account.periods[0].first
            spans[-1].closes = spans[-1].last == account.periods[-1].last
            for span in {spans[0], spans[-1]}:
                span.live = live_days(rows, span.first)
        return spans

    def _spans(
        self, mpan: str, allocation: Allocation, terms: Terms, id: str | None, first: date, last: date, held: Capacities
    ) -> Iterator[Span]:
        llfc = allocation.known(llfc_fact(self._choices, allocation.known(Decided.ON_DEFAULT))) or None
        about = llfc, allocation.known(Input.SUPPLIER), allocation.known(Decided.BILLING), connection_of(allocation)
        exempt = exact(allocation.known(Input.EXEMPT_MEC_KVA)) if terms.added_capacity_only else None
        has_capacity = "capacity" in terms.rates or "exceeded_capacity" in terms.rates or connection_of(allocation)
        changes = (*held.changes, *held.adjusted_rows)
        days = (
            pieces(first, last, sorted({*self._cuts, *changes}))
            if len(changes) > 1
            else self._usual_pieces(first, last)
        )
        for start, end in days:
            span = Span(mpan, start, end, terms, *about, held.on(start) if has_capacity else None, exempt, id)
            if held.adjusted_rows:
                span.adjustments = held.adjustments(allocation, start)
            yield span


def _continues(before: Span, span: Span) -> bool:
    alike = ("llfc", "supplier", "billing", "connection", "capacity", "exempt_capacity", "adjustments", "terms")
    return before.last + _DAY == span.first and all(getattr(before, name) == getattr(span, name) for name in alike)
