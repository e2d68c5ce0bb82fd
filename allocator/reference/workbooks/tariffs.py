"""Annexes 1, 3 and 4: the tables with one tariff to a row."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache

from allocator.core.days import charging_year_name
from allocator.core.errors import InputError
from allocator.core.facts.allocation import Input
from allocator.reference.catalogue import Catalogue, TariffId
from allocator.reference.llfc_lists import ListError, parse_profile_classes
from allocator.reference.model import TARIFF_RATES, Tariff
from allocator.reference.schedule import Caution
from allocator.reference.workbooks.sheet import Worksheet, garbled
from allocator.reference.workbooks.values import doubted, read_codes, read_rates, reason, shown, wrong_unit

UNIT_RATES = ("red", "amber", "green")
_LDNO_NAME = re.compile(r"(?i)[LI]DNO ?(LV|HV ?plus|HV|EHV|132 ?kV ?/ ?EHV|132 ?kV|0000) ?[:-] ?(.+)")
_FOOTNOTE = re.compile(r"(?i) ?(?:[*†]+|[(\[](?:see )?note ?[0-9a-z]{0,2}[)\]])$")
_BOUNDARIES = {name.lower(): name for name in ("LV", "HV", "HVplus", "EHV", "132kV/EHV", "132kV", "0000")}
# The first that matches decides.
_COLUMNS = {
    "name": r"^(?:duos )?tariffs?(?: names?| description)?$|^name$",
    "closed": r"^(?:closed|preserved)\b.{0,30}$",
    "open": r"^open\b.{0,30}$|^(?:\w+ )?(?:llf[a-z]|duos tariff id|unique billing identifier).{0,24}$",
    "pcs": r"^(?:pc|profile class)(?:e?s|\(e?s\))?$",
    "red": r"^(?:red|black)\b.*(?:charge|rate|kwh)|^unit (?:charge|rate).*\((?:red|black)|^unit (?:charge|rate) 1",
    "amber": r"^(?:amber|yellow)\b.*(?:charge|rate|kwh)|^unit (?:charge|rate) 2",
    "green": r"^green\b.*(?:charge|rate|kwh)|^unit (?:charge|rate) 3",
    "fixed": r"^(?:fixed|standing) (?:charge|rate|\(?p/)",
    "exceeded": r"^(?:exceeded|excess) (?:import )?capacity",
    "capacity": r"^(?:import |agreed )?capacity (?:charge|rate|\(?p/)",
    "reactive": r"^(?:excess )?reactive",
}
_USUAL_HEADINGS = {
    "tariff name": "name",
    "closed llfcs": "closed",
    "red/black unit charge p/kwh": "red",
    "amber/yellow unit charge p/kwh": "amber",
    "green unit charge p/kwh": "green",
    "fixed charge p/mpan/day": "fixed",
    "capacity charge p/kva/day": "capacity",
    "exceeded capacity charge p/kva/day": "exceeded",
    "reactive power charge p/kvarh": "reactive",
}


@dataclass(frozen=True)
class TariffTable:
    sheet: Worksheet
    header: int
    # The row after its last.
    end: int
    columns: dict[str, int]
    repeated: tuple[str, ...]

    @property
    def rate_columns(self) -> dict[str, int]:
        return {component: self.columns[component] for component in TARIFF_RATES if component in self.columns}

    def fault(self, needed: tuple[str, ...]) -> str | None:
        """Why the table cannot be read safely."""
        if missing := [column for column in needed if column not in self.columns]:
            return f"row {self.header + 1} has no heading that can be read as the column for: {', '.join(missing)}"
        if self.repeated:
            return f"row {self.header + 1} has more than one column for: {', '.join(self.repeated)}"
        return wrong_unit(self.sheet, self.header, self.rate_columns)

    def named_rows(self) -> Iterator[tuple[int, str]]:
        """Each row above the notes that has a name or any content."""
        for row in range(self.header + 1, self.end):
            name = self.sheet.text(row, self.columns["name"])
            if name.lower().startswith("note"):
                return
            if name or self.is_filled(row):
                yield row, name

    def is_filled(self, row: int) -> bool:
        """False for a subheading or a footnote."""
        return any(self.sheet.text(row, column) for key, column in self.columns.items() if key != "name")


def find_tables(sheet: Worksheet) -> list[TariffTable]:
    tables: list[TariffTable] = []
    for row, headings in enumerate(sheet.headings):
        meanings = [(meaning, column) for column, words in headings.items() if (meaning := _meaning(words))]
        columns = dict(meanings)
        if len(columns) >= 4 and columns.keys() & UNIT_RATES:
            if "name" not in columns:
                # Annex 3 leaves its names unheaded. They are in the nearest column to the left that has any text.
                first_headed = min(columns.values())
                used = (column for below in sheet.headings[row + 1 :] for column in below if column < first_headed)
                columns["name"] = max(used, default=max(first_headed - 1, 0))
            if tables:
                tables[-1] = replace(tables[-1], end=row)
            repeated = tuple(meaning for meaning, column in meanings if columns[meaning] != column)
            tables.append(TariffTable(sheet, row, len(sheet.rows), columns, repeated))
    return tables


def is_ldno_table(table: TariffTable) -> bool:
    return any(_LDNO_NAME.match(name) for _, name in table.named_rows())


def read_tariffs(
    annex_1: Worksheet, annex_3: Worksheet, catalogue: Catalogue, start: date, found: list[Caution]
) -> list[Tariff]:
    """The end-user tariffs. Without a sound Annex 1 there is no schedule, so its faults of layout refuse the file."""
    tariffs: dict[TariffId, Tariff] = {}
    cells: dict[tuple[str, TariffId, str], str] = {}
    unknown = []
    misdated = 0
    for table in find_tables(annex_1):
        if fault := table.fault(("open", *TARIFF_RATES)):
            raise InputError(f"In sheet '{annex_1.name}', {fault}.")
        for row, name in table.named_rows():
            id = _identify(catalogue, name)
            if not id or not catalogue.in_use(id.kind, start):
                if table.is_filled(row):
                    unknown.append(name)
                    misdated += bool(id)
                    found.append(_other_year(table, row, name, start) if id else _unknown_name(table, row, name))
                continue
            if id in tariffs:
                raise InputError(f"Sheet '{annex_1.name}' prints {shown(name)} twice; the second is in row {row + 1}.")
            tariffs[id] = _checked(_read_row(table, row, name, found), catalogue, id, found)
            cells |= _code_cells(table, row, id, tariffs[id])
    # Half of the tariffs of 2021/22 carried on, so a workbook with the wrong date may still have most in use.
    if len(unknown) >= len(tariffs) or 3 * misdated > len(tariffs):
        names = f" The first unknown is {shown(unknown[0])}." if unknown else ""
        raise InputError(f"Sheet '{annex_1.name}' does not hold the tariffs of {charging_year_name(start)}.{names}")
    # Every band is expected of each kind that is printed at all.
    kinds = {id.kind for id in tariffs}
    if missing := [catalogue.name(id) for id in catalogue.tariffs if id.kind in kinds and id not in tariffs]:
        found.append(Caution("tariff_missing", annex_1.title_place, f"No row for: {'; '.join(missing)}."))
    for table in find_tables(annex_3):
        _add_preserved(table, catalogue, tariffs, cells, found)
    return _settle_codes(tariffs, cells, found)


def read_ldno_tariffs(sheet: Worksheet, catalogue: Catalogue, found: list[Caution]) -> list[Tariff]:
    tariffs = []
    for table in find_tables(sheet):
        if fault := table.fault(TARIFF_RATES):
            found.append(sheet.caution("layout", table.header, 0, f"The LDNO tariffs are left out: {fault}."))
            continue
        for row, printed in table.named_rows():
            match = _LDNO_NAME.match(printed)
            if match and _identify(catalogue, match[2]):
                boundary = _BOUNDARIES[match[1].lower().replace(" ", "")]
                tariffs.append(_read_row(table, row, match[2], found, boundary))
            elif printed and table.is_filled(row):
                found.append(_unknown_name(table, row, printed))
    return tariffs


@lru_cache(maxsize=4096)
def _meaning(words: str) -> str | None:
    usual = garbled(words, _USUAL_HEADINGS)
    return usual or next((meaning for meaning, pattern in _COLUMNS.items() if re.search(pattern, words)), None)


@lru_cache(maxsize=1024)
def _identify(catalogue: Catalogue, name: str) -> TariffId | None:
    return catalogue.identify(_FOOTNOTE.sub("", name))


def _unknown_name(table: TariffTable, row: int, name: str) -> Caution:
    problem = f"{shown(name)} is not a known tariff, so the row and its LLFCs are left out."
    remedy = " If it is another name for one, add it under `also` in the rule pack's tariffs.yaml and import again."
    return table.sheet.caution("tariff_unknown", row, table.columns["name"], problem + remedy)


def _other_year(table: TariffTable, row: int, name: str, start: date) -> Caution:
    problem = f"{shown(name)} is not a tariff of {charging_year_name(start)}, so the row and its LLFCs are left out."
    return table.sheet.caution("tariff_unknown", row, table.columns["name"], problem)


def _read_row(table: TariffTable, row: int, name: str, found: list[Caution], boundary: str | None = None) -> Tariff:
    sheet, columns = table.sheet, table.columns
    rates, unreadable = read_rates(sheet, row, table.rate_columns, found)
    try:
        profile_classes = parse_profile_classes(sheet.text(row, columns.get("pcs")))
    except ListError as error:
        # Part of the list would rule out valid combinations.
        profile_classes = ()
        found.append(sheet.caution("profile_classes", row, columns["pcs"], f"{error}, so they are not checked."))
    return Tariff(
        name=_FOOTNOTE.sub("", name),
        rates=rates,
        place=sheet.place(row, columns["name"]),
        # Annex 4 has billing identifiers here, which are often still to be given.
        open_llfcs=read_codes(sheet, row, columns.get("open"), [] if boundary else found),
        closed_llfcs=read_codes(sheet, row, columns.get("closed"), found),
        profile_classes=profile_classes,
        boundary=boundary,
        unreadable=unreadable,
    )


def _checked(tariff: Tariff, catalogue: Catalogue, id: TariffId, found: list[Caution]) -> Tariff:
    if not tariff.unreadable and not any(rate.pence for rate in tariff.rates.values()):
        found.append(Caution("no_rates", tariff.place, f"{tariff.name} has no rate but blanks and zeros."))
        if not tariff.rates:
            return replace(tariff, unreadable=reason(found[-1]))
        return replace(tariff, rates=doubted(tariff.rates, reason(found[-1])))
    rates = dict(tariff.rates)
    if catalogue.kinds[id.kind].implies.get(Input.DIRECTION) == "export":
        for component in UNIT_RATES:
            if (rate := rates.get(component)) and rate.pence > 0:
                found.append(Caution("rate", rate.place, f"A generation credit is printed as a charge, {rate.pence}."))
                rates[component] = replace(rate, doubt=reason(found[-1]))
    return replace(tariff, rates=rates)


def _code_cells(table: TariffTable, row: int, id: TariffId, tariff: Tariff) -> dict[tuple[str, TariffId, str], str]:
    return {(code, id, status): table.sheet.place(row, table.columns[status]) for code, status in tariff.codes()}


def _add_preserved(
    table: TariffTable,
    catalogue: Catalogue,
    tariffs: dict[TariffId, Tariff],
    cells: dict[tuple[str, TariffId, str], str],
    found: list[Caution],
) -> None:
    """Annex 3 lists closed codes, usually again, with the rates of Annex 1."""
    if "closed" not in table.columns:
        columns = {"closed" if key == "open" else key: column for key, column in table.columns.items()}
        table = replace(table, columns=columns)
    for row, name in table.named_rows():
        if not name or not table.sheet.text(row, table.columns.get("closed")):
            continue
        if not (id := _identify(catalogue, name)):
            found.append(_unknown_name(table, row, name))
            continue
        preserved = _read_row(table, row, name, found)
        cells |= {key: place for key, place in _code_cells(table, row, id, preserved).items() if key not in cells}
        if id not in tariffs:
            fault = table.fault(())
            tariffs[id] = replace(preserved, unreadable=f"{preserved.place}: {fault}") if fault else preserved
            continue
        rates = dict(tariffs[id].rates)
        for component, rate in preserved.rates.items():
            ours = rates.get(component)
            if rate.pence != (ours.pence if ours else 0):
                problem = f"The {component} rate of {name} is {rate.pence} here but {ours.pence if ours else 'blank'}"
                found.append(Caution("preserved_rate", rate.place, f"{problem} in Annex 1."))
                rates[component] = replace(ours or rate, doubt=reason(found[-1]))
        closed = tuple(dict.fromkeys(tariffs[id].closed_llfcs + preserved.closed_llfcs))
        tariffs[id] = replace(tariffs[id], rates=rates, closed_llfcs=closed)


def _settle_codes(
    tariffs: dict[TariffId, Tariff], cells: dict[tuple[str, TariffId, str], str], found: list[Caution]
) -> list[Tariff]:
    """A code printed as both open and closed is open. One on two tariffs stays on both: the facts must choose."""
    first: dict[str, tuple[TariffId, str, str]] = {}
    for (code, id, status), place in sorted(cells.items(), key=lambda item: item[0][2] == "closed"):
        other, other_status, other_place = first.setdefault(code, (id, status, place))
        elsewhere = f"{tariffs[other].name} ({other_place.rpartition('!')[2]})"
        if status != other_status:
            problem = f"LLFC {code} is closed here but open on {elsewhere}. It is taken as open."
            found.append(Caution("code_open_and_closed", place, problem))
            closed = tuple(kept for kept in tariffs[id].closed_llfcs if kept != code)
            tariffs[id] = replace(tariffs[id], closed_llfcs=closed)
        elif id != other:
            problem = f"LLFC {code} is on both {tariffs[id].name} and {elsewhere}."
            found.append(Caution("code_on_two_tariffs", place, problem))
    return list(tariffs.values())
