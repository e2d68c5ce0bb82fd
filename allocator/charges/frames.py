"""A bill as tables."""

from collections.abc import Sequence
from decimal import Decimal

import polars as pl

from allocator.charges.arithmetic import UNITS, maximum
from allocator.charges.model import Line, Problem
from allocator.charges.money import EXACT

LINE_COLUMNS = (
    *("mpan", "month", "tariff", "llfc", "component", "quantity", "unit", "days", "rate", "amount_gbp", "decision_id"),
    *("from", "to", "supplier", "rate_per", "status", "detail"),
)
PROBLEMS = pl.Schema(
    {
        "mpan": pl.String,
        "from": pl.Date,
        "to": pl.Date,
        **dict.fromkeys(("code", "effect", "message", "decision_id"), pl.String),
    }
)
_NUMBERS = {"quantity": pl.Decimal(38, 10), "rate": pl.Decimal(38, 10), "amount_gbp": pl.Decimal(38, 2)}
_ROOT_SHOWN_TO = Decimal("0.000001")
_ROWS_AT_ONCE = 50_000


def lines_as_text(lines: Sequence[Line]) -> pl.DataFrame:
    """Rates keep their published digits, which one decimal type for the whole column cannot."""
    starts = range(0, len(lines) or 1, _ROWS_AT_ONCE)
    return pl.concat([_as_text(lines[start : start + _ROWS_AT_ONCE]) for start in starts])


def with_numbers(text: pl.DataFrame) -> pl.DataFrame:
    return text.with_columns(pl.col(name).cast(dtype) for name, dtype in _NUMBERS.items())


def problems_frame(problems: Sequence[Problem]) -> pl.DataFrame:
    return pl.DataFrame(problems, schema=PROBLEMS, orient="row")


def _as_text(lines: Sequence[Line]) -> pl.DataFrame:
    spans = [line.span for line in lines]
    texts: dict[str, Sequence[object]] = {
        "mpan": [span.mpan for span in spans],
        "tariff": [span.terms.tariff for span in spans],
        "llfc": [span.llfc for span in spans],
        "decision_id": [span.decision_id for span in spans],
        "supplier": [span.supplier for span in spans],
        "component": [line.component for line in lines],
        "quantity": [_quantity(line) for line in lines],
        "rate": [f"{line.rate.pence:f}" for line in lines],
        "rate_per": [line.days and line.rate.per for line in lines],
        "amount_gbp": [None if line.amount is None else str(line.amount) for line in lines],
        "status": [line.status for line in lines],
        "detail": [line.breach and maximum(line) for line in lines],
    }
    others = [
        pl.Series("days", [line.days for line in lines], pl.Int64),
        pl.Series("from", [line.first for line in lines], pl.Date),
        pl.Series("to", [line.last for line in lines], pl.Date),
    ]
    frame = pl.DataFrame([*(pl.Series(name, values, pl.String) for name, values in texts.items()), *others])
    quantity = pl.col("quantity")
    trimmed = quantity.str.strip_chars_end("0").str.strip_suffix(".")
    return frame.with_columns(
        month=pl.col("from").cast(pl.String).str.head(7),
        unit=pl.col("component").replace_strict(UNITS, default="kWh", return_dtype=pl.String),
        quantity=pl.when(quantity.str.contains(".", literal=True)).then(trimmed).otherwise(quantity),
    ).select(LINE_COLUMNS)


def _quantity(line: Line) -> str | None:
    if line.quantity is None:
        return None
    return f"{EXACT.quantize(line.quantity, _ROOT_SHOWN_TO) if line.breach else line.quantity:f}"
