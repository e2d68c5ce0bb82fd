"""What a result's unit charges and transmission residual come to, in sentences."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from allocator.allocation.whole_cost import ERROR_COLUMNS, REVIEW_COLUMNS
from allocator.core.money import gbp

_CHARGES = ("DUoS unit charges", "the transmission residual (not DUoS)")


def more_or_less(yearly: Decimal) -> str:
    return f"{gbp(abs(yearly))} a year {'less' if yearly < 0 else 'more'}"


def if_moved(result: Mapping[str, Any]) -> str:
    """The start of a sentence about the review columns."""
    band = result.get("indicative_band")
    by_figure = band and band != result.get("band") and result.get("band_source") != "published"
    return f"In Band {band} it" if by_figure else "If the doubt is borne out, it"


def cost_sentences(result: Mapping[str, Any]) -> list[str]:
    """Of its error if that is priced, and otherwise of its doubt. Then each sentence of its note."""
    error = any(result.get(name) is not None for name in ERROR_COLUMNS)
    estimated = (result.get("yearly_estimated") or "").split()
    amounts = [
        f"{'about ' * (name in estimated)}{more_or_less(result[name])} in {charge}"
        for name, charge in zip((ERROR_COLUMNS if error else REVIEW_COLUMNS)[1:], _CHARGES, strict=True)
        if result.get(name)
    ]
    lead = if_moved(result)
    if error:
        lead = "Put right, it" if result.get("verdict") == "wrong" else "On the other tariff it"
    elif result.get(REVIEW_COLUMNS[0]):
        lead = "It"
    also = "also " * bool(result.get((ERROR_COLUMNS if error else REVIEW_COLUMNS)[0]))
    notes = re.split(r"(?<=\.) (?=[A-Z])", result["yearly_note"]) if result.get("yearly_note") else []
    return [f"{lead} would {also}pay {', and '.join(amounts)}."] * bool(amounts) + notes
