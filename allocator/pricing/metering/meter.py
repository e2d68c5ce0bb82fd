"""One pass over the readings, and a second over any that turn out to be repeated."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from allocator.consumption.model import CHANNELS, HALF_HOUR_US, Consumption
from allocator.core.interruption import temporary_folder
from allocator.pricing.metering.faults import FaultLog, FaultRun, ReadingFault
from allocator.pricing.metering.gathering import Gathering
from allocator.pricing.metering.layout import Clock, Flags, HalfHourMap, Ints
from allocator.pricing.metering.places import Places, Runs
from allocator.pricing.metering.screening import Readings, screen
from allocator.pricing.metering.seen import Seen
from allocator.pricing.metering.tally import Peak, RunningTotals

# Small enough for the arithmetic to stay in the processor's cache, and large enough to be worth each call.
CHUNK_ROWS = 131_072


class Metered(NamedTuple):
    """By span. Reactive energy and peaks stand against the span that they were pooled into."""

    # Millionths of a kWh, in each of the span's bands.
    energy: Ints
    # kVArh beyond the free ratio, with READING_PLACES + RATIO_PLACES places.
    chargeable_reactive: NDArray[np.uint64]
    peaks: dict[int, Peak]
    # Energy flowed against the MPAN's direction.
    contrary: Flags
    faults: NDArray[np.uint8]
    runs: list[FaultRun]
    # The span has not one reading in its own direction.
    empty: Flags
    # By MPAN, the rows left out because their stamps are not on a half hour.
    off_the_half_hour: pl.DataFrame


def meter(consumption: Consumption, spans: pl.DataFrame, clock: Clock, band_tables: Sequence[Ints]) -> Metered:
    """Measure spans that have the columns of SPAN_SCHEMA. A band table gives the band of each slot of the clock."""
    layout = HalfHourMap(spans, clock, band_tables)
    tally, log, source = RunningTotals(layout), FaultLog(layout), _Source(consumption, layout)
    shared = np.bincount(layout.connection, minlength=layout.count)[layout.connection] > 1
    gathered = shared | consumption.row_per_channel

    with temporary_folder() as folder:
        repeated = _first_pass(source, gathered, Path(folder), tally, log)
        if repeated.any():
            again = np.flatnonzero(repeated)
            tally.forget(again)
            log.forget(again)
            gathering = Gathering(layout, again, Path(folder))
            for readings in source.readings():
                if (wanted := readings.places.each(repeated)).any():
                    gathering.hold(readings.where(wanted))
            gathering.settle(tally, log)

    runs = list(log.runs())
    empty = np.zeros(layout.count, np.bool_)
    gaps = (run for run in runs if run.fault == ReadingFault.GAP)
    empty[[run.span for run in gaps if run.half_hours == layout.lengths[run.span]]] = True
    return Metered(
        tally.energy,
        tally.chargeable_reactive,
        tally.peaks(),
        tally.contrary,
        log.by_span,
        runs,
        empty,
        source.off_the_half_hour(),
    )


def _first_pass(source: "_Source", gathered: Flags, folder: Path, tally: RunningTotals, log: FaultLog) -> Flags:
    """Returns the spans that must be read again, because some half hour of theirs came twice."""
    layout = source.layout
    gathering = Gathering(layout, np.flatnonzero(gathered), folder)
    met, rows = Seen(layout), 0
    any_gathered = gathered.any()
    for readings in source.readings():
        if any_gathered and (waiting := readings.places.each(gathered)).any():
            gathering.hold(readings.where(waiting))
            if waiting.all():
                continue
            readings = readings.where(~waiting)
        readings.places.count(layout, met)
        rows += len(readings.places)
        flows = screen(readings, layout, log)
        tally.add_energy(readings.places, flows)
        tally.add_power(readings.places, flows)
    gathering.settle(tally, log)

    if met.distinct() == rows == layout.lengths[~gathered].sum():
        return np.zeros(layout.count, np.bool_)
    if (seen := met.counts()).sum() != rows:
        # Some half hour came so often that its count wrapped round.
        return ~gathered
    starts = layout.cell_starts[:-1]
    for lone in np.flatnonzero(~gathered & (np.minimum.reduceat(seen, starts) == 0)).tolist():
        missing = np.flatnonzero(seen[starts[lone] : layout.cell_starts[lone + 1]] == 0)
        log.mark(ReadingFault.GAP, np.full(len(missing), lone), missing + layout.first_slot[lone])
    return np.maximum.reduceat(seen, starts) > 1


class _Source:
    """The readings that fall within a span, in chunks, with a count of what was left out."""

    def __init__(self, consumption: Consumption, layout: HalfHourMap) -> None:
        self.layout, self._consumption = layout, consumption
        self._uneven: list[pl.DataFrame] = []

    def readings(self) -> Iterator[Readings]:
        self._uneven = []
        for batch in self._consumption.half_hours(self.layout.mpans, self.layout.exporters, numbered=True):
            if batch["mpan"].null_count():
                batch = batch.drop_nulls("mpan")
            meter, start, *channels = (batch[name].to_numpy() for name in ("mpan", "start", *CHANNELS))
            for first in range(0, batch.height, CHUNK_ROWS):
                part = slice(first, first + CHUNK_ROWS)
                found = self._located(meter[part], start[part], [values[part] for values in channels])
                if len(found.places):
                    yield found

    def _located(self, meter: Ints, start: Ints, channels: list[NDArray[np.float64]]) -> Readings:
        if runs := Runs.of(self.layout, meter, start):
            return Readings(runs, channels)
        clock, meter = self.layout.clock, meter.astype(np.int64)
        elapsed = start - clock.origin_us
        slot = elapsed // HALF_HOUR_US
        even = slot * HALF_HOUR_US == elapsed
        if slot.min() < 0 or slot.max() >= clock.slots or not even.all():
            within = (slot >= 0) & (slot < clock.slots)
            if (uneven := within & ~even).any():
                rows = pl.DataFrame({"meter": meter[uneven], "first": start[uneven], "last": start[uneven], "rows": 1})
                self._uneven.append(_by_meter(rows))
            keep = within & even
            meter, slot, channels = meter[keep], slot[keep], [values[keep] for values in channels]
        span = self.layout.span_of(meter, slot)
        readings = Readings(Places(span, slot), channels)
        return readings.where(span >= 0) if len(slot) and span.min() < 0 else readings

    def off_the_half_hour(self) -> pl.DataFrame:
        """mpan, first, last, rows."""
        none = pl.DataFrame(schema=dict.fromkeys(("meter", "first", "last", "rows"), pl.Int64))
        found = _by_meter(pl.concat([none, *self._uneven]))
        return found.select(
            self.layout.mpans.categories.gather(found["meter"]).alias("mpan"),
            pl.col("first", "last").cast(pl.Datetime("us", "UTC")),
            "rows",
        )


def _by_meter(rows: pl.DataFrame) -> pl.DataFrame:
    by_meter = rows.group_by("meter", maintain_order=True)
    return by_meter.agg(pl.min("first"), pl.max("last"), pl.col("rows").cast(pl.Int64).sum())
