"""Reads an invoice that has the columns of a bill."""

from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl

from allocator.consumption.forms.totals import month
from allocator.consumption.values import identifier
from allocator.core import cells
from allocator.core.errors import InputError, suggestion
from allocator.files.options import ReadOptions
from allocator.files.tables.grids import ROW
from allocator.files.tables.headers import squash
from allocator.files.tables.table import Table, open_table
from allocator.pricing.model import COMPONENTS

_COLUMNS: dict[str, list[str]] = {
    "mpan": ["MPAN core", "MSID"],
    "month": ["billing month"],
    "component": ["charge", "charge type"],
    "amount_gbp": ["amount", "net amount"],
    "tariff": [],
    "llfc": ["DUoS tariff ID"],
    "quantity": ["qty"],
    "days": [],
    "rate": [],
}
_REQUIRED = ("mpan", "month", "component", "amount_gbp")
_COMPONENT_WORDS = {squash(name): name for name in COMPONENTS} | {
    "standing": "fixed",
    "availability": "capacity",
    "exceeded": "exceeded_capacity",
    "excesscapacity": "exceeded_capacity",
    "reactivepower": "reactive",
}
_LARGEST = Decimal(10**15)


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
    table = open_table(source, _COLUMNS, options, identifiers=("mpan",))
    if lacking := [name for name in _REQUIRED if name not in table.headers]:
        raise InputError(f"{table.name} has no {' or '.join(lacking)} column. An invoice needs {', '.join(_REQUIRED)}.")

    mark = options.decimal or _decimal_mark(table)

    def number(text: str) -> Decimal:
        plain = text.replace("£", "").replace("−", "-").removesuffix("p").strip()
        bracketed = plain.startswith("(") and plain.endswith(")")
        value = cells.exact_number(f"-{plain[1:-1]}" if bracketed else plain, decimal=mark)
        if value.copy_abs() >= _LARGEST:
            raise ValueError("is too large")
        return value

    parsers: dict[str, Callable[[str], Any]] = dict.fromkeys(_COLUMNS, number)
    parsers |= {"mpan": identifier, "component": _component, "tariff": str, "llfc": cells.llfc}
    parsers["month"] = lambda text: f"{month(text, options.dates):%Y-%m}"
    lines = []
    for row in (row for batch in table.batches() for row in batch.iter_rows(named=True)):
        values = []
        for name, parse in parsers.items():
            try:
                text = cells.clean(row.get(name))
                # Our own bills leave out an amount that is not known.
                if text is None and name in _REQUIRED and name != "amount_gbp":
                    raise ValueError("is blank")
                values.append(None if text is None else parse(text))
            except ValueError as reason:
                message = f"{table.name}, row {row[ROW]}, {name}: {cells.quoted(row.get(name) or '')} {reason}"
                raise InputError(message if message.endswith("?") else f"{message}.") from None
        if values[3] is None:
            table.warnings.append(f"{table.name}, row {row[ROW]} has no amount, and was not compared.")
        else:
            lines.append(InvoiceLine._make(values))
    return lines, table.warnings


def _decimal_mark(table: Table) -> str | None:
    """A rate of 7,901 is a decimal in a file whose amounts are written as 45,66."""
    for batch in table.batches():
        if batch["amount_gbp"].str.contains(r",[0-9]{1,2}\)?\s*$").any():
            return ","
    return None


def _component(text: str) -> str:
    word = squash(text).removesuffix("charge").removesuffix("units")
    if word not in _COMPONENT_WORDS:
        raise ValueError(f"is not one of {', '.join(COMPONENTS)}.{suggestion(text, COMPONENTS)}".removesuffix("."))
    return _COMPONENT_WORDS[word]
