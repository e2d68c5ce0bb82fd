"""Idempotency keys: a caller may send a request again, and it is recorded once."""

import json
from collections.abc import Callable, Mapping
from datetime import date
from typing import Annotated, Any, TypeVar

from fastapi import Header, Response
from pydantic import BaseModel

from allocator.allocation.allocator import Allocator
from allocator.allocation.records.recording import Recording
from allocator.api.workspace import Workspace
from allocator.reference.library import Library
from audit import Once, RunRecord

REPLAYED = "Idempotent-Replayed"

T = TypeVar("T")
Key = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        min_length=1,
        max_length=255,
        description=f"Send the same request again under the same key for the same answer, marked `{REPLAYED}: true`.",
    ),
]


def once(key: str | None, asked: BaseModel) -> Once | None:
    if key is None:
        return None
    return Once(key, json.dumps([type(asked).__name__, asked.model_dump()], sort_keys=True, default=str))


def recorded_once(workspace: Workspace, once: Once | None, response: Response, job: Callable[["Keyed"], T]) -> T:
    """Run a job that records one run. A retry works the answer out again, from that run's rules and data."""
    earlier = workspace.trail.earlier(once) if once else None
    keyed = Keyed(workspace, once, earlier)
    answer = job(keyed)
    if once and not earlier and (first := workspace.trail.earlier(once)) and first.id != keyed.run_id:
        # A retry that was running at the same time committed first.
        return recorded_once(workspace, once, response, job)
    if earlier:
        response.headers[REPLAYED] = "true"
    return answer


class Keyed(Workspace):
    """A workspace for one request, which sees the same data throughout and records under the request's key."""

    def __init__(self, workspace: Workspace, once: Once | None = None, earlier: RunRecord | None = None) -> None:
        self.home, self.record, self.trail = workspace.home, workspace.record, workspace.trail
        self._earlier, self._once = earlier, once
        self.run_id: str | None = None
        self._pinned = workspace.recorded(earlier) if earlier else workspace.allocator()
        self.pack = self._pinned.pack

    def day(self, asked: date | None) -> date | None:
        """A retry after midnight is still for the day of the first try."""
        first = self._earlier.details.get("on") if self._earlier else None
        return asked or (date.fromisoformat(first) if first else None)

    def library(self) -> Library:
        return self._pinned.library

    def allocator(self) -> Allocator:
        return self._pinned

    def recording(
        self, allocator: Allocator, kind: str, details: Mapping[str, Any], once: Once | None = None
    ) -> Recording:
        recording = super().recording(allocator, kind, details, self._once)
        if recording.run:
            # Its commit will find the key and write nothing, so the ids that it hands out must be the first run's.
            self.run_id = recording.run.id = self._earlier.id if self._earlier else recording.run.id
        return recording
