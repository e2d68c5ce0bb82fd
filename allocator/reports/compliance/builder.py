"""Makes a report of a gathered run, with what it rests on: the file, rules, published data and audit run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from datetime import UTC
from pathlib import Path
from typing import IO, Any

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.findings.tally import REVIEW, UNCHECKED, WRONG
from allocator.core.version import __version__
from allocator.disputes.register.model import CaseLog
from allocator.reports.compliance import page, prose
from allocator.reports.compliance.cases import reported_cases
from allocator.reports.compliance.cut import Cut
from allocator.reports.compliance.earlier import IS_OPEN, Earlier, compared
from allocator.reports.compliance.gathering import Gathered, Grounds, RunFacts
from allocator.reports.compliance.ledger import (
    AT_STAKE,
    BY_MONEY,
    DIFFERENCE,
    FURTHER_POUNDS,
    GROUNDS,
    KEPT,
    NUMBER,
    SHARED,
    MpanList,
    collected,
    place_in,
)
from allocator.reports.compliance.limits import CURE, NEXT
from allocator.reports.compliance.period import PeriodErrors
from allocator.reports.compliance.prose import Contents
from allocator.reports.compliance.tallies import ReportSummary, Tallies
from allocator.reports.wording import day
from audit import RunRecord

TITLE = "DUoS tariff compliance report"
_WARNINGS_LEFT_OUT = "Reading the file gave warnings. They are left out here, as they may speak of others' MPANs."
_WHO = ("distributor", "supplier")
_TARIFFS = ("registered_llfc", "registered_tariff", "llfc", "tariff")
_ACTIONS = ("mpan", "verdict", DIFFERENCE, AT_STAKE, "owners", *_WHO, "action", *_TARIFFS, "status", "findings", SHARED)
_DEFAULTS = ("mpan", "since", "since_note", DIFFERENCE, *_WHO, "registered_llfc", "charged_tariff", "tariff")
_NO_RESIDUAL = ("mpan", "verdict", "evidence", "standing", "received", "ended", DIFFERENCE, AT_STAKE, *_WHO, *_TARIFFS)
_IN_PART = ("mpan", "not_tested", *_WHO, "registered_llfc", "tariff")
_UNCHECKED = ("mpan", "why", *_WHO, "registered_llfc", "tariff", "findings")


@dataclass(frozen=True)
class Report:
    """Its rows are read from the run's folder and from its own."""

    contents: Contents
    _folder: Path

    @property
    def summary(self) -> ReportSummary:
        return self.contents.summary

    def html(self) -> str:
        return page.html(self.contents)

    def write_xlsx(self, file: IO[bytes]) -> list[str]:
        """Returns where a list was split or stopped, which the workbook says too."""
        from allocator.reports.compliance.workbook import write_workbook

        return write_workbook(self.contents, file, self._folder)


