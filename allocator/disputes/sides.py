"""The two sides of a dispute: the MPAN as it is registered, and as the true facts have it."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from allocator.allocation.allocator import Allocator
from allocator.allocation.result import Allocation
from allocator.allocation.timeline.histories import mpan_of
from allocator.allocation.timeline.periods import Period, periods
from allocator.core.errors import InputError
from allocator.core.months import add_months
from allocator.disputes.case import Case
from allocator.engine.steps import Facts
from allocator.engine.vocabulary import Value, show
from allocator.portfolio.extracts import TARIFF_ID
from allocator.portfolio.rows import Row
from allocator.portfolio.site_totals import start_of, undated, with_site_totals
from allocator.pricing.model import Account


class Side:
    def __init__(self, allocator: Allocator, histories: list[list[Row]], mpan: str) -> None:
        self._allocator, self._all = allocator, with_site_totals(histories)
        self.rows = next(rows for rows in self._all if mpan_of(rows) == mpan)
        connections = {row.facts.get("connection_id") for row in self.rows} - {None}
        self._billed = [
            rows
            for rows in self._all
            if rows is self.rows or any(row.facts.get("connection_id") in connections for row in rows)
        ]
        self.neighbours = [mpan_of(rows) for rows in self._billed if rows is not self.rows]

    def on(self, day: date) -> Allocation:
        """Before its first row, the allocation on that row's day. Once the supply has ended, that on its last day."""
        day = max(day, min(map(start_of, self.rows)))
        period = self.periods(day, day)[0]
        if period.after_supply and (last := period.allocation.known("effective_to")) >= min(map(start_of, self.rows)):
            period = self.periods(last, last)[0]
        return period.allocation

    def periods(self, first: date, last: date) -> list[Period]:
        return periods(self._allocator, self.rows, first, last)

    def accounts(self, own: list[Period]) -> list[Account]:
        """With the other MPANs of its connection, since they share charges."""
        first, last = own[0].first, own[-1].last
        return [
            Account(own if rows is self.rows else periods(self._allocator, rows, first, last), rows)
            for rows in self._billed
        ]


def sides(allocator: Allocator, histories: list[list[Row]], case: Case) -> tuple[Side, Side]:
    corrected = [
        [_corrected(row, case.correction) for row in rows] if mpan_of(rows) == case.mpan else rows for rows in histories
    ]
    registered = Side(allocator, histories, case.mpan)
    if unplaced := next(filter(undated, registered.rows), None):
        raise InputError(f"{unplaced.facts['row.problem']} The MPAN's history cannot be put in order without it.")
    return registered, Side(allocator, corrected, case.mpan)


def _corrected(row: Row, correction: Mapping[str, Value | None]) -> Row:
    if any(correction.get(name) for name in ("llfc", TARIFF_ID)):
        correction = {"llfc": None, TARIFF_ID: None, **correction}
    given = {name: value for name, value in correction.items() if value is not None}
    facts = {name: value for name, value in row.facts.items() if name not in correction} | given
    typed = {name: text for name, text in row.typed.items() if name not in correction}
    return replace(row, facts=facts, typed=typed | {name: show(value) for name, value in given.items()})


def request_facts(case: Case, registered: Side, correct: Side) -> Facts:
    """What the rules of a dispute are told."""
    was, now = registered.on(case.requested), correct.on(case.requested)
    certificate, evidence = (
        min((day for row in correct.rows if isinstance(day := row.facts.get(name), date)), default=None)
        for name in ("nfd_received", "backup_received")
    )
    pays_none = "0" in (was.known("registered.band"), was.known("ehv.band"))
    on_plain_lv = was.known("implied.voltage") == "LV" and not was.known("implied.substation")
    return {
        "on": case.requested,
        "network.id": now.known("network.id"),
        "group": now.known("group"),
        "requester": case.requester,
        "ground": case.ground,
        "letter_of_authority": case.letter_of_authority,
        "supplier_acknowledged": case.supplier_acknowledged,
        "band_unresolved": case.band_unresolved,
        "incorrect_since": case.incorrect_since,
        "explained": bool(case.explanation),
        "justified": bool(case.backdating_justification),
        "evidenced": bool(case.evidence),
        "nfd_received": certificate,
        "backup_month": evidence and add_months(evidence.replace(day=1), 1),
        "gains_residual": pays_none and now.known("residual") == "banded",
        "gains_lv_sub": on_plain_lv and now.known("supply.voltage") == "LV" and bool(now.known("supply.substation")),
    }
