"""Running totals for every span, which readings may reach in any order."""

import math
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from allocator.core.money import EXACT
from allocator.pricing.metering.layout import (
    BANDS_PER_SPAN,
    RATIO_PLACES,
    REACTIVE_PLACES,
    Flags,
    HalfHourMap,
    Ints,
)
from allocator.pricing.metering.places import Places
from allocator.pricing.metering.screening import Flows

# Floats only shortlist the half hours that may hold a maximum, with a margin far above their error.
_SHORTLIST_MARGIN = 1 - 1e-5
_SHORTLIST_ROWS = 1_000_000
_MANY_TIES = 1_000


class Peak(NamedTuple):
    # Active energy squared plus reactive energy squared, with twice the places of reactive energy.
    square: int
    slot: int

    def kva(self, places: int) -> Decimal:
        """Twice a half hour's energy is its mean power. A root that ends within these places is exact."""
        return EXACT.scaleb(math.isqrt(self.square * _squared_scale(places)), -places)

    def is_within(self, kva: Decimal) -> bool:
        """Exactly, and without taking the root."""
        return self.square <= _square_of(kva)


@cache
def _squared_scale(places: int) -> int:
    return int(4 * 100 ** (places - REACTIVE_PLACES))


@lru_cache(maxsize=4096)
def _square_of(kva: Decimal) -> int:
    half = Fraction(EXACT.scaleb(kva, REACTIVE_PLACES)) / 2
    return math.floor(half * half)


class RunningTotals:
    def __init__(self, layout: HalfHourMap) -> None:
        self._layout = layout
        self.energy = np.zeros((layout.count, BANDS_PER_SPAN), np.int64)
        self.contrary = np.zeros(layout.count, np.bool_)
        self.chargeable_reactive = np.zeros(layout.count, np.uint64)
        self._greatest = np.zeros(layout.count, np.float32)
        # Each has a row of spans, of active and reactive energy, and of slots.
        self._shortlist: list[Ints] = [np.zeros((4, 0), np.int64)]
        self._shortlisted = 0

    def add_energy(self, places: Places, flows: Flows) -> None:
        places.add_by_band(self._layout, self.energy, flows.active)
        if flows.contrary.max():
            places.gather(np.logical_or, self.contrary, flows.contrary > 0)

    def add_power(self, places: Places, flows: Flows, both_ways: Flags | None = None) -> None:
        """Capacity taken and reactive energy, which count only while there is active flow."""
        active, layout = flows.active, self._layout
        idle = active == 0
        if layout.zero_when_both.greatest:
            both_ways = flows.contrary > 0 if both_ways is None else both_ways
            idle |= both_ways & places.setting(layout.zero_when_both)
        reactive = np.maximum(flows.reactive_import, flows.reactive_export)
        reactive[np.flatnonzero(idle)] = 0
        excess = active * -places.setting(layout.free_ratio)
        excess += reactive
        places.gather(np.add, self.chargeable_reactive, np.maximum(excess, 0, out=excess).view(np.uint64))

        square = _square(active, reactive)
        places.gather(np.maximum, self._greatest, square)
        bar = places.each(self._greatest)
        bar *= _SHORTLIST_MARGIN
        near = np.flatnonzero(square > bar)
        span, slot = places.at(near)
        self._note(np.stack([span, active[near], reactive[near], slot]))

    def _note(self, rows: Ints) -> None:
        self._shortlist.append(rows if rows.shape[1] < _MANY_TIES else _without_ties(rows))
        self._shortlisted += self._shortlist[-1].shape[1]
        if self._shortlisted > _SHORTLIST_ROWS:
            self._shortlist, self._shortlisted = [self._contenders().to_numpy().T], 0

    def _contenders(self) -> pl.DataFrame:
        rows = np.concatenate(self._shortlist, axis=1)
        near = _square(rows[1], rows[2]) > self._greatest[rows[0]] * _SHORTLIST_MARGIN
        frame = pl.DataFrame(dict(zip(("span", "active", "reactive", "slot"), rows[:, near], strict=True)))
        return frame.group_by("span", "active", "reactive").agg(pl.col("slot").min())

    def forget(self, spans: Ints) -> None:
        self.energy[spans] = self.contrary[spans] = self.chargeable_reactive[spans] = self._greatest[spans] = 0
        rows = np.concatenate(self._shortlist, axis=1)
        self._shortlist = [rows[:, ~np.isin(rows[0], spans)]]

    def peaks(self) -> dict[int, Peak]:
        """Each span's greatest half hour, compared exactly; the earliest of equals. None without active flow."""
        found, scale = dict[int, Peak](), 100**RATIO_PLACES
        for span, active, reactive, slot in zip(*map(pl.Series.to_list, self._contenders().sort("slot")), strict=True):
            square = active * active * scale + reactive * reactive
            if span not in found or square > found[span].square:
                found[span] = Peak(square, slot)
        return found


def _without_ties(rows: Ints) -> Ints:
    """A flat load ties in every half hour. Only the earliest of a run of equal readings can be the one shown."""
    first, change = np.ones(rows.shape[1], np.bool_), np.diff(rows)
    first[1:] = (change[0] | change[1] | change[2] != 0) | (change[3] < 0)
    return rows.compress(first, axis=1)


def _square(active: Ints, reactive: Ints) -> NDArray[np.float32]:
    square, other = active.astype(np.float32), reactive.astype(np.float32)
    square *= 10**RATIO_PLACES
    square *= square
    other *= other
    square += other
    return square
