"""Finds the mistakes in the schedules held, and their disagreements with MDD, their hosts and the rule pack."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from allocator.core.facts.allocation import Input
from allocator.engine.parameters import Parameters
from allocator.reference.library import Library
from allocator.reference.lint.hosts import check_against_host, has_super_red_rates, host_schedule, is_embedded
from allocator.reference.mdd.distributor import DistributorMdd
from allocator.reference.model import Tariff
from allocator.reference.schedule import SECTIONS, Caution, Edition, Schedule

Level = Literal["error", "warning"]

# These leave a tariff, a band or a price in doubt. The others are untidy, or are settled by a stated reading.
_ERRORS = {
    *("band_limits", "code_list", "code_on_two_tariffs", "draft", "identity", "layout", "mpan_repeated"),
    *("no_rates", "preserved_rate", "rate", "tariff_missing", "tariff_unknown", "time_bands"),
    *("host_rate", "host_time_bands", "mdd_direction"),
}


@dataclass(frozen=True)
class ScheduleProblem:
    edition: Edition
    level: Level
    caution: Caution


def lint_schedules(schedules: Iterable[Schedule], library: Library, parameters: Parameters) -> list[ScheduleProblem]:
    """Errors first."""
    problems = [problem for schedule in schedules for problem in _lint(schedule, library, parameters)]
    return sorted(dict.fromkeys(problems), key=lambda problem: problem.level != "error")


def not_checked(schedules: Sequence[Schedule], library: Library) -> Iterator[str]:
    """What a clean result does not vouch for."""
    editions = [schedule.edition for schedule in schedules]
    if ids := sorted({each.distributor for each in editions if not library.mdd(each.distributor).has_llfcs}):
        yield f"Not checked against MDD, since no LLFC table is held for the distributor: {', '.join(ids)}."
    if alone := sum(is_embedded(each, library) and not host_schedule(each, library) for each in editions):
        yield f"Not checked against the host, whose schedule is not held: {alone}."
    if advice := library.to_import_again(editions):
        yield advice


def check_band_limits(schedule: Schedule, parameters: Parameters) -> Iterator[Caution]:
    """Bands are decided on the pack's limits. A workbook that prints others is stale, or the pack is."""
    for group, limits in schedule.band_limits.items():
        names = [f"{group}_band_{band}_limit" for band in range(1, len(limits) + 1)]
        ours = [parameters[name].exact(schedule.edition.effective_from) for name in names if name in parameters]
        if len(ours) < len(limits) or None in ours:
            continue
        if places := [place for (limit, place), our in zip(limits, ours, strict=True) if limit != our]:
            printed, used = ", ".join(str(limit) for limit, _ in limits), ", ".join(map(str, ours))
            problem = f"The {group} band limits are printed as {printed}. The rule pack's are used instead: {used}."
            yield Caution("band_limits", places[0], problem)


def _lint(schedule: Schedule, library: Library, parameters: Parameters) -> Iterator[ScheduleProblem]:
    edition = schedule.edition
    # A section that is damaged, or miswritten in the pack, fails only when it is read.
    for section in SECTIONS:
        getattr(schedule, section)
    found = [*check_band_limits(schedule, parameters), *_check_against_mdd(schedule, library)]
    found += _check_against_other_groups(schedule, library)
    if host := host_schedule(edition, library):
        found += check_against_host(schedule, host, library)
    if edition.imported:
        found += schedule.warnings
    else:
        # The pack's own notes on its figures have been weighed already.
        yield from (ScheduleProblem(edition, "warning", caution) for caution in schedule.warnings)
        for name, table in schedule.time_bands.items():
            kind = "loss_periods" if name == "losses" else "time_bands"
            found += [Caution(kind, table.place, fault) for fault in table.faults]
    for caution in found:
        is_error = caution.kind in _ERRORS or (caution.kind == "host_super_red" and has_super_red_rates(schedule.sites))
        yield ScheduleProblem(edition, "error" if is_error else "warning", caution)


def _check_against_mdd(schedule: Schedule, library: Library) -> Iterator[Caution]:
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


def _check_against_other_groups(schedule: Schedule, library: Library) -> Iterator[Caution]:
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
        for code in (each for each in tariff.open_llfcs + tariff.closed_llfcs if each in elsewhere):
            group, other = elsewhere[code]
            there = f"open in {group} on {other.name} ({other.place})"
            if code in tariff.closed_llfcs:
                yield Caution("code_open_and_closed", tariff.place, f"LLFC {code} is closed here but {there}.")
            elif identify(other.name) != identify(tariff.name):
                yield Caution("code_on_two_tariffs", tariff.place, f"LLFC {code} is on {tariff.name} here but {there}.")


def _mdd_fault(
    code: str, tariff: Tariff, edition: Edition, mdd: DistributorMdd, library: Library
) -> tuple[str, str] | None:
    if not (lives := mdd.lives(code)):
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
