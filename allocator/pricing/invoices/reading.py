"""Reads an invoice that has the columns of a bill."""

from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import polars as pl

from allocator.consumption.values import identifier
from allocator.core import cells
from allocator.core.cells import Style
from allocator.core.days import parse_month
from allocator.files.options import ReadOptions
from allocator.files.tables.headers import squash
from allocator.files.tables.kinds import InputColumn, TableKind
from allocator.files.tables.table import Table
from allocator.pricing.model import COMPONENTS

_COMPONENT_WORDS = {squash(name): name for name in COMPONENTS} | {
    "standing": "fixed",
    "availability": "capacity",
    "exceeded": "exceeded_capacity",
    "excesscapacity": "exceeded_capacity",
    "reactivepower": "reactive",
}


class InvoiceLine(NamedTuple):
    mpan: str
    month: str
    component: str
    amount: Decimal
    tariff: str | None
    llfc: str | None
    quantity: Decimal | None
    days: Decimal | None
    rate: Decimal | None


def read_invoice(source: Path | pl.DataFrame, options: ReadOptions) -> tuple[list[InvoiceLine], list[str]]:
    """The lines, and any warnings. An unreadable cell stops the job, since a lost line would show as a fault."""
    table, rows = _INVOICE.read(source, options)
    lines = []
    for number, values in rows.items():
        if (amount := values.pop("amount_gbp")) is None:
            table.warnings.append(f"{table.name}, row {number} has no amount, and was not compared.")
        else:
            lines.append(InvoiceLine(amount=amount, **values))
    return lines, table.warnings


def _figure(text: str, style: Style) -> Decimal:
    plain = text.replace("£", "").removesuffix("p").strip()
    return cells.exact_number(cells.with_minus(plain), decimal=style.decimal)


def _decimal_mark(table: Table) -> str | None:
    """A rate of 7,901 is a decimal in a file whose amounts are written as 45,66."""
    commas = (batch["amount_gbp"].str.contains(r",[0-9]{1,2}\)?\s*$").any() for batch in table.batches())
    return "," if any(commas) else None


def _component(text: str, _: Style) -> str:
    word = squash(text).removesuffix("charge").removesuffix("units")
    if word not in _COMPONENT_WORDS:
        raise cells.not_one_of(text, COMPONENTS)
    return _COMPONENT_WORDS[word]


_INVOICE = TableKind(
    "An invoice",
    {
        "mpan": InputColumn(["MPAN core", "MSID"], lambda text, _: identifier(text), required=True),
        "month": InputColumn(
            ["billing month"], lambda text, style: f"{parse_month(text, style.dates):%Y-%m}", required=True
        ),
        "component": InputColumn(["charge", "charge type"], _component, required=True),
        # Our own bills leave out an amount that is not known.
        "amount_gbp": InputColumn(["amount", "net amount"], _figure, required=True, may_be_blank=True),
        "tariff": InputColumn(),
        "llfc": InputColumn(["DUoS tariff ID"], lambda text, _: cells.llfc(text)),
        "quantity": InputColumn(["qty"], _figure),
        "days": InputColumn(parse=_figure),
        "rate": InputColumn(parse=_figure),
    },
    identifiers=("mpan",),
    decimal_mark=_decimal_mark,
)
