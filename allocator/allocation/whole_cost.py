"""All that a move between tariffs is worth in a year, how sure each part is, and the result columns that say so."""

from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache
from itertools import compress
from typing import Any, NamedTuple

from allocator.allocation.capacity import ADJUSTMENTS
from allocator.allocation.costs import MOVES, Move
from allocator.allocation.units import TOTAL, UnitPrices
from allocator.allocation.yearly import SHARE_FACTS, SHARES, YEARLY_COLUMNS, TariffChange, capacity_of, yearly_pounds
from allocator.core.facts.allocation import Decided, Input
from allocator.core.facts.costs import CostFact
from allocator.core.money import EXACT, NO_POUNDS, PENNY, exact, to_the_penny
from allocator.engine.vocabulary import Undecided

COLUMNS = (*YEARLY_COLUMNS, "yearly_estimated", "yearly_note")
# For an error and for a doubt: the columns of the fixed and capacity charges, the units and the transmission residual.
ERROR_COLUMNS = ("yearly_difference_gbp", "yearly_units_gbp", "yearly_tnuos_gbp")
REVIEW_COLUMNS = ("yearly_review_gbp", "yearly_review_units_gbp", "yearly_review_tnuos_gbp")
# Facts of a row: that another MPAN of its site carries the site's residuals, for an error and for a doubt.
FOLLOWS = ("share.follows", "share.follows_review")
# And a year's kWh from a consumption file, as "red=1.5 amber=20 total=21.5"; the days read; and why they are not exact.
USED_FACTS = USED_KWH, USED_DAYS, USED_ESTIMATE = "used.kwh", "used.days", "used.estimate"
# What pricing reads: facts that are recorded for it alone, the row's own figures, and parts of the decision.
ROW_FACTS = (*SHARE_FACTS, *FOLLOWS, *USED_FACTS)
FIGURES = (Input.MIC_KVA, Input.MEC_KVA, Input.EXEMPT_MEC_KVA, Input.ANNUAL_KWH, *(each[0] for each in ADJUSTMENTS))
DECIDED = (*SHARES, *MOVES, Decided.SUPPLY_DIRECTION, CostFact.CHARGES_COUNTED, *(each[1] for each in ADJUSTMENTS))

WARNING = "Warning:"
_RAISES_TOTAL = WARNING + " the change lowers {} but raises the total, because {} by more."
_GIVE_ENERGY = "give annual_kwh for an estimate, or --consumption"


class WholeCost(NamedTuple):
    """In pounds a year, after less before. None is not priced."""

    standing: Decimal | None = None
    units: Decimal | None = None
    tnuos: Decimal | None = None
    # Whether each of those three is an estimate.
    estimated: tuple[bool, bool, bool] = (False, False, False)
    notes: tuple[str, ...] = ()


# Its pounds, what is to be said of them, and whether they are an estimate.
_Part = tuple[Decimal | None, str | None, bool]
_NIL: _Part = (NO_POUNDS, None, False)
_NO_COST, _CHANGES = WholeCost(), tuple(SHARES)


def columns_of(facts: Mapping[str, Any]) -> tuple[Any, ...]:
    """The values of COLUMNS."""
    error, doubt = whole_cost(facts), whole_cost(facts, review=True)
    estimated = " ".join(compress(ERROR_COLUMNS + REVIEW_COLUMNS, error.estimated + doubt.estimated))
    note = " ".join(error.notes if facts.get(MOVES[0]) else doubt.notes)
    return error.standing, doubt.standing, *error[1:3], *doubt[1:3], estimated or None, note or None


def whole_cost(facts: Mapping[str, Any], *, review: bool = False) -> WholeCost:
    """Of correcting an error or, with `review`, of acting on a doubt."""
    change = _CHANGES[review]
    move: Move | None = facts.get(MOVES[review])
    if move is None:
        # An MPAN that is right may still gain or lose a charge that it shares.
        shared = yearly_pounds(facts, change)
        return _NO_COST if shared is None else WholeCost(shared, NO_POUNDS, NO_POUNDS)
    follows = bool(facts.get(FOLLOWS[review]))
    parts = [_standing(facts, change, move, follows), _units(facts, move), _transmission(facts, move, follows)]
    if move.band_indicative:
        parts = [(pounds, note, estimated or bool(pounds)) for pounds, note, estimated in parts]
    (standing, units, tnuos), said, estimated = zip(*parts, strict=True)
    notes = [_warning(standing, units, tnuos), *said]
    if move.band_indicative and any((standing, units, tnuos)):
        notes.append("The pounds are estimates, because the band is only indicative.")
    if move.power_differs:
        notes.append("The rates for exceeded capacity or reactive power differ too, and were not priced.")
    return WholeCost(standing, units, tnuos, estimated, tuple(dict.fromkeys(filter(None, notes))))


def _warning(standing: Decimal | None, units: Decimal | None, tnuos: Decimal | None) -> str | None:
    duos = (standing or 0) + (units or 0)
    if not tnuos or duos + tnuos <= 0 or min(duos, tnuos) >= 0:
        return None
    if duos < 0:
        return _RAISES_TOTAL.format("DUoS", "the transmission residual rises")
    return _RAISES_TOTAL.format("the transmission residual", "DUoS rises")


