"""Gathers a run's batches into a report, with what it rests on: the file, rules, published data and audit run."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from datetime import UTC, date
from pathlib import Path
from typing import IO, Any

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.batch.deciding import DecidedBatch
from allocator.allocation.findings.tally import REVIEW, UNCHECKED, WRONG
from allocator.allocation.look_ups.sources import known
from allocator.allocation.result import Mode
from allocator.core.facts.allocation import LookedUp
from allocator.core.version import __version__
from allocator.disputes.register.model import CaseLog
from allocator.engine.columns import cases
from allocator.portfolio.portfolio import Portfolio
from allocator.reference.schedule import Edition
from allocator.reports.compliance import defaults, page, prose
from allocator.reports.compliance.cases import reported_cases
from allocator.reports.compliance.cut import Cut
from allocator.reports.compliance.earlier import IS_OPEN, Earlier, compared
from allocator.reports.compliance.ledger import (
    AT_STAKE,
    BY_MONEY,
    DIFFERENCE,
    FURTHER_POUNDS,
    KEPT,
    NUMBER,
    SHARED,
    Ledger,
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
_WHO = ("distributor", "supplier")
_TARIFFS = ("registered_llfc", "registered_tariff", "llfc", "tariff")
_ACTIONS = ("mpan", "verdict", DIFFERENCE, AT_STAKE, "owners", *_WHO, "action", *_TARIFFS, "status", "findings", SHARED)
_DEFAULTS = ("mpan", "since", "since_note", DIFFERENCE, *_WHO, "registered_llfc", "charged_tariff", "tariff")
_NO_RESIDUAL = ("mpan", "verdict", "evidence", "standing", "received", "ended", DIFFERENCE, AT_STAKE, *_WHO, *_TARIFFS)
_IN_PART = ("mpan", "not_tested", *_WHO, "registered_llfc", "tariff")
_UNCHECKED = ("mpan", "why", *_WHO, "registered_llfc", "tariff", "findings")


@dataclass(frozen=True)
class Report:
    """Its rows are read from the builder's folder."""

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


