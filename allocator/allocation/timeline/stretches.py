"""A batch of histories as stretches: the days for which each row is in force and its site is alike to the rules."""

from dataclasses import replace
from datetime import date, timedelta

import polars as pl

from allocator.allocation.batch.profiles import Profiler
from allocator.allocation.look_ups.moves import MOVES
from allocator.core.facts.allocation import Input, LookedUp
from allocator.engine.columns import Column, cases
from allocator.portfolio import sites
from allocator.portfolio.batch import Batch
from allocator.portfolio.neighbourhoods import NEW_MPAN
from allocator.portfolio.segments.reader import optional
from allocator.portfolio.site_members import SITE_FACTS
from allocator.portfolio.site_totals import SINCE

_DAY = timedelta(1)
_SITE = Input.SITE_ID
# What a site's totals are compared with.
_BANDED_ON = {name for move in MOVES.values() for name in (move.low, move.high)}
_HISTORY, _START = pl.col("history"), pl.col("start")


class DatedRows:
    """The rows of whole sites, with what each row's site adds to its facts on any day from `first` to `last`."""

    def __init__(self, batch: Batch, first: date, last: date) -> None:
        self.batch, self.first, self.last = batch, first, last
        rows = batch.rows
        start = pl.coalesce(optional(rows, SINCE, pl.Date), optional(rows, Input.EFFECTIVE_FROM, pl.Date), date.min)
        self._index = rows.with_columns(start=start, undated=pl.lit(batch.undated, pl.Boolean).fill_null(False)).select(
            "start", "undated", history=NEW_MPAN.cum_sum() - 1, faulty=pl.col(LookedUp.ROW_STATE) != "ok"
        )
        self._index = self._index.with_row_index("at")
        # Each row's MPAN, numbered from 0.
        self.histories = self._index["history"]
        self._rounds = batch.banding.by_round(batch, first, last) if batch.banding else {}
        self._members, self._totals = sites.of_histories(batch, self._index)

    def on(self, at: pl.Series, days: pl.Series) -> Batch:
        """These rows, each as it stands on its day."""
        batch = self.batch.take(at)
        added = [*self._site_facts(at, days), *self._history_facts(at, days)]
        return replace(batch, rows=batch.rows.hstack([column for column in added if column.count()]))

    def _history_facts(self, at: pl.Series, days: pl.Series) -> list[pl.Series]:
        if not self._rounds:
            return []
        begun = pl.Series(list(self._rounds)).search_sorted(days, "right").cast(pl.Int64)
        place = pl.select(pl.when(begun > 0).then((begun - 1) * self.batch.height + at)).to_series()
        return [column.gather(place) for column in pl.concat(self._rounds.values())]

    def _site_facts(self, at: pl.Series, days: pl.Series) -> list[pl.Series]:
        if not self._totals.height:
            return []
        # A supply that has ended keeps the totals of its last day.
        asked = self._members[at].select(_SITE, day=pl.min_horizontal(pl.lit(days), pl.col("stop") - _DAY))
        found = asked.with_row_index("place").sort("day")
        found = found.join_asof(self._totals, on="day", by=_SITE, check_sortedness=False).sort("place")
        return found.select(SITE_FACTS).get_columns()

    def stretches(self, profiler: Profiler) -> pl.DataFrame:
        """In order: `history`, the row `at`, `since`, `until`, and whether it begins a `new_row` or is `met`.

        Each charging year begins one. So does a change to the site, which is `met`: the one before runs into its day.
        """
        index, undated = self._index, pl.col("undated")
        if index["undated"].any():
            index = index.filter(~undated.any().over("history") | (undated & (undated.cum_sum().over("history") == 1)))
        following = pl.when(_HISTORY.shift(-1) == _HISTORY).then(_START.shift(-1) - _DAY)
        # Of two rows for one day, the faulty one speaks for it.
        own = index.sort("history", "start", "faulty", "at").select(
            "history", "at", since=_START.clip(self.first), until=pl.min_horizontal(following, self.last), new_row=True
        )
        own = own.filter(pl.col("since") <= pl.col("until")).with_columns(met=False)
        years = {date(year, 4, 1) for year in range(self.first.year, self.last.year + 1)}
        for day in years.union(self._rounds):
            turns = own.filter(pl.col("since") < day, pl.col("until") >= day)
            own = pl.concat([own, turns.with_columns(since=day, new_row=False, met=day not in years)])
        own = _in_order(own)
        return _in_order(pl.concat([own, self._site_turns(own, profiler)])) if self._totals.height else own

    def _site_turns(self, own: pl.DataFrame, profiler: Profiler) -> pl.DataFrame:
        """Where the totals change in a way that a rule could see. Members that are banded alike are asked once."""
        own = own.hstack(self._members[own["at"]]).drop_nulls(_SITE)
        if not own.height:
            return own.drop(self._members.columns)
        rows = self.on(own["at"], own["since"]).rows
        bases = rows.select(_SITE, *(name for name in rows.columns if name in _BANDED_ON))
        views, firsts = cases(map(Column.encode, bases), own.height)
        days = bases[firsts].with_row_index("view").join(self._totals, on=_SITE).sort("view", "day")
        seen = [*(profiler.reduced(days[name]) for name in SITE_FACTS), *profiler.moves(days)]
        seen.append(Column.encode(days[LookedUp.SITE_MPANS] > 1))
        alike, _ = cases(seen, days.height)
        turns = days.filter(alike != alike.shift()).select("view", "day")
        found = own.with_columns(view=views).join(turns, on="view")
        day = pl.col("day")
        found = found.filter(day > pl.col("since"), day <= pl.col("until"), day < pl.col("stop"))
        return found.select("history", "at", since=day, until="until", new_row=False, met=True)


def _in_order(stretches: pl.DataFrame) -> pl.DataFrame:
    """With one for each MPAN and day, which lasts until the next."""
    since, met = pl.col("since"), pl.col("met")
    repeats = (_HISTORY.shift() == _HISTORY) & (since == since.shift())
    following = pl.when(_HISTORY.shift(-1) == _HISTORY).then(pl.when(met).then(since).otherwise(since - _DAY).shift(-1))
    ordered = stretches.sort("history", "since", "met").filter(~repeats.fill_null(False))
    return ordered.with_columns(until=following.otherwise("until"))
