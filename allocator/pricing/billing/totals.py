"""Fills spans with energy from kWh by time band or register. A total that spans several is shared out by days."""

import math
from collections import defaultdict
from collections.abc import Iterator, Set
from datetime import date, timedelta
from decimal import Decimal
from itertools import product
from typing import NamedTuple, TypeVar

import polars as pl

from allocator.consumption.model import differs
from allocator.core.money import EXACT
from allocator.pricing.billing.units import BandTables
from allocator.pricing.metering.layout import READING_PLACES, Ints
from allocator.pricing.model import BillingProblem, Share, Span, worst
from allocator.pricing.questions import ChargeRules

_DAY = timedelta(1)
_REGISTERS, _COLOURS = ("unit_1", "unit_2"), ("red", "amber", "green", "black", "yellow")
Whole = TypeVar("Whole", int, Ints)


class _Given(NamedTuple):
    first: date
    last: date
    band: str
    kwh: float
    export: bool | None

    def __str__(self) -> str:
        return f"{self.band} kWh for {self.first} to {self.last}"

    def days(self, first: date, last: date) -> tuple[int, int, int]:
        """How many of its days come before these, how many to the end of them, and how many it has."""
        before, through = (max(first, self.first) - self.first).days, (min(last, self.last) - self.first).days + 1
        return before, through, (self.last - self.first).days + 1


def millionths(kwh: float) -> int:
    return int(EXACT.to_integral_value(EXACT.scaleb(Decimal(repr(kwh)), READING_PLACES)))


def share(whole: Whole, before: Whole, through: Whole, days: Whole) -> Whole:
    """The shares of adjoining days add up to the whole. It is worked so that no product is much above the whole."""
    each, rest = whole // days, whole % days
    # NumPy's stubs make a float of this.
    return each * (through - before) + rest * through // days - rest * before // days  # type: ignore[return-value]


def within(totals: pl.DataFrame, first: date, last: date) -> pl.DataFrame:
    """Those that touch these days, or have no dates."""
    return totals.filter(pl.col("from").fill_null(first) <= last, pl.col("to").fill_null(last) >= first)


