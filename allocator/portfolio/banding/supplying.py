"""Puts the facts of each site's history on a portfolio's rows."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import Protocol

import polars as pl

from allocator.core.facts.allocation import Input, LookedUp
from allocator.core.facts.banding import HISTORY_FACTS
from allocator.files.options import ReadOptions
from allocator.files.tables.grids import ROW, warn
from allocator.portfolio.banding import spells
from allocator.portfolio.banding.means import SiteHistories
from allocator.portfolio.banding.monthly import Monthly, read_monthly
from allocator.portfolio.banding.rounds import Round
from allocator.portfolio.batch import Batch
from allocator.portfolio.histories import IN_FORCE
from allocator.portfolio.rows import Row
from allocator.portfolio.segments.reader import optional
from allocator.portfolio.segments.schema import SegmentSchema

_KEY = pl.col("key")
# A joined file may repeat a row for later days, so its number does not identify it.
_PLACE = ("key", "since")


def _place(row: Row) -> object:
    return row.key or -row.number, row.undated, row.facts.get(Input.EFFECTIVE_FROM)


def _latest(sites: SiteHistories, on: date) -> pl.DataFrame:
    return sites.rows.filter(pl.col("since") <= on).filter(_KEY.ne_missing(_KEY.shift(-1)))


def _recoded(codes: pl.DataFrame) -> pl.Expr:
    """Whether each `key` has rows that differ in some code. No other MPAN can have changed its band group."""
    names = (name for name in codes.columns if name not in ("key", Input.SUPPLIER))
    differs = pl.any_horizontal(False, *(pl.col(name) != pl.col(name).shift() for name in names))
    return _KEY.is_in(codes.sort("key").filter(_KEY.shift() == _KEY, differs)["key"].implode())


def _facts(sites: SiteHistories, on: date) -> pl.DataFrame:
    asked = sites.with_past(_latest(sites, on))
    return sites.facts(asked).with_columns(asked["key"])


def _beside(states: pl.DataFrame, facts: pl.DataFrame) -> pl.DataFrame:
    keys = states.select(pl.when(IN_FORCE).then("key").alias("key"))
    facts = facts.select(column.name for column in facts if column.count() or column.name == "key")
    own = facts.join(keys, on="key", how="semi") if facts.height > keys.height else facts
    return states.hstack(keys.join(own, on="key", how="left", maintain_order="left").drop("key").get_columns())


def _any_row_gives(frame: pl.DataFrame, name: str) -> pl.Series:
    """Whether each row, or another of its MPAN, has this column filled."""
    given = frame[name].is_not_null() if name in frame.columns else pl.repeat(False, frame.height, eager=True)
    return given | frame["key"].is_in(frame["key"].filter(given).implode()).fill_null(False)


class BandGroups(Protocol):
    """Each row's band group, which only the rules can tell. It is None where they cannot."""

    def of_batch(self, batch: Batch, on: date) -> pl.Series: ...

    def of_rows(self, rows: Sequence[Row], on: date) -> list[str | None]: ...


