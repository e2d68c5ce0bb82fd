"""Readings become whole numbers here. One that cannot be billed is logged and adds nothing."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from allocator.consumption.model import CHANNELS, UNREADABLE
from allocator.pricing.metering.faults import FaultLog, ReadingFault
from allocator.pricing.metering.layout import RATIO_PLACES, READING_PLACES, Flags, Floats, HalfHourMap, Ints
from allocator.pricing.metering.places import Places

_SCALE = float(10**READING_PLACES)
# A float that came of arithmetic (0.1 + 0.2) is a few units off in its sixteenth digit. That is no further decimal.
_FLOAT_NOISE = 1e-15
# A whole number that is added to this lies in its low bits, which are quicker to take than a cast is to make.
_WHOLE = np.float64(2**52)


class Readings(NamedTuple):
    places: Places
    # In the order of CHANNELS. NaN is blank.
    channels: Sequence[Floats]

    def where(self, keep: Flags | Ints) -> "Readings":
        return Readings(Places(*self.places.at(keep)), [channel[keep] for channel in self.channels])


class Flows(NamedTuple):
    """Energy in the MPAN's own direction and against it; reactive energy has RATIO_PLACES more places."""

    active: Ints
    contrary: Ints
    reactive_import: Ints
    reactive_export: Ints


class _Channel(NamedTuple):
    scaled: Ints
    # None where there are none.
    blank: Flags | None = None
    unusable: Flags | None = None


def screen(readings: Readings, layout: HalfHourMap, log: FaultLog, explained: Flags | None = None) -> Flows:
    """`explained` marks half hours whose blanks have been logged as something other than a gap."""
    places = readings.places
    channels = zip(CHANNELS, readings.channels, strict=True)
    imported, exported, lagging, leading = (_scaled(name, values, readings, layout, log) for name, values in channels)
    export = places.setting(layout.export)
    active, contrary = _own_first(export, imported, exported)
    if active.blank is not None:
        gap = active.blank if explained is None else active.blank & ~explained
        log.mark(ReadingFault.GAP, *places.at(gap))

    own, opposite = _own_first(export, lagging, leading)
    reactive_import, reactive_export = lagging.scaled, leading.scaled
    reactive_import *= 10**RATIO_PLACES
    reactive_export *= 10**RATIO_PLACES
    if own.unusable is not None:
        missing = own.unusable & (opposite.scaled == 0) & (active.scaled > 0)
        log.mark(ReadingFault.REACTIVE_ESTIMATED, *places.at(missing))
        estimate = missing * active.scaled * places.setting(layout.assumed_ratio)
        reactive_import += estimate * ~export
        reactive_export += estimate * export
    return Flows(active.scaled, contrary.scaled, reactive_import, reactive_export)


def _own_first(export: Ints, inward: _Channel, outward: _Channel) -> tuple[_Channel, _Channel]:
    if not export.any():
        return inward, outward
    if export.all():
        return outward, inward

    def either(if_export: Flags | None, if_import: Flags | None) -> Flags | None:
        if if_export is None and if_import is None:
            return None
        return np.where(export, False if if_export is None else if_export, False if if_import is None else if_import)

    def choose(a: _Channel, b: _Channel) -> _Channel:
        return _Channel(np.where(export, a.scaled, b.scaled), either(a.blank, b.blank), either(a.unusable, b.unusable))

    return choose(outward, inward), choose(inward, outward)


def _scaled(name: str, values: Floats, readings: Readings, layout: HalfHourMap, log: FaultLog) -> _Channel:
    def report(fault: ReadingFault, found: Flags) -> None:
        if found.any():
            log.mark_values(fault, *readings.places.at(found), name, values[found])

    # As whole numbers, the bits of a negative float or a NaN are above those of any reading, so one pass finds all.
    greatest = values.view(np.uint64).max()
    if not greatest:
        return _Channel(np.zeros(len(values), np.int64))
    blank = unusable = None
    if greatest > np.float64(layout.reading_limit.least).view(np.uint64):
        blank, negative, large = np.isnan(values), values < 0, values > readings.places.setting(layout.reading_limit)
        unreadable = values == UNREADABLE
        report(ReadingFault.NEGATIVE, negative)
        report(ReadingFault.ABSURD, large & ~unreadable)
        report(ReadingFault.UNREADABLE, unreadable)
        unusable = blank | negative | large
        values = np.where(unusable, 0.0, values)

    # The float nearest a decimal of six places gives that decimal back exactly; the division proves it.
    scaled = values * _SCALE
    np.rint(scaled, out=scaled)
    if ((restored := scaled / _SCALE) != values).any():
        report(ReadingFault.ROUNDED, np.abs(restored - values) > values * _FLOAT_NOISE)
    scaled += _WHOLE
    whole = scaled.view(np.int64)
    whole -= _WHOLE.view(np.int64)
    return _Channel(whole, blank, unusable)
