"""The span and slot of each reading, and sums by span.

Most files are in order of MPAN and time. Their readings come in long runs, which are far quicker taken whole.
"""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from allocator.consumption.model import HALF_HOUR_US
from allocator.pricing.metering.layout import BANDS_PER_SPAN, Flags, HalfHourMap, Ints, PerSpan, expand
from allocator.pricing.metering.seen import Seen

_LONG_RUN = 200


class Places:
    """Readings in any order."""

    def __init__(self, span: Ints, slot: Ints) -> None:
        self.span, self.slot = span, slot

    def __len__(self) -> int:
        return len(self.span)

    def at(self, rows: Flags | Ints) -> tuple[Ints, Ints]:
        return self.span[rows], self.slot[rows]

    def each(self, by_span: NDArray[Any]) -> NDArray[Any]:
        return by_span.take(self.span)

    def setting(self, setting: PerSpan) -> NDArray[Any]:
        return setting.least if setting.least == setting.greatest else self.each(setting.values)

    def gather(self, how: np.ufunc, by_span: NDArray[Any], values: NDArray[Any]) -> None:
        how.at(by_span, self.span, values)

    def add_by_band(self, layout: HalfHourMap, energy: Ints, values: Ints) -> None:
        band = layout.bands.take(self.setting(layout.band_offset) + self.slot)
        np.add.at(energy.reshape(-1), self.span * BANDS_PER_SPAN + band, values)

    def count(self, layout: HalfHourMap, seen: Seen) -> None:
        seen.add(layout.cell_offset.take(self.span) + self.slot)


class Runs(Places):
    """Readings in runs of one span's consecutive half hours."""

    def __init__(self, spans: Ints, slots: Ints, lengths: Ints) -> None:
        self._spans, self._slots, self._lengths = spans, slots, lengths
        self._starts = lengths.cumsum() - lengths

    @classmethod
    def of(cls, layout: HalfHourMap, meter: NDArray[Any], start: Ints) -> "Runs | None":
        """None unless the runs are long, and every reading is on a half hour that is billed."""
        breaks = start[1:] - start[:-1] != HALF_HOUR_US
        breaks |= meter[1:] != meter[:-1]
        rows = np.concatenate(([0], breaks.nonzero()[0] + 1))
        if len(rows) * _LONG_RUN > len(start):
            return None
        first, uneven = np.divmod(start[rows] - layout.clock.origin_us, HALF_HOUR_US)
        stop = first + np.concatenate((rows[1:], [len(start)])) - rows
        if uneven.any() or first.min() < 0 or stop.max() > layout.clock.slots:
            return None
        run, slots, lengths = layout.in_pieces(first, stop)
        spans = layout.span_of(meter[rows[run]].astype(np.int64), slots)
        return cls(spans, slots, lengths) if spans.min() >= 0 else None

    @cached_property
    def span(self) -> Ints:  # type: ignore[override]
        return np.repeat(self._spans, self._lengths)

    @cached_property
    def slot(self) -> Ints:  # type: ignore[override]
        return expand(self._slots, self._lengths)[1]

    def __len__(self) -> int:
        return int(self._starts[-1] + self._lengths[-1])

    def at(self, rows: Flags | Ints) -> tuple[Ints, Ints]:
        numbers = np.flatnonzero(rows) if rows.dtype == np.bool_ else rows
        run = np.searchsorted(self._starts, numbers, side="right") - 1
        return self._spans[run], self._slots[run] + numbers - self._starts[run]

    def each(self, by_span: NDArray[Any]) -> NDArray[Any]:
        return np.repeat(by_span[self._spans], self._lengths)

    def gather(self, how: np.ufunc, by_span: NDArray[Any], values: NDArray[Any]) -> None:
        how.at(by_span, self._spans, how.reduceat(values, self._starts))

    def add_by_band(self, layout: HalfHourMap, energy: Ints, values: Ints) -> None:
        firsts, changes = layout.band_offset.values[self._spans] + self._slots, layout.band_changes
        opening = np.searchsorted(changes, firsts, side="right") - 1
        run, change = expand(opening, np.searchsorted(changes, firsts + self._lengths) - opening)
        slots = np.maximum(changes[change], firsts[run])
        sums = np.add.reduceat(values, slots + (self._starts - firsts)[run])
        np.add.at(energy.reshape(-1), self._spans[run] * BANDS_PER_SPAN + layout.bands[slots], sums)

    def count(self, layout: HalfHourMap, seen: Seen) -> None:
        starts = layout.cell_offset[self._spans] + self._slots
        seen.add_runs(starts, starts + self._lengths)
