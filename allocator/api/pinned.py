"""Workspaces whose rules and data do not change: for one request and its retries, or for another process."""

import json
from collections.abc import Callable, Mapping
from datetime import date
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel

from allocator.allocation.allocator import Allocator
from allocator.allocation.records.recording import Recording
from allocator.api.workspace import Workspace
from allocator.engine.files import PackFiles
from allocator.engine.pack import Pack
from allocator.files.options import ReadOptions
from allocator.reference.library import Library
from audit import Once, RunRecord

T = TypeVar("T")


class FixedWorkspace(Workspace):
    """It sees the rules and data of a recorded run, or else those of the moment when it was made."""

    def __init__(self, workspace: Workspace, run: RunRecord | None) -> None:
        self.home, self.record, self.trail = workspace.home, workspace.record, workspace.trail
        self._pinned = workspace.recorded(run) if run else workspace.allocator()
        self.pack = self._pinned.pack

    def library(self) -> Library:
        return self._pinned.library

    def allocator(self, options: ReadOptions | None = None) -> Allocator:
        return self._pinned


class PinnedWorkspace(FixedWorkspace):
    """A workspace for one request, which records under the request's key."""

    def __init__(self, workspace: Workspace, once: Once | None = None, earlier: RunRecord | None = None) -> None:
        super().__init__(workspace, earlier)
        self._earlier, self._once = earlier, once
        self.run_id: str | None = None

    def day(self, asked: date | None) -> date | None:
        """A retry after midnight is still for the day of the first try."""
        first = self._earlier.details.get("on") if self._earlier else None
        return asked or (date.fromisoformat(first) if first else None)

    def recording(
        self, allocator: Allocator, kind: str, details: Mapping[str, Any], once: Once | None = None
    ) -> Recording:
        recording = super().recording(allocator, kind, details, self._once)
        if recording.run:
            # Its commit will find the key and write nothing, so the ids that it hands out must be the first run's.
            self.run_id = recording.run.id = self._earlier.id if self._earlier else recording.run.id
        return recording


def once_for(key: str | None, request: BaseModel) -> Once | None:
    if key is None:
        return None
    return Once(key, json.dumps([type(request).__name__, request.model_dump()], sort_keys=True, default=str))


def run_once(workspace: Workspace, once: Once | None, job: Callable[[PinnedWorkspace], T]) -> tuple[T, bool]:
    """The answer of a job that records one run, and whether it is a retry's, worked out from that run's data."""
    earlier = workspace.trail.earlier(once) if once else None
    pinned = PinnedWorkspace(workspace, once, earlier)
    answer = job(pinned)
    if once and not earlier and (first := workspace.trail.earlier(once)) and first.id != pinned.run_id:
        # A retry that was running at the same time committed first.
        return run_once(workspace, once, job)
    return answer, earlier is not None


def workspace_with_pack(home: Path, packed: bytes) -> Workspace:
    workspace = Workspace(home)
    workspace.pack = Pack.of(PackFiles.from_bytes(packed))
    return workspace
