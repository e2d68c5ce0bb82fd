"""A recorded allocation, explained with the recorded facts, rules and data."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from typing import Any

from allocator.allocation.allocator import Allocator
from allocator.allocation.explanation import Explanation, explain_allocation
from allocator.allocation.records.allocations import result_of
from allocator.allocation.records.comparing import compare, decide_again
from allocator.core.days import charging_year
from allocator.core.facts.allocation import LookedUp
from allocator.core.words import listed
from audit import Decision

# The kind of a run whose facts were only tried, the detail that names them, and their origin.
WHAT_IF, SUPPOSED, TRIED = "what-if", "supposed", "a what-if"
AS_GIVEN = "as given"
# The detail of a run that recorded the schedules of later years too.
LATER_YEARS = "later_years"


def marked_what_if(explanation: Explanation, details: Mapping[str, Any]) -> Explanation:
    """Says which facts were only tried, if the run's details name any."""
    if not (names := str(details.get(SUPPOSED, "")).split()):
        return explanation
    facts = tuple(replace(each, origin=TRIED) if each.name in names else each for each in explanation.facts)
    labels = {each.name: each.label for each in facts}
    tried = listed((f"the {labels.get(name) or name}" for name in names), "and")
    note = f"This is a what-if, which only tries {tried}. It does not show what is true of the site."
    return replace(explanation, facts=facts, notes=(note, *explanation.notes))


def explain_record(
    allocator: Allocator,
    record: Decision,
    decision_id: str,
    at: datetime,
    who: str,
    details: Mapping[str, Any],
    what_if: bool = True,
) -> Explanation:
    """`at`, `who` and `details` are the run's. The result is the recorded one, whatever this release would say."""
    compared, result = compare(allocator, record), result_of(record) | {"decision_id": decision_id}
    allocation = decide_again(allocator, record, compared.pinned)
    source = f"row {allocation.row.number} of {details['source']}" if details.get("source") else AS_GIVEN
    # What would change the result is found with this release's look-ups, so they must agree with the record.
    agreed = compared.tier in (None, "wording")
    explained = explain_allocation(allocator, allocation, decision_id, source, agreed and what_if)
    explanation = marked_what_if(replace(explained, result=result), details)
    stamp = f"Recorded {at:%Y-%m-%d %H:%M} UTC by {who}, with the rules and data of that time."
    see = f"Run 'duos audit replay {decision_id}'."
    if compared.tier == "outcome":
        # Reasoning that leads elsewhere would misreport the record.
        given = tuple(fact for fact in explanation.facts if fact.name in allocation.row.typed)
        lost = f"The recorded facts and rules do not give this result again, so no reasoning is shown. {see}"
        won = f"The rules that decided were: {record.get('rules')}"
        return Explanation(explanation.mpan, explanation.on, result, facts=given, notes=(lost, stamp, won))
    if not agreed:
        corrected = [f"This result has since been corrected. {each.says}" for each in compared.corrections]
        cautions = corrected or [f"This release reads the recorded data otherwise. {see}"]
        return replace(explanation, notes=(*cautions, stamp))
    if not details.get(LATER_YEARS):
        # Without next year's schedule, its absence would pass for a change.
        end = charging_year(record["on"])[1].isoformat()
        known = tuple(each for each in explanation.changes if each.fact != LookedUp.ON or each.value <= end)
        explanation = replace(explanation, changes=known)
    return replace(explanation, notes=(*explanation.notes, stamp))
