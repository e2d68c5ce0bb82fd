"""All that a report says, which the page and the workbook each lay out."""

from dataclasses import dataclass
from datetime import date

import polars as pl

from allocator.reports.compliance.comparison import RunComparison
from allocator.reports.compliance.ledger import AT_STAKE, DIFFERENCE, KEPT, SHARED
from allocator.reports.compliance.listing import MpanList
from allocator.reports.compliance.tallies import ReportSummary, Tallies


@dataclass(frozen=True)
class Contents:
    title: str
    source: str
    on: date
    summary: ReportSummary
    tallies: Tallies
    actions: MpanList
    defaults: MpanList
    no_residual: MpanList
    # The No Residual sites by evidence and standing.
    evidence: pl.DataFrame
    unchecked: MpanList
    comparison: RunComparison | None
    # From reading the file, and from comparing.
    warnings: tuple[str, ...]
    cautions: tuple[str, ...]
    basis: dict[str, str]
    schedules: pl.DataFrame


HEADINGS = {
    "mpan": "MPAN",
    "mpans": "MPANs",
    "unchecked": "Not checked",
    "review": "To review",
    "overcharged_gbp": "Overcharged a year",
    "undercharged_gbp": "Undercharged a year",
    "unpriced": "Wrong, not priced",
    DIFFERENCE: "Correct minus paid, a year",
    AT_STAKE: "If the review changes the band, a year",
    SHARED: "Shares a connection",
    "owner": "Who must act",
    "owners": "Who must act",
    "party": "Name",
    "action": "What is wrong, and what to do",
    "registered_llfc": "Registered LLFC",
    "llfc": "Correct LLFC",
    "tariff": "Correct tariff",
    "charged_tariff": "Charged tariff",
    "since": "On the default since",
    "since_note": "How sure",
    "would_check": "To check it, supply",
    "remedy": "What would settle it",
    "wanted": "Schedule not held",
    "gsp_group": "GSP group",
    "change": "Since the earlier run",
}


def heading(column: str) -> str:
    if column.startswith(KEPT):
        return column.removeprefix(KEPT)
    return HEADINGS.get(column) or column.replace("_", " ").capitalize()
