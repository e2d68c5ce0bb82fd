"""The rows of chosen MPANs, with those of the MPANs that bear on their band or their bill."""

from collections.abc import Collection, Mapping

import polars as pl

from allocator.allocation.timeline.periods import own_rows
from allocator.core.cells import complaint
from allocator.core.errors import InputError
from allocator.core.facts.allocation import Input
from allocator.portfolio import fields
from allocator.portfolio.batch import Batch
from allocator.portfolio.neighbourhoods import SHARED
from allocator.portfolio.portfolio import Portfolio
from allocator.portfolio.rows import Row


def read_mpans(typed: Collection[str]) -> list[str]:
    mpans = []
    for text in map(str, typed):
        try:
            mpans.append(fields.read_mpan(text))
        except ValueError as reason:
            raise InputError(f"The MPAN {complaint(text, reason)}") from None
    return mpans


def mpan_of(rows: list[Row]) -> str:
    return str(rows[0].facts.get(Input.MPAN, ""))


def with_neighbours(
    portfolio: Portfolio, mpans: Collection[str], moved: Mapping[str, object] | None = None
) -> list[list[Row]]:
    """In the file's order, and without the totals of their sites. `moved` may name a further site or connection."""
    return list(own_rows(neighbourhood(portfolio, mpans, moved)))


def neighbourhood(portfolio: Portfolio, mpans: Collection[str], moved: Mapping[str, object] | None = None) -> Batch:
    batch = portfolio.history(mpans)
    found = set(batch.rows[Input.MPAN])
    if absent := [mpan for mpan in mpans if mpan not in found]:
        raise InputError(f"{portfolio.name} has no row for {', '.join(absent)}.")
    moved, shared = moved or {}, [name for name in SHARED if name in batch.rows.columns]
    if any(batch.rows[name].count() or moved.get(name) for name in shared):
        batch = portfolio.history()
        wanted = batch.rows[Input.MPAN].is_in(list(mpans))
        for name in shared:
            ids = pl.concat([batch.rows[name].filter(wanted), pl.Series([moved.get(name)], dtype=pl.String)])
            near = pl.col(name).is_in(ids.drop_nulls().implode()) | pl.col("wanted")
            wanted = batch.rows.with_columns(wanted=wanted).select(near.any().over(Input.MPAN)).to_series()
        batch = batch.take(wanted.arg_true())
    return batch
