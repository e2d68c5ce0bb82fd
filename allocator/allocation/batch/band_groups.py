"""Asks the rules which band group each of an MPAN's rows is in, so that its history can restart where that changes."""

from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.batch.deciding import decide_batch
from allocator.allocation.batch.rows import decide_each
from allocator.allocation.look_ups.sources import known
from allocator.core.facts.allocation import Decided
from allocator.engine.steps import Step
from allocator.portfolio.batch import Batch
from allocator.portfolio.rows import Row


def _group(kind: Any, group: Any) -> tuple[str | None]:
    """To be in no group, as a home is, differs from being in one that is not known."""
    return ("none" if known(kind) and group is None else known(group),)


_GROUP = Step("the band group", (Decided.KIND, Decided.BAND_GROUP), ("_group",), _group)


class RuledGroups(NamedTuple):
    allocator: Allocator

    def of_batch(self, batch: Batch, on: date) -> pl.Series:
        decided = decide_batch(self.allocator, batch, on, "allocate")
        decided.profiles.apply(_GROUP)
        return decided.fact("_group").series(batch.height, pl.String)

    def of_rows(self, rows: Sequence[Row], on: date) -> list[str | None]:
        found = decide_each(self.allocator, [(row, on) for row in rows], "allocate")
        return [_group(*map(each.facts.get, _GROUP.reads))[0] for each in found]
