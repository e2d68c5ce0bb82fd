"""Deciding again from what was recorded, and holding the answer against the record."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from datetime import date
from typing import Any, Literal

from allocator.allocation.allocator import Allocator
from allocator.allocation.records import is_allocation, mpan_of, record_of, row_of
from allocator.allocation.result import RESULT_COLUMNS, Allocation
from allocator.disputes.records import is_judgement, replay_judgement
from allocator.engine.vocabulary import Vocabulary
from allocator.errors import InputError
from allocator.evidence.listing import Plain
from allocator.evidence.sources import Entry, Evidence

Against = Literal["recorded", "today"]
Changes = dict[str, tuple[Any, Any]]

DIFFERENCE_COLUMNS = ("decision_id", "mpan", "on", "against", "field", "recorded", "replayed")
COMPARED = (*(name for name in RESULT_COLUMNS if name not in ("mpan", "decision_id")), "rules")
# Today's pack may reword a message or rename a rule, and still give the same answer.
WORDING = ("message", "rules")
_PRICED_KINDS = ("charges", "dispute")
_TYPES: dict[str, tuple[type, ...]] = {"flag": (bool,), "number": (int, float), "date": (date,)}


@dataclass
class Replayed:
    """The counts cover every decision; `differences` covers the first `limit` that differ in each comparison."""

    limit: int | None = None
    decisions: int = 0
    different: int = 0
    # Records that hold no decision of the rules, such as that of an export.
    not_replayed: int = 0
    # None unless today's rules were asked for.
    changed_today: int | None = None
    # Whether any decision came from a run that also worked out amounts, which a replay does not.
    amounts_left_out: bool = False
    differences: list[Plain] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return not self.different

    @property
    def same(self) -> int:
        return self.decisions - self.different - self.not_replayed

    @property
    def cut_short(self) -> bool:
        return self.limit is not None and max(self.different, self.changed_today or 0) > self.limit

    def to_dict(self) -> Plain:
        return {"ok": self.ok, "same": self.same} | asdict(self)

    def add(self, against: Against, count: int, found: Iterable[tuple[str, Mapping[str, Any], Changes]]) -> None:
        """`count` decisions differ. `found` gives each one's id, record and changes, and is read only as needed."""
        before = self.different if against == "recorded" else self.changed_today or 0
        room = count if self.limit is None else max(self.limit - before, 0)
        for _, (id, record, changes) in zip(range(room), found, strict=False):
            which = id, mpan_of(record), record.get("on"), against
            self.differences += [
                dict(zip(DIFFERENCE_COLUMNS, (*which, name, *values), strict=True)) for name, values in changes.items()
            ]
        if against == "recorded":
            self.different += count
        else:
            self.changed_today = before + count


def is_decision(record: Mapping[str, Any]) -> bool:
    return is_allocation(record) or is_judgement(record)


def compared(against: Against) -> list[str]:
    return [name for name in COMPARED if against == "recorded" or name not in WORDING]


def check_fact(vocabulary: Vocabulary, name: str, value: object) -> None:
    """Facts were read under the recorded pack. Another pack, or a bundle, may not agree with them."""
    fact = vocabulary.get(name)
    if fact is None or value is None:
        return
    if type(value) not in _TYPES.get(fact.type, (str,)) or (fact.type == "choice" and value not in fact.values):
        raise InputError(f"The rule pack cannot take the recorded fact {name} = {str(value)[:60]!r}.")


def decide_again(allocator: Allocator, record: Mapping[str, Any]) -> Allocation:
    row = row_of(record)
    for name, value in row.facts.items():
        check_fact(allocator.vocabulary, name, value)
    return allocator.decide(row, record["on"], record["mode"])


def changes_in(record: Mapping[str, Any], again: Mapping[str, Any], names: Iterable[str]) -> Changes:
    pairs = ((name, record.get(name), again.get(name)) for name in names)
    # Empty text and no text are one answer: a batch and a single row may give either.
    return {name: (old, new) for name, old, new in pairs if old != new and {old, new} != {"", None}}


def replayed_changes(allocator: Allocator, record: Mapping[str, Any], against: Against = "recorded") -> Changes:
    if is_judgement(record):
        changes = replay_judgement(allocator, record)
        return {name: pair for name, pair in changes.items() if against == "recorded" or name not in WORDING}
    return changes_in(record, record_of(decide_again(allocator, record)), compared(against))


def replay_entries(evidence: Evidence, entries: Iterable[Entry], today: Allocator | None, tally: Replayed) -> None:
    for entry in entries:
        tally.decisions += 1
        tally.amounts_left_out |= entry.run["kind"] in _PRICED_KINDS
        if not is_decision(entry.record):
            tally.not_replayed += 1
            continue
        for against, allocator in comparisons(evidence.allocator(entry.run), today):
            if changes := replayed_changes(allocator, entry.record, against):
                tally.add(against, 1, [(entry.id, entry.record, changes)])


def comparisons(recorded: Allocator, today: Allocator | None) -> list[tuple[Against, Allocator]]:
    return [("recorded", recorded), ("today", today)] if today else [("recorded", recorded)]
