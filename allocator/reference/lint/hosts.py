"""An embedded network's schedule, held against its host's. Its end-user rates and time bands should be the same."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from allocator.reference.library import Library
from allocator.reference.model import EhvSite, TimeBands
from allocator.reference.schedule import Caution, Edition, Schedule
from allocator.reference.time_bands.table import describe, differences


def is_embedded(edition: Edition, library: Library) -> bool:
    return library.distributors.host(edition.gsp_group) != edition.distributor


def host_schedule(edition: Edition, library: Library) -> Schedule | None:
    host = library.distributors.host(edition.gsp_group)
    if host is None or host == edition.distributor:
        return None
    return library.schedule(host, edition.gsp_group, edition.effective_from)


def has_super_red_rates(sites: Iterable[EhvSite]) -> bool:
    """Whether a fault in the super red times can reach a bill."""
    return any("super_red" in site.rates for site in sites)


def with_super_red_checked(schedule: Schedule, host: Schedule | None) -> Schedule:
    """The embedded network's schedule, with a warning and a fault if its super red times are not its host's.

    Its own black band stands in for the host, which may not be held: every DNO's super red times that we have seen
    are its black times, and embedded networks copy those from the host.
    """
    table = schedule.time_bands.get("ehv")
    if not table or any(caution.kind == "host_super_red" for caution in schedule.warnings):
        return schedule
    unmetered = schedule.time_bands.get("unmetered", TimeBands((), ""))
    black = tuple(replace(window, band="super_red") for window in unmetered.windows if window.band == "black")
    stand_in = replace(unmetered, windows=black)
    problem = contradiction(table, stand_in, "the black band of Annex 1, which follows the host")
    priced = has_super_red_rates(schedule.sites)
    # Only where money depends on it, so that most readings do not vary with what else is held.
    if priced and host and (theirs := host.time_bands.get("ehv")) and _is_sound(theirs):
        against_host = contradiction(table, theirs, "the host's table")
        problem = against_host and (problem or against_host)
    if not problem:
        return schedule
    faults = (*table.faults, f"{table.place}: {problem}") if priced else table.faults
    changed = {
        "time_bands": {**schedule.time_bands, "ehv": replace(table, faults=faults)},
        "warnings": (*schedule.warnings, Caution("host_super_red", table.place, f"The {problem}.")),
    }
    return Schedule(schedule.edition, lambda name: changed[name] if name in changed else getattr(schedule, name))


def check_against_host(schedule: Schedule, host: Schedule, library: Library) -> Iterator[Caution]:
    warned = any(caution.kind == "host_super_red" for caution in schedule.warnings)
    for name in ("metered", "unmetered") if warned else ("metered", "unmetered", "ehv"):
        ours = schedule.time_bands.get(name)
        if ours and (problem := contradiction(ours, host.time_bands.get(name), "the host's table")):
            yield Caution("host_super_red" if name == "ehv" else "host_time_bands", ours.place, f"The {problem}.")
    hosts = {library.catalogue.identify(tariff.name): tariff for tariff in host.tariffs}
    for tariff in schedule.tariffs:
        theirs = hosts.get(library.catalogue.identify(tariff.name))
        if not theirs or tariff.unreadable or theirs.unreadable:
            continue
        for component in dict.fromkeys((*tariff.rates, *theirs.rates)):
            rate, other = tariff.rates.get(component), theirs.rates.get(component)
            if (rate.pence if rate else 0) != (other.pence if other else 0):
                problem = (
                    f"The {component} rate of {tariff.name} is {rate.pence if rate else 'blank'}, but the host's is "
                    f"{other.pence if other else 'blank'} ({(other or theirs).place})."
                )
                yield Caution("host_rate", (rate or tariff).place, problem)
        if tariff.closed_llfcs and set(tariff.closed_llfcs) == set(theirs.closed_llfcs):
            problem = f"The closed LLFCs of {tariff.name} are the host's own: {', '.join(tariff.closed_llfcs)}."
            yield Caution("host_codes", tariff.place, problem)


def contradiction(ours: TimeBands, theirs: TimeBands | None, whose: str) -> str | None:
    """The first difference, in words. A table that is blank or faulty is reported as that instead."""
    if not theirs or not _is_sound(ours) or not _is_sound(theirs):
        return None
    for one, other, verb in ((ours, theirs, "include"), (theirs, ours, "leave out")):
        for window in differences(one, other):
            return f"{window.band.replace('_', ' ')} times {verb} {describe(window)}, unlike {whose} ({theirs.place})"
    return None


def _is_sound(table: TimeBands) -> bool:
    return bool(table.windows) and not table.faults
