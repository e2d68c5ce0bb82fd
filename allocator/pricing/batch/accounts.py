"""What billing needs of a portfolio's periods, set aside in pieces with each MPAN's totals."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator
from datetime import date
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from allocator.allocation.capacity import ADJUSTMENTS
from allocator.allocation.findings.raising import PROBLEM
from allocator.allocation.result import Allocation
from allocator.allocation.timeline.batches import PeriodBatch
from allocator.allocation.timeline.periods import Period
from allocator.consumption.model import ESTIMATES, TOTALS_SCHEMA, Consumption
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.engine.columns import Column, cases
from allocator.engine.steps import Facts
from allocator.files.spill import Spill
from allocator.portfolio.batch import Batch
from allocator.portfolio.neighbourhoods import homes_of
from allocator.portfolio.rows import Row
from allocator.pricing.billing.terms import billed_facts, shares_a_row
from allocator.pricing.billing.totals import within
from allocator.pricing.model import Account, Choices

# A piece has about this many months of MPANs.
MONTHS_AT_A_TIME = 25_000
BYTES_IN_MEMORY = 40_000_000
ACCOUNT = pl.col("account")
ADJUSTING = [name for name, _, _ in ADJUSTMENTS]
# The facts that are an MPAN's own: of each period, and of each row.
_OF_PERIODS: dict[str, Any] = {
    **dict.fromkeys((Input.MPAN, Input.SUPPLIER, Input.CONNECTION_ID, LookedUp.ROW_PROBLEM), pl.String),
    **dict.fromkeys((Input.MEC_KVA, Input.EXEMPT_MEC_KVA), pl.Float64),
}
_OF_ROWS: dict[str, Any] = {
    **dict.fromkeys((Input.MIC_KVA, Input.MEC_KVA, *ADJUSTING), pl.Float64),
    **dict.fromkeys((Input.EFFECTIVE_FROM, Input.EFFECTIVE_TO, Input.CAPACITY_REQUESTED), pl.Date),
    Input.ENERGISED: pl.Boolean,
}
_PERIOD = {"home": pl.UInt32, "first": pl.Date, "last": pl.Date, "kind": pl.UInt32}
_PERIOD |= {"llfc": pl.String, "decision_id": pl.String}
_CONSUMED = {"totals": TOTALS_SCHEMA, "estimates": ESTIMATES}
_COLUMNS = {"periods": _PERIOD | _OF_PERIODS, "rows": _OF_ROWS}
_COLUMNS |= {kind: {name: own[name] for name in own if name != "mpan"} for kind, own in _CONSUMED.items()}
_FRAMES = {kind: pl.Schema({"account": pl.UInt32} | own) for kind, own in _COLUMNS.items()}
# A finding is filled in with its row's problem only if the message has a place for one.
_UNTIL_GIVEN = dict.fromkeys(_OF_PERIODS) | {"_message": PROBLEM}
_KEYS = pl.Schema({"account": pl.UInt32, "key": pl.UInt64, "home": pl.UInt32})
_NO_ROW = Row(0, {}, {})


class Piece(NamedTuple):
    """Frames in which `account` numbers each MPAN by its place in the portfolio. Each is in that order."""

    # Also `home`, the first account that shares its connection; `first`, `last`, `kind`, `llfc`, `decision_id`.
    periods: pl.DataFrame
    rows: pl.DataFrame
    totals: pl.DataFrame
    estimates: pl.DataFrame

    def split(self, accounts: pl.Series) -> tuple["Piece", "Piece"]:
        """These accounts, and the others."""
        among = ACCOUNT.is_in(accounts.implode())
        if accounts.is_empty():
            return Piece(*(frame.clear() for frame in self)), self
        return Piece(*(frame.filter(among) for frame in self)), Piece(*(frame.filter(~among) for frame in self))

    @classmethod
    def joined(cls, pieces: Collection["Piece"]) -> "Piece":
        return cls(*(in_order(list(frames)) for frames in zip(*pieces, strict=True)))


class _Declared(dict[str, Any]):
    """A fact that was not set aside is an error, where it would otherwise be taken for a blank."""

    def get(self, name: str, default: object = None) -> Any:
        return self[name]


class Accounts:
    """Only an index of 16 bytes for each MPAN is ever held whole, while the totals find their pieces."""

    def __init__(self, first: date, last: date, choices: Choices) -> None:
        self.first, self.last, self.choices = first, last, choices
        months = (last.year - first.year) * 12 + last.month - first.month + 1
        self.in_a_piece = max(MONTHS_AT_A_TIME // months, 1)
        # The facts that periods of one kind share.
        self._kinds: list[Facts] = []
        self._numbers: dict[Hashable, int] = {}
        # The kinds whose row of Annex 2 lists several MPANs.
        self.sharing_a_row: list[int] = []
        self._spill, self._count = Spill(BYTES_IN_MEMORY), 0

    @property
    def pieces(self) -> range:
        return range(self._count // self.in_a_piece + 1)

    def add(self, periods: PeriodBatch, decision_ids: pl.Series | None) -> None:
        """The batch holds all the MPANs of its connections."""
        history, frame = periods.histories.cast(pl.UInt32), periods.frame
        own = _given(periods.decided.batch, _OF_PERIODS).with_columns(
            *frame.select("first", "last"),
            account=frame["history"].cast(pl.UInt32),
            **self._kinds_of(periods),
            decision_id=pl.lit(decision_ids, pl.String),
        )
        keys = periods.rows.rows["key"].filter(history.is_first_distinct())
        links = own.select(mpan="account", id=Input.CONNECTION_ID).drop_nulls().unique()
        homes = pl.Series(homes_of(links, len(keys))) + self._count
        own = own.with_columns(ACCOUNT + self._count, home=homes.gather(own["account"]))
        self._set_aside("periods", own, own["home"])
        rows = _given(periods.rows, _OF_ROWS).with_columns(account=history + self._count)
        self._set_aside("rows", rows, homes.gather(history))
        found = pl.DataFrame({"key": keys, "home": homes}).with_row_index("account", self._count)
        self._spill.add("keys", 0, found.drop_nulls())
        self._count += len(keys)

    def _kinds_of(self, periods: PeriodBatch) -> dict[str, pl.Series]:
        decided = periods.decided
        if not decided.batch.height:
            return {"kind": pl.Series(dtype=pl.UInt32), "llfc": pl.Series(dtype=pl.String)}
        shared, llfc = billed_facts(decided.profiles, self.choices)
        alike, firsts = cases(shared.values(), decided.profiles.height)
        given = _given(
            decided.batch, {Input.EFFECTIVE_TO: pl.Date, Input.ENERGISED: pl.Boolean, Input.BOUNDARY: pl.String}
        )
        given = given.with_columns(pl.when(periods.frame["after_supply"]).then(Input.EFFECTIVE_TO))
        own = {column.name: Column.encode(column) for column in given}
        ids, firsts = cases([Column.of_groups(alike, len(firsts)).take(decided.ids), *own.values()], given.height)
        profiles = decided.ids.gather(firsts)
        values = [*(each.at(profiles) for each in shared.values()), *(each.at(firsts) for each in own.values())]
        numbers = [self._numbered([*shared, *own], kind) for kind in zip(*values, strict=True)]
        kinds = pl.Series(numbers, dtype=pl.UInt32).gather(ids)
        return {"kind": kinds, "llfc": llfc.take(decided.ids).series(given.height, pl.String)}

    def _numbered(self, names: list[str], values: tuple[Any, ...]) -> int:
        if (number := self._numbers.setdefault(values, len(self._kinds))) == len(self._kinds):
            self._kinds.append(dict(zip(names, values, strict=True)) | _UNTIL_GIVEN)
            self.sharing_a_row += [number] * shares_a_row(self._kinds[-1])
        return number

    def _set_aside(self, kind: str, frame: pl.DataFrame, homes: pl.Series) -> None:
        self._spill.spread(kind, frame.select(_FRAMES[kind].names()), homes // self.in_a_piece)

    def add_consumption(self, consumption: Consumption | None) -> int:
        """Once every MPAN has been added. Returns how many totals touch the days, whoever they are for."""
        index, count = pl.concat([_KEYS.to_frame(), *self._spill.each("keys")]).sort("key"), 0
        # No MPAN has the last key, which keeps every search within the list.
        keys = np.append(index.drop_in_place("key").to_numpy(), np.uint64(2**63))

        def send(kind: str, batch: pl.DataFrame) -> None:
            wanted = batch["mpan"].cast(pl.UInt64).to_numpy()
            # In order, each search starts near the one before.
            order, at = np.argsort(wanted), np.empty(len(wanted), np.int64)
            at[order] = np.searchsorted(keys, wanted[order])
            ours = keys[at] == wanted
            found = index[at[ours]]
            self._set_aside(kind, batch.filter(ours).with_columns(found["account"]), found["home"])

        for batch in consumption.total_batches() if consumption else ():
            send("totals", batch := within(batch, self.first, self.last))
            count += batch.height
        for batch in consumption.estimates() if consumption else ():
            send("estimates", within(batch, self.first, self.last))
        return count

    def piece(self, number: int) -> Piece:
        return Piece(*(in_order([each.to_frame(), *self._spill.each(kind, number)]) for kind, each in _FRAMES.items()))

    def period(self, kind: int, first: date, last: date, llfc: str | None, own: Facts) -> Period:
        facts = _Declared(self._kinds[kind])
        facts.update(own | {Decided.REGISTERED_LLFC: llfc, Decided.CORRECT_LLFC: llfc})
        problem = own.get(LookedUp.ROW_PROBLEM)
        row = Row(0, {}, {LookedUp.ROW_PROBLEM: problem}) if problem else _NO_ROW
        return Period(first, last, Allocation(row, first, "check", facts), ())

    def each(self, piece: Piece) -> Iterator[Account]:
        """As a biller takes them."""
        periods, ids, rows = defaultdict(list), defaultdict(list), defaultdict(list)
        for own in piece.periods.drop("home").iter_rows(named=True):
            ids[account := own.pop("account")].append(own.pop("decision_id"))
            kind, first, last, llfc = map(own.pop, ("kind", "first", "last", "llfc"))
            periods[account].append(self.period(kind, first, last, llfc, own))
        for own in piece.rows.iter_rows(named=True):
            account = own.pop("account")
            rows[account].append(Row(0, {}, {name: value for name, value in own.items() if value is not None}))
        return (Account(periods[account], rows[account], ids[account]) for account in periods)


def in_order(frames: list[pl.DataFrame]) -> pl.DataFrame:
    whole = pl.concat(frames, rechunk=True)
    return whole if whole["account"].is_sorted() else whole.sort("account", maintain_order=True)


def _given(batch: Batch, facts: dict[str, Any]) -> pl.DataFrame:
    """These facts of each row, exactly as they were read."""

    def column(name: str, dtype: Any) -> pl.Series:
        if coded := batch.coded.get(name):
            return pl.Series(name, coded.values, dtype)[coded.codes]
        if name in batch.rows.columns:
            return batch.rows[name].cast(dtype)
        return pl.Series(name, dtype=dtype).clear(batch.height)

    return pl.DataFrame([column(name, dtype) for name, dtype in facts.items()])
