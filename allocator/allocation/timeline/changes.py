"""The changes between an MPAN's rows that a statement has something to say about."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise
from typing import Any

from allocator.allocation.result import Allocation
from allocator.engine.steps import Facts
from allocator.engine.vocabulary import show
from allocator.portfolio.extracts import code_column
from allocator.portfolio.rows import Row
from allocator.portfolio.site_totals import SINCE, start_of

_CAPACITIES = {"MIC": "mic_kva", "MEC": "mec_kva"}
_CERTIFIED = {"non_final_demand": "nfd_received", "backup": "backup_received"}


def changes(rows: Sequence[Row]) -> Iterator[Facts]:
    """The facts of each change, with its day as `on`."""
    usable = sorted((row for row in rows if row.facts["row.state"] == "ok" and SINCE not in row.facts), key=start_of)
    for label, fact in _CAPACITIES.items():
        yield from _capacities([row for row in usable if fact in row.facts], label, fact)
    for before, after in pairwise(usable):
        old: Facts = before.facts
        new: Facts = after.facts
        was, now = old.get(code_column(old)), new.get(code_column(new))
        if was and now and was != now:
            yield _change(after, "LLFC", was, now)
        opted = old.get("generation_opt_in")
        if opted and opted < start_of(after) and new.get("generation_opt_in", date.max) > opted:
            yield _change(after, "opt_in", str(opted), show(new.get("generation_opt_in")))


def circumstances(allocation: Allocation) -> Facts:
    """What the allocation on the day of a change adds to its facts."""
    facts = {name: allocation.known(name) for name in ("network.id", "group")}
    facts["change.closed"] = allocation.known("registered.state") == "closed"
    if (residual := allocation.known("residual")) in _CERTIFIED:
        facts |= {"residual": residual, "certified": allocation.known(_CERTIFIED[residual])}
    return facts


def _change(row: Row, of: str, before: str, after: str) -> Facts:
    return {"on": start_of(row), "change.of": of, "change.before": before, "change.after": after}


def _capacities(rows: list[Row], label: str, fact: str) -> Iterator[Facts]:
    if not rows:
        return
    opening: Facts = rows[0].facts
    agreed, seen, reduced = opening.get("capacity_changed"), opening.get("effective_from"), None
    for before, after in pairwise(rows):
        old: Any = before.facts[fact]
        now: Facts = after.facts
        day, stated = start_of(after), now.get("capacity_changed")
        if now[fact] == old:
            agreed = agreed or (stated if stated and stated <= day else None)
            continue
        yield _change(after, label, f"{show(old)} kVA", f"{show(now[fact])} kVA") | {
            "change.lower": now[fact] < old,
            "requested": now.get("capacity_requested"),
            # No capacity was agreed before the site was connected, but one may have been since.
            "agreed": agreed or now.get("first_connected") or before.facts.get("first_connected"),
            "first_seen": None if agreed else seen,
            "reduced": reduced,
        }
        # A date that was carried down from an earlier row is not this change's.
        fresh = stated and start_of(before) < stated <= day and stated != before.facts.get("capacity_changed")
        agreed, reduced = stated if fresh else day, day if now[fact] < old else reduced
