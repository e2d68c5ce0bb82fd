"""The periods of a whole portfolio, in columns."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import partial
from operator import itemgetter

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.batch.deciding import DecidedBatch, decide_batch
from allocator.allocation.batch.profiles import Profiler
from allocator.allocation.batch.rows import decide_each
from allocator.allocation.records.rerun import unpriced
from allocator.allocation.result import Allocation, Mode, mode_facts
from allocator.allocation.timeline.change_dates import ChangeDates
from allocator.allocation.timeline.histories import neighbourhood
from allocator.allocation.timeline.periods import own_rows
from allocator.allocation.timeline.search import Search, Stretch
from allocator.allocation.timeline.stretches import DatedRows
from allocator.core.days import april_year
from allocator.core.facts.allocation import Input, LookedUp
from allocator.engine.columns import Column, FactTable, cases
from allocator.engine.steps import Step
from allocator.portfolio.batch import Batch
from allocator.portfolio.portfolio import Portfolio
from allocator.portfolio.rows import Row

# Each charging year gives a row another period, so a batch has fewer rows for more years.
PERIODS_AT_A_TIME = 250_000
_STARTS = pl.Schema({"stretch": pl.UInt32(), "first": pl.Date(), "result": pl.Int64()})
_HISTORY, _FIRST = pl.col("history"), pl.col("first")


@dataclass(frozen=True)
class PeriodBatch:
    """The periods of some MPANs, with all those of their sites and connections."""

    allocator: Allocator
    dated: DatedRows
    # By MPAN and day: `history`, the row `at`, `first`, `last`, `after_supply`, and whether it begins with a
    # `new_row` or is a `handover`.
    frame: pl.DataFrame
    # A row for each period, decided on its first day.
    decided: DecidedBatch

    @property
    def rows(self) -> Batch:
        """All the rows of these MPANs, whatever their dates."""
        return self.dated.batch

    @property
    def histories(self) -> pl.Series:
        """Each row's MPAN, numbered from 0."""
        return self.dated.histories

    @property
    def unstarted(self) -> pl.Series:
        """The MPANs whose rows all start after the last day."""
        later = self.histories.is_first_distinct() & ~self.histories.is_in(self.frame["history"].implode())
        return self.rows.rows[Input.MPAN].filter(later)

    def cut(self, days: pl.DataFrame) -> "PeriodBatch":
        """With a further period, a `handover`, from each `day` within each `period`."""
        if not days.height:
            return self
        days, own = days.unique(), self.frame.with_row_index("known")
        more = own[days["period"]].with_columns(known=None, first=days["day"], new_row=False, handover=True)
        frame = pl.concat([own, more], how="vertical_relaxed").sort("history", "first")
        frame = frame.with_columns(_until(self.dated.last))
        decided = _completed(self.allocator, self.dated, frame, self.decided)
        return replace(self, frame=frame.drop("known"), decided=decided)

    def without(self, periods: pl.Series) -> "PeriodBatch":
        """The days of each go to the period before."""
        kept = pl.repeat(True, self.frame.height, eager=True).scatter(periods, False).arg_true()
        return replace(
            self, frame=self.frame[kept].with_columns(_until(self.dated.last)), decided=self.decided.take(kept)
        )

    def allocations(self, at: pl.Series) -> list[Allocation]:
        """Of these periods, with every fact exact."""
        asked = zip(self.decided.batch.take(at).records(), self.frame["first"].gather(at), strict=True)
        return decide_each(self.allocator, list(asked), self.decided.mode)

    def own_rows(self, histories: Iterable[int]) -> list[list[Row]]:
        """The rows of each of these MPANs, in the batch's order."""
        wanted = pl.Series(list(histories), dtype=pl.UInt32).implode()
        return list(own_rows(self.rows.take(self.histories.is_in(wanted).arg_true())))


