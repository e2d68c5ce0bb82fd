"""A new case, drafted from what `check` finds."""

import json
import re
import textwrap
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from allocator.allocation.allocator import Allocator
from allocator.allocation.findings.raising import Raised
from allocator.allocation.judging import DISPUTES, judged
from allocator.allocation.result import Allocation
from allocator.allocation.timeline.periods import Period
from allocator.core.errors import InputError
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.core.facts.disputes import DisputeFact
from allocator.core.months import add_months
from allocator.disputes.case import FIELDS
from allocator.disputes.sides import Side, banding_rounds
from allocator.engine.vocabulary import Value, show
from allocator.portfolio.site_totals import start_of

# Longer than any time limit.
_MONTHS_SEARCHED = 73
_CODES = (Input.LLFC, Input.DUOS_TARIFF_ID)
_COLUMN = re.compile(r"\b[a-z]+(?:_[a-z]+)+\b")


@dataclass(frozen=True)
class Draft:
    """`fields` can be passed to `investigate` as they are. `notes` says, by field, what to check."""

    fields: dict[str, Any]
    notes: dict[str, str]

    def yaml(self, portfolio: str) -> str:
        values = self.fields | {"portfolio": portfolio}
        lines = ["# Complete the blanks, then run: duos dispute FILE"]
        for name, meaning in FIELDS.items():
            comment = textwrap.wrap(f"{meaning} {self.notes.get(name, '')}", 108)
            lines += ["", *(f"# {line}" for line in comment), f"{name}: {_written(values.get(name))}".rstrip()]
        return "\n".join(lines) + "\n"


def _written(value: Any) -> str:
    if value in (None, (), {}) or isinstance(value, date):
        return str(value or "")
    if isinstance(value, str) and re.fullmatch("[a-z]+(_[a-z]+)*", value) and value != "null":
        return value
    return json.dumps(value, ensure_ascii=not str(value).isprintable())


def draft(allocator: Allocator, side: Side, on: date) -> Draft:
    found = [each for each in side.periods(search_from(on), on) if not each.after_supply]
    if not found:
        raise InputError(f"The MPAN has no row in force on {on}.")
    now = found[-1].allocation
    finding, ground = first_ground(allocator, now, on)
    fields, notes = blank_case(now.known(Input.MPAN) or "", on, ground)
    if finding is None:
        others = f" It finds only {now.result['findings']}." if now.findings else ""
        last = found[-1].last
        notes["ground"] = f"On {last}, check finds nothing to dispute.{others} Give the true facts as a correction."
        return Draft(fields, notes)

    since, notes["incorrect_since"] = _start(allocator, side, found, ground)
    fields |= {"explanation": in_words(allocator, finding.problem), "incorrect_since": since}
    fields["back_to_limit"] = since is None
    notes["ground"] = f"Suggested by {finding.code}."
    if finding.level != "error":
        notes["correction"] = f"{finding.code} is only a doubt, so give the fact that settles it. {finding.text}"
        fields |= _supposition(now) if ground == "band" else {}
    if fields.get("what_if") and since:
        # A later figure does not move a band, so a round in which the band was once borne out is not in doubt.
        earlier = [each for each in found if each.last < since and each.allocation.known(Decided.INDICATIVE_BAND)]
        rounds = [day for day in banding_rounds(allocator, on) if day > since]
        if earlier and rounds:
            fields["incorrect_since"] = min(rounds)
            notes["incorrect_since"] = "The band limits changed on this day. An earlier figure bore the band out."
    return Draft(fields, notes)


def draft_with(
    allocator: Allocator, side: Side, correction: Mapping[str, Value | None], on: date, found_on: date
) -> tuple[Draft, date]:
    """For a request made `on`, given the true facts that are known. With it, the day on which its fault shows."""
    # A corrected LLFC would be checked in place of the disputed one.
    corrected = side.with_facts({name: value for name, value in correction.items() if name not in _CODES})
    day = found_on if found_on >= min(map(start_of, side.rows)) else on
    found = draft(allocator, corrected, day)
    if not found.fields["ground"] and day != on:
        found, day = draft(allocator, corrected, on), on
    fields: dict[str, Any] = found.fields | {"requested": on}
    notes = found.notes
    if not fields["ground"] or "correction" in notes:
        asked = _asked_for(side.on(day), side.with_facts(correction).on(day))
        if asked:
            fields, notes = blank_case(fields["mpan"], on, asked[0])
            fields["explanation"], notes["ground"] = asked[1], "Suggested by the correction."
    if correction:
        fields["correction"] = fields.get("correction", {}) | dict(correction)
    return Draft(fields, notes), day


