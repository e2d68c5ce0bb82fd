"""Marks the lines of a bill that turn on an option of another distributor's statement, on which statements differ."""

from collections import defaultdict
from collections.abc import Iterator
from operator import attrgetter

from allocator.pricing.model import POWER_COMPONENTS, BillingProblem, Line, Span, worst
from allocator.pricing.questions import ChargeRules

_CODE = "STAND_IN_OPTION"
_UNSETTLED = attrgetter("terms.unsettled")
# Each option's subject, and the components that it bears on.
_OPTIONS = {
    "one_fixed_charge_for_a_connection": ("Whether like MPANs at one connection each pay a fixed charge", ("fixed",)),
    "exceeded_capacity_span": ("The span for which a breach of capacity is charged", ("exceeded_capacity",)),
    "reactive_zero_when_importing_and_exporting": (
        "Whether reactive energy counts while a site both imports and exports",
        ("exceeded_capacity", "reactive"),
    ),
    "missing_reactive_power_factor": (
        "The power factor for missing reactive readings",
        ("exceeded_capacity", "reactive"),
    ),
    "sums_mpans_at_a_connection": ("Whether the MPANs of a connection are summed", POWER_COMPONENTS),
}


def relying(groups: list[list[Span]], problems: list[BillingProblem]) -> dict[tuple[str, int, int], dict[str, Span]]:
    """The options that each MPAN's months turn on. `groups` are the spans of each connection."""
    months: dict[tuple[str | None, int, int], set[str]] = defaultdict(set)
    for problem in problems:
        months[problem.mpan, problem.first.year, problem.first.month].add(problem.code)
    relied_on: dict[tuple[str, int, int], dict[str, Span]] = defaultdict(dict)
    for group in groups:
        for span in filter(_UNSETTLED, group):
            month = span.mpan, span.first.year, span.first.month
            for option in span.terms.unsettled.keys() & _in_play(span, group, months.get(month, set())):
                relied_on[month][option] = span
    return relied_on


def marked(
    lines: list[Line], groups: list[list[Span]], problems: list[BillingProblem], rules: ChargeRules
) -> tuple[list[Line], list[BillingProblem]]:
    """The same lines, some now estimates, and the reasons for those."""
    if not (relied_on := relying(groups, problems)):
        return lines, []
    result, reasons = [], []
    for line in lines:
        for option, span in sorted(relied_on.get((line.mpan, line.first.year, line.first.month), {}).items()):
            subject, components = _OPTIONS[option]
            if line.component in components:
                message = (
                    f"{subject} follows {span.terms.unsettled[option]}, as the distributor's own statement is not "
                    "held. Statements differ on it."
                )
                reasons.append(rules.problem(span, _CODE, message))
                line = line._replace(status=worst(line.status, reasons[-1].effect))
        result.append(line)
    return result, reasons


def _in_play(span: Span, group: list[Span], codes: set[str]) -> Iterator[str]:
    """The options that could change this span's charges. `codes` are the problems of its month."""
    alike = [each for each in group if _registration(each) == _registration(span)]
    # If each pays, it is the later ones' charges that might not be due. If only the first does, it is the total.
    if span.billing == "site_specific" and len(alike) > 1 and (alike[0] is not span or not alike[1].pays_fixed):
        yield "one_fixed_charge_for_a_connection"
    if "WHOLE_MONTH_CHARGED" in codes:
        yield "exceeded_capacity_span"
    if "REACTIVE_ESTIMATED" in codes:
        yield "missing_reactive_power_factor"
    if span.flows_both_ways or len({each.terms.export for each in group if any(each.energy)}) > 1:
        yield "reactive_zero_when_importing_and_exporting"
    if sum(each.terms.export == span.terms.export for each in group) > 1:
        yield "sums_mpans_at_a_connection"


def _registration(span: Span) -> tuple[object, ...]:
    return span.llfc, span.terms.tariff, span.supplier, span.billing
