"""Gathers a run's batches into a report."""

from dataclasses import dataclass, fields
from datetime import date
from pathlib import Path
from typing import IO, Any

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.batch.deciding import DecidedBatch
from allocator.allocation.findings.tally import REVIEW, UNCHECKED, WRONG
from allocator.allocation.result import Mode
from allocator.portfolio.portfolio import Portfolio
from allocator.reports.compliance import defaults, page, prose
from allocator.reports.compliance.actions import CURE
from allocator.reports.compliance.basis import Basis
from allocator.reports.compliance.comparison import IS_OPEN, compared
from allocator.reports.compliance.contents import Contents
from allocator.reports.compliance.earlier import Earlier
from allocator.reports.compliance.ledger import AT_STAKE, DIFFERENCE, KEPT, NUMBER, SHARED, Ledger
from allocator.reports.compliance.listing import BY_MONEY, MpanList, collected, place_in
from allocator.reports.compliance.tallies import ReportSummary, Tallies
from audit import RunRecord

TITLE = "DUoS tariff compliance report"
_WHO = ("distributor", "supplier")
_TARIFFS = ("registered_llfc", "registered_tariff", "llfc", "tariff")
_ACTIONS = ("mpan", "verdict", DIFFERENCE, AT_STAKE, "owners", *_WHO, "action", *_TARIFFS, "status", "findings", SHARED)
_DEFAULTS = ("mpan", "since", "since_note", DIFFERENCE, *_WHO, "registered_llfc", "charged_tariff", "tariff")
_NO_RESIDUAL = ("mpan", "verdict", "evidence", "standing", "received", "ended", DIFFERENCE, AT_STAKE, *_WHO, *_TARIFFS)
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
        source: str | None,
    ) -> None:
        self._allocator, self._portfolio, self._on, self._mode = allocator, portfolio, on, mode
        self._folder, self._earlier = folder, earlier
        self._title, self._source = title or TITLE, source or portfolio.name
        self._ledger, self._basis = Ledger(allocator, folder), Basis(allocator, on)

    def add(self, decided: DecidedBatch, results: pl.DataFrame) -> None:
        self._ledger.add(decided, results)
        self._basis.add(decided)

    def finish(self, record: RunRecord | None) -> Report:
        rows, earlier = self._ledger.scan(), self._earlier
        tallies = Tallies(rows, self._basis.distributors, self._allocator)
        comparison = compared(rows, self._ledger.height, earlier, self._folder) if earlier else None
        known: dict[str, Any] = {"changes": comparison and comparison.counts, "run_id": record and record.id}
        known |= tallies.totals | {"to_supply": tallies.to_supply}
        actions = rows.filter(IS_OPEN)
        if comparison:
            actions = actions.join(comparison.changes.rows.select(NUMBER, "change"), on=NUMBER, how="left")
        no_residual = rows.drop_nulls("evidence")
        evidence = collected(no_residual.group_by("evidence", "standing").agg(mpans=pl.len()))
        why = pl.col("reason").str.split(CURE).list.first()
        last = ("decision_id", "checked", "would_check", *(name for name in rows.collect_schema() if KEPT in name))
        contents = Contents(
            title=self._title,
            source=self._source,
            on=self._on,
            summary=ReportSummary(**{field.name: known[field.name] for field in fields(ReportSummary)}),
            tallies=tallies,
            actions=MpanList(actions, (*_ACTIONS, *["change"] * bool(comparison), *last)),
            defaults=MpanList(self._with_since(rows.filter("defaulted")), (*_DEFAULTS, *last)),
            no_residual=MpanList(
                no_residual, (*_NO_RESIDUAL, *last), (place_in("verdict", (WRONG, REVIEW)), *BY_MONEY)
            ),
            evidence=evidence.sort("evidence", "standing"),
            unchecked=MpanList(rows.filter(pl.col("verdict") == UNCHECKED).with_columns(why=why), (*_UNCHECKED, *last)),
            comparison=comparison,
            warnings=tuple(self._portfolio.warnings),
            cautions=tuple(prose.cautions(earlier, self._on, self._allocator.pack.files.digest)) if earlier else (),
            basis=self._basis.facts(self._source, self._portfolio.sha256, record),
            schedules=self._basis.schedules(),
        )
        return Report(contents, self._folder)

    def _with_since(self, rows: pl.LazyFrame) -> pl.LazyFrame:
        mpans = MpanList(rows.filter("dated"), ["mpan"]).first(defaults.MOST_TRACED)["mpan"].to_list()
        traced = defaults.traced(self._allocator, self._portfolio, mpans, self._on, self._mode)
        untraced = pl.when("dated").then(pl.lit(defaults.NOT_TRACED)).otherwise(pl.lit(defaults.NOT_SHOWN))
        return rows.join(traced.lazy(), on="mpan", how="left").with_columns(pl.col("since_note").fill_null(untraced))
