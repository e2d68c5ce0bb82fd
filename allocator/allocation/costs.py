"""The steps that find the rates of a move between tariffs, beyond its fixed and capacity charges."""

from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from allocator.allocation.look_ups.sources import Sources
from allocator.allocation.places import PLACES, Places, place_steps, printed_as
from allocator.allocation.residuals import ehv_residual_change, transmission_band, transmission_change
from allocator.allocation.tariff_index import EHV, Priced
from allocator.allocation.units import UnitPrices, unit_prices
from allocator.core.days import charging_year, charging_year_name
from allocator.core.facts.allocation import Decided, LookedUp
from allocator.core.facts.costs import CostFact
from allocator.engine.steps import Step
from allocator.engine.vocabulary import Undecided
from allocator.reference.catalogue import BANDS, TariffId
from allocator.reference.schedule import Schedule
from allocator.reference.transmission import DOMESTIC, UNMETERED

# The working values: the move that corrects an error, and the one that a doubt would call for.
MOVES = ("_move", "_review_move")
# What says how far a move counts. An old pack lacks either, and it is then blank.
STANDING = (Decided.DIFFERENCE_IS, CostFact.CHARGES_COUNTED)
_ZERO = Decimal(0)


class Move(NamedTuple):
    """A year on one tariff against a year on another. Amounts are in pounds, and None where they are not known."""

    year: str
    # NESO's bands, before and after.
    bands: tuple[str | None, str | None]
    tnuos: Decimal | None = _ZERO
    # Unmetered supplies pay it by the kWh.
    tnuos_per_kwh: Decimal = _ZERO
    # What an EHV site's band adds to the difference between the rows of Annex 2. It is an estimate.
    ehv_residual: Decimal | None = _ZERO
    # Before and after. Empty where the unit rates are the same, and None where either is not held.
    units: tuple[UnitPrices, ...] | None = ()
    # The rates for exceeded capacity or reactive power differ too.
    power_differs: bool = False
    # The correct tariff is certain, but its band comes only from the current figure.
    band_indicative: bool = False
    schedule_held: bool = True
    # Both tariffs are in the schedule, and whether they are one row of Annex 2.
    rates_held: bool = True
    same_row: bool = False
    # The place of the row of Annex 2 that it moves to, and whether it moves from one.
    site_row: str | None = None
    from_site_row: bool = False
    # Why `tnuos` is not known, unless it is for want of rates.
    tnuos_lacks: str | None = None

    @property
    def needs_energy(self) -> bool:
        return bool(self.units or self.tnuos_per_kwh)

    @property
    def for_the_site(self) -> bool:
        """It changes a charge that a site pays once. Each home is a site of its own."""
        return bool(self.site_row or (self.tnuos and self.bands[1] not in (DOMESTIC, UNMETERED)))


def _power_rates(priced: Priced) -> list[Decimal]:
    rates = priced.row.rates
    return [rates[name].pence if name in rates else _ZERO for name in ("exceeded", "reactive")]


