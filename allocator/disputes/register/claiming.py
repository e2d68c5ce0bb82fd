"""What the register keeps of an investigation's answer."""

from typing import Any

from allocator.disputes.case import FILES, Case
from allocator.disputes.model import Outcome, plain
from allocator.disputes.register.model import Claim


def fields_of(case: Case) -> dict[str, Any]:
    """As JSON holds them, without its blanks and its files."""
    return {name: value for name, value in plain(case).items() if name not in FILES and value not in (None, [], {})}


def claim_of(outcome: Outcome) -> Claim:
    asked, due = outcome.requested, outcome.decision_due
    return Claim(
        fields=fields_of(outcome.case),
        claimed_gbp=None if outcome.total_status in ("unpriced", "none") else 0 - outcome.total_gbp,
        priced=outcome.total_status,
        route=outcome.route,
        distributor=outcome.distributor,
        supplier=outcome.current_supplier,
        suppliers=sorted({each.supplier for each in outcome.periods if each.supplier}),
        decision_months=(due.year - asked.year) * 12 + due.month - asked.month if due else None,
        decision_id=outcome.decision_id,
    )
