"""What a dispute's money takes for granted. The sentences go into the letter, so they name no column."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from allocator.core.facts.allocation import Input
from allocator.disputes.case import Case
from allocator.disputes.pricing import Priced
from allocator.disputes.residuals import EHV_ESTIMATE
from allocator.disputes.units import UNITS_ESTIMATED

UNDATED = "Our record of the supply has no date, so its present state is assumed to have held on earlier days."
START_UNKNOWN = "The day that the error began is not known, so it is assumed to go back as far as a claim can."
SUPPOSED = "This is a what-if: the corrected facts are assumed, and have not been shown to be true."
INVOICED = "Every one of these days is assumed to have been billed as the invoices that we compared were."
INDICATIVE = "The band is assumed from the site's capacity or consumption, and the distributor may band it otherwise."


def with_assumptions(case: Case, priced: Sequence[Priced]) -> list[Priced]:
    """A period that rests on one says so, and is at best an estimate."""
    marked = []
    for each in priced:
        if made := list(_of_period(case, each)):
            period = each.period
            status = "estimate" if period.status == "complete" else period.status
            reason = " ".join(filter(None, (*made, period.reason)))
            each = each._replace(period=replace(period, status=status, reason=reason))
        marked.append(each)
    return marked


def assumptions(case: Case, priced: Sequence[Priced]) -> tuple[str, ...]:
    made = [SUPPOSED] * case.what_if + [words for each in priced for words in _of_period(case, each)]
    pairs = (each.allocations for each in priced if each.period.difference_gbp is not None)
    made += [INDICATIVE for _, now in pairs if now.known("_band_source") in ("indicative", "history")]
    made += [
        words for words in (EHV_ESTIMATE, UNITS_ESTIMATED) for each in priced if words in (each.period.reason or "")
    ]
    return tuple(dict.fromkeys(made))


def _of_period(case: Case, priced: Priced) -> Iterator[str]:
    if priced.period.difference_gbp is None or not priced.period.components:
        return
    if case.what_if:
        yield SUPPOSED
    if Input.EFFECTIVE_FROM not in priced.allocations[0].row.facts:
        yield UNDATED
    elif case.back_to_limit and not case.incorrect_since:
        yield START_UNKNOWN
    if case.invoiced:
        yield INVOICED