def cost_steps(sources: Sources) -> list[Step]:
    library, catalogue = sources.library, sources.library.catalogue
    power_rates = lru_cache(maxsize=4096)(_power_rates)

    @lru_cache(maxsize=4096)
    def prices(priced: Priced, schedule: Schedule, year: date) -> UnitPrices | None:
        if not priced.id or priced.row.unreadable or not priced.row.rates:
            return None
        return unit_prices(catalogue.kinds[priced.id.kind].units, priced.row.rates, schedule, year)

    @lru_cache(maxsize=4096)
    def between_bands(bands: tuple[str | None, str | None], year: tuple[date, date]) -> Move:
        tnuos = transmission_change(library, *bands, *year, _ZERO)
        found = Move(charging_year_name(year[0]), bands, tnuos, units=None)
        if None in bands:
            found = found._replace(tnuos_lacks="the site's band is not known")
        if UNMETERED in bands and tnuos is not None:
            found = found._replace(tnuos_per_kwh=(transmission_change(library, *bands, *year, Decimal(1)) or 0) - tnuos)
        return found

    @lru_cache(maxsize=16_384)
    def move(
        before: TariffId | None,
        after: TariffId,
        old: Priced | None,
        new: Priced | None,
        schedule: Schedule | None,
        year: tuple[date, date],
    ) -> Move:
        found = between_bands((transmission_band(catalogue, before), transmission_band(catalogue, after)), year)
        if not (schedule and old and new):
            return found._replace(schedule_held=schedule is not None, rates_held=False)
        if after.kind == EHV.kind:
            printed = printed_as(new)
            # Where the site stays on its row, `before` may be a band that Annex 2 does not print.
            start = before.band if before and old is new else printed.band if printed else None
            residual = ehv_residual_change(schedule, start, after.band, *year) if start != after.band else _ZERO
            found = found._replace(ehv_residual=residual, same_row=old is new, site_row=new.row.place)
            found = found._replace(from_site_row=old.id == EHV)
        was, will_be = prices(old, schedule, year[0]), prices(new, schedule, year[0])
        units = (() if was.pence == will_be.pence else (was, will_be)) if was and will_be else None
        return found._replace(units=units, power_differs=power_rates(old) != power_rates(new))

    def moves(
        places: Places,
        paid: Priced | None,
        correct: Priced | None,
        schedule: Schedule | None,
        on: date,
        indicative: bool,
        standing: Any,
        counted: Any,
    ) -> tuple[Move | None, Move | None]:
        year, error, doubt = charging_year(on), None, None
        if places.correct is None:
            return None, None
        if places.paid and (places.paid != places.correct or (paid and correct and paid is not correct)):
            own_row = correct if places.paid.kind == places.correct.kind == EHV.kind else None
            error = move(places.paid, places.correct, paid or own_row, correct, schedule, year)
            if indicative and places.correct.band in BANDS:
                error = error._replace(band_indicative=True)
        if places.indicated and places.indicated != places.correct:
            other = schedule and sources.index(schedule).priced(places.indicated)
            other = correct if places.indicated.kind == EHV.kind else other
            doubt = move(places.correct, places.indicated, correct, other, schedule, year)
        if standing == "nil":
            return _for_nothing(error), _for_nothing(doubt)
        if counted is not None:
            error, doubt = (each and _limited(each, counted) for each in (error, doubt))
        return (None, error) if standing == "doubtful" and error else (error, doubt)

    def paid_row(charged: Priced | None, registered: Priced | None, default: Any) -> tuple[Priced | None]:
        return (charged if default is True else registered,)

    reads = (PLACES, "_paid_row", "_correct", "_schedule", LookedUp.ON, "_indicative", *STANDING)
    return [
        *place_steps(sources),
        Step("the rates", ("_charged", "_registered_row", Decided.ON_DEFAULT), ("_paid_row",), paid_row),
        Step("the band", (Decided.BAND_SOURCE,), ("_indicative",), lambda source: (source == "indicative",)),
        Step("the rates", reads, MOVES, moves),
    ]


def _for_nothing(move: Move | None) -> Move | None:
    """For a site that is not charged at all."""
    return move and Move(move.year, move.bands, schedule_held=move.schedule_held, same_row=move.same_row)


def _limited(move: Move, counted: object) -> Move:
    """For an MPAN that pays only some of its tariff's charges, or of which that is undecided."""
    if move.tnuos or move.tnuos_per_kwh:
        lacks = "it is not established who pays it within a private network"
        move = move._replace(tnuos=None, tnuos_per_kwh=_ZERO, tnuos_lacks=lacks)
    units = move.units if counted == "units" else None if isinstance(counted, Undecided) else ()
    return move._replace(ehv_residual=_ZERO, units=units, power_differs=False)
