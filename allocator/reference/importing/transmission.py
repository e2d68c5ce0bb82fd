"""Reads NESO's table of Transmission Demand Residual tariffs. Only its final rates are ever charged."""

import csv
import io
import re
from datetime import date
from decimal import Decimal

from allocator.core.days import charging_year_name, parse_day
from allocator.core.errors import InputError
from allocator.reference.transmission import TransmissionYear
from allocator.reference.workbooks.values import read_number

TABLE = "Transmission Demand Residual"
# NESO renames its headers now and then. These match them in lower case, with only their letters left.
_HEADERS = {
    "publication": r"publication(type)?|status",
    "year": r"(financial|charging)?year(fy)?|fy",
    "published": r"publi(shed|cation)date|datepublished",
    "band": r"(tdr|residual|charging)?band(name)?",
    "rate": r"(tdr|residual)(tariff|rate).*",
}
_NEEDED = {"publication", "year", "band", "rate"}


def _rows(content: bytes) -> list[list[str]]:
    # Only the pound sign of one header is not ASCII, and it comes in several encodings.
    try:
        return list(csv.reader(io.StringIO(content.decode("utf-8-sig", "replace"), newline="")))
    except csv.Error as fault:
        raise InputError(f"It cannot be read as CSV: {fault}.") from None


def _columns(header: list[str]) -> dict[str, int]:
    plain = [re.sub("[^a-z]", "", cell.lower()) for cell in header]
    found = ((name, at) for name, pattern in _HEADERS.items() for at, h in enumerate(plain) if re.fullmatch(pattern, h))
    return dict(found)


def is_transmission_table(head: bytes) -> bool:
    header = head.decode("utf-8-sig", "replace").partition("\n")[0].split(",")
    return {"band", "rate"} <= _columns(header).keys()


def read_final_rates(name: str, content: bytes) -> list[TransmissionYear]:
    """Where a year's finals were published twice, the later stand."""
    header, *rows = _rows(content)
    columns = _columns(header)
    if lacking := sorted(_NEEDED - columns.keys()):
        raise InputError(f"It looks like NESO's table of TDR tariffs, but has no column for the {lacking[0]}.")
    finals: dict[tuple[date, date], dict[str, Decimal]] = {}
    for number, row in enumerate(rows, 2):
        if not any(row):
            continue
        if len(row) <= max(columns.values()):
            raise InputError(f"Row {number} is cut short. Download the table again.")
        cells = {column: row[at].strip() for column, at in columns.items()}
        if cells["publication"].lower() == "final":
            try:
                published = parse_day(cells["published"][:10]) if "published" in cells else date.min
                rates, rate = finals.setdefault((_first_day(cells["year"]), published), {}), _rate(cells["rate"])
            except ValueError as fault:
                raise InputError(f"Row {number} cannot be read: {str(fault).rstrip('.')}.") from None
            if rates.setdefault(cells["band"], rate) != rate:
                raise InputError(f"Row {number} gives {cells['band'][:40]!r} a second final rate for one year.")
    years: dict[date, TransmissionYear] = {}
    for (first, published), rates in sorted(finals.items()):
        earlier = years[first].rates if first in years else {}
        source = f"NESO's final rates for {charging_year_name(first)} in {name}"
        years[first] = TransmissionYear(first, source, earlier | rates, published)
    return list(years.values())


def _first_day(year: str) -> date:
    """A bare year is the one in which the charging year ends."""
    if not (found := re.fullmatch(r"(20\d\d)(?:\.0|([/-](?:20)?\d\d))?", year)):
        raise ValueError(f"{year[:40]!r} is not a year")
    return date(int(found[1]) - (not found[2]), 4, 1)


def _rate(text: str) -> Decimal:
    if (rate := read_number(text)) is None:
        raise ValueError(f"{text[:40]!r} is not a rate")
    return rate
