"""Decides a recorded allocation again, and says how much each difference from the record matters."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from itertools import combinations
from typing import Any, Literal

from allocator.allocation.allocator import Allocator
from allocator.allocation.records.allocations import RAISED, columns_of, has_look_ups, looked_up_in, outcome_of, row_of
from allocator.allocation.records.corrections import Correction, shipped_corrections
from allocator.allocation.records.rerun import looked_up_names, rules_only
from allocator.allocation.result import CLASS_COLUMNS, Allocation, mode_facts
from allocator.core.errors import DuosError, InputError
from allocator.engine.steps import Facts
from allocator.engine.vocabulary import Undecided, Vocabulary

Record = Mapping[str, Any]
# By field, as recorded and as replayed.
Changes = dict[str, tuple[Any, Any]]
# The gravest first. Only a changed outcome fails.
Tier = Literal["outcome", "correction", "look_up", "wording"]

# How an answer is put, and how it was reached.
WORDING = ("message", "rules", RAISED)
_IN_ANY_ORDER = ("findings", "llfc_candidates", "checked")
_WORD = re.compile(r"(?:(?<!\w)-)?\w+(?:\.\w+)*")
_TYPES: dict[str, tuple[type, ...]] = {"flag": (bool,), "number": (int, float), "date": (date,)}


@dataclass(frozen=True)
class RecordComparison:
    """`tier` is None if nothing differs."""

    tier: Tier | None = None
    changes: Changes = field(default_factory=dict)
    corrections: tuple[Correction, ...] = ()
    # The looked-up facts that lead to the recorded outcome, as far as this release's own may not.
    pinned: Facts = field(default_factory=dict)


def check_fact(vocabulary: Vocabulary, name: str, value: object) -> None:
    """Facts were read under the recorded pack. Another pack, or a bundle, may not agree with them."""
    fact = vocabulary.get(name)
    if fact is None or value is None or isinstance(value, Undecided):
        return
    listed = fact.type != "choice" or fact.origin != "input" or value in fact.values
    if type(value) not in _TYPES.get(fact.type, (str,)) or not listed:
        raise InputError(f"The rule pack cannot take the recorded fact {name} = {str(value)[:60]!r}.")


def decide_again(allocator: Allocator, record: Record, pinned: Facts | None = None) -> Allocation:
    """From the row as it was read. `pinned` facts stand, whatever the look-ups now find."""
    row, on, mode = row_of(record), record["on"], record["mode"]
    given = row.facts | (pinned or {})
    for name, value in given.items():
        check_fact(allocator.vocabulary, name, value)
    return Allocation(row, on, mode, allocator.program.run(given | mode_facts(mode, on), pinned))


def compared_fields(record: Record) -> list[str]:
    """A column that was added after the record was made is not among them."""
    return [*columns_of(record), "rules", *([RAISED] if has_look_ups(record) else [])]


def ruled_fields(allocator: Allocator, record: Record) -> list[str]:
    """Those that follow from the recorded facts and pack alone. The rest, such as pounds, come from the schedules."""
    return [name for name in compared_fields(record) if name in WORDING or name in _ruled_columns(allocator)]


@lru_cache(maxsize=8)
def _ruled_columns(allocator: Allocator) -> set[str]:
    facts = {*allocator.vocabulary, *(name for step in rules_only(allocator).program.steps for name in step.writes)}
    return {column for column, fact in CLASS_COLUMNS.items() if fact in facts} | {"supplier"}


def changes_in(record: Record, again: Record, names: Iterable[str]) -> Changes:
    pairs = ((name, record.get(name), again.get(name)) for name in names)
    # Empty text and no text are one answer: a batch and a single row may give either.
    return {name: (old, new) for name, old, new in pairs if old != new and {old, new} != {"", None}}


def is_wording(name: str, old: object, new: object) -> bool:
    """Also true of any text of which only the punctuation has changed."""
    if name in WORDING or not (isinstance(old, str) and isinstance(new, str)):
        return name in WORDING
    before, after = _WORD.findall(old), _WORD.findall(new)
    return sorted(before) == sorted(after) if name in _IN_ANY_ORDER else before == after


def outcomes_in(changes: Changes) -> Changes:
    return {name: pair for name, pair in changes.items() if not is_wording(name, *pair)}


def tier_of(changes: Changes) -> Tier | None:
    return "outcome" if outcomes_in(changes) else "wording" if changes else None


def changed_outcome(allocator: Allocator, record: Record) -> Changes:
    """What another allocator, with its own look-ups, answers otherwise."""
    return outcomes_in(_against(record, decide_again(allocator, record)))


def compare(allocator: Allocator, record: Record) -> RecordComparison:
    """`allocator` has the recorded rules and data."""
    if not has_look_ups(record):
        afresh = decide_again(allocator, record)
        changes = _against(record, afresh)
        return _corrected(allocator, record, afresh, changes) or RecordComparison(tier_of(changes), changes)
    pinned = looked_up_in(record, looked_up_names(allocator))
    again = decide_again(rules_only(allocator), record, pinned)
    changes = changes_in(record, outcome_of(again), ruled_fields(allocator, record))
    if outcomes_in(changes):
        return RecordComparison("outcome", changes)
    # The record stands. Whether this release would have looked up the same is only for information.
    try:
        afresh = decide_again(allocator, record)
    except DuosError as fault:
        return RecordComparison("look_up", {"data": (None, str(fault))}, (), pinned)
    if otherwise := outcomes_in(_against(record, afresh)):
        corrected = _corrected(allocator, record, afresh, otherwise)
        corrections = corrected.corrections if corrected else ()
        return RecordComparison("correction" if corrected else "look_up", otherwise, corrections, pinned)
    return RecordComparison(tier_of(changes), changes, (), pinned)


def _against(record: Record, allocation: Allocation) -> Changes:
    return changes_in(record, outcome_of(allocation), compared_fields(record))


def _corrected(allocator: Allocator, record: Record, afresh: Allocation, changes: Changes) -> RecordComparison | None:
    """The fewest corrections that, when undone, give the recorded outcome."""
    if not (changed := outcomes_in(changes)):
        return None
    possible = [each for each in shipped_corrections() if each.applies(afresh.facts)]
    for chosen in (each for size in range(len(possible)) for each in combinations(possible, size + 1)):
        earlier = {name: value for each in chosen for name, value in each.earlier(allocator.vocabulary).items()}
        left = outcomes_in(_against(record, decide_again(allocator, record, earlier))) if earlier else changed
        if all(any(name in each.changes for each in chosen) for name in left):
            return RecordComparison("correction", changed, chosen, earlier)
    return None
