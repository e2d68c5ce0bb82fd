"""A check whose results are saved in a folder, and its totals, comparisons and reports under any filter."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from datetime import date
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any

import polars as pl

from allocator.allocation.records.recording import RULES
from allocator.api import saved_results
from allocator.api.allocate import Progress, plain_text, portfolio_run
from allocator.api.common import read_span
from allocator.api.imports import data_stamp
from allocator.api.models.checks import Change, Comparison, EarlierRun, FilteredTotals
from allocator.api.models.results import Totals
from allocator.api.options import Mode
from allocator.api.output import staged_file
from allocator.api.pinned import FixedWorkspace
from allocator.api.report import errors_of_period
from allocator.api.saved_results import ResultFilter
from allocator.api.totals import RunTotals
from allocator.api.workspace import Workspace
from allocator.core.interruption import temporary_folder
from allocator.disputes.register.store import Register
from allocator.files.options import ReadOptions
from allocator.reports.compliance import earlier, prose
from allocator.reports.compliance.builder import build_report
from allocator.reports.compliance.costs import PARTS
from allocator.reports.compliance.cut import PARTIES, Cut
from allocator.reports.compliance.gathering import Gathered, Gatherer
from allocator.reports.compliance.ledger import collected
from allocator.reports.compliance.tallies import Tallies
from audit import RunRecord

_TOTALS = "totals.json"
_MOST_WARNINGS = 500
_MOST_PARTIES = 500
_MOST_EARLIER = 50


def check_and_save(
    workspace: Workspace, file: Path, on: date, mode: Mode, options: ReadOptions, folder: Path, progress: Progress
) -> Totals:
    """`folder` is made for it."""
    folder.mkdir()
    with portfolio_run(workspace, file, on, mode, options) as run:
        progress(0, run.portfolio.estimated_rows)
        gatherer, counted = Gatherer(run.allocator, run.portfolio, on, mode, folder), RunTotals(run.allocator, on, mode)
        for number, (decided, frame) in enumerate(run.batches(progress)):
            gatherer.add(decided, frame)
            counted.add(decided)
            saved_results.save(folder, number, plain_text(frame))
        tallies = Tallies(gatherer.finish(Cut()).rows(Cut()), {}, run.allocator)
        record = run.recording.commit()
    totals = Totals.model_validate(
        tallies.totals
        | counted.counts()
        | {"on": on, "run": record and record.id, "warnings": run.warnings[:_MOST_WARNINGS]}
        | {"summary": _verdicts(tallies)}
    )
    (folder / _TOTALS).write_text(totals.model_dump_json(), "utf-8")
    return totals


@dataclass(frozen=True)
class ReportChoices:
    title: str | None = None
    # A run in the trail.
    compare: str | None = None
    # The first day of a period that ends on the day checked, and the portfolio with its options, to decide it from.
    period: tuple[date, Path, ReadOptions] | None = None


@dataclass(frozen=True)
class SavedCheck:
    folder: Path
    workspace: Workspace
    # The `data_stamp` when it was checked, if that is known.
    stamp: str | None = None

    @cached_property
    def whole(self) -> Totals:
        return Totals.model_validate_json((self.folder / _TOTALS).read_bytes())

    @cached_property
    def record(self) -> RunRecord:
        return self.workspace.trail.record(self.whole.run)

    def for_other_days(self) -> Workspace:
        """The check's rules and data. Its record holds only its own day's schedules, so it is the second choice."""
        return FixedWorkspace(self.workspace, None if self.stamp == data_stamp(self.workspace) else self.record)

    def cut(self, wanted: ResultFilter) -> Cut:
        return saved_results.cut_of(self.folder, wanted, self.workspace.allocator().codes.title)

    def mpans(self, wanted: ResultFilter) -> pl.Series | None:
        """None if the filter leaves nothing out."""
        return (
            saved_results.passing(self.folder, wanted)["mpan"].unique(maintain_order=True) if wanted.narrows else None
        )

    def totals(self, wanted: ResultFilter) -> FilteredTotals:
        gathered, cut = Gathered(self.folder), self.cut(wanted)
        rows, names = gathered.rows(cut), gathered.run.distributors
        tallies = Tallies(rows, names, self.workspace.allocator())

        def parties(kind: str) -> list[dict[str, Any]]:
            counts = collected(rows.group_by(id=PARTIES[kind]).agg(mpans=pl.len())).drop_nulls()
            listed = counts.sort(-pl.col("mpans").cast(pl.Int64), "id").head(_MOST_PARTIES).sort("id").to_dicts()
            return [each | {"name": names.get(each["id"]) if kind == "distributor" else None} for each in listed]

        lacking = rows.drop_nulls("wanted").select(pl.col("distributor").drop_nulls().unique().sort())
        findings = tallies.by_finding().select("code", "level", "mpans", title="finding")
        return FilteredTotals.model_validate(
            {
                "subject": cut.subject if cut else None,
                "mpans": tallies.totals["mpans"],
                "summary": _verdicts(tallies),
                "costs": [{"part": part, "title": PARTS[part][0], **asdict(tallies.costs[part])} for part in PARTS],
                "findings": findings.to_dicts(),
                "distributors": parties("distributor"),
                "suppliers": parties("supplier"),
                "without_schedule": collected(lacking)["distributor"].to_list(),
            }
        )

    def earlier_runs(self) -> list[EarlierRun]:
        """The other checks and reports of a file, the latest first."""
        runs = self.workspace.trail.runs(kinds=("check", "report"))
        others = (each for each in runs if earlier.is_comparable(each) and "source" in each.details)
        listed = islice((each for each in others if each.id != self.whole.run), _MOST_EARLIER)
        return [
            EarlierRun(run=each.id, at=each.at, name=each.details["source"], on=each.details["on"]) for each in listed
        ]

    def compared(self, wanted: ResultFilter, run: str, change: Change | None, offset: int, limit: int) -> Comparison:
        gathered, cut = Gathered(self.folder), self.cut(wanted)
        with _working_folder() as folder:
            before = earlier.from_trail(self.workspace.trail, run, folder, cut)
            found = earlier.compared(gathered.rows(cut), gathered.run.height, before, folder)
            listed = found.of(change) if change else found.changes
            pack = self.workspace.trail.attachments(self.record)[RULES]
            return Comparison.model_validate(
                {
                    "counts": [
                        {"change": name, "mpans": found.counts[name], "means": means}
                        for name, means in earlier.CHANGES.items()
                    ],
                    "warnings": list(prose.cautions(before, self.whole.on, pack, cut)),
                    "total": listed.height,
                    "changes": listed.first(offset + limit)[offset:].to_dicts(),
                }
            )

    def write_report(self, wanted: ResultFilter, choices: ReportChoices, path: Path) -> None:
        """From the run's own results, rules and data. Only a period is decided, and recorded, afresh."""
        workspace, cut, period = FixedWorkspace(self.workspace, self.record), self.cut(wanted), None
        with _working_folder() as folder, staged_file(path) as file:
            before = earlier.from_trail(workspace.trail, choices.compare, folder, cut) if choices.compare else None
            if choices.period:
                first, portfolio, options = choices.period
                span = read_span(first, self.whole.on)
                period = errors_of_period(self.for_other_days(), portfolio, *span, options, cut)
            report = build_report(
                Gathered(self.folder),
                workspace.allocator(),
                self.record,
                folder=folder,
                cut=cut,
                cases=list(Register(workspace.trail).cases.values()),
                earlier=before,
                period=period,
                title=choices.title,
            )
            if path.suffix == ".xlsx":
                report.write_xlsx(file)
            else:
                file.write(report.html().encode())


def _verdicts(tallies: Tallies) -> dict[str, Any]:
    return tallies.totals | {"to_supply": tallies.to_supply}


@contextmanager
def _working_folder() -> Iterator[Path]:
    with temporary_folder() as name:
        yield Path(name)
