"""Which rows count towards a site's totals, and what each brings. A site of one MPAN needs no Polars."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from allocator.core.facts.allocation import Input, LookedUp

# Each figure that is added up, and its total.
TOTALS: dict[str, str] = {Input.MIC_KVA: LookedUp.SITE_MIC_KVA, Input.ANNUAL_KWH: LookedUp.SITE_ANNUAL_KWH}
SITE_FACTS = (LookedUp.SITE_MPANS, *TOTALS.values())
# The direction of the MPANs that a site is not banded on.
NOT_BANDED = "export"


class Member(NamedTuple):
    connection_id: str | None
    mic_kva: float | None
    annual_kwh: float | None


def member(facts: Mapping[str, Any]) -> Member | None:
    """What a row brings to its site while it is in force, if anything."""
    if Input.SITE_ID not in facts or facts.get(Input.DIRECTION) == NOT_BANDED:
        return None
    # A row with an invalid MPAN may repeat another, so its figures cannot be added.
    figures = {} if facts[LookedUp.ROW_STATE] == "mpan_invalid" else facts
    return Member(facts.get(Input.CONNECTION_ID), figures.get(Input.MIC_KVA), figures.get(Input.ANNUAL_KWH))


def site_facts(members: Sequence[Member]) -> dict[str, Any]:
    """The totals of one site, without those that are not known."""
    if len(members) == 1:
        return known_totals((1.0, members[0].mic_kva, members[0].annual_kwh))
    from allocator.portfolio.sites import one_site

    return known_totals(one_site(members))


def known_totals(totals: Sequence[float | None]) -> dict[str, Any]:
    return {name: total for name, total in zip(SITE_FACTS, totals, strict=True) if total is not None}
