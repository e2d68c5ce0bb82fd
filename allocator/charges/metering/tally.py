"""Running totals for every span, which readings may reach in any order."""

from typing import NamedTuple

import numpy as np
import polars as pl

from allocator.charges.metering.layout import BANDS_PER_SPAN, RATIO_PLACES, Flags, Ints, Layout
from allocator.charges.metering.screening import Flows

# Floats only shortlist the half hours that may hold a maximum, with a margin far above their error.
_SHORTLIST_MARGIN = 1 - 1e-12
_SHORTLIST_ROWS = 1_000_000


class Peak(NamedTuple):
    # Active energy squared plus reactive energy squared, with twice the places of reactive energy.
    square: int
    slot: int


class Tally:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self.energy = np.zeros((layout.count, BANDS_PER_SPAN), np.int64)
        self.contrary = np.zeros(layout.count, np.bool_)
        self.chargeable_reactive = np.zeros(layout.count, np.uint64)
        self._greatest = np.zeros(layout.count)
        self._shortlist: list[pl.DataFrame] = []
        self._shortlisted = 0

    def add_energy(self, span: Ints, slot: Ints, flows: Flows) -> None:
        np.add.at(self.energy.reshape(-1), span * BANDS_PER_SPAN + self._layout.band_of(span, slot), flows.active)
        if flows.contrary.any():
            self.contrary[span[flows.contrary > 0]] = True

    def add_power(self, span: Ints, slot: Ints, flows: Flows, both_ways: Flags | None = None) -> None:
        """Capacity taken and reactive energy, which count only while there is active flow."""
        active = flows.active
        counts = active > 0
        if self._layout.zero_when_both.greatest:
            both_ways = flows.contrary > 0 if both_ways is None else both_ways
            counts &= ~(both_ways & self._layout.zero_when_both.at(span).astype(bool))
        reactive = np.maximum(flows.reactive_import, flows.reactive_export)
        reactive *= counts
        excess = reactive - active * self._layout.free_ratio.at(span)
        np.add.at(self.chargeable_reactive, span, np.maximum(excess, 0, out=excess).view(np.uint64))

        square = np.square(active * float(10**RATIO_PLACES))
        square += np.square(reactive.astype(np.float64))
        np.maximum.at(self._greatest, span, square)
        near = np.flatnonzero(square > self._greatest.take(span) * _SHORTLIST_MARGIN)
        self._note(span[near], slot[near], active[near], reactive[near])

    def _note(self, span: Ints, slot: Ints, active: Ints, reactive: Ints) -> None:
        # A flat load ties in every half hour. Only the earliest of a run of equal readings can be the one shown.
        first = np.ones(len(span), np.bool_)
        first[1:] = (np.diff(span) != 0) | (np.diff(active) != 0) | (np.diff(reactive) != 0) | (np.diff(slot) < 0)
        columns = {"span": span, "slot": slot, "active": active, "reactive": reactive}
        self._shortlist.append(pl.DataFrame({name: values[first] for name, values in columns.items()}))
        self._shortlisted += self._shortlist[-1].height
        if self._shortlisted > _SHORTLIST_ROWS:
            self._shortlist, self._shortlisted = [self._contenders()], 0

    def _contenders(self) -> pl.DataFrame:
        rows = pl.concat(self._shortlist, rechunk=True)
        square = np.square(rows["active"].to_numpy() * float(10**RATIO_PLACES))
        square += np.square(rows["reactive"].to_numpy().astype(np.float64))
        near = square > self._greatest[rows["span"].to_numpy()] * _SHORTLIST_MARGIN
        return rows.filter(near).group_by("span", "active", "reactive").agg(pl.col("slot").min())

    def forget(self, spans: Ints) -> None:
        self.energy[spans] = self.contrary[spans] = self.chargeable_reactive[spans] = self._greatest[spans] = 0
        self._shortlist = [rows.filter(~np.isin(rows["span"].to_numpy(), spans)) for rows in self._shortlist]

    def peaks(self) -> dict[int, Peak]:
        """Each span's greatest half hour, compared exactly; the earliest of equals. None without active flow."""
        found: dict[int, Peak] = {}
        if self._shortlist:
            for span, active, reactive, slot in self._contenders().sort("slot").iter_rows():
                square = (active * 10**RATIO_PLACES) ** 2 + reactive**2
                if span not in found or square > found[span].square:
                    found[span] = Peak(square, slot)
        return found
