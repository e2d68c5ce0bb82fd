"""Reads an invoice that has a row for each charge, or a column for each."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl

from allocator.consumption.values import identifier
from allocator.core import cells
from allocator.core.cells import Style
from allocator.core.days import parse_month
from allocator.core.errors import InputError
from allocator.core.money import EXACT
from allocator.files.options import ReadOptions, options_for
from allocator.files.tables.grids import ROW, listed
from allocator.files.tables.kinds import InputColumn, TableKind
from allocator.files.tables.table import Table
from allocator.pricing.invoices.names import IGNORE, ChargeNames

_IN_PENCE = re.compile(r"(?i)pence|[(\[ _]p(?:[)\]/]|$)")
_IN_POUNDS = re.compile(r"(?i)£|gbp|pounds")
# What a header says of a charge, where that is not its amount.
_FIGURES = {
    "rate": re.compile(r"(?i)\b(?:rate|price)\b(?! ?[12])|[p£] ?/ ?\w+(?:/\w+)?"),
    "quantity": re.compile(r"(?i)\b(?:kwh|kvarh|kva|quantity|qty|usage|consumption|units)\b\W*$"),
    "days": re.compile(r"(?i)\bdays\b"),
}
_ABOUT_THE_INVOICE = re.compile(r"(?i)invoice|account|\bref|number|\b(?:no|id|date|year|pc|mtc|ssc|code)\b|serial")
_LOOKS_NUMERIC = r"(?i)^[\s(£-]*\d[\d.,]*\s*(?:p|\)|cr|-)?\s*$"


class InvoiceLine(NamedTuple):
    # For aggregated totals, the LLFC stands here.
    mpan: str
    month: str
    component: str
    amount: Decimal
    tariff: str | None = None
    llfc: str | None = None
    quantity: Decimal | None = None
    days: Decimal | None = None
    rate: Decimal | None = None


@dataclass
class Invoice:
    table: Table
    lines: list[InvoiceLine]
    # For each name of a charge as the invoice writes it, our component.
    names: dict[str, str]
    columns_read: Collection[str] = ()

    @property
    def by_column(self) -> bool:
        return "component" not in self.table.headers


def open_invoice(
    source: Path | pl.DataFrame, options: ReadOptions, charges: Mapping[str, str] | None = None, by: str = "mpan"
) -> Invoice:
    """An unreadable cell stops the job, since a lost line would show as a fault. `by` is `mpan` or `llfc`."""
    columns = {**INVOICE.columns, by: replace(INVOICE.columns[by], required=True)}
    kind, names = replace(INVOICE, columns=columns, identifiers=(by,)), ChargeNames(charges)
    table, options = kind.open(source, options), options_for(options, source)
    invoice = Invoice(table, [], {})
    rows = pl.concat([*table.batches(unmatched=True)] or [pl.DataFrame()])
    if not table.headers.keys() & {"month", "from"}:
        raise InputError(f"{table.name} has no month column. Map one with --column month=HEADER.")
    if not invoice.by_column and "amount_gbp" not in table.headers:
        raise InputError(f"{table.name} has no amount_gbp column. Map one with --column amount_gbp=HEADER.")
    figures = _charge_columns(invoice, rows, names) if invoice.by_column else []
    invoice.columns_read = [header for _, each in figures for header in each.values()]
    for header in (*invoice.columns_read, *invoice.names):
        table.was_used(header)
    amounts = [each["amount"] for _, each in figures] or ["amount_gbp"]
    # A rate of 7,901 is a decimal in a file whose amounts are written as 45,66.
    commas = rows.height and any(rows[each].str.contains(r",[0-9]{1,2}\)?\s*€?$").any() for each in amounts)
    style = Style(options.decimal or ("," if commas else None), options.dates)
    if not invoice.by_column and rows.height:
        typed = rows["component"].drop_nulls().str.strip_chars().unique(maintain_order=True)
        names.refuse(table.name, (name for name in typed if name and not names.component(name)))
        invoice.names = {name: component for name in typed if (component := names.component(name))}
    for row in rows.iter_rows(named=True):
        invoice.lines += _Row(kind, invoice, row, style).lines(by, figures)
    if not rows.height:
        table.warnings.append(f"{table.name} has a header but no rows.")
    if ignored := [name for name, component in invoice.names.items() if component == IGNORE]:
        table.warnings.append(f"{table.name}: these were not compared: {listed(ignored, 20)}.")
    return invoice


def _charge_columns(invoice: Invoice, rows: pl.DataFrame, names: ChargeNames) -> list[tuple[str, dict[str, str]]]:
    """For each column of amounts: its component, and the headers of its amount, rate, quantity and days."""
    amounts, unknown = [], []
    others: dict[str, dict[str, str]] = {}
    for header in invoice.table.unmatched:
        spaced = header.replace("_", " ")
        figure = next((name for name, form in _FIGURES.items() if form.search(spaced)), None)
        if figure and not names.is_own(header):
            if component := names.component(_FIGURES["rate"].sub("", _FIGURES[figure].sub("", spaced))):
                others.setdefault(component, {})[figure] = header
        elif component := names.component(header):
            invoice.names[header] = component
            amounts += [(component, header)] * (component != IGNORE)
        elif not _ABOUT_THE_INVOICE.search(spaced) and rows.height and rows[header].str.contains(_LOOKS_NUMERIC).any():
            unknown.append(header)
    # With no amount beside it, a column such as Red units may well hold pounds.
    priced = {IGNORE, *(component for component, _ in amounts)}
    unknown += [each["quantity"] for name, each in others.items() if name not in priced and "quantity" in each]
    names.refuse(invoice.table.name, unknown)
    if not amounts:
        raise InputError(
            f"{invoice.table.name} has no component column, and no column for a charge such as Standing charge. "
            "Map the first with --column component=HEADER."
        )
    return [(component, {"amount": header, **others.get(component, {})}) for component, header in amounts]


@dataclass
class _Row:
    kind: TableKind
    invoice: Invoice
    cells: dict[str, Any]
    style: Style

    def lines(self, by: str, figures: list[tuple[str, dict[str, str]]]) -> Iterator[InvoiceLine]:
        table = self.invoice.table
        if not figures:
            if (component := self.invoice.names.get((self.cells["component"] or "").strip())) is None:
                raise table.unreadable(self.cells[ROW], "component", "", "is blank")
            if component == IGNORE:
                return
            figures = [(component, {"amount": "amount_gbp", "rate": "rate", "quantity": "quantity"})]
        whose, month, tariff, llfc = self._value(by), self._month(), self._value("tariff"), self._value("llfc")
        for component, headers in figures:
            if (amount := self._figure(headers["amount"], "amount")) is not None:
                quantity, rate = (self._figure(headers.get(name), name) for name in ("quantity", "rate"))
                days = self._figure(headers.get("days", "days"), "days")
                yield InvoiceLine(whose, month, component, amount, tariff, llfc, quantity, days, rate)
            elif not self.invoice.by_column:
                # Our own bills leave out an amount that is not known.
                table.warnings.append(f"{table.name}, row {self.cells[ROW]} has no amount, and was not compared.")

    def _value(self, name: str) -> Any:
        return self.kind.cell(self.invoice.table, self.cells, name, self.style)

    def _month(self) -> str:
        table = self.invoice.table
        name = "month" if "month" in table.headers else "from"
        if (month := self._value(name)) is None:
            raise table.unreadable(self.cells[ROW], name, "", "is blank")
        if name == "from" and self._value("to") not in (None, month):
            reason = "is in another month than the line's first day. Give a line for each month"
            raise table.unreadable(self.cells[ROW], "to", self.cells["to"], reason)
        return str(month)

    def _figure(self, column: str | None, what: str) -> Decimal | None:
        """An amount in pounds and a rate in pence, whichever the cell or its header is in."""
        table, typed = self.invoice.table, self.cells.get(column or "") or ""
        header = table.headers.get(column or "", column or "")
        try:
            if (text := cells.clean(typed)) is None:
                return None
            parts = re.fullmatch(r"(?i)(.*?)\s*(p|pence)?\s*(cr|(?<=[\dp])-)?", text.replace("£", ""), re.DOTALL)
            assert parts
            if parts[2] and ("£" in text or what not in ("amount", "rate")):
                raise ValueError("is not a number")
            figure = cells.exact_number(cells.with_minus(parts[1].strip()), decimal=self.style.decimal)
        except ValueError as reason:
            raise table.unreadable(self.cells[ROW], column or "", typed, reason) from None
        figure = -abs(figure) if parts[3] else figure
        if what == "amount" and (parts[2] or ("£" not in text and _IN_PENCE.search(header))):
            return EXACT.scaleb(figure, -2)
        if what == "rate" and not parts[2] and _IN_POUNDS.search(text + header):
            return EXACT.scaleb(figure, 2)
        return figure


def _month(text: str, style: Style) -> str:
    return f"{parse_month(text, style.dates):%Y-%m}"


INVOICE = TableKind(
    "An invoice",
    {
        "mpan": InputColumn(
            ["MPAN core", "MSID", "MPAN number", "supply number", "meter point"], lambda text, _: identifier(text)
        ),
        "month": InputColumn(["billing month", "invoice month"], _month),
        "from": InputColumn(["from date", "period start", "start date", "billing period", "period"], _month),
        "to": InputColumn(["to date", "period end", "end date"], _month),
        "component": InputColumn(["charge", "charge type", "charge name", "charge description"]),
        "amount_gbp": InputColumn(["amount", "net amount", "cost", "amount (p)", "amount (pence)", "cost (p)"]),
        "tariff": InputColumn(),
        "llfc": InputColumn(["DUoS tariff ID"], lambda text, _: cells.llfc(text)),
        "quantity": InputColumn(["qty"]),
        "days": InputColumn(),
        "rate": InputColumn(["rate (p)"]),
    },
)