def _asked_for(was: Allocation, now: Allocation) -> tuple[str, str] | None:
    """The ground and the explanation of a correction that no check can find fault with."""
    for name, words in ((Input.MIC_KVA, "capacity"), (Input.MEC_KVA, "export capacity")):
        old, new = was.known(name), now.known(name)
        if old is not None and new not in (None, old):
            return "capacity", f"The agreed {words} is charged as {show(old)} kVA, and is {show(new)} kVA."
    old, new = (each.result["registered_tariff"] for each in (was, now))
    bands = {each.known(LookedUp.REGISTERED_BAND) for each in (was, now)}
    if len(bands - {None}) > 1 and was.known(LookedUp.IMPLIED_KIND) == now.known(LookedUp.IMPLIED_KIND):
        return "band", f"The site is charged as {old}, and belongs in {new}."
    return None


def first_ground(allocator: Allocator, now: Allocation, on: date) -> tuple[Raised | None, str | None]:
    """The worst finding that gives a ground for a dispute, and that ground."""
    grounds = ((each, _ground(allocator, now, each, on)) for each in now.findings)
    return next((pair for pair in grounds if pair[1]), (None, None))


def blank_case(mpan: str, on: date, ground: str | None) -> tuple[dict[str, Any], dict[str, str]]:
    fields: dict[str, Any] = {"mpan": mpan, "requested": on, "requester": "customer", "ground": ground}
    fields |= {"letter_of_authority": False, "supplier_acknowledged": False}
    return fields, {"requester": "Change it if you are not the customer."}


def search_from(on: date) -> date:
    return add_months(on, -_MONTHS_SEARCHED)


def in_words(allocator: Allocator, text: str) -> str:
    """With each column's name replaced by its label, for a reader who has not seen the portfolio."""
    vocabulary = allocator.labelled
    return _COLUMN.sub(lambda name: vocabulary[name[0]].label if name[0] in vocabulary else name[0], text)


def _start(allocator: Allocator, side: Side, found: list[Period], ground: str | None) -> tuple[date | None, str]:
    """The first day of the error, with a note. Days that cannot be checked do not show that it had not begun."""
    at = shown = len(found) - 1
    while at:
        before, after = found[at - 1].allocation, found[at].allocation
        if any(_ground(allocator, before, each, found[-1].last) == ground for each in before.findings):
            shown = at - 1
        elif _was_checked(before) or before.known(Decided.REGISTERED_LLFC) != after.known(Decided.REGISTERED_LLFC):
            break
        at -= 1
    start = found[at].first if at else start_of(found[0].allocation.row)
    if start == date.min:
        return None, "The row has no date, so the portfolio does not show when the error began. Give it if you can."
    if shown > at:
        checked = found[shown].first
        return start, f"The same LLFC has been registered since this day. Days before {checked} could not be checked."
    older = " The portfolio starts then, so the error may be older." * (start == min(map(start_of, side.rows)))
    return start, f"The fault has held since this day.{older}"


def _was_checked(allocation: Allocation) -> bool:
    return bool(allocation.known(LookedUp.REGISTERED_TARIFF) and allocation.known(LookedUp.TARIFF))


def _supposition(allocation: Allocation) -> dict[str, Any]:
    """That the site should have been banded on its present figure, or on the one given if Annex 2 prints its band."""
    if allocation.known("_band_source") == "published":
        return {"what_if": True}
    by_capacity = allocation.known(Decided.FIGURE_KVA) is not None
    figure, basis = (Input.MIC_KVA, Input.BAND_BASIS_KVA) if by_capacity else (Input.ANNUAL_KWH, Input.BAND_BASIS_KWH)
    value = allocation.row.facts.get(figure)
    return {} if value is None else {"correction": {str(basis): value}, "what_if": True}


def _ground(allocator: Allocator, allocation: Allocation, finding: Raised, on: date) -> str | None:
    known = allocation.known
    pairs = {
        "direction": (known(LookedUp.IMPLIED_DIRECTION), known(Decided.SUPPLY_DIRECTION)),
        "voltage": (known(LookedUp.IMPLIED_VOLTAGE), known(Decided.SUPPLY_VOLTAGE)),
        "substation": (known(LookedUp.IMPLIED_SUBSTATION), known(Decided.SUPPLY_SUBSTATION)),
    }
    differing = (name for name, (was, now) in pairs.items() if None not in (was, now) and was != now)
    facts: dict[str, Any] = {
        DisputeFact.ON: on,
        DisputeFact.FINDING_CODE: finding.code,
        DisputeFact.FINDING_DIFFERS: next(differing, "other"),
        DisputeFact.FINDING_AT_SUBSTATION: bool(known(Decided.SUPPLY_SUBSTATION)),
        DisputeFact.FINDING_BACKUP: bool(known(Decided.BACKUP)) and not known(Decided.NFD),
    }
    ground: str | None = judged(allocator, DISPUTES, facts).known(DisputeFact.SUGGESTED_GROUND)
    return ground
