"""A year's kWh by time band, from a consumption file, for each MPAN whose move would change its unit charges.

They are measured as a bill measures them, and become facts of the row. So they are recorded, and the row can be
priced again without the file.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Literal, NamedTuple

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.costs import MOVES
from allocator.allocation.residuals import days_between
from allocator.allocation.result import Allocation
from allocator.allocation.timeline.periods import Period
from allocator.allocation.units import TOTAL
from allocator.allocation.whole_cost import USED_DAYS, USED_ESTIMATE, USED_KWH
from allocator.consumption.model import UK_ZONE, Consumption
from allocator.core.days import charging_year
from allocator.core.facts.allocation import Decided, Input
from allocator.core.money import EXACT
from allocator.core.words import counted
from allocator.engine.steps import Facts
from allocator.pricing.billing.biller import Biller
from allocator.pricing.metering.layout import READING_PLACES
from allocator.pricing.model import Account, Choices, Span

_DAY = timedelta(days=1)
_PLACES = Decimal(1).scaleb(-READING_PLACES)
_NO_CONSUMPTION = "the consumption has no rows for this MPAN"
_UNUSABLE = "none of this MPAN's consumption could be used"
_Basis = Literal["charged", "correct", "registered"]


class _Window(NamedTuple):
    first: date
    last: date
    # Why even whole readings of these days give only an estimate.
    doubt: str | None = None


class Usage:
    def __init__(self, allocator: Allocator, consumption: Consumption, on: date) -> None:
        self._biller, self._consumption, self._year = Biller(allocator), consumption, charging_year(on)

    def facts(self, allocations: Sequence[Allocation]) -> list[Facts]:
        """For each allocation, in order. They are of different MPANs."""
        by_mpan = {str(each.known(Input.MPAN)): each for each in allocations}
        found: dict[str, Facts] = {}
        by_window: dict[_Window, list[str]] = defaultdict(list)
        for mpan, window in self._windows(list(by_mpan)).items():
            by_window[window].append(mpan)
        for window, mpans in by_window.items():
            found.update(self._measured({mpan: by_mpan[mpan] for mpan in mpans}, window))
        return [found.get(str(each.known(Input.MPAN)), {USED_ESTIMATE: _NO_CONSUMPTION}) for each in allocations]

    def _windows(self, mpans: list[str]) -> dict[str, _Window]:
        """The charging year if the consumption covers it, and otherwise its latest twelve months."""
        totals = self._consumption.totals.filter(pl.col("mpan").is_in(mpans)).select("mpan", "from", "to").unique()
        spans: dict[str, list[tuple[date, date]]] = {mpan: [] for mpan in totals["mpan"]}
        for mpan, first, last in totals.drop_nulls().iter_rows():
            spans[mpan].append((first, last))
        # As in a bill, half hours come before totals.
        metered = {mpan: self._twelve_months(first, last) for mpan, first, last in self._metered(mpans)}
        return {mpan: self._of_totals(each) for mpan, each in spans.items()} | metered

    def _metered(self, mpans: list[str]) -> list[tuple[str, date, date]]:
        """The first and last day of each MPAN's half hours. A day that has under half of them is left out."""
        first, last = pl.col("first").min(), pl.col("last").max()
        parts = [
            batch.drop_nulls("mpan").group_by("mpan").agg(first=pl.min("start"), last=pl.max("start"))
            for batch in self._consumption.half_hours(pl.Enum(mpans))
        ]
        if not parts:
            return []

        def day(name: str, hours: int) -> pl.Expr:
            moment = pl.col(name).cast(pl.Datetime("us", "UTC")) + pl.duration(hours=hours)
            return moment.dt.convert_time_zone(UK_ZONE).dt.date()

        ends = pl.concat(parts).group_by("mpan").agg(first, last).select("mpan", day("first", 12), day("last", -12))
        return [(mpan, min(first, last), last) for mpan, first, last in ends.rows()]

    def _twelve_months(self, first: date, last: date) -> _Window:
        if first <= self._year[0] and last >= self._year[1]:
            return _Window(*self._year)
        return _Window(max(first, _a_year_to(last)), last)

    def _of_totals(self, spans: list[tuple[date, date]]) -> _Window:
        if not spans:
            return _Window(*self._year, "its totals have no dates, and were taken as a year's")
        window = self._twelve_months(min(first for first, _ in spans), max(last for _, last in spans))
        cut = any(first < window.first <= last or first <= window.last < last for first, last in spans)
        return window._replace(doubt="totals that run past those days were shared out by day" if cut else None)

    def _measured(self, allocations: dict[str, Allocation], window: _Window) -> Iterator[tuple[str, Facts]]:
        """The two tariffs may divide energy differently, so it is measured for each."""
        kwh: dict[str, dict[str, Decimal]] = defaultdict(dict)
        doubts: dict[str | None, list[str | None]] = defaultdict(lambda: [window.doubt])
        for basis, some in _by_basis(allocations).items():
            accounts = [Account([Period(window.first, window.last, allocations[mpan], ())]) for mpan in some]
            bill = self._biller.bill(accounts, window.first, window.last, self._consumption, Choices(basis))
            for problem in bill.problems:
                if problem.code.startswith("READING_") and problem.effect == "estimate":
                    doubts[problem.mpan].append("some readings are estimates")
            spans = defaultdict(list)
            for span in bill.spans:
                spans[span.mpan].append(span)
            for mpan, own in spans.items():
                energy, doubt = _of_a_year(own, window)
                kwh[mpan] = energy | kwh[mpan]
                doubts[mpan].append(doubt)
        for mpan in allocations:
            if not (energy := kwh[mpan]):
                energy, doubt = self._unsplit(mpan, window)
                doubts[mpan].append(doubt)
            written = " ".join(f"{name}={EXACT.quantize(each, _PLACES).normalize():f}" for name, each in energy.items())
            reasons = "; ".join(dict.fromkeys(filter(None, doubts[mpan]))) if energy else _UNUSABLE
            days = f"{window.first} to {window.last}"
            yield mpan, {USED_KWH: written or None, USED_DAYS: days, USED_ESTIMATE: reasons or None}

    def _unsplit(self, mpan: str, window: _Window) -> tuple[dict[str, Decimal], str | None]:
        """A year's kWh from totals that name no time band."""
        kwh, days, reached = Decimal(0), 0, date.min
        for first, last, total in sorted(self._plain_totals.get(mpan, ()), key=lambda each: each[0] or date.min):
            first, last = first or window.first, last or window.last
            if first > reached and (within := days_between(max(first, window.first), min(last, window.last))) > 0:
                kwh += EXACT.divide(Decimal(repr(total)) * within, days_between(first, last))
                days, reached = days + within, last
        return _scaled({TOTAL: kwh}, days, window) if days else ({}, None)

    @cached_property
    def _plain_totals(self) -> dict[str, list[tuple[date | None, date | None, float]]]:
        usable = self._consumption.totals.filter(pl.col("kwh").is_finite(), pl.col("kwh") >= 0, band=TOTAL)
        found = defaultdict(list)
        for mpan, first, last, kwh in usable.select("mpan", "from", "to", "kwh").iter_rows():
            found[mpan].append((first, last, kwh))
        return found


