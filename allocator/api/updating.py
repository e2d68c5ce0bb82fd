"""Download published data and import it."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import polars as pl

from allocator.api.common import Source, open_source
from allocator.api.importing import Imported, imported_of
from allocator.api.workspace import Workspace
from allocator.core.days import april_year, charging_year_name, today
from allocator.core.errors import InputError
from allocator.core.facts.allocation import Input
from allocator.core.words import counted, listed
from allocator.files.options import ReadOptions
from allocator.reference.downloads.choosing import Choice, choose
from allocator.reference.downloads.client import Client, DownloadError, shown
from allocator.reference.downloads.keeping import Downloads
from allocator.reference.downloads.listing import list_source, portal_file
from allocator.reference.downloads.receipts import Receipts
from allocator.reference.downloads.sources import from_publisher, read_sources
from allocator.reference.importing.imports import ImportOutcome, Progress, import_paths
from allocator.reference.selection import distributor_id
from allocator.reference.workbooks.identity import FIRST_DAY

_NOTHING_IMPORTED = (
    "Nothing was imported. What has been downloaded is kept, so the same command will go on from there. "
    "--source takes a mirror, or a copy of the collection on this machine."
)
_RESIDUAL = "NESO's transmission residual"


@dataclass(frozen=True)
class Updated(Imported):
    """What an update did. A file that an earlier update imported has one row, as unchanged."""

    # What was wanted but the source lacks, each with where else to get it.
    lacking: tuple[str, ...]
    downloaded: int
    # How many of those had no published hash to be checked against.
    unverified: int

    @property
    def summary(self) -> str:
        unverified = f", {self.unverified:,} with no published hash to check" if self.unverified else ""
        return f"{counted(self.downloaded, 'file')} downloaded{unverified}. {super().summary}"


def update_data(
    portfolio: Source | None = None,
    *,
    distributors: str | Iterable[str] = (),
    years: int | Iterable[int] = (),
    source: str | Path | None = None,
    options: ReadOptions | None = None,
    workspace: Workspace | None = None,
    progress: Progress | None = None,
    tell: Callable[[str], None] | None = None,
) -> Updated:
    """Download and import the workbooks, the latest Market Domain Data and NESO's transmission residual.

    `distributors` and `years` (2026 is 2026/27) narrow the workbooks. A `portfolio` adds its distributors and, unless
    years are given, asks for those from its earliest date to today. `source` is a mirror's URL or a local copy.
    `progress` is called with the steps done, the steps in all and the next one; `tell`, with a sentence before a wait.

    Nothing is imported until every workbook and table of the collection has been downloaded and checked.
    """
    workspace, report = workspace or Workspace(), progress or (lambda *_: None)
    files, home, sources = workspace.pack.files, workspace.home, read_sources(workspace.pack.files)
    named = [distributors] if isinstance(distributors, str | int) else distributors
    ids = {distributor_id(name, workspace.library()) or "" for name in named}
    wanted_years = {years} if isinstance(years, int) else set(years)
    if odd := [year for year in wanted_years if year not in range(FIRST_DAY.year, 2100)]:
        raise InputError(f"{odd[0]!r} is not a charging year from {FIRST_DAY.year} on.")
    hosts: set[str] = set()
    if portfolio is not None:
        own, hosts, since = _needs(portfolio, workspace, options)
        ids, wanted_years = ids | own, wanted_years or set(range(april_year(since), april_year(today()) + 1))

    client = Client(tell or (lambda _: None))
    downloads = Downloads(home, client)
    with downloads.locked():
        try:
            choice = choose(list_source(source, sources, client), sources.layout, ids | hosts, wanted_years)
            if not (choice.years or choice.mdd or choice.residual):
                raise InputError(
                    f"{shown(str(source or sources.collection.api))} has no workbook as "
                    "YEAR/electricity/duos/ID/FILE, and no Market Domain Data. For other files, use duos import."
                )
            shelves = {"mdd": choice.mdd, "residual": choice.residual, "workbooks": choice.workbooks}
            queue = [(file, shelf) for shelf, offered in shelves.items() for file in offered]
            paths = []
            for done, (file, shelf) in enumerate(queue):
                report(done, len(queue), f"Getting {file.path}")
                paths.append(downloads.fetch(file, shelf))
        except DownloadError as error:
            raise DownloadError(f"{error}\n{_NOTHING_IMPORTED}") from None

        outcomes = []
        if source is None:
            # Another service, which a company may block. It must not hold back the rest.
            try:
                paths.append(downloads.fetch(portal_file(sources.residual, client), "residual"))
            except DownloadError as error:
                outcomes.append(ImportOutcome(_RESIDUAL, "refused", str(error)))
        lacking = tuple(_lacking(choice, ids, wanted_years, source is None, workspace))
        if not paths:
            raise InputError("\n".join(["Nothing was imported.", *lacking]))

        receipts = Receipts(downloads.root, home, files)
        new = [path for path in paths if not receipts.covers(path)]
        outcomes += [ImportOutcome(str(path), "unchanged", "Already held.") for path in paths if path not in new]
        outcomes += import_paths(
            new, files, home, heed_withdrawals=True, progress=lambda done, of, name: report(done, of, f"Reading {name}")
        )
        receipts.record(new, outcomes)
        if choice.mdd and not isinstance(choice.mdd[0].at, Path):
            downloads.clear("mdd", keep=paths)
    imported = imported_of(outcomes)
    return Updated(imported.files, imported.warnings, lacking, downloads.fetched, downloads.unverified)


def _needs(source: Source, workspace: Workspace, options: ReadOptions | None) -> tuple[set[str], set[str], date]:
    """A portfolio's distributors, the hosts of the GSP groups that it names, and the first day that it speaks of."""
    portfolio, library = open_source(source, workspace.allocator(), options), workspace.library()
    found: dict[str, set[str]] = {Input.DISTRIBUTOR: set(), Input.GSP_GROUP: set()}
    since = today()
    # Only a file with dates needs its earlier rows, and those are held in memory together.
    dated = Input.EFFECTIVE_FROM in portfolio.columns
    for batch in [portfolio.history()] if dated else portfolio.states(since):
        for name in found.keys() & batch.coded.keys():
            coded = batch.coded[name]
            found[name] |= {str(value) for code in coded.codes.unique() if (value := coded.values[code])}
        if dated and (first := batch.rows.select(pl.col(Input.EFFECTIVE_FROM).min()).item()):
            since = min(since, max(first, FIRST_DAY))
    if not found[Input.DISTRIBUTOR]:
        raise InputError(f"{portfolio.name} has no MPAN that can be read, so it does not show what to download.")
    hosts = {host for group in found[Input.GSP_GROUP] if (host := library.distributors.host(group))}
    return found[Input.DISTRIBUTOR], hosts, since


def _lacking(
    choice: Choice, distributors: Collection[str], years: Collection[int], has_portal: bool, workspace: Workspace
) -> Iterator[str]:
    library = workspace.library()
    for id in sorted(distributors):
        offered = choice.years.get(id, set())
        # The schedules that a DNO has for its networks elsewhere do not stand for its own area's.
        known = library.distributors.distributors.get(id)
        editions = [each.edition for each in library.all_schedules(id)]
        held = {
            april_year(each.effective_from) for each in editions if not known or known.home in (None, each.gsp_group)
        }
        if missing := sorted(set(years or [april_year(today())]) - offered - held):
            names = listed((charging_year_name(date(year, 4, 1)) for year in missing), "and")
            yield f"The source lacks a workbook of distributor {id}. {from_publisher(workspace.pack.files, id, names)}"
    if not distributors:
        for year in sorted(set(years).difference(*choice.years.values())):
            yield f"The source has no workbook for {charging_year_name(date(year, 4, 1))}."
    if not choice.mdd:
        yield "The source has no Market Domain Data."
    if not (has_portal or choice.residual):
        yield f"The source has no copy of {_RESIDUAL}. Download it from NESO's data portal and give it to duos import."
