"""Replays a large run in columns, by the same path that decided it."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.batches import decide_batch
from allocator.allocation.records import READ, TYPED
from allocator.engine.columns import Column
from allocator.engine.vocabulary import Vocabulary
from allocator.evidence.replay import (
    Against,
    Changes,
    Replayed,
    changes_in,
    check_fact,
    compared,
    comparisons,
    replay_entries,
)
from allocator.evidence.sources import Entry, TrailEvidence
from allocator.inputs.batch import STATE, Batch, Coded
from allocator.inputs.fields import is_coded
from audit import RunRecord

# Each batch decides its profiles afresh, so larger is quicker; each row's text is in memory, so not too large.
_BATCH_ROWS = 250_000
_STATE, _PROBLEM = "row.state", "row.problem"


def replay_run(
    evidence: TrailEvidence,
    record: RunRecord,
    today: Allocator | None,
    tally: Replayed,
    progress: Callable[[int, int], None] | None,
) -> None:
    run = evidence.run(record)
    for frame in _gathered(evidence.trail.frames(record.id)):
        decided = _optional(frame, READ + _STATE).is_not_null()
        notes = (
            Entry(row.pop("decision_id"), run, {name: value for name, value in row.items() if value is not None})
            for row in frame.filter(~decided).iter_rows(named=True)
        )
        replay_entries(evidence, notes, today, tally)
        allocations = frame.filter(decided)
        for part in allocations.partition_by("on", "mode") if allocations.height else ():
            tally.decisions += part.height
            for against, allocator in comparisons(evidence.allocator(run), today):
                _compare(part, allocator, against, tally)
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
    rows = frame.select(
        "row",
        "key",
        pl.coalesce(pl.col("key").cast(pl.String).str.zfill(4), _optional(frame, "mpan"), pl.lit("")).alias("mpan"),
        pl.col(READ + _STATE).cast(STATE).alias(_STATE),
        _optional(frame, READ + _PROBLEM).alias(_PROBLEM),
    )
    coded = {}
    for series in frame:
        name = series.name.removeprefix(READ)
        if name == series.name or name in rows.columns or name not in vocabulary or series.null_count() == len(series):
            continue
        fact = vocabulary[name]
        if fact.origin == "input" and is_coded(fact):
            column = Column.encode(series)
            coded[name] = Coded(column.codes, [None] * len(column.values), column.values)
            samples = column.values
        else:
            rows = rows.with_columns(series.alias(name))
            samples = series.drop_nulls().head(1).to_list()
        for value in samples:
            check_fact(vocabulary, name, value)
    return Batch(rows, coded)


def _compare(frame: pl.DataFrame, allocator: Allocator, against: Against, tally: Replayed) -> None:
    decided = decide_batch(allocator, _batch_of(frame, allocator.vocabulary), frame["on"][0], frame["mode"][0])
    names = compared(against)
    again = decided.results().with_columns(rules=decided.traces.gather(decided.ids)).select(names)
    again = again.with_columns(pl.selectors.decimal().cast(pl.String))
    old, new = (
        each.select(_optional(each, name).fill_null("").alias(name) for name in names) for each in (frame, again)
    )
    at = (old != new).select(pl.any_horizontal(pl.all())).to_series().arg_true()

    def found() -> Iterator[tuple[str, dict[str, Any], Changes]]:
        for record, result in zip(frame[at].iter_rows(named=True), again[at].iter_rows(named=True), strict=True):
            yield record["decision_id"], record | {"mpan": record.get("mpan") or ""}, changes_in(record, result, names)

    tally.add(against, len(at), found())
