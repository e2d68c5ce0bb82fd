"""The page's bar charts, as lengths and labels. A template draws them."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

import polars as pl

from allocator.reports.wording import count, pounds

MOST_BARS = 8
# A sliver still shows that there is something.
_SHORTEST = 0.4


class Piece(NamedTuple):
    start: float
    length: float
    colour: str


class Bar(NamedTuple):
    label: str
    value: str
    pieces: list[Piece]


def stacked(parts: Iterable[tuple[int | Decimal, str]], whole: int | Decimal) -> list[Piece]:
    """In per cent of the chart's width."""
    lengths = [(max(100 * float(size / whole), _SHORTEST), colour) for size, colour in parts if size]
    scale = 100 / max(100, sum(length for length, _ in lengths))
    pieces, start = [], 0.0
    for length, colour in lengths:
        pieces.append(Piece(round(start, 2), round(length * scale, 2), colour))
        start += length * scale
    return pieces


def commonest(findings: pl.DataFrame) -> pl.DataFrame:
    serious = findings.filter(pl.col("level") != "info")
    return serious.sort("mpans", descending=True, maintain_order=True).head(MOST_BARS)


def costliest(table: pl.DataFrame) -> pl.DataFrame:
    total = pl.col("overcharged_gbp") + pl.col("undercharged_gbp")
    return table.filter(total > 0).sort(total, descending=True, maintain_order=True).head(MOST_BARS)


def finding_bars(findings: pl.DataFrame) -> list[Bar]:
    rows = commonest(findings).select("finding", "mpans", "level").rows()
    return [Bar(name, count(mpans), stacked([(mpans, level)], rows[0][1])) for name, mpans, level in rows]


def money_bars(table: pl.DataFrame) -> list[Bar]:
    rows = costliest(table).select(table.columns[0], "overcharged_gbp", "undercharged_gbp").rows()
    return [
        Bar(name, _amounts(sums), stacked(zip(sums, ("over", "under"), strict=True), sum(rows[0][1:])))
        for name, *sums in rows
    ]


def _amounts(sums: Sequence[Decimal]) -> str:
    return " / ".join(pounds(each, whole=True) for each in sums)
