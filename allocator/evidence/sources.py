"""Recorded decisions, wherever they are kept: in the trail, or in a bundle exported from one."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol

from allocator.allocation.allocator import Allocator
from allocator.allocation.records.recording import REFERENCE, RULES, recorded_allocators
from allocator.evidence.listing import Plain, run_row
from audit import Decision, RunRecord, Trail


class RecordedDecision(NamedTuple):
    id: str
    # The columns of a list of runs, with `details` and the hashes of `rules` and `reference`.
    run: Plain
    record: Decision


class Evidence(Protocol):
    def entry(self, decision_id: str) -> RecordedDecision: ...

    def allocator(self, run: Plain) -> Allocator:
        """Decides as that run did."""


class TrailEvidence:
    def __init__(self, trail: Trail, recorded: Callable[[RunRecord], Allocator] | None = None) -> None:
        self.trail = trail
        self._recorded = recorded or recorded_allocators(trail)
        self._allocators: dict[tuple[str, str], Allocator] = {}

    def run(self, record: RunRecord) -> Plain:
        attached = self.trail.attachments(record)
        return run_row(record) | {"details": record.details} | {name: attached.get(name) for name in (RULES, REFERENCE)}

    def entry(self, decision_id: str) -> RecordedDecision:
        record, decision = self.trail.decision(decision_id)
        return RecordedDecision(decision_id, self.run(record), decision)

    def entries(self, run_id: str) -> Iterator[RecordedDecision]:
        run = self.run(self.trail.record(run_id))
        return (RecordedDecision(id, run, decision) for id, decision in self.trail.decisions(run_id))

    def allocator(self, run: Plain) -> Allocator:
        used = run[RULES], run[REFERENCE]
        if used not in self._allocators:
            self._allocators[used] = self._recorded(self.trail.record(run["run"]))
        return self._allocators[used]