def _standing(facts: Mapping[str, Any], fact: str, move: Move, follows: bool) -> _Part:
    change: TariffChange | None = facts.get(fact)
    if isinstance(counted := facts.get(CostFact.CHARGES_COUNTED), Undecided):
        return None, f"DUoS was not priced, because what is due depends on {' and '.join(counted.needs)}.", False
    if not (move.rates_held and (move.same_row or (change and change.moves))):
        why = "a tariff's rates are not held" if move.schedule_held else f"no schedule is held for {move.year}"
        return None, f"DUoS was not priced, because {why}.", False
    if change and follows and move.site_row:
        before = change.before._replace(fixed=NO_POUNDS) if move.from_site_row else change.before
        facts = {**facts, fact: change._replace(before=before, after=change.after._replace(fixed=NO_POUNDS))}
    pounds = yearly_pounds(facts, fact)
    if pounds is None and change and change.moves and capacity_of(facts) is None:
        return None, "The fixed and capacity charges were not priced, because the capacity is not known.", False
    if follows or move.ehv_residual == 0:
        return pounds or NO_POUNDS, None, False
    if move.ehv_residual is None:
        why = "the schedule, as it was imported, gives no residual for each EHV band"
        return None, f"The site's fixed charge was not priced, because {why}.", False
    note = "The site's fixed charge is estimated from the residual that the schedule prints for each EHV band."
    return to_the_penny(EXACT.add(pounds or 0, move.ehv_residual)), note, True


def _measured(facts: Mapping[str, Any]) -> dict[str, Decimal]:
    if not (used := facts.get(USED_KWH)):
        return {}
    return {name: Decimal(kwh) for name, _, kwh in (each.partition("=") for each in used.split())}


def _yearly_kwh(facts: Mapping[str, Any]) -> tuple[Decimal | None, str]:
    measured = _measured(facts).get(TOTAL)
    return (exact(facts.get(Input.ANNUAL_KWH)), Input.ANNUAL_KWH) if measured is None else (measured, "the consumption")


def _units(facts: Mapping[str, Any], move: Move) -> _Part:
    if move.units is None:
        return None, "Unit charges were not priced." if move.rates_held else None, False
    if not move.units:
        return _NIL
    (before, after), measured, how = move.units, _measured(facts), facts.get(USED_ESTIMATE)
    if measured and (pounds := _between(before.cost(measured), after.cost(measured))) is not None:
        read = f"the consumption from {facts.get(USED_DAYS)}"
        note = f"Unit charges are estimated from {read}: {how}." if how else f"Unit charges are exact for {read}."
        return to_the_penny(pounds), note, bool(how)
    kwh, source = _yearly_kwh(facts)
    if kwh is None and how:
        return None, f"The unit rates differ, and were not priced: {how}.", False
    if kwh is None:
        return None, f"The unit rates differ, and were not priced: {_GIVE_ENERGY}.", False
    each_kwh, spread = _evenly(move.units)
    if each_kwh is None:
        return None, "The unit rates differ, and were not priced: give --consumption by time band or register.", False
    pounds = to_the_penny(EXACT.multiply(kwh, each_kwh))
    return pounds, f"Unit charges are estimated from {source}{spread}{f'; {how}' if how else ''}.", True


def _between(before: Decimal | None, after: Decimal | None) -> Decimal | None:
    """From pence to pounds, not yet rounded."""
    if before is None or after is None:
        return None
    return EXACT.multiply(EXACT.subtract(after, before), PENNY)


@lru_cache(maxsize=4096)
def _evenly(units: tuple[UnitPrices, ...]) -> tuple[Decimal | None, str]:
    """The pounds that the move adds to one kWh of an even load, and how that is spread."""
    before, after = (each.cost(each.evenly(Decimal(1))) for each in units)
    spread = units[1].spread or units[0].spread
    return _between(before, after), spread and f", spread evenly over the year's half hours ({spread})"


def _transmission(facts: Mapping[str, Any], move: Move, follows: bool) -> _Part:
    if move.tnuos is None:
        why = move.tnuos_lacks or f"NESO's final rates for {move.year} are not held"
        return None, f"The transmission residual was not priced, because {why}.", False
    if follows and not move.tnuos_per_kwh:
        return NO_POUNDS, "The site's residual is counted once, against another of its MPANs.", False
    if not move.tnuos_per_kwh:
        return to_the_penny(move.tnuos), None, False
    kwh, source = _yearly_kwh(facts)
    if kwh is None:
        return None, f"An unmetered supply pays the transmission residual by the kWh: {_GIVE_ENERGY}.", False
    estimated = source == Input.ANNUAL_KWH or bool(facts.get(USED_ESTIMATE))
    note = f"The unmetered transmission residual is estimated from {source}." if estimated else None
    return to_the_penny(EXACT.fma(move.tnuos_per_kwh, kwh, move.tnuos)), note, estimated
