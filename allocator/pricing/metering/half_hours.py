"""Fills each span with its quantities from half-hourly readings, and says what was wrong with them."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date, datetime
from zoneinfo import ZoneInfo

import polars as pl

from allocator.consumption.model import UK_ZONE, Consumption
from allocator.core.money import EXACT
from allocator.pricing.billing.arithmetic import figure, half_hour
from allocator.pricing.billing.frames import days, spread
from allocator.pricing.billing.units import BandTables
from allocator.pricing.metering.faults import FaultRun, ReadingFault
from allocator.pricing.metering.layout import READING_PLACES, SPAN_SCHEMA, UNPRICED_BAND
from allocator.pricing.metering.meter import meter
from allocator.pricing.model import BillingProblem, Span, Terms, worst
from allocator.pricing.questions import ChargeRules

_SETTINGS = ("reading_limit", "free_ratio", "assumed_ratio", "zero_when_both")
# For each fault: its code, what is said of it, and what became of the reading.
_FAULTS = {
    ReadingFault.GAP: ("READING_GAP", "No {channel} reading", "Nothing is billed for that time."),
    ReadingFault.REPEATED: ("READING_REPEATED", "Duplicate readings", "Each is billed once."),
    ReadingFault.CONFLICTING: ("READING_CONFLICT", "Duplicate readings that differ", "None of them is billed."),
    ReadingFault.NEGATIVE: ("READING_NEGATIVE", "A negative reading", "It is not billed."),
    ReadingFault.ABSURD: ("READING_ABSURD", "An absurd reading, above {limit:,},", "It is not billed."),
    ReadingFault.UNREADABLE: ("READING_UNREADABLE", "A reading that is not a number", "It is not billed."),
    ReadingFault.ROUNDED: ("READING_ROUNDED", "Readings with more than six decimal places", "They are rounded to six."),
    ReadingFault.REACTIVE_ESTIMATED: (
        "REACTIVE_ESTIMATED",
        "No reactive data",
        "It is estimated at a power factor of {factor}.",
    ),
}


class HalfHours:
    def __init__(
        self, consumption: Consumption, groups: list[list[Span]], tables: BandTables, rules: ChargeRules
    ) -> None:
        self._rules = rules
        self._spans = [span for group in groups for span in group]
        frame = _span_frame(groups, self._spans, tables)
        self._metered = meter(consumption, frame, tables.clock, tables.tables)

    def fill(self, with_totals: Collection[str]) -> tuple[list[Span], list[BillingProblem]]:
        """Returns the spans whose energy must come from totals instead, and the problems with the others."""
        metered, spans = self._metered, self._spans
        energy, reactive = metered.energy.tolist(), metered.chargeable_reactive.tolist()
        empty, contrary = metered.empty.tolist(), metered.contrary.tolist()
        rest: list[Span] = []
        problems: list[BillingProblem] = []
        for number, span in enumerate(spans):
            units = span.terms.units
            if span.mpan in with_totals and (empty[number] or units.way == "registers"):
                rest.append(span)
            elif empty[number]:
                span.energy = [None] * len(units.components)
            else:
                span.energy = energy[number][: len(units.components)]
                if energy[number][UNPRICED_BAND] or (units.table and units.table.faults):
                    problems += _band_problems(self._rules, span, energy[number][UNPRICED_BAND])
                span.flows_both_ways = contrary[number] and any(energy[number])
                if contrary[number] and not any(energy[number]) and (span.needs_energy or span.needs_power):
                    problems.append(_other_way(self._rules, span))
            if not empty[number]:
                (span.summed_into or span).reactive = (span.summed_into or span).reactive or reactive[number]
            span.peak = metered.peaks.get(number)
        from_totals = set(rest)
        for run in metered.runs:
            if spans[run.span] not in from_totals:
                problems += self._worded(run, spans[run.span])
        return rest, [*problems, *self._off_the_half_hour()]

    def _worded(self, run: FaultRun, span: Span) -> Iterator[BillingProblem]:
        reactive_only = run.fault == ReadingFault.REACTIVE_ESTIMATED
        if not span.needs_power and (reactive_only or not span.needs_energy):
            return
        code, what, outcome = _FAULTS[run.fault]
        method, channel = span.terms.method, "export_kwh" if span.terms.export else "import_kwh"
        when = f"at {half_hour(run.first)}"
        if run.half_hours > 1:
            when = f"in {run.half_hours:,} half hours from {half_hour(run.first)} to {half_hour(run.last)}"
        what = what.format(channel=channel, limit=method.reading_limit)
        example = f": {run.example}" if run.example else ""
        message = f"{what} {when}{example}. {outcome.format(factor=method.power_factor)}"
        problem = self._rules.fault(span, code, str(run.fault.name).lower(), message)
        yield span.marked(problem._replace(first=_day(run.first), last=_day(run.last)), energy=not reactive_only)

    def _off_the_half_hour(self) -> Iterator[BillingProblem]:
        uneven = self._metered.off_the_half_hour
        by_mpan = defaultdict(list)
        for span in self._spans if uneven.height else ():
            by_mpan[span.mpan].append(span)
        for mpan, first, last, rows in uneven.iter_rows():
            message = f"{rows:,} readings, from {half_hour(first)}, are not on a half hour and are not billed."
            code, days = "READING_OFF_HALF_HOUR", (_day(first), _day(last))
            yield (problem := BillingProblem(mpan, *days, code, self._rules.effect(code, days[0]), message))
            for span in by_mpan[mpan]:
                if span.first <= problem.last and span.last >= problem.first:
                    span.marked(problem)


def _day(moment: datetime) -> date:
    return moment.astimezone(ZoneInfo(UK_ZONE)).date()


def _other_way(rules: ChargeRules, span: Span) -> BillingProblem:
    own, other = ("export", "import") if span.terms.export else ("import", "export")
    message = f"The tariff is for {own}, but all the energy is in {other}_kwh, which is not billed. Check the channels."
    return rules.problem(span, "CHANNEL_UNUSED", message)


def _band_problems(rules: ChargeRules, span: Span, unpriced: int) -> Iterator[BillingProblem]:
    units = span.terms.units
    if not span.needs_energy:
        return
    if units.table is None:
        span.energy, span.energy_status = [None] * len(units.components), "incomplete"
        if units.way == "registers":
            advice = "Give kWh for unit_1 and unit_2."
            message = f"The meter's own settings divide these units between the two rates. {advice}"
            yield rules.problem(span, "REGISTERS_NEEDED", message)
        else:
            source = span.terms.schedule.edition.source
            message = f"{source} has no time bands for this tariff, so its units are not priced."
            yield rules.problem(span, "TIME_BANDS_FAULTY", message)
    elif units.table.faults or not units.rest_is_free:
        # Where the rest is free, a fault may hide the very half hours that are charged.
        effect = rules.effect("TIME_BANDS_FAULTY", span.first, harmless=not unpriced)
        span.energy_status = worst(span.energy_status, effect)
        lost = f" {figure(EXACT.scaleb(unpriced, -READING_PLACES))} kWh fall in no one band and are not billed."
        faults = "; ".join(units.table.faults[:3]) or units.table.place
        message = f"The published time bands are faulty: {faults}.{lost * bool(unpriced)}"
        yield span.problem("TIME_BANDS_FAULTY", effect, message)


def _span_frame(groups: list[list[Span]], spans: list[Span], tables: BandTables) -> pl.DataFrame:
    numbers = {span: number for number, span in enumerate(spans)}
    connection: list[int] = []
    for group in groups:
        together = len(group) > 1 and any(span.summed_into or span.terms.method.zero_when_both for span in group)
        connection += [numbers[group[0] if together else span] for span in group]

    def settings(terms: Terms) -> tuple[object, ...]:
        return terms.export, tables.number(terms.units), *(getattr(terms.method, name) for name in _SETTINGS)

    of_terms = {name: SPAN_SCHEMA[name] for name in ("export", "band_table", *_SETTINGS)}
    return spread([span.terms for span in spans], of_terms, settings).with_columns(
        days("from", [span.first for span in spans]),
        days("to", [span.last for span in spans]),
        mpan=pl.Series([span.mpan for span in spans]),
        connection=pl.Series(connection),
        pool=pl.Series([numbers[span.summed_into or span] for span in spans]),
    )
