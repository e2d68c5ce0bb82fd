"""A new case, drafted from the differences between an invoice and the bill that the portfolio's facts give."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.tariff_index import index_of
from allocator.core.errors import InputError
from allocator.core.facts.allocation import Decided, Input
from allocator.core.money import gbp
from allocator.disputes.sides import Side
from allocator.disputes.starting import Draft, blank_case, draft
from allocator.pricing.billing.arithmetic import figure, month_end
from allocator.pricing.billing.biller import Biller
from allocator.pricing.invoices.comparing import STANDING, STARTS_CASE, InvoiceComparison
from allocator.pricing.invoices.reading import InvoiceLine
from allocator.pricing.model import Choices


def draft_from_invoice(allocator: Allocator, side: Side, mpan: str, invoice: Sequence[InvoiceLine], on: date) -> Draft:
    if not (lines := [line for line in invoice if line.mpan == mpan]):
        raise InputError(f"The invoice has no line for {mpan}.")
    months = sorted(_first_day(line.month) for line in lines)
    first, last, biller = months[0], month_end(months[-1]), Biller(allocator)
    bill = biller.bill(side.accounts(first, last), first, last, None, Choices("correct"))
    found = InvoiceComparison(bill, biller.rules, allocator.library.catalogue).differences(lines)
    invoiced_months = pl.col("month").is_in([line.month for line in lines])
    found = found.filter(invoiced_months, pl.col("mpan") == mpan, STANDING)
    if not (faults := found.filter(STARTS_CASE)).height:
        others = f" It differs in: {', '.join(found['cause'].unique().sort())}." if found.height else ""
        raise InputError(
            f"The invoice shows no other tariff, band or capacity for {mpan} than the portfolio's facts give.{others} "
            "'duos charges --invoice' lists every difference."
        )
    since = max(_first_day(faults["month"][0]), side.periods(first, last)[0].first)
    invoiced: dict[str, Any] = {}
    wrongs = []
    if (other := faults.filter(pl.col("cause") != "mic")).height:
        name, invoiced[Input.LLFC] = _billed_as(allocator, side, other.row(0, named=True), lines)
        wrongs.append(f"on {name}")
    capacities = (line for line in lines if line.component == "capacity" and line.quantity is not None)
    differing = set(faults.filter(cause="mic")["month"])
    if kva := next((line.quantity for line in capacities if line.month in differing), None):
        exports = side.on(since).known(Decided.SUPPLY_DIRECTION) == "export"
        invoiced[Input.MEC_KVA if exports else Input.MIC_KVA] = float(kva)
        wrongs.append(f"for a capacity of {figure(kva)} kVA")
    ground = "capacity"
    if other.height:
        billed = draft(allocator, side.with_facts(invoiced), max(since, _first_day(other["month"][0])))
        ground = billed.fields["ground"] or ("band" if other["cause"][0] == "band" else "metering_data")
    fields, notes = blank_case(mpan, on, ground)
    excess = Decimal(faults["difference_gbp"].sum())
    explanation = (
        f"We have been invoiced {' and '.join(wrongs)}, which our records of the site do not bear out. In the months "
        f"compared, the fixed and capacity charges are {gbp(abs(excess))} too {'high' if excess > 0 else 'low'}."
    )
    fields |= {"explanation": explanation, "incorrect_since": since, "invoiced": invoiced, "evidence": ["The invoice"]}
    notes["ground"] = f"Suggested by the invoice for {faults['month'][0]}."
    notes["incorrect_since"] = "This is the first month that differs. Look at earlier invoices: the error may be older."
    return Draft(fields, notes)


def _first_day(month: str) -> date:
    return date.fromisoformat(f"{month}-01")


def _billed_as(
    allocator: Allocator, side: Side, fault: dict[str, Any], lines: Sequence[InvoiceLine]
) -> tuple[str, str]:
    """The tariff that the invoice fits, and an LLFC that stands for it: its own if it gives one."""
    allocation, catalogue = side.on(month_end(_first_day(fault["month"]))), allocator.library.catalogue
    given = [line.llfc for line in lines if line.month == fault["month"]]
    for tariff in catalogue.tariffs if allocation.schedule else ():
        row = allocation.schedule and index_of(allocation.schedule, catalogue).tariff(tariff)
        codes = (*row.open_llfcs, *row.closed_llfcs) if row else ()
        if row and codes and f"It fits {catalogue.name(tariff)}," in fault["detail"]:
            return row.name, next((code for code in given if code in codes), codes[0])
    raise InputError(f"The invoice for {fault['month']} is on a tariff that has no LLFC in the schedule held.")
