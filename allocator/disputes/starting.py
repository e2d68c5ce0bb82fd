"""A new case, drafted from what `check` finds."""

import json
import re
import textwrap
from dataclasses import dataclass
from datetime import date
from typing import Any

from allocator.allocation.allocator import Allocator
from allocator.allocation.findings.raising import Raised
from allocator.allocation.judging import DISPUTES, Judgement
from allocator.allocation.result import Allocation
from allocator.core.errors import InputError
from allocator.core.facts.allocation import Decided, LookedUp
from allocator.core.facts.disputes import DisputeFact
from allocator.core.months import add_months
from allocator.disputes.case import FIELDS
from allocator.disputes.sides import Side

# Longer than any time limit.
_MONTHS_SEARCHED = 120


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
    if value is None or isinstance(value, date):
        return str(value or "")
    if isinstance(value, str) and re.fullmatch("[a-z]+(_[a-z]+)*", value) and value != "null":
        return value
    return json.dumps(value, ensure_ascii=not str(value).isprintable())


def draft(allocator: Allocator, side: Side, on: date) -> Draft:
    found = [each for each in side.periods(add_months(on, -_MONTHS_SEARCHED), on) if not each.after_supply]
    if not found:
        raise InputError(f"The MPAN has no row in force on {on}.")
    now = found[-1].allocation
    grounds = ((each, _ground(allocator, now, each)) for each in now.findings)
    finding, ground = next((pair for pair in grounds if pair[1]), (None, None))
    fields: dict[str, Any] = {"mpan": now.result["mpan"], "requested": on, "requester": "customer", "ground": ground}
    fields |= {"letter_of_authority": False, "supplier_acknowledged": False}
    notes = {"requester": "Change it if you are not the customer."}
    if finding is None:
        others = f" It finds only {now.result['findings']}." if now.findings else ""
        last = found[-1].last
        notes["ground"] = f"On {last}, check finds nothing to dispute.{others} Put the true facts under correction."
        return Draft(fields, notes)

    since = len(found) - 1
    while since and any(each.code == finding.code for each in found[since - 1].allocation.findings):
        since -= 1
    fields |= {"explanation": finding.problem, "incorrect_since": found[since].first}
    notes["ground"] = f"Suggested by {finding.code}."
    notes["incorrect_since"] = f"{finding.code} has held since this day."
    if not since or not found[since - 1].allocation.schedule:
        notes["incorrect_since"] += " Earlier days could not be checked, so the error may be older."
    if finding.level != "error":
        notes["correction"] = f"{finding.code} is only a doubt, so give the fact that settles it. {finding.text}"
    return Draft(fields, notes)


def _ground(allocator: Allocator, allocation: Allocation, finding: Raised) -> str | None:
    known = allocation.known
    pairs = {
        "direction": (known(LookedUp.IMPLIED_DIRECTION), known(Decided.SUPPLY_DIRECTION)),
        "voltage": (known(LookedUp.IMPLIED_VOLTAGE), known(Decided.SUPPLY_VOLTAGE)),
        "substation": (known(LookedUp.IMPLIED_SUBSTATION), known(Decided.SUPPLY_SUBSTATION)),
    }
    differing = (name for name, (was, now) in pairs.items() if None not in (was, now) and was != now)
    facts: dict[str, Any] = {
        DisputeFact.ON: allocation.on,
        DisputeFact.FINDING_CODE: finding.code,
        DisputeFact.FINDING_DIFFERS: next(differing, "other"),
        DisputeFact.FINDING_AT_SUBSTATION: bool(known(Decided.SUPPLY_SUBSTATION)),
        DisputeFact.FINDING_BACKUP: bool(known(Decided.BACKUP)) and not known(Decided.NFD),
    }
    ground: str | None = Judgement(allocator, DISPUTES, facts).known(DisputeFact.SUGGESTED_GROUND)
    return ground
