"""A bill as tables."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from operator import attrgetter
from typing import Any

import numpy as np
import polars as pl

from allocator.core.money import EXACT
from allocator.pricing.billing.arithmetic import UNITS, maximum
from allocator.pricing.model import BillingProblem, Line

LINE_COLUMNS = (
    *("mpan", "month", "tariff", "llfc", "component", "quantity", "unit", "days", "rate", "amount_gbp", "decision_id"),
    *("from", "to", "supplier", "rate_per", "status", "detail"),
)
_PROBLEM_TEXTS = dict.fromkeys(("code", "effect", "message", "decision_id"), pl.String)
PROBLEMS = pl.Schema({"mpan": pl.String, "from": pl.Date, "to": pl.Date, **_PROBLEM_TEXTS})
_NUMBERS = {"quantity": pl.Decimal(38, 10), "rate": pl.Decimal(38, 10), "amount_gbp": pl.Decimal(38, 2)}
_SPAN = ("mpan", "tariff", "llfc", "decision_id", "supplier")
_ROOT_SHOWN_TO = Decimal("0.000001")
_ROWS_AT_ONCE = 50_000


def lines_as_text(lines: Sequence[Line]) -> pl.DataFrame:
    """Rates keep their published digits, which one decimal type for the whole column cannot."""
    starts = range(0, len(lines) or 1, _ROWS_AT_ONCE)
    return pl.concat([_as_text(lines[start : start + _ROWS_AT_ONCE]) for start in starts])


def with_numbers(text: pl.DataFrame) -> pl.DataFrame:
    return text.with_columns(pl.col(name).cast(dtype) for name, dtype in _NUMBERS.items())


def problems_frame(problems: Sequence[BillingProblem]) -> pl.DataFrame:
    return pl.DataFrame(problems, schema=PROBLEMS, orient="row")


def _as_text(lines: Sequence[Line]) -> pl.DataFrame:
    fields = list(zip(*lines, strict=True)) or [()] * len(Line._fields)
    spans, components, firsts, lasts, quantities, days, rates, amounts, statuses, breaches = fields
    own: dict[str, Sequence[object]] = {
        "component": components,
        "quantity": [
            None if quantity is None else f"{EXACT.quantize(quantity, _ROOT_SHOWN_TO) if breach else quantity:f}"
            for quantity, breach in zip(quantities, breaches, strict=True)
        ],
        "amount_gbp": [None if amount is None else str(amount) for amount in amounts],
        "status": statuses,
        "detail": [breach and maximum(breach) for breach in breaches],
    }
    frame = pl.DataFrame(
        [
            *(pl.Series(name, values, pl.String) for name, values in own.items()),
            pl.Series("days", days, pl.Int64),
            *_spread(spans, _SPAN, attrgetter("mpan", "terms.tariff", "llfc", "decision_id", "supplier")),
            *_spread(rates, ("rate", "rate_per"), lambda rate: (f"{rate.pence:f}", rate.per)),
            pl.Series("from", firsts, pl.Date),
            pl.Series("to", lasts, pl.Date),
        ]
    )
    quantity = pl.col("quantity")
    trimmed = quantity.str.strip_chars_end("0").str.strip_suffix(".")
    return frame.with_columns(
        month=pl.col("from").cast(pl.String).str.head(7),
        rate_per=pl.when(pl.col("days").is_not_null()).then("rate_per"),
        unit=pl.col("component").replace_strict(UNITS, default="kWh", return_dtype=pl.String),
        quantity=pl.when(quantity.str.contains(".", literal=True)).then(trimmed).otherwise(quantity),
    ).select(LINE_COLUMNS)


def _spread(
    values: Sequence[Any], names: Sequence[str], texts: Callable[[Any], Sequence[str | None]]
) -> list[pl.Series]:
    """Columns of text about objects that many lines share, each of which is put into words once."""
    ids = np.fromiter(map(id, values), np.uint64, len(values))
    _, first, position = np.unique(ids, return_index=True, return_inverse=True)
    columns = list(zip(*(texts(values[at]) for at in first.tolist()), strict=True)) or [()] * len(names)
    return [pl.Series(name, column, pl.String).gather(position) for name, column in zip(names, columns, strict=True)]
