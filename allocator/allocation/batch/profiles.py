"""Reduces a batch to its profiles: the distinct sets of facts, as far as the rules can tell values apart."""

from collections.abc import Hashable, Iterable
from datetime import date
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.look_ups.moves import MOVES, Move, is_far, limit_on
from allocator.allocation.result import CLASS_COLUMNS
from allocator.core.facts.allocation import Input, LookedUp
from allocator.core.mpans import MSID_DIGITS
from allocator.engine.columns import BLANK, Column, FactTable, cases
from allocator.engine.conditions import OTHER_TEXT, edges
from allocator.engine.steps import Facts
from allocator.engine.vocabulary import Undecided
from allocator.portfolio.batch import Batch, Coded
from allocator.portfolio.segments.reader import optional

_NOT_FACTS = ("row", "key", Input.MPAN, LookedUp.ROW_PROBLEM)


class Profiler:
    """For one day, or for all the days from `on` to `last`."""

    def __init__(self, allocator: Allocator, on: date, last: date | None = None) -> None:
        self._allocator, self._on, self._last = allocator, on, last or on
        program, job = allocator.program, allocator.program.job
        # One for each set of limits.
        self._days = self._within(entry.start for each in job.parameters.values() for entry in each.values)
        self.used = {name for step in program.steps for name in step.depends_on} | set(CLASS_COLUMNS.values())
        # These are worked out before the dates that they count from are coarsened.
        self.counts = [step for step in program.steps if self._counts_from_input(step.writes[0], step.reads)]
        # And so are these, before the figures that they compare are.
        self._moves = [step for step in program.steps if step.writes[0] in MOVES]
        self.counts += self._moves
        tested_only = {step for step in program.steps if step.writes[0].startswith("rule.")}
        copying = {step for step in program.steps if step.reads[0].startswith("_outcomes.")}
        others = (step for step in program.steps if step not in {*tested_only, *copying, *self.counts})
        # A value that anything but a rule's test can see must be kept as it is.
        self._exact = {name for step in others for name in step.reads} | set(CLASS_COLUMNS.values())
        for name in reversed(program.order):
            if self._exact.intersection(job.decisions[name].decides):
                self._exact.update(job.decisions[name].copies)

    def _within(self, changes: Iterable[date]) -> list[date]:
        return sorted({self._on, *(day for day in changes if self._on < day <= self._last)})

    def _counts_from_input(self, name: str, ends: tuple[str, ...]) -> bool:
        vocabulary = self._allocator.vocabulary
        counted = name in vocabulary and vocabulary[name].count is not None
        return counted and all(end == LookedUp.ON or vocabulary[end].origin == "input" for end in ends)

    def profiles(
        self, batch: Batch, constants: Facts, days: pl.Series | None = None
    ) -> tuple[FactTable, pl.Series, pl.Series]:
        """The profiles, each row's position among them, and the first row of each. `days` gives each row its own."""
        rows = batch.rows
        plain = [name for name in rows.columns if name not in _NOT_FACTS and not name.startswith("typed.")]
        table = FactTable({name: Column([value]) for name, value in constants.items()}, batch.height)
        table.columns |= {name: Column.encode(rows[name]) for name in plain if rows[name].dtype == pl.Date}
        if days is not None:
            table.columns[LookedUp.ON] = Column.encode(days)
        limits = table[LookedUp.ON].map(partial(limit_on, self._allocator.program.job))
        for step in self.counts:
            if step in self._moves:
                table.columns[step.writes[0]] = _moved(rows, MOVES[step.writes[0]], limits)
            else:
                table.apply(step)
        table.columns = {name: self._coarse(name, column) for name, column in table.columns.items()}
        table.columns |= {name: self.reduced(rows[name]) for name in plain if name not in table.columns}
        # Spellings stay apart, so that the trail can keep what was typed once for each profile.
        coded = {name: _spellings(each) for name, each in batch.coded.items() if name in self.used}
        table.columns |= coded | {Input.MPAN: self._listed(batch)}
        ids, firsts = cases(table.columns.values(), batch.height)
        profiles = table.take(firsts)
        for name in coded:
            column = profiles.columns[name]
            profiles.columns[name] = column if column.constant else Column.of(column.values, column.codes)
        return profiles, ids, firsts

    def moves(self, rows: pl.DataFrame) -> list[Column]:
        """Whether each figure is far from the one that it was banded on, by each limit that applies on any day."""
        limits = {limit_on(self._allocator.program.job, day) for day in self._days}
        return [_moved(rows, MOVES[step.writes[0]], Column([limit])) for step in self._moves for limit in limits]

    def _coarse(self, name: str, column: Column) -> Column:
        """Each value replaced by the first that passes the same tests."""
        if name in self._exact or name == LookedUp.ON or column.constant:
            return column
        tests, first = self._allocator.program.job.tests_of(name), dict[Hashable, Any]()

        def outcome(value: Any) -> Hashable:
            if value is None or isinstance(value, Undecided):
                return value
            return tuple([test.passes(value, day) for test in tests for day in self._days])

        return column.map(lambda value: first.setdefault(outcome(value), value))

    def reduced(self, series: pl.Series) -> Column:
        name = series.name
        if name not in self.used or series.null_count() == len(series):
            return BLANK
        if isinstance(series.dtype, pl.Enum):
            values = series.dtype.categories.to_list()
            codes = series.to_physical().cast(pl.UInt32).fill_null(len(values))
            return Column([*values, None] if series.has_nulls() else values, codes)
        if name in self._exact or series.dtype == pl.Boolean:
            return Column.encode(series)
        points = sorted({edge for day in self._days for edge in edges(self._allocator.program.job.tests_of(name), day)})
        if series.dtype == pl.String:
            cell = pl.col(name)
            named = pl.when(cell.is_null() | cell.is_in(points)).then(cell).otherwise(pl.lit(OTHER_TEXT))
            present = Column([OTHER_TEXT, None], series.is_null().cast(pl.UInt32))
            return Column.encode(series.to_frame().select(named).to_series()) if points else present
        return self._coarse(name, Column.around_blanks(series, partial(_regions, points)))

    def _listed(self, batch: Batch) -> Column:
        """The MPAN itself matters only where a schedule lists it."""
        rules = self._allocator.program.job.rules.values()
        tested = any(test.fact == Input.MPAN for rule in rules for test in rule.tests)
        quoted = any(Input.MPAN in rule.finding.quotes for rule in rules if rule.finding)
        if tested or quoted or Input.DISTRIBUTOR not in batch.coded:
            return Column.encode(batch.rows[Input.MPAN])
        distributors = batch.coded[Input.DISTRIBUTOR]
        present = {distributors.values[code] for code in distributors.codes.unique()} - {None}
        library, index = self._allocator.library, self._allocator.sources.index
        days = {str(id): self._within(library.change_dates(str(id)) if self._last > self._on else ()) for id in present}
        schedules = [schedule for id, own in days.items() for day in own for schedule in library.schedules(id, day)]
        ids = {id for schedule in schedules for id in index(schedule).listed}
        listed = sorted(id for id in ids if len(id) > MSID_DIGITS and id.isdigit())
        if not listed:
            return BLANK
        keys, codes = pl.Series(map(int, listed), dtype=pl.UInt64), pl.int_range(1, len(listed) + 1, eager=True)
        found = batch.rows["key"].replace_strict(keys, codes, default=0, return_dtype=pl.UInt32)
        return Column([None, *listed], found.fill_null(0))


