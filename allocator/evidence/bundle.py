"""Exported evidence: a zip whose every member is vouched for by a hash, up to the export's record in the chain.

Nothing in it is used until all of it has been checked.
"""

import io
import json
import re
import stat
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Annotated, Any, get_args

from pydantic import AwareDatetime, BaseModel, ConfigDict, Field, FiniteFloat, ValidationError

from allocator.allocation.allocator import Allocator
from allocator.allocation.records.allocations import is_allocation
from allocator.allocation.result import Mode
from allocator.core.errors import DuosError, InputError
from allocator.core.limits import ArchiveLimits
from allocator.engine.files import PackFiles
from allocator.engine.pack import Pack
from allocator.evidence.listing import RUN_COLUMNS, Filter, Plain, decision_row, mpan_text
from allocator.evidence.sources import RecordedDecision
from allocator.files.archives import FAULTS, Allowance, LimitError, open_archive, read_member
from allocator.reference.library import Library
from allocator.reference.store.index import Digest
from audit import AuditError, NotFoundError, RunRecord, digest_of

FORMAT = 3
EVIDENCE, SEAL, CONTENTS = "evidence.json", "export-record.json", "contents/"
PAGE, SIGNATURE = "index.html", "signature.json"
# Packed or unpacked, zips within it included.
MAX_BYTES = 256 << 20
MAX_MEMBERS = 10_000

_MEMBER = re.compile("|".join([*map(re.escape, (EVIDENCE, SEAL, PAGE, SIGNATURE)), CONTENTS + "[0-9a-f]{64}"]))
EXPORT = "export"


class BundleError(InputError):
    """The file is not an intact bundle."""


def write_members(archive: zipfile.ZipFile, members: Mapping[str, bytes]) -> None:
    for name, content in members.items():
        member = zipfile.ZipInfo(name)
        member.external_attr = (stat.S_IFREG | 0o600) << 16
        archive.writestr(member, content, zipfile.ZIP_DEFLATED)


def too_large(members: Mapping[str, bytes]) -> bool:
    """Schedules are zips themselves, and are opened when a decision needs them."""
    allowance = Allowance(ArchiveLimits(MAX_MEMBERS, MAX_BYTES), expanded=sum(map(len, members.values())))
    try:
        for inner in filter(zipfile.is_zipfile, map(io.BytesIO, members.values())):
            open_archive(inner, allowance, counted=False).close()
    except LimitError:
        return True
    return allowance.expanded > MAX_BYTES or len(members) > MAX_MEMBERS


def read_members(path: Path) -> dict[str, bytes]:
    """Into memory: nothing is unpacked to disk."""
    if not path.is_file():
        raise InputError(f"There is no bundle {path}.")
    members: dict[str, bytes] = {}
    with path.open("rb") as file:
        try:
            with open_archive(file, Allowance(ArchiveLimits(MAX_MEMBERS, MAX_BYTES))) as archive:
                # Zipping an unpacked bundle again adds an entry for the folder.
                for each in (each for each in archive.infolist() if each.filename != CONTENTS):
                    if not _MEMBER.fullmatch(each.filename) or each.filename in members:
                        raise InputError(f"It holds {each.filename[:80]!r}, which is no part of a bundle.")
                    members[each.filename] = read_member(archive, each)
            if too_large(members):
                raise LimitError
        except LimitError:
            limits = f"over {MAX_BYTES >> 20} MB or {MAX_MEMBERS:,} files"
            raise BundleError(f"{path} is too large for a bundle: {limits}.") from None
        except InputError as fault:
            raise BundleError(f"{path} is not an intact bundle from `duos audit export`. {fault}") from None
    return members


