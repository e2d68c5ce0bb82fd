"""Gathers one MPAN's evidence into a bundle, and records the export in the chain."""

import json
import zipfile
from datetime import date
from pathlib import Path

from allocator.allocation.allocator import Allocator
from allocator.allocation.records.allocations import LISTED, is_allocation
from allocator.allocation.records.recording import REFERENCE, RULES
from allocator.core.errors import InputError
from allocator.core.version import __version__
from allocator.evidence.bundle import EXPORT
from allocator.evidence.bundle_file import CONTENTS, EVIDENCE, FORMAT, MAX_BYTES, SEAL, too_large, write_members
from allocator.evidence.listing import Filter, Plain, mpan_text
from allocator.evidence.redaction import redacted, redacted_run
from allocator.evidence.sources import RecordedDecision, TrailEvidence
from allocator.files.writing.staging import Staged
from allocator.reference.store.snapshot import Snapshot
from audit import NotFoundError, Trail, digest_of


def export(trail: Trail, wanted: Filter, out: Path) -> Plain:
    if out.suffix.lower() != ".zip":
        raise InputError(f"Cannot write {out}: a bundle's name must end in .zip.")
    with Staged(out) as staged:
        Path(staged.file.name).chmod(0o600)
        gathered = _Gathered(trail, wanted)
        members = gathered.members()
        if too_large(members):
            raise InputError(f"The bundle would be over {MAX_BYTES >> 20} MB. Export fewer runs or days at a time.")
        details = {"mpan": gathered.mpan, "bundle_hash": digest_of(members[EVIDENCE])}
        with staged.reporting(), zipfile.ZipFile(staged.file, "w") as archive:
            # The bulk goes first, so that a full disk is met before the export is recorded.
            write_members(archive, members)
            staged.file.flush()
            with trail.run(EXPORT, {"version": __version__, **details}, listed=LISTED) as run:
                exported = " ".join(each["id"] for each in gathered.decisions)
                run.add_records([{"key": wanted.key, "bundle_hash": details["bundle_hash"], "exported": exported}])
                seal = run.commit()
            write_members(archive, {SEAL: seal.text.encode()})
        staged.publish()
    return {
        "file": str(out),
        **details,
        "decisions": len(gathered.decisions),
        "runs": len(gathered.runs),
        "export_run": seal.id,
        "head": seal.hash,
        "withheld": sorted({name for each in gathered.decisions for name in each["withheld"]}),
        "warnings": gathered.warnings(),
    }


class _Gathered:
    def __init__(self, trail: Trail, wanted: Filter) -> None:
        self.mpan, self._evidence = mpan_text(wanted.key), TrailEvidence(trail)
        self.runs: list[Plain] = []
        self.decisions: list[Plain] = []
        self._contents: dict[str, bytes] = {}
        self._disclosed: dict[str, list[str]] = {}
        by_run: dict[str, list[RecordedDecision]] = {}
        for found in reversed(
            trail.find(wanted.key, run=wanted.run, match=wanted.takes, match_run=wanted.takes_record)
        ):
            if found.run.kind != EXPORT:
                by_run.setdefault(found.run.id, []).append(self._evidence.entry(found.id))
        if not by_run:
            raise NotFoundError(f"The audit trail in {trail.folder} holds no such decision for {self.mpan}.")
        for entries in by_run.values():
            self._add_run(entries)

    def _add_run(self, entries: list[RecordedDecision]) -> None:
        run = redacted_run(entries[0].run)
        allocator = self._evidence.allocator(run) if run[RULES] else None
        if allocator:
            snapshot = _own_reference(allocator, entries)
            run[REFERENCE] = snapshot.digest
            self._contents |= {run[RULES]: allocator.pack.files.packed, snapshot.digest: snapshot.manifest}
            self._contents |= {
                digest: read() for digest, read in snapshot.blobs.items() if digest not in self._contents
            }
        self.runs.append(run)
        for entry in entries:
            record, withheld, disclosed = redacted(entry.record, allocator)
            fields = {name: {"date": str(held)} if isinstance(held, date) else held for name, held in record.items()}
            self.decisions.append({"id": entry.id, "record": fields, "withheld": withheld})
            if disclosed:
                self._disclosed[entry.id] = disclosed

    def members(self) -> dict[str, bytes]:
        digests = sorted(self._contents)
        evidence = {"format": FORMAT, "mpan": self.mpan, "runs": self.runs, "decisions": self.decisions}
        document = json.dumps(evidence | {"contents": digests}, indent=1).encode()
        return {EVIDENCE: document} | {CONTENTS + digest: self._contents[digest] for digest in digests}

    def warnings(self) -> list[str]:
        if not self._disclosed:
            return []
        names = sorted({name for names in self._disclosed.values() for name in names})
        first, others = next(iter(self._disclosed)), len(self._disclosed) - 1
        return [
            f"The bundle keeps {', '.join(names)}, which speak of other MPANs that the portfolio links to this one,"
            f" because {first}{f' and {others:,} more' if others else ''} cannot be replayed without them."
            " Before you send it, check that those MPANs are the same customer's."
        ]


def _own_reference(allocator: Allocator, entries: list[RecordedDecision]) -> Snapshot:
    """The published data of this MPAN's network and its host, and not of those that the rest of its run was on."""
    library = allocator.library
    allocations = [entry.record for entry in entries if is_allocation(entry.record)]
    ids = {record["distributor"] for record in allocations if "distributor" in record}
    ids |= {library.distributors.host(record["gsp_group"]) for record in allocations if "gsp_group" in record}
    if not ids:
        ids = {edition.distributor for edition in library.editions()}
    return library.snapshot(ids - {None}, date.min, date.max)
