"""Pounds a year between two allocations: the fixed and capacity charges, at the rates of the day's charging year."""

from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from allocator.allocation.look_ups.sources import Sources, known
from allocator.allocation.tariff_index import Priced
from allocator.core.days import charging_year
from allocator.engine.steps import Step
from allocator.reference.catalogue import TariffId
from allocator.reference.model import EhvSite, Tariff
from allocator.reference.schedule import Schedule

INCLUDES = "fixed and capacity charges only, at that year's rates, without VAT"
# Result column, and the working value that it is priced from.
YEARLY_COLUMNS = {"yearly_difference_gbp": "_difference", "yearly_review_gbp": "_review_difference"}

_PENNY = Decimal("0.01")
_MONTHS = 12


class Yearly(NamedTuple):
    """In pence."""

    fixed: Decimal
    per_kva: Decimal


def yearly_rates(row: Tariff | EhvSite | None, on: date) -> Yearly | None:
    """None where there are no rates, or none that can be trusted."""
    if row is None or row.unreadable or not row.rates:
        return None
    rates = [row.rates.get(component) for component in ("fixed", "capacity")]
    if any(rate and rate.doubt for rate in rates):
        return None
    first, last = charging_year(on)
    spans = {"day": (last - first).days + 1, "month": _MONTHS}
    return Yearly(*(rate.pence * spans[rate.per] if rate else Decimal(0) for rate in rates))


def difference(new: Tariff | EhvSite | None, old: Tariff | EhvSite | None, on: date) -> Yearly | None:
    return _less(yearly_rates(new, on), yearly_rates(old, on))


def _less(after: Yearly | None, before: Yearly | None) -> Yearly | None:
    return Yearly(after.fixed - before.fixed, after.per_kva - before.per_kva) if after and before else None


def pounds(rates: Yearly | None, capacity_kva: float | None) -> Decimal | None:
    pence = _pence(rates, capacity_kva)
    return None if pence is None else (pence / 100).quantize(_PENNY, ROUND_HALF_UP) + 0


def capacity_fact(direction: object) -> str:
    return "mec_kva" if direction == "export" else "mic_kva"


def _pence(rates: Yearly | None, capacity_kva: float | None) -> Decimal | None:
    if rates is None or (rates.per_kva and capacity_kva is None):
        return None
    return rates.fixed + rates.per_kva * Decimal(repr(capacity_kva or 0))


def _counted(apart: Yearly | None, bands_apart: Yearly | None, standing: Any = None) -> tuple[Yearly | None, ...]:
    if standing == "nil":
        return tuple(each and Yearly(Decimal(0), Decimal(0)) for each in (apart, bands_apart))
    return (None, apart or bands_apart) if standing == "doubtful" else (apart, bands_apart)


def yearly_steps(sources: Sources) -> list[Step]:
    @lru_cache(maxsize=16_384)
    def rates(priced: Priced | None, on: date) -> Yearly | None:
        return yearly_rates(priced.row if priced else None, on)

    def apart(
        correct: Priced | None, charged: Priced | None, registered: Priced | None, default: Any, on: date
    ) -> tuple[Yearly | None]:
        paid = charged if default is True else registered
        return (None if correct is paid else _less(rates(correct, on), rates(paid, on)),)

    def in_doubt(correct: Priced | None, band: Any, source: Any, residual: Any, held: Schedule, on: date) -> tuple[Any]:
        """Against the band that the current figure points to, where only the registration speaks for this one."""
        doubted = source == "registered" or residual == "unevidenced"
        if not (doubted and correct and correct.id and known(band)) or correct.id.band == band:
            return (None,)
        return (_less(rates(sources.index(held).priced(TariffId(correct.id.kind, band)), on), rates(correct, on)),)

    standing = ("difference_is",) if "difference_is" in sources.job.vocabulary else ()
    return [
        Step("the rates", ("_correct", "_charged", "_registered_row", "on_default", "on"), ("_apart",), apart),
        Step("the rates", ("_apart", "_bands_apart", *standing), tuple(YEARLY_COLUMNS.values()), _counted),
        Step(
            "the rates",
            ("_correct", "indicative_band", "band_source", "residual", "_schedule", "on"),
            ("_bands_apart",),
            in_doubt,
        ),
    ]
