"""Gives each MPAN of a shared connection its part in the connection's yearly pounds.

The part becomes facts of the row. So it is recorded, and the row can be priced again without its neighbours.
"""

from collections import defaultdict
from collections.abc import Generator, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.batch.deciding import DecidedBatch, decide_batch
from allocator.allocation.look_ups.sources import known
from allocator.allocation.result import Allocation, Mode
from allocator.allocation.statements import Statement
from allocator.allocation.timeline.batches import PeriodBatch
from allocator.allocation.timeline.periods import Period
from allocator.allocation.yearly import CARRIED, SHARE_FACTS, SHARE_KVA, SHARES, TariffChange, capacity_fact
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.engine.columns import Column, FactTable
from allocator.engine.steps import Step
from allocator.files.spill import Spill
from allocator.portfolio.batch import Batch
from allocator.portfolio.connections import one_capacity
from allocator.portfolio.portfolio import ONE_BATCH_ROWS, Portfolio
from allocator.portfolio.rows import Row
from allocator.portfolio.segments.reader import optional
from allocator.pricing.connections import Member, Part, parts
from allocator.pricing.questions import ChargeRules
from allocator.pricing.sites import SitesOverTime

# Where each charge stands, in a Part and in a Yearly alike.
_FIXED, _CAPACITY = 0, 1
_SIDES = [name for sides in SHARES.values() for name in sides]
_READS = (*SHARES, "_statement", Decided.BILLING, Decided.REGISTERED_LLFC, Decided.CORRECT_LLFC, Input.SUPPLIER)


class _Position(NamedTuple):
    """All that an MPAN's part depends on."""

    difference: TariffChange | None
    review: TariffChange | None
    statement: Statement | None
    billing: str | None
    registered_llfc: str | None
    llfc: str | None
    supplier: str | None

    def member(self, change: TariffChange, after: bool, rules: ChargeRules) -> Member:
        rates = change.after if after else change.before
        llfc = self.registered_llfc if change.from_registered and not after else self.llfc
        registration = llfc, rates.tariff, self.supplier
        return Member(rules.options(self.statement), self.billing, False, rates.components, registration)


def shared_states(
    allocator: Allocator, portfolio: Portfolio, on: date, mode: Mode = "check"
) -> Generator[Batch, None, None]:
    """`Portfolio.states`, with the shares."""
    connections = _Connections(allocator, on)
    if Input.CONNECTION_ID not in portfolio.columns:
        yield from portfolio.states(on)
    elif portfolio.estimated_rows <= ONE_BATCH_ROWS and len(held := list(portfolio.states(on))) == 1:
        ids = _ids(batch := held.pop())
        members = connections.in_batch(batch, ids.is_not_null() & ids.is_duplicated(), mode)
        yield batch if members is None else _joined(batch, connections.shares(members))
    else:
        # A connection may straddle batches, so the portfolio is gone through twice and shared out in pieces.
        pieces = portfolio.estimated_rows // ONE_BATCH_ROWS + 1
        with Spill() as spill:
            for number, batch in enumerate(portfolio.states(on)):
                if (members := connections.in_batch(batch, _ids(batch).is_not_null(), mode)) is not None:
                    spill.spread("members", members.with_columns(batch=number), members["connection"].hash() % pieces)
            for piece in range(pieces):
                if frames := spill.frames("members", piece):
                    shares = connections.shares(pl.concat(frames), "batch")
                    spill.spread("shares", shares.drop("batch"), shares["batch"])
            for number, batch in enumerate(portfolio.states(on)):
                yield _joined(batch, pl.concat(frames)) if (frames := spill.frames("shares", number)) else batch


def shared_rows(allocator: Allocator, rows: Sequence[Row], on: date, mode: Mode = "check") -> list[Row]:
    """The same for rows in force, in the file's order. Any share that they had is worked out afresh."""
    bare = [
        replace(row, facts={name: row.facts[name] for name in row.facts if name not in SHARE_FACTS}) for row in rows
    ]
    sharing = [at for at, row in enumerate(bare) if Input.CONNECTION_ID in row.facts]
    allocations = [allocator.decide(bare[at], on, mode) for at in sharing] if len(sharing) > 1 else []
    for at, allocation in zip(sharing, _Connections(allocator, on).among(allocations), strict=False):
        bare[at] = allocation.row
    return bare


