"""Gathers some MPANs' evidence into a bundle, less what it says of other supplies, and records the export."""

import json
import re
import zipfile
from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from allocator.allocation.allocator import Allocator
from allocator.allocation.records.allocations import LISTED, READ, TYPED, has_look_ups, is_allocation, looked_up_fields
from allocator.allocation.records.comparing import WORDING, decide_again
from allocator.allocation.records.recording import REFERENCE, RULES
from allocator.allocation.records.rerun import looked_up_names
from allocator.core.cells import quoted
from allocator.core.errors import InputError
from allocator.core.facts.allocation import Input, LookedUp
from allocator.core.version import __version__
from allocator.core.words import counted, listed
from allocator.disputes.register.store import CASE_RUN
from allocator.evidence.bundle import (
    CONTENTS,
    EVIDENCE,
    EXPORT,
    FORMAT,
    MAX_BYTES,
    PAGE,
    SEAL,
    SIGNATURE,
    too_large,
    write_members,
)
from allocator.evidence.listing import Filter, Plain, mpan_text
from allocator.evidence.page import page
from allocator.evidence.replay import against_record, is_decision
from allocator.evidence.sources import RecordedDecision, TrailEvidence
from allocator.evidence.verifying import loss_warnings
from allocator.files.writing.staging import Staged
from allocator.reference.store.snapshot import Snapshot
from audit import Decision, NotFoundError, Trail, digest_of

if TYPE_CHECKING:
    from audit.signing import SigningKey

WITHHELD = "(withheld)"
# Only what is known to be harmless: a file's name, or a detail added later, may name another customer.
_DETAILS = (
    "version",
    "engine",
    "on",
    "mode",
    "from",
    "to",
    "as_registered",
    "host_rates",
    "estimate_rates",
    "ldno",
    "later_years",
    "supposed",
    "sha256",
)
_RUN = ("run", "number", "kind", "recorded_at", "who", "sha256", "version", "hash", "rules", "reference")
# A core, alone or at the end of a full MPAN, or spaced as on a bill. A fraction or a hash is none.
_MPAN = re.compile(
    r"(?<![0-9]\.)\b(?:S?[0-9]{5,6}[0-9A-Z]{3})?([1-9][0-9]{12}|[1-9][0-9]([ -])[0-9]{4}\2[0-9]{4}\2[0-9]{3})\b"
)
_PRIMARY = (TYPED + Input.PRIMARY_MPAN, READ + Input.PRIMARY_MPAN)
_SITE = READ + "site."


def export(trail: Trail, wanted: Filter, keys: Sequence[int], out: Path, signing: "SigningKey | None" = None) -> Plain:
    """An MPAN with no such decision is left out and named, unless that is so of all."""
    if out.suffix.lower() != ".zip":
        raise InputError(f"Cannot write {out}: a bundle's name must end in .zip.")
    with Staged(out) as staged:
        Path(staged.file.name).chmod(0o600)
        source = TrailEvidence(trail)
        evidence, contents, disclosures, exported = _gathered(source, _entries_by_run(source, wanted, keys))
        readable = page(exported, source).encode()
        members = {PAGE: readable, EVIDENCE: json.dumps(evidence | {"page": digest_of(readable)}, indent=1).encode()}
        ids: dict[int, list[str]] = {}
        for each in exported:
            ids.setdefault(each.record["key"], []).append(each.id)
        members |= {CONTENTS + digest: contents[digest] for digest in evidence["contents"]}
        if too_large(members):
            raise InputError(
                f"The bundle would be over {MAX_BYTES >> 20} MB. Export fewer MPANs, runs or days at a time."
            )
        details = {"mpan": evidence["mpan"], "bundle_hash": digest_of(members[EVIDENCE])}
        with staged.reporting(), zipfile.ZipFile(staged.file, "w") as archive:
            # The bulk goes first, so that a full disk is met before the export is recorded.
            write_members(archive, members)
            staged.file.flush()
            with trail.run(EXPORT, {"version": __version__, **details}, listed=LISTED) as run:
                stamp = {"bundle_hash": details["bundle_hash"]}
                run.add_records([{"key": key, **stamp, "exported": " ".join(own)} for key, own in ids.items()])
                seal = run.commit()
            write_members(archive, {SEAL: seal.text.encode()})
            write_members(archive, {SIGNATURE: signing.sign(seal.hash)} if signing else {})
        staged.publish()
    absent = [str(mpan_text(key)) for key in keys if key not in ids]
    named = listed([*absent[:10], *["others"] * (len(absent) > 10)], "and")
    lacking = f"Left out {counted(len(absent), 'MPAN')} for which the trail holds no such decision: {named}."
    lost = loss_warnings(trail.losses())
    return {
        "file": str(out),
        **details,
        "decisions": len(evidence["decisions"]),
        "runs": len(evidence["runs"]),
        "export_run": seal.id,
        "head": seal.hash,
        "withheld": sorted({name for each in evidence["decisions"] for name in each["withheld"]}),
        "warnings": ([_warning(disclosures)] if disclosures else []) + [lacking] * bool(absent) + lost,
        "mpans": len(ids),
        "left_out": absent,
        "signed_by": signing and signing.fingerprint,
    }


