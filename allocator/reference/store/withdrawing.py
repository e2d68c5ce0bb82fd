"""Taking an import out of use, and putting one back. Nothing is deleted, so each can be undone."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from typing import Literal, TypeVar

from allocator.reference.store.index import Entry, MddEntry, ScheduleEntry, StoreIndex
from allocator.reference.store.revisions import Addition, judge_schedule, judge_table

State = Literal["in use", "superseded", "withdrawn"]
Revised = TypeVar("Revised", ScheduleEntry, MddEntry)
Kind = TypeVar("Kind", bound=Entry)


@dataclass(frozen=True)
class Import:
    id: str
    state: State
    entries: list[Entry]


def imports_in(index: StoreIndex) -> dict[str, Import]:
    """A withdrawn file that has been imported again is no longer withdrawn."""
    used = (index.schedules_in_use(), index.tables_in_use(), index.transmission_in_use())
    in_use = {entry.import_id for each in used for entry in each.values()}
    found: dict[str, Import] = {}
    for entry in index.entries():
        id = entry.import_id
        found.setdefault(id, Import(id, "in use" if id in in_use else "superseded", [])).entries.append(entry)
    held = set(found)
    for entry in index.withdrawn.entries() if index.withdrawn else ():
        if (id := entry.import_id) not in held:
            found.setdefault(id, Import(id, "withdrawn", [])).entries.append(entry)
    return found


def withdraw(index: StoreIndex, ids: Collection[str]) -> None:
    out = index.withdrawn = index.withdrawn or StoreIndex()
    keys = {entry.edition.key for entry in _move(index.schedules, out.schedules, ids)}
    tables = {entry.table for entry in _move(index.mdd, out.mdd, ids)}
    _move(index.transmission, out.transmission, ids)
    for key in keys:
        _judge_again(index.schedules, [each.edition.key == key for each in index.schedules], judge_schedule)
    for table in tables:
        _judge_again(index.mdd, [each.table == table for each in index.mdd], judge_table)


def restore(index: StoreIndex, held: Import) -> None:
    """It goes last, and so outranks whatever is in use."""
    if isinstance(last := held.entries[-1], ScheduleEntry):
        index.schedules.append(replace(last, adopted=True))
    elif isinstance(last, MddEntry):
        index.mdd.append(replace(last, adopted=True))
    else:
        years = {each.year.first: each for each in held.entries if not isinstance(each, ScheduleEntry | MddEntry)}
        index.transmission += years.values()


def _move(source: list[Kind], target: list[Kind], ids: Collection[str]) -> list[Kind]:
    moved = [entry for entry in source if entry.import_id in ids]
    source[:] = [entry for entry in source if entry.import_id not in ids]
    target += moved
    return moved


def _judge_again(
    entries: list[Revised], rivals: list[bool], judge: Callable[[Revised, list[Revised], bool], tuple[Addition, bool]]
) -> None:
    """A file that was kept out only by the withdrawn one now has its turn."""
    places = [at for at, rival in enumerate(rivals) if rival]
    last_adopted = max((at for at in places if entries[at].adopted), default=-1)
    for at in (at for at in places if at > last_adopted):
        outcome, _ = judge(entries[at], [entries[before] for before in places if before < at], False)
        entries[at] = replace(entries[at], adopted=outcome.state in ("added", "supersedes"))
