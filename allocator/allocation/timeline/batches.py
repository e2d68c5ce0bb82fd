"""The periods of a whole portfolio, in columns. Rows that are alike on every day are searched for changes once."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial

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
from allocator.allocation.timeline.search import Stretch, starts
from allocator.allocation.timeline.stretches import DatedRows
from allocator.core.days import april_year
from allocator.core.facts.allocation import Input
from allocator.engine.columns import Column, cases
from allocator.portfolio.batch import Batch
from allocator.portfolio.portfolio import Portfolio
from allocator.portfolio.rows import Row

# Each charging year gives a row another period, so a batch has fewer rows for more years.
PERIODS_AT_A_TIME = 250_000
_STARTS = pl.Schema({"class": pl.UInt32(), "first": pl.Date(), "result": pl.Int64()})
_HISTORY, _FIRST = pl.col("history"), pl.col("first")


@dataclass(frozen=True)
class PeriodBatch:
    """The periods of some MPANs, with all those of their sites and connections."""

    allocator: Allocator
    dated: DatedRows
    # By MPAN and day: `history`, the row `at`, `first`, `last`, `after_supply` and whether it begins a `new_row`.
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
) -> Iterator[PeriodBatch]:
    """At least one batch. With `mpans`, it has only them and their neighbours."""
    size = max(PERIODS_AT_A_TIME // (april_year(last) - april_year(first) + 1), 1)
    for batch in [neighbourhood(portfolio, mpans)] if mpans else portfolio.histories(size):
        dated = DatedRows(batch, first, last)
        frame = _periods(allocator, dated, mode)
        decided = decide_batch(allocator, dated.on(frame["at"], frame["first"]), frame["first"], mode)
        yield PeriodBatch(allocator, dated, frame, decided)


def _periods(allocator: Allocator, dated: DatedRows, mode: Mode) -> pl.DataFrame:
    """As `periods` finds them for one MPAN."""
    profiler = Profiler(allocator, dated.first, dated.last)
    stretches = dated.stretches(profiler)
    batch = dated.on(stretches["at"], stretches["since"])
    days = [Column.encode(stretches[name]) for name in ("since", "until")]
    ids = firsts = stretches["at"]
    if batch.height:
        ids, firsts = cases([*days, *lasting(allocator, batch, dated.first, dated.last, mode)], batch.height)
    asked = list(map(Stretch, batch.take(firsts).records(), *(each.at(firsts) for each in days)))
    overlapping = not stretches["new_row"].all()
    searched = (own for some in starts(unpriced(allocator), asked, mode, overlapping) for own in some)
    found = [(number, start.day, start.result) for number, own in enumerate(searched) for start in own]
    every = stretches.with_columns(ids.alias("class"))
    every = every.join(pl.DataFrame(found, _STARTS, orient="row"), on="class", maintain_order="left_right")
    opens, result = pl.col("since") == _FIRST, pl.col("result")
    # A change to the site starts a period only if the result changes, or if the day would have done so anyway.
    counts = ~opens | pl.col("new_row") | result.ne_missing(result.shift()) | _FIRST.eq(_FIRST.shift())
    repeated = (_HISTORY.eq(_HISTORY.shift(-1)) & _FIRST.eq(_FIRST.shift(-1))).fill_null(False)
    following = pl.when(_HISTORY.shift(-1) == _HISTORY).then(_FIRST.shift(-1) - timedelta(1))
    return every.filter(counts & ~repeated).select(
        *("history", "at", "first"),
        last=following.otherwise(dated.last),
        after_supply=result.is_null(),
        new_row=opens & pl.col("new_row"),
    )


def lasting(allocator: Allocator, batch: Batch, first: date, last: date, mode: Mode = "check") -> list[Column]:
    """Rows that agree in all of these are alike to the rules on every one of the days."""
    profiler, dates = Profiler(allocator, first, last), ChangeDates(allocator, first, last)
    profiles, ids, _ = profiler.profiles(batch, mode_facts(mode, first))
    counted = (name for name in dates.counted_from if name in batch.rows.columns)
    crossings = (Column.encode(batch.rows[name]).map(partial(dates.crossings, name)) for name in counted)
    return [Column([None] * profiles.height, ids), *profiler.moves(batch.rows), *crossings]
