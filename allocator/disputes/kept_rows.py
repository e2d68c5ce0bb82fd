"""The rows that a case needs, as they were read, so that neither their file nor its options are needed again."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from itertools import chain
from typing import Any

from allocator.allocation.allocator import Allocator
from allocator.allocation.timeline.histories import mpan_of, with_neighbours
from allocator.core.cells import as_text
from allocator.core.facts.allocation import Input
from allocator.portfolio.fields import input_facts
from allocator.portfolio.portfolio import Portfolio
from allocator.portfolio.rows import Row

Cells = dict[str, str]

# In this order, since an MPAN that shares a connection is banded with its own site.
_LINKS = (Input.CONNECTION_ID, Input.SITE_ID)


def bearing_on(
    allocator: Allocator, portfolio: Portfolio, mpans: Collection[str], moved: Mapping[str, object] | None = None
) -> list[list[Row]]:
    """The histories of these MPANs, and of all that share a site, a connection or a row of Annex 2 with them."""
    listed = _listed_together(allocator, portfolio, mpans)
    return with_neighbours(portfolio, list(dict.fromkeys(chain(mpans, *listed.values()))), moved)


def rows_for(allocator: Allocator, portfolio: Portfolio, cases: Collection[Mapping[str, Any]]) -> list[list[Cells]]:
    """For each case's fields, the rows of its MPAN and of those that bear on it, in the file's order."""
    corrections = [each.get("correction") or {} for each in cases]
    moved: dict[str, object] = {name: own[name] for own in corrections for name in _LINKS if own.get(name)}
    mpans = [each["mpan"] for each in cases]
    listed = _listed_together(allocator, portfolio, mpans)
    wanted = list(set(mpans).union(*listed.values()))
    histories = {mpan_of(rows): rows for rows in with_neighbours(portfolio, wanted, moved)}
    linked: dict[tuple[str, object], set[str]] = defaultdict(set)
    for mpan, rows in histories.items():
        for name, row in ((name, row) for name in _LINKS for row in rows if name in row.facts):
            linked[name, row.facts[name]].add(mpan)
    kept = []
    for mpan, correction in zip(mpans, corrections, strict=True):
        near = {mpan}
        for name in _LINKS:
            ids = {correction.get(name), *(row.facts.get(name) for each in near for row in histories[each])}
            near = near.union(*(linked[name, id] for id in ids))
        kept.append(as_cells(allocator, [histories[each] for each in near | listed.get(mpan, set())]))
    return kept


def as_cells(allocator: Allocator, histories: list[list[Row]]) -> list[Cells]:
    facts = input_facts(allocator.vocabulary)
    return [_cells(row, facts) for row in sorted(chain(*histories), key=lambda row: row.number)]


def _listed_together(allocator: Allocator, portfolio: Portfolio, mpans: Collection[str]) -> dict[str, set[str]]:
    """For those that share a row of Annex 2, and so its one fixed charge: the row's MPANs that the portfolio holds."""
    wanted, found = set(mpans), defaultdict[str, set[str]](set)
    schedules = (each for id in {mpan[:2] for mpan in wanted} for each in allocator.library.all_schedules(id))
    for ids in {site.ids for each in schedules for site in each.sites if len(site.ids) > 1}:
        for mpan in wanted.intersection(ids):
            found[mpan].update(ids)
    held = set(portfolio.history(list(set().union(*found.values()))).rows[Input.MPAN]) if found else set()
    return {mpan: others & held for mpan, others in found.items()}


def _cells(row: Row, facts: Mapping[str, Any]) -> Cells:
    """A cell that could not be read stays as it was typed."""
    cells = {name: as_text(value) for name, value in (row.typed | row.facts).items() if name in facts}
    if Input.MSID in cells:
        cells.pop(Input.MPAN, None)
    return {name: text for name, text in cells.items() if text}
