"""Which unit rate applies when."""

from datetime import date

import numpy as np

from allocator.allocation.units import Units
from allocator.allocation.units import unit_rates as unit_rates
from allocator.pricing.metering.layout import UNPRICED_BAND, Clock, Ints


class BandTables:
    """For each way of dividing energy, the position of the component that prices each half hour of the clock."""

    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self.tables: list[Ints] = []
        self._numbers: dict[tuple[object, ...], int] = {}
        self._occurring: dict[tuple[int, date, date], frozenset[int]] = {}

    def number(self, units: Units) -> int:
        key = units.way, id(units.table), units.bands
        if key not in self._numbers:
            self._numbers[key] = len(self.tables)
            self.tables.append(self._by_slot(units))
        return self._numbers[key]

    def occurring(self, units: Units, first: date, last: date) -> frozenset[int]:
        """The components that apply at some time in these days; all, if that cannot be told."""
        if units.table is None or units.table.faults:
            return frozenset(range(len(units.components)))
        key = self.number(units), first, last
        if key not in self._occurring:
            start, end = self.clock.day_starts[[(first - self.clock.first).days, (last - self.clock.first).days + 1]]
            self._occurring[key] = frozenset(self.tables[key[0]][start:end].tolist())
        return self._occurring[key]

    def _by_slot(self, units: Units) -> Ints:
        clock = self.clock
        if units.table is None:
            return np.full(clock.slots, 0 if units.way == "single" else UNPRICED_BAND)
        applies = np.zeros((len(units.bands), len(clock.days), 48), np.bool_)
        for window in units.table.windows:
            if window.band in units.bands:
                days = [day.weekday() in window.weekdays and (day.month, day.day) in window.days for day in clock.days]
                times = [half_hour in window.half_hours for half_hour in range(48)]
                applies[units.bands.index(window.band)] |= np.outer(days, times)
        # A half hour in two bands is no more priced than one in none.
        grid = np.where(applies.sum(axis=0) == 1, applies.argmax(axis=0), UNPRICED_BAND)
        return grid[clock.day_of_slot, clock.half_hour_of_slot]
