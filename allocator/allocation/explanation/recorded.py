"""A recorded allocation, explained with the recorded facts, rules and data."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from typing import Any

from allocator.allocation.allocator import TRACE, Allocator
from allocator.allocation.explanation import Explanation, explain_allocation
from allocator.allocation.records import result_of, row_of
from allocator.dates import charging_year
from audit import Decision

AS_GIVEN = "as given"
# The detail of a run that recorded the schedules of later years too.
LATER_YEARS = "later_years"


def explain_record(
    allocator: Allocator, record: Decision, decision_id: str, at: datetime, who: str, details: Mapping[str, Any]
) -> Explanation:
    """`at`, `who` and `details` are the run's."""
    row, result = row_of(record), result_of(record) | {"decision_id": decision_id}
    source = f"row {row.number} of {details['source']}" if details.get("source") else AS_GIVEN
    allocation = allocator.decide(row, record["on"], record["mode"])
    explanation = explain_allocation(allocator, allocation, decision_id, source)
    if not details.get(LATER_YEARS):
        # Without next year's schedule, its absence would pass for a change.
        end = charging_year(record["on"])[1].isoformat()
        known = tuple(each for each in explanation.changes if each.fact != "on" or each.value <= end)
        explanation = replace(explanation, changes=known)
    notes = [f"Recorded {at:%Y-%m-%d %H:%M} UTC by {who}, with the rules and data of that time."]
    if explanation.result == result and allocation.facts[TRACE] == record.get("rules"):
        return replace(explanation, notes=(*explanation.notes, *notes))
    notes.append(
        f"This version does not reach the recorded result again, so only what version {details.get('version')} "
        f"recorded is shown. Run 'duos audit replay {decision_id}'. The rules that decided were: {record.get('rules')}"
    )
    given = tuple(fact for fact in explanation.facts if fact.name in row.typed)
    return Explanation(explanation.mpan, explanation.on, result, facts=given, notes=tuple(notes))
