"""Decisions on MPANs that were rejected. They have no key in the trail, so they are found by what was typed."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache, partial
from itertools import islice

from allocator.api.audit import Search, each_listed
from allocator.api.workspace import Workspace
from allocator.evidence.listing import Plain

_TYPED = "typed.mpan"
_INVALID = "MPAN_INVALID"


def find_rejected(typed: str, search: Search, *, limit: int, workspace: Workspace) -> list[Plain]:
    """Newest first. Case, spaces and hyphens make no difference, and a part of the text will do."""
    rows = each_listed(replace(search, finding=_INVALID), workspace=workspace)
    return list(islice((row for row in with_typed(rows, workspace) if _bare(typed) in _bare(row["typed"])), limit))


def with_typed(rows: Iterable[Plain], workspace: Workspace) -> Iterator[Plain]:
    """Listed decisions, each with its MPAN as `typed` if that was rejected."""
    # A run's decisions are listed together, so one run at a time is enough to hold.
    of_run = lru_cache(maxsize=1)(partial(_rejected_in, workspace))
    for row in rows:
        id, rejected = row["decision_id"], _INVALID in (row["findings"] or "").split()
        yield row | {"typed": of_run(id.partition("-")[0]).get(id) or row["mpan"] if rejected else None}


def _rejected_in(workspace: Workspace, run: str) -> dict[str, str | None]:
    trail = workspace.trail
    if not trail.record(run).has_segments:
        return {id: record.get(_TYPED) for id, record in trail.decisions(run)}
    frames = (each.filter(each["key"].is_null()) for each in trail.frames(run, ["key", _TYPED]))
    return {id: typed for frame in frames for id, typed in frame.select("decision_id", _TYPED).iter_rows()}


def _bare(text: str | None) -> str:
    return re.sub(r"[\s-]", "", text or "").casefold()
