"""A dispute's answer in a few sentences, for the terminal and the case file."""

from collections.abc import Collection, Iterator
from decimal import Decimal

from allocator.core.months import length
from allocator.core.words import listed
from allocator.disputes.model import Outcome, Sum, left_out
from allocator.reports.wording import count, day, pounds

_NATIONS = {"scotland": "Scotland", "england_and_wales": "England and Wales"}
_LACKING = {
    "letter_of_authority": "a letter of authority",
    "supplier_acknowledged": "the supplier's acknowledgement",
    "explanation": "an explanation",
    "backdating_justification": "a justification for backdating",
    "incorrect_since": "the day that the error began",
    "correction": "the day that the certificate or evidence was received",
    "evidence": "supporting information",
    "proof": "proof of the facts that it supposes",
}
_FAULTS = {
    "inputs": "Some of its input could not be read or used.",
    "change": "On the facts given, it shows no change to ask for.",
}
_NOT_BACKDATED = {
    "not_sought": "Not backdated.",
    "unjustified": "Not backdated, for want of a justification.",
    "undated": "Not backdated, for want of the day that the claim starts.",
    "not_named": "Not backdated: the statement does not name LV Sub for backdating.",
    "silent": "Not backdated: the statement is silent on backdating for this ground.",
    "not_allowed": "Not backdated: the statement does not have this ground.",
}


def summary(outcome: Outcome) -> list[tuple[str, str]]:
    if outcome.statement is None:
        return [("Not judged", " ".join(finding.text for finding in outcome.findings))]
    return [
        ("Route", _route(outcome)),
        ("Request", _request(outcome)),
        ("Decision due", f"{day(outcome.decision_due)}." if outcome.decision_due else "The statement is silent."),
        ("Backdating", _backdating(outcome)),
        *_money(outcome),
        *([("Assumed", " ".join(outcome.assumptions))] if outcome.assumptions else []),
    ]


def owed(amount: Decimal) -> str:
    if not amount:
        return "no difference"
    return f"{'a refund' if amount < 0 else 'a further charge'} of {pounds(abs(amount))}"


def worth(total: Sum) -> str:
    if total.status == "unpriced":
        return "none of it can be priced"
    caveat = {"partial": " on the part that can be priced", "estimate": ", as an estimate"}.get(total.status, "")
    return owed(total.total_gbp) + caveat


def _route(outcome: Outcome) -> str:
    who = outcome.current_supplier if outcome.route == "supplier" else outcome.distributor
    words = f"The {outcome.route}{f', {who}' if who else ''}."
    if outcome.admissible is None:
        words += " The statement is silent, so this follows later ones."
    return words + " If the band stays unresolved, DCUSA Schedule 32." * bool(outcome.escalation)


def _request(outcome: Outcome) -> str:
    lacks = f" {shortcomings(outcome.outstanding)}".rstrip()
    if outcome.admissible is None:
        return "The statement is silent on what a request needs."
    if outcome.backdating == "not_allowed":
        return f"Not admissible: {outcome.statement} does not have this ground.{lacks}"
    if outcome.complete:
        return "Admissible and complete."
    return ("Admissible, but not complete." if outcome.admissible else "Not yet admissible.") + lacks


def shortcomings(outstanding: Collection[str]) -> str:
    missing = [_LACKING.get(name, name) for name in outstanding if name not in _FAULTS]
    lacks = [f"It lacks {listed(missing, 'and')}."] if missing else []
    return " ".join([*lacks, *(words for name, words in _FAULTS.items() if name in outstanding)])


def _backdating(outcome: Outcome) -> str:
    if outcome.backdate_from is None:
        return "Undecided without the site's GSP group."
    first = day(outcome.backdate_from)
    if outcome.backdating != "allowed":
        return f"{_NOT_BACKDATED.get(outcome.backdating or '', '')} The change applies from {first}."
    limit = "no time limit"
    if outcome.limit_months is not None:
        limit = f"the limit of {length(outcome.limit_months)} in {_NATIONS.get(outcome.nation or '', outcome.nation)}"
    if outcome.out_of_time:
        return f"To {first}, {limit}."
    start = "the site qualified"
    if outcome.backdate_from == outcome.case.incorrect_since:
        start = "the error is supposed to have begun" if outcome.case.what_if else "the error began"
    elif any(step.rule == "start.bands" for step in outcome.steps):
        start = "residual bands began"
    elif any(step.rule == "claim.error" for step in outcome.steps):
        return f"To {first}, {limit}, since the day that the error began is not known."
    return f"To {first}, when {start}. That is within {limit}."


def _money(outcome: Outcome) -> Iterator[tuple[str, str]]:
    if outcome.periods:
        yield "Money", _total(outcome)
        yield "Transmission", _transmission(outcome)
    if beside := outcome.not_backdated:
        yield "If backdated", f"To {day(beside.first)}: {worth(beside)}."
    if cut := outcome.out_of_time:
        yield "Out of time", f"{day(cut.first)} to {day(cut.last)}: {worth(cut)}."
    if outcome.in_time_until and (outcome.in_time_until > outcome.requested or not outcome.delay):
        yield "Delay", f"Nothing falls out of time if the request is made by {day(outcome.in_time_until)}."
    elif outcome.delay:
        lost = outcome.delay[0]
        amount = "which cannot be priced" if lost.difference_gbp is None else owed(lost.difference_gbp)
        part = " on the part that can be priced" * (lost.status == "partial")
        days = f"{day(lost.first)} to {day(lost.last)}"
        yield "Delay", f"A request {count(lost.months, 'month')} later loses {days}, {amount}{part}."


def _transmission(outcome: Outcome) -> str:
    if (change := outcome.tnuos_gbp) is None:
        return "The transmission residual is not claimed, and cannot be priced for all of these days."
    if not change:
        return "The transmission residual is the same."
    words = f"The transmission residual would have been {pounds(abs(change))} {'lower' if change < 0 else 'higher'}"
    words += ", on what is assumed." if outcome.assumptions else "."
    words += " It is charged by NESO, and is no part of this claim."
    raises = min(change, outcome.total_gbp) < 0 < change + outcome.total_gbp
    return words + " Warning: the correction lowers one charge but raises the total." * raises


def _total(outcome: Outcome) -> str:
    if outcome.total_status == "unpriced":
        return "None of it can be priced. Each period says why."
    words = owed(outcome.total_gbp)
    if outcome.total_is_partial and not outcome.total_gbp:
        words = "no difference in the part that can be priced"
    words = f"What if: {words}" if outcome.case.what_if else words
    words = f"{words[0].upper()}{words[1:]}, without VAT."
    if outcome.refund_gbp and outcome.charge_gbp:
        words += f" That is {pounds(-outcome.refund_gbp)} overcharged and {pounds(outcome.charge_gbp)} undercharged."
    if gaps := left_out(outcome.periods):
        words += f" The total is partial: {gaps}"
    elif any(period.standing_only for period in outcome.periods):
        words += " Where the other rates are the same, only fixed and capacity charges are compared."
    return words + " It is an estimate." * (outcome.total_status == "estimate")
