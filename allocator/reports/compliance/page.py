"""The report as one page, which stays small however long the portfolio is."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

import polars as pl

from allocator.allocation.findings.tally import VERDICTS, tested
from allocator.disputes.case import GROUNDS
from allocator.reports.compliance import prose
from allocator.reports.compliance.costs import DUOS, PARTS, blanked, named
from allocator.reports.compliance.earlier import CHANGES
from allocator.reports.compliance.headings import heading
from allocator.reports.compliance.ledger import KEPT
from allocator.reports.compliance.prose import Contents
from allocator.reports.compliance.tallies import DUOS_SUMS, TNUOS_SUMS, commonest, costliest
from allocator.reports.wording import NOTHING, count, day, pounds, render

_MOST_ROWS = {"actions": 50, "listed": 25, "changes": 10, "groups": 30}
_SHORT = dict(
    zip(
        (*DUOS_SUMS, named(DUOS, "unpriced"), *TNUOS_SUMS),
        ("DUoS over, a year", "DUoS under, a year", "Not fully priced", "Transmission over", "Transmission under"),
        strict=True,
    )
)
_LONGEST_TEXT = 1_500
# A sliver still shows that there is something.
_SHORTEST = 0.4


def html(contents: Contents) -> str:
    tallies = contents.tallies
    findings, groups = tallies.by_finding(), tallies.by_group()
    verdicts = ((tallies.totals[verdict], verdict) for verdict in VERDICTS)
    top = commonest(findings).select("finding", "mpans", "level").rows()
    return render(
        "compliance/templates/report.html",
        report=contents,
        summary=contents.summary,
        tallies=tallies,
        findings=_narrowed(findings),
        groups={name: _narrowed(table) for name, table in groups.items()},
        owners=_narrowed(tallies.by_owner()),
        totals=blanked(pl.DataFrame([tallies.totals])).row(0, named=True),
        charges={part: name for part, (name, _) in PARTS.items()},
        verdict_bar=_stacked(verdicts, contents.summary.mpans),
        finding_bars=[Bar(name, count(mpans), _stacked([(mpans, level)], top[0][1])) for name, mpans, level in top],
        money_bars={name: _money_bars(table) for name, table in {"finding": findings, **groups}.items()},
        prose=prose,
        verdicts=VERDICTS,
        changes=CHANGES,
        most=_MOST_ROWS,
        heading=lambda column: VERDICTS.get(column) or _SHORT.get(column) or heading(column),
        finding_title=tallies.finding_title,
        tested=tested,
        kept=[name for name in contents.actions.columns if name.startswith(KEPT)],
        cell=_cell,
        ground=_ground,
    )


def _narrowed(table: pl.DataFrame) -> pl.DataFrame:
    """The page has room for DUoS in all and the transmission residual. The workbook has each part."""
    counts = table.columns[: table.columns.index("overcharged_gbp")]
    return table.select(*counts, *DUOS_SUMS, named(DUOS, "unpriced"), *TNUOS_SUMS)


def _ground(name: str) -> str:
    words = GROUNDS.get(name, name).removeprefix("the ")
    return words[0].upper() + words[1:]


def _cell(value: Any) -> str:
    if isinstance(value, Decimal):
        return pounds(value) if value else NOTHING
    if isinstance(value, int):
        return count(value or None)
    if isinstance(value, date):
        return day(value, short=True)
    text = NOTHING if value is None else str(value)
    return text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT]}…"


class Piece(NamedTuple):
    start: float
    length: float
    colour: str


class Bar(NamedTuple):
    label: str
    value: str
    pieces: list[Piece]


def _stacked(parts: Iterable[tuple[int | Decimal, str]], whole: int | Decimal) -> list[Piece]:
    """In per cent of the chart's width."""
    lengths = [(max(100 * float(size / whole), _SHORTEST), colour) for size, colour in parts if size]
    scale = 100 / max(100, sum(length for length, _ in lengths))
    pieces, start = [], 0.0
    for length, colour in lengths:
        pieces.append(Piece(round(start, 2), round(length * scale, 2), colour))
        start += length * scale
    return pieces


def _money_bars(table: pl.DataFrame) -> list[Bar]:
    rows = costliest(table).select(table.columns[0], *DUOS_SUMS).rows()
    bars = []
    for name, over, under in rows:
        pieces = _stacked([(over, "over"), (under, "under")], sum(rows[0][1:]))
        bars.append(Bar(name, f"{pounds(over, whole=True)} / {pounds(under, whole=True)}", pieces))
    return bars
