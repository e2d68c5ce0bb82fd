"""Whose schedule a workbook is, for where and for when."""

import re
from dataclasses import dataclass
from datetime import date

from allocator.core.days import april_year
from allocator.core.errors import DuosError, InputError
from allocator.reference.distributors import Companies, marked_groups
from allocator.reference.schedule import Caution, Edition
from allocator.reference.workbooks.sheet import Worksheet, as_text
from allocator.reference.workbooks.values import read_date, shown

FIRST_DAY = date(2017, 4, 1)
COMPANY_HEADING = r"(?:company|licen[cs]ee?|distributor)(?: and licen[cs]e)?(?: name)?:?$"
_HEADINGS = {
    "company": COMPANY_HEADING,
    "year": r"(?:charging )?year:?$",
    "from": r"effective (?:from|date)(?: date)?:?$",
    "to": r"effective (?:to|until)(?: date)?:?$",
    "status": r"status:?$",
    "group": r"gsp(?: group)?(?: id)?:?$",
}
_TITLE = re.compile(
    r"(?i)(?P<company>.*?)[ –-]*effective (?:from|between) (?P<from>.+?)(?: (?:and|to) (?P<to>[0-9].+?))?"
    r"(?: [–-] *(?P<status>.*?) ?(?:LV and HV|LV, HV|$).*)?$"
)
_EMBEDDED = re.compile(r"(?i)embedded|out.of.area")
_NOT_FINAL = re.compile(r"(?i)draft|indicative|provisional|illustrative|forecast|proposed")


class DisagreementError(DuosError):
    """The user must say whether to overrule a workbook. Nothing has been imported."""


@dataclass(frozen=True)
class Given:
    """What the user says of a workbook. It fills what the workbook leaves out, and with `overrule` corrects it."""

    distributor: str | None = None
    gsp_group: str | None = None
    overrule: bool = False
    # Raise DisagreementError in place of overruling.
    ask: bool = False


@dataclass(frozen=True)
class PrintedCell:
    value: object
    place: str

    @property
    def text(self) -> str:
        return as_text(self.value)[:300]


def read_overview(sheet: Worksheet) -> dict[str, PrintedCell]:
    """Each value is below its heading or, where the headings run down a column, beside it."""
    cells = {field: cell for field, pattern in _HEADINGS.items() if (cell := next(sheet.find(pattern), None))}
    downwards = len(cells) > 1 and len({column for _, column in cells.values()}) == 1
    at = {field: (row, column + 1) if downwards else (row + 1, column) for field, (row, column) in cells.items()}
    filled = {field: cell for field, cell in at.items() if (text := sheet.text(*cell)) and not text.startswith("#")}
    return {field: PrintedCell(sheet.value(*cell), sheet.place(*cell)) for field, cell in filled.items()}


def read_title(sheet: Worksheet) -> dict[str, PrintedCell]:
    """An annex's own title: "<company> - Effective from <date> - <status> LV and HV charges"."""
    for row, cells in enumerate(sheet.rows[:30]):
        for column, value in enumerate(cells):
            if isinstance(value, str) and len(value) < 400 and (match := _TITLE.match(as_text(value))):
                place = sheet.place(row, column)
                return {field: PrintedCell(text, place) for field, text in match.groupdict().items() if text}
    return {}


