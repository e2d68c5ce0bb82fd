"""The changes between an MPAN's rows, put to the rules of a timeline."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise
from typing import Any

import polars as pl

from allocator.allocation.batch.deciding import DecidedBatch
from allocator.allocation.judging import TIMELINE, Judgement, judged
from allocator.allocation.look_ups.sources import known
from allocator.allocation.timeline.batches import PeriodBatch
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.core.facts.timeline import TimelineFact
from allocator.engine.steps import Facts
from allocator.engine.vocabulary import show
from allocator.portfolio.extracts import code_column
from allocator.portfolio.rows import Row
from allocator.portfolio.site_totals import SINCE, start_of

_CAPACITIES = {"MIC": Input.MIC_KVA, "MEC": Input.MEC_KVA}
_CERTIFIED = {"non_final_demand": Input.NFD_RECEIVED, Decided.BACKUP: Input.BACKUP_RECEIVED}
_CIRCUMSTANCES = (LookedUp.NETWORK_ID, Decided.GROUP, LookedUp.REGISTERED_STATE, Decided.RESIDUAL)


def judgements(periods: PeriodBatch, frame: pl.DataFrame, decided: DecidedBatch) -> dict[int, list[Judgement]]:
    """By position in `frame` and `decided`, which have some of the periods: those of the changes on its first day."""
    opening = frame.with_row_index("place").filter("new_row", pl.col("history").is_in(_changing(periods).implode()))
    numbers = opening["history"].unique().sort()
    made: dict[tuple[int, date], list[Facts]] = defaultdict(list)
    for number, rows in zip(numbers, periods.own_rows(numbers), strict=True):
        for change in _changes(rows):
            made[number, change[TimelineFact.ON]].append(change)
    if not made:
        return {}
    at = opening["place"]
    columns: dict[str, list[Any]] = {name: decided.fact(name).map(known).at(at) for name in _CIRCUMSTANCES}
    dates = (name for name in _CERTIFIED.values() if name in decided.batch.rows.columns)
    columns |= {name: decided.batch.rows[name].gather(at).to_list() for name in dates}
    found = {}
    for place, number, day, *values in zip(at, opening["history"], opening["first"], *columns.values(), strict=True):
        if own := made.get((number, day)):
            more = _circumstances(dict(zip(columns, values, strict=True)))
            found[place] = [judged(periods.allocator, TIMELINE, change | more) for change in own]
    return found


def _changing(periods: PeriodBatch) -> pl.Series:
    """The MPANs whose rows may hold a change."""
    rows, coded = periods.rows.rows, periods.rows.coded
    watched = [rows[name] for name in (*_CAPACITIES.values(), Input.GENERATION_OPT_IN) if name in rows.columns]
    watched += [coded[name].codes for name in (Input.LLFC,) if name in coded]
    # Which of its two codes counts depends on the rest of a row.
    differs = [coded[name].codes > 0 for name in (Input.DUOS_TARIFF_ID,) if name in coded]
    differs += [each.shift() for each in differs] + [each.ne_missing(each.shift()) for each in watched]
    history = pl.col("history")
    return periods.histories.to_frame().filter(history == history.shift(), pl.any_horizontal(False, *differs))[
        "history"
    ]


def _changes(rows: Sequence[Row]) -> Iterator[Facts]:
    """The facts of each change, with its day as `on`."""
    usable = [row for row in rows if row.facts[LookedUp.ROW_STATE] == "ok" and SINCE not in row.facts]
    usable.sort(key=start_of)
    for label, fact in _CAPACITIES.items():
        yield from _capacities([row for row in usable if fact in row.facts], label, fact)
    for before, after in pairwise(usable):
        old: Facts = before.facts
        new: Facts = after.facts
        was, now = old.get(code_column(old)), new.get(code_column(new))
        if was and now and was != now:
            yield _change(after, "LLFC", was, now)
        opted = old.get(Input.GENERATION_OPT_IN)
        if opted and opted < start_of(after) and new.get(Input.GENERATION_OPT_IN, date.max) > opted:
            yield _change(after, "opt_in", str(opted), show(new.get(Input.GENERATION_OPT_IN)))


def _circumstances(decided: Facts) -> Facts:
    """What the allocation on the day of a change adds to its facts."""
    facts: Facts = {name: decided[name] for name in (LookedUp.NETWORK_ID, Decided.GROUP)}
    facts[TimelineFact.CHANGE_CLOSED] = decided[LookedUp.REGISTERED_STATE] == "closed"
    if (residual := decided[Decided.RESIDUAL]) in _CERTIFIED:
        facts |= {TimelineFact.RESIDUAL: residual, TimelineFact.CERTIFIED: decided.get(_CERTIFIED[residual])}
    return facts


def _change(row: Row, of: str, before: str, after: str) -> Facts:
    return {
        TimelineFact.ON: start_of(row),
        TimelineFact.CHANGE_OF: of,
        TimelineFact.CHANGE_BEFORE: before,
        TimelineFact.CHANGE_AFTER: after,
    }


def _capacities(rows: list[Row], label: str, fact: str) -> Iterator[Facts]:
    if not rows:
        return
    opening: Facts = rows[0].facts
    agreed, seen, reduced = opening.get(Input.CAPACITY_CHANGED), opening.get(Input.EFFECTIVE_FROM), None
    for before, after in pairwise(rows):
        old: Any = before.facts[fact]
        now: Facts = after.facts
        day, stated = start_of(after), now.get(Input.CAPACITY_CHANGED)
        if now[fact] == old:
            agreed = agreed or (stated if stated and stated <= day else None)
            continue
        yield _change(after, label, f"{show(old)} kVA", f"{show(now[fact])} kVA") | {
            TimelineFact.CHANGE_LOWER: now[fact] < old,
            TimelineFact.REQUESTED: now.get(Input.CAPACITY_REQUESTED),
            # No capacity was agreed before the site was connected, but one may have been since.
            TimelineFact.AGREED: agreed or now.get(Input.FIRST_CONNECTED) or before.facts.get(Input.FIRST_CONNECTED),
            TimelineFact.FIRST_SEEN: None if agreed else seen,
            TimelineFact.REDUCED: reduced,
        }
        # A date that was carried down from an earlier row is not this change's.
        fresh = stated and start_of(before) < stated <= day and stated != before.facts.get(Input.CAPACITY_CHANGED)
        agreed, reduced = stated if fresh else day, day if now[fact] < old else reduced
