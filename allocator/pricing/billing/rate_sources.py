"""Finds the published row that an allocation is billed on, or says why there is none."""

from typing import NamedTuple

from allocator.allocation.result import Allocation
from allocator.allocation.tariff_index import index_of
from allocator.core.days import charging_year_name
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.pricing.model import Choices, Remark
from allocator.reference.catalogue import TariffId
from allocator.reference.library import Library
from allocator.reference.model import EhvSite, Tariff
from allocator.reference.schedule import Schedule

# For each basis: the facts that give the kind and band, and the result column that names the tariff.
_NAMES = {
    "charged": (Decided.CHARGED_KIND, Decided.CHARGED_BAND, LookedUp.CHARGED_TARIFF),
    "correct": (Decided.KIND, Decided.TARIFF_BAND, LookedUp.TARIFF),
    "registered": (LookedUp.REGISTERED_KIND, LookedUp.REGISTERED_BAND, "registered_tariff"),
}


class Source(NamedTuple):
    name: str
    kind: str
    row: Tariff | EhvSite
    schedule: Schedule
    # The rates are the host's, standing in for an embedded network's own.
    borrowed: bool = False


def find_source(allocation: Allocation, choices: Choices, library: Library) -> Source | Remark:
    basis = choices.basis
    if basis == "registered" and _listed_without_llfc(allocation):
        basis = "correct"
    kind_fact, band_fact, column = _NAMES[basis]
    kind, name = allocation.known(kind_fact), allocation.result[column]
    if allocation.known(LookedUp.ROW_STATE) != "ok" or not kind or not name:
        return _undecided(allocation, basis, library)
    tariff = TariffId(kind, allocation.known(band_fact) if library.catalogue.kinds[kind].bands else None)
    if choices.ldno:
        return _ldno(allocation, tariff, basis, library)
    row, schedule = getattr(allocation, basis), allocation.schedule
    if not row and schedule and kind == "ehv":
        row = _standard_row(schedule, allocation.known(Decided.SUPPLY_DIRECTION))
    if row and schedule:
        return Source(name, kind, row, schedule)
    if schedule:
        return _not_listed(allocation, name, kind, schedule)
    host = _host_schedule(allocation, library) if kind != "ehv" else None
    row = host and index_of(host, library.catalogue).tariff(tariff)
    if host and row and choices.host_rates:
        return Source(name, kind, row, host, borrowed=True)
    return _no_schedule(
        allocation, library, " Or pass --host-rates for an estimate on its host's rates." if row else ""
    )


def _standard_row(schedule: Schedule, direction: str | None) -> EhvSite | None:
    """A statement's one row for every EHV site in a direction, as 2010 has for generation. A workbook's is a blank."""
    rows = [] if schedule.edition.imported else [site for site in schedule.sites if site.direction == direction]
    return rows[0] if len(rows) == 1 and not rows[0].ids and not rows[0].llfc else None


def _listed_without_llfc(allocation: Allocation) -> bool:
    return (
        isinstance(site := allocation.correct, EhvSite)
        and not site.llfc
        and not allocation.known(Decided.REGISTERED_LLFC)
    )


def _undecided(allocation: Allocation, basis: str, library: Library) -> Remark:
    if basis == "registered" and allocation.known(LookedUp.ROW_STATE) == "ok":
        if not allocation.known(Decided.REGISTERED_LLFC):
            return Remark("NO_LLFC", "unbilled", "The file gives no registered LLFC to bill on.")
        if allocation.schedule is None and allocation.statement and allocation.known(Decided.GROUP):
            return _no_schedule(allocation, library)
    errors = [finding for finding in allocation.findings if finding.level == "error"] or allocation.findings
    if basis == "registered":
        errors = [finding for finding in errors if finding.code == "LLFC_UNKNOWN"] or errors
    message = " ".join(finding.text for finding in errors) or "Its tariff cannot be decided."
    return Remark(errors[0].code if errors else "UNDECIDED", "unbilled", message)


def _not_listed(allocation: Allocation, name: str, kind: str, schedule: Schedule) -> Remark:
    source = schedule.edition.source
    if kind != "ehv":
        return Remark("NO_RATES", "unbilled", f"{source} has no rates for {name}.")
    if (allocation.known(LookedUp.EHV_SITES) or 0) > 1:
        return Remark("NO_RATES", "unbilled", f"{source} lists this EHV site more than once. Ask which row applies.")
    return Remark(
        "EHV_NOT_LISTED", "unbilled", f"{source} does not list this EHV site. Ask the distributor for its rates."
    )


def _no_schedule(allocation: Allocation, library: Library, more: str = "", distributor: str | None = None) -> Remark:
    distributor = distributor or allocation.known(LookedUp.NETWORK_ID)
    who = library.distributor_name(distributor) or f"distributor {distributor}"
    group = f" in GSP group {allocation.known(Decided.GROUP)}" if allocation.known(Decided.GROUP) else ""
    return Remark(
        "NO_SCHEDULE",
        "unbilled",
        f"No schedule of charges is held for {who}{group} for {charging_year_name(allocation.on)}. "
        f"Import its workbook with 'duos import'.{more}",
    )


def _host_schedule(allocation: Allocation, library: Library) -> Schedule | None:
    group = allocation.known(Decided.GROUP)
    host = library.distributors.host(group)
    return library.schedule(host, group, allocation.on) if host else None


def _ldno(allocation: Allocation, tariff: TariffId, basis: str, library: Library) -> Source | Remark:
    if tariff.kind == "ehv":
        return Remark("NO_RATES", "unbilled", "Annex 4 has no tariff for an EHV site. Its host prices it on its own.")
    boundary = allocation.known(Decided.CHARGED_BOUNDARY if basis == "charged" else Input.BOUNDARY)
    if not boundary:
        return Remark("FACT_MISSING", "unbilled", "The LDNO tariff depends on boundary, which is blank.")
    held = [schedule for schedule in (_host_schedule(allocation, library), allocation.schedule) if schedule]
    for schedule in held:
        if row := index_of(schedule, library.catalogue).ldno(tariff, boundary):
            return Source(f"LDNO {boundary}: {row.name}", tariff.kind, row, schedule)
    if not held:
        return _no_schedule(allocation, library, distributor=library.distributors.host(allocation.known(Decided.GROUP)))
    name = library.catalogue.name(tariff)
    return Remark("NO_RATES", "unbilled", f"{held[0].edition.source} has no LDNO {boundary} tariff for {name}.")
