"""The compliance report."""

import os
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from allocator.allocation.result import USER_TEXT
from allocator.api.allocate import portfolio_run
from allocator.api.common import Source, open_source, pass_on, read_span
from allocator.api.timeline import timeline
from allocator.api.workspace import Workspace
from allocator.core.days import read_day
from allocator.core.errors import InputError
from allocator.core.interruption import temporary_folder, uninterrupted
from allocator.core.words import counted
from allocator.disputes.register.store import Register
from allocator.files.options import ReadOptions
from allocator.files.writing.output import FILE_FORMATS, Output
from allocator.files.writing.staging import Staged
from allocator.reports.compliance import earlier, prose
from allocator.reports.compliance.builder import Report, build_report
from allocator.reports.compliance.cut import Cut as Cut
from allocator.reports.compliance.earlier import Earlier
from allocator.reports.compliance.gathering import Gatherer
from allocator.reports.compliance.ledger import KEPT
from allocator.reports.compliance.period import PeriodErrors, period_errors, survey
from allocator.reports.compliance.tallies import ReportSummary as ReportSummary

_PAGES = ("html", "htm")
_WHOLE = Cut()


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
    first: date | str | None = None,
    supplier: str | None = None,
    distributor: str | int | None = None,
) -> ReportSummary:
    """Check a portfolio and write its compliance report, as `duos report` does.

    `out` is one file or several: .html, .xlsx, or the action list alone as .csv, .parquet or .json. `compare` is an
    earlier run's id, "last", or a file of `check`'s results. With `first`, it also covers the period from that day to
    `on`. `supplier` and `distributor` cut it to that party's MPANs.
    """
    paths = [Path(each) for each in ([out] if isinstance(out, Path | str) else out)]
    cut, start = Cut.read(supplier, distributor), None if first is None else read_day(first)
    written = write_report(
        workspace or Workspace(), portfolio, paths, read_day(on), compare, title, options, None, start, cut
    )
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
    first: date | None = None,
    cut: Cut = _WHOLE,
) -> Written:
    read_span(first or on, on)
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
        folder = Path(stack.enter_context(temporary_folder()))
        before = earlier_results(workspace, compare, folder, cut)
        gatherer, nobodys = Gatherer(run.allocator, run.portfolio, on, run.mode, folder), 0
        for batch in run.batches(progress):
            gatherer.add(*batch)
            nobodys += cut.unplaced(batch[1])
            del batch
        gathered = gatherer.finish(cut)
        period = errors_of_period(workspace, source, first, on, options, cut) if first else None
        if cut and not gathered.count(cut) and not (period and period.spells.height):
            raise InputError(f"{run.portfolio.name} has no MPAN of {cut} on {on}.")
        cases = list(Register(workspace.trail).cases.values())
        record = run.recording.commit()
        made = build_report(
            gathered,
            run.allocator,
            record,
            folder=folder,
            cut=cut,
            cases=cases,
            earlier=before,
            period=period,
            title=title,
        )
        contents = made.contents
        sentences = [*prose.opening(contents).values(), next(prose.qualifications(contents))]
        notes = [note for draft, kind in zip(drafts, kinds, strict=True) for note in _write(made, draft, kind, stack)]
        with uninterrupted():
            for draft in drafts:
                draft.publish()
    if nobodys:
        notes.append(f"Left out {counted(nobodys, 'MPAN')} whose {' or '.join(cut.parties)} is not known.")
    return Written(made.summary, sentences, [*run.portfolio.warnings, *contents.cautions, *notes])


def errors_of_period(
    workspace: Workspace, source: Source, first: date, last: date, options: ReadOptions | None, cut: Cut
) -> PeriodErrors:
    """Its decisions are a run of their own, so that the report's run stays one result for each MPAN."""
    allocator = workspace.allocator(options)
    surveyed = survey(allocator, open_source(source, allocator, options), first, last, cut)
    if not surveyed.mpans:
        return period_errors(None, surveyed, first, last, cut, None)
    options = options and replace(options, keep=())
    found = timeline(source, first, last, mpans=surveyed.mpans, options=options, workspace=workspace)
    return period_errors(found.periods, surveyed, first, last, cut, found.run_id)


def earlier_results(workspace: Workspace, compare: Path | str | None, folder: Path, cut: Cut) -> Earlier | None:
    """A `compare` that is text is only ever looked up in the trail."""
    if isinstance(compare, Path):
        return earlier.from_file(compare, folder, cut)
    return None if compare is None else earlier.from_trail(workspace.trail, compare, folder, cut)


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
