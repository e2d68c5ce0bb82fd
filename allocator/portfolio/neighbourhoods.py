"""Cuts a portfolio's histories into frames that each hold whole MPANs, sites and connections."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice

import numpy as np
import polars as pl

from allocator.core.facts.allocation import Input
from allocator.files.spill import Spill
from allocator.portfolio.segments.schema import SegmentSchema

# In the order in which they are followed, since an MPAN that shares a connection is banded with its own site.
SHARED = (Input.CONNECTION_ID, Input.SITE_ID)
# Of rows in which each MPAN's are together. A row with no valid MPAN is a history of its own.
NEW_MPAN = (pl.col("key") != pl.col("key").shift()).fill_null(True)


def in_frames(histories: Iterable[pl.DataFrame], layout: SegmentSchema, rows: int) -> Iterator[pl.DataFrame]:
    """Of about so many rows. An MPAN keeps its place, unless it must move up to join its site or connection."""
    pieces = (piece for frame in histories for piece in _cut(frame, rows))
    opening = list(islice(pieces, 2))
    alone = len(opening) == 1 or set(SHARED).isdisjoint(opening[0].columns)
    every = chain((opening.pop(0) for _ in range(len(opening))), pieces)
    yield from every if alone else _regrouped(every, layout, rows)


def _cut(frame: pl.DataFrame, rows: int) -> Iterator[pl.DataFrame]:
    """At least one piece."""
    firsts = frame.select(pl.arg_where(NEW_MPAN)).to_series()
    cuts = firsts.filter((firsts // rows).is_first_distinct()).to_list() or [0]
    for start, stop in zip(cuts, [*cuts[1:], frame.height], strict=True):
        yield frame.slice(start, stop - start)


def _regrouped(pieces: Iterator[pl.DataFrame], layout: SegmentSchema, rows: int) -> Iterator[pl.DataFrame]:
    with Spill() as spill:
        starts, mpans, links = [0], [], []
        for number, piece in enumerate(pieces):
            spill.add("piece", number, piece)
            # An MPAN is known by the position of its first row.
            first = pl.when(NEW_MPAN).then(pl.int_range(pl.len(), dtype=pl.UInt32) + starts[-1]).forward_fill()
            mpans.append(piece.select(mpan=first).to_series())
            for seed, name in enumerate(name for name in SHARED if name in piece.columns):
                # Two ids with one hash would only be kept together needlessly.
                link = pl.DataFrame({"mpan": mpans[-1], "id": piece[name].hash(seed)})
                links.append(link.filter(piece[name].is_not_null()).unique())
            starts.append(starts[-1] + piece.height)
        homes = homes_of(pl.concat(links), starts[-1])[pl.concat(mpans).to_numpy()]
        del mpans, links
        sizes = np.bincount(homes)
        parts = pl.Series(((np.cumsum(sizes) - sizes) // rows).astype(np.uint32)[homes])
        del homes, sizes
        for number, start in enumerate(starts[:-1]):
            (piece,) = spill.frames("piece", number)
            spill.spread("part", piece, parts.slice(start, piece.height))
        for part in parts.unique().sort():
            yield layout.stacked(spill.frames("part", part)).rechunk()


def homes_of(links: pl.DataFrame, rows: int) -> np.typing.NDArray[np.uint32]:
    """For each MPAN, the first of those that it is linked to, at any remove."""
    links = links.filter(pl.col("id").is_duplicated())
    mpans, ids = links["mpan"].to_numpy(), links["id"].rank("dense").to_numpy()
    homes = np.arange(rows, dtype=np.uint32)
    while True:
        least = np.full(len(ids) + 1, rows, np.uint32)
        np.minimum.at(least, ids, own := homes[mpans])
        if (least[ids] == own).all():
            return homes
        np.minimum.at(homes, own, least[ids])
        while ((further := homes[homes]) != homes).any():
            homes = further
