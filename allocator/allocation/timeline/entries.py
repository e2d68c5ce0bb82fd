"""An MPAN's periods, with the cause of each and whatever its history breaks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import islice, pairwise
from typing import Any

from allocator.allocation.allocator import Allocator
from allocator.allocation.findings.raising import summed_up
from allocator.allocation.judging import TIMELINE, Judgement
from allocator.allocation.records.judgements import record_of
from allocator.allocation.records.recording import Recording
from allocator.allocation.result import RESULT_COLUMNS, Allocation, mode_facts
from allocator.allocation.timeline.periods import Period
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.core.facts.timeline import TimelineFact
from allocator.engine.steps import Facts
from allocator.engine.vocabulary import show
from allocator.portfolio.extracts import code_column
from allocator.portfolio.rows import Row
from allocator.portfolio.site_totals import SINCE, start_of

COLUMNS = ("mpan", "from", "to", "cause", "cause_codes", *RESULT_COLUMNS[1:], "change_decision_ids")
# What the findings of a history bear on.
_WEIGHED = ("status", "findings", "message", "owner", "verdict", "would_check")
_CAPACITIES = {"MIC": Input.MIC_KVA, "MEC": Input.MEC_KVA}
_CERTIFIED = {"non_final_demand": Input.NFD_RECEIVED, Decided.BACKUP: Input.BACKUP_RECEIVED}


@dataclass(frozen=True)
class TimelineEntry:
    period: Period
    # Of the changes made on its first day.
    judgements: list[Judgement]
    # The allocation's result, with their findings counted.
    result: dict[str, Any]


def entries(allocator: Allocator, rows: Sequence[Row], periods: Sequence[Period]) -> list[TimelineEntry]:
    made, found = list(_changes(rows)), []
    for period in periods:
        own = (change | _circumstances(period.allocation) for change in made if change["on"] == period.first)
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
    return [
        {
            **entry.result,
            "from": entry.period.first,
            "to": entry.period.last,
            "cause": "; ".join(entry.period.causes) or None,
            "cause_codes": " ".join(entry.period.cause_codes) or None,
            "decision_id": id,
            "change_decision_ids": " ".join(filter(None, islice(change_ids, len(entry.judgements)))) or None,
            **entry.period.allocation.row.kept,
        }
        for entry, id in zip(found, ids, strict=True)
    ]


def _changes(rows: Sequence[Row]) -> Iterator[Facts]:
    """The facts of each change, with its day as `on`."""
    usable = [row for row in rows if row.facts[LookedUp.ROW_STATE] == "ok" and SINCE not in row.facts]
    usable.sort(key=start_of)
    for label, fact in _CAPACITIES.items():
        yield from _capacities([row for row in usable if fact in row.facts], label, fact)
    for before, after in pairwise(usable):
        old: Facts = before.facts
        new: Facts = after.facts
        was, now = old.get(code_column(old)), new.get(code_column(new))
        if was and now and was != now:
            yield _change(after, "LLFC", was, now)
        opted = old.get(Input.GENERATION_OPT_IN)
        if opted and opted < start_of(after) and new.get(Input.GENERATION_OPT_IN, date.max) > opted:
            yield _change(after, "opt_in", str(opted), show(new.get(Input.GENERATION_OPT_IN)))


def _circumstances(allocation: Allocation) -> Facts:
    """What the allocation on the day of a change adds to its facts."""
    facts: Facts = {name: allocation.known(name) for name in (LookedUp.NETWORK_ID, Decided.GROUP)}
    facts[TimelineFact.CHANGE_CLOSED] = allocation.known(LookedUp.REGISTERED_STATE) == "closed"
    if (residual := allocation.known(Decided.RESIDUAL)) in _CERTIFIED:
        facts |= {TimelineFact.RESIDUAL: residual, TimelineFact.CERTIFIED: allocation.known(_CERTIFIED[residual])}
    return facts


def _change(row: Row, of: str, before: str, after: str) -> Facts:
    return {
        TimelineFact.ON: start_of(row),
        TimelineFact.CHANGE_OF: of,
        TimelineFact.CHANGE_BEFORE: before,
        TimelineFact.CHANGE_AFTER: after,
    }


def _capacities(rows: list[Row], label: str, fact: str) -> Iterator[Facts]:
    if not rows:
        return
    opening: Facts = rows[0].facts
    agreed, seen, reduced = opening.get(Input.CAPACITY_CHANGED), opening.get(Input.EFFECTIVE_FROM), None
    for before, after in pairwise(rows):
        old: Any = before.facts[fact]
        now: Facts = after.facts
        day, stated = start_of(after), now.get(Input.CAPACITY_CHANGED)
        if now[fact] == old:
            agreed = agreed or (stated if stated and stated <= day else None)
            continue
        yield _change(after, label, f"{show(old)} kVA", f"{show(now[fact])} kVA") | {
            TimelineFact.CHANGE_LOWER: now[fact] < old,
            TimelineFact.REQUESTED: now.get(Input.CAPACITY_REQUESTED),
            # No capacity was agreed before the site was connected, but one may have been since.
            TimelineFact.AGREED: agreed or now.get(Input.FIRST_CONNECTED) or before.facts.get(Input.FIRST_CONNECTED),
            TimelineFact.FIRST_SEEN: None if agreed else seen,
            TimelineFact.REDUCED: reduced,
        }
        # A date that was carried down from an earlier row is not this change's.
        fresh = stated and start_of(before) < stated <= day and stated != before.facts.get(Input.CAPACITY_CHANGED)
        agreed, reduced = stated if fresh else day, day if now[fact] < old else reduced
