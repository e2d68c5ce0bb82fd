"""Allocations and consumption in, a bill out. It decides and records nothing itself."""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from datetime import date, timedelta

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.consumption.model import Consumption
from allocator.pricing.billing import sharing, stand_ins
from allocator.pricing.billing.lines import Pricer
from allocator.pricing.billing.spans import SpanMaker
from allocator.pricing.billing.totals import Totals, within
from allocator.pricing.billing.uncharged import energy_used
from allocator.pricing.billing.units import BandTables
from allocator.pricing.metering.estimates import estimated
from allocator.pricing.metering.half_hours import HalfHours
from allocator.pricing.metering.layout import Clock
from allocator.pricing.model import Account, Bill, BillingProblem, Choices, Span
from allocator.pricing.questions import ChargeRules


class Biller:
    def __init__(self, allocator: Allocator) -> None:
        self._allocator = allocator
        self.rules = ChargeRules(allocator.pack)

    def bill(
        self,
        accounts: Iterable[Account],
        first: date,
        last: date,
        consumption: Consumption | None,
        choices: Choices | None = None,
    ) -> Bill:
        """With no consumption, only the fixed and capacity charges are priced."""
        bill = self.part(accounts, first, last, consumption, choices)
        if consumption and (billed := {span.mpan for span in bill.spans}):
            others = within(consumption.totals, first, last).filter(~pl.col("mpan").is_in(billed)).height
            bill.problems.extend(self.left_over(consumption, first, last, billed, others))
        return bill

    def part(
        self,
        accounts: Iterable[Account],
        first: date,
        last: date,
        consumption: Consumption | None,
        choices: Choices | None = None,
        to_price: Callable[[list[Span], Pricer, set[Span]], list[Span]] | None = None,
    ) -> Bill:
        """The same for some of a bill's accounts, with all that share their charges. It lacks what is `left_over`.

        `to_price` chooses the spans that get lines. It is told which of them rest on another's statement.
        """
        choices = choices or Choices()
        maker = SpanMaker(self._allocator, self.rules, choices, first, last)
        spans = sharing.aligned([span for account in accounts for span in maker.cut(account)])
        groups, problems = sharing.grouped(spans), maker.problems
        problems += [problem for group in groups if len(group) > 1 for problem in sharing.share(group, self.rules)]
        problems += sharing.sharing_a_row(spans, self.rules)
        tables = BandTables(Clock(first, last))
        if consumption and spans:
            problems += sharing.without_absent(spans, maker.absent, self.rules)
            problems += self._measure(consumption, spans, groups, tables, {each.mpan for each, _ in maker.idle})
        if consumption and maker.idle:
            problems += energy_used(consumption, maker.idle)
        pricer = Pricer(tables, self.rules, choices, with_usage=consumption is not None)
        chosen = spans
        if to_price:
            months = stand_ins.relying(groups, problems).values()
            chosen = to_price(spans, pricer, {span for options in months for span in options.values()})
        lines = pricer.price(chosen)
        problems += pricer.problems
        lines, unsettled = stand_ins.marked(lines, groups, problems, self.rules)
        return Bill(lines, _condensed([*problems, *unsettled]), spans)

    def left_over(
        self, consumption: Consumption, first: date, last: date, billed: Container[str], other_totals: int
    ) -> list[BillingProblem]:
        """The rows that no account took. `billed` is asked only about MPANs with half hours or unread rows."""
        said: list[tuple[str | None, str, str, bool]] = []
        others = other_totals + sum(rows for mpan, rows in consumption.half_hour_rows.items() if mpan not in billed)
        if others:
            said.append(
                (None, "OTHER_MPANS", f"{others:,} rows of consumption are for MPANs that are not billed.", False)
            )
        for mpan, message in consumption.unread.iter_rows():
            said.append((mpan, "ROW_UNREAD", message, bool(mpan) and mpan not in billed))
        if more := consumption.unread_rows - consumption.unread.height:
            said.append((None, "ROW_UNREAD", f"{more:,} more rows could not be read.", False))
        return _condensed(
            [
                BillingProblem(mpan, first, last, code, self.rules.effect(code, first, harmless), message)
                for mpan, code, message, harmless in said
            ]
        )

    def _measure(
        self,
        consumption: Consumption,
        spans: list[Span],
        groups: list[list[Span]],
        tables: BandTables,
        idle: set[str | None],
    ) -> Iterator[BillingProblem]:
        first, last = tables.clock.days[0], tables.clock.days[-1]

        def problem(mpan: str, code: str, message: str) -> BillingProblem:
            return BillingProblem(mpan, first, last, code, self.rules.effect(code, first), message)

        totals = Totals(_dated(consumption.totals, [span for span in spans if span.mpan in idle]), tables, self.rules)
        rest = spans
        if consumption.has_half_hours:
            rest, problems = HalfHours(consumption, groups, tables, self.rules).fill(totals.by_mpan)
            yield from problems
            for mpan in sorted({span.mpan for span in spans} & totals.by_mpan.keys() - {span.mpan for span in rest}):
                yield problem(mpan, "TOTALS_UNUSED", "Its half hours are billed, not its totals.")
        for span in rest:
            yield from totals.fill(span)
        yield from estimated(consumption, spans, self.rules)
        # A row that could not be placed in time may belong to any of its MPAN's days.
        unread = dict(consumption.unread.iter_rows())
        for span in spans:
            if span.mpan in unread:
                span.marked(problem(span.mpan, "ROW_UNREAD", unread[span.mpan]))


def _dated(totals: pl.DataFrame, spans: list[Span]) -> pl.DataFrame:
    """Where a supply starts or stops, a total with no dates is for the days that are charged."""
    if not spans:
        return totals
    ends = {"from": {span.mpan: span.first for span in reversed(spans)}, "to": {span.mpan: span.last for span in spans}}
    return totals.with_columns(
        pl.col(end).fill_null(pl.col("mpan").replace_strict(days, default=None, return_dtype=pl.Date))
        for end, days in ends.items()
    )


def _condensed(problems: Sequence[BillingProblem]) -> list[BillingProblem]:
    """The same thing said of adjoining days is said once."""
    kept: list[BillingProblem] = []
    latest: dict[tuple[str | None, str], int] = {}
    for problem in problems:
        at = latest.get((problem.mpan, problem.message))
        if at is not None and kept[at].first <= problem.first <= kept[at].last + timedelta(1):
            kept[at] = kept[at]._replace(last=max(problem.last, kept[at].last))
        else:
            latest[problem.mpan, problem.message] = len(kept)
            kept.append(problem)
    return kept
