"""One run in the audit trail: its decisions, and the rules and data behind them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack
from datetime import date
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Self

from allocator.allocation.allocator import Allocator
from allocator.allocation.records.allocations import LISTED, frames_of, record_of
from allocator.allocation.result import Allocation
from allocator.core.facts.allocation import Decided, LookedUp
from allocator.core.version import __version__
from allocator.engine.files import PackFiles
from allocator.engine.matching import engine
from allocator.engine.pack import Pack
from allocator.reference.library import Library
from audit import Once, RunRecord, Scalar, Trail

if TYPE_CHECKING:
    import polars as pl

    from allocator.allocation.batch.deciding import DecidedBatch
    from allocator.portfolio.portfolio import Portfolio

RULES, REFERENCE = "rules", "reference"
NOT_RECORDED = "Nothing was recorded in the audit trail, so these results have no decision_id."


def source_details(portfolio: "Portfolio") -> dict[str, str]:
    return {"source": portfolio.name, "sha256": portfolio.sha256, **portfolio.history_sources}


def recorded_allocator(trail: Trail, record: RunRecord) -> Allocator:
    """Decides as a recorded run did."""
    return recorded_allocators(trail)(record)


def recorded_allocators(trail: Trail) -> Callable[[RunRecord], Allocator]:
    """The same, keeping the last few, since each takes megabytes and a part of a second to make."""

    @lru_cache(maxsize=8)
    def made(packed: bytes, manifest: bytes) -> Allocator:
        pack = Pack.of(PackFiles.from_bytes(packed))
        return Allocator(pack, Library.from_snapshot(pack.files, manifest, trail.attachment))

    def of_run(record: RunRecord) -> Allocator:
        attached = trail.attachments(record)
        return made(trail.attachment(attached[RULES]), trail.attachment(attached[REFERENCE]))

    return of_run


class Recording:
    """With no trail it records nothing, and every id is None."""

    def __init__(
        self, trail: Trail | None, allocator: Allocator, kind: str, details: Mapping[str, Any], once: Once | None
    ) -> None:
        self._allocator, self._exit = allocator, ExitStack()
        software = {"version": __version__, "engine": engine().name}
        self.run = trail.run(kind, {**software, **details}, listed=LISTED, once=once) if trail else None
        self._distributors: set[str] = set()
        self._days: set[date] = set()
        self._reserved: list[DecidedBatch] = []

    def __enter__(self) -> Self:
        if self.run:
            self._exit.enter_context(self.run)
        return self

    def __exit__(self, *_: object) -> None:
        self._exit.close()

    def add(self, allocations: Sequence[Allocation]) -> list[str | None]:
        for each in allocations:
            self.consulted([each.known(LookedUp.NETWORK_ID)], [each.known(Decided.GROUP)], each.on)
        return self.note([record_of(self._allocator, each) if self.run else {} for each in allocations])

    def note(self, records: Sequence[Mapping[str, Scalar]]) -> list[str | None]:
        if not self.run:
            return [None] * len(records)
        self.catch_up()
        first = self.run.decisions + 1
        self.run.add_records(records)
        return [f"{self.run.id}-{number}" for number in range(first, first + len(records))]

    def add_decided(self, decided: "DecidedBatch") -> "pl.Series | None":
        ids = self.reserve(decided)
        self.catch_up()
        return ids

    def reserve(self, decided: "DecidedBatch") -> "pl.Series | None":
        """Its ids at once. It is added by `catch_up`, or at the latest before the run takes more or commits."""
        import polars as pl

        if not self.run or not decided.batch.height:
            return None
        self.catch_up()
        self._reserved.append(decided)
        networks, groups, days = (decided.profiles[name] for name in (LookedUp.NETWORK_ID, Decided.GROUP, LookedUp.ON))
        self.consulted(networks.values, groups.values, *days.values)
        first = self.run.decisions + 1
        numbers = pl.int_range(first, first + decided.batch.height, dtype=pl.UInt32)
        return pl.select(decision_id=f"{self.run.id}-" + numbers.cast(pl.String)).to_series()

    def catch_up(self) -> None:
        while self.run and self._reserved:
            self.run.add_batch(*frames_of(self._allocator, self._reserved[0]))
            del self._reserved[0]

    def consulted(self, distributors: Iterable[Any], groups: Iterable[Any], *days: date) -> None:
        """Widen the reference data that is recorded to these distributors, these groups' hosts and these days."""
        host = self._allocator.library.distributors.host
        hosts = (host(group) for group in groups if isinstance(group, str))
        self._distributors.update(id for id in (*distributors, *hosts) if isinstance(id, str))
        self._days.update(days)

    def commit(self) -> RunRecord | None:
        """Only after this may a result be shown."""
        if not self.run:
            return None
        self.catch_up()
        files, days = self._allocator.pack.files, self._days or {date.min}
        snapshot = self._allocator.library.snapshot(self._distributors, min(days), max(days))
        self.run.attach(RULES, files.digest, lambda: files.packed)
        self.run.attach(REFERENCE, snapshot.digest, lambda: snapshot.manifest)
        for digest, read in snapshot.blobs.items():
            self.run.attach(f"{REFERENCE}/{digest}", digest, read)
        return self.run.commit()
