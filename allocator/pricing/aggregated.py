"""Supercustomer billing: a supplier's totals for each LLFC, with no MPANs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.timeline.periods import Period
from allocator.consumption import other_energy
from allocator.consumption.columns import COLUMNS
from allocator.consumption.meaning import role_of
from allocator.consumption.measures import Scale, measure_of
from allocator.core import cells
from allocator.core.cells import Style
from allocator.core.days import parse_day, parse_month
from allocator.core.errors import InputError
from allocator.core.facts.allocation import Decided, Input
from allocator.core.money import EXACT
from allocator.core.mpans import parse_mpan
from allocator.files.options import ReadOptions, options_for
from allocator.files.tables.grids import ROW, listed, warn
from allocator.files.tables.headers import squash
from allocator.files.tables.kinds import InputColumn, TableKind
from allocator.files.tables.mapping import for_file, ignored
from allocator.files.tables.table import Table
from allocator.pricing.billing.arithmetic import amount, month_end
from allocator.pricing.billing.terms import TermsFinder
from allocator.pricing.billing.totals import left_out_of_a_single_rate
from allocator.pricing.model import POWER_COMPONENTS, Bill, BillingProblem, Choices, Line, Remark, Span, Terms, worst
from allocator.pricing.questions import ChargeRules

# What the totals are grouped by. Each is also a portfolio column.
CODES = ("distributor", "gsp_group", "llfc", "profile_class", "ssc", "mtc", "measurement_class", "supplier")
_BANDS = ("red", "amber", "green", "black", "yellow", "unit_1", "unit_2")
_KWH_PLACES = Decimal("0.000001")


@dataclass(frozen=True)
class Group:
    """One row of totals."""

    row: int
    codes: dict[str, str | None]
    first: date
    last: date
    mpan_days: Decimal | None
    kwh: dict[str, Decimal]
    # The headers under which it has energy that is in no known band.
    unknown_bands: tuple[str, ...] = ()

    @property
    def cells(self) -> dict[str, object]:
        """As a portfolio row. The rules need a core, so it has its distributor's with a serial number of zeros."""
        cores = (f"{self.codes['distributor']}{'0' * 10}{digit}" for digit in range(10))
        given = {name: code for name, code in self.codes.items() if code and name != "distributor"}
        return {Input.MPAN: next(filter(_is_core, cores), None), **given}


def _is_core(text: str) -> bool:
    try:
        return bool(parse_mpan(text))
    except ValueError:
        return False


def _quantity(unit: str) -> Any:
    def parse(text: str, style: Style) -> Decimal:
        if (value := cells.exact_number(text, unit, style.decimal, power=style.power)) < 0:
            raise ValueError("is negative")
        if not unit and value != value.to_integral_value():
            raise ValueError("is not a whole number")
        return value

    return parse


AGGREGATED = TableKind(
    "A file of aggregated totals",
    {
        "distributor": InputColumn(["distributor id", "DNO"], lambda text, _: cells.digits(text, 2), required=True),
        "gsp_group": InputColumn(["GSP group id", "GSP"]),
        "llfc": InputColumn(["line loss factor class", "LLF"], lambda text, _: cells.llfc(text), required=True),
        "profile_class": InputColumn(["PC"]),
        **{name: InputColumn() for name in ("ssc", "mtc", "measurement_class", "supplier")},
        "month": InputColumn(["billing month"], lambda text, style: parse_month(text, style.dates)),
        "from": InputColumn(["from date", "date", "settlement date"], lambda text, style: parse_day(text, style.dates)),
        "to": InputColumn(["to date"], lambda text, style: parse_day(text, style.dates)),
        "mpan_days": InputColumn(["MSID days"], _quantity(""), numeric=True),
        "mpans": InputColumn(["MPAN count", "MSID count"], _quantity(""), numeric=True),
        **{f"{band}_kwh": InputColumn(COLUMNS[f"{band}_kwh"], _quantity("kwh"), numeric=True) for band in _BANDS},
    },
    identifiers=("llfc",),
    other_units=True,
)


