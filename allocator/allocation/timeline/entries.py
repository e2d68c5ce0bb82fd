"""A batch of periods as a timeline shows them: recorded, with the cause of each and whatever its history breaks."""

from collections.abc import Collection
from dataclasses import replace
from datetime import timedelta
from functools import partial
from itertools import islice
from typing import Any

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.batch.deciding import DecidedBatch, decide_batch, text_series
from allocator.allocation.findings.raising import Raised, summed_up
from allocator.allocation.judging import Judgement
from allocator.allocation.records.judgements import record_of
from allocator.allocation.records.recording import Recording
from allocator.allocation.records.rerun import unpriced
from allocator.allocation.result import CLASS_COLUMNS, RESULT_COLUMNS
from allocator.allocation.timeline.batches import PeriodBatch, may_change
from allocator.allocation.timeline.causes import DECIDED, QUOTED, Turn, causes, compared
from allocator.allocation.timeline.change_dates import ChangeDates
from allocator.allocation.timeline.changes import judgements
from allocator.core.facts.allocation import LookedUp
from allocator.engine.columns import BLANK, Column, FactTable, cases
from allocator.engine.steps import Facts, Step
from allocator.files.writing.shared_rows import SharedRows
from allocator.portfolio.batch import Batch

COLUMNS = ("mpan", "from", "to", "cause", "cause_codes", *RESULT_COLUMNS[1:], "change_decision_ids")
# What the findings of a history bear on.
_WEIGHED = ("status", "findings", "message", "owner", "verdict", "would_check")
_DAY = timedelta(1)


def entries(periods: PeriodBatch, at: pl.Series, recording: Recording) -> tuple[SharedRows, pl.DataFrame]:
    """Of these periods: the COLUMNS, and any that are kept."""
    frame, decided = periods.frame[at], periods.decided
    if len(at) < decided.batch.height:
        decided = decided.take(at)
    judged = judgements(periods, frame, decided)
    keys = decided.batch.rows["key"].gather(list(judged))
    noted = iter(
        recording.note([record_of(each, key) for key, own in zip(keys, judged.values(), strict=True) for each in own])
    )
    change_ids = [" ".join(filter(None, islice(noted, len(own)))) or None for own in judged.values()]
    ids = recording.add_decided(decided)
    rows = _weighed(periods.allocator, decided, judged).shared_results(ids)
    blank = BLANK.series(len(at), pl.String)
    own = [frame["first"].alias("from"), frame["last"].alias("to"), *_causes(periods, at)]
    own.append((blank.scatter(list(judged), change_ids) if judged else blank).alias("change_decision_ids"))
    return replace(rows.hstack(own), columns=COLUMNS), decided.batch.kept


def _causes(periods: PeriodBatch, at: pl.Series) -> list[pl.Series]:
    """In words and as codes, worked out once for the periods that begin alike."""
    follows = (periods.frame["history"] == periods.frame["history"].shift()).fill_null(False).gather(at)
    said: list[dict[str, str]] = [{}]
    which = pl.zeros(len(at), pl.UInt32, eager=True)
    if len(later := at.filter(follows)):
        flags = [Column.encode(periods.frame[name].gather(later)) for name in ("new_row", "handover")]
        sides = _turns(periods, later)
        ids, firsts = cases([*flags, *(column for side in sides for column in side.values())], len(later))
        turns = map(Turn, *(_facts(side, firsts) for side in sides))
        said += map(partial(causes, periods.allocator), turns, *(flag.at(firsts) for flag in flags))
        which.scatter(follows.arg_true(), ids + 1)
    words = Column(["; ".join(each) or None for each in said], which)
    codes = Column([" ".join(dict.fromkeys(each.values())) or None for each in said], which)
    return [text_series(words, len(at)).alias("cause"), text_series(codes, len(at)).alias("cause_codes")]


