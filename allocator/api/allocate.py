"""Allocating and checking a portfolio."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date

import polars as pl
import polars.selectors as cs

from allocator.allocation.allocator import Allocator
from allocator.allocation.batch.deciding import DecidedBatch
from allocator.allocation.records.recording import Recording, source_details
from allocator.allocation.result import RESULT_COLUMNS, Mode
from allocator.api.common import Source, check_kept, open_source, pass_on
from allocator.api.options import checking_mode
from allocator.api.policy import policy_warnings
from allocator.api.workspace import Workspace
from allocator.core.days import read_day
from allocator.files.options import ReadOptions
from allocator.portfolio.portfolio import Portfolio
from allocator.pricing.costing import Costing

Progress = Callable[[int, int], None]


def allocate(
    portfolio: Source,
    *,
    on: date | str | None = None,
    options: ReadOptions | None = None,
    workspace: Workspace | None = None,
) -> pl.DataFrame:
    """The tariff, band and LLFC of each MPAN on a day (today by default), as `duos allocate` gives them."""
    return _collected(portfolio, read_day(on), "allocate", options, workspace)


def check(
    portfolio: Source,
    *,
    on: date | str | None = None,
    registration: bool = False,
    options: ReadOptions | None = None,
    workspace: Workspace | None = None,
) -> pl.DataFrame:
    """The same, held against each registered LLFC. With `registration`, the rows are new registrations."""
    return _collected(portfolio, read_day(on), checking_mode(registration), options, workspace)


def _collected(
    source: Source, on: date, mode: Mode, options: ReadOptions | None, workspace: Workspace | None
) -> pl.DataFrame:
    with portfolio_run(workspace or Workspace(), source, on, mode, options) as run:
        frames = [plain_text(results) for _, results in run.batches()]
        run.recording.commit()
    pass_on(run.warnings)
    return pl.concat(frames)


def plain_text(results: pl.DataFrame) -> pl.DataFrame:
    """Each batch has Enums of its own, which cannot be put together."""
    return results.with_columns(cs.enum().cast(pl.String))


@dataclass(frozen=True)
class PortfolioRun:
    allocator: Allocator
    portfolio: Portfolio
    recording: Recording
    on: date
    mode: Mode

    @property
    def warnings(self) -> list[str]:
        """Complete once the rows have been read."""
        return [*self.portfolio.warnings, *policy_warnings(self.allocator, self.on)]

    def batches(self, progress: Progress | None = None) -> Iterator[tuple[DecidedBatch, pl.DataFrame]]:
        """Each batch with its results and kept columns. Show none of them before `recording.commit()`."""
        for decided, ids in self.decisions(progress):
            yield decided, decided.results(ids).hstack(decided.batch.kept.get_columns())

    def decisions(self, progress: Progress | None = None) -> Iterator[tuple[DecidedBatch, pl.Series | None]]:
        """Each batch with the ids of its decisions."""
        done = 0
        for decided in Costing(self.allocator, self.portfolio, self.on, self.mode).batches():
            yield decided.priced(), self.recording.reserve(decided)
            # Only now, so that a caller who works `ahead` writes its results meanwhile.
            self.recording.catch_up()
            done += decided.batch.height
            if progress:
                progress(done, self.portfolio.estimated_rows)
        if self.recording.run:
            self.recording.run.details.update(source_details(self.portfolio) | self.recording.run.details)


@contextmanager
def portfolio_run(
    workspace: Workspace, source: Source, on: date, mode: Mode, options: ReadOptions | None = None, kind: str = ""
) -> Iterator[PortfolioRun]:
    allocator = workspace.allocator(options)
    portfolio = open_source(source, allocator, options)
    check_kept(portfolio, RESULT_COLUMNS)
    kind = kind or ("allocate" if mode == "allocate" else "check")
    with workspace.recording(allocator, kind, {"on": on.isoformat(), "mode": mode}) as recording:
        yield PortfolioRun(allocator, portfolio, recording, on, mode)
