"""Each month's greatest capacity taken, and the room that it leaves."""

from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

import polars as pl

from allocator.core.money import EXACT
from allocator.pricing.metering.layout import Clock
from allocator.pricing.model import Span, worst

_KVA = pl.Decimal(38, 6)
PEAKS = pl.Schema(
    {"mpan": pl.String(), "month": pl.String(), "peak_kva": _KVA, "at": pl.Datetime("us", "UTC")}
    | {"capacity_kva": _KVA, "headroom_kva": _KVA, "status": pl.String()}
)
_ROOT_PLACES = 12
_SHOWN_TO = Decimal("0.000001")


class MonthlyPeak(NamedTuple):
    mpan: str
    month: str
    taken: Decimal
    at: datetime
    # The MIC, or an export MPAN's MEC, on that day.
    capacity: Decimal | None
    # Negative for a breach.
    headroom: Decimal | None
    status: str


def months_with_peaks(spans: Iterable[Span]) -> list[list[Span]]:
    """Each month's spans, of the MPANs that pay for capacity."""
    months: dict[tuple[str, int, int], list[Span]] = {}
    for span in spans:
        if not span.summed_into and (span.terms.charges_for("capacity") or span.terms.charges_for("exceeded_capacity")):
            months.setdefault((span.mpan, span.first.year, span.first.month), []).append(span)
    return [month for month in months.values() if month[0].peak or any(span.peak for span in month)]


def monthly_peak(month: list[Span], clock: Clock) -> MonthlyPeak:
    """Where the capacity changes in the month, the peak that leaves least room."""
    name, status, found = f"{month[0].first:%Y-%m}", worst(*(span.power_status for span in month)), []
    for span in month:
        if span.peak:
            taken = EXACT.quantize(span.peak.kva(_ROOT_PLACES), _SHOWN_TO)
            agreed = None if span.capacity is None else EXACT.quantize(span.capacity, _SHOWN_TO)
            room = None if agreed is None else EXACT.subtract(agreed, taken)
            found.append(MonthlyPeak(span.mpan, name, taken, clock.moment(span.peak.slot), agreed, room, status))
    return min(found, key=lambda each: -each.taken if each.headroom is None else each.headroom)
