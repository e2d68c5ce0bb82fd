"""An MPAN's periods, with the cause of each and whatever its history breaks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from allocator.allocation.allocator import Allocator
from allocator.allocation.findings.raising import summed_up
from allocator.allocation.judging import TIMELINE, Judgement
from allocator.allocation.records.judgements import record_of
from allocator.allocation.records.recording import Recording
from allocator.allocation.result import RESULT_COLUMNS, Allocation, mode_facts
from allocator.allocation.timeline.changes import changes, circumstances
from allocator.allocation.timeline.periods import Period
from allocator.portfolio.rows import Row

COLUMNS = ("mpan", "from", "to", "cause", "cause_codes", *RESULT_COLUMNS[1:], "change_decision_ids")
# What the findings of a history bear on.
_WEIGHED = ("status", "findings", "message", "owner", "verdict", "would_check")


@dataclass(frozen=True)
class TimelineEntry:
    period: Period
    # Of the changes made on its first day.
    judgements: list[Judgement]
    # The allocation's result, with their findings counted.
    result: dict[str, Any]


def entries(allocator: Allocator, rows: Sequence[Row], periods: Sequence[Period]) -> list[TimelineEntry]:
    made, found = list(changes(rows)), []
    for period in periods:
        own = (change | circumstances(period.allocation) for change in made if change["on"] == period.first)
        judgements = [Judgement(allocator, TIMELINE, change) for change in own]
        found.append(TimelineEntry(period, judgements, _result(allocator, period.allocation, judgements)))
    return found


def _result(allocator: Allocator, allocation: Allocation, judgements: list[Judgement]) -> dict[str, Any]:
    raised = [
        each._replace(text=f"{each.text} ({notice.source})")
        for judgement in judgements
        for each, notice in zip(judgement.facts["_findings"], judgement.notices, strict=True)
    ]
    if not raised:
        return allocation.result
    given = allocation.row.facts | mode_facts(allocation.mode, allocation.on)
    pinned = summed_up([*raised, *allocation.facts["_findings"]], allocator.codes)
    weighed = replace(allocation, facts=allocator.program.run(given, pinned)).result
    return allocation.result | {column: weighed[column] for column in _WEIGHED}


def recorded_rows(found: Sequence[TimelineEntry], recording: Recording) -> list[dict[str, Any]]:
    judged = [record_of(each, entry.period.allocation.row.key) for entry in found for each in entry.judgements]
    change_ids = iter(recording.note(judged))
    ids = recording.add([entry.period.allocation for entry in found])
    rows = []
    for entry, id in zip(found, ids, strict=True):
        own = " ".join(filter(None, [next(change_ids) for _ in entry.judgements]))
        rows.append(
            {**_row(entry), "decision_id": id, "change_decision_ids": own or None, **entry.period.allocation.row.kept}
        )
    return rows


def _row(entry: TimelineEntry) -> dict[str, Any]:
    period = entry.period
    return entry.result | {
        "from": period.first,
        "to": period.last,
        "cause": "; ".join(period.causes) or None,
        "cause_codes": " ".join(period.cause_codes) or None,
    }
