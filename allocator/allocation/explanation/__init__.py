"""One allocation, rule by rule, as plain data for the terminal, the service and the case file."""

from allocator.allocation.allocator import Allocator
from allocator.allocation.explanation.changes import nearest_changes, open_questions
from allocator.allocation.explanation.figures import figures
from allocator.allocation.explanation.model import Authority, Change, Explanation
from allocator.allocation.explanation.origins import facts_used
from allocator.allocation.explanation.reasons import findings, steps
from allocator.allocation.result import Allocation

__all__ = ["Explanation", "explain_allocation"]


def explain_allocation(
    allocator: Allocator, allocation: Allocation, decision_id: str | None = None, source: str = "the row"
) -> Explanation:
    """`source` says where the row came from."""
    changes = nearest_changes(allocator, allocation)
    return Explanation(
        mpan=allocation.result["mpan"],
        on=allocation.on,
        result=allocation.result | {"decision_id": decision_id},
        statement=_authority(allocation),
        facts=facts_used(allocator, allocation, source),
        steps=steps(allocator, allocation),
        findings=findings(allocator, allocation),
        figures=figures(allocator, allocation),
        changes=changes,
        questions=open_questions(allocator, allocation, changes),
        notes=_if_registered_is_right(allocation, changes),
    )


def _if_registered_is_right(allocation: Allocation, changes: tuple[Change, ...]) -> tuple[str, ...]:
    """All that a bill alone can show of a half-hourly MPAN."""
    llfc = allocation.known("llfc")
    keeping = [change.change for change in changes if llfc and change.llfc == llfc]
    undecided = allocation.known("tariff") is None
    return (f"The registered LLFC is right if {', or if '.join(keeping)}.",) if keeping and undecided else ()


def _authority(allocation: Allocation) -> Authority | None:
    statement = allocation.statement
    if statement is None:
        return None
    rulings = (ruling for name, ruling in allocation.facts.items() if name.startswith("rule."))
    tested = {test.fact for ruling in rulings for rule in ruling.rules for test in rule.tests}
    notes = tuple(note for option, note in statement.notes.items() if f"statement.{option}" in tested)
    return Authority(statement.name, statement.title, allocation.known("statement.own") is True, notes)
