"""What the register keeps of an investigation: its answer, and the rows from which it can be made again."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from allocator.allocation.timeline.histories import mpan_of, with_neighbours
from allocator.core.cells import as_text
from allocator.core.facts.allocation import Input
from allocator.disputes.case import FILES
from allocator.disputes.model import Outcome, plain
from allocator.disputes.register.model import Claim
from allocator.portfolio.portfolio import Portfolio
from allocator.portfolio.rows import Row

# In this order, since an MPAN that shares a connection is banded with its own site.
_LINKS = (Input.CONNECTION_ID, Input.SITE_ID)


def claim_of(outcome: Outcome) -> Claim:
    fields = {name: value for name, value in plain(outcome.case).items() if name not in FILES}
    asked, due = outcome.requested, outcome.decision_due
    return Claim(
        fields={name: value for name, value in fields.items() if value not in (None, [], {})},
        claimed_gbp=None if outcome.total_status in ("unpriced", "none") else 0 - outcome.total_gbp,
        priced=outcome.total_status,
        route=outcome.route,
        distributor=outcome.distributor,
        supplier=outcome.current_supplier,
        suppliers=sorted({each.supplier for each in outcome.periods if each.supplier}),
        decision_months=(due.year - asked.year) * 12 + due.month - asked.month if due else None,
        decision_id=outcome.decision_id,
    )


def with_rows(claims: Sequence[Claim], portfolio: Portfolio, facts: Mapping[str, Any]) -> list[Claim]:
    """The rows are kept as they were read, so that neither the file nor its options are needed again."""
    corrections = [each.fields.get("correction", {}) for each in claims]
    moved: dict[str, object] = {name: own[name] for own in corrections for name in _LINKS if own.get(name)}
    mpans = [each.fields["mpan"] for each in claims]
    histories = {mpan_of(rows): rows for rows in with_neighbours(portfolio, mpans, moved)}
    linked: dict[tuple[str, object], set[str]] = defaultdict(set)
    for mpan, rows in histories.items():
        for name, row in ((name, row) for name in _LINKS for row in rows if name in row.facts):
            linked[name, row.facts[name]].add(mpan)
    kept = []
    for claim, mpan, correction in zip(claims, mpans, corrections, strict=True):
        near = {mpan}
        for name in _LINKS:
            ids = {correction.get(name), *(row.facts.get(name) for each in near for row in histories[each])}
            near = near.union(*(linked[name, id] for id in ids))
        rows = sorted((row for each in near for row in histories[each]), key=lambda row: row.number)
        kept.append(replace(claim, rows=[_cells(row, facts) for row in rows]))
    return kept


def _cells(row: Row, facts: Mapping[str, Any]) -> dict[str, str]:
    """A cell that could not be read stays as it was typed."""
    cells = {name: as_text(value) for name, value in (row.typed | row.facts).items() if name in facts}
    if Input.MSID in cells:
        cells.pop(Input.MPAN, None)
    return {name: text for name, text in cells.items() if text}