def _moved(rows: pl.DataFrame, move: Move, limits: Column) -> Column:
    if limits.values == [None] or move.low not in rows.columns:
        return BLANK
    limit = limits.values[0] if limits.constant else pl.lit(limits.series(rows.height, pl.Float64))
    own, of_site, low, high = (optional(rows, name, pl.Float64) for name in move)
    now = pl.when(optional(rows, LookedUp.SITE_MPANS, pl.Float64) > 1).then(of_site).otherwise(own)
    return Column.encode(rows.select(is_far(now, low, high, limit)).to_series())


def _spellings(coded: Coded) -> Column:
    return Column(coded.values, coded.codes) if len(coded.values) > 1 else Column(coded.values)


def _regions(points: list[float], numbers: pl.Series) -> Column:
    """Each number as a value from its region: below, on, between or above the points."""
    if not points:
        return Column([0.0], np.zeros(len(numbers), np.uint32))
    between = [points[0] - 1, *((low + high) / 2 for low, high in pairwise(points))]
    values = [value for pair in zip(between, points, strict=True) for value in pair] + [points[-1] + 1]
    figures = numbers.cast(pl.Float64).to_numpy()
    below = np.searchsorted(points, figures)
    return Column(values, (2 * below + (np.take(points, below, mode="clip") == figures)).astype(np.uint32))
