"""The case file and the request, as HTML pages."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import chain
from typing import NamedTuple

from markupsafe import Markup

from allocator.core.days import today
from allocator.core.facts.allocation import Input
from allocator.disputes.case import GROUNDS
from allocator.disputes.model import DisputedPeriod, Outcome, left_out
from allocator.reports.case_file.pictures import dispute_picture, money_picture
from allocator.reports.case_file.summary import owed, shortcomings, summary
from allocator.reports.wording import render
from audit import RunRecord

# The facts that a letter's schedule gives for each MPAN, by ground, so that the recipient can check them.
_FIGURES = (Input.BAND_BASIS_KVA, Input.BAND_BASIS_KWH, Input.MIC_KVA, Input.ANNUAL_KWH)
_QUOTED = {
    "band": _FIGURES,
    "voltage": (Input.VOLTAGE, *_FIGURES),
    "non_final_demand": (Input.NFD_RECEIVED, "nfd_ended"),
    "backup": (Input.BACKUP_RECEIVED, "backup_ended"),
    "metering_data": (Input.PROFILE_CLASS, Input.MEASUREMENT_CLASS, Input.DOMESTIC),
}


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
    sides = (registered, correct) if allocations.registered_facts_fit else (correct,)
    steps = [[side.get(name) for side in sides] for name in dict.fromkeys(chain(*sides[::-1]))]
    # Both pictures come from templates that escape their text.
    pictures = {"timeline": Markup(dispute_picture(outcome)), "money": Markup(money_picture(outcome))}
    return _page("case_file.html", outcome, source=provenance, summary=summary(outcome), steps=steps, **pictures)


def request_letter(outcome: Outcome) -> str:
    cite, lacks = {step.decision: step.source for step in outcome.steps}, shortcomings(outcome.outstanding)
    facts = (each for each in outcome.allocations.facts if each.name != Input.EFFECTIVE_FROM)
    changed = [each for each in facts if each.registered != each.correct]
    return _page("request.html", outcome, changed=changed, cite=cite, today=today(), left_out=left_out, lacks=lacks)


def claims_letter(outcomes: Sequence[Outcome]) -> str:
    """One request for several MPANs that have the same recipient, with a schedule of them."""
    amounts = [each.total_gbp for each in outcomes]
    caveats = {each.mpan: list(_caveats(each)) for each in outcomes}
    numbers = {words: n for n, words in enumerate(dict.fromkeys(chain.from_iterable(caveats.values())), 1)}
    values = {
        "refunds": sum((-amount for amount in amounts if amount < 0), Decimal(0)),
        "charges": sum((amount for amount in amounts if amount > 0), Decimal(0)),
        "lacks": shortcomings(dict.fromkeys(name for each in outcomes for name in each.outstanding)),
        "justifications": dict.fromkeys(each.case.backdating_justification for each in outcomes if each.periods),
    }
    shown = {
        "outcomes": outcomes,
        "caveats": {mpan: sorted(numbers[words] for words in own) for mpan, own in caveats.items()},
        "numbers": numbers,
        "grounds": GROUNDS,
        "quoted": _QUOTED,
        "today": today(),
    }
    return _page("claims.html", outcomes[0], **shown, **values)


def _caveats(outcome: Outcome) -> Iterator[str]:
    if not outcome.periods:
        yield "We ask for this change from the day shown only."
        return
    if gaps := left_out(outcome.periods):
        yield f"Our figure is not the whole: {gaps}"
    yield from outcome.assumptions


def _page(template: str, outcome: Outcome, **values: object) -> str:
    case = outcome.case
    words = {"owed": owed, "notes": notes, "ground": GROUNDS[case.ground]}
    return render(f"case_file/templates/{template}", outcome=outcome, case=case, **words, **values)