class Banding:
    """For one portfolio. `frames` gives its rows afresh, with all those of an MPAN in one frame."""

    def __init__(
        self,
        rounds: Sequence[Round],
        groups: BandGroups,
        options: ReadOptions,
        frames: Callable[[], Iterable[pl.DataFrame]],
        layout: Callable[[], SegmentSchema],
    ) -> None:
        self.rounds, self._groups, self._options = rounds, groups, options
        self._frames, self._layout = frames, layout
        self._histories: dict[Round, SiteHistories] = {}
        self.warnings: list[str] = []
        # In a job that looks at two rounds, the day that the user asked about.
        self.main_day: date | None = None
        # A job that will ask for `histories` sets this, so that they are worked out only once.
        self.whole = False

    def round_on(self, day: date) -> Round | None:
        return next((each for each in reversed(self.rounds) if each.start <= day), None)

    def histories(self, round: Round) -> SiteHistories:
        if round not in self._histories:
            self._histories = {round: self._site_histories(self._rows, round)}
        return self._histories[round]

    def in_force(self, round: Round, on: date) -> pl.DataFrame:
        """The row of `histories` that speaks for each MPAN on the day."""
        return _latest(self.histories(round), on)

    def after_edit(self, edited: Sequence[Row], rows: Sequence[Row], on: date) -> list[Row]:
        """`rows`, with the facts that history would give them on the day if one MPAN's rows were `edited`."""
        if (round := self.round_on(on)) is None:
            return list(rows)
        own = spells.of_rows(edited)
        groups = pl.Series(self._groups.of_rows([edited[at] for at in own[ROW]], round.start), dtype=pl.String)
        known = own.select("key", since=pl.col(Input.EFFECTIVE_FROM).fill_null(date.min), group=groups)
        every = pl.concat([self._spells().filter(_KEY.ne_missing(edited[0].key)), own])
        sites = self._site_histories(spells.in_order(every), round, known)
        asked = _latest(sites, on).filter(_KEY.is_in([row.key for row in rows if row.key]))
        found = dict(zip(asked["key"], sites.facts(asked).iter_rows(named=True), strict=True))

        def renewed(row: Row) -> Row:
            history = found.get(row.key, {}) if row.facts[LookedUp.ROW_STATE] == "ok" else {}
            facts = {**row.facts, **{name: history.get(name) for name in HISTORY_FACTS}}
            return replace(row, facts={name: value for name, value in facts.items() if value is not None})

        return list(map(renewed, rows))

    def needs_every_frame(self, columns: Collection[str]) -> bool:
        """Otherwise each MPAN's own rows give its facts, and `added_from` will do."""
        return self.whole or bool(self._options.consumption) or Input.SITE_ID in columns

    def added_to(self, states: Iterator[pl.DataFrame], on: date) -> Iterator[pl.DataFrame]:
        """For frames of the states on a day."""
        facts, round = None, self._round_asked(on)
        for frame in states:
            if facts is None and round and self.has_history(frame.columns):
                whole = self.whole or self._options.consumption
                parts = [self.histories(round)] if whole else self._parts(round)
                facts = pl.concat(_facts(each, on) for each in parts)
            yield frame if facts is None else _beside(frame, facts)

    def added_from(self, rows: pl.DataFrame, states: pl.DataFrame, on: date) -> pl.DataFrame:
        """For one frame of rows, and their states."""
        if (round := self._round_asked(on)) is None or not self.has_history(rows.columns):
            return states
        return _beside(states, _facts(self._alone(rows.filter(_any_row_gives(rows, Input.EFFECTIVE_FROM)), round), on))

    def _round_asked(self, on: date) -> Round | None:
        round = self.round_on(on)
        named = next((each for each in self.rounds if each.window_to == self._options.window_to), round)
        if self._options.window_to and named and named != round and self.main_day in (None, on):
            advice = (
                f"--window-to is taken to be for the round that began on {named.start}, so it plays no part on {on}."
            )
            warn(self.warnings, advice)
        return round

    def _parts(self, round: Round) -> Iterator[SiteHistories]:
        """Only the MPANs that are dated or on a site. Those on no site come a frame at a time, to bound the memory."""
        rows, groups = [], []
        for frame in self._frames():
            sited, dated = (_any_row_gives(frame, name) for name in (Input.SITE_ID, Input.EFFECTIVE_FROM))
            shared = frame.filter(sited)
            rows.append(spells.of_frame(shared, self._layout()))
            groups.append(self._groups_in(shared, round.start))
            yield self._alone(frame.filter(dated & ~sited), round)
        yield self._of(spells.in_order(pl.concat(rows)), groups, round)

    def _alone(self, frame: pl.DataFrame, round: Round) -> SiteHistories:
        rows = spells.in_order(spells.of_frame(frame, self._layout()))
        return self._of(rows, [self._groups_in(frame, round.start)], round)

    def with_rounds(self, histories: Sequence[list[Row]]) -> Sequence[list[Row]]:
        """The same for every round, from these rows as they stand, since a dispute may have corrected them."""
        rows = [row for own in histories for row in own]
        if not self.has_history({name for row in rows for name in row.facts}):
            return histories
        ordered = spells.in_order(spells.of_rows(rows))
        coded = [name for name in self._layout().spellings if name != Input.SUPPLIER]
        recoded = [own[0].key for own in histories if len({tuple(map(row.facts.get, coded)) for row in own}) > 1]
        changing = ordered.filter(_KEY.is_in(pl.Series(recoded, dtype=pl.UInt64).implode()))[ROW]
        found: dict[object, dict[date, dict[str, object]]] = defaultdict(dict)
        for round in self.rounds:
            groups = pl.Series(self._groups.of_rows([rows[at] for at in changing], round.start), dtype=pl.String)
            group = pl.col(ROW).replace_strict(changing, groups, default=None, return_dtype=pl.String)
            site = SiteHistories(ordered.with_columns(group=group), self.monthly, round)
            for at, facts in zip(ordered[ROW], site.facts(site.rows).iter_rows(named=True), strict=True):
                known = {name: facts[name] for name in HISTORY_FACTS if facts[name] is not None}
                found[_place(rows[at])][round.start] = known
        banded = {place: own for place, own in found.items() if any(own.values())}
        return [[replace(row, rounds=banded.get(_place(row), {})) for row in own] for own in histories]

    def by_round(self, batch: Batch, first: date, last: date) -> dict[date, pl.DataFrame]:
        """The same for a batch of histories: each row's facts, by the start of each round that touches these days."""
        if not batch.height or not self.has_history(column.name for column in batch.rows if column.count()):
            return {}
        rows = spells.of_batch(batch)
        ordered = spells.in_order(rows.filter("counts").drop("counts"))
        codes = {name: each.codes for name, each in batch.coded.items()}
        changing = ordered.filter(_recoded(pl.DataFrame({"key": batch.rows["key"], **codes})))[ROW]
        asked = rows.select(*spells.PLACE).join(ordered.with_row_index("at"), _PLACE, "left", maintain_order="left")
        at = asked["at"] if batch.undated is None else asked["at"].set(batch.undated.fill_null(False), None)
        found = {}
        for round in self.rounds if ordered.height else ():
            if first < round.start <= last or round == self.round_on(first):
                groups = self._groups.of_batch(batch.take(changing), round.start) if len(changing) else changing
                group = pl.col(ROW).replace_strict(changing, groups, default=None, return_dtype=pl.String)
                site = SiteHistories(ordered.with_columns(group=group), self.monthly, round)
                found[round.start] = site.facts(site.rows).select(pl.col(HISTORY_FACTS).gather(at))
        return found

    def has_history(self, columns: Iterable[str]) -> bool:
        given = set(columns)
        dated = Input.EFFECTIVE_FROM in given and not given.isdisjoint((*spells.FIGURES, *spells.BASES))
        return dated or bool(self._options.consumption)

    @cached_property
    def _rows(self) -> pl.DataFrame:
        return spells.in_order(self._spells())

    def _spells(self) -> pl.DataFrame:
        return pl.concat(spells.of_frame(frame, self._layout()) for frame in self._frames())

    def _site_histories(self, rows: pl.DataFrame, round: Round, *known: pl.DataFrame) -> SiteHistories:
        """A band group that is `known` outranks the file's."""
        return self._of(rows, [*known, *(self._groups_in(frame, round.start) for frame in self._frames())], round)

    def _of(self, rows: pl.DataFrame, groups: Iterable[pl.DataFrame], round: Round) -> SiteHistories:
        first = pl.concat(groups).unique(_PLACE, keep="first")
        return SiteHistories(rows.join(first, on=_PLACE, how="left", maintain_order="left"), self.monthly, round)

    @cached_property
    def monthly(self) -> Monthly:
        keys = self._rows["key"] if self._options.consumption else pl.Series(dtype=pl.UInt64)
        monthly = read_monthly(self._options, self._layout().facts, keys)
        for warning in monthly.warnings:
            warn(self.warnings, warning)
        return monthly

    def _groups_in(self, frame: pl.DataFrame, on: date) -> pl.DataFrame:
        layout = self._layout()
        frame = frame.filter(_recoded(frame.select("key", *(name for name in layout.spellings if name in frame))))
        groups = self._groups.of_batch(layout.batch(frame, None), on) if frame.height else None
        since = optional(frame, Input.EFFECTIVE_FROM, pl.Date).fill_null(date.min)
        return frame.with_columns(since=since, group=pl.lit(groups, pl.String)).select(*_PLACE, "group")
