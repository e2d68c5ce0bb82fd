"""A result's yearly pounds, in sentences."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from allocator.allocation.whole_cost import ERROR_COLUMNS, REVIEW_COLUMNS, WARNING
from allocator.core.money import gbp

_CHARGES = ("DUoS unit charges", "the transmission residual (not DUoS)")
_SHORT = ("fixed and capacity charges", "unit charges", "the transmission residual")


def more_or_less(yearly: Decimal) -> str:
    return f"{gbp(abs(yearly))} a year {'less' if yearly < 0 else 'more'}"


def band_priced(result: Mapping[str, Any]) -> int | None:
    """The current figure's band, if that is what the review columns are priced against."""
    band, codes = result.get("indicative_band"), set((result.get("findings") or "").split())
    otherwise = result.get("band_source") == "published" or codes & {"BAND_FROM_HISTORY", "ESTIMATE_REVIEW"}
    return band if band != result.get("band") and ("REBAND_POSSIBLE" in codes or not otherwise) else None


def _if_moved(result: Mapping[str, Any]) -> str:
    """The start of a sentence about the review columns."""
    band = band_priced(result)
    return f"In Band {band} it" if band else "If the doubt is borne out, it"


def cost_sentences(result: Mapping[str, Any]) -> list[str]:
    """Of its error if that is priced, and otherwise of its doubt. Then each sentence of its note."""
    error = any(result.get(name) is not None for name in ERROR_COLUMNS)
    estimated = (result.get("yearly_estimated") or "").split()
    amounts = [
        f"{'about ' * (name in estimated)}{more_or_less(result[name])} in {charge}"
        for name, charge in zip((ERROR_COLUMNS if error else REVIEW_COLUMNS)[1:], _CHARGES, strict=True)
        if result.get(name)
    ]
    lead = _if_moved(result)
    if error:
        lead = "Put right, it" if result.get("verdict") == "wrong" else "On the other tariff it"
    elif result.get(REVIEW_COLUMNS[0]):
        lead = "It"
    also = "also " * bool(result.get((ERROR_COLUMNS if error else REVIEW_COLUMNS)[0]))
    return [f"{lead} would {also}pay {', and '.join(amounts)}."] * bool(amounts) + _notes(result)


def in_short(result: Mapping[str, Any]) -> list[str]:
    """For a list of many MPANs: all of DUoS as one amount, the transmission residual, and what is not priced."""
    error = any(result[name] is not None for name in ERROR_COLUMNS)
    columns, wrong = ERROR_COLUMNS if error else REVIEW_COLUMNS, error and result["verdict"] == "wrong"
    if all(result[name] is None for name in columns):
        return []
    estimated, amounts = (result["yearly_estimated"] or "").split(), list[str]()
    for charge, names in (("DUoS", columns[:2]), ("the transmission residual", columns[2:])):
        if pounds := sum(result[name] or 0 for name in names):
            amount = "about " * any(name in estimated for name in names) + gbp(abs(pounds)) + " a year" * (not amounts)
            way = ("overcharged", "less") if pounds < 0 else ("undercharged", "more")
            amounts.append(f"{way[0]} by {amount} in {charge}" if wrong else f"{amount} {way[1]} in {charge}")
    lead = "" if wrong else f"{'On the other tariff it' if error else _if_moved(result)} would pay "
    said = lead + ", and ".join(amounts)
    lacking = [charge for name, charge in zip(columns, _SHORT, strict=True) if result[name] is None]
    lacking = ["DUoS", *lacking[2:]] if lacking[:2] == list(_SHORT[:2]) else lacking
    return [
        *[f"{said[:1].upper()}{said[1:]}."] * bool(amounts),
        *[f"Not priced: {', '.join(lacking)}."] * bool(lacking),
        *(note for note in _notes(result) if note.startswith(WARNING)),
    ]


def _notes(result: Mapping[str, Any]) -> list[str]:
    return re.split(r"(?<=\.) (?=[A-Z])", result["yearly_note"]) if result.get("yearly_note") else []
