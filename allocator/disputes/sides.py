"""The two sides of a dispute: the MPAN as it is registered, and as the true facts have it."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import replace
from datetime import date
from itertools import takewhile

from allocator.allocation.allocator import Allocator
from allocator.allocation.judging import DISPUTES, judged
from allocator.allocation.result import Allocation
from allocator.allocation.timeline.histories import mpan_of
from allocator.allocation.timeline.periods import Period, periods_of_each
from allocator.core.errors import InputError
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.core.facts.disputes import DisputeFact
from allocator.core.months import add_months
from allocator.disputes.case import Case
from allocator.engine.steps import Facts
from allocator.engine.vocabulary import Value, show
from allocator.portfolio.rows import Row
from allocator.portfolio.site_totals import start_of, with_site_totals
from allocator.pricing.model import Account
from allocator.pricing.shares import shared_periods

_LIMITS_CHANGED = "band_limits_last_changed"


class Side:
    def __init__(
        self, allocator: Allocator, histories: list[list[Row]], mpan: str, totalled: list[list[Row]] | None = None
    ) -> None:
        """`totalled` is the same histories `with_site_totals`, if that has been done for many at once."""
        self._allocator, self._histories, self._all = allocator, histories, totalled or with_site_totals(histories)
        self.rows = next(rows for rows in self._all if mpan_of(rows) == mpan)
        connections = {row.facts.get(Input.CONNECTION_ID) for row in self.rows} - {None}
        self._billed = [
            rows
            for rows in self._all
            if rows is self.rows or any(row.facts.get(Input.CONNECTION_ID) in connections for row in rows)
        ]
        self.neighbours = [mpan_of(rows) for rows in self._billed if rows is not self.rows]
        # Whether an earlier MPAN of its site or connection carries the residuals, which a site pays once.
        earlier = takewhile(lambda rows: rows is not self.rows, self._all)
        self.follows = any(_import_ids(rows) & _import_ids(self.rows) for rows in earlier)
        # The periods of each of those that are billed, and the days that they cover.
        self._decided: list[list[Period]] = []
        self._days = date.max, date.min

    def with_capacities(self, like: list[Row]) -> "Side":
        """The same days already decided, to be billed on the capacities of a like MPAN's rows."""
        side = copy(self)
        side.rows = [replace(row, facts=row.facts | {Input.MPAN: mpan_of(self.rows)}) for row in like]
        side._billed = [side.rows]
        return side

    def with_facts(self, facts: Mapping[str, Value | None]) -> "Side":
        mpan = mpan_of(self.rows)
        return Side(self._allocator, _amended(self._histories, mpan, facts), mpan)

    def on(self, day: date) -> Allocation:
        """Before its first row, the allocation on that row's day. Once the supply has ended, that on its last day."""
        start = min(map(start_of, self.rows))
        period = self.periods(max(day, start), max(day, start))[0]
        if period.after_supply and (last := period.allocation.known(Input.EFFECTIVE_TO)) >= start:
            period = self.periods(last, last)[0]
        return period.allocation

    def periods(self, first: date, last: date) -> list[Period]:
        return self.own(self.accounts(first, last))

    def own(self, accounts: list[Account]) -> list[Period]:
        return next(list(account.periods) for account in accounts if account.rows is self.rows)

    def accounts(self, first: date, last: date) -> list[Account]:
        """With the other MPANs of its connection, since they share charges."""
        # The others count only from this MPAN's own first day.
        first = min(max(first, min(map(start_of, self.rows))), last)
        if self._days[0] <= first and last <= self._days[1]:
            return [
                Account(_clipped(own, first, last), rows) for own, rows in zip(self._decided, self._billed, strict=True)
            ]
        found = periods_of_each(self._allocator, self._billed, first, last)
        return list(map(Account, shared_periods(self._allocator, found), self._billed))


def _import_ids(rows: list[Row]) -> set[tuple[str, Value]]:
    importing = (row.facts for row in rows if row.facts.get(Input.DIRECTION) != "export")
    return {(id, facts[id]) for facts in importing for id in (Input.SITE_ID, Input.CONNECTION_ID) if id in facts}


def decide_together(allocator: Allocator, many: Sequence[Side], first: date, last: date) -> None:
    """Decides these days ahead, in columns. The periods have no causes and no yearly pounds, and cannot be recorded."""
    distinct = {id(rows): rows for side in many for rows in side._billed}
    every = periods_of_each(allocator, list(distinct.values()), first, last, explained=False)
    found = dict(zip(distinct, every, strict=True))
    for side in many:
        side._decided, side._days = [found[id(rows)] for rows in side._billed], (first, last)


def _clipped(periods: list[Period], first: date, last: date) -> list[Period]:
    return [
        each
        if first <= each.first and each.last <= last
        else replace(each, first=max(first, each.first), last=min(last, each.last))
        for each in periods
        if each.first <= last and first <= each.last
    ]


def sides(allocator: Allocator, histories: list[list[Row]], case: Case) -> tuple[Side, Side]:
    registered = Side(allocator, _amended(histories, case.mpan, case.invoiced), case.mpan)
    check_dated(registered)
    return registered, correct_side(allocator, histories, case)


