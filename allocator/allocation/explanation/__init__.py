"""One allocation, rule by rule, as plain data for the terminal, the service and the case file."""

from allocator.allocation.allocator import Allocator
from allocator.allocation.explanation.changes import nearest_changes, open_questions
from allocator.allocation.explanation.figures import figures, priced
from allocator.allocation.explanation.model import Authority, Change, Explanation
from allocator.allocation.explanation.origins import assumptions, facts_used
from allocator.allocation.explanation.reasons import Reasons
from allocator.allocation.result import Allocation
from allocator.core.facts.allocation import LookedUp

__all__ = ["Explanation", "explain_allocation"]


def explain_allocation(
    allocator: Allocator,
    allocation: Allocation,
    decision_id: str | None = None,
    source: str = "the row",
    what_if: bool = True,
) -> Explanation:
    """`source` says where the row came from. Without `what_if`, nothing is decided again to see what would change."""
    changes = nearest_changes(allocator, allocation) if what_if else ()
    yearly, pricing = priced(allocator, allocation)
    reasons = Reasons(allocator, allocation)
    telling = {change.fact for change in changes}
    assumed = assumptions(allocator, allocation)
    return Explanation(
        mpan=allocation.result["mpan"],
        on=allocation.on,
        result=allocation.reported(decision_id),
        statement=_authority(allocation),
        facts=facts_used(allocator, allocation, source),
        steps=reasons.steps(),
        findings=reasons.findings(),
        figures=figures(allocator, allocation),
        changes=changes,
        questions=open_questions(allocator, allocation, changes),
        notes=_if_registered_is_right(allocation, changes),
        assumptions=tuple(each for each in assumed if each.from_llfc or each.fact in telling or not what_if),
        yearly_gbp=yearly,
        pricing=pricing,
        kind=allocation.known(LookedUp.TARIFF_KIND),
    )


def _if_registered_is_right(allocation: Allocation, changes: tuple[Change, ...]) -> tuple[str, ...]:
    """All that can be said of an LLFC while the tariff is undecided."""
    llfc = allocation.result["registered_llfc"]
    keeping = [change.words for change in changes if llfc and change.llfc == llfc]
    undecided = allocation.known(LookedUp.TARIFF) is None
    return (f"The registered LLFC is right given {'; or '.join(keeping)}.",) if keeping and undecided else ()


def _authority(allocation: Allocation) -> Authority | None:
    statement = allocation.statement
    if statement is None:
        return None
    rulings = (ruling for name, ruling in allocation.facts.items() if name.startswith("rule."))
    tested = {test.fact for ruling in rulings for rule in ruling.rules for test in rule.tests}
    notes = tuple(note for option, note in statement.notes.items() if f"statement.{option}" in tested)
    return Authority(statement.name, statement.title, allocation.known(LookedUp.STATEMENT_OWN) is True, notes)
