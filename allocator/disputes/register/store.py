"""The register as it is stored: runs of the audit trail, with one record for each change. docs/cases.md has the format.

There is no second copy to fall out of step, and the trail's chain, transactions and backups cover it.
"""

import json
import os
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import asdict, fields
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from allocator.core.cells import quoted
from allocator.core.errors import InputError
from allocator.core.version import __version__
from allocator.disputes.register.model import CaseEvent, CaseLog, Claim, SavedCase
from allocator.portfolio.fields import read_mpan
from audit import Decision, KeyReusedError, NotFoundError, Once, Trail

FORMAT = 1
CASE_RUN = "case"


class CaseChange(NamedTuple):
    case_id: str
    event: str
    on: date
    amount_gbp: Decimal | None = None
    note: str | None = None
    claim: Claim | None = None


class Register:
    """The cases as they were when it was read, oldest first."""

    def __init__(self, trail: Trail) -> None:
        runs = trail.runs(kinds=(CASE_RUN,))
        self.revision = len(runs)
        self.cases: dict[str, CaseLog] = {}
        for run in reversed(runs):
            if (stated := run.details["register_format"]) > FORMAT:
                raise InputError(f"The register has format {stated}, and this release reads up to {FORMAT}. Upgrade.")
            for record_id, record in trail.decisions(run.id):
                change = _change_in(record)
                if change.claim:
                    self.cases.setdefault(change.case_id, CaseLog(change.case_id, change.claim)).claim = change.claim
                event = CaseEvent(change.event, change.on, change.amount_gbp, change.note, run.at, run.who, record_id)
                self.cases[change.case_id].events.append(event)

    def find(self, name: str) -> CaseLog:
        """By its id, or by its MPAN if that has only one case."""
        if number := re.fullmatch("[Cc]-?0*([0-9]{1,9})", name.strip()):
            found = [each for each in self.cases.values() if each.id == case_id(int(number[1]))]
        else:
            found = []
            with suppress(ValueError):
                found = self.of_mpan(read_mpan(name))
        if not found:
            raise NotFoundError(f"The register holds no case {quoted(name)}. `duos cases list` names them.")
        if len(found) > 1:
            raise InputError(f"That MPAN has several cases. Name one of {', '.join(each.id for each in found)}.")
        return found[0]

    def of_mpan(self, mpan: str) -> list[CaseLog]:
        return [each for each in self.cases.values() if each.claim.fields["mpan"] == mpan]


def matching(search: str) -> Callable[[SavedCase], bool]:
    wanted = search.strip().casefold()
    with suppress(ValueError):
        wanted = read_mpan(search)

    def matches(case: SavedCase) -> bool:
        texts = (case.case_id, case.mpan, case.reference, case.case.get("customer"), case.distributor, case.supplier)
        return any(wanted in text.casefold() for text in texts if text)

    return matches


def case_id(number: int) -> str:
    return f"C-{number:04}"


def change(trail: Trail, plan: Callable[[Register], Sequence[CaseChange]]) -> Register:
    """Record what `plan` makes of the register. If another writer gets in first, it is asked again."""
    while True:
        register = Register(trail)
        if not (changes := plan(register)):
            return register
        mpans = {id: each.claim.fields["mpan"] for id, each in register.cases.items()}
        records = [
            _record_of(each, each.claim.fields["mpan"] if each.claim else mpans[each.case_id]) for each in changes
        ]
        # Only one run can follow each revision. No request's key can hold a line break, so none can take this one.
        once = Once(f"register\n{register.revision}", os.urandom(16).hex())
        details = {"version": __version__, "register_format": FORMAT}
        with suppress(KeyReusedError), trail.run(CASE_RUN, details, listed=("on",), once=once) as run:
            run.add_records(records)
            run.commit()
            return Register(trail)


def _record_of(change: CaseChange, mpan: str) -> Decision:
    claim = change.claim and {name: held for name, held in asdict(change.claim).items() if name != "claimed_gbp"}
    return {
        "key": int(mpan),
        "case": change.case_id,
        "event": change.event,
        "on": change.on,
        "amount_gbp": None if change.amount_gbp is None else str(change.amount_gbp),
        "note": change.note,
        "claim": json.dumps(claim) if claim else None,
    }


def _change_in(record: Decision) -> CaseChange:
    amount, claim = Decimal(record["amount_gbp"]) if "amount_gbp" in record else None, None
    if "claim" in record:
        # A later release may add to a claim without a new format.
        held = json.loads(record["claim"]) | {"claimed_gbp": amount}
        claim = Claim(**{each.name: held[each.name] for each in fields(Claim) if each.name in held})
    return CaseChange(record["case"], record["event"], record["on"], amount, record.get("note"), claim)
