"""What the import MPANs of one site add up to."""

from collections.abc import Callable, Iterator

import polars as pl

from allocator.files.spill import Spill
from allocator.portfolio.histories import IN_FORCE
from allocator.portfolio.segments.reader import optional
from allocator.portfolio.segments.schema import SegmentSchema

_FIGURES = ("mic_kva", "annual_kwh")
_SITE, _CONNECTION = "site_id", "connection_id"


def with_site_facts(frame: pl.DataFrame, layout: SegmentSchema) -> pl.DataFrame:
    """For a frame that holds the whole portfolio."""
    return _joined(frame, _totals(_parts(frame, layout)), layout)


def across_frames(
    frames: Callable[[], Iterator[pl.DataFrame]], layout: SegmentSchema, shares: int
) -> Iterator[pl.DataFrame]:
    """The same for a portfolio too large to hold. It is gone through twice, and the sites are added up in shares."""
    with Spill() as spill:
        for number, frame in enumerate(frames()):
            parts = _parts(frame, layout).with_columns(frame=number)
            spill.spread("parts", parts, parts[_SITE].hash() % shares)
        for share in range(shares):
            if held := spill.frames("parts", share):
                parts = pl.concat(held)
                totals = parts.select(_SITE, "frame").unique().join(_totals(parts), on=_SITE)
                spill.spread("totals", totals.drop("frame"), totals["frame"])
        for number, frame in enumerate(frames()):
            yield _joined(frame, pl.concat(spill.frames("totals", number) or [_totals(_parts(frame, layout))]), layout)


def _member(frame: pl.DataFrame, layout: SegmentSchema) -> pl.Expr:
    member = pl.col(IN_FORCE) & pl.col(_SITE).is_not_null()
    if "direction" not in frame.columns:
        return member
    return member & layout.spellings["direction"].text(pl.col("direction")).ne_missing("export")


def _parts(frame: pl.DataFrame, layout: SegmentSchema) -> pl.DataFrame:
    """Partial sums by site and connection. Blanks are NaN, which spoils any sum that it is part of."""
    # A row with an invalid MPAN may repeat another, so its figures cannot be added.
    figures = (pl.when(pl.col("key").is_not_null()).then(optional(frame, n, pl.Float64)).alias(n) for n in _FIGURES)
    members = frame.select(
        _SITE, optional(frame, _CONNECTION).alias(_CONNECTION), *figures, member=_member(frame, layout)
    )
    mic = pl.col("mic_kva")
    return (
        members.filter("member")
        .group_by(_SITE, _CONNECTION)
        .agg(
            mpans=pl.len(),
            least=mic.min(),
            most=mic.max(),
            mic_kva=mic.fill_null(float("nan")).sum(),
            annual_kwh=pl.col("annual_kwh").fill_null(float("nan")).sum(),
        )
    )


def _totals(parts: pl.DataFrame) -> pl.DataFrame:
    sums = pl.col("mpans", *_FIGURES).sum()
    connections = parts.group_by(_SITE, _CONNECTION).agg(sums, pl.col("least").min(), pl.col("most").max())
    # A connection has one MIC, which any of its MPANs may give. If they give two, it is not known.
    shared = pl.when(pl.col("least") == pl.col("most")).then("most").otherwise(float("nan"))
    mic = pl.when(pl.col(_CONNECTION).is_null()).then("mic_kva").otherwise(shared)
    sites = connections.with_columns(mic_kva=mic).group_by(_SITE).agg(sums)
    # Rounding keeps a sum such as 79.9 + 0.1 from landing a hair above a band's limit.
    tidy = (pl.when(pl.col("mpans") > 1).then(pl.col(n).round(6)).otherwise(n).fill_nan(None) for n in _FIGURES)
    return sites.select(_SITE, pl.col("mpans").cast(pl.Float64), *tidy).rename(
        lambda n: n if n == _SITE else f"site.{n}"
    )


def _joined(frame: pl.DataFrame, totals: pl.DataFrame, layout: SegmentSchema) -> pl.DataFrame:
    sites = frame.select(pl.when(_member(frame, layout)).then(_SITE).alias(_SITE))
    found = sites.join(totals, on=_SITE, how="left", maintain_order="left")
    return frame.hstack(found.select("site.mpans", *(f"site.{name}" for name in _FIGURES if name in frame.columns)))
