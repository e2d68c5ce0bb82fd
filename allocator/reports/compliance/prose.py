"""All that a report says, in figures, headings and sentences. The page, the workbook and the terminal lay it out."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

import polars as pl

from allocator.allocation.findings.tally import headline
from allocator.core.days import charging_year_name
from allocator.core.words import listed
from allocator.reports.compliance import period as spells
from allocator.reports.compliance.cases import ReportedCases
from allocator.reports.compliance.costs import DUOS, STANDING, TRANSMISSION, Cost
from allocator.reports.compliance.cut import Cut
from allocator.reports.compliance.earlier import FIXED, NEW, STILL_OPEN, Earlier, RunComparison
from allocator.reports.compliance.ledger import MpanList
from allocator.reports.compliance.tallies import ReportSummary, Tallies
from allocator.reports.wording import count, day, pounds

NOTES = {
    "findings": "An MPAN counts under each of its findings, and its pounds under the first of them.",
    "bands": "By the correct band. No band applies to export, related and unmetered MPANs.",
    "actions": "Every MPAN with an error or a review, most money first.",
    "defaults": "While a settlement combination is invalid, the statement's default tariff is charged.",
    "no_residual": "Sites that pay no residual, or have claimed not to. Dates are the file's; no document was seen.",
    "unchecked": "These MPANs have been proved neither right nor wrong.",
    "limits": "These count as right, but each gap could hide a wrong tariff. An MPAN may be on several lines.",
    "usual": "These are not counted as gaps: the LLFC claims nothing special, or no data for the test can be had.",
    "period": "Each unbroken spell for which an MPAN was wrong, with its cost for those days. Most money first.",
    "cases": "The claims for these MPANs, as they stood on the day. Pounds are DUoS owed to the customer.",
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
    # The right MPANs that were checked in part.
    in_part: MpanList
    period: spells.PeriodErrors | None
    cases: ReportedCases
    cut: Cut

    @property
    def subject(self) -> str:
        when = f"{day(self.period.first)} to {day(self.on)}" if self.period else f"as at {day(self.on)}"
        return f"{self.source}, {when}"


def answer(summary: ReportSummary) -> str:
    if not summary.mpans:
        return "The file holds no MPANs."
    return f"{count(summary.mpans, 'MPAN')}: {headline(vars(summary))}."


def opening(contents: Contents) -> dict[str, str]:
    """The answer, then what it costs, what has changed, and what has been claimed. Each is under its label."""
    summary, period = contents.summary, contents.period
    paragraphs = {
        "Answer": [f"On {day(contents.on)}, {answer(summary)}" if period and summary.mpans else answer(summary)],
        "To supply": [each.advice for each in summary.to_supply],
        "Cost": money(summary),
        "Last time": since(summary, contents.comparison) if contents.comparison else [],
        "The period": within(period) if period else [],
        "Cases": ["The register holds", *contents.cases.sentences[:2]] if contents.cases.totals.cases else [],
    }
    return {label: " ".join(each) for label, each in paragraphs.items() if each}


def money(summary: ReportSummary) -> list[str]:
    if not summary.wrong:
        return ["No over- or undercharge was found in what was checked."] * bool(summary.right)
    return _costing(summary.costs[DUOS], summary.costs[TRANSMISSION], " a year")


def _costing(duos: Cost, transmission: Cost, per: str) -> list[str]:
    if duos.exact_gbp is None and transmission.exact_gbp is None:
        return ["No wrong MPAN could be priced."]
    return [_cost("DUoS", duos, per), _cost("Apart from DUoS, the transmission residual", transmission, per)]


def _cost(name: str, cost: Cost, per: str) -> str:
    lacking = count(cost.unpriced, "wrong MPAN")
    if not (cost.overcharged_gbp or cost.undercharged_gbp):
        if not cost.unpriced:
            return f"{name} is the same either way."
        others = f", and is the same either way for the other {cost.priced:,}" * bool(cost.priced)
        return f"{name} could not be priced in full for {lacking}{others}."
    mixed = f"of which {pounds(cost.exact_gbp)} in all is exact and {pounds(cost.estimated_gbp)} estimated"
    exact = mixed if cost.estimated_gbp else "all of it exact"
    exact = exact if cost.exact_gbp else "all of it estimated"
    left_out = f" That leaves out what could not be priced for {lacking}." * bool(cost.unpriced)
    return f"{name} is {_sums(cost, per)}, {exact}.{left_out}"


def _sums(cost: Cost, per: str) -> str:
    ways = {"overcharged": cost.overcharged_gbp, "undercharged": cost.undercharged_gbp}
    return " and ".join(f"{way} by {pounds(amount)}{per}" for way, amount in ways.items() if amount)


def since(summary: ReportSummary, comparison: RunComparison) -> list[str]:
    """The changes, and last time's pounds."""
    found, then = [changes(summary, comparison.earlier)], comparison.earlier.costs
    if then is None:
        return [*found, "The earlier results give no pounds."]
    if not then[DUOS].priced + then[DUOS].unpriced:
        return [*found, "Last time no MPAN was wrong."]
    for part, name in ((DUOS, "Last time DUoS"), (TRANSMISSION, "The transmission residual")):
        cost = then[part]
        lacking = f"not priced in full for {count(cost.unpriced, 'wrong MPAN')}" * bool(cost.unpriced)
        said = ", and ".join(filter(None, (_sums(cost, " a year"), lacking))) or "the same either way"
        found.append(f"{name} was {said}.")
    fixed = comparison.of(FIXED).rows.select(pl.col("earlier_duos_gbp").abs().sum()).collect().item()
    return found + [f"The errors now fixed were {pounds(fixed)} a year of DUoS."] * bool(fixed)


