"""Charges, from the recorded allocation."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from pathlib import Path

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.records.recording import source_details
from allocator.allocation.timeline.periods import histories, periods_of_each
from allocator.api.common import Source, first_few, open_source, read_span, reading
from allocator.api.workspace import Workspace
from allocator.consumption.files import read_into
from allocator.consumption.model import Channel, Consumption, ReadingOptions, Stamp, Zone
from allocator.core.errors import InputError
from allocator.core.facts.allocation import Input
from allocator.files.options import ReadOptions
from allocator.portfolio.portfolio import Portfolio
from allocator.pricing.billing import frames
from allocator.pricing.billing.biller import Biller
from allocator.pricing.invoices.comparing import InvoiceComparison
from allocator.pricing.invoices.reading import read_invoice
from allocator.pricing.model import Account, Bill, Choices, sum_of
from allocator.pricing.shares import shared_periods

LONGEST_YEARS = 20


class Charges:
    """A bill. `differences` is None unless an invoice was given."""

    def __init__(self, bill: Bill, differences: pl.DataFrame | None, warnings: list[str]) -> None:
        self._bill = bill
        self.differences = differences
        self.warnings = warnings

    @cached_property
    def lines(self) -> pl.DataFrame:
        """One row for each MPAN, month, tariff and component."""
        return frames.with_numbers(frames.lines_as_text(self._bill.lines))

    @cached_property
    def problems(self) -> pl.DataFrame:
        """The MPANs that were not billed, faults in the readings, and whatever was estimated."""
        return frames.problems_frame(self._bill.problems)

    @cached_property
    def total_gbp(self) -> Decimal:
        """Of the lines that could be priced, without VAT. `status` says whether that is all of them."""
        return sum_of(self._bill.lines)

    @cached_property
    def status(self) -> str:
        """complete, estimate or incomplete."""
        return "incomplete" if (status := self._bill.status) == "unbilled" else status


def compute_charges(
    portfolio: Source,
    consumption: Source | Sequence[Source] | None,
    first: date | str,
    last: date | str,
    *,
    as_registered: bool = False,
    invoice: Source | None = None,
    host_rates: bool = False,
    ldno: bool = False,
    clock: Zone | None = None,
    stamp: Stamp | None = None,
    channel: Channel | None = None,
    options: ReadOptions | None = None,
    workspace: Workspace | None = None,
) -> Charges:
    """Allocate each MPAN from `first` to `last` inclusive, record the decisions, and bill them.

    With no consumption, only the fixed and capacity charges are priced. `clock`, `stamp` and `channel` say what a
    consumption file does not say of itself.
    """
    start, end = read_span(first, last)
    if end.year - start.year > LONGEST_YEARS:
        raise InputError(f"{start} to {end} is more than {LONGEST_YEARS} years. Bill a shorter period.")
    workspace, options = workspace or Workspace(), options or ReadOptions()
    # The sheet and the joined files are the portfolio's.
    others = ReadOptions(None, options.columns, (), options.decimal, options.dates, options.encoding)
    said = ReadingOptions(clock, stamp, channel)
    choices = Choices("registered" if as_registered else "charged", host_rates, ldno)
    details = {"from": str(start), "to": str(end), "basis": choices.basis, "host_rates": host_rates, "ldno": ldno}
    allocator = workspace.allocator()
    biller = Biller(allocator)
    with reading(portfolio):
        opened = open_source(portfolio, allocator, options)
    invoiced, warnings = (None, []) if invoice is None else read_invoice(_source(invoice), others)
    with ThreadPoolExecutor(1) as pool:
        # Polars reads on other cores meanwhile. The reading stays on this thread, which an interrupt can stop.
        allocating = pool.submit(_allocated, opened, allocator, start, end, warnings)
        readings = None if consumption is None else read_readings(sources_of(consumption), said, others)
        with reading(portfolio):
            allocated = allocating.result()
    with workspace.recording(allocator, "charges", source_details(opened) | details) as recording:
        ids = iter(recording.add([period.allocation for account in allocated for period in account.periods]))
        accounts = [replace(account, decision_ids=[next(ids) for _ in account.periods]) for account in allocated]
        bill = biller.bill(accounts, start, end, readings, choices)
        differences = None
        if invoiced is not None:
            differences = InvoiceComparison(bill, biller.rules, allocator.library.catalogue).differences(invoiced)
        recording.commit()
    notes = readings.notes if readings else ["With no consumption, only fixed and capacity charges are priced."]
    return Charges(bill, differences, [*opened.warnings, *notes, *warnings])


def _source(source: Source) -> Path | pl.DataFrame:
    return Path(source) if isinstance(source, str) else source


def sources_of(given: Source | Sequence[Source]) -> list[Path | pl.DataFrame]:
    return [_source(each) for each in ([given] if isinstance(given, Path | str | pl.DataFrame) else given)]


def read_readings(sources: list[Path | pl.DataFrame], said: ReadingOptions, options: ReadOptions) -> Consumption:
    readings = Consumption()
    for source in sources:
        with reading(source):
            read_into(source, said, options, readings)
    return readings


def _allocated(
    portfolio: Portfolio, allocator: Allocator, first: date, last: date, warnings: list[str]
) -> list[Account]:
    rows = list(histories(portfolio.history()))
    found = shared_periods(allocator, periods_of_each(allocator, rows, first, last))
    accounts = list(map(Account, found, rows))
    portfolio.check_holds_on(first)
    if later := [str(account.rows[0].facts.get(Input.MPAN)) for account in accounts if not account.periods]:
        warnings.append(f"Not billed, because their rows all start after {last}: {first_few(later)}.")
    return accounts