def _entries_by_run(evidence: TrailEvidence, wanted: Filter, keys: Sequence[int]) -> list[list[RecordedDecision]]:
    """Oldest first. The register of cases is the sender's own business."""
    trail = evidence.trail
    search = partial(trail.find, run=wanted.run, match=wanted.takes, match_run=wanted.takes_record)
    found = (each for key in keys for each in reversed(search(key)) if each.run.kind not in (EXPORT, CASE_RUN))
    by_run: dict[str, list[RecordedDecision]] = {}
    for each in sorted(found, key=lambda each: each.run.seq):
        by_run.setdefault(each.run.id, []).append(evidence.entry(each.id))
    if not by_run:
        whom = mpan_text(keys[0]) if len(keys) == 1 else f"any of those {len(keys):,} MPANs"
        raise NotFoundError(f"The audit trail in {trail.folder} holds no such decision for {whom}.")
    return list(by_run.values())


def _gathered(
    evidence: TrailEvidence, by_run: list[list[RecordedDecision]]
) -> tuple[Plain, dict[str, bytes], dict[str, list[str]], list[RecordedDecision]]:
    """The evidence, the files that it names by hash, what each decision had to disclose, and each as exported."""
    runs, decisions, disclosures, exported = [], [], {}, []
    contents: dict[str, bytes] = {}
    for entries in by_run:
        run = {name: entries[0].run[name] for name in _RUN}
        run["details"] = {name: value for name, value in entries[0].run["details"].items() if name in _DETAILS}
        as_recorded = dict(run)
        allocator = evidence.allocator(run) if run[RULES] else None
        if allocator:
            snapshot = _own_reference(allocator, entries)
            run[REFERENCE] = snapshot.digest
            contents |= {run[RULES]: allocator.pack.files.packed, snapshot.digest: snapshot.manifest}
            contents |= {digest: read() for digest, read in snapshot.blobs.items() if digest not in contents}
        runs.append(run)
        for entry in entries:
            record, disclosed = _redacted(entry.record, allocator)
            fields = {name: {"date": str(held)} if isinstance(held, date) else held for name, held in record.items()}
            decisions.append({"id": entry.id, "record": fields, "withheld": _changed(entry.record, record)})
            exported.append(RecordedDecision(entry.id, as_recorded, record))
            if disclosed:
                disclosures[entry.id] = disclosed
    mpans = sorted({str(mpan_text(each.record["key"])) for each in exported})
    document = {"format": FORMAT, "mpan": mpans[0] if len(mpans) == 1 else None, "mpans": mpans, "runs": runs}
    return document | {"decisions": decisions, "contents": sorted(contents)}, contents, disclosures, exported


