"""Deciding again from what was recorded: to explain one decision, or to count what differs by how much it matters."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from allocator.allocation.allocator import Allocator
from allocator.allocation.explanation import Explanation
from allocator.allocation.explanation.recorded import explain_record
from allocator.allocation.records.allocations import is_allocation, mpan_of
from allocator.allocation.records.comparing import (
    Record,
    RecordComparison,
    Tier,
    changed_outcome,
    compare,
    is_wording,
    outcomes_in,
    tier_of,
)
from allocator.allocation.records.corrections import Correction
from allocator.allocation.records.judgements import is_judgement, judged_otherwise, replay_judgement, show_judgement
from allocator.core.version import __version__
from allocator.evidence.listing import Plain
from allocator.evidence.sources import Evidence, RecordedDecision
from audit import Decision

Against = Literal["recorded", "today"]

DIFFERENCE_COLUMNS = ("decision_id", "mpan", "on", "against", "field", "recorded", "replayed", "tier", "correction")
_PRICED_KINDS = ("charges", "dispute")
_SUMMARY = (
    *("ok", "same", "limit", "decisions", "different", "not_replayed", "changed_today", "amounts_left_out"),
    *("differences", "reworded", "corrected", "looked_up_otherwise", "corrections", "unaccounted"),
)
_CLAIMED = "A dispute decides from the registered facts and from the claimed ones. This decision may be of either."


@dataclass
class Replayed:
    """The counts cover every decision, each under its gravest tier. `differences` covers the first `limit` of each."""

    limit: int | None = None
    decisions: int = 0
    # The outcome is another.
    different: int = 0
    # Records that hold no decision of the rules, such as that of an export.
    not_replayed: int = 0
    # None unless today's rules were asked for.
    changed_today: int | None = None
    # Whether any decision came from a run that also worked out amounts, which a replay does not.
    amounts_left_out: bool = False
    differences: list[Plain] = field(default_factory=list)
    # These three are among the `same`: the recorded outcome follows from what was known then.
    reworded: int = 0
    corrected: int = 0
    looked_up_otherwise: int = 0
    # Those of the last that this very release recorded. It would have found the same then, so they fail.
    unaccounted: int = 0
    # The version that recorded the run in hand.
    recorded_by: str | None = None
    _corrections: Counter[tuple[str, str]] = field(default_factory=Counter)
    _listed: Counter[tuple[Against, Tier]] = field(default_factory=Counter)

    @property
    def ok(self) -> bool:
        return not (self.different or self.unaccounted)

    @property
    def same(self) -> int:
        return self.decisions - self.different - self.unaccounted - self.not_replayed

    @property
    def corrections(self) -> list[Plain]:
        return [{"id": id, "says": says, "decisions": count} for (id, says), count in sorted(self._corrections.items())]

    @property
    def cut_short(self) -> bool:
        counts = self.different, self.changed_today or 0, self.reworded, self.corrected, self.looked_up_otherwise
        return self.limit is not None and max(counts) > self.limit

    def to_dict(self) -> Plain:
        return {name: getattr(self, name) for name in _SUMMARY}

    def count(self, against: Against, tier: Tier, decisions: int, corrections: Iterable[Correction] = ()) -> None:
        if against == "today":
            self.changed_today = (self.changed_today or 0) + decisions
            return
        self.different += decisions * (tier == "outcome")
        self.corrected += decisions * (tier == "correction")
        self.looked_up_otherwise += decisions * (tier == "look_up")
        self.unaccounted += decisions * (tier == "look_up" and self.recorded_by == __version__)
        self.reworded += decisions * (tier == "wording")
        self._corrections.update({(each.id, each.says): decisions for each in corrections})

    def room(self, against: Against, tier: Tier) -> int | None:
        """How many more decisions can be listed."""
        return None if self.limit is None else self.limit - self._listed[against, tier]

    def note(self, against: Against, id: str, record: Record, found: RecordComparison) -> None:
        if found.tier is None or self.room(against, found.tier) == 0:
            return
        self._listed[against, found.tier] += 1
        which, named = (id, mpan_of(record), record.get("on"), against), " ".join(each.id for each in found.corrections)
        for name, pair in found.changes.items():
            tier = "wording" if is_wording(name, *pair) else found.tier
            cells = (*which, name, *pair, tier, named or None)
            self.differences.append(dict(zip(DIFFERENCE_COLUMNS, cells, strict=True)))


def is_decision(record: Record) -> bool:
    return is_allocation(record) or is_judgement(record)


def against_record(recorded: Allocator, record: Record) -> RecordComparison:
    if not is_judgement(record):
        return compare(recorded, record)
    changes = replay_judgement(recorded, record)
    return RecordComparison(tier_of(changes), changes)


def against_today(today: Allocator, recorded: Allocator, record: Record) -> RecordComparison:
    """Today's pack may reword a message or rename a rule, and still give the same answer."""
    judged = is_judgement(record)
    changes = outcomes_in(judged_otherwise(today, recorded, record)) if judged else changed_outcome(today, record)
    return RecordComparison(tier_of(changes), changes)


def replay_entries(
    evidence: Evidence, entries: Iterable[RecordedDecision], today: Allocator | None, tally: Replayed
) -> None:
    for id, run, record in entries:
        tally.decisions += 1
        tally.recorded_by = run["version"]
        tally.amounts_left_out |= run["kind"] in _PRICED_KINDS
        if not is_decision(record):
            tally.not_replayed += 1
            continue
        recorded = evidence.allocator(run)
        compared: dict[Against, RecordComparison] = {"recorded": against_record(recorded, record)}
        if today:
            compared["today"] = against_today(today, recorded, record)
        for against, found in compared.items():
            if found.tier:
                tally.count(against, found.tier, 1, found.corrections)
                tally.note(against, id, record, found)


@dataclass(frozen=True)
class ShownDecision:
    """An allocation has an `explanation`, and a dispute's or timeline's ruling a `judgement`. An export has neither."""

    decision_id: str
    run: Plain
    record: Decision
    explanation: Explanation | None = None
    judgement: Plain | None = None
    warnings: tuple[str, ...] = ()

    def to_dict(self) -> Plain:
        explained = self.explanation.to_dict() if self.explanation else self.judgement or {}
        recorded = {"decision_id": self.decision_id, "run": self.run, "record": self.record}
        return explained | recorded | {"warnings": list(self.warnings)}


def show(evidence: Evidence, decision_id: str, what_if: bool = True) -> ShownDecision:
    _, run, record = entry = evidence.entry(decision_id)
    if not is_decision(record):
        return ShownDecision(*entry)
    allocator, warnings = evidence.allocator(run), []
    compared = against_record(allocator, record)
    if changes := outcomes_in(compared.changes) if compared.tier == "outcome" else None:
        warnings.append(f"Deciding again gives another {', '.join(changes)}: see `duos audit replay {decision_id}`.")
    if is_judgement(record):
        # Reasoning that leads elsewhere would misreport the record.
        return ShownDecision(*entry, None, None if changes else show_judgement(allocator, record), tuple(warnings))
    if run["kind"] == "dispute":
        warnings.append(_CLAIMED)
    at = datetime.fromisoformat(run["recorded_at"])
    explanation = explain_record(allocator, record, decision_id, at, run["who"], run["details"], what_if)
    return ShownDecision(*entry, explanation, warnings=tuple(warnings))
