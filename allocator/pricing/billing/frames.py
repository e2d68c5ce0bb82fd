"""A bill as tables."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import compress
from operator import attrgetter
from typing import Any

import numpy as np
import polars as pl

from allocator.core.money import EXACT
from allocator.engine.columns import Column, cases
from allocator.pricing.billing.arithmetic import UNITS, maximum
from allocator.pricing.model import BillingProblem, Line

LINE_COLUMNS = (
    *("mpan", "month", "tariff", "llfc", "component", "quantity", "unit", "days", "rate", "amount_gbp", "decision_id"),
    *("from", "to", "supplier", "rate_per", "status", "detail"),
)
_PROBLEM_TEXTS = dict.fromkeys(("code", "effect", "message", "decision_id"), pl.String)
PROBLEMS = pl.Schema({"mpan": pl.String, "from": pl.Date, "to": pl.Date, **_PROBLEM_TEXTS})
_NUMBERS = {"quantity": pl.Decimal(38, 10), "rate": pl.Decimal(38, 10), "amount_gbp": pl.Decimal(38, 2)}
_SPAN = dict.fromkeys(("mpan", "tariff", "llfc", "decision_id", "supplier"), pl.String)
_RATE = dict.fromkeys(("rate", "rate_per"), pl.String)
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
    spans, components, firsts, lasts, quantities, counts, rates, amounts, statuses, breaches = fields
    shown, details = _plain(quantities), dict[int, str]()
    for at in compress(range(len(lines)), breaches):
        shown[at], details[at] = shown_excess(quantities[at]), maximum(breaches[at])
    own: dict[str, Sequence[object]] = {
        "component": components,
        "quantity": shown,
        "amount_gbp": _plain(amounts),
        "status": statuses,
        "detail": list(map(details.get, range(len(lines)))),
    }
    frame = pl.DataFrame(
        [
            *(pl.Series(name, values, pl.String) for name, values in own.items()),
            pl.Series("days", counts, pl.Int64),
            *spread(spans, _SPAN, attrgetter("mpan", "terms.tariff", "llfc", "decision_id", "supplier")),
            *spread(rates, _RATE, lambda rate: (f"{rate.pence:f}", rate.per)),
            days("from", firsts),
            days("to", lasts),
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


def shown_excess(kva: Decimal) -> str:
    return f"{EXACT.normalize(EXACT.quantize(kva, _ROOT_SHOWN_TO)):f}"


def _plain(numbers: Sequence[Decimal | None]) -> list[str | None]:
    """`str` is several times as quick as a format, but may give an exponent."""
    return [None if each is None else f"{each:f}" if "E" in (text := str(each)) else text for each in numbers]


def days(name: str, values: Sequence[date]) -> pl.Series:
    ordinals = np.fromiter(map(date.toordinal, values), np.int32, len(values))
    return pl.Series(name, ordinals - date(1970, 1, 1).toordinal()).cast(pl.Date)


def spread(values: Sequence[Any], schema: Mapping[str, Any], cells: Callable[[Any], Sequence[object]]) -> pl.DataFrame:
    """Columns about objects that many rows share, each of which is asked about once."""
    ids = pl.Series(np.fromiter(map(id, values), np.uint64, len(values)))
    position, firsts = cases([Column.encode(ids)], len(ids)) if len(ids) else (ids, ids)
    return pl.DataFrame([cells(values[at]) for at in firsts.to_list()], dict(schema), orient="row")[position]
