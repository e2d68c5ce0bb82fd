"""The rows of chosen MPANs, with those of the MPANs that bear on their band or their bill."""

from collections.abc import Collection

import polars as pl

from allocator.allocation.timeline.periods import own_rows
from allocator.core import cells
from allocator.core.errors import InputError
from allocator.core.mpans import parse_mpan
from allocator.portfolio import fields
from allocator.portfolio.portfolio import Portfolio
from allocator.portfolio.rows import Row

MSID_DIGITS = 4
_SHARED = ("site_id", "connection_id")


def read_mpan(typed: str) -> str:
    """The core of an MPAN, or an MSID. Raises ValueError with the reason."""
    text = cells.clean(typed) or ""
    return cells.digits(text, MSID_DIGITS) if 0 < len(text) <= MSID_DIGITS else parse_mpan(text).core


def read_mpans(typed: Collection[str]) -> list[str]:
    mpans = []
    for text in map(str, typed):
        try:
            mpans.append(read_mpan(text))
        except ValueError as reason:
            raise InputError(f"The MPAN {fields.complaint(text, reason)}") from None
    return mpans


def mpan_of(rows: list[Row]) -> str:
    return str(rows[0].facts.get("mpan", ""))


def with_neighbours(portfolio: Portfolio, mpans: Collection[str]) -> list[list[Row]]:
    """In the file's order, and without the totals of their sites."""
    batch = portfolio.history(mpans)
    found = set(batch.rows["mpan"])
    if absent := [mpan for mpan in mpans if mpan not in found]:
        raise InputError(f"{portfolio.name} has no row for {', '.join(absent)}.")
    shared = {name: batch.rows[name].drop_nulls() for name in _SHARED if name in batch.rows.columns}
    if any(map(len, shared.values())):
        batch = portfolio.history()
        near = pl.any_horizontal(pl.col(name).is_in(ids.implode()) for name, ids in shared.items())
        wanted = (near | pl.col("mpan").is_in(list(mpans))).any().over("mpan")
        batch = batch.take(batch.rows.select(wanted).to_series().arg_true())
    return list(own_rows(batch))
