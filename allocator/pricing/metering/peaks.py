"""Each month's greatest capacity taken, and the room that it leaves."""

import math
from collections.abc import Iterable
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

import polars as pl

from allocator.core.money import EXACT
from allocator.pricing.metering.layout import REACTIVE_PLACES, Clock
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


def monthly_peaks(spans: Iterable[Span], first: date, last: date) -> list[MonthlyPeak]:
    """Of the MPANs that pay for capacity. Where the capacity changes in a month, the peak that leaves least room."""
    months: dict[tuple[str, str], list[Span]] = {}
    for span in spans:
        if not span.summed_into and (span.terms.charges_for("capacity") or span.terms.charges_for("exceeded_capacity")):
            months.setdefault((span.mpan, f"{span.first:%Y-%m}"), []).append(span)
    clock, peaks = Clock(first, last), []
    for key, month in months.items():
        status, found = worst(*(span.power_status for span in month)), []
        for span in month:
            if span.peak:
                root = math.isqrt(4 * span.peak.square * 100 ** (_ROOT_PLACES - REACTIVE_PLACES))
                taken = EXACT.quantize(EXACT.scaleb(root, -_ROOT_PLACES), _SHOWN_TO)
                agreed = None if span.capacity is None else EXACT.quantize(span.capacity, _SHOWN_TO)
                room = None if agreed is None else EXACT.subtract(agreed, taken)
                found.append(MonthlyPeak(*key, taken, clock.moment(span.peak.slot), agreed, room, status))
        peaks += sorted(found, key=lambda each: -each.taken if each.headroom is None else each.headroom)[:1]
    return peaks
