"""NESO's rates of the Transmission Demand Residual: the pack's, and over them any that have been imported."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import lru_cache

from allocator.core.days import charging_year
from allocator.engine.documents import Strict
from allocator.engine.files import PackFiles

FILE = "transmission.yaml"
DOMESTIC = "Domestic"
# The one band whose rate is in pence a kWh. The others are in pounds a site a day.
UNMETERED = "Unmetered"


@dataclass(frozen=True)
class TransmissionYear:
    first: date
    source: str
    rates: dict[str, Decimal]
    published: date = date.min


class _Year(Strict):
    source: str
    rates: dict[str, Decimal]


class _File(Strict):
    first_charged: date = date.min
    years: dict[date, _Year] = {}


class TransmissionRates:
    def __init__(self, files: PackFiles, imported: Iterable[TransmissionYear] = ()) -> None:
        written = _written(files)
        self.first_charged = written.first_charged
        own = (TransmissionYear(first, year.source, year.rates) for first, year in written.years.items())
        self.years = {year.first: year for year in own}
        for year in imported:
            held = self.years.get(year.first, year)
            self.years[year.first] = replace(year, rates=held.rates | year.rates)

    def year(self, on: date) -> TransmissionYear | None:
        """Rates are never carried into another year."""
        return self.years.get(charging_year(on)[0])

    def rate(self, band: str, on: date) -> Decimal | None:
        if on < self.first_charged:
            return Decimal(0)
        year = self.year(on)
        return year.rates.get(band) if year else None


@lru_cache(maxsize=4)
def _written(files: PackFiles) -> _File:
    """The pack of an old record has no such file."""
    if FILE not in files.contents:
        return _File()
    document = files.document(FILE)
    written = document.validate(_File)
    for first in written.years:
        if first != charging_year(first)[0]:
            raise document.fault(("years", str(first)), f"a charging year starts on 1 April, not on {first}.")
    return written