def build_report(
    gathered: Gathered,
    allocator: Allocator,
    record: RunRecord | None,
    *,
    folder: Path,
    cut: Cut,
    cases: Sequence[CaseLog],
    earlier: Earlier | None = None,
    period: PeriodErrors | None = None,
    title: str | None = None,
) -> Report:
    """`allocator` has the run's own rules and data, and `folder` is for the report's working files."""
    rows, run = gathered.rows(cut), gathered.run
    if cut:
        rows.sink_parquet(folder / "cut.parquet", compression="lz4")
        rows = pl.scan_parquet(folder / "cut.parquet", glob=False)
    grounds = [run.grounds[at] for at in collected(rows.select(pl.col(GROUNDS).unique()))[GROUNDS]]
    # A file's name may be another party's.
    source = cut.subject if cut else run.source
    tallies = Tallies(rows, run.distributors, allocator)
    comparison = compared(rows, run.height, earlier, folder) if earlier else None
    held = reported_cases(cases, rows, run.on, cut)
    known: dict[str, Any] = tallies.totals | {
        "changes": comparison and comparison.counts,
        "run_id": record and record.id,
        "to_supply": tallies.to_supply,
        "costs": tallies.costs,
        "period_costs": period and period.costs,
        "earlier_costs": earlier and earlier.costs,
        "cases": held.totals,
    }
    gaps = pl.col("limits").str.replace_all(f"{CURE}[^{NEXT}]*", "").str.replace_all(NEXT, "; ")
    actions = rows.filter(IS_OPEN)
    if comparison:
        actions = actions.join(comparison.changes.rows.select(NUMBER, "change"), on=NUMBER, how="left")
    no_residual = rows.drop_nulls("evidence")
    evidence = collected(no_residual.group_by("evidence", "standing").agg(mpans=pl.len()))
    open_first = (place_in("verdict", (WRONG, REVIEW)), *BY_MONEY)
    why = pl.col("reason").str.split(CURE).list.first()
    last = ("decision_id", "checked", "would_check", *(name for name in rows.collect_schema() if KEPT in name))
    contents = Contents(
        in_part=MpanList(rows.drop_nulls("limits").with_columns(not_tested=gaps), (*_IN_PART, *last)),
        period=period,
        cases=held,
        cut=cut,
        title=title or TITLE,
        source=source,
        on=run.on,
        summary=ReportSummary(**{field.name: known[field.name] for field in fields(ReportSummary)}),
        tallies=tallies,
        actions=MpanList(actions, (*_ACTIONS, *["change"] * bool(comparison), *last, *FURTHER_POUNDS)),
        defaults=MpanList(gathered.with_since(rows.filter("defaulted")), (*_DEFAULTS, *last, *FURTHER_POUNDS)),
        no_residual=MpanList(no_residual, (*_NO_RESIDUAL, *last, *FURTHER_POUNDS), open_first),
        evidence=evidence.sort("evidence", "standing"),
        unchecked=MpanList(rows.filter(pl.col("verdict") == UNCHECKED).with_columns(why=why), (*_UNCHECKED, *last)),
        comparison=comparison,
        warnings=(_WARNINGS_LEFT_OUT,) if cut and run.warnings else tuple(run.warnings),
        cautions=tuple(prose.cautions(earlier, run.on, allocator.pack.files.digest, cut)) if earlier else (),
        basis=_basis(source, run, grounds, allocator) | _recorded(record, period),
        schedules=_schedules(grounds, run.distributors),
    )
    return Report(contents, folder)


def _schedules(grounds: Sequence[Grounds], names: Mapping[str, str]) -> pl.DataFrame:
    editions = {each.schedule for each in grounds if each.schedule}
    rows = sorted((f"{names.get(id, 'Distributor')} ({id})", *rest) for id, *rest in editions)
    columns = ["distributor", "gsp_group", "from", "status", "source"]
    frame = pl.DataFrame(rows, dict.fromkeys(columns, pl.String) | {"from": pl.Date}, orient="row")
    # One source may cover many groups.
    sources = frame.group_by(pl.exclude("gsp_group"), maintain_order=True)
    return sources.agg(pl.col("gsp_group").str.join(" ")).select(columns)


def _basis(source: str, run: RunFacts, grounds: Sequence[Grounds], allocator: Allocator) -> dict[str, str]:
    def statements(in_force: bool) -> str:
        return "; ".join(sorted({each.statement for each in grounds if each.statement and each.own == in_force}))

    tables: dict[str, list[str]] = {}
    for entry in allocator.library.mdd_tables():
        name = entry.table.replace("_", " ") + " (extract)" * entry.extract
        tables.setdefault(f"Version {entry.version or 'unknown'}", []).append(name)
    versions = [f"{version}: {', '.join(names)}." for version, names in tables.items()]
    facts = {
        "Portfolio": source,
        "Portfolio SHA-256": run.sha256,
        "Checked as at": day(run.on),
        "Rule pack SHA-256": allocator.pack.files.digest,
        "Statements in force": statements(in_force=True),
        "Standing in for those not held": statements(in_force=False),
        "Market Domain Data": " ".join(versions) or "None is held.",
        "Software": f"duos {__version__}",
    }
    return {name: value for name, value in facts.items() if value}


def _recorded(record: RunRecord | None, period: PeriodErrors | None) -> dict[str, str]:
    facts = {}
    if record:
        at = record.at.astimezone(UTC)
        facts["Audit run"] = f"{record.id}, number {record.seq:,} in the trail, at {at:%H:%M} UTC on {day(at.date())}"
    if period and period.run_id:
        facts["Audit run of the period"] = period.run_id
    return facts | {"Audit head": record.hash if record else "None: this run was not recorded in the audit trail."}
