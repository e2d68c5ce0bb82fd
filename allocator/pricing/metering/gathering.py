"""Spans whose half hours cannot be taken a row at a time: shared connections, repeated rows, a row for each channel.

Their rows wait on disk, in buckets of a bounded size, until all have been seen.
"""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from allocator.consumption.model import CHANNELS
from allocator.core.errors import InputError
from allocator.pricing.metering.faults import FaultLog, ReadingFault
from allocator.pricing.metering.layout import LARGEST_READING, REACTIVE_PLACES, Flags, Floats, HalfHourMap, Ints, expand
from allocator.pricing.metering.places import Places
from allocator.pricing.metering.screening import Flows, Readings, screen
from allocator.pricing.metering.tally import RunningTotals

BUCKET_CELLS = 250_000
_ROW = np.dtype([("span", np.int32), ("slot", np.int32), *((name, np.float64) for name in CHANNELS)])


class Gathering:
    def __init__(self, layout: HalfHourMap, spans: Ints, folder: Path) -> None:
        """`spans` holds whole connections, in order."""
        self._layout, self._spans, self._folder = layout, spans, folder
        starts = np.zeros(layout.count, np.int64)
        starts[spans] = np.cumsum(layout.lengths[spans]) - layout.lengths[spans]
        self._bucket = starts[layout.connection] // BUCKET_CELLS

    def hold(self, readings: Readings) -> None:
        span, slot = readings.places.span, readings.places.slot
        rows = np.empty(len(span), _ROW)
        for name, values in zip(_ROW.names or (), (span, slot, *readings.channels), strict=True):
            rows[name] = values
        bucket = self._bucket[span]
        order = np.argsort(bucket, kind="stable")
        for part in np.split(order, np.flatnonzero(np.diff(bucket[order])) + 1):
            with (self._folder / str(bucket[part[0]])).open("ab") as file:
                file.write(rows[part].data)

    def settle(self, tally: RunningTotals, log: FaultLog) -> None:
        for bucket in np.unique(self._bucket[self._spans]):
            self._settle(self._spans[self._bucket[self._spans] == bucket], self._folder / str(bucket), tally, log)

    def _settle(self, spans: Ints, path: Path, tally: RunningTotals, log: FaultLog) -> None:
        layout = self._layout
        which, slot = expand(layout.first_slot[spans], layout.lengths[spans])
        span = spans[which]
        offset = np.zeros(layout.count, np.int64)
        offset[spans] = np.cumsum(layout.lengths[spans]) - layout.lengths[spans] - layout.first_slot[spans]

        channels, repeated, conflicting = _one_of_each(_held(path, offset), len(span))
        repeated &= ~conflicting
        log.mark(ReadingFault.REPEATED, span[repeated], slot[repeated])
        log.mark(ReadingFault.CONFLICTING, span[conflicting], slot[conflicting])
        places = Places(span, slot)
        flows = screen(Readings(places, channels), layout, log, explained=conflicting)
        tally.add_energy(places, flows)

        # A site imports and exports at once even where two MPANs measure the two flows.
        site, export = offset[layout.connection[span]] + slot, places.setting(layout.export)
        importing, exporting = np.zeros((2, len(span)), np.bool_)
        importing[site[np.where(export, flows.contrary, flows.active) > 0]] = True
        exporting[site[np.where(export, flows.active, flows.contrary) > 0]] = True
        tally.add_power(places, _pooled(flows, offset[layout.pool[span]] + slot), (importing & exporting)[site])


def _held(path: Path, offset: Ints) -> Iterator[tuple[Ints, list[Floats]]]:
    if path.exists():
        with path.open("rb") as file:
            while len(rows := np.fromfile(file, _ROW, BUCKET_CELLS)):
                yield offset[rows["span"]] + rows["slot"], [rows[name] for name in CHANNELS]
        path.unlink()


def _one_of_each(parts: Iterator[tuple[Ints, list[Floats]]], cells: int) -> tuple[list[Floats], Flags, Flags]:
    """Each channel's value in each cell, blank where two differ; then where any was repeated, and where any differ."""
    shape = len(CHANNELS), cells
    counts, least, greatest = np.zeros(shape, np.int64), np.full(shape, np.inf), np.full(shape, -np.inf)
    for cell, channels in parts:
        for number, values in enumerate(channels):
            given = ~np.isnan(values)
            at, found = cell[given], values[given]
            np.add.at(counts[number], at, 1)
            np.minimum.at(least[number], at, found)
            np.maximum.at(greatest[number], at, found)
    agreed = least == greatest
    repeated, differing = np.logical_or.reduce(counts > 1), np.logical_or.reduce((counts > 1) & ~agreed)
    return list(np.where(agreed, least, np.nan)), repeated, differing


def _pooled(flows: Flows, into: Ints) -> Flows:
    pooled = Flows(*np.zeros((len(flows), len(into)), np.int64))
    for total, values in zip(pooled, flows, strict=True):
        np.add.at(total, into, values)
    limit = LARGEST_READING * 10**REACTIVE_PLACES
    if np.maximum(pooled.reactive_import, pooled.reactive_export).max() > limit:
        raise InputError(
            f"The readings at one point of connection add up to more than {LARGEST_READING:,} kVArh in a half hour. "
            "Check the units, and the connection_id column."
        )
    return pooled