def identify(
    file: str,
    overview: dict[str, PrintedCell],
    annex_1: Worksheet,
    sheet_group: str | None,
    companies: Companies,
    given: Given,
    found: list[Caution],
) -> Edition:
    """`sheet_group` is the group of this Annex 1, in a workbook that has one for each of several."""
    title = read_title(annex_1)
    printed = title | overview
    start, end = read_period(overview, title, found)
    names = [source["company"] for source in (overview, title) if "company" in source]
    # An unknown company may have left its host's title on an annex, so only the first name counts.
    company = companies.company(names[0].text) if names else None
    said = {company: names[0]} if company else {}
    distributor = _choose("distributor", said, given.distributor, given, found)
    if not distributor:
        fault = f"{shown(names[0].value)} is not a known distributor" if names else "It does not name its distributor"
        raise InputError(f"{fault}. Import Market Domain Data that lists it, or give its id with --distributor.")

    group = sheet_group
    if not group:
        sources = [*names, PrintedCell(annex_1.name, annex_1.title_place)]
        if cell := overview.get("group"):
            sources.insert(0, PrintedCell(f"GSP {cell.text}", cell.place))
        named = (dict.fromkeys(sorted(companies.groups(source.text)), source) for source in sources)
        said = next(filter(None, named), {})
        embedded = any(_EMBEDDED.search(text) for text in (file, *(name.text for name in names)))
        home = None if embedded else companies.home(distributor)
        if home and not said and company == distributor:
            said = {home: names[0]}
        group = _choose("gsp-group", said, given.gsp_group, given, found)
        group = group or _group_by_default(file, home, annex_1, found)
    if len(names) > 1 and not (given.distributor or given.gsp_group):
        other, groups = companies.company(names[1].text), companies.groups(names[1].text)
        if other not in (None, distributor) or (groups and group not in groups):
            problem = f"The title names {shown(names[1].value)}, but the schedule is held as {distributor} {group}."
            found.append(Caution("identity", names[1].place, problem))

    status = printed["status"].text if "status" in printed else "Not stated"
    if _NOT_FINAL.search(status):
        found.append(Caution("draft", printed["status"].place, f"The status is {shown(status)}, not final."))
    return Edition(distributor, group, start, end, file, status.capitalize(), imported=True)


def read_period(
    overview: dict[str, PrintedCell], title: dict[str, PrintedCell], found: list[Caution]
) -> tuple[date, date]:
    printed = title | overview
    if "from" not in printed:
        raise InputError("It does not say from when its charges are effective.")
    if not (start := read_date(printed["from"].value)):
        raise InputError(f"{printed['from'].place}: {shown(printed['from'].value)} is not a date.")
    if start < FIRST_DAY:
        raise InputError(f"Its charges are effective from {start}. Workbooks from before April 2017 are not imported.")
    year = april_year(start)
    stated = re.match(r"20[0-9]{2}", printed["year"].text) if "year" in printed else None
    if stated and int(stated[0]) != year:
        raise InputError(f"{printed['year'].place} gives the year {printed['year'].text}, but it starts on {start}.")
    titled = read_date(title["from"].value) if "from" in title else None
    if titled and titled != start:
        problem = f"The title gives the start as {titled}, but the schedule is held from {start}, as the overview says."
        found.append(Caution("identity", title["from"].place, problem))
    year_end = date(year + 1, 3, 31)
    end = read_date(printed["to"].value) if "to" in printed else None
    if end and not start <= end <= year_end:
        problem = f"The end date, {end}, is outside the charging year. The schedule is held to {year_end}."
        found.append(Caution("date", printed["to"].place, problem))
        end = None
    return start, end or year_end


def _choose(
    option: str, said: dict[str, PrintedCell], given: str | None, user: Given, found: list[Caution]
) -> str | None:
    others = {value: source for value, source in said.items() if value != given}
    if given and others and user.overrule:
        for value, source in others.items():
            if user.ask:
                said_to_be = f"{shown(source.value)}, which is {option.replace('gsp-', 'GSP ')} {value}"
                raise DisagreementError(f"The workbook says {said_to_be}, but you gave {given}.")
            found.append(Caution("identity", source.place, f"It names {value}, but --{option} {given} was given."))
        return given
    if len(others) > 1 or (given and others):
        claims = [f"{source.place} names {value}" for value, source in said.items()]
        claims += [f"--{option} gives {given}"] if given else []
        raise InputError(f"{', but '.join(claims)}. To settle it, import this workbook alone with --{option}.")
    return given or next(iter(said), None)


def _group_by_default(file: str, home: str | None, annex_1: Worksheet, found: list[Caution]) -> str:
    in_name = marked_groups(file) if "gsp" in file.lower() else set()
    if len(in_name) == 1:
        problem = f"No title names the GSP group, so {min(in_name)} is taken from the file's name."
        found.append(Caution("identity", annex_1.title_place, problem))
        return min(in_name)
    if not home:
        raise InputError("It does not say which GSP group it is for. Give the group with --gsp-group.")
    return home
