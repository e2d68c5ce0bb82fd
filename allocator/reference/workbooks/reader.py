"""A whole workbook, read into schedules."""

from dataclasses import replace
from typing import Any

from allocator.reference.catalogue import Catalogue
from allocator.reference.distributors import Companies
from allocator.reference.lint.hosts import has_super_red_rates
from allocator.reference.model import EhvSite, TimeBands
from allocator.reference.schedule import Caution, Edition, Schedule
from allocator.reference.workbooks import side_tables, sites, tariffs, time_tables
from allocator.reference.workbooks.identity import Given, identify, read_overview
from allocator.reference.workbooks.layout import find_annexes
from allocator.reference.workbooks.residuals import read_ehv_residuals
from allocator.reference.workbooks.sheet import Workbook, Worksheet
from allocator.reference.workbooks.values import doubted, reason


def read_workbook(
    file: str, content: bytes, catalogue: Catalogue, companies: Companies, given: Given
) -> list[Schedule]:
    """One schedule for each GSP group in the workbook. Raises InputError where it cannot be read with confidence."""
    book = Workbook(file, content)
    schedules = []
    for group, annexes in find_annexes(book, companies).items():
        found: list[Caution] = []
        overview = read_overview(annexes["overview"]) if "overview" in annexes else {}
        edition = identify(file, overview, annexes["tariffs"], group, companies, given, found)
        sections = _read_sections(annexes, edition, catalogue, found)
        if draft := next((reason(caution) for caution in found if caution.kind == "draft"), None):
            for name in ("tariffs", "ldno_tariffs", "sites"):
                sections[name] = [replace(row, rates=doubted(row.rates, draft)) for row in sections[name]]
        sections["warnings"] = tuple(dict.fromkeys(found))
        schedules.append(Schedule(edition, sections.__getitem__))
    return schedules


def _read_sections(
    annexes: dict[str, Worksheet], edition: Edition, catalogue: Catalogue, found: list[Caution]
) -> dict[str, Any]:
    def annex(role: str) -> Worksheet:
        return annexes.get(role) or Worksheet("", role, [])

    end_user = tariffs.read_tariffs(annexes["tariffs"], annex("preserved"), catalogue, edition.effective_from, found)
    ehv_sites = sites.read_sites(annex("sites"), annex("amended"), edition.distributor, found)
    return {
        "tariffs": end_user,
        "ldno_tariffs": tariffs.read_ldno_tariffs(annex("ldno"), catalogue, found),
        "sites": ehv_sites,
        "losses": side_tables.read_losses(annex("losses"), found) + sites.read_site_losses(annex("amended")),
        "time_bands": _read_time_bands(annexes, ehv_sites, found),
        "tnuos_bands": side_tables.read_tnuos_bands(annex("tnuos"), [row.name for row in end_user], catalogue),
        "band_limits": side_tables.read_band_limits(annex("limits"), found),
        "ehv_residuals": read_ehv_residuals(annex("limits")),
        "sscs": side_tables.read_sscs(annexes["sscs"], found) if "sscs" in annexes else {},
    }


def _read_time_bands(
    annexes: dict[str, Worksheet], ehv_sites: list[EhvSite], found: list[Caution]
) -> dict[str, TimeBands]:
    annex_1 = annexes["tariffs"]
    tables = time_tables.read_band_tables(annex_1)
    for name in ("metered", "unmetered"):
        tables.setdefault(name, _missing(annex_1, f"no table of {name} time bands was found"))
    if "sites" in annexes and (ehv := time_tables.read_band_tables(annexes["sites"]).get("ehv")):
        tables["ehv"] = ehv
    priced = any(site.rates["super_red"].pence for site in ehv_sites if "super_red" in site.rates)
    if priced and not ("ehv" in tables and (tables["ehv"].windows or tables["ehv"].faults)):
        tables["ehv"] = _missing(annexes.get("sites", annex_1), "sites have super red rates, but no times are given")
    if "losses" in annexes and (periods := time_tables.read_loss_periods(annexes["losses"])):
        tables["losses"] = periods
    for name, table in tables.items():
        unused = name == "ehv" and not has_super_red_rates(ehv_sites)
        kind = "loss_periods" if name == "losses" else "unused_time_bands" if unused else "time_bands"
        for fault in table.faults:
            # A fault starts with its place, and a file's name may itself hold a colon.
            start = max(len(sheet.title_place) for sheet in annexes.values() if fault.startswith(sheet.title_place))
            cell, _, problem = fault[start:].partition(": ")
            found.append(Caution(kind, fault[:start] + cell, f"In the {name} time bands, {problem}."))
        if unused:
            tables[name] = replace(table, windows=() if table.faults else table.windows, faults=())
    return tables


def _missing(sheet: Worksheet, problem: str) -> TimeBands:
    return TimeBands((), sheet.title_place, (f"{sheet.title_place}: {problem}",))
