"""Holds a policy against the schedules of one day, and finds the MPANs that it would leave without a code."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import islice

from allocator.allocation.look_ups.sources import Sources
from allocator.allocation.policy.table import Policy, PolicyRow
from allocator.core.facts.allocation import Input
from allocator.core.words import listed
from allocator.engine.vocabulary import show
from allocator.reference.candidates import may_be_given, usable_codes
from allocator.reference.catalogue import TariffId
from allocator.reference.schedule import Schedule

_GAPS_NAMED = 8


@dataclass(frozen=True)
class PolicyProblem:
    # error, for a code that cannot be given; gap; or unchecked, where no schedule is held.
    level: str
    distributor: str
    tariff: str | None
    row: int | None
    problem: str


def code_fault(sources: Sources, schedule: Schedule, tariff: TariffId, code: str, on: date) -> str | None:
    """Why the code cannot be given on this tariff, as the end of a sentence about it."""
    meanings = sources.index(schedule).by_llfc(code)
    if not meanings:
        return f"is not in the schedule for GSP group {schedule.edition.gsp_group} on {on}"
    if not (own := [each for each in meanings if each.id == tariff]):
        return f"belongs to another tariff, {meanings[0].name}"
    if all(each.state == "closed" for each in own):
        return "is closed to new customers"
    if not may_be_given(code, sources.library.mdd(schedule.edition.distributor), on, None):
        return f"is not in use on {on}, by Market Domain Data"
    return None


def choices(sources: Sources, schedule: Schedule, on: date) -> Iterator[tuple[TariffId, str, tuple[str, ...]]]:
    """Each tariff that has several codes to give, with its printed name and the codes."""
    mdd = sources.library.mdd(schedule.edition.distributor)
    for tariff in sources.library.catalogue.tariffs:
        rows = sources.index(schedule).rows(tariff)
        codes = tuple(dict.fromkeys(code for row in rows for code in usable_codes(row, mdd, on, None)))
        if len(codes) > 1:
            yield tariff, rows[0].name, codes


def wrong_codes(sources: Sources, policy: Policy, on: date) -> Iterator[PolicyProblem]:
    """A row that names no GSP group needs to be right in only one of its distributor's."""
    for row in policy.rows:
        schedules = sources.library.schedules(row.distributor, on)
        group, home = row.conditions.get(Input.GSP_GROUP), sources.library.distributors.host
        meant = [each for each in schedules if not group or group.holds(each.edition.gsp_group)]
        meant.sort(key=lambda each: home(each.edition.gsp_group) != row.distributor)
        faults = [code_fault(sources, each, row.tariff, row.llfc, on) for each in meant]
        name = sources.library.catalogue.name(row.tariff)
        if faults and all(faults):
            yield PolicyProblem("error", row.distributor, name, row.number, f"LLFC {row.llfc} {faults[0]}.")
        elif not faults:
            problem = f"LLFC {row.llfc} was not checked, as no schedule is held for it on {on}."
            yield PolicyProblem("unchecked", row.distributor, name, row.number, problem)


def gaps(sources: Sources, policy: Policy, on: date) -> Iterator[PolicyProblem]:
    """For the distributors that the policy names, in the GSP groups where it gives any code."""
    for distributor in dict.fromkeys(row.distributor for row in policy.rows):
        for schedule in sources.library.schedules(distributor, on):
            group = schedule.edition.gsp_group
            own = [
                row
                for row in policy.rows
                if row.distributor == distributor and sources.index(schedule).by_llfc(row.llfc)
                if Input.GSP_GROUP not in row.conditions or row.conditions[Input.GSP_GROUP].holds(group)
            ]
            facts = [name for name in policy.facts if name != Input.GSP_GROUP]
            for tariff, name, codes in choices(sources, schedule, on) if own else ():
                rows = [row for row in own if row.tariff == tariff]
                for words in islice(_uncovered(policy, rows, facts, ()), _GAPS_NAMED):
                    where = f"where {' and '.join(words)}" if words else f"chooses among its {len(codes)} LLFCs"
                    problem = f"In group {group}, no row {'applies ' * bool(words)}{where}."
                    yield PolicyProblem("gap", distributor, name, None, problem)


def _uncovered(
    policy: Policy, rows: Sequence[PolicyRow], facts: Sequence[str], so_far: tuple[str, ...]
) -> Iterator[tuple[str, ...]]:
    if not rows:
        yield so_far
    elif all(any(name in row.conditions for name in facts) for row in rows):
        name, *rest = (name for name in facts if any(name in row.conditions for row in rows))
        for left, values in policy.split(rows, name).items():
            shown = listed(dict.fromkeys(f"{each:g}" if isinstance(each, float) else show(each) for each in values))
            near = "around " * policy.vocabulary[name].ordered
            yield from _uncovered(policy, left, rest, (*so_far, f"{name} is {near}{shown}"))
