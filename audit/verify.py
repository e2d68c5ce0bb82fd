"""Checking the whole trail: the chain, everything that it names, and every index that look-ups rely on."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from audit.agreement import compare
from audit.codec import KEY
from audit.database import Database, has_its_layout
from audit.errors import DamagedError, NotFoundError
from audit.losses import Loss, losses_in
from audit.receipts import Receipt
from audit.record import Head, Page, RunRecord, Segment
from audit.run import RESTORED
from audit.staging import strays
from audit.view import RUN_COLUMNS, SEGMENTS, Role, View, checked_record, file_name

_PARQUET: tuple[Role, ...] = ("rows", "classes")


class Problem(NamedTuple):
    run_id: str | None
    message: str


@dataclass
class Verification:
    """`kept_head_at` is the number of the run at which a head kept elsewhere was found.

    `losses` are those that the chain itself records. They are known, and so are not among the `problems`.
    Nor are `repairs`, the damage that a run made good.
    """

    head: Head = field(default_factory=Head)
    runs: int = 0
    decisions: int = 0
    attachments: int = 0
    kept_head_at: int | None = None
    problems: list[Problem] = field(default_factory=list)
    losses: list[Loss] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return not self.problems


def verify(database: Database, kept_head: str | None, progress: Callable[[int, int], None] | None) -> Verification:
    checker = _Checker(kept_head, progress)
    with database.explained("read"):
        lines = database.receipts.lines()
    try:
        with database.reading() as view:
            checker.check_receipts(view, lines)
            with checker.noting(None):
                checker.result.losses += losses_in(view)
            checker.check_all(view)
    except DamagedError as error:
        checker.note(None, str(error))
    checker.note_unread(database, lines)
    with checker.noting(None), database.explained("read"):
        checker.check_for_strays(database)
    checker.check_kept_head()
    return checker.result


def _can_find(database: Database, run_id: str) -> bool:
    with suppress(DamagedError, NotFoundError), database.reading() as view:
        return bool(view.run(run_id))
    return False


class _Checker:
    def __init__(self, kept_head: str | None, progress: Callable[[int, int], None] | None) -> None:
        self.result = Verification()
        self._kept_head, self._progress = kept_head, progress
        self._manifests: set[str | None] = set()
        self._attachments: set[str] = set()
        self._with_files: set[str] = set()
        self._keys = 0
        self._checked: set[str] = set()

    def note(self, run_id: str | None, message: str) -> None:
        self.result.problems.append(Problem(run_id, message))

    @contextmanager
    def noting(self, run_id: str | None) -> Iterator[None]:
        try:
            yield
        except DamagedError as error:
            self.note(run_id, str(error))

    def check_receipts(self, view: View, lines: list[bytes]) -> None:
        found = compare(view, lines)
        for receipt in found.missing:
            self.note(receipt.run, f"{receipt} is missing.")
        for fault in found.faults:
            self.note(None, fault)

    def note_unread(self, database: Database, lines: list[bytes]) -> None:
        """Damage can put sound runs out of reach, or end the check early. The receipts say which runs those are."""
        named = {problem.run_id for problem in self.result.problems}
        for receipt in filter(None, map(Receipt.parse, lines)) if named else ():
            if receipt.run not in named and not (receipt.run in self._checked and _can_find(database, receipt.run)):
                self.note(receipt.run, f"{receipt} cannot be vouched for.")

    def check_kept_head(self) -> None:
        head = self._kept_head
        lost = (each for loss in self.result.losses for each in loss.missing if each.hash == head)
        if head == Head().hash:
            self.note(None, "A head of all zeros comes before any run, so it vouches for nothing.")
        elif receipt := next(lost, None):
            self.note(receipt.run, f"The head {head} is that of a run that was lost: {receipt}.")
        elif head is not None and self.result.kept_head_at is None:
            self.note(None, f"The head {head} is not in the chain: it was cut or rewritten, or is another trail's.")

    def check_all(self, view: View) -> None:
        for (fault,) in view.connection.execute("PRAGMA integrity_check(10)").fetchall():
            if fault != "ok":
                self.note(None, f"The audit database is damaged: {' '.join(fault.split())}.")
        if not has_its_layout(view.connection):
            self.note(None, "The layout of the audit database has been changed.")
        (total,) = view.connection.execute("SELECT count(*) FROM runs").fetchone()
        for row in view.connection.execute(f"SELECT {RUN_COLUMNS} FROM runs ORDER BY seq"):
            before, self.result.head = self.result.head, Head(row[0], str(row[-2]))
            self._note_gap(before.runs, row[0] - 1)
            with self.noting(str(row[1])):
                self._check_run(view, checked_record(row), before)
            self.result.runs += 1
            if self._progress:
                self._progress(self.result.runs, total)
        noted, reached = view.head(), self.result.head
        self._note_gap(reached.runs, noted.runs)
        if noted.runs <= reached.runs and noted != reached:
            self.note(None, f"The chain ends at run number {reached.runs}, which is not the head that was noted.")
        (keys,) = view.connection.execute("SELECT count(*) FROM keys").fetchone()
        # Damage that is already named leaves keys uncounted.
        if keys != self._keys and self.result.ok:
            self.note(None, "The index of keys has entries that no run made.")

    def _note_gap(self, after: int, last: int) -> None:
        if last > after:
            which = f"Run number {last} has" if last == after + 1 else f"Runs number {after + 1} to {last} have"
            self.note(None, f"{which} been removed.")

    def _check_run(self, view: View, record: RunRecord, before: Head) -> None:
        if record.seq == before.runs + 1 and record.previous != before.hash:
            self.note(record.id, f"Run {record.id} does not follow from run number {before.runs}: one was rewritten.")
        if record.hash == self._kept_head:
            self.result.kept_head_at = record.seq
        for name in record.details.get(RESTORED, ()):
            self.result.repairs.append(f"Run {record.id} found the stored copy of {name} damaged, and restored it.")
        self.result.decisions += record.decisions
        for part in record.parts:
            if isinstance(part, Page):
                with self.noting(record.id):
                    self._check_page(view, record, part)
                continue
            if part.in_files:
                self._with_files.add(record.id)
            for role in _PARQUET:
                with self.noting(record.id):
                    view.parquet(record, part, role)
            with self.noting(record.id), view.index(record, part) as index:
                index.check()
        if record.id in self._with_files:
            named = {file_name(part, role) for part in record.parts if isinstance(part, Segment) for role in _PARQUET}
            for path in sorted((view.folder / SEGMENTS / record.id).glob("*.parquet")):
                if path.name not in named:
                    self.note(record.id, f"The file {SEGMENTS}/{record.id}/{path.name} is no part of its run.")
        if record.manifest not in self._manifests:
            self._manifests.add(record.manifest)
            self._check_attachments(view, record)
        self._checked.add(record.id)

    def _check_attachments(self, view: View, record: RunRecord) -> None:
        for name, digest in view.attachments(record).items():
            if digest not in self._attachments:
                self._attachments.add(digest)
                self.result.attachments += 1
                with self.noting(record.id):
                    view.content(digest, f"The stored copy of {name} ({digest[:12]}), first used by run {record.id},")

    def _check_page(self, view: View, record: RunRecord, page: Page) -> None:
        query = "SELECT 1 FROM keys WHERE key = ? AND seq = ? AND number = ?"
        for number, line in enumerate(view.lines(record, page), page.first):
            if (key := json.loads(line).get(KEY)) is not None:
                self._keys += 1
                if not view.connection.execute(query, (str(key), record.seq, number)).fetchone():
                    self.note(record.id, f"The index of keys no longer leads to {record.decision_id(number)}.")

    def check_for_strays(self, database: Database) -> None:
        lost = {each.run for loss in self.result.losses for each in loss.missing}
        for files in strays(database, self._with_files | lost):
            self.note(files.name, f"{SEGMENTS}/{files.name} holds the files of a run whose record is gone.")
