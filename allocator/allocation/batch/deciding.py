"""Decides a batch of rows: once for each profile, by the same steps that decide a single row."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, partial

import polars as pl
import polars.selectors as cs

from allocator.allocation.allocator import TRACE, Allocator
from allocator.allocation.batch.profiles import Profiler
from allocator.allocation.costs import MOVES
from allocator.allocation.findings.raising import PROBLEM
from allocator.allocation.result import BAND_COLUMNS, CLASS_COLUMNS, RESULT_COLUMNS, Mode, mode_facts, shown
from allocator.allocation.whole_cost import COLUMNS, DECIDED, FIGURES, ROW_FACTS, columns_of
from allocator.allocation.yearly import SHARES, YEARLY_COLUMNS
from allocator.core.facts.allocation import Input, LookedUp
from allocator.engine.columns import BLANK, Column, FactTable, Remembered, cases
from allocator.engine.steps import Step
from allocator.files.writing.shared_rows import SharedRows
from allocator.portfolio.batch import Batch
from allocator.portfolio.segments.columns import spread
from allocator.portfolio.segments.reader import optional

POUNDS = pl.Decimal(38, 2)
_TYPES = dict.fromkeys(COLUMNS, pl.String()) | dict.fromkeys(YEARLY_COLUMNS, POUNDS)
_NO_COSTS = pl.DataFrame({name: [None] for name in COLUMNS}, {name: _TYPES[name] for name in COLUMNS})
Memory = dict[Step, Remembered]


def decide_batch(
    allocator: Allocator, batch: Batch, on: date | pl.Series, mode: Mode = "check", memory: Memory | None = None
) -> "DecidedBatch":
    """On one day, or each row on its own.

    `memory`, if the same is passed with each batch of a run, saves deciding the same case again.
    """
    days, distinct = (None, [on]) if isinstance(on, date) else (on, on.unique().to_list() or [date.min])
    on = min(distinct)
    if not batch.height:
        nobody = pl.Series(dtype=pl.UInt32)
        return DecidedBatch(batch, on, mode, FactTable({}, 0), nobody, nobody, frozenset())
    profiler = Profiler(allocator, on, max(distinct))
    profiles, ids, firsts = profiler.profiles(batch, mode_facts(mode, on), days)
    for step in allocator.program.steps:
        if step not in profiler.counts:
            profiles.apply(step, None if memory is None else memory.setdefault(step, {}))
    return DecidedBatch(batch, on, mode, profiles, ids, firsts, frozenset(profiler.used.intersection(batch.coded)))


def text_series(column: Column, height: int) -> pl.Series:
    """As an Enum, which is gathered, written and stored far faster than the same text repeated."""
    if len(column.values) == 1 and column.values[0] is None:
        return pl.Series([None], dtype=pl.String).new_from_index(0, height)
    distinct = list(dict.fromkeys(value for value in column.values if value is not None))
    return column.series(height, pl.Enum(pl.Series(distinct, dtype=pl.String)))


@dataclass(frozen=True, eq=False)
class DecidedBatch:
    batch: Batch
    # The earliest, if each row has a day of its own.
    on: date
    mode: Mode
    profiles: FactTable
    # Each row's profile, and each profile's first row.
    ids: pl.Series
    firsts: pl.Series
    # The coded columns that every row of a profile spells alike.
    shared: frozenset[str]

    @property
    def profile_of_row(self) -> Column:
        return Column.of_groups(self.ids, self.profiles.height)

    def fact(self, name: str) -> Column:
        """By row. Numbers and dates are only as exact as the rules need; the batch has them as given."""
        return self.profiles[name].take(self.ids)

    def take(self, at: pl.Series) -> "DecidedBatch":
        return self.with_rows(self.batch.take(at), self.ids.gather(at))

    def with_rows(self, batch: Batch, profiles: pl.Series) -> "DecidedBatch":
        """Other rows, each of which is known to have one of these profiles."""
        if not batch.height:
            return replace(self, batch=batch, profiles=FactTable({}, 0), ids=profiles, firsts=profiles)
        ids, firsts = cases([Column.of_groups(profiles, self.profiles.height)], batch.height)
        return replace(self, batch=batch, profiles=self.profiles.take(profiles.gather(firsts)), ids=ids, firsts=firsts)

    @cached_property
    def _shown(self) -> dict[str, Column]:
        return {name: self.profiles[fact].map(partial(shown, name)) for name, fact in CLASS_COLUMNS.items()}

    @cached_property
    def by_profile(self) -> pl.DataFrame:
        """The result columns that a profile's rows share."""
        columns, height = {}, self.profiles.height
        for name, column in self._shown.items():
            columns[name] = column.series(height, pl.Int8) if name in BAND_COLUMNS else text_series(column, height)
        return pl.DataFrame(columns)

    @cached_property
    def traces(self) -> pl.Series:
        return text_series(self.profiles[TRACE], self.profiles.height)

    @cached_property
    def suppliers(self) -> Column:
        coded = self.batch.coded.get(Input.SUPPLIER)
        return Column(coded.values, coded.codes) if coded else BLANK

    @cached_property
    def by_row(self) -> pl.DataFrame:
        """The result columns that are a row's own. `message` is null where the profile's will do."""
        costs, ids = self.costs
        return self.own.hstack(costs[ids])

    @cached_property
    def own(self) -> pl.DataFrame:
        """The same without the costs."""
        supplier = text_series(self.suppliers, self.batch.height)
        return pl.DataFrame({"mpan": self.batch.rows["mpan"], "message": self._own_messages(), "supplier": supplier})

    def priced(self) -> "DecidedBatch":
        """With all that its results and its record both need, so that two threads can make those side by side."""
        if self.batch.height:
            _ = self.costs, self.own, self.by_profile
        return self

    def results(self, decision_ids: pl.Series | None = None) -> pl.DataFrame:
        return self.shared_results(decision_ids).frame()

    def shared_results(self, decision_ids: pl.Series | None = None) -> SharedRows:
        classes, ids, own, (costs, cost_ids) = self.by_profile, self.ids, self.own, self.costs
        of_class = cost_ids
        if self.batch.height:
            # Many profiles differ only in how they reached the same result. Few rows have costs, which part them again.
            alike, firsts = cases(self._shown.values(), self.profiles.height)
            ids, priced = alike.gather(ids), (cost_ids > 0).arg_true()
            both = (
                Column.of_groups(ids, len(firsts)).take(priced),
                Column.of_groups(cost_ids, costs.height).take(priced),
            )
            further, rows = cases(both, len(priced))
            rows = priced.gather(rows) if len(priced) else priced
            ids.scatter(priced, further + len(firsts))
            classes = classes[pl.concat([firsts, self.ids.gather(rows)])]
            of_class = pl.concat([pl.zeros(len(firsts), pl.UInt32, eager=True), cost_ids.gather(rows)])
        classes = classes.hstack(costs[of_class])
        # A row with a message of its own becomes a class of its own.
        if len(at := own["message"].is_not_null().arg_true()):
            extra, shared = classes[ids.gather(at)], classes["message"]
            ids = ids.clone().scatter(at, pl.int_range(len(at), dtype=pl.UInt32, eager=True) + classes.height)
            classes = classes.vstack(extra).rechunk().with_columns(_extended(shared, own["message"].gather(at)))
        own = own.with_columns(decision_id=pl.lit(None, pl.String) if decision_ids is None else decision_ids)
        return SharedRows(own.drop("message"), classes, ids, RESULT_COLUMNS)

    def _own_messages(self) -> pl.Series:
        problems = self.batch.rows[LookedUp.ROW_PROBLEM]
        at = problems.is_not_null().arg_true()
        if not len(at):
            return problems.cast(pl.String)
        shared = self.by_profile["message"].gather(self.ids.gather(at)).cast(pl.String).str.splitn(PROBLEM, 2)
        before, after = pl.col("field_0"), pl.col("field_1")
        filled = shared.struct.unnest().select(before + problems.gather(at) + after).to_series()
        return spread(filled, at, len(problems))

    @cached_property
    def costs(self) -> tuple[pl.DataFrame, pl.Series]:
        """The distinct costs and each row's position among them. Only the rows that would move are priced."""
        rows, changed = self.batch.rows, self.moving
        for before, after in SHARES.values():
            if before in rows.columns and after in rows.columns:
                changed = changed | rows[before].ne_missing(rows[after])
        if not len(at := changed.arg_true()):
            return _NO_COSTS, BLANK.series(rows.height, pl.UInt32).fill_null(0)
        table = FactTable({name: self.profiles[name] for name in DECIDED}, 0).take(self.ids.gather(at))
        own = rows.select(name for name in (*FIGURES, *ROW_FACTS) if name in rows.columns)
        if own.width:
            # Capacities and consumptions are many, so they tell rows apart only where they can count.
            own, by_kva, by_kwh = own[at], pl.lit(False), pl.lit(False)
            for fact, (before, _) in SHARES.items():
                by_kva |= table.where(fact, lambda each: bool(each and each.before.per_kva != each.after.per_kva))
                by_kva |= optional(own, before).is_not_null()
            for fact in MOVES:
                by_kwh |= table.where(fact, lambda move: bool(move and move.needs_energy))
            energy = cs.by_name(Input.ANNUAL_KWH, require_all=False)
            own = own.with_columns(
                pl.when(by_kva).then(cs.float() - energy).name.keep(), pl.when(by_kwh).then(energy).name.keep()
            )
            table.columns |= {column.name: Column.encode(column) for column in own}
        reads = tuple(table.columns)
        table.apply(Step("the rates", reads, COLUMNS, lambda *each: columns_of(dict(zip(reads, each, strict=True)))))
        found, ids = FactTable({name: table[name] for name in COLUMNS}, len(at)).distinct()
        costs = pl.DataFrame({name: found[name].series(found.height, _TYPES[name]) for name in COLUMNS})
        return pl.concat([_NO_COSTS, costs], rechunk=True), spread(ids + 1, at, rows.height).fill_null(0)

    @cached_property
    def moving(self) -> pl.Series:
        """Whether an error or a doubt would put each row on another tariff."""
        error, doubt = (self.profiles.where(fact, bool) for fact in MOVES)
        return (error | doubt).gather(self.ids)


def _extended(coded: pl.Series, more: pl.Series) -> pl.Series:
    """An Enum followed by further texts, without turning the Enum back into text."""
    assert isinstance(coded.dtype, pl.Enum)
    texts = pl.concat([coded.dtype.categories, more]).unique(maintain_order=True)
    wider = texts.cast(pl.Enum(texts))
    return pl.concat([wider.gather(coded.to_physical()), more.cast(wider.dtype)]).alias(coded.name)