def shared_periods(allocator: Allocator, histories: Sequence[Sequence[Period]]) -> list[list[Period]]:
    """Each MPAN's periods, with its share on the first day of each. The MPANs are in the file's order."""
    sharing: dict[str, list[Period]] = defaultdict(list)
    for period in chain.from_iterable(histories):
        if connection := period.allocation.known(Input.CONNECTION_ID):
            sharing[connection].append(period)
    days: dict[date, list[Allocation]] = defaultdict(list)
    for periods in sharing.values():
        for day in {period.first for period in periods}:
            if len(present := [each.allocation for each in periods if each.first <= day <= each.last]) > 1:
                days[day] += present
    shared: dict[Allocation, Allocation] = {}
    for day, present in days.items():
        found = zip(present, _Connections(allocator, day).among(present), strict=True)
        shared |= {alone: with_share for alone, with_share in found if alone.on == day}
    sites = SitesOverTime()
    return [
        [sites.counted(replace(each, allocation=shared.get(each.allocation, each.allocation))) for each in own]
        for own in histories
    ]


def shared_batches(allocator: Allocator, batches: Iterable[PeriodBatch]) -> Iterator[PeriodBatch]:
    """The same in columns."""
    sites = SitesOverTime()
    for periods in batches:
        batch = periods.decided.batch
        if batch.height:
            if found := list(_shares_over_time(allocator, periods)):
                batch = _joined(batch, pl.concat(found))
            batch = replace(batch, rows=batch.rows.hstack(sites.in_batch(periods)))
        yield replace(periods, decided=replace(periods.decided, batch=batch))


def _shares_over_time(allocator: Allocator, periods: PeriodBatch) -> Iterator[pl.DataFrame]:
    decided, day = periods.decided, pl.col("day")
    spans = periods.frame.select("history", "first", "last", id=_ids(decided.batch)).with_row_index("at").drop_nulls()
    spans = spans.filter(pl.col("history").n_unique().over("id") > 1)
    present = spans.join(spans.select("id", day="first").unique(), "id").filter(day.is_between("first", "last"))
    # The rules for sharing change only when one of their parameters does.
    changes = pl.Series(sorted(_rules(allocator).changes), dtype=pl.Date)
    present = present.with_columns(rules=changes.search_sorted(present["day"], "right")).sort("at")
    for some in present.partition_by("rules"):
        connections = _Connections(allocator, some["day"][0])
        members = connections.of_decided(decided.take(some["at"]), some["at"])
        members = members.with_columns(pl.format("{} {}", some["day"], "connection").alias("connection"))
        shares = connections.shares(members.with_columns(opens=some["day"] == some["first"]), "opens")
        yield shares.filter("opens").drop("opens")


@lru_cache(maxsize=4)
def _rules(allocator: Allocator) -> ChargeRules:
    return ChargeRules(allocator.pack)


def _ids(batch: Batch) -> pl.Series:
    return batch.rows.with_columns(optional(batch.rows, Input.CONNECTION_ID).alias("id"))["id"]


def _joined(batch: Batch, shares: pl.DataFrame) -> Batch:
    every = pl.int_range(batch.height, dtype=pl.UInt32, eager=True).to_frame("at")
    return replace(batch, rows=batch.rows.hstack(every.join(shares, "at", "left", maintain_order="left").drop("at")))


