"""Which distributors and years are held, at a glance."""

from collections import defaultdict
from datetime import date

from allocator.api.schedules import Listing
from allocator.api.workspace import Workspace
from allocator.core.days import april_year, charging_year_name, today
from allocator.reference.downloads.sources import read_sources
from allocator.reference.listings import Row
from allocator.reference.schedule import Edition
from allocator.reference.selection import distributor_id
from allocator.reference.store.index import is_draft

# As far back as a claim made today can reach.
_YEARS_BACK = 6
_KEY = (
    "held: the schedule of the distributor's own area. 3/14: that many GSP groups, not counting its own area.\n"
    "draft: one is not final. update: duos update should find it. none: get it from the publisher and use duos import."
)


def schedule_coverage(distributor: str | None = None, *, workspace: Workspace | None = None) -> Listing:
    """A row for each distributor and a column for each charging year. It reads nothing from the network."""
    workspace = workspace or Workspace()
    library, sources = workspace.library(), read_sources(workspace.pack.files)
    known, now = library.distributors.distributors, april_year(today())
    held: dict[tuple[str, int], list[Edition]] = defaultdict(list)
    for edition in library.editions():
        held[edition.distributor, april_year(edition.effective_from)].append(edition)
    asked = distributor_id(distributor, library)
    ids = [asked] if asked else sorted({*known, *library.mdd_distributors, *(id for id, _ in held)})
    imported = {year for (id, year), editions in held.items() if id in ids and any(each.imported for each in editions)}
    years = sorted({*range(now - _YEARS_BACK, now + 2), *imported})
    names = {year: charging_year_name(date(year, 4, 1)) for year in years}

    def cell(id: str, year: int) -> str:
        editions, home = held.get((id, year), []), known[id].home if id in known else None
        groups, collected = {each.gsp_group for each in editions}, sources.publisher(id).collected
        words = ["held"] * (home in groups)
        words += [f"{len(groups - {home})}/{len(library.distributors.gsp_groups)}"] * bool(groups - {home})
        words += ["draft"] * any(map(is_draft, editions))
        if collected and collected[0] <= year <= collected[1] and (home not in groups if home else not groups):
            words.append("update")
        return " ".join(words) or "none"

    rows: list[Row] = [
        {"distributor": id, "name": library.distributor_name(id)} | {names[year]: cell(id, year) for year in years}
        for id in ids
    ]
    current = sum((id, now) in held for id in ids)
    versions = sorted({entry.version for entry in library.mdd_tables() if entry.version})
    mdd = f"version {versions[-1]}" if versions else "of unknown version" if library.mdd_tables() else "none"
    summary = f"{_KEY}\nDistributors with a schedule for {names[now]}: {current} of {len(ids)}. MDD held: {mdd}."
    return Listing(("distributor", "name", *names.values()), rows, summary)


def publishers(*, workspace: Workspace | None = None) -> list[Row]:
    """Each distributor, with its own GSP group and where its workbooks are to be had."""
    workspace = workspace or Workspace()
    library, sources = workspace.library(), read_sources(workspace.pack.files)
    known = library.distributors.distributors
    return [
        {"distributor": id, "name": library.distributor_name(id), "gsp_group": known[id].home if id in known else None}
        | sources.publisher(id).model_dump()
        for id in sorted({*known, *library.mdd_distributors})
    ]