class ReportBuilder:
    def __init__(
        self,
        allocator: Allocator,
        portfolio: Portfolio,
        on: date,
        mode: Mode,
        *,
        folder: Path,
        earlier: Earlier | None,
        title: str | None,
        cut: Cut,
        cases: Sequence[CaseLog],
    ) -> None:
        self._allocator, self._portfolio, self._on, self._mode = allocator, portfolio, on, mode
        self._folder, self._earlier = folder, earlier
        # A file's name may be another party's.
        self._title, self._source = title or TITLE, f"The MPANs of {cut}" if cut else portfolio.name
        self._ledger, self._cut, self._cases = Ledger(allocator, folder, cut), cut, cases
        self._editions: set[Edition] = set()
        self._statements: set[tuple[str, bool]] = set()
        self._distributors: dict[str, str] = {}

    def add(self, decided: DecidedBatch, results: pl.DataFrame) -> None:
        self._ledger.add(decided, results)
        if not decided.batch.height:
            return
        names = (LookedUp.NETWORK_ID, "_schedule", "_statement", LookedUp.STATEMENT_OWN)
        profiles = decided.profiles
        if self._cut:
            profiles = profiles.take(decided.ids.filter(results.select(self._cut.takes).to_series()).unique())
        if not profiles.height:
            return
        _, firsts = cases((profiles[name] for name in names), profiles.height)
        for id, schedule, statement, own in zip(*(profiles[name].at(firsts) for name in names), strict=True):
            if known(id) and (name := self._allocator.library.distributor_name(id)):
                self._distributors[id] = name
            if known(schedule):
                self._editions.add(schedule.edition)
            if known(statement):
                self._statements.add((statement.name, own is True))

    @property
    def height(self) -> int:
        return self._ledger.height

    def finish(self, record: RunRecord | None, period: PeriodErrors | None = None) -> Report:
        rows, earlier = self._ledger.scan(), self._earlier
        tallies = Tallies(rows, self._distributors, self._allocator)
        comparison = compared(rows, self._ledger.height, earlier, self._folder) if earlier else None
        known: dict[str, Any] = {"changes": comparison and comparison.counts, "run_id": record and record.id}
        known |= tallies.totals | {"to_supply": tallies.to_supply, "costs": tallies.costs}
        held = reported_cases(self._cases, rows, self._on, self._cut)
        known |= {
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
            cut=self._cut,
            title=self._title,
            source=self._source,
            on=self._on,
            summary=ReportSummary(**{field.name: known[field.name] for field in fields(ReportSummary)}),
            tallies=tallies,
            actions=MpanList(actions, (*_ACTIONS, *["change"] * bool(comparison), *last, *FURTHER_POUNDS)),
            defaults=MpanList(self._with_since(rows.filter("defaulted")), (*_DEFAULTS, *last, *FURTHER_POUNDS)),
            no_residual=MpanList(no_residual, (*_NO_RESIDUAL, *last, *FURTHER_POUNDS), open_first),
            evidence=evidence.sort("evidence", "standing"),
            unchecked=MpanList(rows.filter(pl.col("verdict") == UNCHECKED).with_columns(why=why), (*_UNCHECKED, *last)),
            comparison=comparison,
            warnings=self._warnings(),
            cautions=tuple(prose.cautions(earlier, self._on, self._allocator.pack.files.digest)) if earlier else (),
            basis=self._basis(record, period),
            schedules=self._schedules(),
        )
        return Report(contents, self._folder)

    def _warnings(self) -> tuple[str, ...]:
        if self._cut and self._portfolio.warnings:
            return ("Reading the file gave warnings. They are left out here, as they may speak of others' MPANs.",)
        return tuple(self._portfolio.warnings)

    def _schedules(self) -> pl.DataFrame:
        rows = []
        for each in self._editions:
            name = f"{self._distributors.get(each.distributor, 'Distributor')} ({each.distributor})"
            rows.append((name, each.gsp_group, each.effective_from, each.status, each.source))
        columns = ["distributor", "gsp_group", "from", "status", "source"]
        frame = pl.DataFrame(sorted(rows), dict.fromkeys(columns, pl.String) | {"from": pl.Date}, orient="row")
        # One source may cover many groups.
        sources = frame.group_by(pl.exclude("gsp_group"), maintain_order=True)
        return sources.agg(pl.col("gsp_group").str.join(" ")).select(columns)

    def _basis(self, record: RunRecord | None, period: PeriodErrors | None) -> dict[str, str]:
        own = sorted(name for name, in_force in self._statements if in_force)
        standing_in = sorted(name for name, in_force in self._statements if not in_force)
        tables: dict[str, list[str]] = {}
        for entry in self._allocator.library.mdd_tables():
            name = entry.table.replace("_", " ") + " (extract)" * entry.extract
            tables.setdefault(f"Version {entry.version or 'unknown'}", []).append(name)
        versions = [f"{version}: {', '.join(names)}." for version, names in tables.items()]
        facts = {
            "Portfolio": self._source,
            "Portfolio SHA-256": self._portfolio.sha256,
            "Checked as at": day(self._on),
            "Rule pack SHA-256": self._allocator.pack.files.digest,
            "Statements in force": "; ".join(own),
            "Standing in for those not held": "; ".join(standing_in),
            "Market Domain Data": " ".join(versions) or "None is held.",
            "Software": f"duos {__version__}",
        }
        if record:
            at = record.at.astimezone(UTC)
            when = f"{at:%H:%M} UTC on {day(at.date())}"
            facts["Audit run"] = f"{record.id}, number {record.seq:,} in the trail, at {when}"
        facts["Audit run of the period"] = (period and period.run_id) or ""
        facts["Audit head"] = record.hash if record else "None: this run was not recorded in the audit trail."
        return {name: value for name, value in facts.items() if value}

    def _with_since(self, rows: pl.LazyFrame) -> pl.LazyFrame:
        mpans = MpanList(rows.filter("dated"), ["mpan"]).first(defaults.MOST_TRACED)["mpan"].to_list()
        traced = defaults.traced(self._allocator, self._portfolio, mpans, self._on, self._mode)
        untraced = pl.when("dated").then(pl.lit(defaults.NOT_TRACED)).otherwise(pl.lit(defaults.NOT_SHOWN))
        return rows.join(traced.lazy(), on="mpan", how="left").with_columns(pl.col("since_note").fill_null(untraced))
