"""The compliance report."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from allocator.allocation.result import USER_TEXT
from allocator.api.allocate import PortfolioRun, portfolio_run
from allocator.api.common import Source, pass_on
from allocator.api.workspace import Workspace
from allocator.core.days import read_day
from allocator.core.errors import InputError
from allocator.core.interruption import temporary_folder, uninterrupted
from allocator.files.options import ReadOptions
from allocator.files.writing.output import FILE_FORMATS, Output
from allocator.files.writing.staging import Staged
from allocator.reports.compliance import earlier, prose
from allocator.reports.compliance.builder import Report, ReportBuilder
from allocator.reports.compliance.ledger import KEPT
from allocator.reports.compliance.tallies import ReportSummary as ReportSummary

_PAGES = ("html", "htm")


@dataclass(frozen=True)
class Written:
    summary: ReportSummary
    sentences: list[str]
    warnings: list[str]


def report(
    portfolio: Source,
    out: Path | str | Sequence[Path | str],
    *,
    on: date | str | None = None,
    compare: Path | str | None = None,
    title: str | None = None,
    options: ReadOptions | None = None,
    workspace: Workspace | None = None,
) -> ReportSummary:
    """Check a portfolio and write its compliance report, as `duos report` does.

    `out` is one file or several: .html, .xlsx, or the action list alone as .csv, .parquet or .json. `compare` is an
    earlier run's id, "last", or a file of `check`'s results.
    """
    paths = [Path(each) for each in ([out] if isinstance(out, Path | str) else out)]
    written = write_report(workspace or Workspace(), portfolio, paths, read_day(on), compare, title, options)
    pass_on(written.warnings)
    return written.summary


def write_report(
    workspace: Workspace,
    source: Source,
    paths: Sequence[Path],
    on: date,
    compare: Path | str | None = None,
    title: str | None = None,
    options: ReadOptions | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Written:
    if not paths:
        raise InputError("Name a file for the report, such as report.html or report.xlsx.")
    kinds = [path.suffix.lower()[1:] for path in paths]
    for path, kind in zip(paths, kinds, strict=True):
        if kind not in (*_PAGES, *FILE_FORMATS):
            raise InputError(
                f"Cannot write {path}: a report's name must end in .html or .xlsx, "
                "or in .csv, .parquet or .json for the action list alone. For a PDF, print the page."
            )
    # Run ids have neither dots nor slashes.
    if isinstance(compare, str) and compare != earlier.LAST and (not compare.isalnum() or os.path.isfile(compare)):  # noqa: PTH113
        compare = Path(compare)
    inputs = [Path(source)] if isinstance(source, Path | str) else []
    inputs += [*(options.join if options else ()), *([compare] if isinstance(compare, Path) else ())]
    with ExitStack() as stack:
        drafts = [stack.enter_context(Staged(path, inputs)) for path in paths]
        run = stack.enter_context(portfolio_run(workspace, source, on, "check", options, "report"))
        builder = stack.enter_context(report_builder(workspace, run, compare, title))
        for batch in run.batches(progress):
            builder.add(*batch)
            del batch
        made = builder.finish(run.recording.commit())
        notes = [note for draft, kind in zip(drafts, kinds, strict=True) for note in _write(made, draft, kind, stack)]
        with uninterrupted():
            for draft in drafts:
                draft.publish()
    contents = made.contents
    sentences = [*prose.opening(made.summary), next(prose.qualifications(contents))]
    if contents.comparison:
        sentences.append(prose.changes(made.summary, contents.comparison.earlier))
    return Written(made.summary, sentences, [*contents.warnings, *contents.cautions, *notes])


@contextmanager
def report_builder(
    workspace: Workspace, run: PortfolioRun, compare: Path | str | None = None, title: str | None = None
) -> Iterator[ReportBuilder]:
    """For a checking run that the caller makes. A `compare` that is text is only ever looked up in the trail."""
    if run.mode == "allocate":
        raise ValueError("A report needs a run that checks the registered LLFCs.")
    with temporary_folder() as name:
        folder, before = Path(name), None
        if isinstance(compare, Path):
            before = earlier.from_file(compare, folder)
        elif compare is not None:
            before = earlier.from_trail(workspace.trail, compare, folder)
        yield ReportBuilder(
            run.allocator, run.portfolio, run.on, run.mode, folder=folder, earlier=before, title=title, source=None
        )


def _write(made: Report, draft: Staged, kind: str, stack: ExitStack) -> list[str]:
    notes = []
    with draft.reporting():
        if kind in _PAGES:
            draft.file.write(made.html().encode())
        elif kind == "xlsx":
            notes = made.write_xlsx(draft.file)
        else:
            actions = made.contents.actions
            own = {name: name.removeprefix(KEPT) for name in actions.columns if name.startswith(KEPT)}
            own = {name: name if header in actions.columns else header for name, header in own.items()}
            output = stack.enter_context(Output(draft, kind, (*USER_TEXT, "action", *own.values())))
            for frame in actions.frames():
                output.write(frame.rename(own))
            output.finish()
        draft.file.flush()
    return notes