def _a_year_to(last: date) -> date:
    """The first day of the twelve months that end on this one."""
    following = last + _DAY
    return date(following.year - 1, following.month, 1) + _DAY * (following.day - 1)


def _by_basis(allocations: dict[str, Allocation]) -> dict[_Basis, list[str]]:
    found: dict[_Basis, list[str]] = {"correct": list(allocations)}
    for mpan, allocation in allocations.items():
        moves = (move.units for move in map(allocation.facts.get, MOVES) if move and move.units)
        if any(dict(before.pence).keys() - dict(after.pence).keys() for before, after in moves):
            found.setdefault("charged" if allocation.known(Decided.ON_DEFAULT) else "registered", []).append(mpan)
    return found


def _of_a_year(spans: list[Span], window: _Window) -> tuple[dict[str, Decimal], str | None]:
    """Months with unusable readings are left out, if any month has none."""
    read = [span for span in spans if any(each is not None for each in span.energy)]
    whole = [span for span in read if span.energy_status != "incomplete"]
    if not (used := whole or [span for span in read if any(span.energy)]):
        return {}, None
    units = used[0].terms.units
    kwh = {
        name: EXACT.scaleb(sum(span.energy[at] or 0 for span in used), -READING_PLACES)
        for at, name in enumerate(units.components)
        if any(span.energy[at] is not None for span in used)
    }
    if not units.rest_is_free:
        kwh[TOTAL] = sum(kwh.values(), Decimal(0))
    kwh, doubt = _scaled(kwh, sum(span.days for span in used), window)
    return kwh, doubt if whole else "; ".join(filter(None, ("missing or unusable readings count as nothing", doubt)))


def _scaled(kwh: dict[str, Decimal], days: int, window: _Window) -> tuple[dict[str, Decimal], str | None]:
    year = days_between(_a_year_to(window.last), window.last)
    if days >= year:
        return kwh, None
    scaled = {name: EXACT.divide(EXACT.multiply(each, year), days) for name, each in kwh.items()}
    return scaled, f"the readings of {counted(days, 'day')} were scaled up to a year"
