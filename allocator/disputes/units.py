"""A period's unit charges where there are no readings, estimated from a year's consumption as `check` does it."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from allocator.allocation.units import UnitPrices, prices_of
from allocator.core.days import charging_year
from allocator.core.money import EXACT, NO_POUNDS, PENNY, to_the_penny
from allocator.disputes.model import Component, DisputedPeriod
from allocator.pricing.billing.arithmetic import figure
from allocator.pricing.model import Line

UNITS = "units"
UNITS_ESTIMATED = "Unit charges are estimated from a year's consumption, spread evenly over the year's half hours."
_POWER = ("exceeded_capacity", "reactive")
_POWER_LEFT_OUT = "The rates for exceeded capacity or reactive power differ too, and need half-hourly readings."


def has_estimated_units(period: DisputedPeriod) -> bool:
    return any(part.component == UNITS for part in period.components)


def with_estimated_units(
    period: DisputedPeriod, sides: Sequence[Sequence[Line]], annual_kwh: Decimal
) -> DisputedPeriod | None:
    """`period` has the fixed and capacity charges of the registered and correct `sides`. None if it cannot be done."""
    start, end = charging_year(period.first)
    kwh = EXACT.divide(EXACT.multiply(annual_kwh, period.days), (end - start).days + 1)
    prices = [each for each in map(_prices, sides) if each]
    pence = [cost for each in prices if (cost := each.cost(each.evenly(kwh))) is not None]
    if len(pence) < len(sides):
        return None
    was, now = (to_the_penny(EXACT.multiply(each, PENNY)) for each in pence)
    old, new = (_working(each, kwh) for each in prices)
    left_out = len({_power_rates(lines) for lines in sides}) > 1
    spread = prices[1].spread or prices[0].spread
    how = f"That is {figure(annual_kwh)} kWh a year{f': {spread}' if spread else ''}."
    return replace(
        period,
        status="partial" if left_out or period.status == "partial" else "estimate",
        reason=" ".join(filter(None, (UNITS_ESTIMATED, how, _POWER_LEFT_OUT * left_out, period.reason))),
        registered_gbp=(period.registered_gbp or NO_POUNDS) + was,
        correct_gbp=(period.correct_gbp or NO_POUNDS) + now,
        difference_gbp=(period.difference_gbp or NO_POUNDS) + now - was,
        standing_only=False,
        components=(*period.components, Component(UNITS, old, was, new, now, now - was)),
    )


def _prices(lines: Sequence[Line]) -> UnitPrices | None:
    """None unless one set of rates holds on all the days."""
    found = {prices_of(line.span.terms.units, line.span.terms.rates, line.span.first) for line in lines}
    return found.pop() if len(found) == 1 else None


def _power_rates(lines: Sequence[Line]) -> tuple[Decimal, ...]:
    rates = lines[0].span.terms.rates
    return tuple(rates[name].pence if name in rates else NO_POUNDS for name in _POWER)


def _working(prices: UnitPrices, kwh: Decimal) -> str | None:
    shares = prices.evenly(kwh)
    return " + ".join(f"{figure(shares.get(name, kwh), 1)} kWh × {pence:f}p" for name, pence in prices.pence) or None
