"""An MPAN's periods, with the cause of each and whatever its history breaks."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from allocator.allocation.allocator import Allocator
from allocator.allocation.judging import TIMELINE, Judgement
from allocator.allocation.records.judgements import record_of
from allocator.allocation.records.recording import Recording
from allocator.allocation.result import RESULT_COLUMNS
from allocator.allocation.timeline.changes import changes, circumstances
from allocator.allocation.timeline.periods import Period, periods
from allocator.engine.model import LEVELS
from allocator.portfolio.rows import Row

COLUMNS = ("mpan", "from", "to", "cause", "cause_codes", *RESULT_COLUMNS[1:], "change_decision_ids")


@dataclass(frozen=True)
class TimelineEntry:
    period: Period
    # Of the changes made on its first day.
    judgements: list[Judgement]


def entries(allocator: Allocator, rows: Sequence[Row], first: date, last: date) -> list[TimelineEntry]:
    made = list(changes(rows))
    return [
        TimelineEntry(
            period,
            [
                Judgement(allocator, TIMELINE, change | circumstances(period.allocation))
                for change in made
                if change["on"] == period.first
            ],
        )
        for period in periods(allocator, rows, first, last)
    ]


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
    row = period.allocation.result | {
        "from": period.first,
        "to": period.last,
        "cause": "; ".join(period.causes) or None,
        "cause_codes": " ".join(period.cause_codes) or None,
    }
    flags = [notice for judgement in entry.judgements for notice in judgement.notices]
    if not flags:
        return row
    raised = [(flag.level, flag.code, flag.owner, f"{flag.text} ({flag.source})") for flag in flags]
    raised += [(each.level, each.code, each.owner, each.text) for each in period.allocation.findings]
    levels, codes, owners, texts = zip(*sorted(raised, key=lambda each: LEVELS.index(each[0])), strict=True)
    return row | {
        "status": "ok" if levels[0] == "info" else levels[0],
        "findings": " ".join(dict.fromkeys(codes)),
        "message": " ".join(dict.fromkeys(texts)),
        "owner": None if levels[0] == "info" else owners[0],
    }
