"""A schedule's LLFCs, held against Market Domain Data and against the distributor's other GSP groups."""

from collections import defaultdict
from collections.abc import Iterator

from allocator.core.facts.allocation import Input
from allocator.reference.library import Library
from allocator.reference.mdd import DistributorMdd
from allocator.reference.model import Tariff
from allocator.reference.schedule import Caution, Edition, Schedule


def check_against_mdd(schedule: Schedule, library: Library) -> Iterator[Caution]:
    mdd = library.mdd(schedule.edition.distributor)
    for tariff in schedule.tariffs if mdd.has_llfcs else ():
        codes_by_fault = defaultdict(list)
        for code in tariff.open_llfcs:
            if fault := _mdd_fault(code, tariff, schedule.edition, mdd, library):
                codes_by_fault["Open", *fault].append(code)
        for code in tariff.closed_llfcs:
            if not mdd.lives(code):
                codes_by_fault["Closed", "mdd_unlisted", "MDD does not list it for this distributor"].append(code)
        for (status, kind, problem), codes in codes_by_fault.items():
            yield Caution(kind, tariff.place, f"{status} LLFC {', '.join(codes)} of {tariff.name}: {problem}.")


def check_against_other_groups(schedule: Schedule, library: Library) -> Iterator[Caution]:
    """An LLFC belongs to its distributor, so it has one meaning across GSP groups."""
    edition = schedule.edition
    elsewhere = {
        code: (other.edition.gsp_group, tariff)
        for other in library.schedules(edition.distributor, edition.effective_from)
        if other.edition.gsp_group != edition.gsp_group
        for tariff in other.tariffs
        for code in tariff.open_llfcs
    }
    identify = library.catalogue.identify
    for tariff in schedule.tariffs:
        for code in (*tariff.open_llfcs, *tariff.closed_llfcs):
            if code not in elsewhere:
                continue
            group, other = elsewhere[code]
            there = f"open in {group} on {other.name} ({other.place})"
            if code in tariff.closed_llfcs:
                yield Caution("code_open_and_closed", tariff.place, f"LLFC {code} is closed here but {there}.")
            elif identify(other.name) != identify(tariff.name):
                yield Caution("code_on_two_tariffs", tariff.place, f"LLFC {code} is on {tariff.name} here but {there}.")


def _mdd_fault(
    code: str, tariff: Tariff, edition: Edition, mdd: DistributorMdd, library: Library
) -> tuple[str, str] | None:
    lives = mdd.lives(code)
    if not lives:
        return "mdd_unlisted", "MDD does not list it for this distributor"
    begun = [life for life in lives if life.effective_from <= edition.effective_to]
    if not begun:
        return "mdd_not_yet", f"MDD starts it only on {lives[0].effective_from}"
    life = begun[-1]
    if life.effective_to and life.effective_to < edition.effective_to:
        return "mdd_ended", f"MDD ends it on {life.effective_to}"
    if life.do_not_use:
        return "mdd_do_not_use", f"MDD describes it as {life.description!r}"
    id = library.catalogue.identify(tariff.name)
    direction = library.catalogue.kinds[id.kind].implies.get(Input.DIRECTION) if id else None
    if direction and life.direction and life.direction != direction:
        return "mdd_direction", f"MDD has it as {life.direction} ({life.place})"
    current = mdd.llfc(code, edition.effective_to)
    if id and current and current.tariff and current.tariff != id:
        return "mdd_description", f"MDD describes it as {life.description!r} ({life.place})"
    return None
