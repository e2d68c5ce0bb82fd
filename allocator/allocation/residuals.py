"""What a change of residual band is worth over any days: NESO's transmission residual, and an EHV site's DUoS.

Each amount is in pounds, after less before, and not rounded. It is None where a rate or a band is not known.
"""

from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from decimal import Decimal

from allocator.core.days import charging_year
from allocator.core.money import EXACT, PENNY
from allocator.reference.catalogue import NO_RESIDUAL, Catalogue, TariffId
from allocator.reference.library import Library
from allocator.reference.residuals import BandResidual
from allocator.reference.schedule import Schedule
from allocator.reference.transmission import UNMETERED

# The transmission band of a tariff that pays no transmission residual.
NO_BAND = "none"
_ZERO = Decimal(0)


def transmission_band(catalogue: Catalogue, tariff: TariffId | None) -> str | None:
    """As NESO names it. An EHV site's `tariff` carries its band, which is "0" for an export."""
    if tariff is None:
        return None
    kind = catalogue.kinds[tariff.kind]
    if kind.implies.get("unmetered") == "yes":
        return UNMETERED
    if not kind.tnuos or tariff.band == NO_RESIDUAL:
        return NO_BAND
    if kind.bands or kind.units == "site":
        return tariff.band and kind.tnuos + tariff.band
    return kind.tnuos


def transmission_change(
    library: Library, before: str | None, after: str | None, first: date, last: date, kwh: Decimal | None = None
) -> Decimal | None:
    """For one site, from `first` to `last` inclusive. `kwh`, over those days, is needed only for an unmetered side."""
    rates, total = library.transmission, _ZERO
    for start, days in _by_year(first, last):
        if start < rates.first_charged or (before == after and before is not None):
            continue
        for sign, band in ((-1, before), (1, after)):
            rate = _ZERO if band == NO_BAND else band and rates.rate(band, start)
            if not isinstance(rate, Decimal):
                return None
            if band == UNMETERED:
                if kwh is None:
                    return None
                rate = EXACT.divide(rate * PENNY * kwh, days_between(first, last))
            total = EXACT.fma(rate, sign * days, total)
    return total


def ehv_residuals(schedule: Schedule | None) -> Mapping[str, BandResidual]:
    return (schedule.ehv_residuals if schedule else None) or {}


def ehv_residual_change(
    schedule: Schedule | None, before: str | None, after: str | None, first: date, last: date
) -> Decimal | None:
    """For one site, over days within the schedule's year. Bands are "1" to "4", or "0" for no residual.

    It is an estimate: the distributor would work out the site's fixed charge again, and may round or limit it.
    """
    if before is None or after is None:
        return None
    printed, pence = ehv_residuals(schedule), _ZERO
    for sign, band in ((-1, before), (1, after)) if before != after else ():
        if band != NO_RESIDUAL:
            if not (residual := printed.get(band)):
                return None
            span = 1 if residual.per == "day" else days_between(*charging_year(first))
            pence = EXACT.add(
                pence, EXACT.divide(EXACT.multiply(residual.pence, sign * days_between(first, last)), span)
            )
    return EXACT.multiply(pence, PENNY)


def days_between(first: date, last: date) -> int:
    """Both are counted."""
    return (last - first).days + 1


def _by_year(first: date, last: date) -> Iterator[tuple[date, int]]:
    while first <= last:
        end = min(last, charging_year(first)[1])
        yield first, days_between(first, end)
        first = end + timedelta(days=1)