def read_groups(
    source: Path | pl.DataFrame, options: ReadOptions, first: date, last: date
) -> tuple[list[Group], list[str], dict[str, str]]:
    """The rows that touch these days, any warnings, and what to record of the file."""
    table, rows = AGGREGATED.read(source, options)
    if not table.headers.keys() & {"mpan_days", "mpans"}:
        raise InputError(f"{table.name} has no mpan_days column. Map one with --column mpan_days=HEADER.")
    _refuse_other_measures(table)
    unknown = _in_unknown_bands(table, options_for(options, source))
    dated = [name for name in ("month", "from", "to") if name in table.headers]
    groups = []
    for number, row in rows.items():
        since, until = row["from"] or row["month"] or first, row["to"] or row["from"] or last
        if row["month"] and not row["from"]:
            until = month_end(since)
        if (dated and not row["month"] and not row["from"]) or since > until:
            raise InputError(
                f"{table.name}, row {number}: it needs a month, or a first day that is not after its last."
            )
        days = row["mpan_days"]
        if days is None and row["mpans"] is not None:
            days = row["mpans"] * ((until - since).days + 1)
        kwh = {band: row[f"{band}_kwh"] for band in _BANDS if row[f"{band}_kwh"] is not None}
        if since <= last and until >= first:
            codes = {name: row[name] for name in CODES}
            groups.append(Group(number, codes, since, until, days, kwh, unknown.get(number, ())))
    if not rows:
        raise InputError(f"{table.name} has a header but no rows.")
    if not groups:
        raise InputError(f"{table.name} has no totals for {first} to {last}.")
    warnings = table.warnings
    warnings += [f"{table.name}: these columns were not used: {listed(table.unused, 12)}."] * bool(table.unused)
    warnings += [f"{table.name} has no dates, so its totals were taken to be for the whole period."] * (not dated)
    if outside := len(rows) - len(groups):
        warnings.append(f"{table.name}: {outside:,} of its rows are outside {first} to {last}, and were left out.")
    return groups, warnings, {"source": table.name, "sha256": table.sha256}


def _in_unknown_bands(table: Table, options: ReadOptions) -> dict[int, tuple[str, ...]]:
    """By row. Each such header also gets a warning."""
    meaningless, found = ignored(for_file(options.columns, table.name)), dict[int, tuple[str, ...]]()
    headers = [each for each in table.unmatched if other_energy.may_be_a_band(each) and squash(each) not in meaningless]
    for batch in table.batches(unmatched=True) if headers else ():
        for header in headers:
            if rows := batch.filter(other_energy.has_figure(header))[ROW].to_list():
                found |= {row: (*found.get(row, ()), header) for row in rows}
                warn(table.warnings, other_energy.advice(table.name, header, table.headers))
    return found


def _refuse_other_measures(table: Table) -> None:
    """A column beside the figures may say that they are not what their headers say."""
    units = {Scale(table.powers.get(name, 0)) for name in table.headers if name.endswith("_kwh")}
    for batch in table.batches(unmatched=True) if table.unmatched else ():
        for header in table.unmatched:
            found = [text for text in batch[header].drop_nulls().unique(maintain_order=True) if text.strip()]
            if role := role_of(header, found):
                table.was_used(header)
            said = (measure_of(text) for text in found)
            other = role == "measure" and any(x.reactive or x.other or (x.scale and units != {x.scale}) for x in said)
            if other or role == "multiplier":
                raise InputError(
                    f"{table.name}: the column {cells.quoted(header)} holds {listed(found, 3)}, so the figures may "
                    "not be what their headers say. Keep only active energy, name its unit in each header, as in "
                    "red_mwh, and remove that column."
                )