def _facts(columns: dict[str, Column], at: pl.Series) -> list[Facts]:
    rows = zip(*(column.at(at) for column in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows] or [{}] * len(at)


def _turns(periods: PeriodBatch, at: pl.Series) -> list[dict[str, Column]]:
    """The parts of a Turn, for each of these periods."""
    decided, frame, allocator = periods.decided, periods.frame[at], periods.allocator
    before, after = (decided.profiles.take(decided.ids.gather(each)) for each in (at - 1, at))
    eves, new = frame.select(pl.col("first") - _DAY).to_series(), decided.batch.take(at)
    # On most days, a new row would have had the same the day before.
    positions = frame.select(pl.when("new_row").then(at).otherwise(at - 1)).to_series()
    eve = {name: decided.profiles[name].take(decided.ids.gather(positions)) for name in DECIDED}
    dates = ChangeDates(allocator, periods.dated.first, periods.dated.last)
    if len(renewed := (frame["new_row"] & may_change(decided.take(at), dates, frame["first"], back=1)).arg_true()):
        then = decide_batch(unpriced(allocator), new.take(renewed), eves.gather(renewed), decided.mode)
        eve = {name: _overlaid(column, len(at), renewed, then.fact(name)) for name, column in eve.items()}
    old = periods.dated.on(periods.frame["at"].gather(at - 1), eves)
    was, now = _differences(old, new, [LookedUp.ROW_STATE, *compared(allocator)])
    for name in (name for name in QUOTED if name in new.rows.columns):
        was[name], now[name] = Column.encode(old.rows[name]), Column.encode(new.rows[name])
    return [
        {name: before[name] for name in DECIDED},
        eve,
        {name: after[name] for name in (*DECIDED, LookedUp.ON)},
        was,
        now,
    ]


def _overlaid(column: Column, height: int, at: pl.Series, other: Column) -> Column:
    """With the other's values in these rows."""
    codes = pl.zeros(height, pl.UInt32, eager=True) if column.constant else column.codes.clone()
    codes.scatter(at, len(column.values) + (0 if other.constant else other.codes))
    return Column.of([*column.values, *other.values], codes)


def _differences(old: Batch, new: Batch, names: Collection[str]) -> tuple[dict[str, Column], dict[str, Column]]:
    """These facts on each side, blank where the sides agree."""
    found: tuple[dict[str, Column], dict[str, Column]] = {}, {}
    for name in names:
        if name in new.coded:
            pair = [pl.Series(each.coded[name].values).gather(each.coded[name].codes) for each in (old, new)]
        elif name in old.rows.columns or name in new.rows.columns:
            pair = [each.rows.get_column(name, default=BLANK.series(new.height, pl.Float64)) for each in (old, new)]
        else:
            continue
        if (differs := pair[0].ne_missing(pair[1])).any():
            for side, series in zip(found, pair, strict=True):
                side[name] = Column.encode(pl.select(pl.when(differs).then(series)).to_series())
    return found


def _weighed(allocator: Allocator, decided: DecidedBatch, judged: dict[int, list[Judgement]]) -> DecidedBatch:
    """With the findings of each period's changes counted in its result."""
    raised = {at: found for at, own in judged.items() if (found := _raised(own))}
    if not raised:
        return decided
    height, every = decided.batch.height, pl.Series(range(len(raised)), dtype=pl.UInt32)
    more = _overlaid(Column([()]), height, pl.Series(list(raised)), Column.of(raised.values(), every))
    ids, firsts = cases([decided.profile_of_row, more], height)
    profiles = decided.profiles.take(decided.ids.gather(firsts))
    table = FactTable(profiles.columns | {"_more": more.take(firsts)}, profiles.height)

    def summed(more: tuple[Raised, ...], own: tuple[Raised, ...]) -> tuple[Any, ...]:
        return tuple(summed_up((*more, *own), allocator.codes).values())

    table.apply(summing := Step("the findings", ("_more", "_findings"), tuple(summed_up((), allocator.codes)), summed))
    stale = set(summing.writes)
    for step in unpriced(allocator).program.steps:
        if stale.intersection(step.depends_on):
            table.apply(step)
            stale.update(step.writes)
    profiles.columns |= {CLASS_COLUMNS[name]: table[CLASS_COLUMNS[name]] for name in _WEIGHED}
    return replace(decided, profiles=profiles, ids=ids, firsts=firsts)


def _raised(own: list[Judgement]) -> tuple[Raised, ...]:
    return tuple(
        each._replace(text=f"{each.text} ({notice.source})")
        for judgement in own
        for each, notice in zip(judgement.facts["_findings"], judgement.notices, strict=True)
    )
