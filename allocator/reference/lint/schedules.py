"""Finds the mistakes in the schedules held, and their disagreements with MDD, their hosts and the rule pack."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from allocator.engine.parameters import Parameters
from allocator.reference.library import Library
from allocator.reference.lint.codes import check_against_mdd, check_against_other_groups
from allocator.reference.lint.hosts import check_against_host, has_super_red_rates, host_schedule, is_embedded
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
    found = [*check_band_limits(schedule, parameters), *check_against_mdd(schedule, library)]
    found += check_against_other_groups(schedule, library)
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
