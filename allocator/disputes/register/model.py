"""A saved case and its standing. Here pounds are what is owed to the customer, so a refund is positive."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from datetime import date, datetime
from decimal import Decimal
from typing import Any

import polars as pl

from allocator.core.errors import InputError
from allocator.core.money import NO_POUNDS, gbp
from allocator.core.months import add_months
from allocator.core.words import counted, listed

DRAFT, SENT, AGREED, REJECTED, PAID, WITHDRAWN = STATES = ("draft", "sent", "agreed", "rejected", "paid", "withdrawn")
SAVED, AMENDED, UNDONE = "saved", "amended", "undone"
# Each mark, and the states from which it can be made.
MARKS = {
    SENT: (DRAFT, REJECTED, WITHDRAWN),
    AGREED: (SENT, REJECTED, AGREED),
    REJECTED: (SENT, AGREED),
    PAID: (SENT, AGREED, PAID),
    WITHDRAWN: (DRAFT, SENT, REJECTED, AGREED),
}


@dataclass(frozen=True)
class Claim:
    """A case as it was judged and priced, with what is needed to do so again."""

    # Those of a case file, as JSON holds them.
    fields: Mapping[str, Any]
    claimed_gbp: Decimal | None
    # complete, estimate, partial, unpriced or none.
    priced: str
    route: str | None = None
    distributor: str | None = None
    supplier: str | None = None
    # Every supplier whose days are in the amount.
    suppliers: Sequence[str] = ()
    decision_months: int | None = None
    decision_id: str | None = None
    # The portfolio's rows for the MPAN and those that bear on it.
    rows: Sequence[Mapping[str, str]] = ()
    # The path of each file, or None for readings that came in no file.
    consumption: Sequence[str | None] = ()
    # Keywords of `investigate`, such as host_rates.
    choices: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class CaseEvent:
    """One change to a case. `record_id` is its record in the audit trail."""

    event: str
    on: date
    amount_gbp: Decimal | None
    note: str | None
    recorded_at: datetime
    who: str
    record_id: str


@dataclass(frozen=True)
class SavedCase:
    """A case as it stood on a day. Pounds are owed to the customer, and None where they are not known."""

    case_id: str
    mpan: str
    ground: str
    state: str
    route: str | None
    distributor: str | None
    supplier: str | None
    sent: date | None
    due: date | None
    days_overdue: int | None
    decided: date | None
    paid: date | None
    claimed_gbp: Decimal | None
    priced: str
    agreed_gbp: Decimal | None
    recovered_gbp: Decimal | None
    # Agreed, and not yet paid.
    outstanding_gbp: Decimal | None
    reference: str | None
    decision_id: str | None
    case: dict[str, Any]
    history: tuple[CaseEvent, ...]

    @property
    def next_marks(self) -> list[str]:
        return [mark for mark, states in MARKS.items() if self.state in states]


def case_rows(cases: Sequence[SavedCase]) -> pl.DataFrame:
    names = [each.name for each in fields(SavedCase) if each.name not in ("case", "history")]
    types: dict[str, Any] = {name: pl.Decimal(38, 2) if name.endswith("_gbp") else pl.String for name in names}
    types |= dict.fromkeys(("sent", "due", "decided", "paid"), pl.Date) | {"days_overdue": pl.Int64}
    return pl.DataFrame([[getattr(each, name) for name in names] for each in cases], types, orient="row")


@dataclass
class CaseLog:
    """All that is recorded of one case."""

    id: str
    claim: Claim
    events: list[CaseEvent] = field(default_factory=list)

    @property
    def marks(self) -> list[CaseEvent]:
        """Those that have not been taken back."""
        standing: list[CaseEvent] = []
        for each in self.events:
            if each.event in MARKS:
                standing.append(each)
            elif each.event == UNDONE:
                standing.pop()
        return standing

    def as_at(self, on: date = date.max) -> SavedCase:
        claim, marks = self.claim, [each for each in self.marks if each.on <= on]
        state = marks[-1].event if marks else DRAFT
        latest = {each.event: each for each in marks}
        sent = latest[SENT].on if SENT in latest else None
        due = add_months(sent, claim.decision_months) if sent and claim.decision_months else None
        answers = [each for each in marks if each.event in (SENT, AGREED, REJECTED)]
        answer = answers[-1] if answers and answers[-1].event != SENT else None
        agreed = answer.amount_gbp if answer and state in (AGREED, PAID) else None
        payments = [each.amount_gbp or NO_POUNDS for each in marks if each.event == PAID]
        recovered = sum(payments, NO_POUNDS)
        return SavedCase(
            case_id=self.id,
            mpan=claim.fields["mpan"],
            ground=claim.fields["ground"],
            state=state,
            route=claim.route,
            distributor=claim.distributor,
            supplier=claim.supplier,
            sent=sent,
            due=due,
            days_overdue=(on - due).days if state == SENT and due and due < on else None,
            decided=answer.on if answer else None,
            paid=latest[PAID].on if payments else None,
            claimed_gbp=claim.claimed_gbp,
            priced=claim.priced,
            agreed_gbp=agreed,
            recovered_gbp=recovered if payments else None,
            outstanding_gbp=None if agreed is None else _left(agreed, recovered),
            reference=claim.fields.get("reference"),
            decision_id=claim.decision_id,
            case=dict(claim.fields),
            history=tuple(self.events),
        )

    def check_mark(self, mark: str, on: date, amount: Decimal | None) -> None:
        marks = self.marks
        state = marks[-1].event if marks else DRAFT
        if state not in MARKS[mark]:
            cure = "Mark it sent first." if state == DRAFT else "If its last mark was a mistake, undo that."
            raise InputError(f"{self.id} is {'a draft' if state == DRAFT else state}, so it cannot be {mark}. {cure}")
        if marks and on < marks[-1].on:
            raise InputError(f"{self.id} cannot have been {mark} on {on}: it was {state} on {marks[-1].on}.")
        if (amount is None) == (mark in (AGREED, PAID)):
            raise InputError(f"Give the amount {mark}." if amount is None else "Only agreed and paid take an amount.")
        claimed = self.claim.claimed_gbp
        # A dispute prints a refund as negative, and that figure is easily copied.
        if amount and claimed and amount < 0 < claimed and state != PAID:
            raise InputError(f"{self.id} claims a refund, which the register counts as positive: give {-amount}.")


def _left(agreed: Decimal, paid: Decimal) -> Decimal:
    return max(agreed - paid, NO_POUNDS) if agreed >= 0 else min(agreed - paid, NO_POUNDS)


@dataclass(frozen=True)
class CaseTotals:
    """Claims are counted once they have been sent, unless they were withdrawn."""

    cases: int
    states: dict[str, int]
    overdue: int
    claimed_gbp: Decimal
    # The part of it that is neither an estimate nor partial.
    claimed_exact_gbp: Decimal
    # Where the correction costs the customer money. It is not netted against the refunds.
    back_charges_gbp: Decimal
    # Claims that are in neither sum.
    unpriced: int
    agreed_gbp: Decimal
    recovered_gbp: Decimal
    outstanding_gbp: Decimal
    drafted_gbp: Decimal


def totals_of(cases: Sequence[SavedCase]) -> CaseTotals:
    def refunds(amounts: Iterable[Decimal | None]) -> Decimal:
        return sum((each for each in amounts if each and each > 0), NO_POUNDS)

    made = [each for each in cases if each.state not in (DRAFT, WITHDRAWN)]
    return CaseTotals(
        cases=len(cases),
        states={state: sum(each.state == state for each in cases) for state in STATES},
        overdue=sum(bool(each.days_overdue) for each in cases),
        claimed_gbp=refunds(each.claimed_gbp for each in made),
        claimed_exact_gbp=refunds(each.claimed_gbp for each in made if each.priced == "complete"),
        back_charges_gbp=refunds(-each.claimed_gbp for each in made if each.claimed_gbp),
        unpriced=sum(each.claimed_gbp is None for each in made),
        agreed_gbp=refunds(each.agreed_gbp for each in made),
        recovered_gbp=refunds(each.recovered_gbp for each in made),
        outstanding_gbp=refunds(each.outstanding_gbp for each in made),
        drafted_gbp=refunds(each.claimed_gbp for each in cases if each.state == DRAFT and not each.case.get("what_if")),
    )


def in_words(totals: CaseTotals) -> list[str]:
    if not totals.cases:
        return ["There are no cases."]
    states = listed((f"{number:,} {state}" for state, number in totals.states.items() if number), "and")
    late = f" {totals.overdue:,} {'is' if totals.overdue == 1 else 'are'} overdue for a decision." * bool(
        totals.overdue
    )
    words = [f"{counted(totals.cases, 'case')}: {states}.{late}"]
    made = totals.cases - totals.states[DRAFT] - totals.states[WITHDRAWN]
    if made:
        exact = "all" if totals.claimed_exact_gbp == totals.claimed_gbp else gbp(totals.claimed_exact_gbp)
        exact = exact if totals.claimed_exact_gbp else "none"
        part = f" ({exact} of it exact)" if totals.claimed_gbp else ""
        claimed = f"{gbp(totals.claimed_gbp)}{part}" if made > totals.unpriced else "a sum that is not priced"
        words.append(f"Claimed {claimed}, agreed {gbp(totals.agreed_gbp)}, recovered {gbp(totals.recovered_gbp)}.")
    if made > totals.unpriced > 0:
        words.append(f"The sum claimed leaves out {counted(totals.unpriced, 'case')} without an amount.")
    further = {
        "{} is agreed and not yet paid.": totals.outstanding_gbp,
        "Corrections that would cost the customer {} are in none of these sums.": totals.back_charges_gbp,
        "Drafts would claim {} more." if made else "The drafts would claim {}.": totals.drafted_gbp,
    }
    return words + [sentence.format(gbp(amount)) for sentence, amount in further.items() if amount]
