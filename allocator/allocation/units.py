"""A tariff's unit rates, and what a year's energy costs on them."""

from collections import Counter
from collections.abc import Mapping
from datetime import date, timedelta
from decimal import Decimal
from functools import lru_cache
from itertools import chain, compress
from typing import Literal, NamedTuple

from allocator.core.days import charging_year
from allocator.core.money import EXACT
from allocator.reference.model import Rate, Rates, TimeBands
from allocator.reference.schedule import Schedule

# A schedule's three unit columns, whatever a tariff uses them for.
_COLUMNS = ("red", "amber", "green")
_REGISTERS = ("unit_1", "unit_2")
_ZERO = Decimal(0)
# All the energy, whatever its band.
TOTAL = "total"


class Units(NamedTuple):
    """How a tariff divides energy among its unit rates."""

    way: Literal["time_bands", "registers", "single"]
    components: tuple[str, ...]
    # For time bands: the table, if one is held, and its name for each component.
    table: TimeBands | None = None
    bands: tuple[str, ...] = ()
    # Energy outside every band is free, as it is outside super red.
    rest_is_free: bool = False


def unit_rates(way: str, rates: Rates, schedule: Schedule) -> tuple[Units, dict[str, Rate]]:
    """`way` is the `units` of a kind in tariffs.yaml. The rates come back by component."""
    columns: tuple[str, ...] = _COLUMNS
    if way == "single":
        units = Units("single", ("unit_1",))
    elif way == "registers":
        units = Units("registers", _REGISTERS)
    elif way == "site" and ("day" in rates or "night" in rates):
        columns = ("day", "night")
        units = Units("time_bands", _REGISTERS, schedule.time_bands.get("ehv"), columns)
    elif way == "site":
        columns = ("super_red",)
        units = Units("time_bands", columns, schedule.time_bands.get("ehv"), columns, rest_is_free=True)
    else:
        table = schedule.time_bands.get("unmetered" if way == "unmetered_bands" else "metered")
        # Before black and yellow, unmetered supplies had red and amber too.
        colours = way == "time_bands" or (table and any(window.band == "red" for window in table.windows))
        bands = _COLUMNS if colours else ("black", "yellow", "green")
        units = Units("time_bands", bands, table, bands)
    pairs = zip(units.components, columns, strict=False)
    return units, {name: rates[column] for name, column in pairs if column in rates}


class UnitPrices(NamedTuple):
    way: str
    # Pence a kWh, by component. One that costs nothing is left out.
    pence: tuple[tuple[str, Decimal], ...]
    # Each component's part in the year's half hours. None where the time bands cannot tell.
    even: tuple[tuple[str, Decimal], ...] | None

    @property
    def spread(self) -> str:
        """The even parts in words. It is empty if there are none."""
        return ", ".join(f"{part:.0%} {name.replace('_', ' ')}" for name, part in self.even or ())

    def evenly(self, kwh: Decimal) -> dict[str, Decimal]:
        return {TOTAL: kwh} | {name: EXACT.multiply(kwh, part) for name, part in self.even or ()}

    def cost(self, kwh: Mapping[str, Decimal]) -> Decimal | None:
        """In pence. None unless the energy is split as this tariff splits it."""
        total = _ZERO
        for component, pence in self.pence:
            if (energy := kwh.get(TOTAL if self.way == "single" else component)) is None:
                return None
            total = EXACT.fma(energy, pence, total)
        return total


def unit_prices(way: str, rates: Rates, schedule: Schedule, on: date) -> UnitPrices | None:
    return prices_of(*unit_rates(way, rates, schedule), on)


def prices_of(units: Units, rates: Mapping[str, Rate], on: date) -> UnitPrices | None:
    """`rates` are by component. None where one cannot be trusted."""
    own = {name: rates[name] for name in units.components if name in rates}
    if any(rate.doubt for rate in own.values()):
        return None
    pence = tuple((name, rate.pence) for name, rate in own.items() if rate.pence)
    return UnitPrices(units.way, pence, _even_parts(units, charging_year(on)[0]))


@lru_cache(maxsize=256)
def _even_parts(units: Units, on: date) -> tuple[tuple[str, Decimal], ...] | None:
    if units.table is None or units.table.faults:
        return None
    year, windows = _days_of_year(on), units.table.windows
    half_hours: Counter[str] = Counter()
    # A year has only a few kinds of day.
    for kind, count in Counter(zip(*(_applies(each.weekdays, each.days, on) for each in windows), strict=True)).items():
        today = list(compress(windows, kind))
        for band in units.bands:
            half_hours[band] += count * len({*chain(*(each.half_hours for each in today if each.band == band))})
    named = zip(units.components, units.bands, strict=True)
    return tuple((name, EXACT.divide(half_hours[band], 48 * len(year))) for name, band in named)


@lru_cache(maxsize=16)
def _days_of_year(on: date) -> list[date]:
    first, last = charging_year(on)
    return [first + timedelta(days=number) for number in range((last - first).days + 1)]


@lru_cache(maxsize=256)
def _applies(weekdays: frozenset[int], days: frozenset[tuple[int, int]], on: date) -> list[bool]:
    return [day.weekday() in weekdays and (day.month, day.day) in days for day in _days_of_year(on)]