class _Model(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid")


class _Day(_Model):
    date: date


class _Run(_Model):
    run: str
    number: int
    kind: str
    recorded_at: AwareDatetime
    who: str
    sha256: str | None
    version: str | None
    hash: Digest
    rules: Digest | None
    reference: Digest | None
    details: dict[str, Any]


class _Decision(_Model):
    id: Annotated[str, Field(pattern="^[a-z0-9]+-[0-9]+$")]
    record: dict[str, str | bool | int | FiniteFloat | _Day]
    withheld: list[str]


class _Evidence(_Model):
    format: int
    # None if there are several.
    mpan: str | None
    runs: list[_Run]
    decisions: list[_Decision]
    contents: list[Digest]
    # From format 3.
    mpans: list[str] = []
    page: Digest | None = None


class Bundle:
    def __init__(self, path: Path) -> None:
        self.path, self._members = path, read_members(path)
        self._allocators: dict[tuple[str, str], Allocator] = {}
        document = self._member(EVIDENCE)
        self.hash = digest_of(document)
        with self.guarded():
            if (stated := json.loads(document)["format"]) > FORMAT:
                raise InputError(f"{path} has format {stated}, and this release reads up to format {FORMAT}. Upgrade.")
            self.seal = RunRecord.parse(self._member(SEAL))
            if self.seal.kind != EXPORT or self.seal.details.get("bundle_hash") != self.hash:
                raise BundleError(f"{path} has been changed: {EVIDENCE} is not what its export recorded.")
            self._read(_Evidence.model_validate_json(document))
        # The fingerprint of a key. Whose key it is, only the reader can know.
        self.signed_by = self._signer() if SIGNATURE in self._members else None

    def _signer(self) -> str:
        from audit.signing import SignatureError, check_signature

        try:
            signature = check_signature(self._members[SIGNATURE], f"{SIGNATURE} in {self.path}")
        except SignatureError as fault:
            raise BundleError(str(fault)) from None
        if signature.head != self.seal.hash:
            raise BundleError(f"{self.path} has been changed: {SIGNATURE} is for another export.")
        return signature.signer

    def _read(self, evidence: _Evidence) -> None:
        self.mpan, self.mpans = evidence.mpan, {evidence.mpan} if evidence.mpan else set(evidence.mpans)
        if evidence.page and digest_of(self._member(PAGE)) != evidence.page:
            raise BundleError(f"{self.path} has been changed: {PAGE} is not what was exported.")
        for digest in evidence.contents:
            if digest_of(self._content(digest)) != digest:
                raise BundleError(f"{self.path} has been changed: {CONTENTS}{digest} is not what was exported.")
        named = {EVIDENCE, SEAL, *[PAGE] * bool(evidence.page), *(CONTENTS + digest for digest in evidence.contents)}
        if added := self._members.keys() - named - {SIGNATURE}:
            raise BundleError(f"{self.path} has been changed: {min(added)} was added to it.")
        self._times = {run.run: run.recorded_at for run in evidence.runs}
        self.runs = {run.run: dict.fromkeys(RUN_COLUMNS) | run.model_dump(mode="json") for run in evidence.runs}
        self.withheld = {each.id: each.withheld for each in evidence.decisions}
        self._entries: dict[str, RecordedDecision] = {}
        for each in evidence.decisions:
            record: Plain = {name: held.date if isinstance(held, _Day) else held for name, held in each.record.items()}
            dated = not is_allocation(record) or (isinstance(record["on"], date) and record["mode"] in get_args(Mode))
            if mpan_text(record.get("key")) not in self.mpans or each.id in self._entries or not dated:
                raise ValueError(f"{each.id} is not a single, dated decision for {self.mpan or 'one of its MPANs'}")
            self._entries[each.id] = RecordedDecision(each.id, self.runs[each.id.partition("-")[0]], record)
        if not self._entries:
            raise ValueError("it holds no decision")

    @contextmanager
    def guarded(self) -> Iterator[None]:
        """Hashes that agree do not make a bundle well formed: another program may have written all of it."""
        try:
            yield
        except ValidationError as fault:
            first = fault.errors()[0]
            raise self._malformed(f"{'.'.join(map(str, first['loc']))[:200]}: {first['msg']}") from None
        except (DuosError, NotFoundError):
            raise
        except (*FAULTS, AuditError, LookupError, TypeError, AttributeError, ArithmeticError) as fault:
            raise self._malformed(f"{type(fault).__name__}: {str(fault)[:200]}") from fault

    def _malformed(self, reason: str) -> BundleError:
        return BundleError(f"{self.path} is not a well-formed bundle ({reason}).")

    def _member(self, name: str) -> bytes:
        if name not in self._members:
            raise BundleError(f"{self.path} is not a whole bundle: {name} is missing.")
        return self._members[name]

    def _content(self, digest: str) -> bytes:
        return self._member(CONTENTS + digest)

    def entry(self, decision_id: str) -> RecordedDecision:
        if decision_id not in self._entries:
            remedy = "`duos audit list --bundle` names them."
            raise NotFoundError(f"{self.path} holds no decision {decision_id!r}. {remedy}")
        return self._entries[decision_id]

    def entries(self, run_id: str | None = None) -> Iterator[RecordedDecision]:
        """Oldest first."""
        if run_id is not None and run_id not in self.runs:
            raise NotFoundError(f"{self.path} holds no run {run_id!r}.")
        return (entry for entry in self._entries.values() if run_id in (None, entry.run["run"]))

    def allocator(self, run: Plain) -> Allocator:
        rules, reference = used = run["rules"], run["reference"]
        if used not in self._allocators:
            files = PackFiles.from_bytes(self._content(rules))
            library = Library.from_snapshot(files, self._content(reference), self._content)
            self._allocators[used] = Allocator(Pack.of(files), library)
        return self._allocators[used]

    def decision_rows(self, wanted: Filter) -> Iterator[Plain]:
        for id, run, record in reversed(list(self.entries(wanted.run))):
            at = self._times[run["run"]]
            if wanted.key in (None, record["key"]) and wanted.takes_run(run["run"], run["kind"], at):
                yield from [decision_row(id, run["kind"], at, record)] if wanted.takes(record) else []

    def run_rows(self, wanted: Filter) -> Iterator[Plain]:
        ids = dict.fromkeys(row["decision_id"].partition("-")[0] for row in self.decision_rows(wanted))
        return ({name: self.runs[id][name] for name in RUN_COLUMNS} for id in ids)
