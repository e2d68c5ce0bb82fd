"""Where each half hour of each billing span lies.

A *span* is a run of days within one month over which nothing about an MPAN's charges changes. A *slot* is a half
hour counted from the first day billed, and a *cell* is one slot of one span.
"""

from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property
from zoneinfo import ZoneInfo

import numpy as np
import polars as pl
from numpy.typing import NDArray

from allocator.consumption.model import HALF_HOUR_US, UK_ZONE

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

# Energy is counted in millionths of a kWh, and the ratios of reactive to active energy in ten-thousandths.
READING_PLACES = 6
RATIO_PLACES = 4
REACTIVE_PLACES = READING_PLACES + RATIO_PLACES
# Up to this reading, a month's sums fit in 64 bits and a float holds a reading's six places exactly.
LARGEST_READING = 1_000_000
# A tariff has at most three unit rates. The fourth place takes the energy that none of them prices.
UNPRICED_BAND = 3
BANDS_PER_SPAN = 4

SPAN_SCHEMA = pl.Schema(
    {
        "mpan": pl.String,
        "from": pl.Date,
        "to": pl.Date,
        "export": pl.Boolean,
        # Which of the band tables gives this span's time bands.
        "band_table": pl.Int64,
        # The largest believable reading, in kWh or kVArh.
        "reading_limit": pl.Int64,
        # kVArh for each kWh, scaled: what goes free, and what is assumed where reactive data is missing.
        "free_ratio": pl.Int64,
        "assumed_ratio": pl.Int64,
        # Reactive energy counts as zero in a half hour with both import and export.
        "zero_when_both": pl.Boolean,
        # The first span of this point of connection. Its spans are adjacent and have the same dates.
        "connection": pl.Int64,
        # The span that this one's readings are summed into, for capacity and reactive power. Usually itself.
        "pool": pl.Int64,
    }
)


class Clock:
    """The half hours from the start of one UK day to the end of another."""

    def __init__(self, first: date, last: date) -> None:
        # The rest is worked out on first use, since a bill of standing charges needs none of it.
        self.first, self._last = first, last

    @cached_property
    def days(self) -> list[date]:
        return [self.first + timedelta(n) for n in range((self._last - self.first).days + 1)]

    @cached_property
    def _midnights(self) -> Ints:
        zone, days = ZoneInfo(UK_ZONE), (*self.days, self._last + timedelta(1))
        return np.array([int(datetime.combine(day, time(), zone).timestamp()) for day in days])

    @cached_property
    def origin_us(self) -> int:
        return int(self._midnights[0]) * 1_000_000

    @cached_property
    def day_starts(self) -> Ints:
        starts: Ints = (self._midnights - self._midnights[0]) // 1800
        return starts

    @cached_property
    def slots(self) -> int:
        return int(self.day_starts[-1])

    @cached_property
    def day_of_slot(self) -> Ints:
        return np.repeat(np.arange(len(self.days)), np.diff(self.day_starts))

    @cached_property
    def half_hour_of_slot(self) -> Ints:
        """What the clock on the wall shows, 0 to 47. Two values come twice in autumn, and never in spring."""
        moments = pl.Series(np.arange(self.slots) * HALF_HOUR_US + self.origin_us).cast(pl.Datetime("us", "UTC"))
        local = moments.dt.convert_time_zone(UK_ZONE)
        return (local.dt.hour().cast(pl.Int64) * 2 + local.dt.minute() // 30).to_numpy()

    def moment(self, slot: int) -> datetime:
        return datetime.fromtimestamp(self.origin_us // 1_000_000 + slot * 1800, UTC)


class HalfHourMap:
    """The spans as arrays, and the look-ups from a reading's MPAN and time to its span, cell and time band."""

    def __init__(self, spans: pl.DataFrame, clock: Clock, band_tables: Sequence[Ints]) -> None:
        self.clock, self.count = clock, spans.height
        self.mpans = pl.Enum(spans["mpan"].unique(maintain_order=True))
        self.exporters: list[str] = spans.filter("export")["mpan"].unique().to_list()
        first_day, last_day = ((spans[end] - clock.first).dt.total_days().to_numpy() for end in ("from", "to"))
        end_day = last_day + 1
        self.first_slot: Ints = clock.day_starts[first_day]
        self.lengths: Ints = clock.day_starts[end_day] - self.first_slot
        self.cell_starts: Ints = np.concatenate(([0], np.cumsum(self.lengths)))
        self.cell_offset: Ints = self.cell_starts[:-1] - self.first_slot
        self._index_spans(spans["mpan"].cast(self.mpans).to_physical().cast(pl.Int64).to_numpy(), first_day, end_day)

        self.bands = np.concatenate(band_tables).astype(np.int8)
        # Where in `bands` each run of one band starts.
        self.band_changes: Ints = np.flatnonzero(np.append(True, self.bands[1:] != self.bands[:-1]))
        self.connection: Ints = spans["connection"].to_numpy()
        self.pool: Ints = spans["pool"].to_numpy()
        self.export = PerSpan(spans["export"])
        self.reading_limit = PerSpan(spans["reading_limit"].clip(upper_bound=LARGEST_READING))
        self.free_ratio = PerSpan(spans["free_ratio"])
        self.assumed_ratio = PerSpan(spans["assumed_ratio"])
        self.zero_when_both = PerSpan(spans["zero_when_both"])
        self.band_offset = PerSpan(spans["band_table"] * clock.slots)

    def _index_spans(self, meter: Ints, first_day: Ints, end_day: Ints) -> None:
        # Between two days on which any span starts or ends, each MPAN is in one span or in none.
        edges = np.flatnonzero(np.bincount(np.concatenate(([0, len(self.clock.days)], first_day, end_day))))
        self._pieces, self._piece_starts = len(edges) - 1, self.clock.day_starts[edges]
        self._piece_of_slot = np.searchsorted(edges, self.clock.day_of_slot, side="right") - 1
        first_piece = np.searchsorted(edges, first_day)
        span, piece = expand(first_piece, np.searchsorted(edges, end_day) - first_piece)
        self._span_at = np.full(len(self.mpans.categories) * self._pieces, -1)
        self._span_at[meter[span] * self._pieces + piece] = span

    def span_of(self, meter: Ints, slot: Ints) -> Ints:
        """-1 where the MPAN is not billed in that half hour."""
        return self._span_at.take(meter * self._pieces + self._piece_of_slot.take(slot))

    def in_pieces(self, first: Ints, stop: Ints) -> tuple[Ints, Ints, Ints]:
        """Ranges of slots, cut wherever a span may start or end: each part's range, first slot and length."""
        opening = self._piece_of_slot[first]
        which, piece = expand(opening, self._piece_of_slot[stop - 1] + 1 - opening)
        starts = np.maximum(self._piece_starts[piece], first[which])
        return which, starts, np.minimum(self._piece_starts[piece + 1], stop[which]) - starts


class PerSpan:
    """A value for each span. Most runs have one value throughout, which spares a look-up for each reading."""

    def __init__(self, values: pl.Series) -> None:
        self.values = values.to_numpy()
        self.least, self.greatest = self.values.min(), self.values.max()


def expand(starts: Ints, lengths: Ints) -> tuple[Ints, Ints]:
    """Every number in each of the ranges, with the position of its range."""
    which = np.arange(len(starts)).repeat(lengths)
    return which, np.arange(len(which)) + (starts - (lengths.cumsum() - lengths)).take(which)
