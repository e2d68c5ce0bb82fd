"""The two residuals that no bill shows: NESO's, beside a period's DUoS, and an EHV site's in another band."""

from dataclasses import replace
from functools import lru_cache

from allocator.allocation.places import PLACES, Places, printed_as
from allocator.allocation.residuals import ehv_residual_change, transmission_band, transmission_change
from allocator.allocation.result import Allocation
from allocator.core.facts.allocation import Decided
from allocator.core.money import NO_POUNDS, to_the_penny
from allocator.disputes.model import Component, DisputedPeriod
from allocator.reference.catalogue import TariffId
from allocator.reference.library import Library

EHV_ESTIMATE = "The change in the site's fixed charge is estimated from the residual published for each EHV band."
_SITE_RATES = (
    "An EHV site's rates are worked out for it alone, and the schedule held gives no residual for each band. "
    "Ask the distributor what they would have been."
)
_ELSEWHERE = "The site's residual is counted once, against the first of its MPANs."
_transmission_change = lru_cache(maxsize=4096)(transmission_change)


def disputes_published_band(allocation: Allocation) -> bool:
    """Whether the facts are at odds with the band that Annex 2 prints, and so with the site's only known rates."""
    at_odds = any(finding.code in ("RESIDUAL_WRONG", "BAND_REVIEW") for finding in allocation.findings)
    return at_odds and allocation.known(Decided.METHODOLOGY) == "EDCM"


def with_ehv_residual(period: DisputedPeriod, now: Allocation, follows: bool) -> DisputedPeriod:
    """Both sides were billed on the site's published row, so the change of band is added."""
    bands = (each.band if each else None for each in (printed_as(now.facts.get("_correct")), _correct(now)))
    change = ehv_residual_change(now.schedule, next(bands), next(bands), period.first, period.last)
    if follows or change is None:
        return DisputedPeriod(period.first, period.last, "unpriced", _ELSEWHERE if follows else _SITE_RATES)
    change = to_the_penny(change)
    return replace(
        period,
        status="partial" if period.status == "partial" else "estimate",
        reason=f"{EHV_ESTIMATE} {period.reason or ''}".strip(),
        correct_gbp=(period.correct_gbp or NO_POUNDS) + change,
        difference_gbp=(period.difference_gbp or NO_POUNDS) + change,
        components=(*period.components, Component("residual", None, NO_POUNDS, "another band", change, change)),
    )


def with_transmission(library: Library, period: DisputedPeriod, was: Allocation, now: Allocation) -> DisputedPeriod:
    places: Places = was.facts[PLACES]
    registered = printed_as(was.facts.get("_registered_row")) or (
        None if was.known(Decided.ON_DEFAULT) else places.paid
    )
    before, after = (transmission_band(library.catalogue, each) for each in (registered, _correct(now)))
    change = _transmission_change(library, before, after, period.first, period.last)
    return period if change is None else replace(period, tnuos_gbp=to_the_penny(change))


def _correct(now: Allocation) -> TariffId | None:
    places: Places = now.facts[PLACES]
    return places.indicated if disputes_published_band(now) else places.correct
