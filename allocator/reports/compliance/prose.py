"""All that a report says, in figures, headings and sentences. The page, the workbook and the terminal lay it out."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

import polars as pl

from allocator.allocation.findings.tally import headline
from allocator.allocation.yearly import INCLUDES
from allocator.core.days import charging_year_name
from allocator.core.words import listed
from allocator.reports.compliance.earlier import FIXED, NEW, STILL_OPEN, Earlier, RunComparison
from allocator.reports.compliance.ledger import AT_STAKE, DIFFERENCE, KEPT, SHARED, MpanList
from allocator.reports.compliance.tallies import ReportSummary, Tallies
from allocator.reports.wording import count, day, pounds

NOTES = {
    "findings": "An MPAN counts under each of its findings, and its pounds under the first of them.",
    "bands": "By the correct band. No band applies to export, related and unmetered MPANs.",
    "actions": "Every MPAN with an error or a review, most money first.",
    "defaults": "While a settlement combination is invalid, the statement's default tariff is charged.",
    "no_residual": "Sites that pay no residual, or have claimed not to. Dates are the file's; no document was seen.",
    "unchecked": "These MPANs have been proved neither right nor wrong.",
    "limits": "These count as right, but part of the check could not be made. An MPAN may be on several lines.",
}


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


def answer(summary: ReportSummary) -> str:
    if not summary.mpans:
        return "The file holds no MPANs."
    return f"{count(summary.mpans, 'MPAN')}: {headline(vars(summary))}."


def opening(summary: ReportSummary) -> list[str]:
    return list(filter(None, (answer(summary), *(each.advice for each in summary.to_supply), money(summary))))


def money(summary: ReportSummary) -> str:
    if not summary.wrong:
        return "No over- or undercharge was found in what was checked." if summary.right else ""
    if summary.unpriced == summary.wrong:
        return "No wrong MPAN could be priced."
    over, under = pounds(summary.overcharged_gbp), pounds(summary.undercharged_gbp)
    lacking = f", leaving out {count(summary.unpriced, 'wrong MPAN')} that could not be priced"
    return f"The errors overcharge by {over} a year, and undercharge by {under}{lacking if summary.unpriced else ''}."


def qualifications(contents: Contents) -> Iterator[str]:
    """What a reader must know before quoting the answer."""
    summary, totals = contents.summary, contents.tallies.totals
    yield (
        f"Pounds are for the charging year {charging_year_name(contents.on)}: {INCLUDES}. "
        "Unit, reactive and exceeded capacity charges are left out, and so is backdating."
    )
    if summary.unpriced:
        yield (
            f"{count(summary.unpriced, 'wrong MPAN')} could not be priced: the registered LLFC is not in the schedule, "
            "or a rate, band or capacity is not known."
        )
    elif summary.wrong:
        yield "Every wrong MPAN was priced."
    if totals["indicative"]:
        yield (
            f"The pounds for {count(totals['indicative'], 'wrong MPAN')} rest on an indicative band, from current "
            "capacity or consumption. The distributor may give another."
        )
    if totals["shared"]:
        yield (
            f"{count(totals['shared'], 'priced MPAN shares', 'priced MPANs share')} a point of connection. "
            "Each connection's capacity is counted once."
        )
    moves = {"less": totals["would_save_gbp"], "more": totals["would_cost_gbp"]}
    if amounts := [f"{pounds(amount)} a year {way}" for way, amount in moves.items() if amount]:
        yield (
            "MPANs to review are in neither sum. In the bands that their current figures point to, some would pay "
            f"{', and others '.join(amounts)}."
        )
    if tests := [f"the {test} for {mpans:,}" for test, mpans in contents.tallies.by_test()]:
        yield f"Of {count(summary.right, 'right MPAN')}, the check tested {listed(tests, 'and')}."
    if totals["band_untested"]:
        yield f"For {count(totals['band_untested'], 'right MPAN')}, no figure was given to test the band."


def changes(summary: ReportSummary, earlier: Earlier) -> str:
    found = (summary.changes or {}).items()
    counts = (f"{number:,} {change}" for change, number in found if number or change in (NEW, FIXED, STILL_OPEN))
    return f"Since {earlier.name}: {', '.join(counts)}."


def cautions(earlier: Earlier, on: date, pack: str) -> Iterator[str]:
    if earlier.on and earlier.on > on:
        yield f"The run compared with is for a later day, {day(earlier.on)}."
    if earlier.pack and earlier.pack != pack:
        yield "The run compared with used another rule pack, which may explain some of the changes."
