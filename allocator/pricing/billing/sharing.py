"""The spans of MPANs that share a point of connection, or a row of Annex 2."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta

from allocator.core.facts.charges import ChargeFact
from allocator.pricing.billing.arithmetic import figure
from allocator.pricing.billing.spans import pieces
from allocator.pricing.connections import Member, parts
from allocator.pricing.model import BillingProblem, Span, worst
from allocator.pricing.questions import ChargeRules

Connection = tuple[str, str]


def aligned(spans: list[Span]) -> list[Span]:
    """The spans in the same order, cut again so that those of one connection start and end together."""
    edges: dict[Connection, set[date]] = defaultdict(set)
    for span in spans:
        if span.connection:
            edges[span.connection].update((span.first, span.last + timedelta(1)))
    cuts = {connection: sorted(days) for connection, days in edges.items()}
    return [piece for span in spans for piece in (_split(span, cuts[span.connection]) if span.connection else (span,))]


def _split(span: Span, cuts: Sequence[date]) -> Iterator[Span]:
    for first, last in pieces(span.first, span.last, cuts):
        opens, closes = span.opens and first == span.first, span.closes and last == span.last
        yield replace(span, first=first, last=last, opens=opens, closes=closes)


def grouped(spans: list[Span]) -> list[list[Span]]:
    """Aligned spans, with those of one connection and the same days together, in the file's order."""
    groups: dict[object, list[Span]] = defaultdict(list)
    for span in spans:
        groups[(span.connection, span.first) if span.connection else span].append(span)
    return list(groups.values())


def share(group: list[Span], rules: ChargeRules) -> Iterator[BillingProblem]:
    """Settle each span's part in the charges of its connection."""
    members = []
    for span in group:
        registration = span.llfc, span.terms.tariff, span.supplier
        members.append(Member(span.terms.options, span.billing, span.terms.export, span.terms.rates, registration))
    leaders = []
    for span, part in zip(group, parts(members, rules, group[0].first), strict=True):
        leaders.append(leader := group[part.capacity])
        span.pays_fixed, span.pays_capacity = group[part.fixed] is span, leader is span
        span.summed_into = None if group[part.readings] is span else group[part.readings]
        if leader is not span:
            yield from _one_capacity(leader, span, rules)
    for span, leader in zip(group, leaders, strict=True):
        # Any MPAN may give the connection's capacity, even one whose own tariff does not charge for it.
        given = (each.capacity for each in (leader, *group) if each.terms.export == span.terms.export)
        span.capacity = next((kva for kva in given if kva is not None), None)


def _one_capacity(leader: Span, span: Span, rules: ChargeRules) -> Iterator[BillingProblem]:
    if leader.capacity is None:
        leader.capacity = span.capacity
    elif span.capacity is not None and span.capacity != leader.capacity:
        leader.capacity_status = span.capacity_status = worst(rules.effect("CAPACITY_DIFFERS", span.first))
        yield rules.problem(
            leader,
            "CAPACITY_DIFFERS",
            f"A connection has one agreed capacity, but this MPAN has {figure(leader.capacity)} kVA and {span.mpan} "
            f"has {figure(span.capacity)}. The first was charged. Give the connection's whole capacity on each row.",
        )


def without_absent(
    spans: list[Span], absent: Sequence[tuple[Connection, str | None, BillingProblem]], rules: ChargeRules
) -> Iterator[BillingProblem]:
    """Sums that lack an MPAN, because it could not be billed, are incomplete."""
    by_connection: dict[Connection | None, list[tuple[str | None, BillingProblem]]] = defaultdict(list)
    for connection, direction, problem in absent:
        by_connection[connection].append((direction, problem))
    for span in spans:
        if span.connection not in by_connection or span.summed_into or not span.needs_power:
            continue
        own = "export" if span.terms.export else "import"
        for direction, problem in by_connection[span.connection]:
            if direction in (None, own) and problem.first <= span.last and problem.last >= span.first:
                message = f"{problem.mpan} shares the connection but is not billed, so its readings are left out."
                yield span.marked(rules.problem(span, "CONNECTION_INCOMPLETE", message), energy=False)


def sharing_a_row(spans: list[Span], rules: ChargeRules) -> Iterator[BillingProblem]:
    """Settle who pays the fixed charge of an EHV site with several MPANs."""
    payers: dict[object, list[Span]] = defaultdict(list)
    for span in spans:
        if span.terms.shared_row and span.pays_fixed and "fixed" in span.terms.rates:
            earlier = payers[span.terms.schedule, span.terms.shared_row, span.terms.export]
            other = next((each for each in earlier if each.first <= span.last and each.last >= span.first), None)
            facts: dict[str, object] = {ChargeFact.SITE_ROW_FOLLOWS: bool(other)}
            span.pays_fixed = rules.need(ChargeFact.PAYS_SITE_FIXED, span.first, span.terms.options, facts)
            if other is None:
                earlier.append(span)
            elif span.pays_fixed:
                message = (
                    f"Annex 2 lists it as one site with {other.mpan}. Each is billed the fixed charge, which the "
                    "distributor may levy only once."
                )
                advice = "" if span.connection else " If they share one capacity, give them the same connection_id."
                yield rules.problem(span, "SITE_SHARED", message + advice)