def period_batches(
    allocator: Allocator,
    portfolio: Portfolio,
    first: date,
    last: date,
    mode: Mode = "check",
    mpans: Collection[str] | None = None,
    scale: float = 1,
) -> Iterator[PeriodBatch]:
    """At least one batch. With `mpans`, it has only them and their neighbours. `scale` is of the usual size."""
    size = max(int(PERIODS_AT_A_TIME * scale) // (april_year(last) - april_year(first) + 1), 1)
    for batch in [neighbourhood(portfolio, mpans)] if mpans else portfolio.histories(size):
        yield _periods(allocator, DatedRows(batch, first, last), mode)


def _periods(allocator: Allocator, dated: DatedRows, mode: Mode) -> PeriodBatch:
    """As `periods` finds them for one MPAN. Most begin with a stretch, so those days are decided first."""
    stretches = dated.stretches(Profiler(allocator, dated.first, dated.last)).with_row_index("stretch")
    decided = decide_batch(allocator, dated.on(stretches["at"], stretches["since"]), stretches["since"], mode)
    search = Search(unpriced(allocator), dated.first, dated.last, mode, across_sites=stretches["met"].any())
    starts = _starts(allocator, dated, stretches, decided, search) if stretches.height else _STARTS.to_frame()
    every = stretches.drop("stretch")[starts["stretch"]].hstack(starts)
    opens, result = pl.col("since") == _FIRST, pl.col("result")
    # A change to the site starts a period only if the result changes, or if the day would have done so anyway.
    counts = ~opens | pl.col("new_row") | result.ne_missing(result.shift()) | _FIRST.eq(_FIRST.shift())
    repeated = (_HISTORY.eq(_HISTORY.shift(-1)) & _FIRST.eq(_FIRST.shift(-1))).fill_null(False)
    frame = every.filter(counts & ~repeated).select(
        *("history", "at", "first"),
        _until(dated.last),
        after_supply=result.is_null(),
        new_row=opens & pl.col("new_row"),
        handover=False,
        known=pl.when(opens).then("stretch"),
    )
    return PeriodBatch(allocator, dated, frame.drop("known"), _completed(allocator, dated, frame, decided))


def _until(last: date) -> pl.Expr:
    return pl.when(_HISTORY.shift(-1) == _HISTORY).then(_FIRST.shift(-1) - timedelta(1)).otherwise(last).alias("last")


def _starts(
    allocator: Allocator, dated: DatedRows, stretches: pl.DataFrame, decided: DecidedBatch, search: Search
) -> pl.DataFrame:
    """Each stretch's, in order. Those in which something could change are searched, once for all that are alike."""
    table = FactTable(decided.profiles.columns, decided.profiles.height)
    table.apply(search.step)
    results = table["_seen"].map(itemgetter(1)).series(table.height, pl.Int64).gather(decided.ids)
    restless = may_change(decided, search.dates, stretches["until"])
    steady = stretches.select("stretch", first="since", result=results).filter(~restless)
    if not len(at := restless.arg_true()):
        return steady
    batch, days = decided.batch.take(at), [Column.encode(stretches[name].gather(at)) for name in ("since", "until")]
    ids, firsts = cases([*days, *lasting(allocator, batch, dated.first, dated.last, decided.mode)], len(at))
    asked = list(map(Stretch, batch.take(firsts).records(), *(each.at(firsts) for each in days)))
    searched = (own for some in search.starts(asked) for own in some)
    found = [(number, start.day, start.result) for number, own in enumerate(searched) for start in own]
    by_class = pl.DataFrame(found, _STARTS, orient="row").rename({"stretch": "class"})
    spread = pl.DataFrame({"stretch": at, "class": ids}).join(by_class, on="class").drop("class")
    return pl.concat([steady, spread]).sort("stretch", "first")


def may_change(decided: DecidedBatch, dates: ChangeDates, until: pl.Series, back: int = 0) -> pl.Series:
    """Whether each allocation could change by that day, from its own day or so many days before."""

    def following(on: date, days: tuple[date, ...]) -> tuple[date | None]:
        return (next((day for day in days if day > on - timedelta(back)), None),)

    table, rows = FactTable(decided.profiles.columns, decided.profiles.height), decided.batch.rows
    table.apply(dates.step)
    table.apply(Step("the calendar", (LookedUp.ON, "_days"), ("_next",), following))
    found = (table["_next"].series(table.height, pl.Date).gather(decided.ids) <= until).fill_null(False)
    for name in (name for name in dates.counted_from if name in rows.columns):
        # A profile's dates are not exact.
        found |= Column.encode(rows[name]).map(partial(dates.passes_a_limit, name)).series(rows.height, pl.Boolean)
    return found


def _completed(allocator: Allocator, dated: DatedRows, frame: pl.DataFrame, decided: DecidedBatch) -> DecidedBatch:
    """A row for each period: the one of `decided` that is `known` for it, or else a new one."""
    known = frame["known"]
    if not known.has_nulls():
        return decided if len(known) == decided.batch.height else decided.take(known)
    batch, later = dated.on(frame["at"], frame["first"]), known.is_null()
    more = decide_batch(allocator, batch.take(later.arg_true()), frame["first"].filter(later), decided.mode)
    profiles = decided.profiles.followed_by(more.profiles)
    ids = decided.ids.gather(known).scatter(later.arg_true(), more.ids + decided.profiles.height)
    return replace(decided, profiles=profiles).with_rows(batch, ids)


def lasting(allocator: Allocator, batch: Batch, first: date, last: date, mode: Mode = "check") -> list[Column]:
    """Rows that agree in all of these are alike to the rules on every one of the days."""
    profiler, dates = Profiler(allocator, first, last), ChangeDates(allocator, first, last)
    profiles, ids, _ = profiler.profiles(batch, mode_facts(mode, first))
    counted = (name for name in dates.counted_from if name in batch.rows.columns)
    crossings = (Column.encode(batch.rows[name]).map(partial(dates.crossings, name)) for name in counted)
    return [Column.of_groups(ids, profiles.height), *profiler.moves(batch.rows), *crossings]
