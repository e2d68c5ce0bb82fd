"""Numbers, rates, dates and codes as cells hold them."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import lru_cache

from allocator.core.days import parse_day
from allocator.files.xlsx.addresses import address
from allocator.reference.llfc_lists import ListError, parse_llfcs
from allocator.reference.model import Rate, Rates
from allocator.reference.schedule import Caution
from allocator.reference.workbooks.sheet import Worksheet, as_text

NO_CHARGE = ("", "-", "–", "—", "n/a", "na", "nil", "none")
_NUMBER = re.compile(r"-?(?:[0-9]{1,12}(?:\.[0-9]{1,20})?|\.[0-9]{1,20}|[0-9]{1,3}(?:,[0-9]{3}){1,3}\.[0-9]{1,20})")
_PLAUSIBLE_YEARS = range(1990, 2100)


@lru_cache(maxsize=16_384, typed=True)
def read_number(value: object) -> Decimal | None:
    """The figure that the publisher typed or calculated, without the noise of binary arithmetic."""
    if isinstance(value, bool):
        return None
    if isinstance(value, int | float):
        if not math.isfinite(value) or abs(value) >= 1e15:
            return None
        short = round(value, 6)
        # A spreadsheet shows 15 significant digits at most.
        return Decimal(f"{(short if abs(short - value) < 1e-9 else value) + 0.0:.15g}")
    text = re.sub(r"^\((.*)\)$", r"-\1", as_text(value)).replace("−", "-").replace("–", "-")
    return Decimal(text.replace(",", "")) if _NUMBER.fullmatch(text) else None


def read_date(value: object) -> date | None:
    """Text is day first."""
    try:
        day = parse_day(as_text(value))
    except ValueError:
        return None
    return day if day.year in _PLAUSIBLE_YEARS else None


def read_rates(
    sheet: Worksheet, row: int, columns: Mapping[str, int], found: list[Caution]
) -> tuple[dict[str, Rate], str | None]:
    """The row's rates, and why they cannot be used if one is not a number."""
    rates = {}
    unreadable = None
    for component, column in columns.items():
        value = sheet.value(row, column)
        if value == "":
            continue
        if (pence := read_number(value)) is not None:
            rates[component] = Rate(pence, sheet.place(row, column))
        elif as_text(value).lower() not in NO_CHARGE:
            found.append(sheet.caution("rate", row, column, f"{shown(value)} is not a rate."))
            unreadable = reason(found[-1])
    return rates, unreadable


def read_codes(sheet: Worksheet, row: int, column: int | None, found: list[Caution]) -> tuple[str, ...]:
    cell = sheet.value(row, column)
    if cell == "":
        return ()
    try:
        return parse_llfcs(cell if isinstance(cell, float) else as_text(cell))
    except ListError as error:
        found.append(sheet.caution("code_list", row, column or 0, f"{error}, and is left out."))
        return error.readable


def wrong_unit(sheet: Worksheet, row: int, columns: Mapping[str, int]) -> str | None:
    """What is wrong, if a heading gives a rate in anything but pence, by the day and by the kilo-unit."""
    for column in columns.values():
        if re.search(r"£|gbp|pound|month|year|annum|quarter|\bm(?:wh|va)", sheet.headings[row][column]):
            heading = shown(sheet.value(row, column))
            return f"{address(row, column)} is headed {heading}, but rates must be in pence a day, kWh, kVA or kVArh"
    return None


def doubted(rates: Rates, doubt: str) -> Rates:
    return {component: replace(rate, doubt=rate.doubt or doubt) for component, rate in rates.items()}


def reason(caution: Caution) -> str:
    return f"{caution.place}: {caution.problem}"


def shown(value: object) -> str:
    return repr(as_text(value)[:80])
