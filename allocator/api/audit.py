"""The audit trail: list, show, verify, replay and export. With `bundle`, a job reads an exported file instead.

The rules and Polars are imported only by the jobs that need them, so that a look-up is quick.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from allocator.core.errors import InputError
from allocator.core.home import TRAIL, find_home
from allocator.evidence import listing
from allocator.evidence.listing import DECISION_COLUMNS, RUN_COLUMNS, Filter, Plain, Search
from audit import Trail, read_head

if TYPE_CHECKING:
    from allocator.api.workspace import Workspace
    from allocator.evidence.bundle import Bundle
    from allocator.evidence.replay import Replayed, ShownDecision
    from allocator.evidence.sources import TrailEvidence

    # The trail alone needs no rule pack, so its data folder will do.
    Where = Workspace | Path | None

__all__ = ["DECISION_COLUMNS", "RUN_COLUMNS", "Replayed", "Search", "ShownDecision"]

Progress = Callable[[int, int], None]


def list_decisions(search: Search | None = None, *, limit: int | None = None, workspace: Where = None) -> list[Plain]:
    """Newest first."""
    return list(islice(each_listed(search or Search(), workspace=workspace), limit))


def list_runs(search: Search | None = None, *, limit: int | None = None, workspace: Where = None) -> list[Plain]:
    """Newest first."""
    return list(islice(each_listed(search or Search(), runs=True, workspace=workspace), limit))


def each_listed(
    search: Search, *, runs: bool = False, bundle: Path | None = None, workspace: Where = None
) -> Iterator[Plain]:
    """The same rows one at a time, for lists too long to hold."""
    wanted = Filter(search)
    if bundle is None:
        return (listing.runs_in if runs else listing.decisions_in)(_trail(workspace), wanted)
    from allocator.evidence.bundle import Bundle

    opened = Bundle(bundle)
    return opened.run_rows(wanted) if runs else opened.decision_rows(wanted)


def show_decision(decision_id: str, *, bundle: Path | None = None, workspace: Where = None) -> ShownDecision:
    """The record, its run, and its explanation under the rules and data that were recorded with it."""
    from allocator.evidence.replay import show

    with _evidence(bundle, workspace) as evidence:
        return show(evidence, decision_id.strip().lower())


def facts_in_words(judgement: Mapping[str, Any]) -> list[tuple[str, str]]:
    from allocator.engine.vocabulary import show

    return [(name, show(value)) for name, value in (judgement["facts"] | judgement["details"]).items()]


def core_of(mpan: str) -> str:
    """An MPAN in any of its forms, or an MSID, as the trail lists it."""
    return str(listing.mpan_text(listing.key_of(mpan)))


def verify_trail(head: str | None = None, *, progress: Progress | None = None, workspace: Where = None) -> Plain:
    """Check every record and stored file. `head` is a head hash that was kept elsewhere, of any age."""
    trail = _trail(workspace)
    found = trail.verify(head, progress)
    return {
        "ok": found.ok,
        "folder": str(trail.folder),
        "head": found.head.hash,
        **{name: getattr(found, name) for name in ("runs", "decisions", "attachments", "kept_head_at")},
        "problems": [{"run": problem.run_id, "message": problem.message} for problem in found.problems],
    }


def verify_bundle(bundle: Path, head: str | None = None) -> Plain:
    """Check a bundle's hashes. `head` is the head hash that its export gave."""
    from allocator.evidence.bundle import Bundle, BundleError

    head = None if head is None else read_head(head)
    try:
        opened = Bundle(bundle)
    except BundleError as fault:
        return {"ok": False, "head": None, "problems": [{"run": None, "message": str(fault)}]}
    seal, tied = opened.seal, head == opened.seal.hash
    other = f"The bundle's export has another head than {head}: it was rewritten, or is another export."
    return {
        "ok": head is None or tied,
        "head": seal.hash,
        "bundle_hash": opened.hash,
        "mpan": opened.mpan,
        "mpans": len(opened.mpans),
        "export_run": seal.id,
        "runs": len(opened.runs),
        "decisions": len(list(opened.entries())),
        "kept_head_at": seal.seq if tied else None,
        "problems": [] if head is None or tied else [{"run": seal.id, "message": other}],
    }


