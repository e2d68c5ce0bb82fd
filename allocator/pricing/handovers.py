"""Starts a period wherever another MPAN's change moves a shared charge, and so changes this one's yearly pounds."""

from collections.abc import Iterable, Iterator
from datetime import timedelta

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.timeline.batches import PeriodBatch
from allocator.allocation.whole_cost import COLUMNS
from allocator.core.facts.allocation import Input
from allocator.pricing.shares import shared_batches
from allocator.pricing.sites import SitesOverTime


def with_handovers(allocator: Allocator, batches: Iterable[PeriodBatch]) -> Iterator[PeriodBatch]:
    """`shared_batches`, in which each period's pounds hold on all of its days."""
    sites = SitesOverTime()
    cut = (
        each.cut(pl.concat([sites.handovers(each), _connections(each)])) if each.frame.height else each
        for each in batches
    )
    for periods in shared_batches(allocator, cut):
        if len(at := periods.frame["handover"].arg_true()):
            before, after = (periods.decided.take(each).results().select(COLUMNS) for each in (at - 1, at))
            same = pl.select(pl.all_horizontal(before[name].eq_missing(after[name]) for name in COLUMNS)).to_series()
            periods = periods.without(at.filter(same))
        yield periods


def _connections(periods: PeriodBatch) -> pl.DataFrame:
    """Each `period` of a connection at which some MPAN would move, with each `day` on which any starts or stops."""
    rows, day = periods.decided.batch.rows, pl.col("day")
    ids = rows.get_column(Input.CONNECTION_ID, default=pl.repeat(None, rows.height, dtype=pl.String, eager=True))
    spans = periods.frame.select("first", "last", id=ids).with_row_index("period").drop_nulls()
    spans = spans.filter(pl.col("id").is_in(ids.filter(periods.decided.moving).implode()))
    days = pl.concat([spans.select("id", day="first"), spans.select("id", day=pl.col("last") + timedelta(1))])
    return spans.join(days.unique(), "id").filter(day.is_between("first", "last", "right")).select("period", "day")
