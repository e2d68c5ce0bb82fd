"""The spans of MPANs that share a point of connection, or a row of Annex 2."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from operator import attrgetter

from allocator.core.facts.charges import ChargeFact
from allocator.pricing.billing.arithmetic import figure
from allocator.pricing.billing.spans import pieces
from allocator.pricing.connections import Member, parts
from allocator.pricing.model import BillingProblem, Span, worst
from allocator.pricing.questions import ChargeRules

Connection = tuple[str, str]


def aligned(spans: list[Span]) -> list[Span]:
    """The spans in the same order, cut again so that those of one connection or site start and end together."""
    if any(map(_row_of, spans)):
        spans = _aligned(_aligned(spans, attrgetter("connection")), _row_of)
    return _aligned(spans, attrgetter("connection"))


def _row_of(span: Span) -> Hashable:
    """Its row of Annex 2, if that lists several MPANs."""
    terms = span.terms
    return (terms.schedule, terms.shared_row, terms.export) if terms.shared_row else None


def _aligned(spans: list[Span], group: Callable[[Span], Hashable]) -> list[Span]:
    edges: dict[Hashable, set[date]] = defaultdict(set)
    for span in filter(group, spans):
        edges[group(span)].update((span.first, span.last + timedelta(1)))
    cuts = {key: sorted(days) for key, days in edges.items()}
    return [piece for span in spans for piece in (_split(span, cuts[group(span)]) if group(span) else (span,))]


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
    payers: dict[Hashable, list[Span]] = defaultdict(list)
    for span in filter(_row_of, spans):
        earlier = payers[_row_of(span)]
        other = next((each for each in earlier if each.first <= span.last and each.last >= span.first), None)
        if other is None:
            earlier.append(span)
            continue
        together = f"Annex 2 lists it as one site with {other.mpan}"
        if span.pays_fixed and "fixed" in span.terms.rates:
            facts: dict[str, object] = {ChargeFact.SITE_ROW_FOLLOWS: True}
            span.pays_fixed = rules.need(ChargeFact.PAYS_SITE_FIXED, span.first, span.terms.options, facts)
            if span.pays_fixed:
                yield rules.problem(span, "SITE_SHARED", f"{together}. Each is billed the fixed charge.")
            else:
                yield span.problem("SITE_FIXED_ONCE", "note", f"{together}, which carries the site's fixed charge.")
        if span.pays_capacity and span.terms.charges_for("capacity") and not span.connection:
            advice = "If they share one capacity, give them the same connection_id."
            yield rules.problem(span, "SITE_SHARED", f"{together}, and each is billed its own capacity. {advice}")