def check_dated(side: Side) -> None:
    if unplaced := next((row for row in side.rows if row.undated), None):
        problem = unplaced.facts[LookedUp.ROW_PROBLEM]
        raise InputError(f"{problem} The MPAN's history cannot be put in order without it.")


def correct_side(allocator: Allocator, histories: list[list[Row]], case: Case) -> Side:
    return Side(allocator, corrected_histories(allocator, histories, case), case.mpan)


def corrected_histories(allocator: Allocator, histories: list[list[Row]], case: Case) -> list[list[Row]]:
    corrected = _amended(histories, case.mpan, case.correction)
    if case.what_if:
        # A band that is only supposed has no date of its own, so it must not lapse when the limits change.
        days = banding_rounds(allocator, case.requested)
        corrected = [_restated(rows, days) if mpan_of(rows) == case.mpan else rows for rows in corrected]
    return corrected


def banding_rounds(allocator: Allocator, until: date) -> list[date]:
    """The first day of each set of band limits."""
    limits = allocator.program.job.parameters.get(_LIMITS_CHANGED)
    return [entry.start for entry in (limits.values if limits else ()) if entry.start <= until]


def _restated(rows: list[Row], days: list[date]) -> list[Row]:
    starts = {start_of(row): row for row in rows}
    for day in days:
        if day not in starts and (before := max((start for start in starts if date.min < start < day), default=None)):
            starts[day] = _corrected(starts[before], {Input.EFFECTIVE_FROM: day})
    return [starts[day] for day in sorted(starts)]


def _amended(histories: list[list[Row]], mpan: str, facts: Mapping[str, Value | None]) -> list[list[Row]]:
    return [[_corrected(row, facts) for row in rows] if mpan_of(rows) == mpan else rows for rows in histories]


def _corrected(row: Row, correction: Mapping[str, Value | None]) -> Row:
    if any(correction.get(name) for name in (Input.LLFC, Input.DUOS_TARIFF_ID)):
        correction = {Input.LLFC: None, Input.DUOS_TARIFF_ID: None, **correction}
    given = {name: value for name, value in correction.items() if value is not None}
    facts = {name: value for name, value in row.facts.items() if name not in correction} | given
    typed = {name: text for name, text in row.typed.items() if name not in correction}
    return replace(row, facts=facts, typed=typed | {name: show(value) for name, value in given.items()})


def request_facts(allocator: Allocator, case: Case, registered: Side, correct: Side) -> Facts:
    """What the rules of a dispute are told."""
    was, now = registered.on(case.requested), correct.on(case.requested)
    certificate, evidence = (
        min((day for row in correct.rows if isinstance(day := row.facts.get(name), date)), default=None)
        for name in (Input.NFD_RECEIVED, Input.BACKUP_RECEIVED)
    )
    differences: Facts = {
        DisputeFact.ON: case.requested,
        DisputeFact.SIDES_COMPARED: True,
        DisputeFact.WAS_BAND: was.known(LookedUp.REGISTERED_BAND),
        DisputeFact.WAS_PUBLISHED_BAND: was.known(LookedUp.EHV_BAND),
        DisputeFact.WAS_VOLTAGE: was.known(LookedUp.IMPLIED_VOLTAGE),
        DisputeFact.WAS_SUBSTATION: was.known(LookedUp.IMPLIED_SUBSTATION),
        DisputeFact.NOW_RESIDUAL: now.known(Decided.RESIDUAL),
        DisputeFact.NOW_VOLTAGE: now.known(Decided.SUPPLY_VOLTAGE),
        DisputeFact.NOW_SUBSTATION: now.known(Decided.SUPPLY_SUBSTATION),
    }
    compared = judged(allocator, DISPUTES, differences)
    wait = round(compared.known(DisputeFact.BACKUP_WAIT_MONTHS) or 0)
    facts: Facts = {
        DisputeFact.ON: case.requested,
        LookedUp.NETWORK_ID: now.known(LookedUp.NETWORK_ID),
        Decided.GROUP: now.known(Decided.GROUP),
        DisputeFact.REQUESTER: case.requester,
        DisputeFact.GROUND: case.ground,
        DisputeFact.LETTER_OF_AUTHORITY: case.letter_of_authority,
        DisputeFact.SUPPLIER_ACKNOWLEDGED: case.supplier_acknowledged,
        DisputeFact.BAND_UNRESOLVED: case.band_unresolved,
        DisputeFact.INCORRECT_SINCE: case.incorrect_since,
        DisputeFact.EXPLAINED: bool(case.explanation),
        DisputeFact.JUSTIFIED: bool(case.backdating_justification),
        DisputeFact.EVIDENCED: bool(case.evidence),
        DisputeFact.NFD_RECEIVED: certificate,
        DisputeFact.BACKUP_MONTH: evidence and add_months(evidence.replace(day=1), wait),
        DisputeFact.GAINS_RESIDUAL: compared.known(DisputeFact.STARTS_RESIDUAL),
        DisputeFact.GAINS_LV_SUB: compared.known(DisputeFact.MOVES_TO_LV_SUB),
    }
    if case.back_to_limit and not case.incorrect_since:
        facts[DisputeFact.INCORRECT_SINCE] = judged(allocator, DISPUTES, facts).known(DisputeFact.LIMIT_DAY)
    return facts
