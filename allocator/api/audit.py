"""The audit trail: list, show, verify, replay, export, sign and back up.

With `bundle`, a job reads an exported file instead. The rules and Polars are imported only by the jobs that need
them, so that a look-up is quick.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from allocator.core.errors import InputError
from allocator.core.home import TRAIL, find_home
from allocator.core.version import __version__
from allocator.evidence import listing, verifying
from allocator.evidence.listing import DECISION_COLUMNS, RUN_COLUMNS, Filter, Plain, Search
from audit import Trail, read_head

if TYPE_CHECKING:
    from allocator.api.workspace import Workspace
    from allocator.evidence.bundle import Bundle
    from allocator.evidence.replay import Replayed, ShownDecision
    from allocator.evidence.sources import TrailEvidence
    from audit.signing import SigningKey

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


def verify_trail(
    head: str | None = None,
    *,
    signature: Path | None = None,
    signer: Path | str | None = None,
    progress: Progress | None = None,
    workspace: Where = None,
) -> Plain:
    """Check every record and stored file. `head` is a head hash that was kept elsewhere, of any age.

    A `signature` is a file that gives such a head. Its `signer` is a public key's file or, as text, a fingerprint.
    """
    head = None if head is None else read_head(head)
    return verifying.verify_trail(_existing_trail(workspace), head, signature, signer, progress)


def verify_bundle(bundle: Path, head: str | None = None, *, signer: Path | str | None = None) -> Plain:
    """Check a bundle's hashes and any signature. `head` is the head hash that its export gave."""
    return verifying.verify_bundle(bundle, head, signer)


def loss_warnings(workspace: Where = None) -> list[str]:
    """To go with any list from the trail, which cannot hold the runs that were lost."""
    return verifying.loss_warnings(_trail(workspace).losses())


def resume_trail(*, workspace: Where = None) -> str | None:
    """Record what the trail has lost, so that it takes runs again. Returns that in words, or None if it is whole."""
    loss = _existing_trail(workspace).resume({"version": __version__})
    return loss and verifying.loss_in_words(loss)


def back_up(target: Path | str, *, progress: Progress | None = None, workspace: Where = None) -> Plain:
    """Copy the whole data folder to a new folder, and verify the copy."""
    from allocator.evidence import backup

    return backup.back_up(_existing_trail(workspace), Path(target), progress)


def create_key(path: Path, passphrase: str | None = None) -> Plain:
    """A new signing key, with its public half beside it."""
    from audit.signing import SigningKey

    public = Path(f"{path}.pub")
    key = SigningKey.create(path, public, passphrase)
    return {"private_key": str(path), "public_key": str(public), "fingerprint": key.fingerprint}


def read_key(path: Path, passphrase: Callable[[], str | None] = lambda: None) -> SigningKey:
    """`passphrase` is called only if the key needs one."""
    from audit.signing import SigningKey

    return SigningKey.read(path, passphrase)


def sign_head(key: SigningKey, out: Path, *, progress: Progress | None = None, workspace: Where = None) -> Plain:
    """Verify the trail, and sign the head that this finds. An earlier signature is never replaced."""
    from allocator.files.writing.staging import Staged

    if out.exists():
        raise InputError(f"Cannot write {out}: it exists. Give each signature a new name.")
    with Staged(out) as staged:
        found = verify_trail(progress=progress, workspace=workspace)
        if not found["ok"]:
            raise InputError("Nothing was signed, because the trail does not verify. `duos audit verify` says why.")
        if not found["runs"]:
            raise InputError(f"Nothing is recorded in {found['folder']}, so there is no head to sign.")
        with staged.reporting():
            staged.file.write(key.sign(found["head"]))
        staged.publish()
    return {"file": str(out), "signed_by": key.fingerprint} | {
        name: found[name] for name in ("head", "runs", "warnings")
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
    mpan: str | Sequence[str],
    out: Path | str,
    search: Search | None = None,
    *,
    key: SigningKey | None = None,
    workspace: Where = None,
) -> Plain:
    """Write some MPANs' decisions, with the rules and data behind them, to a .zip, and record the export."""
    from allocator.evidence.exporting import export

    if not getattr(workspace, "record", True):
        raise InputError("An export must be recorded in the audit trail, and recording is switched off.")
    keys = dict.fromkeys(map(listing.key_of, [mpan] if isinstance(mpan, str | int) else mpan))
    return export(_trail(workspace), Filter(search or Search()), list(keys), Path(out), key)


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


def _existing_trail(where: Where) -> Trail:
    trail = _trail(where)
    if not trail.folder.parent.is_dir():
        raise InputError(f"There is no data folder {trail.folder.parent}. Check --home and DUOS_HOME.")
    return trail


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
