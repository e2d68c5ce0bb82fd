"""How often each cell has had a reading."""

import numpy as np
from numpy.typing import NDArray

from allocator.pricing.metering.layout import HalfHourMap, Ints


class Seen:
    def __init__(self, layout: HalfHourMap) -> None:
        self._cells = int(layout.cell_starts[-1])
        # A byte for each cell is made only when it is needed. A sound file in order is all runs, and needs none.
        self._counts: NDArray[np.uint8] | None = None
        self._runs = [np.zeros((2, 0), np.int64)]

    def add(self, cells: Ints) -> None:
        np.add.at(self.counts(), cells, np.uint8(1))

    def add_runs(self, starts: Ints, stops: Ints) -> None:
        self._runs.append(np.array([starts, stops]))

    def distinct(self) -> int:
        """How many cells have had any."""
        starts, stops = np.sort(np.hstack(self._runs))
        if self._counts is None and (starts[1:] >= stops[:-1]).all():
            return int((stops - starts).sum())
        return int(np.count_nonzero(self.counts()))

    def counts(self) -> NDArray[np.uint8]:
        """By cell. A count wraps round at 256."""
        if self._counts is None:
            self._counts = np.zeros(self._cells, np.uint8)
        while len(self._runs) > 1:
            for start, stop in self._runs.pop().T.tolist():
                self._counts[start:stop] += 1
        return self._counts
