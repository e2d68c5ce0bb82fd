"""Readings that their file marks as estimates."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain

from allocator.consumption.model import Consumption
from allocator.core.words import counted
from allocator.pricing.model import BillingProblem, Span
from allocator.pricing.questions import ChargeRules


def estimated(consumption: Consumption, spans: Sequence[Span], rules: ChargeRules) -> Iterator[BillingProblem]:
    """Marks the charges that rest on them. Fixed and capacity charges do not."""
    by_mpan = defaultdict(list)
    for mpan, *days in chain.from_iterable(batch.iter_rows() for batch in consumption.estimates()):
        by_mpan[mpan].append(days)
    for span in spans if by_mpan else ():
        dated = ((first or span.first, last or span.last, count) for first, last, count in by_mpan.get(span.mpan, ()))
        found = [(first, last, count) for first, last, count in dated if first <= span.last and last >= span.first]
        if found and (span.needs_energy or span.needs_power):
            firsts, lasts, counts = zip(*found, strict=True)
            message = f"The file marks {counted(sum(counts), 'reading')} as estimated. They are billed as given."
            problem = rules.problem(span, "READING_ESTIMATED", message)
            yield span.marked(problem._replace(first=max(min(firsts), span.first), last=min(max(lasts), span.last)))
