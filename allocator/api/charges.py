"""Charges, from the recorded allocation."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from datetime import date
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.records.recording import source_details
from allocator.allocation.timeline.batches import PeriodBatch, period_batches
from allocator.allocation.timeline.histories import mpan_of
from allocator.api.common import Source, first_few, open_source, read_span, reading
from allocator.api.input_files import FileReading, InputFiles, columns_of
from allocator.api.workspace import Workspace
from allocator.consumption.files import read_into
from allocator.consumption.model import Channel, Consumption, ReadingOptions, Stamp, Zone
from allocator.core.errors import InputError
from allocator.core.facts.allocation import Input
from allocator.disputes.kept_rows import bearing_on
from allocator.files.options import ReadOptions
from allocator.portfolio.banding.rounds import first_day
from allocator.portfolio.banding.supplying import Banding
from allocator.portfolio.portfolio import Portfolio
from allocator.pricing.batch.accounts import Accounts
from allocator.pricing.batch.billing import PortfolioBiller
from allocator.pricing.billing import frames
from allocator.pricing.billing.biller import Biller
from allocator.pricing.billing.ledger import Ledger
from allocator.pricing.model import Bill, Choices
from allocator.pricing.shares import shared_batches

if TYPE_CHECKING:
    from allocator.pricing.invoices.reading import InvoiceLine

LONGEST_YEARS = 20


class Charges:
    """A bill. `differences` is None unless an invoice was given."""

    _billed = "MPAN"

    def __init__(self, ledger: Ledger, differences: pl.DataFrame | None, warnings: list[str]) -> None:
        self._ledger = ledger
        self.differences = differences
        self.warnings = warnings

    @cached_property
    def lines(self) -> pl.DataFrame:
        """One row for each MPAN, month, tariff and component."""
        return pl.concat(frames.with_numbers(self._labelled(part)) for part in self._ledger.lines())

    def _labelled(self, lines: pl.DataFrame) -> pl.DataFrame:
        return lines

    @cached_property
    def problems(self) -> pl.DataFrame:
        """The MPANs that were not billed, faults in the readings, and whatever was estimated."""
        return pl.concat(self._ledger.problems()).rename({"mpan": self._billed.lower()})

    @cached_property
    def peaks(self) -> pl.DataFrame:
        """Each month's peak kVA and the headroom to the agreed capacity, for the MPANs that pay for capacity."""
        return self._ledger.peaks()

    @property
    def total_gbp(self) -> Decimal:
        """Of the lines that could be priced, without VAT. `status` says whether that is all of them."""
        return self._ledger.total

    @property
    def status(self) -> str:
        """complete, estimate or incomplete."""
        return "incomplete" if (status := self._ledger.status) == "unbilled" else status


def compute_charges(
    portfolio: Source,
    consumption: Source | Sequence[Source] | None,
    first: date | str,
    last: date | str,
    *,
    as_registered: bool = False,
    invoice: Source | Sequence[Source] | None = None,
    only: Collection[str] | None = None,
    host_rates: bool = False,
    estimate_rates: bool = False,
    ldno: bool = False,
    clock: Zone | None = None,
    stamp: Stamp | None = None,
    channel: Channel | None = None,
    unit: str | None = None,
    mpan: str | Mapping[str, str] | None = None,
    rising: bool = False,
    charge_names: Mapping[str, str] | None = None,
    readings: str | Sequence[str] = (),
    options: ReadOptions | None = None,
    workspace: Workspace | None = None,
) -> Charges:
    """Allocate each MPAN from `first` to `last` inclusive, record the decisions, and bill them.

    With no consumption, only the fixed and capacity charges are priced. `clock` to `rising` say what a consumption
    file does not say of itself, and `charge_names` what an invoice's names mean. `readings` names saved readings.
    With `only`, the bill and the invoice are cut to those MPANs.
    """
    start, end = read_span(first, last)
    if end.year - start.year > LONGEST_YEARS:
        raise InputError(f"{start} to {end} is more than {LONGEST_YEARS} years. Bill a shorter period.")
    workspace, options = workspace or Workspace(), options or ReadOptions()
    said = ReadingOptions(clock, stamp, channel, unit, rising=rising)
    files = InputFiles(workspace, options, said, mpan, charge_names, readings)
    sources = [] if consumption is None else sources_of(consumption)
    metered = [(source, files.reading_of(source, "consumption")) for source in sources]
    invoices = [(each, files.reading_of(each, "invoice")) for each in sources_of([] if invoice is None else invoice)]
    of_portfolio = files.reading_of(portfolio, "portfolio", first=True).options
    of_portfolio = files.with_meter_files(of_portfolio)
    files.check_saved()
    choices = Choices("registered" if as_registered else "charged", host_rates, ldno, estimate_rates=estimate_rates)
    details = {"from": str(start), "to": str(end), "basis": choices.basis, "host_rates": host_rates, "ldno": ldno}
    details |= {"estimate_rates": True} if estimate_rates else {}
    used, chosen = None if consumption is None else Consumption(), None if only is None else set(only)
    accounts, ours = Accounts(start, end, choices), set[str]()
    with ExitStack() as stack:
        read = stack.enter_context(_read_meanwhile(metered, used))
        allocator = workspace.allocator()
        biller = Biller(allocator)
        with reading(portfolio):
            opened = open_source(portfolio, allocator, of_portfolio)
        invoiced, warnings = read_invoices(invoices)
        if chosen is not None and (others := {line.mpan for line in invoiced} - chosen):
            warnings.append(f"The invoice's lines for other MPANs are left out: {first_few(sorted(others))}.")
        recording = stack.enter_context(workspace.recording(allocator, "charges", details))
        with reading(portfolio):
            for periods in _periods(opened, allocator, start, end, chosen, warnings):
                accounts.add(periods, recording.add_decided(periods.decided))
                ours.update(periods.rows.rows[Input.MPAN] if invoices else ())
                del periods
                if read.done() and read.exception():
                    break
        read.result()
        warnings += files.unused_mappings(columns_of("portfolio", workspace))
        billing, differences = PortfolioBiller(biller, accounts, used), None
        if invoices or chosen is not None:
            bill = billing.whole() if chosen is None else _cut(billing.whole(), chosen)
            ledger = Ledger.of(bill, start, end)
        else:
            ledger = billing.ledger()
        if invoices:
            from allocator.pricing.invoices.comparing import InvoiceComparison

            comparison = InvoiceComparison(bill, biller.rules, allocator.library.catalogue, ours, used is not None)
            differences = comparison.differences(line for line in invoiced if chosen is None or line.mpan in chosen)
        # The schedules that lent their rates belong in the record too.
        recording.consulted(billing.distributors, ())
        if recording.run:
            recording.run.details.update(source_details(opened))
        recording.commit()
    notes = used.notes if used else ["With no consumption, only fixed and capacity charges are priced."]
    if used and "READING_GAP" in ledger.codes:
        warnings += _outside_the_period(used, start, end)
    if used and opened.banding and not options.consumption:
        warnings += _unused_history(used, opened.banding, start, end)
    return Charges(ledger, differences, [*opened.warnings, *notes, *warnings])


