"""Whether everything that a case was given could be read."""

from collections.abc import Collection, Iterator, Sequence

import polars as pl

from allocator.consumption.model import Consumption
from allocator.core.facts.allocation import LookedUp
from allocator.core.words import counted
from allocator.disputes.model import DisputedPeriod
from allocator.disputes.units import has_estimated_units
from allocator.portfolio.rows import Row


def metered(consumption: Consumption, mpans: Collection[str]) -> set[str]:
    """Those of the MPANs that the consumption has rows for, read or not."""
    found = {*consumption.totals["mpan"].unique(), *consumption.unread["mpan"].unique(), *consumption.half_hour_rows}
    return found.intersection(mpans)


def unread(mpan: str, rows: Sequence[Row], consumption: Consumption | None) -> Iterator[str]:
    """A warning for each."""
    for row in rows:
        if row.facts[LookedUp.ROW_STATE] != "ok":
            yield f"A row of the portfolio cannot be used. {row.facts.get(LookedUp.ROW_PROBLEM, '')}".strip()
    if consumption is None:
        return
    if not metered(consumption, [mpan]):
        yield f"The consumption has no rows for {mpan}, so none of it is used."
    own = consumption.unread.filter(pl.col("mpan").is_null() | (pl.col("mpan") == mpan))
    if count := own.height + consumption.unread_rows - consumption.unread.height:
        yield f"{counted(count, 'row')} of the consumption could not be read, and may be this MPAN's."


def unused(periods: Sequence[DisputedPeriod]) -> Iterator[str]:
    """A warning if units matter on some days, and the consumption priced them on none."""
    wanting = [
        each for each in periods if (each.standing_only and each.status == "partial") or has_estimated_units(each)
    ]
    if wanting and not any(each.components and not each.standing_only and each not in wanting for each in periods):
        yield f"The consumption could not price any unit charges. {wanting[-1].reason}"
