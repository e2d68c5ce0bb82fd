"""One recorded decision, explained under the rules and data of its day."""

from dataclasses import dataclass
from datetime import datetime

from allocator.allocation.explanation import Explanation
from allocator.allocation.explanation.recorded import explain_record
from allocator.allocation.records.comparing import outcomes_in
from allocator.allocation.records.judgements import is_judgement, show_judgement
from allocator.evidence.listing import Plain
from allocator.evidence.replay import against_record, is_decision
from allocator.evidence.sources import Evidence
from audit import Decision

_CLAIMED = "A dispute decides from the registered facts and from the claimed ones. This decision may be of either."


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


def show(evidence: Evidence, decision_id: str) -> ShownDecision:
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
    explanation = explain_record(allocator, record, decision_id, at, run["who"], run["details"])
    return ShownDecision(*entry, explanation, warnings=tuple(warnings))
