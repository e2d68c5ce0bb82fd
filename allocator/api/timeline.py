"""The dated periods over which each allocation holds."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date
from itertools import islice
from typing import Any

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.findings.tally import headline as headline
from allocator.allocation.records.recording import source_details
from allocator.allocation.result import BAND_COLUMNS
from allocator.allocation.timeline.entries import COLUMNS as COLUMNS
from allocator.allocation.timeline.entries import entries, recorded_rows
from allocator.allocation.timeline.histories import mpan_of, read_mpans, with_neighbours
from allocator.allocation.timeline.periods import Period, histories, periods_of_each
from allocator.allocation.yearly import YEARLY_COLUMNS
from allocator.api.common import Source, check_kept, first_few, open_source, read_span
from allocator.api.workspace import Workspace
from allocator.core.facts.allocation import Input
from allocator.files.options import ReadOptions
from allocator.portfolio.rows import Row
from allocator.portfolio.site_totals import with_site_totals
from allocator.pricing.shares import shared_periods
from allocator.reports.case_file.pictures import timeline_picture

_MPANS_AT_A_TIME = 500
_TYPES: dict[str, Any] = {
    **dict.fromkeys(("from", "to"), pl.Date),
    **dict.fromkeys(BAND_COLUMNS, pl.Int8),
    **dict.fromkeys(YEARLY_COLUMNS, pl.Decimal(38, 2)),
}
_SCHEMA = {name: _TYPES.get(name, pl.String) for name in COLUMNS}


@dataclass(frozen=True)
class Timeline:
    """`periods` has a row for each MPAN and period: `from`, `to`, `cause`, the columns of `check`, any kept."""

    periods: pl.DataFrame
    warnings: list[str]
    run_id: str | None

    def svg(self, mpan: str) -> str:
        """One MPAN's periods as a picture, to put inside a page."""
        return timeline_picture(self.periods.filter(mpan=mpan).to_dicts())


def timeline(
    portfolio: Source,
    first: date | str,
    last: date | str,
    *,
    mpans: Collection[str] | None = None,
    options: ReadOptions | None = None,
    workspace: Workspace | None = None,
) -> Timeline:
    """Allocate every MPAN, or those named, from `first` to `last` inclusive, and record the decisions."""
    start, end = read_span(first, last)
    workspace = workspace or Workspace()
    allocator = workspace.allocator(options)
    opened = open_source(portfolio, allocator, options)
    check_kept(opened, COLUMNS)
    schema = _SCHEMA | dict.fromkeys(opened.kept, pl.String)
    wanted = read_mpans([mpans] if isinstance(mpans, str) else mpans) if mpans else None
    found = with_site_totals(with_neighbours(opened, wanted)) if wanted else histories(opened.history())
    sharing: dict[object, list[list[Row]]] = defaultdict(list)
    if Input.CONNECTION_ID in opened.columns:
        found = list(found)
        for rows in found:
            for connection in _connections(rows):
                sharing[connection].append(rows)
    asked = (rows for rows in found if not wanted or mpan_of(rows) in wanted)
    frames, later, ended = [pl.DataFrame(schema=schema)], [], []
    details = source_details(opened) | {"from": str(start), "to": str(end)}
    with workspace.recording(allocator, "timeline", details) as recording:
        while some := list(islice(asked, _MPANS_AT_A_TIME)):
            own = _periods(allocator, some, sharing, start, end)
            later += [mpan_of(rows) for rows in some if not own[id(rows)]]
            every = [each for rows in some for each in entries(allocator, rows, own[id(rows)])]
            ended += [each.period.allocation for each in every if each.period.after_supply]
            supplied = [each for each in every if not each.period.after_supply]
            frames.append(pl.DataFrame(recorded_rows(supplied, recording), schema))
        record = recording.commit()
    opened.check_holds_on(start)
    warnings = opened.warnings
    if later:
        warnings.append(f"No periods, because their rows all start after {end}: {first_few(later)}.")
    if ended:
        last_days = [f"{each.known(Input.MPAN)} ({each.known(Input.EFFECTIVE_TO)})" for each in ended]
        warnings.append(f"No periods after the last day of supply: {first_few(last_days)}.")
    return Timeline(pl.concat(frames), warnings, record.id if record else None)


def _connections(rows: list[Row]) -> set[object]:
    return {row.facts[Input.CONNECTION_ID] for row in rows if Input.CONNECTION_ID in row.facts}


def _periods(
    allocator: Allocator, some: list[list[Row]], sharing: Mapping[object, list[list[Row]]], first: date, last: date
) -> dict[int, list[Period]]:
    """By each history's identity. The other MPANs of their connections are decided too, since they share charges."""
    others = [rows for connection in set().union(*map(_connections, some)) for rows in sharing[connection]]
    every = sorted({id(rows): rows for rows in (*some, *others)}.values(), key=lambda rows: min(r.number for r in rows))
    shared = shared_periods(allocator, periods_of_each(allocator, every, first, last))
    return dict(zip(map(id, every), shared, strict=True))
