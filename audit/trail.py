"""The trail's front door."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from itertools import groupby, islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from audit.agreement import REMEDY
from audit.codec import Decision, decode_decision, without_nulls
from audit.database import FILE_NAME, Database
from audit.errors import DamagedError, NotFoundError
from audit.losses import Loss, losses_in, resume
from audit.receipts import Receipt
from audit.record import Head, Once, Page, Part, RunRecord, Segment, read_head
from audit.run import Run
from audit.search import Found, Match, find_in_run, find_runs
from audit.verify import Verification, verify

if TYPE_CHECKING:
    import polars as pl

LISTED = ("on", "status", "findings")
_PAGES_PER_FRAME = 256


class Trail:
    """The trail in a folder, which is created by the first write. Threads and processes may share it.

    Every read is checked against the chain, and raises `DamagedError` rather than return what was not recorded.
    """

    def __init__(self, folder: Path | str) -> None:
        self.folder = Path(folder)
        self._database = Database(self.folder)

    def close(self) -> None:
        """Let go of the database. The trail opens it again if it is used again."""
        self._database.close()

    def run(
        self, kind: str, details: Mapping[str, Any], *, listed: Sequence[str] = LISTED, once: Once | None = None
    ) -> Run:
        """Start a run, for use in a `with` block.

        `listed` names the fields that `find` filters on and returns; they should have few distinct values. With
        `once`, only the first run to commit under that key is recorded.
        """
        return Run(self._database, kind, details, listed, once)

    def earlier(self, once: Once) -> RunRecord | None:
        """The run already recorded under an idempotency key. Raises `KeyReusedError` if its request was another."""
        with self._database.reading(whole=True) as view:
            record, newest = view.earlier(once), self._database.receipts.newest()
        if record and newest and newest.number < record.seq:
            # Its writer was killed before the receipt, and it is about to be answered. Any writer makes that good.
            with self._database.writing():
                pass
        return record

    def head(self) -> Head:
        with self._database.reading(whole=True) as view:
            next(view.runs(), None)
            return view.head()

    def record(self, run_id: str) -> RunRecord:
        with self._database.reading() as view:
            with suppress(NotFoundError):
                return view.run(run_id)
            for loss in losses_in(view):
                for lost in (each for each in loss.missing if each.run == run_id):
                    raise DamagedError(f"{lost} was lost from the audit trail, as run {loss.record.id} records.")
            lines = self._database.receipts.lines()
        for lost in filter(None, map(Receipt.parse, lines)):
            if lost.run == run_id:
                raise DamagedError(f"{lost} is missing from the audit trail in {self.folder}. {REMEDY}")
        with self._database.reading(whole=True) as view:
            return view.run(run_id)

    def losses(self) -> list[Loss]:
        """Those that the trail has gone on from, oldest first."""
        with self._database.reading() as view:
            return list(losses_in(view))

    def resume(self, details: Mapping[str, Any]) -> Loss | None:
        """Record what is missing, so that the trail takes runs again. None if nothing is."""
        try:
            return resume(self._database, details) if self.exists() else None
        except DamagedError as error:
            raise DamagedError(
                f"{error} Move {FILE_NAME} and its -wal and -shm files out of the folder, put in the {FILE_NAME} of"
                " your newest backup if you have one, and resume again."
            ) from error

    def exists(self) -> bool:
        return self._database.receipts.path.exists() or any(self.folder.glob(f"{FILE_NAME}*"))

    def copy_to(self, folder: Path) -> None:
        """The trail as it stands at one moment, into a new folder. Writers carry on meanwhile."""
        from audit.copying import copy_trail

        copy_trail(self._database, folder)

    def runs(self, *, kinds: Sequence[str] = (), limit: int | None = None) -> list[RunRecord]:
        """Newest first."""
        with self._database.reading(whole=True) as view:
            return list(islice(find_runs(view, None, None, kinds), limit))

    def each_run(self) -> Iterator[RunRecord]:
        """What `runs` gives, one at a time."""
        with self._database.reading(whole=True) as view:
            yield from view.runs()

    def decision(self, decision_id: str) -> tuple[RunRecord, Decision]:
        parts = re.fullmatch(r"([a-z0-9]+)-([1-9][0-9]{0,17})", decision_id)
        if not parts:
            raise NotFoundError(f"{decision_id!r} is not a decision id, which looks like k7mq2xw9bd4t-1.")
        record, number = self.record(parts[1]), int(parts[2])
        if number > record.decisions:
            raise NotFoundError(f"There is no decision {decision_id}: its run made {record.decisions:,}.")
        part = record.parts[bisect_right(record.parts, number, key=lambda part: part.first) - 1]
        if isinstance(part, Page):
            return record, decode_decision(self._lines(record, part)[number - part.first])
        from audit import frames

        return record, frames.read_decision(*self._parquet(record, part), number - part.first)

    def find(
        self,
        key: int | None = None,
        *,
        run: str | None = None,
        kinds: Sequence[str] = (),
        match: Match | None = None,
        match_run: Callable[[RunRecord], bool] | None = None,
        limit: int | None = None,
    ) -> list[Found]:
        """Decisions, newest first. `match` may test only the listed fields, any of which may be absent."""
        with closing(self.search(key, run=run, kinds=kinds, match=match, match_run=match_run)) as found:
            return list(islice(found, limit))

    def search(
        self,
        key: int | None = None,
        *,
        run: str | None = None,
        kinds: Sequence[str] = (),
        match: Match | None = None,
        match_run: Callable[[RunRecord], bool] | None = None,
    ) -> Generator[Found, None, None]:
        """What `find` gives, one at a time, from one unchanging view of the trail."""
        if run is not None:
            self.record(run)
        with self._database.reading(whole=run is None) as view:
            for record in filter(match_run, find_runs(view, key, run, kinds)):
                yield from find_in_run(view, record, key, match)

    def attachments(self, record: RunRecord) -> dict[str, str]:
        """The hash of each of a run's attachments, by name."""
        with self._database.reading() as view:
            return view.attachments(record)

    def attachment(self, digest: str) -> bytes:
        with self._database.reading() as view:
            return view.content(digest, f"The stored content {digest}")

    def decisions(self, run_id: str) -> Iterator[tuple[str, Decision]]:
        """Every decision of a run with its id, in order."""
        record = self.record(run_id)
        for part in record.parts:
            for number, decision in enumerate(self._decisions_in(record, part), part.first):
                yield record.decision_id(number), decision

    def frames(self, run_id: str, columns: Sequence[str] | None = None) -> Iterator[pl.DataFrame]:
        """A whole run in order, some thousands of decisions at a time, with `decision_id` and with text as String.

        Frames may differ in their columns, and a column that was asked for but never recorded has type Null: join
        them with `pl.concat(..., how="diagonal_relaxed")`.
        """
        from audit import frames

        record, first = self.record(run_id), 1
        for frame in self._bare_frames(record, columns):
            yield frames.with_ids(frame, record.id, first, columns)
            first += frame.height

    def _bare_frames(self, record: RunRecord, columns: Sequence[str] | None) -> Iterator[pl.DataFrame]:
        from audit import frames

        for _, parts in groupby(record.parts, key=type):
            while group := list(islice(parts, _PAGES_PER_FRAME)):
                if pages := [part for part in group if isinstance(part, Page)]:
                    yield frames.frame_of([each for page in pages for each in self._decisions_in(record, page)])
                for segment in (part for part in group if isinstance(part, Segment)):
                    yield from frames.read_frames(*self._parquet(record, segment), columns)

    def _lines(self, record: RunRecord, page: Page) -> list[bytes]:
        with self._database.reading() as view:
            return view.lines(record, page)

    def _parquet(self, record: RunRecord, segment: Segment) -> tuple[bytes, bytes]:
        with self._database.reading() as view:
            return view.parquet(record, segment, "rows"), view.parquet(record, segment, "classes")

    def _decisions_in(self, record: RunRecord, part: Part) -> Iterator[Decision]:
        if isinstance(part, Page):
            return map(decode_decision, self._lines(record, part))
        from audit import frames

        slices = frames.read_frames(*self._parquet(record, part), None)
        return (without_nulls(row) for frame in slices for row in frame.iter_rows(named=True))

    def verify(self, head: str | None = None, progress: Callable[[int, int], None] | None = None) -> Verification:
        """Check everything. `head` is a head hash kept elsewhere, of any age; `progress` gets runs done and in all."""
        return verify(self._database, None if head is None else read_head(head), progress)