def _cut(bill: Bill, mpans: set[str]) -> Bill:
    """The others were billed only for the charges that they share with these."""
    problems = [each for each in bill.problems if each.mpan is None or each.mpan in mpans]
    return Bill([x for x in bill.lines if x.mpan in mpans], problems, [x for x in bill.spans if x.mpan in mpans])


def read_invoices(
    invoices: Iterable[tuple[Path | pl.DataFrame, FileReading]], by: str = "mpan"
) -> tuple[list["InvoiceLine"], list[str]]:
    """Their lines, and any warnings."""
    lines, warnings = [], []
    for source, own in invoices:
        from allocator.pricing.invoices.reading import open_invoice

        with reading(source):
            opened = open_invoice(source, own.options, own.charges, by)
        lines += opened.lines
        warnings += opened.table.warnings
    return lines, warnings


def _unused_history(used: Consumption, banding: Banding, first: date, last: date) -> Iterator[str]:
    """A band comes from months that end before its round begins."""
    if (round := banding.round_on(last)) and used.starts_before(first_day(round.months[-1] + 1), first, last):
        yield (
            "The consumption reaches back to the months on which sites were banded, but it was used only for the "
            "bill. To band on it too, as check does, also give it as --history."
        )


def _outside_the_period(used: Consumption, first: date, last: date) -> list[str]:
    warnings = []
    for name, since, until in used.outside(first, last):
        days = since if since == until else f"{since} to {until}"
        # 25-12-16 is read as Christmas 2016.
        swapped = first.year % 100 <= since.day <= last.year % 100 and since.year != first.year
        advice = " If its dates have a short year first, write the year in full." * swapped
        warnings.append(f"{name}: its readings are for {days}, all outside {first} to {last}.{advice}")
    return warnings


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


@contextmanager
def _read_meanwhile(
    metered: Iterable[tuple[Path | pl.DataFrame, FileReading]], into: Consumption | None
) -> Iterator[Future[None]]:
    """Polars reads on another core. If the job fails first, the reading stops at its next batch."""

    def read() -> None:
        for source, own in metered:
            assert into is not None
            with reading(source):
                read_into(source, own.metering, own.options, into)

    with ThreadPoolExecutor(1) as pool:
        try:
            yield pool.submit(read)
        finally:
            if into:
                into.closed = True


def _periods(
    portfolio: Portfolio, allocator: Allocator, first: date, last: date, only: set[str] | None, warnings: list[str]
) -> Iterator[PeriodBatch]:
    """With `only`, of those MPANs and any that bear on their charges."""
    mpans, later = None, list[str]()
    if only is not None:
        held = set(portfolio.history(only).rows[Input.MPAN]) & only
        if absent := sorted(only - held):
            warnings.append(f"Not billed, because they have no row that can be read: {first_few(absent)}.")
        if not held:
            return
        mpans = list(map(mpan_of, bearing_on(allocator, portfolio, held)))
    for periods in shared_batches(allocator, period_batches(allocator, portfolio, first, last, mpans=mpans)):
        later.extend(periods.unstarted)
        yield periods
    portfolio.check_holds_on(first)
    if later:
        warnings.append(f"Not billed, because their rows all start after {last}: {first_few(later)}.")
