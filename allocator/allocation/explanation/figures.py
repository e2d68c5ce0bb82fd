"""The published rows behind an allocation, each figure with its file, sheet and cell, and what they cost in a year."""

from collections.abc import Iterator
from decimal import Decimal

from allocator.allocation.allocator import Allocator
from allocator.allocation.explanation.model import Figure, Pricing, Published
from allocator.allocation.residuals import (
    NO_BAND,
    ehv_residuals,
    transmission_band,
    transmission_change,
)
from allocator.allocation.result import Allocation
from allocator.allocation.tariff_index import EHV
from allocator.allocation.yearly import capacity_fact, yearly_rates
from allocator.core.days import charging_year
from allocator.core.facts.allocation import Decided, LookedUp
from allocator.core.facts.costs import CostFact
from allocator.core.money import gbp, to_the_penny
from allocator.reference.model import NOT_BY_THE_KWH, EhvSite, Tariff, rate_unit
from allocator.reference.time_bands.table import describe
from allocator.reference.transmission import UNMETERED

# What the schedule's three unit columns mean, by the `units` of the tariff's kind.
_COLUMNS = {
    "unmetered_bands": {"red": "black", "amber": "yellow"},
    "registers": {"red": "unit_1", "amber": "unit_2"},
    "single": {"red": "unit_1"},
}


def figures(allocator: Allocator, allocation: Allocation) -> tuple[Published, ...]:
    roles = (
        ("Correct tariff", allocation.correct, Decided.KIND),
        ("Default tariff, charged meanwhile", allocation.charged, Decided.CHARGED_KIND),
        ("Registered tariff", allocation.registered, LookedUp.REGISTERED_KIND),
        (f"LDNO tariff, {allocation.known(Decided.CHARGED_BOUNDARY)} boundary", allocation.ldno, Decided.CHARGED_KIND),
    )
    seen: set[int] = set()
    found = []
    for role, row, kind_fact in roles:
        if row and id(row) not in seen:
            seen.add(id(row))
            kind = allocator.library.catalogue.kinds.get(allocation.known(kind_fact))
            found.append(_tariff(role, row, _COLUMNS.get(kind.units if kind else "", {})))
    found += (*_transmission(allocator, allocation), *_ehv_residuals(allocation))
    return (*found, *_losses(allocator, allocation), *_descriptions(allocator, allocation))


def _tariff(role: str, row: Tariff | EhvSite, columns: dict[str, str]) -> Published:
    rates = []
    for name, rate in row.rates.items():
        rates.append(
            Figure(columns.get(name, name), f"{rate.pence} {rate_unit(name, rate.per)}", rate.place, rate.doubt)
        )
    return Published(role, row.name or "Designated EHV", row.place, tuple(rates), row.unreadable)


def _transmission(allocator: Allocator, allocation: Allocation) -> Iterator[Published]:
    library = allocator.library
    year = library.transmission.year(allocation.on)
    bands = dict.fromkeys(transmission_band(library.catalogue, tariff) for tariff in allocation.places)
    if year and (held := [band for band in bands if band and band in year.rates]):
        units = {band: "{} p/kWh" if band == UNMETERED else "£{} a site a day" for band in held}
        rates = tuple(Figure(band, unit.format(year.rates[band]), year.source) for band, unit in units.items())
        yield Published("Transmission residual", "part of TNUoS", year.source, rates)


def _ehv_residuals(allocation: Allocation) -> Iterator[Published]:
    bands = sorted({each.band for each in allocation.places if each and each.kind == EHV.kind and each.band})
    printed = ehv_residuals(allocation.schedule)
    if len(bands) > 1 and (held := [(band, printed[band]) for band in bands if band in printed]):
        rates = tuple(
            Figure(f"Band {band}", f"{gbp(each.pence / 100)} a {each.per}", each.place) for band, each in held
        )
        yield Published("EHV residuals", "part of the fixed charge", rates[0].place, rates)


def _yearly_transmission(allocator: Allocator, allocation: Allocation) -> Decimal | None:
    band = transmission_band(allocator.library.catalogue, allocation.places.correct)
    pounds = transmission_change(allocator.library, NO_BAND, band, *charging_year(allocation.on))
    return None if pounds is None or allocation.facts.get(CostFact.CHARGES_COUNTED) else to_the_penny(pounds)


def _losses(allocator: Allocator, allocation: Allocation) -> Iterator[Published]:
    schedule, llfc = allocation.schedule, allocation.known(Decided.CORRECT_LLFC)
    row = allocator.sources.index(schedule).losses(llfc) if schedule and llfc else None
    if not (schedule and row):
        return
    periods = schedule.time_bands.get("losses")
    factors = []
    for period, factor in row.factors.items():
        times = "; ".join(describe(window) for window in (periods.windows if periods else ()) if window.band == period)
        factors.append(Figure(period, f"{factor} ({times})" if times else str(factor), row.place))
    doubt = "; ".join(periods.faults) if periods else ""
    yield Published("Line loss factors", row.name, row.place, tuple(factors), doubt or None)


def _descriptions(allocator: Allocator, allocation: Allocation) -> Iterator[Published]:
    network = allocation.known(LookedUp.NETWORK_ID)
    candidates = (allocation.result["llfc_candidates"] or "").split()
    codes = (allocation.result["registered_llfc"], allocation.known(Decided.CORRECT_LLFC), *candidates)
    for code in dict.fromkeys(filter(None, codes)):
        if network and (record := allocator.library.mdd(network).llfc(code, allocation.on)):
            yield Published(f"LLFC {code} in Market Domain Data", record.description, record.place, ())


def priced(allocator: Allocator, allocation: Allocation) -> tuple[Decimal | None, Pricing]:
    standing, on_default = allocation.known(Decided.DIFFERENCE_IS), allocation.known(Decided.ON_DEFAULT) is True
    if standing == "nil":
        return Decimal("0.00"), Pricing()
    capacity = allocator.labelled[capacity_fact(allocation.known(Decided.SUPPLY_DIRECTION))]
    rates, yearly = yearly_rates(allocation.correct, allocation.on), allocation.yearly_cost
    lacking = None if yearly is not None else f"the {capacity.label}" if rates else "rates for this tariff and year"
    other_rates, transmission = _other_unit_rates(allocation, on_default), _yearly_transmission(allocator, allocation)
    return yearly, Pricing(other_rates, on_default, standing == "doubtful", lacking, transmission)


def _other_unit_rates(allocation: Allocation, on_default: bool) -> bool:
    paid = allocation.charged if on_default else allocation.registered
    if not (paid and allocation.correct):
        return False
    old, new = (
        {name: rate.pence for name, rate in row.rates.items() if rate.pence and name not in NOT_BY_THE_KWH}
        for row in (paid, allocation.correct)
    )
    return old != new
