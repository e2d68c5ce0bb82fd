"""Splits an MPAN's dated rows into the periods over which one allocation holds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import groupby
from typing import TYPE_CHECKING, Any

from allocator.allocation.allocator import TRACE, Allocator
from allocator.allocation.change_dates import change_dates
from allocator.allocation.result import Allocation, Mode
from allocator.engine.model import Decision
from allocator.engine.steps import ruling_name
from allocator.engine.vocabulary import show
from allocator.errors import InputError
from allocator.inputs.rows import Row

if TYPE_CHECKING:
    from allocator.inputs.batch import Batch

_DAY = timedelta(days=1)
# A change in any of these starts a period. Messages quote the day, and so change daily.
_HELD = ("_statement", "_schedule", "_correct", "_charged", "_registered_row", "_ldno", "_codes", "correct_llfc", TRACE)
_NOT_CAUSES = ("effective_from", "previous_measurement_class", "row.state", "row.problem")


@dataclass(frozen=True)
class Period:
    first: date
    last: date
    allocation: Allocation
    # Why it differs from the period before; empty for the first.
    causes: tuple[str, ...]


def histories(batch: "Batch") -> Iterator[list[Row]]:
    """Each MPAN's rows, from `Portfolio.history`. A row with no valid MPAN is a history of its own."""
    rows = (batch.record(index) for index in range(batch.height))
    for _, own in groupby(rows, key=lambda row: -row.number if row.key is None else row.key):
        yield list(own)


def periods(allocator: Allocator, rows: Sequence[Row], first: date, last: date, mode: Mode = "check") -> list[Period]:
    """Days before the first row are left out. A row whose date cannot be read leaves every day undecided."""
    if last < first:
        raise InputError(f"The period ends on {last}, before it starts on {first}.")
    undated = [row for row in rows if "effective_from" in row.typed and _unreadable_date(row)]
    # Of two rows for one day, the faulty one speaks for it.
    starts = {_start(row): row for row in sorted(undated[:1] or rows, key=lambda row: row.facts["row.state"] != "ok")}
    days = sorted(starts)
    found: list[Period] = []
    for start, following in zip(days, [*days[1:], date.max], strict=True):
        since, until = max(start, first), min(following - _DAY, last)
        if since <= until:
            _extend(found, allocator, starts[start], since, until, mode)
    return found


def _start(row: Row) -> date:
    start = row.facts.get("effective_from")
    return start if isinstance(start, date) else date.min


def _unreadable_date(row: Row) -> bool:
    unread = "effective_from" not in row.facts and row.facts["row.state"] != "ok"
    return unread and "effective_from" in str(row.facts.get("row.problem"))


def _extend(found: list[Period], allocator: Allocator, row: Row, since: date, until: date, mode: Mode) -> None:
    opening = allocator.decide(row, since, mode)
    later = (allocator.decide(row, day, mode) for day in change_dates(allocator, opening, until))
    for allocation in (opening, *later):
        before = found[-1].allocation if found else None
        if before and before.row is row and _held(before) == _held(allocation):
            continue
        if found:
            found[-1] = replace(found[-1], last=allocation.on - _DAY)
        found.append(Period(allocation.on, until, allocation, _causes(allocator, before, allocation) if before else ()))


def _held(allocation: Allocation) -> list[Any]:
    return [allocation.facts.get(name) for name in _HELD]


def _causes(allocator: Allocator, before: Allocation, after: Allocation) -> tuple[str, ...]:
    old, new = before.row.facts, after.row.facts
    causes = [
        f"{name} changed from {show(old.get(name))} to {show(new.get(name))}"
        for name, fact in allocator.vocabulary.items()
        if fact.origin == "input" and name not in _NOT_CAUSES and old.get(name) != new.get(name)
    ]
    # What the passing of the day alone changed: the new row, decided for the day before.
    eve = allocator.decide(after.row, after.on - _DAY, after.mode)
    if (after.on.month, after.on.day) == (4, 1):
        causes.append("a new charging year")
    elif any(eve.facts.get(name) != after.facts.get(name) for name in ("_statement", "_schedule", "_sites")):
        causes.append("new published charges")
    for decision in allocator.program.job.decisions.values():
        moved = any(eve.facts[name] != after.facts[name] != before.facts[name] for name in decision.decides)
        if moved and _counts_time(allocator, decision):
            rules = after.facts[ruling_name(decision.name)].rules
            causes += [f"{rule.says[0].lower()}{rule.says[1:].removesuffix('.')}" for rule in rules[:1]]
    was_invalid, is_invalid = (each.known("combination") == "invalid" for each in (before, after))
    if was_invalid != is_invalid:
        causes.append("the combination became invalid" if is_invalid else "the combination is no longer invalid")
    return tuple(causes) or ("the findings changed" if before.row is after.row else "a new row with the same facts",)


def _counts_time(allocator: Allocator, decision: Decision) -> bool:
    facts = (allocator.vocabulary[name] for name in decision.tests)
    return not decision.collects and any(fact.count or fact.type == "date" for fact in facts)
