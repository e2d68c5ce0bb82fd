"""The dated periods over which each allocation holds."""

from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.findings.tally import headline
from allocator.allocation.records.recording import Recording, source_details
from allocator.allocation.timeline.batches import PeriodBatch, period_batches
from allocator.allocation.timeline.entries import COLUMNS as COLUMNS
from allocator.allocation.timeline.entries import entries
from allocator.allocation.timeline.histories import read_mpans
from allocator.api.allocate import plain_text
from allocator.api.common import Source, check_kept, first_few, open_source, read_span
from allocator.api.workspace import Workspace
from allocator.core.facts.allocation import Input
from allocator.core.words import counted
from allocator.files.options import ReadOptions
from allocator.files.writing.shared_rows import SharedRows
from allocator.portfolio.portfolio import Portfolio
from allocator.pricing.handovers import with_handovers
from allocator.reports.case_file.pictures import timeline_picture


@dataclass(frozen=True)
class Timeline:
    """`periods` has a row for each MPAN and period: `from`, `to`, `cause`, the columns of `check`, any kept."""

    periods: pl.DataFrame
    warnings: list[str]
    run_id: str | None

    def svg(self, mpan: str) -> str:
        """One MPAN's periods as a picture, to put inside a page."""
        return timeline_picture(self.periods.filter(mpan=mpan).to_dicts())


def timeline(
    portfolio: Source,
    first: date | str,
    last: date | str,
    *,
    mpans: Collection[str] | None = None,
    options: ReadOptions | None = None,
    workspace: Workspace | None = None,
) -> Timeline:
    """Allocate every MPAN, or those named, from `first` to `last` inclusive, and record the decisions."""
    with timeline_run(workspace or Workspace(), portfolio, first, last, mpans, options) as run:
        frames = [plain_text(rows.frame()).hstack(kept.get_columns()) for rows, kept in run.batches()]
        record = run.recording.commit()
    return Timeline(pl.concat(frames), run.warnings, record.id if record else None)


class TimelineRun:
    """Its warnings and counts are complete once the batches have been taken."""

    def __init__(
        self,
        allocator: Allocator,
        portfolio: Portfolio,
        recording: Recording,
        span: tuple[date, date],
        mpans: list[str],
    ) -> None:
        self._allocator, self._portfolio, self.recording = allocator, portfolio, recording
        self._span, self._wanted = span, mpans
        self._later, self._ended = [pl.Series(dtype=pl.String)], [pl.Series(dtype=pl.String)]
        self._verdicts: Counter[str] = Counter()
        self.periods = self._mpans = 0
        self.failed = False

    def batches(self) -> Iterator[tuple[SharedRows, pl.DataFrame]]:
        """The COLUMNS and the kept columns of each. Show none of them before `recording.commit()`."""
        # A batch's results are large, and are written while the next is decided.
        found = period_batches(self._allocator, self._portfolio, *self._span, mpans=self._wanted, scale=0.5)
        for periods in with_handovers(self._allocator, found):
            at = self._shown(periods)
            rows, kept = entries(periods, at, self.recording)
            self.periods += rows.height
            self._mpans += rows.own[Input.MPAN].n_unique()
            self._verdicts.update(dict(rows.classes["verdict"].gather(rows.ids).value_counts().iter_rows()))
            self.failed |= (rows.classes["status"].cast(pl.String) == "error").any()
            yield rows, kept
        self._portfolio.check_holds_on(self._span[0])

    def _shown(self, periods: PeriodBatch) -> pl.Series:
        rows, ended = periods.decided.batch.rows, periods.frame["after_supply"]
        self._later.append(periods.unstarted.filter(self._asked(periods.unstarted)))
        asked = self._asked(rows[Input.MPAN])
        if (asked & ended).any():
            last_days = rows.filter(asked & ended).select(pl.format("{} ({})", Input.MPAN, Input.EFFECTIVE_TO))
            self._ended.append(last_days.to_series())
        return (asked & ~ended).arg_true()

    def _asked(self, mpans: pl.Series) -> pl.Series:
        return mpans.is_in(self._wanted) if self._wanted else mpans.is_not_null()

    @property
    def warnings(self) -> list[str]:
        said = {
            f"No periods, because their rows all start after {self._span[1]}": self._later,
            "No periods after the last day of supply": self._ended,
        }
        lists = {words: pl.concat(parts).to_list() for words, parts in said.items()}
        return [*self._portfolio.warnings, *(f"{words}: {first_few(each)}." for words, each in lists.items() if each)]

    @property
    def summary(self) -> str:
        return f"{counted(self.periods, 'period')} of {counted(self._mpans, 'MPAN')}: {headline(self._verdicts)}."


@contextmanager
def timeline_run(
    workspace: Workspace,
    source: Source,
    first: date | str,
    last: date | str,
    mpans: Collection[str] | None,
    options: ReadOptions | None,
) -> Iterator[TimelineRun]:
    start, end = read_span(first, last)
    allocator = workspace.allocator(options)
    opened = open_source(source, allocator, options)
    check_kept(opened, COLUMNS)
    wanted = read_mpans([mpans] if isinstance(mpans, str) else mpans or ())
    details = {"from": str(start), "to": str(end)}
    with workspace.recording(allocator, "timeline", source_details(opened) | details) as recording:
        yield TimelineRun(allocator, opened, recording, (start, end), wanted)
