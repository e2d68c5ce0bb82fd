"""The case file and the request, as HTML pages."""

from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from allocator.core.days import today
from allocator.disputes.case import GROUNDS
from allocator.disputes.model import DisputedPeriod, Outcome
from allocator.reports.case_file.pictures import dispute_picture, money_picture
from allocator.reports.case_file.summary import left_out, owed, shortcomings, summary
from allocator.reports.wording import render
from audit import RunRecord


class Provenance(NamedTuple):
    portfolio: str
    sha256: str
    consumption: Sequence[str]
    pack: str
    run: RunRecord | None


def notes(periods: Sequence[DisputedPeriod]) -> dict[str, int]:
    """Each reason once, with its number."""
    reasons = dict.fromkeys(period.reason for period in periods if period.reason)
    return {reason: number for number, reason in enumerate(reasons, 1)}


def case_file(outcome: Outcome, provenance: Provenance) -> str:
    allocations = outcome.allocations
    registered = {step.decision: step for step in allocations.registered_steps}
    correct = {step.decision: step for step in allocations.correct_steps}
    steps = [[registered.get(name), correct.get(name)] for name in correct | registered]
    # Both pictures come from templates that escape their text.
    pictures = {"timeline": Markup(dispute_picture(outcome)), "money": Markup(money_picture(outcome))}
    return _page("case_file.html", outcome, source=provenance, summary=summary(outcome), steps=steps, **pictures)


def request_letter(outcome: Outcome) -> str:
    cite, lacks = {step.decision: step.source for step in outcome.steps}, shortcomings(outcome.outstanding)
    return _page("request.html", outcome, cite=cite, today=today(), left_out=left_out, lacks=lacks)


def _page(template: str, outcome: Outcome, **values: object) -> str:
    case = outcome.case
    words = {"owed": owed, "notes": notes, "ground": GROUNDS[case.ground]}
    return render(f"case_file/templates/{template}", outcome=outcome, case=case, **words, **values)