def replay(
    id: str | None,
    *,
    today: bool = False,
    limit: int | None = 1000,
    bundle: Path | None = None,
    progress: Progress | None = None,
    workspace: Workspace | None = None,
) -> Replayed:
    """Decide again a decision, a run or, with no id, a whole bundle. Nothing is recorded.

    With `today`, also compare with the workspace's own rules and imports. `limit` bounds the decisions whose
    differences are listed; all are counted.
    """
    from allocator.api.workspace import Workspace
    from allocator.evidence.replay import Replayed, replay_entries
    from allocator.evidence.sources import TrailEvidence

    id = None if id is None else id.strip().lower()
    current = (workspace or Workspace()).allocator() if today else None
    tally = Replayed(limit, changed_today=0 if today else None)
    with _evidence(bundle, workspace) as evidence:
        if id is not None and "-" in id:
            replay_entries(evidence, [evidence.entry(id)], current, tally)
        elif not isinstance(evidence, TrailEvidence):
            replay_entries(evidence, evidence.entries(id), current, tally)
        elif id is None:
            raise InputError("Name a decision or a run to replay. `duos audit list` gives their ids.")
        elif (record := evidence.trail.record(id)).has_segments:
            from allocator.evidence.columnar import replay_run

            replay_run(evidence, record, current, tally, progress)
        else:
            replay_entries(evidence, evidence.entries(id), current, tally)
    if tally.not_replayed and tally.not_replayed == tally.decisions:
        raise InputError(f"{id or bundle} holds no decision of the rules, so there is nothing to replay.")
    return tally


def difference_columns() -> Sequence[str]:
    from allocator.evidence.replay import DIFFERENCE_COLUMNS

    return DIFFERENCE_COLUMNS


def export_evidence(
    mpan: str | Sequence[str], out: Path | str, search: Search | None = None, *, workspace: Where = None
) -> Plain:
    """Write some MPANs' decisions, with the rules and data behind them, to a .zip, and record the export."""
    from allocator.evidence.exporting import export

    if not getattr(workspace, "record", True):
        raise InputError("An export must be recorded in the audit trail, and recording is switched off.")
    keys = dict.fromkeys(map(listing.key_of, [mpan] if isinstance(mpan, str | int) else mpan))
    return export(_trail(workspace), Filter(search or Search()), list(keys), Path(out))


def mpans_in(file: Path) -> tuple[list[str], list[str]]:
    """Those of a portfolio, a list of actions or any other table with a column of them, and any warnings."""
    from allocator.files.options import ReadOptions
    from allocator.files.tables.grids import ROW
    from allocator.files.tables.kinds import InputColumn, TableKind

    column = InputColumn(("mpan core", "core", "supply number"), required=True)
    kind, table = TableKind("A list of MPANs", {"mpan": column}, identifiers=("mpan",)), None
    if file.suffix.lower() == ".xlsx":
        # A report's workbook has several sheets of MPANs.
        with suppress(InputError):
            table = kind.open(file, ReadOptions(sheet="Actions"))
    table, mpans, unread = table or kind.open(file), [], []
    for row, typed in (each for batch in table.batches() for each in batch.select(ROW, "mpan").iter_rows()):
        try:
            mpans.append(core_of(typed or ""))
        except InputError:
            unread.append(row)
    if not mpans:
        raise InputError(f"{table.name} holds no valid MPAN.")
    return mpans, [
        f"{table.name}: left out {len(unread):,} without a valid MPAN, from row {row}." for row in unread[:1]
    ]


def _trail(where: Where) -> Trail:
    return Trail(find_home(where) / TRAIL) if where is None or isinstance(where, Path) else where.trail


@contextmanager
def _evidence(bundle: Path | None, where: Where) -> Iterator[Bundle | TrailEvidence]:
    from allocator.evidence.bundle import Bundle
    from allocator.evidence.sources import TrailEvidence

    if bundle is None:
        yield TrailEvidence(_trail(where), None if where is None or isinstance(where, Path) else where.recorded)
        return
    opened = Bundle(bundle)
    with opened.guarded():
        yield opened