def _warning(disclosures: dict[str, list[str]]) -> str:
    names = sorted({name for names in disclosures.values() for name in names})
    first, others = next(iter(disclosures)), len(disclosures) - 1
    return (
        f"The bundle keeps {', '.join(names)}, which speak of other MPANs that the portfolio links to those exported,"
        f" because {first}{f' and {others:,} more' if others else ''} cannot be replayed without them."
        " Before you send it, check that those MPANs are the same customer's."
    )


def _own_reference(allocator: Allocator, entries: list[RecordedDecision]) -> Snapshot:
    """The published data of these MPANs' networks and their hosts, and not of those that the rest of the run was on."""
    library = allocator.library
    allocations = [entry.record for entry in entries if is_allocation(entry.record)]
    ids = {record["distributor"] for record in allocations if "distributor" in record}
    ids |= {library.distributors.host(record["gsp_group"]) for record in allocations if "gsp_group" in record}
    ids = ids or {edition.distributor for edition in library.editions()}
    return library.snapshot(ids - {None}, date.min, date.max)


def _redacted(record: Decision, allocator: Allocator | None) -> tuple[Decision, list[str]]:
    """Something is taken out only if the record replays as well without it. What had to stay is named."""
    if allocator is None or not is_decision(record):
        return _without_other_mpans(record), []
    # The trials are on the record as this release words it, or a reworded message would hide what it quotes.
    reworded = against_record(allocator, record).changes
    kept, disclosed = record, []
    probe = record | {name: new for name, (_, new) in reworded.items() if name in WORDING and new is not None}
    faults = against_record(allocator, probe).changes.keys()
    for remove in (_without_other_mpans, _without_site_totals):
        trial = _removed(allocator, probe, remove)
        if trial == probe or against_record(allocator, trial).changes.keys() == faults:
            kept, probe = _removed(allocator, kept, remove), trial
        else:
            disclosed += _changed(kept, remove(kept))
    return kept, disclosed


def _removed(allocator: Allocator, record: Decision, remove: Callable[[Decision], Decision]) -> Decision:
    """Whatever was looked up by way of the removed facts goes with them."""
    less = remove(record)
    if less == record or not (is_allocation(record) and has_look_ups(record)):
        return less
    names = looked_up_names(allocator)
    before, after = (looked_up_fields(decide_again(allocator, each).facts, names) for each in (record, less))
    kept = {name: value for name, value in less.items() if before.get(name) == after.get(name)}
    return kept | {name: value for name, value in after.items() if before.get(name) != value}


def _changed(before: Decision, after: Decision) -> list[str]:
    return [name for name, value in before.items() if after.get(name) != value]


def _without_site_totals(record: Decision) -> Decision:
    """The total of two MPANs, less one's own figure, is the other's."""
    if record.get(READ + LookedUp.SITE_MPANS, 1) == 1:
        return record
    return {name: value for name, value in record.items() if not name.startswith(_SITE)}


def _without_other_mpans(record: Decision) -> Decision:
    own = str(record.get("key"))

    def mask(text: str) -> str:
        return _MPAN.sub(lambda found: found[0] if re.sub("[ -]", "", found[1]) == own else WITHHELD, text)

    texts = {name: value for name, value in record.items() if isinstance(value, str)}
    # A cell that holds another MPAN may hold the rest of that one's row, so all of it goes.
    cells = {name for name, text in texts.items() if name.startswith(TYPED) and mask(text) != text}
    cells |= {name for name in _PRIMARY[:1] if name in record}
    twins = {READ + name.removeprefix(TYPED) for name in cells} | set(_PRIMARY)
    masked = {name: value for name, value in record.items() if name not in twins or isinstance(value, str)}
    for name, text in texts.items():
        for cell in cells:
            text = text.replace(quoted(record[cell]), WITHHELD)
        whole = name in cells or name in twins or TYPED + name in cells
        masked[name] = WITHHELD if whole else mask(text)
    return masked
