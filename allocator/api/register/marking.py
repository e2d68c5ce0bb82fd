"""Following a case from its sending to its refund."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from allocator.api.common import Day
from allocator.api.register.changes import Saved, one_of, read_note, writable
from allocator.api.workspace import Workspace
from allocator.core import cells
from allocator.core.days import read_day, today
from allocator.core.errors import InputError
from allocator.core.money import gbp, to_the_penny
from allocator.disputes.register import store
from allocator.disputes.register.model import MARKS, SENT, CaseLog, SavedCase
from allocator.disputes.register.store import CaseChange, Register

_MOST_POUNDS = 10**12


def mark_cases(
    workspace: Workspace, names: Sequence[str], mark: str, on: Day, amount: object, note: str | None
) -> list[Saved]:
    """All of them, or none."""
    mark, day, pounds, note = one_of(mark, list(MARKS), "mark"), read_day(on), _pounds(amount), read_note(note)
    if day > today():
        raise InputError(f"{day} is still to come. Mark a case once it has been {mark}.")
    if pounds is not None and len(names) > 1:
        raise InputError("An amount is one case's. Mark them one at a time.")

    def named(register: Register) -> list[CaseLog]:
        return list({each.id: each for each in map(register.find, names)}.values())

    def plan(register: Register) -> list[CaseChange]:
        for each in named(register):
            each.check_mark(mark, day, pounds)
        return [CaseChange(each.id, mark, day, pounds, note) for each in named(register)]

    marked = (each.as_at(today()) for each in named(store.change(writable(workspace).trail, plan)))
    return [Saved(each, mark, _doubts(each)) for each in marked]


def _doubts(case: SavedCase) -> list[str]:
    requested = date.fromisoformat(case.case["requested"])
    if case.state == SENT and case.sent != requested and sum(each.event == SENT for each in case.history) == 1:
        return [
            f"{case.case_id} was worked out for a request on {requested}, and sent on {case.sent}. "
            "The time limit counts from the request, so amend its day if it was not made then."
        ]
    if case.agreed_gbp is not None and case.recovered_gbp and abs(case.recovered_gbp) > abs(case.agreed_gbp):
        return [f"{case.case_id} has now been paid {gbp(case.recovered_gbp)}, and {gbp(case.agreed_gbp)} was agreed."]
    return []


def _pounds(amount: object) -> Decimal | None:
    if amount is None:
        return None
    typed = cells.as_text(amount) or ""
    try:
        pounds = cells.exact_number(cells.with_minus(typed.replace("£", "").strip()), decimal=".")
        if abs(pounds) >= _MOST_POUNDS or pounds != to_the_penny(pounds):
            raise ValueError("is not a sum in pounds and pence")
    except ValueError as reason:
        raise InputError(f"The amount {cells.complaint(typed, reason)}") from None
    return to_the_penny(pounds)
