"""Replays a large run in columns, by the same path that decided it."""

from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from operator import or_
from typing import Any, NamedTuple, get_args

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.batch.deciding import decide_batch
from allocator.allocation.records.allocations import (
    LOOKED_UP,
    RAISED,
    READ,
    TYPED,
    UNDECIDED,
    has_look_ups,
    looked_up_value,
    raised_series,
)
from allocator.allocation.records.comparing import (
    WORDING,
    Record,
    RecordComparison,
    Tier,
    check_fact,
    compared_fields,
    ruled_fields,
)
from allocator.allocation.records.rerun import looked_up_names, rules_only
from allocator.allocation.result import CLASS_COLUMNS
from allocator.allocation.whole_cost import ROW_FACTS
from allocator.core.errors import DuosError
from allocator.core.facts.allocation import LookedUp
from allocator.core.mpans import MSID_DIGITS
from allocator.engine.columns import BLANK, Column, cases
from allocator.engine.vocabulary import Vocabulary
from allocator.evidence.replay import Against, Replayed, against_record, against_today, replay_entries
from allocator.evidence.sources import RecordedDecision, TrailEvidence
from allocator.portfolio.batch import STATE, Batch, Coded
from allocator.portfolio.fields import is_coded
from audit import RunRecord

# Each batch decides its profiles afresh, so larger is quicker; each row's text is in memory, so not too large.
_BATCH_ROWS = 250_000


def replay_run(
    evidence: TrailEvidence,
    record: RunRecord,
    today: Allocator | None,
    tally: Replayed,
    progress: Callable[[int, int], None] | None,
) -> None:
    run = evidence.run(record)
    tally.recorded_by = run["version"]
    for frame in _gathered(evidence.trail.frames(record.id)):
        decided = _optional(frame, READ + LookedUp.ROW_STATE).is_not_null()
        others = map(_without_blanks, frame.filter(~decided).iter_rows(named=True))
        notes = (RecordedDecision(row.pop("decision_id"), run, row) for row in others)
        replay_entries(evidence, notes, today, tally)
        allocations = frame.filter(decided)
        layout = [name for name in ("mode", "format") if name in frame.columns]
        for part in allocations.partition_by(layout) if allocations.height else ():
            tally.decisions += part.height
            _replay_part(part, evidence.allocator(run), today, tally)
        if progress:
            progress(tally.decisions, record.decisions)


