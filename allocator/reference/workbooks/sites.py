"""Annexes 2 and 6: the Designated EHV sites, each row with an import and an export side."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import lru_cache

from allocator.core.mpans import check_digit
from allocator.files.xlsx.addresses import address
from allocator.reference.llfc_lists import ListError, parse_llfcs
from allocator.reference.model import SITE_RATES, Direction, EhvSite, LossFactors
from allocator.reference.schedule import Caution
from allocator.reference.store.blank_bands import fill_blank_bands
from allocator.reference.workbooks import values
from allocator.reference.workbooks.sheet import Worksheet
from allocator.reference.workbooks.values import NO_CHARGE, doubted, reason, shown

DIRECTIONS: tuple[Direction, ...] = ("import", "export")
# The first that matches decides.
_COLUMNS = {
    "name": r"^(?:site |tariff )?name\b|^tariff$|^site$",
    "effective": r"^effective",
    "band": r"^(?:residual|tcr)\b.*band|^(?:charging )?band$",
    "super_red": r"super.?red.*(?:charge|rate|kwh)|unit (?:charge|rate)",
    "fixed": r"fixed charge",
    "exceeded": r"(?:exceeded|excess) (?:\w+ )?capacity",
    "capacity": r"capacity (?:charge|rate)",
    "llfc": r"^(?:import |export )?(?:llfc|duos tariff id).{0,24}$",
    "ids": r"^(?:import |export )?(?:mpan|msid).{0,20}$",
}
_ROW_COLUMNS = ("name", "effective", "band")


@dataclass(frozen=True)
class SiteTable:
    sheet: Worksheet
    header: int
    end: int
    shared: dict[str, int]
    # By direction: llfc, ids, and either the components or the periods of the loss factors.
    sides: dict[Direction, dict[str, int]]

    @property
    def holds_losses(self) -> bool:
        return any("Period 1" in side for side in self.sides.values())


def find_tables(sheet: Worksheet) -> list[SiteTable]:
    tables: list[SiteTable] = []
    for row, headings in enumerate(sheet.headings):
        meanings = {column: meaning for column, words in headings.items() if (meaning := _meaning(words))}
        if len(meanings) < 4 or "ids" not in meanings.values():
            continue
        sides: dict[Direction, dict[str, int]] = defaultdict(dict)
        for column, meaning in meanings.items():
            # A bare "LLFC" belongs to the MPANs that follow it.
            ids = next((other for other, means in meanings.items() if other > column and means == "ids"), column)
            direction = _direction(headings[column]) or (_direction(headings[ids]) if meaning == "llfc" else None)
            if direction and meaning not in _ROW_COLUMNS:
                sides[direction].setdefault(meaning, column)
        if tables:
            tables[-1] = replace(tables[-1], end=row)
        shared = {meaning: column for column, meaning in meanings.items() if meaning in _ROW_COLUMNS}
        tables.append(SiteTable(sheet, row, len(sheet.rows), shared, {d: s for d, s in sides.items() if "ids" in s}))
    return tables


def read_sites(annex_2: Worksheet, annex_6: Worksheet, distributor: str, found: list[Caution]) -> list[EhvSite]:
    blank: set[str] = set()
    sites = _read_annex(annex_2, False, distributor, blank, found)
    sites += _read_annex(annex_6, True, distributor, blank, found)
    return fill_blank_bands(sites, lambda site: site.place in blank)


def _read_annex(
    sheet: Worksheet, amended: bool, distributor: str, blank: set[str], found: list[Caution]
) -> list[EhvSite]:
    """`blank` gains the places of the sites whose band cell is a dash or blank."""
    tables = [table for table in find_tables(sheet) if table.sides]
    if not tables and any(re.search(r"[0-9]{13}", str(value)) for row in sheet.rows for value in row):
        problem = "It lists MPANs, but its headings cannot be read, so its EHV sites are left out."
        found.append(Caution("layout", sheet.title_place, problem))
    sites = []
    for table in (each for each in tables if not each.holds_losses):
        placeholders: list[tuple[int, int]] = []
        for row in range(table.header + 1, table.end):
            for direction in table.sides:
                if site := _read_side(table, row, direction, placeholders, found):
                    sites.append(replace(site, amended=amended))
                    if "band" in table.shared and sheet.text(row, table.shared["band"]).lower() in NO_CHARGE:
                        blank.add(site.place)
        if placeholders:
            cells = ", ".join(address(*cell) for cell in placeholders[:6]) + (" and more" if placeholders[6:] else "")
            problem = (
                f"{shown(sheet.value(*placeholders[0]))} is a placeholder, not an MPAN, so those rates belong to no "
                f"meter ({len(placeholders)} in all: {cells})."
            )
            found.append(sheet.caution("placeholder", *placeholders[0], problem))
    for site in sites:
        for mpan in (id for id in site.ids if len(id) == 13):
            if not mpan.startswith(distributor):
                found.append(Caution("mpan", site.place, f"MPAN {mpan} is not one of distributor {distributor}."))
            elif check_digit(mpan[:12]) != int(mpan[12]):
                found.append(Caution("mpan", site.place, f"MPAN {mpan} fails its check digit."))
    return _doubt_repeats(sites, found)


def read_site_losses(sheet: Worksheet) -> list[LossFactors]:
    """The second table of Annex 6."""
    losses = []
    for table in find_tables(sheet):
        for row in range(table.header + 1, table.end) if table.holds_losses else ():
            for direction, side in table.sides.items():
                if factors := read_factors(sheet, row, side):
                    name = f"{sheet.text(row, table.shared.get('name'))} ({direction})"
                    codes = values.read_codes(sheet, row, side.get("llfc"), [])
                    losses.append(LossFactors(name, codes, factors, sheet.place(row, side["Period 1"])))
    return losses


def read_factors(sheet: Worksheet, row: int, columns: dict[str, int]) -> dict[str, Decimal]:
    numbers = {key: values.read_number(sheet.value(row, at)) for key, at in columns.items() if key.startswith("Period")}
    return {period: number for period, number in numbers.items() if number}


@lru_cache(maxsize=4096)
def _meaning(words: str) -> str | None:
    if period := re.search(r"\bllf period ([0-9])", words):
        return f"Period {period[1]}"
    return next((meaning for meaning, pattern in _COLUMNS.items() if re.search(pattern, words)), None)


def _direction(heading: str) -> Direction | None:
    return next((direction for direction in DIRECTIONS if direction in heading), None)


def _read_side(
    table: SiteTable, row: int, direction: Direction, placeholders: list[tuple[int, int]], found: list[Caution]
) -> EhvSite | None:
    sheet, side = table.sheet, table.sides[direction]
    ids_text, llfc_text = sheet.text(row, side["ids"]), sheet.text(row, side.get("llfc"))
    if not ids_text and not llfc_text:
        return None
    if len({value for value in sheet.rows[row] if value != ""}) == 1 and not _ids(ids_text):
        return None  # a sentence, or a row filled with one digit
    ids = _ids(ids_text) or _ids(llfc_text)
    llfc = _llfc(llfc_text)
    if odd := [run for run in re.findall(r"[0-9]{9,}", ids_text) if len(run) % 13]:
        found.append(sheet.caution("mpan", row, side["ids"], f"{shown(odd[0])} is not 13 digits, and is left out."))
    elif not ids and ids_text.lower() not in (*NO_CHARGE, "0"):
        placeholders.append((row, side["ids"]))
    if not ids and not llfc:
        return None
    if ids and not llfc and llfc_text.lower() not in (*NO_CHARGE, "0") and not _ids(llfc_text):
        problem = f"{shown(llfc_text)} is not one LLFC, so {ids[0]} is kept without a code."
        found.append(sheet.caution("placeholder", row, side["llfc"], problem))

    columns = {component: side[component] for component in SITE_RATES if component in side}
    rates, unreadable = values.read_rates(sheet, row, columns, found)
    fault = values.wrong_unit(sheet, table.header, columns)
    if missing := [component for component in SITE_RATES if component not in side]:
        fault = f"no heading can be read as the {direction} column for: {', '.join(missing)}"
    if fault:
        found.append(sheet.caution("layout", table.header, side["ids"], f"The sites cannot be priced: {fault}."))
        unreadable = reason(found[-1])
    elif not any(sheet.text(row, column) for column in columns.values()):
        found.append(sheet.caution("no_rates", row, side["ids"], f"{(ids or (llfc,))[0]} has no {direction} rates."))
        unreadable = reason(found[-1])
    effective_from, doubt = _effective(table, row, found)
    return EhvSite(
        name=sheet.text(row, table.shared.get("name")),
        direction=direction,
        ids=ids,
        llfc=llfc,
        band=_band(table, row, found) if direction == "import" else None,
        rates=doubted(rates, doubt) if doubt else rates,
        place=sheet.place(row, side["ids"]),
        effective_from=effective_from,
        unreadable=unreadable,
    )


def _ids(text: str) -> tuple[str, ...]:
    joined = re.sub(r"\b([0-9]{2}) ([0-9]{4}) ([0-9]{4}) ([0-9]{3})\b", r"\1\2\3\4", text)
    runs = [run for run in re.findall(r"[0-9]{13,}", joined) if not len(run) % 13]
    mpans = re.findall(".{13}", "".join(runs))
    # Four digits among other words may be a year or a plot number.
    says_msid = re.search(r"(?i)msid|cva", joined) or re.fullmatch(r"[0-9 ,;&/]+|[0-9]{4}\.[A-Z].*", joined)
    msids = re.findall(r"(?<![0-9])[0-9]{4}(?![0-9])", joined) if says_msid else []
    return tuple(dict.fromkeys(mpans + msids))


def _llfc(text: str) -> str | None:
    try:
        codes = parse_llfcs(text) if text != "0" else ()
    except ListError:
        return None
    return codes[0] if len(codes) == 1 else None


def _band(table: SiteTable, row: int, found: list[Caution]) -> str | None:
    text = table.sheet.text(row, table.shared.get("band")).lower()
    if match := re.fullmatch(r"(?:ehv|edcm)? ?(?:band)? ?([0-4])", text):
        return match[1]
    if re.fullmatch(r"no residual|non.final demand(?: site)?|nfd", text):
        return "0"
    if text not in NO_CHARGE:
        problem = f"{shown(text)} is not a residual band, so the band is unstated."
        found.append(table.sheet.caution("band", row, table.shared["band"], problem))
    return None


def _effective(table: SiteTable, row: int, found: list[Caution]) -> tuple[date | None, str | None]:
    value = table.sheet.value(row, table.shared.get("effective"))
    if (day := values.read_date(value)) or table.sheet.text(row, table.shared.get("effective")).lower() in NO_CHARGE:
        return day, None
    problem = f"{shown(value)} is not a date, so it is unclear from when these rates apply."
    found.append(table.sheet.caution("date", row, table.shared["effective"], problem))
    return None, reason(found[-1])


def _doubt_repeats(sites: list[EhvSite], found: list[Caution]) -> list[EhvSite]:
    """One meter on two rows at once. An MSID, unlike an MPAN, may both import and export."""
    first: dict[tuple[str, date | None, str], int] = {}
    for index, site in enumerate(sites):
        for id in site.ids:
            earlier = first.setdefault((id, site.effective_from, site.direction if len(id) == 4 else ""), index)
            if earlier == index:
                continue
            other = sites[earlier]
            problem = f"{id} is listed for {site.direction} here and for {other.direction} at "
            found.append(Caution("mpan_repeated", site.place, f"{problem}{other.place.rpartition('!')[2]}."))
            if _terms(site) != _terms(other):
                for either in (earlier, index):
                    sites[either] = replace(sites[either], rates=doubted(sites[either].rates, reason(found[-1])))
    return sites


def _terms(site: EhvSite) -> tuple[str, dict[str, Decimal]]:
    return site.direction, {component: rate.pence for component, rate in site.rates.items() if rate.pence}
