"""A bundle's page, for a reader without `duos`. It is made from the records as exported, so it tells no more."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from allocator.allocation.allocator import Allocator
from allocator.allocation.findings.tally import VERDICTS
from allocator.allocation.whole_cost import ERROR_COLUMNS, REVIEW_COLUMNS
from allocator.core.money import gbp
from allocator.engine.vocabulary import show as in_words
from allocator.evidence.listing import Plain, mpan_text
from allocator.evidence.replay import ShownDecision, show
from allocator.evidence.sources import RecordedDecision, TrailEvidence
from allocator.reports.wording import render

_CHARGES = ("DUoS fixed and capacity charges", "DUoS unit charges", "Transmission residual, which is not DUoS")
_RUNS = {
    "check": "Checked",
    "report": "Checked for a report",
    "explain": "Explained",
    "what-if": "Tried as a what-if",
    "allocate": "Allocated",
    "timeline": "Traced over time",
    "charges": "Billed",
    "dispute": "Disputed",
}


@dataclass(frozen=True)
class _Exported:
    """One decision as it leaves, under the rules and data of its run."""

    own: RecordedDecision
    source: TrailEvidence

    def entry(self, decision_id: str) -> RecordedDecision:
        return self.own

    def allocator(self, run: Plain) -> Allocator:
        return self.source.allocator(run)


def page(entries: Sequence[RecordedDecision], source: TrailEvidence) -> str:
    """`entries` are oldest first."""
    by_mpan: dict[str | None, list[ShownDecision]] = {}
    for entry in reversed(entries):
        # What would change a result is no evidence, and takes a hundred times as long to find.
        shown = show(_Exported(entry, source), entry.id, what_if=False)
        by_mpan.setdefault(mpan_text(entry.record["key"]), []).append(shown)
    return render(
        "templates/bundle.html",
        mpans=sorted(by_mpan.items()),
        leading=_leading,
        runs=list({entry.run["run"]: entry.run for entry in entries}.values()),
        decisions=len(entries),
        kinds=_RUNS,
        verdicts=VERDICTS,
        amounts=_amounts,
        in_words=in_words,
    )


def _leading(decisions: Sequence[ShownDecision]) -> ShownDecision | None:
    """The newest check for a single day. A dispute also records what the facts are only claimed to be."""
    checks = (each for each in decisions if each.run["kind"] in ("check", "report", "explain"))
    return next((each for each in checks if each.explanation and each.record.get("verdict")), None)


def _amounts(result: dict[str, Any]) -> list[tuple[str, str]]:
    doubted = result.get("verdict") == "review"
    columns, estimates = REVIEW_COLUMNS if doubted else ERROR_COLUMNS, (result.get("yearly_estimated") or "").split()
    if all(result.get(column) is None for column in columns):
        return []
    ways = ("a year less if it is rebanded", "a year more if it is rebanded")
    ways = ways if doubted else ("a year overcharged", "a year undercharged")

    def worded(column: str) -> str:
        if (amount := result.get(column)) is None:
            return "Not priced"
        amount = Decimal(str(amount))
        return (
            f"{gbp(abs(amount))} {ways[amount > 0]}{', estimated' * (column in estimates)}"
            if amount
            else "No difference"
        )

    return [(name, worded(column)) for name, column in zip(_CHARGES, columns, strict=True)]
