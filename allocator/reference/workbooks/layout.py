"""Which sheet holds which annex: by its name where that agrees with its content, else by content alone."""

import re
from collections.abc import Callable, Iterator

from allocator.core.errors import InputError
from allocator.reference.distributors import Companies, marked_groups
from allocator.reference.workbooks import side_tables, sites, tariffs
from allocator.reference.workbooks.identity import COMPANY_HEADING, read_title
from allocator.reference.workbooks.sheet import Workbook, Worksheet
from allocator.reference.workbooks.time_tables import read_band_tables

# These repeat other sheets' figures in a like layout, or hold none of the schedule's.
_IGNORED = re.compile(r"(?i)annex[ _]*(?:2[ab]|7)(?![a-z0-9])|calculator|nodal|pass.{0,3}through")


def _is_annex_1(sheet: Worksheet) -> bool:
    return any("open" in table.columns and not tariffs.is_ldno_table(table) for table in tariffs.find_tables(sheet))


def _is_annex_3(sheet: Worksheet) -> bool:
    return any("closed" in table.columns and "open" not in table.columns for table in tariffs.find_tables(sheet))


def _lists_sites(sheet: Worksheet, dated: bool) -> bool:
    return any(len(table.sides) == 2 and ("effective" in table.shared) == dated for table in sites.find_tables(sheet))


def _has(pattern: str) -> Callable[[Worksheet], bool]:
    return lambda sheet: any(sheet.find(pattern))


# For each role, the pattern of its usual name and the test of its content.
_ROLES: dict[str, tuple[str, Callable[[Worksheet], bool]]] = {
    "overview": (r"overview", _has(COMPANY_HEADING)),
    "tariffs": (r"annex[ _]*1(?![0-9])", _is_annex_1),
    "sites": (r"annex[ _]*2(?![0-9])", lambda sheet: _lists_sites(sheet, False) or "ehv" in read_band_tables(sheet)),
    "preserved": (r"annex[ _]*3", _is_annex_3),
    "ldno": (r"annex[ _]*4", lambda sheet: any(map(tariffs.is_ldno_table, tariffs.find_tables(sheet)))),
    "losses": (r"annex[ _]*5", _has(side_tables.LOSSES_HEADING)),
    "amended": (r"annex[ _]*6", lambda sheet: _lists_sites(sheet, True)),
    "limits": (r"residual charging band", _has(side_tables.LIMITS_HEADING)),
    "tnuos": (r"tnuos", _has(side_tables.TNUOS_HEADING)),
    "sscs": (r"(?<![a-z])ssc", _has(side_tables.DECODE_HEADING)),
}


def find_annexes(book: Workbook, companies: Companies) -> dict[str | None, dict[str, Worksheet]]:
    """The sheets by role. Most workbooks have one set, under None; some have a set for each GSP group."""
    by_role: dict[str, list[Worksheet]] = {role: [] for role in _ROLES}
    for role, sheet in _roles(book):
        by_role[role].append(sheet)
    for role, sheets in by_role.items():
        # A hidden sheet beside a visible one is a leftover.
        by_role[role] = [sheet for sheet in sheets if sheet.name not in book.hidden] or sheets
    if not by_role["tariffs"]:
        raise InputError("It is not a schedule of charges: no sheet has Annex 1's table of tariffs, LLFCs and rates.")
    groups = [_group(sheet, companies) for sheet in by_role["tariffs"]]
    if len(groups) == 1:
        return {None: _annexes_of(groups[0], by_role, companies)}
    if None in groups or len(set(groups)) < len(groups):
        names = ", ".join(f"'{sheet.name}'" for sheet in by_role["tariffs"])
        raise InputError(f"Several sheets hold an Annex 1 ({names}), and they do not each name their own GSP group.")
    return {group: _annexes_of(group, by_role, companies) for group in groups}


def _roles(book: Workbook) -> Iterator[tuple[str, Worksheet]]:
    for name in book.names:
        if _IGNORED.search(name):
            continue
        sheet = book.sheet(name)
        named = [role for role, (pattern, _) in _ROLES.items() if re.search(pattern, name.lower())]
        by_content = (role for role in (*named, *_ROLES) if _ROLES[role][1](sheet))
        # A named annex whose content is not recognised still goes to its reader, which says what is wrong.
        readable = [role for role in named if role != "tariffs" or tariffs.find_tables(sheet)]
        if role := next(by_content, next(iter(readable), None)):
            # Annex 6 may lack its column of dates.
            amended = role == "sites" and ("amended" in named or (not named and any(sheet.find(r"annex 6\b"))))
            yield "amended" if amended else role, sheet


def _group(sheet: Worksheet, companies: Companies) -> str | None:
    title = read_title(sheet).get("company")
    groups = marked_groups(sheet.name) or (companies.groups(title.text) if title else set())
    return min(groups) if len(groups) == 1 else None


def _annexes_of(group: str | None, by_role: dict[str, list[Worksheet]], companies: Companies) -> dict[str, Worksheet]:
    annexes = {}
    for role, sheets in by_role.items():
        if len(sheets) > 1 or (sheets and len(by_role["tariffs"]) > 1 and marked_groups(sheets[0].name)):
            own = [sheet for sheet in sheets if _group(sheet, companies) == group]
            sheets = own or [sheet for sheet in sheets if not _group(sheet, companies)]
        if len(sheets) > 1 and role in ("sites", "amended", "ldno"):
            raise InputError(f"Sheets '{sheets[0].name}' and '{sheets[1].name}' hold the same annex. Remove one.")
        if sheets:
            annexes[role] = sheets[0]
    return annexes
