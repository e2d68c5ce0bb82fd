"""What Annexes 2 and 6 say of a Designated EHV site."""

from collections.abc import Iterable
from datetime import date
from typing import Any, NamedTuple, cast

from allocator.allocation.look_ups.sources import Sources, agreed, first_undecided
from allocator.allocation.tariff_index import Meaning, Priced
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.engine.steps import Step
from allocator.reference.model import EhvSite
from allocator.reference.schedule import Schedule

_MPAN_DIGITS = 13


class SiteListing(NamedTuple):
    schedule: Schedule
    priced: Priced


def site_of(priced: Priced) -> EhvSite:
    return cast(EhvSite, priced.row)


def in_force(rows: Iterable[Priced], on: date) -> list[Priced]:
    """An amendment replaces Annex 2, and earlier amendments, from its date. Repeats of a row count once."""
    started = [row for row in rows if (site_of(row).effective_from or date.min) <= on]

    def age(row: Priced) -> tuple[bool, date]:
        return site_of(row).amended, site_of(row).effective_from or date.min

    def terms(row: Priced) -> tuple[object, ...]:
        site = site_of(row)
        return site.llfc, site.band, *((name, rate.pence) for name, rate in site.rates.items())

    latest = max(map(age, started), default=None)
    return list({terms(row): row for row in reversed(started) if age(row) == latest}.values())[::-1]


def steps(sources: Sources) -> list[Step]:
    library = sources.library

    def listings(distributor: str | None, mpan: str | None, msid: str | None, on: date) -> tuple[Any, ...]:
        ids = [id for id in dict.fromkeys((mpan, msid)) if id]
        if distributor:
            schedules = library.schedules(distributor, on) if ids else ()
        else:
            holders = dict.fromkeys(edition.distributor for edition in library.editions()) if msid else {}
            schedules = tuple(schedule for holder in holders for schedule in library.schedules(holder, on))
        found = tuple(
            SiteListing(schedule, priced)
            for schedule in schedules
            for id in ids
            for priced in sources.index(schedule).listed.get(id, ())
            if in_force([priced], on)
        )
        network = distributor or agreed(each.schedule.edition.distributor for each in found)
        if network is None or not found:
            return network, (), None, None
        direction = agreed(site_of(each.priced).direction for each in found) or "both"
        return network, found, agreed(each.schedule.edition.gsp_group for each in found), direction

    def site(
        found: tuple[SiteListing, ...],
        meanings: tuple[Meaning, ...],
        schedule: Schedule | None,
        held: Any,
        direction: Any,
        on: date,
    ) -> tuple[Any, ...]:
        if undecided := first_undecided(held, direction):
            return (), undecided, None, None
        own = [each.priced for each in meanings if each.priced and isinstance(each.priced.row, EhvSite)]
        rows = [each.priced for each in found if each.schedule is schedule]
        rows = rows or [row for row in own if not any(len(id) == _MPAN_DIGITS for id in site_of(row).ids)]
        rows = in_force((row for row in rows if site_of(row).direction == direction), on)
        rows = [row for row in rows if row in own] or rows
        return tuple(rows), bool(rows), agreed(site_of(row).band for row in rows), float(len(rows))

    identity = (Input.DISTRIBUTOR, Input.MPAN, Input.MSID, LookedUp.ON)
    where_listed = (LookedUp.NETWORK_ID, "_listings", LookedUp.LISTED_GROUP, LookedUp.LISTED_DIRECTION)
    leads = ("_listings", "_meanings", "_schedule", LookedUp.SCHEDULE_HELD, Decided.SUPPLY_DIRECTION, LookedUp.ON)
    own_site = ("_sites", LookedUp.EHV_LISTED, LookedUp.EHV_BAND, LookedUp.EHV_SITES)
    return [
        Step("Annex 2", identity, where_listed, listings),
        Step("the methodology", (Decided.METHODOLOGY,), ("_maybe_edcm",), lambda name: (name not in ("CDCM", None),)),
        Step("Annex 2", leads, own_site, site, only_if="_maybe_edcm"),
    ]