class Totals:
    def __init__(self, totals: pl.DataFrame, tables: BandTables, rules: ChargeRules) -> None:
        self._tables, self._rules = tables, rules
        self.by_mpan: dict[str, list[_Given]] = defaultdict(list)
        first, last = tables.clock.days[0], tables.clock.days[-1]
        dated = within(totals, first, last).with_columns(pl.col("from").fill_null(first), pl.col("to").fill_null(last))
        for mpan, *given in dated.sort("from", "to", maintain_order=True).iter_rows():
            self.by_mpan[mpan].append(_Given(*given))

    def fill(self, span: Span) -> Iterator[BillingProblem]:
        units = span.terms.units
        span.energy = [None] * len(units.components)
        given = [
            each
            for each in self.by_mpan.get(span.mpan, ())
            if each.first <= span.last and each.last >= span.first and each.export in (None, span.terms.export)
        ]
        if span.needs_power and given and (span.summed_into or span.reactive is None):
            message = "Exceeded capacity and reactive power need half-hourly readings, and only totals were given."
            yield span.marked(self._rules.problem(span, "HALF_HOURS_NEEDED", message), energy=False)
        if not given:
            if span.needs_energy or span.needs_power:
                message = "No consumption was given for these days."
                yield span.marked(self._rules.fault(span, "READING_GAP", "gap", message))
        elif span.needs_energy:
            for problem in self._energy(span, given):
                span.energy_status = worst(span.energy_status, problem.effect)
                yield problem

    def _energy(self, span: Span, given: list[_Given]) -> list[BillingProblem]:
        units = span.terms.units
        by_band = defaultdict(list)
        for each in given:
            by_band[each.band].append(each)
        # Beside its parts, a total is their sum.
        sums = by_band.pop("total", []) if len(by_band) > 1 else []
        conflicts = [] if units.rest_is_free else list(_contradicted(sums, given))
        if units.way == "single":
            conflicts += _kept_to_one_split(by_band)
        problems = [self._rules.fault(span, "READING_CONFLICT", "conflicting", message) for message in conflicts]
        if units.way == "single":
            # Red alone may be all the energy, since schedules print a single rate in that column.
            if by_band.keys() & {"amber", "yellow"} and "green" not in by_band:
                message = "The kWh were given by time band, but none for green."
                problems.append(self._rules.fault(span, "READING_GAP", "gap", message))
            parts = [self._sum(span, totals, None, problems) for totals in by_band.values()]
            span.energy = [None if parts.count(None) == len(parts) else sum(filter(None, parts))]
        else:
            names = enumerate(units.components)
            span.energy = [self._sum(span, by_band.pop(name, []), at, problems) for at, name in names]
            if stray := [band for band in by_band if not units.rest_is_free]:
                priced = ", ".join(units.components)
                message = f"The tariff prices {priced}, so the {', '.join(stray)} kWh are not billed."
                problems.append(self._rules.problem(span, "BAND_NOT_PRICED", message))
        return problems

    def _sum(
        self, span: Span, totals: list[_Given], position: int | None, problems: list[BillingProblem]
    ) -> int | None:
        def report(code: str, fault: str, message: str) -> None:
            problems.append(self._rules.fault(span, code, fault, message))

        distinct = list(dict.fromkeys(totals))
        if len(distinct) < len(totals):
            report("READING_REPEATED", "repeated", f"Duplicate totals of {totals[0].band} kWh. Each is billed once.")
        usable, reached, most = [], date.min, self._rules.most_kwh_a_day(span)
        for at, each in enumerate(distinct):
            days = (each.last - each.first).days + 1
            following = distinct[at + 1].first if at + 1 < len(distinct) else date.max
            if each.first <= reached or following <= each.last:
                report("READING_CONFLICT", "conflicting", f"The {each} overlap another total and are not billed.")
            elif math.isinf(each.kwh):
                report("READING_UNREADABLE", "unreadable", f"The {each} are not a number and are not billed.")
            elif each.kwh < 0:
                report("READING_NEGATIVE", "negative", f"The {each} are negative ({each.kwh}) and are not billed.")
            elif each.kwh > days * most:
                report("READING_ABSURD", "absurd", f"The {each} are absurd ({each.kwh}) and are not billed.")
            else:
                usable.append(each)
            reached = max(reached, each.last)

        units, gaps = span.terms.units, False
        free = position is not None and not span.terms.charges_for(units.components[position])
        for first, last in () if free else _uncovered(span, distinct):
            if position is None or position in self._tables.occurring(units, first, last):
                gaps, name = True, totals[0].band if totals else units.components[position or 0]
                report("READING_GAP", "gap", f"No {name} kWh were given for {first} to {last}.")
        if any(each.first < span.first or each.last > span.last for each in usable):
            message = "Totals that run past the end of a month or a change of charges were shared out evenly by day."
            problems.append(self._rules.problem(span, "TOTAL_SHARED_OUT", message))
        if not usable and (gaps or totals or free):
            return None
        shares = [Share(position or 0, each.kwh, each.days(span.first, span.last)) for each in usable]
        span.shares += tuple(shares)
        return sum(share(millionths(each.kwh), *each.days) for each in shares)


def _contradicted(sums: list[_Given], given: list[_Given]) -> Iterator[str]:
    for total in sums:
        alike = (each for each in dict.fromkeys(given) if each._replace(band="total", kwh=total.kwh) == total)
        parts = [each.kwh for each in alike if each.band != "total"]
        if parts and math.isfinite(total.kwh + sum(parts)) and differs(total.kwh, sum(parts)):
            yield (
                f"The {total} are {total.kwh:,.10g}, but the bands add up to {sum(parts):,.10g}. "
                "Only the bands are billed."
            )


def left_out_of_a_single_rate(used: Set[str]) -> tuple[tuple[str, ...], str | None]:
    """Registers and time bands each divide all the energy, so the two are never added together.

    `used` are the bands that have energy. It returns the bands to leave out, and the conflict if there is one.
    """
    if used.isdisjoint(_REGISTERS):
        return _REGISTERS, None
    conflict = "The kWh were given both by register and by time band. Only the registers are billed."
    return _COLOURS, None if used.isdisjoint(_COLOURS) else conflict


def _kept_to_one_split(by_band: dict[str, list[_Given]]) -> list[str]:
    splits = [[each for band in names for each in by_band.get(band, ())] for names in (_REGISTERS, _COLOURS)]
    if not any(one.first <= other.last and other.first <= one.last for one, other in product(*splits)):
        return []
    bands, conflict = left_out_of_a_single_rate({each.band for split in splits for each in split if each.kwh})
    for band in bands:
        by_band.pop(band, None)
    return [conflict] if conflict else []


def _uncovered(span: Span, totals: list[_Given]) -> Iterator[tuple[date, date]]:
    day = span.first
    for each in totals:
        if each.first > day:
            yield day, each.first - _DAY
        day = max(day, min(each.last, span.last) + _DAY)
    if day <= span.last:
        yield day, span.last
