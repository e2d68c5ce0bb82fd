"""The dated periods over which each allocation holds."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from itertools import islice
from typing import Any

import polars as pl

from allocator.allocation.periods import histories
from allocator.allocation.recording import source_details
from allocator.allocation.result import BAND_COLUMNS
from allocator.allocation.site_totals import with_site_totals
from allocator.allocation.workspace import Workspace
from allocator.allocation.worth import WORTH_COLUMNS
from allocator.api.common import Source, open_source
from allocator.dates import read_day
from allocator.disputes.histories import mpan_of, read_mpans, with_neighbours
from allocator.disputes.timeline import COLUMNS, entries, recorded_rows
from allocator.errors import InputError
from allocator.inputs.options import ReadOptions
from allocator.reports.case_file.pictures import timeline_picture

_MPANS_AT_A_TIME = 500
_TYPES: dict[str, Any] = {
    **dict.fromkeys(("from", "to"), pl.Date),
    **dict.fromkeys(BAND_COLUMNS, pl.Int8),
    **dict.fromkeys(WORTH_COLUMNS, pl.Decimal(38, 2)),
}
_SCHEMA = {name: _TYPES.get(name, pl.String) for name in COLUMNS}


@dataclass(frozen=True)
class Timeline:
    """`periods` has a row for each MPAN and period: `from`, `to`, `cause`, and the columns of `check`."""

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
    start, end = read_day(first), read_day(last)
    if end < start:
        raise InputError(f"The last day, {end}, is before the first, {start}.")
    workspace = workspace or Workspace()
    allocator = workspace.allocator()
    opened = open_source(portfolio, allocator, options)
    if mpans:
        wanted = read_mpans([mpans] if isinstance(mpans, str) else mpans)
        found = iter([rows for rows in with_site_totals(with_neighbours(opened, wanted)) if mpan_of(rows) in wanted])
    else:
        found = histories(opened.history())
    frames, later = [pl.DataFrame(schema=_SCHEMA)], []
    details = source_details(opened) | {"from": str(start), "to": str(end)}
    with workspace.recording(allocator, "timeline", details) as recording:
        while some := [(rows, entries(allocator, rows, start, end)) for rows in islice(found, _MPANS_AT_A_TIME)]:
            later += [mpan_of(rows) for rows, own in some if not own]
            frames.append(pl.DataFrame(recorded_rows([each for _, own in some for each in own], recording), _SCHEMA))
        record = recording.commit()
    warnings = opened.warnings
    if later:
        more = f" and {len(later) - 10:,} more" if len(later) > 10 else ""
        warnings.append(f"No periods, because their rows all start after {end}: {', '.join(later[:10])}{more}.")
    return Timeline(pl.concat(frames), warnings, record.id if record else None)