class GroupBiller:
    """Totals are billed on their LLFC's tariff, unless the rules put the combination on the default."""

    def __init__(self, allocator: Allocator, as_registered: bool, host_rates: bool) -> None:
        self.rules, self._as_registered = ChargeRules(allocator.pack), as_registered
        self._registered = TermsFinder(allocator, self.rules, Choices("registered", host_rates))
        self._charged = TermsFinder(allocator, self.rules, Choices("charged", host_rates))
        self.bill = Bill([], [])
        # The group of each of the bill's lines.
        self.groups: list[Group] = []

    def add(self, group: Group, periods: Sequence[Period], decision_ids: Sequence[str | None]) -> None:
        llfc, problems = str(group.codes["llfc"]), self.bill.problems
        for period, id in zip(periods, decision_ids, strict=True):
            allocation, days = period.allocation, (period.first, period.last)
            on_default = not self._as_registered and allocation.known(Decided.ON_DEFAULT) is True
            terms = (self._charged if on_default else self._registered).find(allocation, period.first)
            remarks = [terms] if isinstance(terms, Remark) else list(terms.remarks)
            if on_default:
                message = f"Row {group.row} is an invalid combination, so it is charged on the default tariff."
                remarks.append(Remark("DEFAULT_TARIFF", "note", message))
            problems += [BillingProblem(llfc, *days, *remark, id) for remark in remarks]
            if isinstance(terms, Terms):
                span = Span(llfc, *days, terms, llfc, group.codes["supplier"], None, None, None, None, id)
                lines = list(self._lines(group, span))
                self.bill.lines.extend(lines)
                self.groups += [group] * len(lines)

    def _lines(self, group: Group, span: Span) -> Iterator[Line]:
        terms, status = span.terms, span.terms.status

        def report(code: str, message: str) -> str:
            self.bill.problems.append(self.rules.problem(span, code, f"Row {group.row}: {message}"))
            return self.bill.problems[-1].effect

        if (span.first, span.last) != (group.first, group.last):
            message = "its totals run past the period or a change of charges, and were shared out evenly by day."
            status = worst(status, report("TOTAL_SHARED_OUT", message))
        if any(map(terms.charges_for, POWER_COMPONENTS)):
            report("HALF_HOURS_NEEDED", "the tariff has capacity or reactive charges, which totals cannot price.")
        for header in group.unknown_bands:
            status = worst(status, report("ROW_UNREAD", f"{other_energy.unbilled(header)}."))
        kwh, components = group.kwh, terms.units.components
        if terms.units.way == "single" and kwh:
            left_out, conflict = left_out_of_a_single_rate({band for band, used in kwh.items() if used})
            if conflict:
                problem = self.rules.fault(span, "READING_CONFLICT", "conflicting", f"Row {group.row}: {conflict}")
                self.bill.problems.append(problem)
            kwh = {components[0]: sum((used for band, used in kwh.items() if band not in left_out), Decimal(0))}
        if stray := [band for band, used in kwh.items() if used and band not in components]:
            report("BAND_NOT_PRICED", f"the tariff prices {', '.join(components)}, and not {', '.join(stray)}.")
        for component in filter(terms.rates.__contains__, ("fixed", *components)):
            rate, given = terms.rates[component], group.mpan_days if component == "fixed" else kwh.get(component)
            own = worst(status, report("RATE_IN_DOUBT", f"{rate.place}: {rate.doubt}")) if rate.doubt else status
            if given is not None:
                quantity = _share(given, group, span, Decimal(1) if component == "fixed" else _KWH_PLACES)
                quantity, days = (Decimal(1), int(quantity)) if component == "fixed" else (quantity, None)
                pounds = amount(quantity, days, rate, span.first)
                yield Line(span, component, span.first, span.last, quantity, days, rate, pounds, own)
            elif terms.charges_for(component):
                report("FACT_MISSING", f"{'mpan_days' if component == 'fixed' else f'{component}_kwh'} is blank.")
                yield Line(span, component, span.first, span.last, None, None, rate, None, "incomplete")


def _share(whole: Decimal, group: Group, span: Span, places: Decimal) -> Decimal:
    """The shares of adjoining days add up to the whole."""
    days = (group.last - group.first).days + 1
    before, through = (
        EXACT.quantize(EXACT.divide(EXACT.multiply(whole, count), days), places)
        for count in ((span.first - group.first).days, (span.last - group.first).days + 1)
    )
    return EXACT.subtract(through, before)
