"""What was wrong with the readings, kept by half hour and told in runs."""

from collections.abc import Iterator
from datetime import datetime
from enum import IntFlag
from typing import NamedTuple

import numpy as np

from allocator.pricing.metering.layout import Floats, HalfHourMap, Ints

# Past this many runs of one fault in one span, the rest are told as one.
RUNS_LISTED = 48
VALUES_KEPT = 100_000


class ReadingFault(IntFlag):
    GAP = 1
    REPEATED = 2
    CONFLICTING = 4
    NEGATIVE = 8
    ABSURD = 16
    UNREADABLE = 32
    ROUNDED = 64
    REACTIVE_ESTIMATED = 128


class FaultRun(NamedTuple):
    span: int
    fault: ReadingFault
    first: datetime
    last: datetime
    half_hours: int
    # The column and value of the first reading, where there was one.
    example: str | None


class FaultLog:
    def __init__(self, layout: HalfHourMap) -> None:
        self._layout = layout
        # Pages that are never written take no memory, so clean data costs nothing here.
        self._cells = np.zeros(layout.cell_starts[-1], np.uint8)
        self._examples: dict[tuple[int, ReadingFault], str] = {}
        self.by_span = np.zeros(layout.count, np.uint8)

    def mark(self, fault: ReadingFault, span: Ints, slot: Ints) -> None:
        self._cells[self._layout.cell_offset[span] + slot] |= np.uint8(fault)
        self.by_span[span] |= np.uint8(fault)

    def mark_values(self, fault: ReadingFault, span: Ints, slot: Ints, channel: str, values: Floats) -> None:
        self.mark(fault, span, slot)
        room = VALUES_KEPT - len(self._examples)
        cells = self._layout.cell_offset[span[:room]] + slot[:room]
        for cell, value in zip(cells.tolist(), values[:room].tolist(), strict=True):
            self._examples.setdefault((cell, fault), f"{channel} {value!r}" if np.isfinite(value) else channel)

    def forget(self, spans: Ints) -> None:
        for span in spans[self.by_span[spans] > 0]:
            self._cells[self._layout.cell_starts[span] : self._layout.cell_starts[span + 1]] = 0
        self.by_span[spans] = 0

    def runs(self) -> Iterator[FaultRun]:
        layout = self._layout
        for span in np.flatnonzero(self.by_span).tolist():
            start, offset = layout.cell_starts[span], int(layout.cell_offset[span])
            for fault in ReadingFault(int(self.by_span[span])):
                cells = np.flatnonzero(self._cells[start : layout.cell_starts[span + 1]] & np.uint8(fault)) + start
                # An estimate or a rounding is no fault to chase half hour by half hour.
                listed = 0 if fault in (ReadingFault.ROUNDED, ReadingFault.REACTIVE_ESTIMATED) else RUNS_LISTED
                for run in np.split(cells, np.flatnonzero(np.diff(cells) > 1)[:listed] + 1):
                    first, last = int(run[0]), int(run[-1])
                    moments = layout.clock.moment(first - offset), layout.clock.moment(last - offset)
                    yield FaultRun(span, fault, *moments, len(run), self._examples.get((first, fault)))