def _gathered(frames: Iterable[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    held: list[pl.DataFrame] = []
    for frame in frames:
        held.append(frame.select(name for name in frame.columns if not name.startswith(TYPED)))
        if sum(each.height for each in held) >= _BATCH_ROWS:
            yield pl.concat(held, how="diagonal_relaxed")
            held = []
    if held:
        yield pl.concat(held, how="diagonal_relaxed")


def _optional(frame: pl.DataFrame, name: str) -> pl.Expr:
    return pl.col(name).cast(pl.String) if name in frame.columns else pl.repeat(None, pl.len(), dtype=pl.String)


def _batch_of(frame: pl.DataFrame, vocabulary: Vocabulary) -> Batch:
    """The batch as it was read. What was typed plays no part in deciding."""
    core = pl.col("key").cast(pl.String).str.zfill(MSID_DIGITS)
    rows = frame.select(
        "row",
        "key",
        pl.coalesce(core, _optional(frame, "mpan"), pl.lit("")).alias("mpan"),
        pl.col(READ + LookedUp.ROW_STATE).cast(STATE).alias(LookedUp.ROW_STATE),
        _optional(frame, READ + LookedUp.ROW_PROBLEM).alias(LookedUp.ROW_PROBLEM),
    )
    coded = {}
    for series in frame:
        name = series.name.removeprefix(READ)
        fact = vocabulary.get(name)
        wanted = name != series.name and name not in rows.columns and (fact or name in ROW_FACTS)
        if not wanted or series.null_count() == len(series):
            continue
        if fact and fact.origin == "input" and is_coded(fact):
            column = Column.encode(series)
            coded[name] = Coded(column.codes, [None] * len(column.values), column.values)
            samples = column.values
        else:
            rows = rows.with_columns(series.alias(name))
            samples = series.drop_nulls().head(1).to_list()
        for value in samples:
            check_fact(vocabulary, name, value)
    return Batch(rows, coded)


def _with_look_ups(batch: Batch, frame: pl.DataFrame, allocator: Allocator) -> Batch:
    coded = dict(batch.coded)
    for name in looked_up_names(allocator):
        fields = [field for field in (LOOKED_UP + name, UNDECIDED + name) if field in frame.columns]
        columns = {field: Column.encode(frame[field]) for field in fields}
        ids, firsts = cases(columns.values(), frame.height)
        held, needs = (columns.get(prefix + name, BLANK).at(firsts) for prefix in (LOOKED_UP, UNDECIDED))
        values = list(map(looked_up_value, held, needs))
        for value in values:
            check_fact(allocator.vocabulary, name, value)
        coded[name] = Coded(ids, [None] * len(values), values)
    return Batch(batch.rows, coded)


class _Pass(NamedTuple):
    """By row: which fields differ from the record, and the profile that was decided."""

    differs: pl.DataFrame
    profiles: pl.Series


def _decided_again(frame: pl.DataFrame, allocator: Allocator, batch: Batch, names: list[str]) -> _Pass:
    decided = decide_batch(allocator, batch, frame["on"], frame["mode"][0])
    again = decided.results().with_columns(rules=decided.traces.gather(decided.ids))
    if RAISED in names:
        again = again.with_columns(raised_series(decided).gather(decided.ids))
    old, new = (
        each.select(_optional(each, name).fill_null("").alias(name) for name in names) for each in (frame, again)
    )
    return _Pass(old != new, decided.ids)


def _replay_part(frame: pl.DataFrame, recorded: Allocator, today: Allocator | None, tally: Replayed) -> None:
    first, batch = _record_at(frame, 0), _batch_of(frame, recorded.vocabulary)
    fields = compared_fields(first)
    outcomes = [name for name in fields if name not in WORDING]
    if has_look_ups(first):
        given = _with_look_ups(batch, frame, recorded)
        passes = [_decided_again(frame, rules_only(recorded), given, ruled_fields(recorded, first))]
        try:
            passes.append(_decided_again(frame, recorded, batch, outcomes))
        except DuosError:
            # This release cannot read the recorded data. The rows of each profile then say so for themselves.
            passes.append(_Pass(frame.select(data=pl.col("on").is_not_null()), passes[0].profiles))
    else:
        passes = [_decided_again(frame, recorded, batch, fields)]
    _tally(frame, passes, "recorded", lambda record: against_record(recorded, record), tally)
    if today:
        now = _decided_again(frame, today, _batch_of(frame, today.vocabulary), outcomes)
        _tally(frame, [now], "today", lambda record: against_today(today, recorded, record), tally)


def _tally(
    frame: pl.DataFrame,
    passes: list[_Pass],
    against: Against,
    compare: Callable[[Record], RecordComparison],
    tally: Replayed,
) -> None:
    """Columns only find the rows that differ. What a difference means is asked of one row for all that are like it."""
    flags = [flag for each in passes for flag in each.differs]
    nowhere = pl.repeat(False, frame.height, eager=True)
    grave = reduce(or_, (flag for flag in flags if flag.name not in WORDING), nowhere)
    rows: dict[Tier, list[int]] = {tier: [] for tier in get_args(Tier)}
    if len(reworded := (reduce(or_, flags, nowhere) & ~grave).arg_true()):
        tally.count(against, "wording", len(reworded))
        rows["wording"] = reworded[: tally.limit].to_list()
    if len(at := grave.arg_true()):
        shared = [frame[name] for name in CLASS_COLUMNS if name in frame.columns and name not in WORDING]
        keys = [*flags, *shared, *(each.profiles for each in passes)]
        alike = pl.DataFrame({str(number): key.gather(at) for number, key in enumerate(keys)})
        for group in alike.with_columns(at=at).group_by(alike.columns).agg("at")["at"]:
            if (found := compare(_record_at(frame, group[0]))).tier:
                tally.count(against, found.tier, len(group), found.corrections)
                rows[found.tier] += group[: tally.limit].to_list()
    for tier, positions in rows.items():
        for position in sorted(positions)[: tally.room(against, tier)]:
            record = _record_at(frame, position)
            tally.note(against, record["decision_id"], record, compare(record))


def _record_at(frame: pl.DataFrame, position: int) -> dict[str, Any]:
    return _without_blanks(frame.row(position, named=True))


def _without_blanks(row: Record) -> dict[str, Any]:
    return {name: value for name, value in row.items() if value is not None}