class _Connections:
    def __init__(self, allocator: Allocator, on: date) -> None:
        self._allocator, self._on = allocator, on
        self._positions: dict[_Position, int] = {}

    def in_batch(self, batch: Batch, wanted: pl.Series, mode: Mode) -> pl.DataFrame | None:
        if not len(at := wanted.arg_true()):
            return None
        return self.of_decided(decide_batch(self._allocator, batch.take(at), self._on, mode), at)

    def of_decided(self, decided: DecidedBatch, at: pl.Series) -> pl.DataFrame:
        table = decided.profiles.take(decided.ids)
        table.columns[Input.SUPPLIER] = decided.suppliers
        return self._members(table, decided.batch.rows.with_columns(at=at))

    def among(self, allocations: Sequence[Allocation]) -> list[Allocation]:
        if not (shared := list(allocations)):
            return []
        at = pl.int_range(len(allocations), dtype=pl.UInt32, eager=True)
        names = (*_READS, LookedUp.NETWORK_ID, LookedUp.ROW_STATE, Decided.SUPPLY_DIRECTION, Decided.SUPPLY_ENDED)
        columns = {name: Column.of([each.facts.get(name) for each in allocations], at) for name in names}
        table = FactTable(columns, len(at))
        own = (Input.CONNECTION_ID, Input.MIC_KVA, Input.MEC_KVA)
        given = pl.DataFrame({name: [each.known(name) for each in allocations] for name in own})
        for facts in self.shares(self._members(table, given.with_columns(at=at))).iter_rows(named=True):
            number = facts.pop("at")
            shared[number] = shared[number].with_share(facts)
        return shared

    def _members(self, table: FactTable, given: pl.DataFrame) -> pl.DataFrame:
        table.apply(Step("the connection", _READS, ("_position",), self._numbered))
        export = table.where(Decided.SUPPLY_DIRECTION, lambda direction: direction == "export")
        absent = table.where(Decided.SUPPLY_ENDED, lambda ended: ended is True)
        absent |= table.where(LookedUp.ROW_STATE, lambda state: state == "not_yet_effective")
        mec, mic = (optional(given, capacity_fact(way), pl.Float64).cast(pl.Float64) for way in ("export", "import"))
        return given.select(
            "at",
            distributor=table[LookedUp.NETWORK_ID].map(known).series(table.height, pl.String),
            connection=Input.CONNECTION_ID,
            export=export,
            kva=pl.when(absent).then(None).when(export).then(mec).otherwise(mic),
            position=table["_position"].series(table.height, pl.UInt32),
        )

    def _numbered(self, *facts: Any) -> tuple[int]:
        return (self._positions.setdefault(_Position(*map(known, facts)), len(self._positions)),)

    def shares(self, members: pl.DataFrame, *kept: str) -> pl.DataFrame:
        """The facts of each row `at` that is not alone. Connections that are alike are shared out once."""
        groups = (
            members.group_by("distributor", "connection", "export")
            .agg("at", "position", *kept, one_capacity(pl.col("kva")).alias(SHARE_KVA))
            .filter(pl.col("at").list.len() > 1)
        )
        positions, patterns = list(self._positions), groups.select("position").unique()
        found = [self._shared_out([positions[number] for number in each]) for each in patterns["position"].to_list()]
        carried = pl.DataFrame(found, dict.fromkeys(_SIDES, pl.List(pl.String)), orient="row")
        shares = groups.join(patterns.hstack(carried), "position").select("at", *kept, SHARE_KVA, *_SIDES)
        return shares.explode("at", *kept, *_SIDES)

    def _shared_out(self, mpans: list[_Position]) -> list[list[str | None]]:
        """For each of the sides, what each MPAN carries."""
        rules, sides = _rules(self._allocator), []
        for changes in ([each.difference for each in mpans], [each.review for each in mpans]):
            # An MPAN that is not priced both ways would seem to gain or lose a whole charge.
            priced = {at: change for at, change in enumerate(changes) if change}
            found = [
                list(parts((mpans[at].member(change, after, rules) for at, change in priced.items()), rules, self._on))
                for after in (False, True)
            ]
            payers = (_payers([*priced.values()], found, charge) for charge in (_FIXED, _CAPACITY))
            for fixed, capacity in zip(*payers, strict=True):
                own = {at: CARRIED[number in fixed, number in capacity] for number, at in enumerate(priced)}
                sides.append([own.get(at) for at in range(len(mpans))])
        return sides


def _payers(changes: list[TariffChange], sides: list[list[Part]], charge: int) -> list[set[int]]:
    """Who pays one charge, before and after. It does not pass to or from an MPAN that stays as it is, at an equal rate.

    The sum is the same, and the pounds are shown against the MPAN that is wrong.
    """
    payers = [{part[charge] for part in side} for side in sides]
    for own in (at for at, change in enumerate(changes) if not change.moves):
        for side in (0, 1):
            other = sides[side][own][charge]
            alike = (changes[other].before, changes[other].after)[side][charge] == changes[own].after[charge]
            if own in payers[1 - side] and other in payers[side] and changes[other].moves and alike:
                payers[side] ^= {own, other}
    return payers