def within(period: spells.PeriodErrors) -> list[str]:
    span, (worst, unchecked) = f"From {day(period.first)} to {day(period.last)}", period.unchecked
    gap = [f"As many as {count(unchecked, 'MPAN')} could not be checked, on {day(worst)}."] * bool(unchecked)
    if not period.spells.height:
        return [f"{span}, no error was found in what was checked.", *gap]
    arose, both = period.count(began=spells.AROSE), period.count(began=spells.AROSE, ended=spells.FIXED)
    fixed, still = period.count(ended=spells.FIXED), period.count(ended=spells.OPEN)
    counts = f"{span} there {'was' if period.spells.height == 1 else 'were'} {count(period.spells.height, 'error')}: "
    counts += f"{arose:,} new, {fixed:,} fixed and {still:,} still open at the end."
    counts += f" Of the new ones, {count(both, 'was', 'were')} fixed within the period." * bool(both)
    duos, *others = _costing(period.costs[DUOS], period.costs[TRANSMISSION], "")
    cost = " ".join([f"For the days that they lasted, {duos}" if others else duos, *others])
    return [counts, cost.replace(" is ", " was "), *gap]


def period_notes(period: spells.PeriodErrors) -> Iterator[str]:
    yield (
        "Each cost is the year's amount shared evenly over its days, so unit charges are estimates. "
        "A dispute prices the readings themselves."
    )
    if undated := period.count(began=spells.UNDATED):
        yield (
            f"For {count(undated, 'error')} the portfolio's row has no date. It is assumed to have held from the start "
            "of the period, so its cost is an estimate."
        )


def qualifications(contents: Contents) -> Iterator[str]:
    """What a reader must know before quoting the answer."""
    summary, totals = contents.summary, contents.tallies.totals
    yield (
        f"Pounds a year are at the rates of {charging_year_name(contents.on)}, without VAT. DUoS is the fixed, "
        "capacity and unit charges. Reactive and exceeded capacity charges and backdating are left out."
    )
    if summary.unpriced:
        yield (
            f"For {count(summary.unpriced, 'wrong MPAN')}, the fixed and capacity charges could not be priced: the "
            "registered LLFC is not in the schedule, or a rate, band or capacity is not known."
        )
    if (units := summary.costs["units"].unpriced - summary.costs[STANDING].unpriced) > 0:
        yield (
            f"For {count(units, 'more wrong MPAN' if summary.unpriced else 'wrong MPAN')}, the unit rates differ and "
            "were not priced. Annual consumption would give an estimate, and meter readings the exact sum."
        )
    if summary.costs["units"].estimated_gbp:
        yield "Unit charges are estimates where a year's consumption had to be spread over the time bands."
    if summary.wrong and not any(cost.unpriced for cost in summary.costs.values()):
        yield "Every wrong MPAN was priced."
    if totals["raises_total"]:
        yield (
            f"For {count(totals['raises_total'], 'wrong MPAN')}, the correction lowers one of DUoS and the "
            "transmission residual, but raises their total."
        )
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
    for name, prefix in (("DUoS", ""), ("transmission residual", "tnuos_")):
        moves: dict[str, Decimal] = {
            "less": totals[f"{prefix}would_save_gbp"],
            "more": totals[f"{prefix}would_cost_gbp"],
        }
        if amounts := [f"{pounds(amount)} a year {way}" for way, amount in moves.items() if amount]:
            yield (
                f"MPANs to review are in no sum of {name}. In the bands that their current figures point to, some "
                f"would pay {', and others '.join(amounts)}."
            )
    if summary.right:
        yield f"{tests_passed(contents)} {in_part(contents)}"
    if totals["band_untested"]:
        yield f"For {count(totals['band_untested'], 'right MPAN')}, no figure was given to test the band."


def tests_passed(contents: Contents) -> str:
    tests = (f"the {test} for {mpans:,}" for test, mpans in contents.tallies.by_test())
    return f"Of {count(contents.summary.right, 'right MPAN')}, the check tested {listed(tests, 'and')}."


def in_part(contents: Contents) -> str:
    partly, right = contents.tallies.totals["in_part"], contents.summary.right
    return f"For {partly:,} it had a gap that could hide a wrong tariff, and for {right - partly:,} it had none."


def changes(summary: ReportSummary, earlier: Earlier) -> str:
    found = (summary.changes or {}).items()
    counts = (f"{number:,} {change}" for change, number in found if number or change in (NEW, FIXED, STILL_OPEN))
    return f"Since {earlier.name}: {', '.join(counts)}."


def cautions(earlier: Earlier, on: date, pack: str, cut: Cut) -> Iterator[str]:
    if cut.picked:
        yield f"Only MPANs that now have {cut.picked.words} are compared. Others that were fixed are not counted."
    if earlier.on and earlier.on > on:
        yield f"The run compared with is for a later day, {day(earlier.on)}."
    if earlier.pack and earlier.pack != pack:
        yield "The run compared with used another rule pack, which may explain some of the changes."
